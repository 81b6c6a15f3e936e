//! The policy: which steps a question gets, and in what order.

use std::fmt;
use std::time::Duration;

use itertools::Itertools;

use super::step::{self, Step, Work};
use super::{Options, Strategy};
use crate::anneal::{self, repair};
use crate::answer::Method;
use crate::count::{CountOptions, stored_method};
use crate::error::Error;
use crate::problem::Problem;
use crate::sat::encode::Streamliner;
use crate::series;

/// Up to this order only the solver answers, so that a "none" has a checked proof.
pub(super) const TINY: usize = 3;

/// Up to this order the SAT pipeline goes first; beyond it, constructions and annealing do.
const SMALL: usize = 8;

/// The same for a spectrum, whose many easy residua annealing settles far sooner.
const SMALL_IN_A_SPECTRUM: usize = 4;

/// Up to this order, plain annealing gets nearer to the edges than repair does.
const SWAPS_REACH: usize = 128;

/// How long the first search has to itself. Given cells and broken diagonals can make a small problem
/// hard for the solver, so they shorten it.
const HEAD_START: Duration = Duration::from_secs(1);
const SHORT_HEAD_START: Duration = Duration::from_millis(125);

/// The series engine tries this many values in a few seconds.
const QUICK: f64 = 1e9;

