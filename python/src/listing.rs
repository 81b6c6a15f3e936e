//! Lists of squares, handed over in batches while their search goes on.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use subsq_sat::{Error, Square, Stop};

use crate::cells::Cells;
use crate::counting::Counting;
use crate::errors::{Incomplete, exception};
use crate::job::{Job, Watch};
use crate::problem::Problem;

/// How many cells the search may get ahead of the caller.
const WAITING_CELLS: usize = 1 << 14;

/// What a list shows each square and its residuum to.
pub type Found<'a> = &'a mut dyn FnMut(&Square, u64) -> ControlFlow<()>;

/// The job, until it has ended or failed. Python's classes must be `Sync`, hence the lock.
#[pyclass(module = "subsq_sat._native")]
pub struct Listing(Mutex<Option<Job<()>>>);

impl Listing {
    /// Starts a list that, like the library's, says whether it came to its end.
    pub fn start(
        order: usize,
        watch: &Watch<'_>,
        list: impl FnOnce(&Stop, Found<'_>) -> Result<bool, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let job = Job::start(watch, WAITING_CELLS / order.pow(2), move |worker| {
            let mut found = |square: &Square, _| {
                if worker.send(square.clone()) { Continue(()) } else { Break(()) }
            };
            if list(&worker.stop, &mut found)? { Ok(()) } else { Err(worker.stopped()) }
        })?;
        Ok(Self(Mutex::new(Some(job))))
    }
}

#[pymethods]
impl Listing {
    /// The next squares, or none at the end of a complete list. Any exception ends the search.
    fn take(&mut self, py: Python<'_>, watch: Watch<'_>) -> PyResult<Vec<Cells>> {
        let slot = self.0.get_mut().unwrap_or_else(PoisonError::into_inner);
        let mut job = slot.take().ok_or_else(|| Incomplete::new_err("the search has ended"))?;
        let squares = job.wait(py, &watch)?;
        if squares.is_empty() {
            job.result(&watch)?;
        } else {
            *slot = Some(job);
        }
        Ok(squares.into_iter().map(Cells::from).collect())
    }
}

#[pyfunction]
pub fn squares(
    problem: &Problem,
    how: Counting,
    distinct: bool,
    watch: Watch<'_>,
) -> PyResult<Listing> {
    let (problem, options) = (problem.0.clone(), how.options(&watch).map_err(exception)?);
    Listing::start(problem.order(), &watch, move |stop, found| {
        subsq_sat::list(&problem, &options, distinct, stop, found)
    })
}
