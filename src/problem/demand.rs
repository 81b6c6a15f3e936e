//! What each line demands of its blank cells, once its given cells are accounted for.

use itertools::Itertools;

use super::Problem;
use crate::square::Line;

/// One equation on some cells.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    Residuum(Line),
    Sum(Line),
    /// This cell and the one opposite add up to N + 1.
    Opposite(usize),
}

impl Problem {
    pub(crate) fn demands(&self) -> impl Iterator<Item = Demand> + use<> {
        let (n, additive) = (self.order, self.additive);
        let pairs = if self.associated { self.size().div_ceil(2) } else { 0 };
        let sums = Line::all(n, false).filter(move |_| additive).map(Demand::Sum);
        Line::all(n, self.pandiagonal)
            .map(Demand::Residuum)
            .chain(sums)
            .chain((0..pairs).map(Demand::Opposite))
    }
}

impl Demand {
    pub fn cells(self, n: usize) -> Vec<usize> {
        match self {
            Self::Residuum(line) | Self::Sum(line) => line.cells(n).collect(),
            Self::Opposite(cell) => [cell, n * n - 1 - cell].into_iter().dedup().collect(),
        }
    }

    /// What its cells must come to.
    pub fn total(self, problem: &Problem) -> Option<i64> {
        Some(match self {
            Self::Residuum(_) => problem.residuum?.min(i64::MAX as u64 / 2) as i64,
            Self::Sum(_) => problem.magic_sum() as i64,
            Self::Opposite(cell) if 2 * cell + 1 == problem.size() => cell as i64 + 1,
            Self::Opposite(_) => problem.size() as i64 + 1,
        })
    }
}

/// A demand on a partial square, in which 0 is a blank.
///
/// A new entry x flips the parity of the thresholds up to x, so it changes the residuum by its
/// *weight*: x, less twice the odd thresholds up to x. Several new entries change it by the
/// alternating sum of their weights, from the greatest down.
pub(crate) struct Remainder {
    pub blanks: Vec<usize>,
    /// What the known entries come to.
    pub known: i64,
    /// The sign of each weight, relative to the one before.
    pub turn: i64,
    /// For a residuum: the known entries, increasing, each with the odd thresholds up to it.
    odd: Vec<(i64, i64)>,
}

impl Remainder {
    pub fn new(demand: Demand, cells: &[i64]) -> Self {
        let (blanks, filled): (Vec<usize>, Vec<usize>) =
            demand.cells(cells.len().isqrt()).into_iter().partition(|&cell| cells[cell] == 0);
        let entries = filled.iter().map(|&cell| cells[cell]);
        let Demand::Residuum(_) = demand else {
            return Self { blanks, known: entries.sum(), turn: 1, odd: Vec::new() };
        };
        let mut odd = vec![(0, 0)];
        for (k, entry) in entries.sorted().enumerate() {
            let ((below, so_far), reaching) = (odd[k], (filled.len() - k) as i64);
            odd.push((entry, so_far + reaching % 2 * (entry - below)));
        }
        Self { blanks, known: odd[filled.len()].1, turn: -1, odd }
    }

    pub fn weight(&self, x: i64) -> i64 {
        let passed = self.odd.partition_point(|&(entry, _)| entry < x);
        let Some(&(below, so_far)) = self.odd[..passed].last() else { return x };
        x - 2 * (so_far + (self.odd.len() - passed) as i64 % 2 * (x - below))
    }
}
