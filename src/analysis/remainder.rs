//! What a group's total asks of its blank cells, once its filled ones are accounted for.

use itertools::Itertools;

use crate::model::problem::equations::Equation;
use crate::model::square::BLANK;
use crate::model::square::statement::Measure;

/// The sum or the residuum of a group in a partial square.
///
/// A new entry x takes a sign of its own and reverses the signs of all smaller entries. That changes
/// the residuum by its *weight*: ±x, less twice what the smaller entries contributed. Several new
/// entries change it by the alternating sum of their weights, from the greatest down.
pub(crate) struct Remainder {
    pub blanks: Vec<usize>,
    /// What the known entries come to.
    pub known: i64,
    /// The sign of each weight, relative to the one before.
    pub turn: i64,
    /// For a residuum: the known entries, increasing, each with the contribution of those up to it.
    entries: Vec<(i64, i64)>,
}

impl Equation {
    /// What its group comes to in a square that fills it.
    pub fn total_in(&self, cells: &[i64]) -> i64 {
        Remainder::new(&self.cells, self.measure, cells).known
    }
}

impl Remainder {
    pub fn new(group: &[usize], measure: Measure, cells: &[i64]) -> Self {
        let (blanks, filled): (Vec<usize>, Vec<usize>) =
            group.iter().partition(|&&cell| cells[cell] == BLANK);
        let values = filled.iter().map(|&cell| cells[cell]);
        if measure == Measure::Sum {
            return Self { blanks, known: values.sum(), turn: 1, entries: Vec::new() };
        }
        let (mut entries, mut known) = (Vec::new(), 0);
        for (smaller, value) in values.sorted().enumerate() {
            known += sign(filled.len() - 1 - smaller) * value;
            entries.push((value, known));
        }
        Self { blanks, known, turn: -1, entries }
    }

    pub fn weight(&self, x: i64) -> i64 {
        let smaller = self.entries.partition_point(|&(entry, _)| entry < x);
        let contribution = self.entries[..smaller].last().map_or(0, |&(_, so_far)| so_far);
        sign(self.entries.len() - smaller) * x - 2 * contribution
    }
}

/// The sign of an entry that has this many greater ones.
fn sign(greater: usize) -> i64 {
    if greater.is_multiple_of(2) { 1 } else { -1 }
}
