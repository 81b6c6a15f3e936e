//! When the solver starts afresh, with another order of its variables.
//!
//! The time to find a square has a heavy tail: most orders lead to one soon, and a few take a hundred
//! times as long. Restarts on the schedule of Luby, Sinclair and Zuckerman (1993) cut that tail off. They
//! also lose every learned clause, so they are used only where a refutation is very unlikely.

use std::cell::{Cell, OnceCell};

use crate::model::problem::Problem;

/// The shortest run has this much work for each clause of the formula, in rough nanoseconds.
const WORK_PER_CLAUSE: u64 = 4000;

/// Squares are plentiful if the natural logarithm of their expected number is at least this.
const PLENTIFUL: f64 = 15.0;

pub(super) struct Restarts<'a> {
    problem: &'a Problem,
    /// Worked out when the first run is due to end.
    is_worthwhile: OnceCell<bool>,
    unit: u64,
    /// The number of this run from 1, and its work so far.
    run: Cell<u64>,
    work: Cell<u64>,
}

impl<'a> Restarts<'a> {
    pub fn new(problem: &'a Problem, clauses: usize) -> Self {
        let unit = WORK_PER_CLAUSE * clauses as u64;
        Self {
            problem,
            is_worthwhile: OnceCell::new(),
            unit,
            run: Cell::new(1),
            work: Cell::new(0),
        }
    }

    /// Records some work, and says whether this run may go on.
    pub fn advance(&self, work: u64) -> bool {
        self.work.update(|done| done + work);
        !self.is_due()
    }

    /// Starts the next run if this one has used up its work, and says whether it did.
    pub fn restart(&self) -> bool {
        let is_due = self.is_due();
        if is_due {
            self.run.update(|run| run + 1);
            self.work.set(0);
        }
        is_due
    }

    fn is_due(&self) -> bool {
        self.work.get() > self.unit.saturating_mul(luby(self.run.get()))
            && *self.is_worthwhile.get_or_init(|| has_plenty_of_squares(self.problem))
    }
}

/// 1, 1, 2, 1, 1, 2, 4, 1, 1, 2, …, from index 1.
fn luby(index: u64) -> u64 {
    let power = 1 << index.ilog2();
    if index + 1 == 2 * power { power } else { luby(index + 1 - power) }
}

/// A first-moment estimate: the ways to fill the blanks, of which each equation keeps about one for each
/// step from the least value to the greatest. It does not hold near a bound, or with narrowed values.
fn has_plenty_of_squares(problem: &Problem) -> bool {
    let fillings: f64 = (1..=problem.blanks()).map(|choices| (choices as f64).ln()).sum();
    let equations = problem.system().equations.len() as f64;
    let is_typical = !(problem.is_pool()
        || problem.limits_cells()
        || !problem.system().conditions.is_empty()
        || problem.range.is_some()
        || problem.is_extreme());
    is_typical
        && fillings - equations * (problem.value_span() as f64).ln() >= PLENTIFUL
        && problem.excluded().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_follow_the_luby_sequence() {
        assert!((1..=15).map(luby).eq([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]));
    }

    #[test]
    fn a_problem_that_may_have_no_square_is_never_restarted() {
        let at = |order, residuum| Problem::new(order).unwrap().with_residuum(residuum);
        assert!(has_plenty_of_squares(&at(6, 18)));
        for problem in [at(4, 8), at(5, 12), at(6, 28), at(5, 13).with_pandiagonal(true)] {
            let restarts = Restarts::new(&problem, 1);
            assert!(restarts.advance(1 << 40) && !restarts.restart(), "{problem}");
        }
    }
}
