//! Pandiagonal squares of every order coprime to 6, with residuum (n² + 1) / 2.
//!
//! Two orthogonal Latin squares give each cell a band of n values and a place within it. Every
//! line, broken or not, meets each band once and each place once. Places run backwards in every
//! other band, so that the alternating sum adds them all up.

use crate::square::Square;

/// `places` is a permutation of 0…n − 1. If it commutes with reversal, the square is associated.
pub(crate) fn pandiagonal(places: &[usize]) -> Square {
    let n = places.len();
    Square::from_fn(n, |i, j| {
        // The shifts put the middle band and the middle place at the centre.
        let (band, place) = ((i + 2 * j + 1) % n, places[(i + 3 * j + n / 2 + 2) % n]);
        (n * band + if band % 2 == 0 { place + 1 } else { n - place }) as i64
    })
}
