//! Runs the plan of a listing: perhaps some searches first, and then all other squares in order.

use std::collections::HashSet;
use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;
use itertools::Itertools;

use super::choice::{Task, plan};
use super::{Strategy, solve};
use crate::anneal::{self, melt};
use crate::answer::Engine;
use crate::count::{CountOptions, list_by};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::budget::Budget;
use crate::run::random::Draw;
use crate::run::stop::Stop;
use crate::square::Square;

/// Once this many searches have met a square again, there are too few for searching to pay.
const REPEATS: usize = 8;

/// Shows `found` each solution with its residuum, as soon as it has passed the checker, until
/// that breaks. [`squares`](crate::squares) gives the same as an iterator.
///
/// Returns false if `stop` came before the end of the list and before a break.
///
/// ```
/// use std::ops::ControlFlow;
/// use subsq_sat::{CountOptions, Problem, Stop, list_all};
///
/// let mut residua = Vec::new();
/// let complete = list_all(&Problem::new(3)?, &CountOptions::default(), &Stop::new(), |_, r| {
///     residua.push(r);
///     ControlFlow::Continue(())
/// })?;
/// assert!(complete && residua == [5; 16]);
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the method does not take the problem; [`Error::TooLarge`] if a formula
/// would not fit in memory; [`Error::Unconfirmed`] or [`Error::Rejected`] if a proof or a square
/// fails its check.
pub fn list_all(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    list(problem, options, false, stop, found)
}

/// The same as [`list_all`], with only the Frénicle standard form of each 8 rotations and
/// reflections.
///
/// # Errors
///
/// Those of [`list_all`], and [`Error::Invalid`] if a turned solution need not be one.
pub fn list_distinct(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    list(problem, options, true, stop, found)
}

/// [`list_distinct`] if `distinct` is true, and otherwise [`list_all`].
///
/// # Errors
///
/// Those of the function that it stands for.
pub fn list(
    problem: &Problem,
    options: &CountOptions,
    distinct: bool,
    stop: &Stop,
    mut found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    if !problem.prepare(stop) {
        return Ok(false);
    }
    if distinct {
        let Some(can_be_turned) = problem.can_be_turned(&Budget::until(stop)) else {
            return Ok(false);
        };
        if !can_be_turned {
            let why = "with these given cells or rules, a turned square need not be a solution";
            return Err(Error::Invalid(format!("there is no standard form to list: {why}")));
        }
    }
    let plan = plan(problem, Task::List(options))?;
    let method = options.listing_method(problem);
    let mut listing = Listing { problem, distinct, stop, found: &mut found, shown: HashSet::new() };
    let start = match options.seed {
        Some(seed) => listing.start_varied(options, seed)?,
        None if !plan.steps.is_empty() => listing.start_with_one(options)?,
        None => Continue(()),
    };
    if let Break(is_complete) = start {
        return Ok(is_complete);
    }
    list_by(method, problem, options, stop, |square, residuum| {
        if !listing.wants(square) {
            return Continue(());
        }
        (listing.found)(square, residuum)
    })
}

/// Whether a list goes on, and if not, what [`list`] returns.
type Flow = Result<ControlFlow<bool>, Error>;

struct Listing<'a> {
    problem: &'a Problem,
    distinct: bool,
    stop: &'a Stop,
    found: &'a mut dyn FnMut(&Square, u64) -> ControlFlow<()>,
    /// The squares that came from searches.
    shown: HashSet<Square>,
}

impl Listing<'_> {
    fn wants(&self, square: &Square) -> bool {
        (!self.distinct || square.is_standard()) && !self.shown.contains(square)
    }

    /// Shows a rotation or reflection of a solution, if it is wanted and a solution too.
    fn offer(&mut self, image: Square) -> Option<ControlFlow<()>> {
        if !self.wants(&image) {
            return None;
        }
        let residuum = self.problem.verify(&image).ok()?;
        let flow = (self.found)(&image, residuum);
        self.shown.insert(image);
        Some(flow)
    }

    /// The square that `solve` finds, and its rotations and reflections.
    fn start_with_one(&mut self, options: &CountOptions) -> Flow {
        let answer = solve(self.problem, &options.for_solve(), self.stop)?;
        let Some(square) = answer.square() else { return Ok(Break(!answer.is_unknown())) };
        for image in square.turned() {
            if self.stop.is_raised() && !self.shown.is_empty() {
                return Ok(Break(false));
            }
            if self.offer(image) == Some(Break(())) {
                return Ok(Break(true));
            }
        }
        Ok(Continue(()))
    }

    /// One square from each of many searches. It is turned at random, since a search that breaks
    /// symmetries favours small values in one corner.
    fn start_varied(&mut self, options: &CountOptions, seed: u64) -> Flow {
        let (mut search, mut rng) = (options.for_solve(), Rng::with_seed(seed));
        let (mut met, mut repeats) = (HashSet::new(), 0);
        while repeats < REPEATS {
            if self.stop.is_raised() {
                return Ok(Break(false));
            }
            search.seed = rng.u64(..);
            let answer = solve(self.problem, &search, self.stop)?;
            let Some(square) = answer.square() else { return Ok(Break(!answer.is_unknown())) };
            // The variants of a construction are all much alike.
            if answer.engine == Engine::Construction
                && melt::applies(self.problem)
                && self.problem.order <= anneal::MAX_ORDER
            {
                search.strategy = Strategy::Anneal;
            }
            let mut images = square.turned().collect_vec();
            if !met.insert(images.iter().min().cloned()) {
                repeats += 1;
                continue;
            }
            rng.mix(&mut images);
            if images.into_iter().find_map(|image| self.offer(image)) == Some(Break(())) {
                return Ok(Break(true));
            }
        }
        Ok(Continue(()))
    }
}
