//! Long calls. The work runs on a thread that never touches Python, and the caller waits for it
//! without the GIL, a tick at a time.
//!
//! Progress is reported from Python's side, between two waits. At exit, the interpreter ends a daemon
//! thread wherever that runs Python code, which must not be above a frame of ours.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use subsq_sat::{Error, MAX_ORDER, Settings, Square, Stop};

use crate::call::Call;
use crate::cells::Cells;
use crate::errors::{Incomplete, SolverError, exception};

const TICK: Duration = Duration::from_millis(100);

/// Work that is called off has this long to save its checkpoint and end its outside solver. After
/// that it ends on its own, with nobody waiting.
const GRACE: Duration = Duration::from_millis(500);

/// As large as that of the command's main thread.
const STACK: usize = 8 << 20;

/// Up to this many cells, reading or checking a square takes less time than starting a thread.
const FEW_CELLS: usize = 1 << 10;

/// How many cells a list may get ahead of the caller.
const WAITING_CELLS: usize = 1 << 14;

/// What is done, of how much, and the error of an estimate.
type Reading = (u64, Option<u64>, Option<f64>);

/// What a job and its work share.
pub struct Worker {
    pub stop: Stop,
    /// Whether a list with a seed is a uniform sample.
    pub is_uniform: OnceLock<bool>,
    reading: Mutex<Reading>,
}

impl Worker {
    pub fn reading(&self) -> MutexGuard<'_, Reading> {
        lock(&self.reading)
    }

    /// Passes a square on to the caller, unless that no longer waits for any.
    pub fn hand_over(&self, square: Square, caller: &SyncSender<Square>) -> Result<(), Error> {
        self.reading().0 += 1;
        caller.send(square).map_err(|_| self.stopped())
    }

    /// The error of work that was stopped, and has no result in which to say so.
    pub fn stopped(&self) -> Error {
        Error::Stopped(self.stop.reason().into())
    }
}

/// What work can return.
pub trait Value: for<'py> IntoPyObject<'py> + Send + 'static {}
impl<T: for<'py> IntoPyObject<'py> + Send + 'static> Value for T {}

/// Runs work that has no limits and no progress to its end, or until a signal handler raises an
/// exception.
pub fn run<T: Value>(
    py: Python<'_>,
    work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
) -> PyResult<Py<PyAny>> {
    let job = Job::spawn(&Settings::default(), MAX_ORDER, |worker, _| work(worker))?;
    while job.wait(py)?.is_some() {
        py.check_signals()?;
    }
    job.result(py)
}

/// The same for work whose time goes by its number of cells, on a thread only if those are many.
pub fn run_on_cells<T: Value>(
    py: Python<'_>,
    cells: usize,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<Py<PyAny>> {
    if cells <= FEW_CELLS {
        return work().map_err(exception)?.into_py_any(py);
    }
    run(py, |_| work())
}

/// A result that only needs the GIL to become an object.
type Pending = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

/// The squares are disconnected when the thread has ended, however it ended.
type Running = (Receiver<Square>, JoinHandle<Result<Pending, Error>>);

/// Work under way, which Python's side waits for. Any thread may cancel it, and dropping it does.
#[pyclass(frozen, module = "subsq_sat._native")]
pub struct Job {
    /// `None` once it has been ended. It is never locked with the GIL held, since a wait holds it.
    running: Mutex<Option<Running>>,
    backlog: usize,
    worker: Arc<Worker>,
    /// A fork copies this, but not its thread.
    process: u32,
}

impl Job {
    pub fn start<T: Value>(
        call: Call,
        work: impl FnOnce(&Settings, &Worker) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let settings = call.settings()?;
        Self::spawn(&settings.clone(), MAX_ORDER, move |worker, _| work(&settings, worker))
    }

    /// Starts work under the limits of some settings. It may hand over squares of this order as it goes.
    pub fn spawn<T: Value>(
        settings: &Settings,
        order: usize,
        work: impl FnOnce(&Worker, &SyncSender<Square>) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let (memory, backlog) = (settings.encoder().memory_limit, WAITING_CELLS / order.pow(2));
        let stop = Stop::new().after(settings.time_limit()).within_growth(memory);
        let worker =
            Arc::new(Worker { stop, is_uniform: OnceLock::new(), reading: Mutex::default() });
        let ((sender, squares), shared) = (mpsc::sync_channel(backlog), Arc::clone(&worker));
        let thread = thread::Builder::new().stack_size(STACK).spawn(move || {
            let value = work(&shared, &sender)?;
            Ok(Box::new(|py: Python<'_>| value.into_py_any(py)) as Pending)
        });
        let running = Mutex::new(Some((squares, thread.map_err(|cause| exception(cause.into()))?)));
        Ok(Self { running, backlog, worker, process: std::process::id() })
    }

    fn end(&self) {
        self.worker.stop.cancel();
        // With its receiver gone, the work no longer waits to hand over a square.
        let Some(thread) = lock(&self.running).take().map(|(_, thread)| thread) else { return };
        let start = Instant::now();
        while !thread.is_finished() && start.elapsed() < GRACE {
            thread::sleep(Duration::from_micros(200));
        }
    }
}

#[pymethods]
impl Job {
    /// The squares that come within a tick, if any do; `None` once the work has ended.
    fn wait(&self, py: Python<'_>) -> PyResult<Option<Vec<Cells>>> {
        if self.process != std::process::id() {
            return Err(Incomplete::new_err("the search runs in the process that started it"));
        }
        Ok(py.detach(|| {
            let running = lock(&self.running);
            let (squares, _) = running.as_ref()?;
            let first = match squares.recv_timeout(TICK) {
                Err(RecvTimeoutError::Disconnected) => return None,
                first => first.ok(),
            };
            Some(
                first
                    .into_iter()
                    .chain(squares.try_iter().take(self.backlog))
                    .map(Cells::from)
                    .collect(),
            )
        }))
    }

    fn reading(&self) -> Reading {
        *self.worker.reading()
    }

    fn is_uniform(&self) -> Option<bool> {
        self.worker.is_uniform.get().copied()
    }

    /// The result of work that has ended.
    fn result(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        match py.detach(|| lock(&self.running).take().map(|(_, thread)| thread.join())) {
            Some(Ok(result)) => result.map_err(exception)?(py),
            Some(Err(_)) => {
                Err(SolverError::new_err("subsq-sat met a bug of its own; see standard error"))
            }
            None => Err(Incomplete::new_err("its search was ended")),
        }
    }

    /// Calls the work off, if it is still under way.
    fn cancel(&self, py: Python<'_>) {
        if self.process == std::process::id() {
            py.detach(|| self.end());
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if self.process != std::process::id() {
            return std::mem::forget(std::mem::take(&mut self.running));
        }
        self.worker.stop.cancel();
        Python::try_attach(|py| self.cancel(py));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
