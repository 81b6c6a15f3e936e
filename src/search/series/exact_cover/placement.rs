//! From lines as sets of values to squares.

use itertools::{Itertools, iproduct};

use super::covers::Mask;
use crate::model::square::{Line, Square};

/// The masks hold no more.
pub(in crate::search::series) const MAX_ORDER: usize = 8;

/// Rows and columns in their places. It stands for its square, reflected and transposed, and if
/// `mirrored` for the complements of those too.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    order: usize,
    rows: [Mask; MAX_ORDER],
    columns: [Mask; MAX_ORDER],
    mirrored: bool,
}

impl Placement {
    /// Orders the lines so that the two series become the diagonals, if that can be done.
    pub fn new(
        rows: &[Mask],
        columns: &[Mask],
        [main, anti]: [Mask; 2],
        mirrored: bool,
    ) -> Option<Self> {
        let n = rows.len();
        let crossing =
            |lines: &[Mask], value: Mask| lines.iter().copied().find(|line| line & value != 0);
        // The opposite row has the main diagonal in the column where this one has the other.
        let opposite = |row: Mask| crossing(rows, crossing(columns, row & anti)? & main);
        let mut placed = Self { order: n, rows: [0; _], columns: [0; _], mirrored };
        let mut pairs = 0;
        for &row in rows {
            let other = opposite(row).filter(|&other| opposite(other) == Some(row))?;
            if other == row && (n.is_multiple_of(2) || placed.rows[n / 2] != 0) {
                return None;
            } else if other == row {
                placed.rows[n / 2] = row;
            } else if row < other {
                (placed.rows[pairs], placed.rows[n - 1 - pairs]) = (row, other);
                pairs += 1;
            }
        }
        for k in 0..n {
            placed.columns[k] = crossing(columns, placed.rows[k] & main)?;
        }
        Some(placed)
    }

    /// How many squares it stands for.
    pub fn weight(&self) -> u64 {
        if self.mirrored { 8 } else { 4 }
    }

    pub fn squares(self) -> impl Iterator<Item = Square> {
        let (n, flags) = (self.order, [false, true]);
        let images = iproduct!(flags, flags, flags).take(self.weight() as usize);
        images.map(move |(complemented, transposed, reflected)| {
            Square::from_fn(n, |i, j| {
                let (i, j) = if transposed { (j, i) } else { (i, j) };
                let below = i64::from(
                    self.at(n * i + if reflected { n - 1 - j } else { j }).trailing_zeros(),
                );
                if complemented { (n * n) as i64 - below } else { below + 1 }
            })
        })
    }

    pub fn is_associated(&self) -> bool {
        let last = self.order * self.order - 1;
        (0..=last / 2)
            .all(|cell| (self.at(cell).ilog2() + self.at(last - cell).ilog2()) as usize == last)
    }

    pub fn broken_diagonals(&self) -> impl Iterator<Item = Mask> {
        let broken = Line::with_broken_diagonals(self.order).skip(2 * self.order + 2);
        broken.map(|line| line.cells(self.order).map(|cell| self.at(cell)).sum())
    }

    fn at(&self, cell: usize) -> Mask {
        self.rows[cell / self.order] & self.columns[cell % self.order]
    }
}

/// The orders of the rows that keep opposite ones opposite. Applied to the columns as well, they keep
/// both diagonals.
pub(in crate::search::series) struct Reorderings(Vec<Vec<usize>>);

impl Reorderings {
    pub fn new(n: usize) -> Self {
        Self(
            (0..n)
                .permutations(n)
                .filter(|to| (0..n).all(|k| to[k] + to[n - 1 - k] == n - 1))
                .collect(),
        )
    }

    pub fn of(&self, placement: &Placement) -> impl Iterator<Item = Placement> {
        self.0.iter().map(|from| {
            let mut placed = *placement;
            for (k, &from) in from.iter().enumerate() {
                (placed.rows[k], placed.columns[k]) =
                    (placement.rows[from], placement.columns[from]);
            }
            placed
        })
    }
}
