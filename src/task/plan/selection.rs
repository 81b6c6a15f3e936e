//! The plan of a task: the steps of the [`table`] that its options allow.

use std::fmt;

use itertools::Itertools;

use super::step::Step;
use super::table::{self, HeadStart, Purpose, TO_ITS_END};
use super::{Options, Strategy};
use crate::answer::Method;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::search::anneal;
use crate::search::count::CountOptions;

/// Up to this order only the solver searches, so that a "none" has a checked proof. A pool can
/// be too much for it even there.
pub(crate) const TINY: usize = 3;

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
    /// [`list_all`](crate::list_all)
    List(&'a CountOptions),
}

/// The engines that a question is put to, in order. It displays as one line for each, with its
/// head start and whether it may say "none"; the wording may change.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) steps: Vec<(Step, HeadStart)>,
    /// What then goes through all squares.
    pub(super) method: Option<Method>,
}

/// The plan that a task will run for a problem.
///
/// # Errors
///
/// [`Error::Invalid`] if the options contradict each other, or ask for an engine that does not take
/// the problem.
pub fn plan(problem: &Problem, task: Task<'_>) -> Result<Plan, Error> {
    let (steps, method) = match task {
        Task::Solve(options) => (deciding(problem, options, Purpose::Asked)?, None),
        Task::Spectrum(options) => (deciding(problem, options, Purpose::OneOfMany)?, None),
        Task::Count(options) => (Vec::new(), Some(options.method_for(problem)?)),
        Task::List(options) if options.opening_searches(problem) > 0 => (
            deciding(
                problem,
                &options.for_solve(),
                if options.seed.is_some() { Purpose::OneOfMany } else { Purpose::Asked },
            )?,
            Some(options.listing_method(problem)),
        ),
        Task::List(options) => (Vec::new(), Some(options.listing_method(problem))),
    };
    Ok(Plan { steps, method })
}

/// The steps that find a square or show that there is none.
fn deciding(
    problem: &Problem,
    options: &Options,
    purpose: Purpose,
) -> Result<Vec<(Step, HeadStart)>, Error> {
    options.validate()?;
    let n = problem.order;
    if let Some(streamliner) = options.streamliner {
        streamliner.check(n)?;
        return Ok(vec![(Step::Assuming(streamliner), TO_ITS_END)]);
    }
    let mut steps = Vec::new();
    let is_auto =
        options.strategy == Strategy::Auto && options.proof.is_none() && options.clauses.is_none();
    if is_auto && (n > TINY || !problem.is_classic()) {
        steps.push((Step::Arithmetic, TO_ITS_END));
    }
    if options.strategy == Strategy::Anneal {
        steps = annealing(problem, purpose)?;
    } else if options.solver.is_some() {
        steps.push((Step::OutsideSolver, TO_ITS_END));
    } else if !is_auto || n <= TINY && !problem.is_pool() || anneal::futile(problem).is_some() {
        steps.push((Step::OnlySolver, TO_ITS_END));
    } else if n > anneal::MAX_ORDER {
        steps.extend([(Step::Construction, TO_ITS_END), (Step::OnlySolver, TO_ITS_END)]);
    } else {
        steps.extend(table::steps(problem, purpose));
    }
    if let Some((_, last)) = steps.last_mut() {
        *last = TO_ITS_END;
    }
    Ok(steps)
}

/// The randomised searches alone, none of which may say "none".
fn annealing(problem: &Problem, purpose: Purpose) -> Result<Vec<(Step, HeadStart)>, Error> {
    if problem.order > anneal::MAX_ORDER {
        return Err(Error::Invalid(format!(
            "annealing takes orders up to {}; beyond that there are only the constructions",
            anneal::MAX_ORDER
        )));
    } else if anneal::futile(problem).is_some() {
        return Ok(Vec::new());
    }
    let mut steps = Vec::new();
    for (step, head_start) in table::steps(problem, purpose) {
        match step {
            Step::AllLines => steps.push((Step::SomeLines, head_start)),
            Step::AllSubPools => steps.push((Step::SomeSubPools, head_start)),
            Step::Construction | Step::Assuming(_) | Step::Solver => {}
            _ => steps.push((step, head_start)),
        }
    }
    Ok(steps)
}

impl Plan {
    pub(crate) fn for_purpose(
        problem: &Problem,
        options: &Options,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        Ok(Self { steps: deciding(problem, options, purpose)?, method: None })
    }

    /// What is still worth asking once time is up: arithmetic takes none.
    pub(crate) fn after_the_stop(problem: &Problem, options: &Options) -> Self {
        let instant = options.strategy == Strategy::Auto && problem.kind().is_blank();
        Self {
            steps: Vec::from_iter(instant.then_some((Step::Arithmetic, TO_ITS_END))),
            method: None,
        }
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.steps.iter().map(|(step, head_start)| match head_start {
            Some(lead) => format!("{step}, head start {} s", lead.as_secs_f64()),
            None => format!("{step}, runs to its end"),
        });
        let count = self.method.map(|it| format!("count ({it}): may say none, runs to its end"));
        let lines = steps.chain(count).zip(1..).map(|(line, k)| format!("step {k}: {line}"));
        write!(f, "{}", lines.format("\n"))
    }
}
