//! Runs the plan of a count or a listing.

use std::ops::ControlFlow;

use super::table::{Task, opens_with_a_search, plan};
use super::{Options, solve};
use crate::answer::{Count, Method};
use crate::count::{CountOptions, Progress, count_by, list_by};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::blocking::is_endless;
use crate::series;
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
    if distinct && !problem.can_be_turned() {
        return Err(Error::Invalid("there is no standard form to list: with these given cells or rules, a turned square need not be a solution".into()));
    }
    let mut shown = |square: &Square, residuum: u64| {
        if distinct && !square.is_standard() {
            ControlFlow::Continue(())
        } else {
            found(square, residuum)
        }
    };
    let (method, mut first) = (plan(problem, Task::List(options))?.method()?, Vec::new());
    if opens_with_a_search(problem, options, method) {
        let answer = solve(problem, &options.for_solve(), stop)?;
        let Some(square) = answer.square() else { return Ok(!answer.is_unknown()) };
        for image in square.turned() {
            if stop.is_raised() && !first.is_empty() {
                return Ok(false);
            }
            let known = answer.residuum.filter(|_| first.is_empty());
            if let Some(residuum) =
                known.or_else(|| problem.verify(&image).ok()).filter(|_| !first.contains(&image))
            {
                if shown(&image, residuum).is_break() {
                    return Ok(true);
                }
                first.push(image);
            }
        }
    }
    list_by(method, problem, options, stop, |square, residuum| {
        if first.contains(square) { ControlFlow::Continue(()) } else { shown(square, residuum) }
    })
}

impl CountOptions {
    pub(super) fn for_solve(&self) -> Options {
        Options { encoder: self.encoder, check_proof: self.check_proof, ..Options::default() }
    }

    /// The method that will count this problem's squares.
    pub fn method_for(&self, problem: &Problem) -> Result<Method, Error> {
        plan(problem, Task::Count(self))?.method()
    }

    /// Whether the count is, as a rule, too long ever to finish: by blocking clauses, with more
    /// than 20 cells to choose (25 with a property that thins the squares out); by series, with
    /// given cells that leave it more than about 10¹⁴ values to try.
    pub fn is_hopeless(&self, problem: &Problem) -> bool {
        match self.method_for(problem) {
            Ok(Method::Series) => {
                series::effort(problem).is_some_and(|tries| tries > 1e14)
                    && problem.excluded().is_none()
            }
            method => method.is_ok() && is_endless(problem),
        }
    }
}
