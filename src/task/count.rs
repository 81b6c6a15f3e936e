//! Picks the method of a count or a list.

use super::plan::{Options, Strategy};
use crate::answer::{Count, Method};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::blocking::is_endless;
use crate::search::count::{CountOptions, Progress, count_by, stored_method};
use crate::search::series;
use crate::search::series::Effort;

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
    if options.clauses.is_some() && (options.shard.is_some() || options.checkpoint.is_some()) {
        return Err(Error::Invalid("shards and checkpoints cannot store added clauses".into()));
    }
    let options = &options.metered();
    let count = count_by(options.method_for(problem)?, problem, options, stop, progress)?;
    Ok(options.annotate(count))
}

impl CountOptions {
    /// Adds to a count what these options have to say of it.
    pub(super) fn annotate(&self, count: Count) -> Count {
        let recipe = self.recipe();
        Count {
            statistics: recipe.meter.reading(),
            ..count.with_added_clauses(recipe.added_clauses())
        }
    }

    /// Whether only blocking clauses can do what they ask.
    fn needs_a_formula(&self) -> bool {
        self.plain || self.clauses.is_some()
    }

    pub(super) fn for_solve(&self) -> Options {
        let by_sat = self.method == Some(Method::Blocking) || self.needs_a_formula();
        let strategy = if by_sat { Strategy::Sat } else { Strategy::Auto };
        Options {
            strategy,
            encoder: self.encoder,
            clauses: self.clauses.clone(),
            check_proof: self.check_proof,
            meter: self.meter.clone(),
            ..Options::default()
        }
    }

    /// The method that will count this problem's squares.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the method that is asked for does not take the problem.
    pub fn method_for(&self, problem: &Problem) -> Result<Method, Error> {
        let stored = || stored_method(self.checkpoint.as_deref()?);
        let by_series = series::counts(problem) && !self.needs_a_formula();
        if self.method == Some(Method::Series) && !by_series {
            return Err(Error::Invalid(format!(
                "the series method counts {}, with no plain mode and no added clauses; use the blocking method",
                series::REACH
            )));
        }
        Ok(if by_series {
            self.method.or_else(stored).unwrap_or(Method::Series)
        } else {
            Method::Blocking
        })
    }

    /// A count can wait for its first square, but a list must not.
    pub(super) fn listing_method(&self, problem: &Problem) -> Method {
        if !series::counts(problem) || self.needs_a_formula() {
            return Method::Blocking;
        }
        self.method.unwrap_or_else(|| {
            let small = if problem.is_classic() { 5 } else { 4 };
            let is_prompt = problem.order <= small || series::effort(problem) == Effort::Quick;
            if is_prompt { Method::Series } else { Method::Blocking }
        })
    }

    /// How many of a list's first squares may come from `solve`: for variety, or because going through
    /// all squares in order would be slow to start.
    pub(super) fn opening_searches(&self, problem: &Problem) -> usize {
        /// Enough for a person to read, and soon over for a program that wants all squares.
        const IN_A_SMALL_POOL: usize = 128;
        let is_slow = || {
            self.listing_method(problem) == Method::Blocking
                || problem.kind().presets().is_some_and(|presets| presets.pandiagonal)
        };
        if self.seed.is_some() {
            usize::MAX
        } else if self.method.is_some() || self.needs_a_formula() {
            0
        } else if problem.is_pool() && series::effort(problem) != Effort::Quick {
            if problem.is_large_pool() { usize::MAX } else { IN_A_SMALL_POOL }
        } else {
            usize::from(problem.order > 4 && is_slow())
        }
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
