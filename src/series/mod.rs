//! The exact counter for orders up to 5. It shares no search code with SAT.
//!
//! A *series* is a set of n values that can form a line, held as a bit mask. A square is found in
//! three stages, none of which fixes where a row or column stands:
//!
//! 1. the rows: an exact cover of 1…N by series ([`rows`]);
//! 2. the columns: an exact cover by the series that meet each row once ([`columns`]);
//! 3. the diagonals: two series that meet each row and column once, and can be brought onto the
//!    two diagonals together ([`diagonals`]).
//!
//! `docs/counting.md` says why each such choice stands for a fixed number of squares.

pub(crate) mod additive;
mod columns;
pub(crate) mod completion;
mod diagonals;
mod kernel;
mod packing;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use columns::Columns;
pub(crate) use kernel::Instructions;
pub(crate) use packing::MAX_ORDER;

use itertools::Itertools;

use crate::problem::Problem;
use packing::Mask;
use rows::{Rows, next_rows};

/// Whether this method can count the problem's squares.
pub(crate) fn applies(problem: &Problem) -> bool {
    problem.order <= MAX_ORDER && problem.is_plain_or_additive()
}

/// The squares of one order whose lines all pass a test.
pub(crate) struct Family {
    pub order: usize,
    /// Sorted by least value, then as numbers.
    series: Vec<Mask>,
    /// The units of work: the first two rows, or as many as there are.
    pub starts: Vec<[Mask; 2]>,
}

impl Family {
    pub fn new(order: usize, is_line: impl Fn(&[i64]) -> bool) -> Self {
        let mask = |values: Vec<i64>| values.iter().map(|value| 1 << (value - 1)).sum();
        let subsets = (1..=(order * order) as i64).combinations(order);
        let mut series: Vec<Mask> = subsets.filter(|values| is_line(values)).map(mask).collect();
        series.sort_by_key(|&mask| (mask.trailing_zeros(), mask));

        let mut starts = Vec::new();
        for &first in next_rows(&series, 0).0 {
            let seconds = next_rows(&series, first).0.iter().filter(|&second| second & first == 0);
            starts.extend(seconds.map(|&second| [first, second]));
            if order == 1 {
                starts.push([first, 0]);
            }
        }
        Self { order, series, starts }
    }

    /// The number of squares whose rows include `start`, and whose column through the value 1 is
    /// a greater mask than their row through it, together with their transposes.
    pub fn count(&self, start: [Mask; 2], columns: &mut Columns) -> u64 {
        if self.order == 1 {
            // The one row is also the column and both diagonals.
            return 1;
        }
        Rows::search(self.order, &self.series, start, columns);

        // A pair of diagonals pairs off the rows. The pairs can be placed in any order and either
        // way up, either diagonal can be the main one, and the square can be transposed.
        let pairs = self.order / 2;
        let arrangements = ((1..=pairs as u64).product::<u64>() << pairs) * 2 * 2;
        columns.take() * arrangements
    }
}
