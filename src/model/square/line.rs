//! The lines of a square and Kochański's residuum.

use std::fmt;

use super::LineKind;

/// The residuum of a line: its entries in decreasing order, added with alternating signs.
///
/// ```
/// assert_eq!(subsq_sat::residuum([1, 6, 13, 2]), 13 - 6 + 2 - 1);
/// ```
pub fn residuum(entries: impl IntoIterator<Item = i64>) -> i128 {
    residuum_in(&mut Vec::new(), entries)
}

/// The same, sorted in a list that can be used again.
pub(super) fn residuum_in(sorted: &mut Vec<i64>, entries: impl IntoIterator<Item = i64>) -> i128 {
    sorted.clear();
    sorted.extend(entries);
    sorted.sort_unstable();
    // Kochański's own rule: from the smallest up, take what is left from the next entry.
    sorted.iter().fold(0, |left, &entry| i128::from(entry) - left)
}

/// A line of a square. Indices start at 0; the displayed names count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// A row, counted from the top.
    Row(usize),
    /// A column, counted from the left.
    Column(usize),
    /// The diagonal that falls to the right from this column of the top row, wrapping around.
    /// `Diagonal(0)` is the main diagonal; the others are broken.
    Diagonal(usize),
    /// The mirror image of the [`Line::Diagonal`] with the same index.
    AntiDiagonal(usize),
}

impl Line {
    /// The rows, the columns and both diagonals.
    pub fn usual(order: usize) -> impl Iterator<Item = Self> + Clone {
        Self::with_diagonals(order, 1)
    }

    /// The [usual](Self::usual) lines, and then the broken diagonals.
    pub fn with_broken_diagonals(order: usize) -> impl Iterator<Item = Self> + Clone {
        Self::with_diagonals(order, order)
    }

    /// The rows, the columns, and so many diagonals in each direction.
    pub(super) fn with_diagonals(
        order: usize,
        diagonals: usize,
    ) -> impl Iterator<Item = Self> + Clone {
        (0..order)
            .map(Self::Row)
            .chain((0..order).map(Self::Column))
            .chain((0..diagonals).flat_map(|k| [Self::Diagonal(k), Self::AntiDiagonal(k)]))
    }

    pub(crate) fn kind(self) -> LineKind {
        match self {
            Self::Row(_) => LineKind::Rows,
            Self::Column(_) => LineKind::Columns,
            Self::Diagonal(0) | Self::AntiDiagonal(0) => LineKind::Diagonals,
            Self::Diagonal(_) | Self::AntiDiagonal(_) => LineKind::BrokenDiagonals,
        }
    }

    /// The positions of the line's cells, in row-major numbering.
    pub(crate) fn cells(self, n: usize) -> impl Iterator<Item = usize> {
        (0..n).map(move |k| self.cell(n, k))
    }

    /// The position of the line's cell in row `k`, or for a row, in column `k`.
    pub(crate) fn cell(self, n: usize, k: usize) -> usize {
        match self {
            Self::Row(i) => i % n * n + k,
            Self::Column(j) => k * n + j % n,
            Self::Diagonal(shift) => k * n + (k + shift % n) % n,
            Self::AntiDiagonal(shift) => k * n + n - 1 - (k + shift % n) % n,
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Row(i) => write!(f, "row {}", i + 1),
            Self::Column(j) => write!(f, "column {}", j + 1),
            Self::Diagonal(0) => write!(f, "main diagonal"),
            Self::AntiDiagonal(0) => write!(f, "anti-diagonal"),
            Self::Diagonal(k) => write!(f, "broken diagonal {k}"),
            Self::AntiDiagonal(k) => write!(f, "broken anti-diagonal {k}"),
        }
    }
}

impl serde::Serialize for Line {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
