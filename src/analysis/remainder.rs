//! What an equation asks of its blank cells, once its filled ones are accounted for.

use itertools::Itertools;

use crate::model::problem::equations::Equation;
use crate::model::square::statement::Measure;

/// An equation on a partial square, in which 0 is a blank.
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

impl Equation {
    /// What its group comes to in a square that fills it.
    pub fn total_in(&self, cells: &[i64]) -> i64 {
        Remainder::new(self, cells).known
    }
}

impl Remainder {
    pub fn new(equation: &Equation, cells: &[i64]) -> Self {
        let (blanks, filled): (Vec<usize>, Vec<usize>) =
            equation.cells.iter().partition(|&&cell| cells[cell] == 0);
        let entries = filled.iter().map(|&cell| cells[cell]);
        if equation.measure == Measure::Sum {
            return Self { blanks, known: entries.sum(), turn: 1, odd: Vec::new() };
        }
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
