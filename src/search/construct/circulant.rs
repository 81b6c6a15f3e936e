//! Orders n = 2m with m odd, from 6 up, with Kochański's residuum n² / 2.
//!
//! The values are cut into m bands of 2n. One band is shared out among m tiles of 2 × 2, and every
//! band is shared out alike. Tile s of band b stands where j − i ≡ s and i + j ≡ b (mod m), so
//! each line of tiles has every shape once and every band once.

use crate::model::square::Square;

pub(crate) fn circulant(n: usize) -> Square {
    let m = n / 2;
    // The second halves of rows and columns are laid out backwards, and the columns shifted by
    // one. Each diagonal then runs through shapes 0 and 1 only, and meets each band in both.
    let unfold = |k: usize, shift: usize| if k < m { (k, 0) } else { ((n - 1 - k + shift) % m, 1) };
    let shapes: Vec<_> = (0..m).map(|s| shape(n, s)).collect();
    Square::from_fn(n, |row, column| {
        let ((i, down), (j, right)) = (unfold(row, 0), unfold(column, 1));
        (2 * n * ((i + j) % m) + shapes[(m + j - i) % m][down][right] + 1) as i64
    })
}

/// Each row and column of a shape has a gap near n. The differences from n cancel among the first
/// three shapes, and among each later two.
fn shape(n: usize, s: usize) -> [[usize; 2]; 2] {
    let x = 2 * s;
    match s {
        0 => [[0, n + 1], [n + 3, 1]],
        1 => [[n + 2, 3], [4, n]],
        2 => [[5, n + 5], [n + 4, 2]],
        _ if s % 2 == 1 => [[x, n + x], [n + x + 1, x + 1]],
        _ => [[n + x, x], [x + 1, n + x + 1]],
    }
}
