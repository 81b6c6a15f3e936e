//! Even orders n = 2m from 8 up, as an m × m pattern of 2 × 2 tiles of consecutive values.
//!
//! Tiles never interleave, so a line's residuum is the sum of its gaps within the tiles. A pattern
//! gives each tile a [`Pairing`] for its rows and one for its columns, and a sign for each. Signs
//! that the diagonals do not need are chosen to cancel along each line.

use itertools::iproduct;

use crate::model::square::{Square, ordinary};
use Pairing::{A, B, C};

/// How two lines share the offsets 0 to 3. The third way is left to the tile's diagonals.
///
/// With the sign +, the first pair goes to the top, the left or the main diagonal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pairing {
    /// {0, 1} and {2, 3}: the gaps are 1, and the sums are off by 2.
    A = 1,
    /// {0, 2} and {1, 3}: the gaps are 2, and the sums are off by 1.
    B = 2,
    /// {0, 3} and {1, 2}: the gaps are off 2 by 1, and the sums are right.
    C = 3,
}

/// Rows first, then columns. A sign of 0 is still free.
struct Tile {
    pairings: [Pairing; 2],
    signs: [i8; 2],
}

/// The square with the least residuum that the order allows, ⌈3n/4⌉.
pub(super) fn lowest(n: usize) -> Square {
    let (m, a) = (n / 2, n / 4);
    let mut tiles = pattern(m, |i, j| {
        let toggled = j == 0 && a % 2 == 1 || j == 1 && m % 2 == 1;
        match (m + j - i) % m {
            0 if toggled => [A, C],
            1 if toggled != (m % 2 == 1) => [A, C],
            shift if shift < a => [A, B],
            shift if shift < 2 * a => [B, A],
            _ => [B, C],
        }
    });
    // A tile with C on its diagonals gives the main one a gap of 3 if its signs agree.
    let main = (0..m).map(|k| k * (m + 1)).collect();
    let anti = (1..=m).map(|k| k * (m - 1)).collect();
    for (diagonal, wide) in [(main, 1), (anti, -1)] as [(Vec<usize>, i8); 2] {
        let narrowest = |tile: &Tile| match tile.pairings {
            [A, C] => 2,
            _ if tile.signs == [1, wide] => 3,
            _ => 1,
        };
        let mut missing = n - a - diagonal.iter().map(|&k| narrowest(&tiles[k])).sum::<usize>();
        for k in diagonal {
            if tiles[k].pairings[1] != C && tiles[k].signs[0] == 0 {
                tiles[k].signs = [1, if missing > 0 { wide } else { -wide }];
                missing = missing.saturating_sub(2);
            }
        }
    }
    assemble(m, tiles, |i, j| m * i + j)
}

/// The residuum of [`additive`].
pub(super) fn additive_residuum(n: i64) -> i64 {
    n - 2 + n / 2 % 2
}

/// A square that is an ordinary magic square too, since its tiles are placed as one.
pub(super) fn additive(n: usize) -> Square {
    let (m, centre) = (n / 2, n / 4);
    let ring = |k: usize| k.min(m - 1 - k);
    let mut tiles = pattern(m, |i, j| match m % 2 {
        0 if ring(j) == ring(i) => [A, B],
        0 if ring(j) == (ring(i) + 1) % centre => [B, A],
        1 if i == j => [A, B],
        1 if i + j == m - 1 => [B, A],
        1 if (i, j) == (0, centre) => [C, A],
        1 if [(0, 1), (1, centre), (1, m - 1)].contains(&(i, j)) => [C, B],
        1 if i == centre && j != 1 && j != m - 1 => [C, B],
        _ => [B, C],
    });
    let sign = |plus: bool| if plus { 1 } else { -1 };
    for k in 0..m {
        let (main, anti) = (k * m + k, k * m + m - 1 - k);
        [tiles[anti].signs, tiles[main].signs] = if m % 2 == 0 {
            let (row, column) = (sign(k + 1 < centre) * sign(k < centre), sign(k < centre));
            [[-row, column], [row, column]]
        } else {
            [[sign(k == m - 1), sign(k >= centre)], [1, sign(k > centre)]]
        };
    }
    assemble(m, tiles, |i, j| ordinary(m, i, j))
}

fn pattern(m: usize, pairings: impl Fn(usize, usize) -> [Pairing; 2]) -> Vec<Tile> {
    iproduct!(0..m, 0..m).map(|(i, j)| Tile { pairings: pairings(i, j), signs: [0, 0] }).collect()
}

/// Settles the free signs, and gives tile (i, j) the four values from 4 · `rank(i, j)` + 1.
fn assemble(m: usize, mut tiles: Vec<Tile>, rank: impl Fn(usize, usize) -> usize) -> Square {
    for (axis, line) in iproduct!(0..2, 0..m) {
        let is_a_row = axis == 0;
        let places = (0..m).map(|k| if is_a_row { line * m + k } else { k * m + line });
        // What is already fixed comes first, and then each sign opposes the running error.
        let (mut sum_error, mut gap_error) = (0, 0);
        for (free, pairing, k) in iproduct!([false, true], [A, B, C], places) {
            let Tile { pairings, signs } = &mut tiles[k];
            if pairings[axis] == pairing && (signs[axis] == 0) == free {
                let error = if pairing == C { &mut gap_error } else { &mut sum_error };
                if free {
                    signs[axis] = if *error > 0 { -1 } else { 1 };
                }
                *error += i32::from(signs[axis]) * if pairing == A { 2 } else { 1 };
            }
        }
    }
    Square::from_fn(2 * m, |i, j| {
        // A pairing joins the offsets that differ by it under exclusive or. Offset 0 is top left
        // if both signs are +.
        let Tile { pairings: [rows, columns], signs } = tiles[i / 2 * m + j / 2];
        let (down, right) =
            ((i % 2) ^ usize::from(signs[0] < 0), (j % 2) ^ usize::from(signs[1] < 0));
        (4 * rank(i / 2, j / 2) + ((right * rows as usize) ^ (down * columns as usize)) + 1) as i64
    })
}
