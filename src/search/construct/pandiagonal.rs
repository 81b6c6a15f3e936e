//! Pandiagonal squares. Two orthogonal Latin squares of an order coprime to 6 give each cell a band
//! and a place within it, so that every line, broken or not, meets each band and each place alike.

use crate::model::square::Square;

/// Sets of 2 × 2 shapes, listed row by row, whose gaps add up alike in the top and the bottom rows,
/// the left and the right columns, and on both diagonals: to 6, 16 and 26.
const THREE: &[[usize; 4]] = &[[1, 2, 0, 3], [5, 8, 6, 4], [7, 9, 11, 10]];
const FOUR: &[[usize; 4]] = &[[5, 12, 13, 8], [2, 1, 6, 9], [4, 0, 7, 3], [15, 11, 14, 10]];
const FIVE: &[[usize; 4]] =
    &[[3, 10, 18, 14], [16, 5, 13, 19], [4, 7, 9, 6], [15, 11, 17, 12], [1, 2, 0, 8]];

/// For order 18, where rows and falling diagonals meet only a third of the shapes or bands.
pub(super) const NINE: &[[usize; 4]] = &[
    [11, 15, 18, 19],
    [34, 26, 28, 23],
    [24, 29, 22, 21],
    [25, 30, 27, 20],
    [7, 5, 3, 1],
    [6, 0, 13, 2],
    [9, 4, 14, 8],
    [12, 16, 17, 10],
    [35, 32, 31, 33],
];

/// An order n coprime to 6, with residuum (n² + 1) / 2. Places run backwards in every other band, so
/// that the alternating sum adds them all up.
///
/// `places` is a permutation of 0…n − 1. If it commutes with reversal, the square is associated.
pub(super) fn odd(places: &[usize]) -> Square {
    let n = places.len();
    Square::from_fn(n, |i, j| {
        // The shifts put the middle band and the middle place at the centre.
        let (band, place) = ((i + 2 * j + 1) % n, places[(i + 3 * j + n / 2 + 2) % n]);
        (n * band + if band % 2 == 0 { place + 1 } else { n - place }) as i64
    })
}

/// The least m from 5 up that is coprime to 6 and divides n.
pub(super) fn least_band_count(n: usize) -> Option<usize> {
    (5..=n).find(|&m| n.is_multiple_of(m) && matches!(m % 6, 1 | 5))
}

/// m shapes whose six sums of gaps agree, for m from 4 up that 3 does not divide.
pub(super) fn shapes(m: usize) -> Vec<[usize; 4]> {
    let mut shapes = if m % 3 == 1 { FOUR } else { FIVE }.to_vec();
    while shapes.len() < m {
        let used = 4 * shapes.len();
        shapes.extend(THREE.iter().map(|shape| shape.map(|offset| used + offset)));
    }
    shapes
}

/// The order 2m, from m such shapes with m coprime to 6, or from [`NINE`]. A band has 4m values, and
/// a place is a shape. The residuum is their sum of gaps.
pub(crate) fn even(shapes: &[[usize; 4]]) -> Square {
    let m = shapes.len();
    Square::from_fn(2 * m, |i, j| {
        (4 * m * ((i + 2 * j) % m) + shapes[(i + 3 * j) % m][2 * (i % 2) + j % 2] + 1) as i64
    })
}

/// t² copies of a pandiagonal square of even order, each spread out on a lattice of step t. The
/// result is pandiagonal, with t times the residuum.
pub(crate) fn spread(base: &Square, t: usize) -> Square {
    Square::from_fn(base.order() * t, |i, j| {
        base.at(i / t, j / t) + (base.cells().len() * (t * (i % t) + j % t)) as i64
    })
}
