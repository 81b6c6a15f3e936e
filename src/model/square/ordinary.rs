//! Ordinary magic squares, by the three classical rules.

/// The entry, from 0, in row `i` and column `j` of an ordinary magic square of any order but 2.
pub(crate) fn ordinary(n: usize, i: usize, j: usize) -> usize {
    let m = n / 2;
    match n % 4 {
        // The diagonals of every 4 × 4 block are complemented.
        0 if i.div_ceil(2) % 2 == j.div_ceil(2) % 2 => n * n - 1 - (n * i + j),
        0 => n * i + j,
        // Conway's LUX method: a U in the centre, and an L below it.
        2 => {
            let (row, centre) = (i / 2, m / 2);
            let row = if j / 2 == centre && (centre..=centre + 1).contains(&row) {
                2 * centre + 1 - row
            } else {
                row
            };
            let [l, u, x] = [[[3, 0], [1, 2]], [[0, 3], [1, 2]], [[0, 3], [2, 1]]];
            let tile = if row <= centre {
                l
            } else if row == centre + 1 {
                u
            } else {
                x
            };
            4 * ordinary(m, i / 2, j / 2) + tile[i % 2][j % 2]
        }
        // The Siamese method.
        _ => n * ((i + j + 1 + m) % n) + (i + 2 * j + 1) % n,
    }
}
