//! Counts and estimates. They cross to Python as the command prints them, in JSON and as text.

use std::path::PathBuf;
use std::time::Duration;

use pyo3::prelude::*;
use subsq_sat::format::Format;
use subsq_sat::{CountOptions, Error, Estimate, EstimateOptions, Progress};

use crate::errors::exception;
use crate::job::{Job, Watch};
use crate::problem::Problem;
use crate::solving::Search;
use crate::writing::text;

#[derive(FromPyObject)]
pub struct Counting {
    search: Search,
    method: Option<String>,
    plain: bool,
    checkpoint: Option<PathBuf>,
    seed: Option<u64>,
}

impl Counting {
    pub fn options(self, watch: &Watch) -> Result<CountOptions, Error> {
        let options = CountOptions::default();
        let threads = self.search.threads.unwrap_or(options.threads);
        Ok(options
            .with_method(self.method.map(|name| name.parse()).transpose()?)
            .with_encoder(self.search.encoder(watch)?)
            .with_plain(self.plain)
            .with_check_proof(!self.search.no_check)
            .with_threads(threads)
            .with_checkpoint(self.checkpoint)
            .with_seed(self.seed))
    }
}

#[pyfunction]
pub fn count(problem: &Problem, how: Counting, watch: Watch) -> PyResult<Job> {
    let (problem, options) = (problem.0.clone(), how.options(&watch).map_err(exception)?);
    Job::start(&watch, move |worker| {
        let progress = |Progress { done, total, .. }| worker.meter.set_units(done, total);
        let count = subsq_sat::count(&problem, &options, &worker.stop, progress)?;
        let shown = |format| text(format, |out| out.count(&count));
        Ok((shown(Format::Json)?, shown(Format::Text)?))
    })
}

#[pyfunction]
pub fn is_hopeless(problem: &Problem, how: Counting) -> PyResult<bool> {
    Ok(how.options(&Watch::default()).map_err(exception)?.is_hopeless(&problem.0))
}

/// The third part of its result says whether it is all that was asked for.
#[pyfunction]
pub fn estimate(
    problem: &Problem,
    precision: Option<f64>,
    seed: u64,
    threads: Option<usize>,
    watch: Watch,
) -> PyResult<Job> {
    let problem = problem.0.clone();
    let options = EstimateOptions::default();
    let precision = precision.or(options.precision.filter(|_| watch.timeout.is_none()));
    let threads = threads.unwrap_or(options.threads);
    let options = options
        .with_precision(precision)
        .with_seed(seed)
        .with_threads(threads)
        // Beside an exact figure, an estimate is not worth waiting for.
        .with_limit_if_exact(Duration::from_secs(1));
    Job::start(&watch, move |worker| {
        let progress = |estimate: &Estimate| {
            let relative_error = estimate.total().map(|figure| figure.relative_error);
            worker.meter.set_runs(estimate.runs(), relative_error);
        };
        let estimate = subsq_sat::estimate(&problem, &options, &worker.stop, progress)?;
        let shown = |format| text(format, |out| out.estimate(&estimate));
        Ok((shown(Format::Json)?, shown(Format::Text)?, options.is_met_by(&estimate)))
    })
}
