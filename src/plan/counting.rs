//! Runs the plan of a count or a listing.

use std::ops::ControlFlow;

use super::table::{Task, plan};
use crate::answer::{Count, Method};
use crate::count::{CountOptions, Progress, count_by, list_by_blocking};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::blocking::is_endless;
use crate::square::Square;

/// Counts the problem's solutions. If `stop` comes first, the figures are lower bounds.
///
/// `progress` is called at the start and after each unit of work.
pub fn count(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    progress: impl Fn(Progress) + Sync,
) -> Result<Count, Error> {
    count_by(options.method_for(problem)?, problem, options, stop, progress)
}

/// Shows `found` each solution with its residuum, as soon as it has passed the checker, until
/// that breaks. With `distinct` it shows only the Frénicle standard form of each 8 rotations and
/// reflections.
///
/// Returns false if `stop` came before the end of the list and before a break.
pub fn list(
    problem: &Problem,
    options: &CountOptions,
    distinct: bool,
    stop: &Stop,
    mut found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    if distinct && problem.given.is_some() {
        return Err(Error::Invalid("with given cells there is no standard form to list: a turned square no longer completes them".into()));
    }
    let shown = |square: &Square, residuum: u64| match distinct && !square.is_standard() {
        true => ControlFlow::Continue(()),
        false => found(square, residuum),
    };
    match plan(problem, Task::List(options))?.method()? {
        Method::Blocking => list_by_blocking(problem, options, stop, shown),
        Method::Series => Err(Error::Invalid("the series method builds no squares".into())),
    }
}

impl CountOptions {
    /// The method that will count this problem's squares.
    pub fn method_for(&self, problem: &Problem) -> Result<Method, Error> {
        plan(problem, Task::Count(self))?.method()
    }

    /// Whether the count is, as a rule, too long ever to finish: by blocking clauses, with more
    /// than 20 cells to choose (25 with a property that thins the squares out).
    pub fn is_hopeless(&self, problem: &Problem) -> bool {
        is_endless(problem) && matches!(self.method_for(problem), Ok(Method::Blocking))
    }
}
