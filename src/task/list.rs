//! A list of all squares. With a seed, it is shuffled where that is quick. Otherwise some may come from
//! searches first, and then all others in order.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use fastrand::Rng;

use super::plan::{Options, Strategy};
use super::solve::{sample, solve};
use crate::answer::squares::Verified;
use crate::answer::{Engine, Method, Outcome, Squares};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::budget::Budget;
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::run::stream::{lazily, stream};
use crate::search::anneal;
use crate::search::count::shuffle::shuffled;
use crate::search::count::{CountOptions, list_by};

/// Once this many searches have met a square again, there are too few for searching to pay.
const REPEATS: usize = 8;

/// Each solution, as soon as it has passed the checker.
///
/// ```
/// use subsq_sat::{CountOptions, Problem, Stop, squares};
///
/// let problem = Problem::new(5)?.with_residuum(13);
/// for square in squares(&problem, &CountOptions::default(), &Stop::new())?.take(3) {
///     assert_eq!(problem.verify(&square?)?, 13);
/// }
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`list_all`], which come as the last item.
pub fn squares(problem: &Problem, options: &CountOptions, stop: &Stop) -> Result<Squares, Error> {
    Ok(listed(problem, options, false, stop))
}

/// The same as [`squares`], with only the Frénicle standard form of each 8 rotations and
/// reflections.
///
/// # Errors
///
/// Those of [`list_distinct`], which come as the last item.
pub fn distinct_squares(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
) -> Result<Squares, Error> {
    Ok(listed(problem, options, true, stop))
}

/// Shows `found` each of the [`squares`] with its residuum, until that breaks. Returns false if
/// `stop` came before the end of the list and before a break.
///
/// # Errors
///
/// [`Error::TooLarge`] if a formula would not fit in memory; [`Error::Unconfirmed`] or
/// [`Error::Rejected`] if a proof or a square fails its check.
pub fn list_all(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, i64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    squares(problem, options, stop)?.show(found)
}

/// The same for the [`distinct_squares`].
///
/// # Errors
///
/// Those of [`list_all`], and [`Error::Invalid`] if a rotated solution need not be a solution.
pub fn list_distinct(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, i64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    distinct_squares(problem, options, stop)?.show(found)
}

fn listed(problem: &Problem, options: &CountOptions, distinct: bool, stop: &Stop) -> Squares {
    let (problem, options, stop) = (problem.clone(), options.clone(), stop.clone());
    let is_uniform = Arc::new(OnceLock::new());
    let decided = Arc::clone(&is_uniform);
    let stream = lazily(move || {
        if !problem.prepare(&stop) {
            return Err(stop.error());
        } else if distinct && options.clauses.is_some() {
            let why = "a rotated square need not satisfy the added clauses";
            return Err(Error::Invalid(format!("there is no standard form to list: {why}")));
        } else if distinct && !problem.can_be_turned(&Budget::until(&stop)).ok_or(stop.error())? {
            let why = "with these given cells or rules, a rotated square need not be a solution";
            return Err(Error::Invalid(format!("there is no standard form to list: {why}")));
        }
        let by_series = options.listing_method(&problem) == Method::Series;
        let rest =
            options.seed.filter(|_| by_series).and_then(|seed| shuffled(&problem, seed, &stop));
        if options.seed.is_some() {
            decided.get_or_init(|| rest.is_some());
        }
        let searches = if rest.is_some() { 0 } else { options.opening_searches(&problem) };
        let mut listing = Listing {
            search: (searches > 0).then(|| options.for_solve()),
            searches,
            rng: options.seed.map(Rng::with_seed),
            repeats: 0,
            searched: HashSet::new(),
            waiting: None,
            rest,
            problem,
            options,
            distinct,
            stop,
        };
        Ok(stream(move || listing.next()))
    });
    Squares { stream, is_uniform }
}

struct Listing {
    problem: Problem,
    options: CountOptions,
    distinct: bool,
    stop: Stop,
    /// The next search, if there is to be one.
    search: Option<Options>,
    /// How many more searches there may be.
    searches: usize,
    /// With a seed, each search gives one square. Otherwise it gives up to 8.
    rng: Option<Rng>,
    repeats: usize,
    /// The squares that came from searches and have been shown.
    searched: HashSet<Square>,
    /// The last search's square, and its orientations that are still to be tried, last first. They are
    /// made one at a time, since one square can take 128 MiB.
    waiting: Option<(Square, Vec<usize>)>,
    rest: Option<Verified>,
}

impl Listing {
    fn next(&mut self) -> Result<Option<(Square, i64)>, Error> {
        loop {
            let is_busy = self.search.is_some() || self.waiting.is_some();
            if is_busy && !self.searched.is_empty() && self.stop.is_raised() {
                return Err(self.stop.error());
            } else if let Some(found) = self.next_orientation() {
                return Ok(Some(found));
            }
            let Some(search) = self.search.take() else { break };
            if !self.find(search)? {
                return Ok(None);
            }
        }
        if self.rest.is_none() {
            let method = self.options.listing_method(&self.problem);
            self.rest = Some(list_by(method, &self.problem, &self.options, &self.stop)?);
        }
        while let Some(found) = self.rest.as_mut().and_then(Iterator::next).transpose()? {
            if self.wants(&found.0) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn next_orientation(&mut self) -> Option<(Square, i64)> {
        let (square, mut orientations) = self.waiting.take()?;
        while let Some(orientation) = orientations.pop() {
            let image = square.oriented(orientation);
            if self.wants(&image)
                && let Ok(residuum) = self.problem.verify(&image)
            {
                self.waiting = self.rng.is_none().then_some((square, orientations));
                self.searched.insert(image.clone());
                return Some((image, residuum));
            }
        }
        None
    }

    fn wants(&self, square: &Square) -> bool {
        (!self.distinct || square.is_standard()) && !self.searched.contains(square)
    }

    /// Searches for a square, and says whether there is any.
    fn find(&mut self, mut search: Options) -> Result<bool, Error> {
        search.seed = self.rng.as_mut().map_or(search.seed, |rng| rng.u64(..));
        let answer = match self.rng {
            Some(_) => sample(&self.problem, &search, &self.stop)?,
            None => solve(&self.problem, &search, &self.stop)?,
        };
        let square = match answer.outcome {
            Outcome::Sat(square) => square,
            Outcome::Unsat { .. } => return Ok(false),
            Outcome::Unknown { .. } => return Err(self.stop.error()),
        };
        // The checker knows nothing of added clauses, so with those a square is never turned.
        let mut orientations = Vec::from_iter(0..if search.clauses.is_some() { 1 } else { 8 });
        if !self.searched.is_empty() && square.turned().any(|it| self.searched.contains(&it)) {
            self.repeats += 1;
            orientations.clear();
        }
        // A search that breaks symmetries favours small values in one corner.
        if let Some(rng) = &mut self.rng {
            rng.permute(&mut orientations);
        }
        // The variants of a construction are all much alike.
        if answer.engine == Engine::Construction && anneal::is_reliable(&self.problem) {
            search.strategy = Strategy::Anneal;
        }
        (self.searches, search.seed) = (self.searches - 1, search.seed.wrapping_add(1));
        self.search = (self.searches > 0 && self.repeats < REPEATS).then_some(search);
        orientations.reverse();
        self.waiting = Some((square, orientations));
        Ok(true)
    }
}
