//! Orders n = 2m with m odd, from 6 up, with residuum n − 1.
//!
//! The square is an m × m pattern of 2 × 2 tiles, each of four consecutive values. Tiles never
//! interleave, so a line's residuum is the sum of its gaps within the tiles.

use crate::square::Square;

type Tile = [[usize; 2]; 2];

/// Named by their gaps in rows, columns and diagonals, where C is 3 and 1, A is 1 and 1, and B is 2
/// and 2. The first tile of each pair has the 3 at the top, at the left or on the main diagonal.
const ABC: [Tile; 2] = [[[0, 1], [2, 3]], [[1, 0], [3, 2]]];
const BAC: [Tile; 2] = [[[0, 2], [1, 3]], [[1, 3], [0, 2]]];
const BCA: [Tile; 2] = [[[0, 2], [3, 1]], [[2, 0], [1, 3]]];
const CAB: [Tile; 2] = [[[0, 3], [1, 2]], [[1, 2], [0, 3]]];
const CBA: [Tile; 2] = [[[0, 3], [2, 1]], [[2, 1], [0, 3]]];
const ACB: Tile = [[1, 0], [2, 3]];

/// The general pattern needs five rows of tiles.
const ORDER_6: [[Tile; 3]; 3] =
    [[ABC[0], BAC[0], BAC[0]], [ABC[0], BCA[0], BCA[0]], [BAC[1], ACB, BCA[1]]];

pub(crate) fn consecutive(n: usize) -> Square {
    let m = n / 2;
    let pattern = if m == 3 { ORDER_6.concat() } else { pattern(m) };
    Square::from_fn(n, |row, column| {
        let tile = row / 2 * m + column / 2;
        (4 * tile + pattern[tile][row % 2][column % 2] + 1) as i64
    })
}

/// The tiles, row by row. Those with C in rows alternate along each row, and those with C in
/// columns alternate down each column.
fn pattern(m: usize) -> Vec<Tile> {
    let centre = m / 2;
    let (mut row_turns, mut column_turns) = (vec![1; m], vec![1; m]);
    let alternate = |tiles: [Tile; 2], turn: &mut usize| {
        *turn ^= 1;
        tiles[*turn]
    };
    itertools::iproduct!(0..m, 0..m)
        .map(|(i, j)| {
            let anti = i + j == m - 1;
            if i == j {
                ABC[usize::from(i >= centre)]
            } else if anti && i >= 2 {
                BAC[usize::from(i < centre)]
            } else if anti || (i, j) == (0, centre) {
                alternate(CAB, &mut row_turns[i])
            } else if i == centre || (i, j) == (1, centre) {
                alternate(CBA, &mut row_turns[i])
            } else {
                alternate(BCA, &mut column_turns[j])
            }
        })
        .collect()
}
