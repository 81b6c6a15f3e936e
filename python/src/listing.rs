//! Lists of squares, handed over in batches while their search goes on.

use std::ops::ControlFlow::{self, Break, Continue};

use pyo3::prelude::*;
use subsq_sat::{Error, Square, Stop};

use crate::counting::Counting;
use crate::errors::exception;
use crate::job::{Job, Watch};
use crate::problem::Problem;

/// How many cells the search may get ahead of the caller.
const WAITING_CELLS: usize = 1 << 14;

/// What a list shows each square and its residuum to.
pub type Found<'a> = &'a mut dyn FnMut(&Square, u64) -> ControlFlow<()>;

/// Starts a list that, like the library's, says whether it came to its end.
pub fn start(
    order: usize,
    watch: &Watch,
    list: impl FnOnce(&Stop, Found<'_>) -> Result<bool, Error> + Send + 'static,
) -> PyResult<Job> {
    Job::start_listing(watch, WAITING_CELLS / order.pow(2), move |worker| {
        let mut found = |square: &Square, _| {
            if worker.send(square.clone()) { Continue(()) } else { Break(()) }
        };
        if list(&worker.stop, &mut found)? { Ok(()) } else { Err(worker.stopped()) }
    })
}

#[pyfunction]
pub fn squares(problem: &Problem, how: Counting, distinct: bool, watch: Watch) -> PyResult<Job> {
    let (problem, options) = (problem.0.clone(), how.options(&watch).map_err(exception)?);
    start(problem.order(), &watch, move |stop, found| {
        let list = if distinct { subsq_sat::list_distinct } else { subsq_sat::list_all };
        list(&problem, &options, stop, found)
    })
}
