//! The policy: which steps a question gets, and in what order.

use std::fmt;

use itertools::Itertools;

use super::engines::{Question, deciding};
use super::step::{self, Step, Work};
use super::{Options, Strategy};
use crate::answer::Method;
use crate::count::{CountOptions, stored_method};
use crate::error::Error;
use crate::problem::Problem;
use crate::series::{self, Effort};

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
///
/// # Errors
///
/// [`Error::Invalid`] if the options contradict each other, or ask for an engine that does not take
/// the problem.
pub fn plan(problem: &Problem, task: Task<'_>) -> Result<Plan, Error> {
    let steps = match task {
        Task::Solve(options) => deciding(&Question::new(problem, options, false))?,
        Task::Spectrum(options) => deciding(&Question::new(problem, options, true))?,
        Task::Count(options) => {
            let stored = || {
                stored_method(options.checkpoint.as_deref()?)
                    .filter(|&method| method == Method::Blocking)
            };
            vec![counting(problem, options.method.or_else(stored), options.plain)?]
        }
        Task::List(options) => listing(problem, options)?,
    };
    Ok(Plan { steps })
}

fn counting(problem: &Problem, asked: Option<Method>, plain: bool) -> Result<Step, Error> {
    let by_series = series::counts(problem) && !plain && asked != Some(Method::Blocking);
    if asked == Some(Method::Series) && !by_series {
        return Err(Error::Invalid(format!(
            "the series method counts {}, with no plain mode; use the blocking method",
            series::REACH
        )));
    }
    Ok(if by_series { step::SERIES } else { step::BLOCKING })
}

fn listing(problem: &Problem, options: &CountOptions) -> Result<Vec<Step>, Error> {
    // A count can wait for its first square, but a list must not.
    let small = if problem.is_classic() { 5 } else { 4 };
    let prompt = || problem.order <= small || series::effort(problem) == Effort::Quick;
    let by_series = series::counts(problem)
        && !options.plain
        && options.method.map_or_else(prompt, |asked| asked == Method::Series);
    let method = if by_series { Method::Series } else { Method::Blocking };
    let mut steps = Vec::new();
    if options.seed.is_some() || opens_with_a_search(problem, options, method) {
        steps = deciding(&Question::new(problem, &options.for_solve(), false))?;
    }
    steps.push(counting(problem, Some(method), options.plain)?);
    Ok(steps)
}

/// Whether a list starts with the square that `solve` finds, so that it knows no less.
pub(super) fn opens_with_a_search(
    problem: &Problem,
    options: &CountOptions,
    method: Method,
) -> bool {
    let slow = problem.order > 4
        && (method == Method::Blocking
            || problem.kind().presets().is_some_and(|it| it.pandiagonal));
    slow && options.method.is_none() && !options.plain
}

impl Plan {
    /// What is still worth asking once time is up: arithmetic takes none.
    pub(super) fn after_the_stop(problem: &Problem, options: &Options) -> Self {
        let instant = options.strategy == Strategy::Auto && problem.kind().is_blank();
        Self { steps: if instant { vec![step::ARITHMETIC] } else { Vec::new() } }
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
