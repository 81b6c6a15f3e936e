//! The policy: which steps a question gets, and in what order.

use std::fmt;
use std::time::Duration;

use itertools::Itertools;

use super::step::{self, Step, Work};
use super::{Options, Strategy};
use crate::anneal::{self, repair};
use crate::answer::Method;
use crate::count::CountOptions;
use crate::error::Error;
use crate::problem::Problem;
use crate::sat::encode::Streamliner;
use crate::series::{self, additive, completion};

/// Up to this order only the solver answers, so that a "none" has a checked proof.
pub(super) const TINY: usize = 3;

/// Up to this order the SAT pipeline goes first; beyond it, constructions and annealing do.
const SMALL: usize = 8;

/// The same for a spectrum, whose many easy residua annealing settles far sooner.
const SMALL_IN_A_SPECTRUM: usize = 4;

/// Up to this order, plain annealing gets nearer to the edges than repair does.
const SWAPS_REACH: usize = 128;

/// How long the first search has to itself. Given cells can make a small problem hard for the
/// solver, so they shorten it.
const HEAD_START: Duration = Duration::from_secs(1);
const HEAD_START_WITH_GIVEN: Duration = Duration::from_millis(125);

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
        Task::Count(options) => counting(problem, options.method, options.plain)?,
        Task::List(options) => counting(problem, Some(Method::Blocking), options.plain)?,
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
        && (!random || options.embedded().check_size(problem, options.unasked_load()).is_ok());
    let (whole_lines, well_filled) = (additive::applies(problem), completion::applies(problem));
    let lead = if problem.given.is_some() { HEAD_START_WITH_GIVEN } else { HEAD_START };

    let streamlined = |assumed: Streamliner| {
        let wanted = any_engine && order > 4 && assumed.suits(problem);
        (wanted, step::assuming(assumed).leading_by(lead))
    };
    let halved = problem.additive
        && !problem.associated
        && problem.given.is_none()
        && problem.clone().with_associated(true).excluded().is_none();
    let large = repair::applies(problem);

    Ok(vec![
        (auto, step::ARITHMETIC),
        (outside, step::OUTSIDE_SOLVER),
        // No search is any good at side constraints, even on small squares.
        (any_engine && (order > small || order > 4 && !problem.is_plain()), step::CONSTRUCTION),
        // These are counted in milliseconds, where the solver takes too long.
        (any_engine && order == 5 && problem.additive && series::applies(problem), step::SERIES),
        (random && step::one_band(problem).is_some(), step::ONE_BAND.leading_by(lead)),
        streamlined(Streamliner::Tiles),
        streamlined(Streamliner::MagicTiles),
        streamlined(Streamliner::Frame),
        streamlined(Streamliner::Quadruples),
        streamlined(Streamliner::Octets),
        (varisat && order <= small, step::VARISAT.leading_by(lead)),
        (random && whole_lines && auto, step::ALL_ADDITIVE_LINES.leading_by(lead)),
        (random && whole_lines && !auto, step::ADDITIVE_LINES.leading_by(lead)),
        (random && well_filled, step::COMPLETION.leading_by(lead)),
        (random && halved && order > 6, step::ASSOCIATED_SWAPS.leading_by(lead)),
        (random && large, step::REPAIR.leading_by(lead)),
        (
            random && !whole_lines && !well_filled && (!large || order <= SWAPS_REACH),
            step::SWAPS.leading_by(lead),
        ),
        (varisat && order > small, step::VARISAT),
    ])
}

fn counting(problem: &Problem, asked: Option<Method>, plain: bool) -> Result<Rows, Error> {
    let by_series = series::applies(problem) && !plain && asked != Some(Method::Blocking);
    if asked == Some(Method::Series) && !by_series {
        return Err(Error::Invalid(format!(
            "the series method counts orders up to {}, with no side constraint but additive and \
             no plain mode; use the blocking method",
            series::MAX_ORDER
        )));
    }
    Ok(vec![(by_series, step::SERIES), (!by_series, step::BLOCKING)])
}

impl Plan {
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