/// What is to be done with a problem, and how.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Task<'a> {
    /// [`solve`](crate::solve)
    Solve(&'a Options),
    /// One residuum of a [`spectrum`](crate::spectrum())
    Spectrum(&'a Options),
    /// [`count`](crate::count())
    Count(&'a CountOptions),
    /// [`list`](crate::list())
    List(&'a CountOptions),
}

/// The engines that a question is put to, in order. It displays as one line for each, with its
/// head start and whether it may say "none"; the wording may change.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) steps: Vec<Step>,
}

/// The plan that a task will run for a problem.
pub fn plan(problem: &Problem, task: Task<'_>) -> Result<Plan, Error> {
    let rows = match task {
        Task::Solve(options) => deciding(problem, options, SMALL)?,
        Task::Spectrum(options) => deciding(problem, options, SMALL_IN_A_SPECTRUM)?,
        Task::Count(options) => {
            let stored = || {
                stored_method(options.checkpoint.as_deref()?)
                    .filter(|&method| method == Method::Blocking)
            };
            counting(problem, options.method.or_else(stored), options.plain)?
        }
        Task::List(options) => listing(problem, options)?,
    };
    let mut steps =
        rows.into_iter().filter_map(|(wanted, step)| wanted.then_some(step)).collect_vec();
    steps.last_mut().into_iter().for_each(|last| last.head_start = None);
    Ok(Plan { steps })
}

/// Steps, each with whether the question gets it.
type Rows = Vec<(bool, Step)>;

fn deciding(problem: &Problem, options: &Options, small: usize) -> Result<Rows, Error> {
    options.validate()?;
    let (order, strategy, outside) = (problem.order, options.strategy, options.solver.is_some());
    if strategy == Strategy::Anneal && order > anneal::MAX_ORDER {
        return Err(Error::Invalid(format!(
            "annealing takes orders up to {}; beyond that there are only the constructions",
            anneal::MAX_ORDER
        )));
    }
    if let Some(streamliner) = options.streamliner {
        options.encoder.check_size_under(problem, Some(streamliner), options.load(problem))?;
        return Ok(vec![(true, Step { seeded: !outside, ..step::assuming(streamliner) })]);
    }
    let auto = strategy == Strategy::Auto && options.proof.is_none() && order > TINY;
    let any_engine = auto && !outside;
    let random = (any_engine || strategy == Strategy::Anneal)
        && order <= anneal::MAX_ORDER
        && anneal::futile(problem).is_none();
    let varisat = strategy != Strategy::Anneal
        && !outside
        && (!random
            || options.embedded(problem).check_size(problem, options.unasked_load()).is_ok());
    // For a plain square, or a nearly empty one, other searches are better than whole lines.
    let lines = random && !problem.is_plain() && series::searches(problem);
    let quick = lines && series::effort(problem).is_none_or(|tries| tries <= QUICK);
    let whole_lines = quick || lines && 5 * problem.blanks() <= 3 * problem.size();
    let hard = problem.given.is_some() || problem.pandiagonal && whole_lines;
    let lead = if hard { SHORT_HEAD_START } else { HEAD_START };

    let streamlined = |assumed: Streamliner| {
        let wanted = any_engine && order > 4 && assumed.suits(problem);
        (wanted, step::assuming(assumed).leading_by(lead))
    };
    let halved = (problem.additive || problem.pandiagonal)
        && !problem.associated
        && problem.given.is_none()
        && problem.clone().with_associated(true).excluded().is_none();
    // Here whole lines take seconds, where the solver takes too long.
    let settled = whole_lines && auto && problem.given.is_none() && matches!(order, 5 | 6);
    let large = repair::applies(problem);

    Ok(vec![
        (auto, step::ARITHMETIC),
        (outside, step::OUTSIDE_SOLVER),
        // No search is any good at side constraints, even on small squares.
        (any_engine && (order > small || order > 4 && !problem.is_plain()), step::CONSTRUCTION),
        (settled, step::ALL_LINES),
        (random && step::one_band(problem).is_some(), step::ONE_BAND.leading_by(lead)),
        streamlined(Streamliner::Tiles),
        streamlined(Streamliner::MagicTiles),
        streamlined(Streamliner::Frame),
        streamlined(Streamliner::Quadruples),
        streamlined(Streamliner::Octets),
        (varisat && order <= small, step::VARISAT.leading_by(lead)),
        (whole_lines && auto && !settled, step::ALL_LINES.leading_by(lead)),
        (whole_lines && !auto, step::SOME_LINES.leading_by(lead)),
        (random && halved && order > 6, step::ASSOCIATED_SWAPS.leading_by(5 * lead)),
        (random && large, step::REPAIR.leading_by(lead)),
        (random && !quick && (!large || order <= SWAPS_REACH), step::SWAPS.leading_by(lead)),
        (varisat && order > small, step::VARISAT),
    ])
}

fn counting(problem: &Problem, asked: Option<Method>, plain: bool) -> Result<Rows, Error> {
    let by_series = series::counts(problem) && !plain && asked != Some(Method::Blocking);
    if asked == Some(Method::Series) && !by_series {
        return Err(Error::Invalid(format!(
            "the series method counts {}, with no plain mode; use the blocking method",
            series::REACH
        )));
    }
    Ok(vec![(by_series, step::SERIES), (!by_series, step::BLOCKING)])
}

fn listing(problem: &Problem, options: &CountOptions) -> Result<Rows, Error> {
    // A count can wait for its first square, but a list must not.
    let prompt =
        || problem.order <= 5 || series::effort(problem).is_none_or(|tries| tries <= QUICK);
    let by_series = series::counts(problem)
        && !options.plain
        && options.method.map_or_else(prompt, |asked| asked == Method::Series);
    let method = if by_series { Method::Series } else { Method::Blocking };
    let mut rows = match opens_with_a_search(problem, options, method) {
        true => deciding(problem, &options.for_solve(), SMALL)?,
        false => Vec::new(),
    };
    rows.iter_mut()
        .rfind(|(wanted, _)| *wanted)
        .into_iter()
        .for_each(|(_, last)| last.head_start = None);
    rows.extend(counting(problem, Some(method), options.plain)?);
    Ok(rows)
}

/// Whether a list starts with the square that `solve` finds, so that it knows no less.
pub(super) fn opens_with_a_search(
    problem: &Problem,
    options: &CountOptions,
    method: Method,
) -> bool {
    let slow = problem.order > 4 && (method == Method::Blocking || problem.pandiagonal);
    slow && options.method.is_none() && !options.plain
}

impl Plan {
    /// What is still worth asking once time is up: arithmetic takes none.
    pub(super) fn after_the_stop(problem: &Problem, options: &Options) -> Self {
        let instant = options.strategy == Strategy::Auto && problem.given.is_none();
        Self { steps: instant.then_some(step::ARITHMETIC).into_iter().collect() }
    }

    /// The method of the first step that counts.
    pub(super) fn method(&self) -> Result<Method, Error> {
        let method = self.steps.iter().find_map(|step| match step.work {
            Work::Count(method) => Some(method),
            _ => None,
        });
        method.ok_or_else(|| Error::Invalid("no method counts this problem".into()))
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.steps.iter().zip(1..).map(|(step, k)| format!("step {k}: {step}"));
        write!(f, "{}", lines.format("\n"))
    }
}
