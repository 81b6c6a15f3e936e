//! Lists, counts and estimates. Those two cross to Python as the command prints them, in JSON and as
//! text.

use std::time::Duration;

use pyo3::prelude::*;
use subsq_sat::format::Format;
use subsq_sat::{Estimate, EstimateOptions, Progress, SeriesTable};

use crate::call::Call;
use crate::errors::exception;
use crate::job::Job;
use crate::problem::Problem;
use crate::writing::text;

#[pyfunction]
pub fn squares(problem: Problem, distinct: bool, call: Call) -> PyResult<Job> {
    let options = call.counting().map_err(exception)?;
    let list = if distinct { subsq_sat::distinct_squares } else { subsq_sat::squares };
    Job::listing(call, problem.order(), move |stop| list(&problem, &options, stop))
}

#[pyfunction]
pub fn count(problem: Problem, call: Call) -> PyResult<Job> {
    Job::start(call, move |call, worker| {
        let progress = |Progress { done, total, .. }| {
            *worker.reading() = (done as u64, Some(total as u64), None);
        };
        let count = subsq_sat::count(&problem, &call.counting()?, &worker.stop, progress)?;
        let shown = |format| text(format, |out| out.count(&count));
        Ok((shown(Format::Json)?, shown(Format::Text)?))
    })
}

#[pyfunction]
pub fn is_hopeless(problem: Problem, call: Call) -> PyResult<bool> {
    Ok(call.counting().map_err(exception)?.is_hopeless(&problem))
}

/// The third part of its result says whether it is all that was asked for.
#[pyfunction]
pub fn estimate(problem: Problem, call: Call) -> PyResult<Job> {
    Job::start(call, move |call, worker| {
        let usual = EstimateOptions::default().precision.filter(|_| call.timeout.is_none());
        let options = EstimateOptions::default()
            .with_precision(call.precision.or(usual))
            .with_seed(call.seed.unwrap_or(0))
            .with_threads(call.threads())
            // Beside an exact figure, an estimate is not worth waiting for.
            .with_limit_if_exact(Duration::from_secs(1));
        let progress = |estimate: &Estimate| {
            let relative_error = estimate.total().map(|figure| figure.relative_error);
            *worker.reading() = (estimate.runs(), None, relative_error);
        };
        let estimate = subsq_sat::estimate(&problem, &options, &worker.stop, progress)?;
        let shown = |format| text(format, |out| out.estimate(&estimate));
        Ok((shown(Format::Json)?, shown(Format::Text)?, options.is_met_by(&estimate)))
    })
}

#[pyfunction]
pub fn series(order: usize) -> PyResult<Vec<(u64, String)>> {
    Ok(SeriesTable::new(order, None).map_err(exception)?.by_residuum)
}
