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

mod columns;
mod diagonals;
mod kernel;
mod rows;
#[cfg(test)]
mod tests;

use std::sync::Mutex;

use itertools::Itertools;

use super::{Census, Part, Subtotal, lock};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::square::residuum;
use columns::Columns;
use kernel::Instructions;
use rows::{Rows, next_rows};

/// The masks and packed positions of the kernel hold no more.
pub(super) const MAX_ORDER: usize = 5;

/// A set of values: bit v − 1 stands for v.
type Mask = u32;

/// Whether this method can count the problem's squares.
pub(super) fn applies(problem: &Problem) -> bool {
    problem.order <= MAX_ORDER && problem.is_plain_or_additive()
}

/// The squares of one order whose lines all pass a test.
struct Family {
    order: usize,
    /// Sorted by least value, then as numbers.
    series: Vec<Mask>,
    /// The units of work: the first two rows, or as many as there are.
    starts: Vec<[Mask; 2]>,
}

impl Family {
    fn new(order: usize, is_line: impl Fn(&[i64]) -> bool) -> Self {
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
    fn count(&self, start: [Mask; 2], columns: &mut Columns) -> u64 {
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

/// One family for each residuum to be counted.
pub(super) struct SeriesCensus {
    families: Vec<Family>,
    /// Working memory that no thread is using.
    idle: Mutex<Vec<Columns>>,
}

impl SeriesCensus {
    pub fn new(problem: &Problem, parts: &[Part]) -> Self {
        let sum = problem.magic_sum() as i64;
        let family = |part: &Part| {
            Family::new(problem.order, |line| {
                (!problem.additive || line.iter().sum::<i64>() == sum)
                    && residuum(line.iter().copied()) == i128::from(part.residuum)
            })
        };
        Self { families: parts.iter().map(family).collect(), idle: Mutex::default() }
    }
}

impl Census for SeriesCensus {
    fn units(&self, part: usize) -> usize {
        self.families[part].starts.len()
    }

    /// A unit takes milliseconds, so it is never cut short.
    fn count(&self, part: usize, unit: usize, _: &Stop) -> Result<Subtotal, Error> {
        let family = &self.families[part];
        let idle = lock(&self.idle).pop();
        let mut columns = idle.unwrap_or_else(|| Columns::new(family.order, Instructions::best()));
        let squares = family.count(family.starts[unit], &mut columns);
        lock(&self.idle).push(columns);
        Ok(Subtotal { squares, complete: true })
    }
}
