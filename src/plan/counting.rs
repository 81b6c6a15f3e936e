//! Runs the plan of a count.

use super::Options;
use super::table::{Task, plan};
use crate::answer::{Count, Method};
use crate::count::{CountOptions, Progress, count_by};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::blocking::is_endless;
use crate::series::{self, Effort};

/// Counts the problem's solutions. If `stop` comes first, the figures are lower bounds.
///
/// `progress` is called at the start and after each unit of work.
///
/// ```
/// use subsq_sat::{CountOptions, Problem, Stop, count};
///
/// let counted = count(&Problem::new(4)?, &CountOptions::default(), &Stop::new(), |_| {})?;
/// assert!(counted.complete);
/// assert_eq!(counted.distinct, Some(24_488));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the method does not take the problem; [`Error::TooLarge`] if a formula
/// would not fit in memory; [`Error::Record`] or [`Error::File`] for a checkpoint that cannot be
/// used; [`Error::Unconfirmed`] or [`Error::Rejected`] if a proof or a square fails its check.
pub fn count(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    progress: impl Fn(Progress) + Sync,
) -> Result<Count, Error> {
    count_by(options.method_for(problem)?, problem, options, stop, progress)
}

impl CountOptions {
    pub(super) fn for_solve(&self) -> Options {
        Options { encoder: self.encoder, check_proof: self.check_proof, ..Options::default() }
    }

    /// The method that will count this problem's squares.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the method that is asked for does not take the problem.
    pub fn method_for(&self, problem: &Problem) -> Result<Method, Error> {
        plan(problem, Task::Count(self))?.method()
    }

    /// Whether the count is, as a rule, too long ever to finish: by blocking clauses, with more
    /// than 20 cells to choose (25 with a property that thins the squares out); by series, with
    /// given cells that leave it more than about 10¹⁴ values to try.
    pub fn is_hopeless(&self, problem: &Problem) -> bool {
        match self.method_for(problem) {
            Ok(Method::Series) => {
                series::effort(problem) == Effort::Hopeless && problem.excluded().is_none()
            }
            method => method.is_ok() && is_endless(problem),
        }
    }
}
