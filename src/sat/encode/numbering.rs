//! The variables that say which value each cell holds.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use itertools::Itertools;
use varisat::{Lit, Var};

use crate::analysis::propagation::Domains;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;

/// Some ranks in a row. A value's rank is its place among the problem's values, from 1 for the least.
pub(crate) type Window = RangeInclusive<i64>;

/// The cells' domains, as ranks.
pub(super) struct Ranks<'a>(pub &'a Problem, pub Domains);

impl Ranks<'_> {
    pub fn of(&self, cell: usize) -> Cow<'_, [i64]> {
        let Self(problem, domains) = self;
        if problem.is_normal() {
            return domains.of(cell).into();
        }
        domains.of(cell).iter().filter_map(|&value| problem.rank(value)).collect()
    }
}

/// The part of an increasing domain that lies in a window.
pub(super) fn within<'a>(domain: &'a [i64], window: &Window) -> &'a [i64] {
    let from = domain.partition_point(|value| value < window.start());
    &domain[from..domain.partition_point(|value| value <= window.end())]
}

/// The variables "this cell holds v". They come first in every formula, cell by cell, with one for
/// each rank of the cell's window. Stored dumps rely on that.
#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    pub windows: Vec<Window>,
    /// The index of each cell's first variable, and then the number of them all.
    starts: Vec<usize>,
    problem: Problem,
}

impl Numbering {
    pub fn new(problem: &Problem, windows: Vec<Window>) -> Self {
        let mut starts = vec![0];
        for (cell, window) in windows.iter().enumerate() {
            starts.push(starts[cell] + (window.end() + 1 - window.start()).max(0) as usize);
        }
        Self { windows, starts, problem: problem.clone() }
    }

    /// Every cell has a variable for every value.
    pub fn full(problem: &Problem) -> Self {
        Self::new(problem, vec![1..=problem.value_count() as i64; problem.size()])
    }

    /// The same, with each window cut down to the cell's domain where that has a value.
    pub(super) fn trimmed(self, domains: &Ranks<'_>) -> Self {
        let trim = |(cell, window): (usize, Window)| match within(&domains.of(cell), &window) {
            [] => window,
            values => values[0]..=values[values.len() - 1],
        };
        Self::new(&self.problem, self.windows.into_iter().enumerate().map(trim).collect())
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.starts[self.windows.len()]
    }

    pub fn holds(&self, cell: usize, value: i64) -> Option<Var> {
        let (window, rank) = (&self.windows[cell], self.problem.rank(value)?);
        let index = || self.starts[cell] + (rank - window.start()) as usize;
        window.contains(&rank).then(|| Var::from_index(index()))
    }

    /// The clause that excludes this square and no other.
    pub fn blocking_clause(&self, square: &Square) -> Vec<Lit> {
        let cells = square.cells().iter().enumerate();
        cells.filter_map(|(cell, &value)| self.holds(cell, value)).map(Var::negative).collect()
    }

    /// Reads the square from a model. A cell must have exactly one true variable: none is invented.
    pub fn decode(&self, is_true: impl Fn(Var) -> bool) -> Result<Square, Error> {
        let order = self.windows.len().isqrt();
        let entry = |(cell, window): (usize, &Window)| {
            let ranks = window
                .clone()
                .filter(|rank| (1..=self.problem.value_count() as i64).contains(rank));
            let values = ranks
                .map(|rank| self.problem.value(rank))
                .filter(|&v| self.holds(cell, v).is_some_and(&is_true));
            values.exactly_one().map_err(|values| {
                let (row, column, count) = (cell / order + 1, cell % order + 1, values.count());
                Error::Model(format!("it gives row {row}, column {column} {count} values"))
            })
        };
        Square::new(self.windows.iter().enumerate().map(entry).try_collect()?)
    }
}
