//! What a plan will take.

use super::selection::{Task, plan};
use crate::answer::{Engine, Method};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::stop::Stop;
use crate::search::count::{CountOptions, heaviest, listing_threads};

/// The bytes that a task will hold once its formulas are loaded, or `None` if it has no use for
/// the embedded solver. A long search grows beyond that, as the solver learns.
///
/// # Errors
///
/// Those of [`plan`].
pub fn predicted_memory(problem: &Problem, task: Task<'_>) -> Result<Option<u64>, Error> {
    predicted_memory_until(problem, task, &Stop::new())
}

/// The same, or `None` if `stop` is raised before the clauses are counted.
///
/// # Errors
///
/// Those of [`plan`].
pub fn predicted_memory_until(
    problem: &Problem,
    task: Task<'_>,
    stop: &Stop,
) -> Result<Option<u64>, Error> {
    if !problem.prepare(stop) {
        return Ok(None);
    }
    let plan = plan(problem, task)?;
    let enumerating = |options: &CountOptions, threads: usize| {
        let blocking = plan.method == Some(Method::Blocking);
        let (largest, load) = heaviest(problem, options, threads).filter(|_| blocking)?;
        Some(options.recipe().encoder.memory(&largest, None, load, stop))
    };
    let bytes = match task {
        Task::Solve(options) | Task::Spectrum(options) => {
            let by_sat = plan.steps.iter().any(|(step, _)| step.names().0 == Engine::Sat);
            (by_sat && options.solver.is_none()).then(|| {
                options.embedded().encoder.memory(
                    problem,
                    options.streamliner,
                    options.load(problem),
                    stop,
                )
            })
        }
        Task::Count(options) => enumerating(options, options.threads),
        Task::List(options) => enumerating(options, listing_threads(problem, options)),
    };
    Ok(bytes.filter(|_| !stop.is_raised()))
}
