//! Long calls. The work runs on a thread that never touches Python, and the caller waits for it
//! without the GIL, a tick at a time.
//!
//! Progress is reported from Python's side, between two waits. At exit, the interpreter ends a daemon
//! thread wherever that runs Python code, which must not be above a frame of ours.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use subsq_sat::{CountOptions, Error, Square, Stop};

use crate::cells::Cells;
use crate::errors::{Incomplete, SolverError, exception};
use crate::meter::Meter;

const TICK: Duration = Duration::from_millis(100);

/// Work that is called off has this long to save its checkpoint and end its outside solver. After
/// that it ends on its own, with nobody waiting.
const GRACE: Duration = Duration::from_millis(500);

/// As large as that of the command's main thread.
const STACK: usize = 8 << 20;

/// Up to this many cells, reading or checking a square takes less time than starting a thread.
const FEW_CELLS: usize = 1 << 10;

/// The limits of a call.
#[derive(Default, FromPyObject)]
pub struct Watch {
    pub timeout: Option<f64>,
    pub memory: Option<u64>,
}

/// The work's side of a job.
pub struct Worker {
    pub stop: Stop,
    pub meter: Arc<Meter>,
    squares: SyncSender<Square>,
}

impl Worker {
    /// Hands a square to the caller once there is room, and says whether the caller is still there.
    pub fn send(&self, square: Square) -> bool {
        self.meter.add_one();
        self.squares.send(square).is_ok()
    }

    /// The error of work that was stopped, and has no result in which to say so.
    pub fn stopped(&self) -> Error {
        Error::Stopped(self.stop.reason().into())
    }
}

/// The threads that were asked for, or else the library's default: one for each core.
pub fn threads(asked: Option<usize>) -> usize {
    asked.unwrap_or_else(|| CountOptions::default().threads)
}

/// Runs work that has no limits and no progress to its end, or until a signal handler raises an
/// exception.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let mut running = Running::start(&Watch::default(), 0, work)?;
    while py.detach(|| running.wait()).is_some() {
        py.check_signals()?;
    }
    running.result()
}

/// The same for work whose time goes by its number of cells, on a thread only if those are many.
pub fn run_on_cells<T: Send + 'static>(
    py: Python<'_>,
    cells: usize,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    if cells <= FEW_CELLS {
        return work().map_err(exception);
    }
    run(py, |_| work())
}

/// A result that only needs the GIL to become an object.
type Pending = Box<dyn FnOnce(Python<'_>) -> PyResult<Py<PyAny>> + Send>;

/// Work under way, which Python's side waits for. Any thread may cancel it.
#[pyclass(frozen, module = "subsq_sat._native")]
pub struct Job {
    /// `None` once it has been ended.
    running: Mutex<Option<Running<Pending>>>,
    stop: Stop,
    meter: Arc<Meter>,
    process: u32,
}

impl Job {
    pub fn start<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        watch: &Watch,
        work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        Self::start_listing(watch, 0, work)
    }

    /// Starts work that may get `backlog` squares ahead of the caller.
    pub fn start_listing<T: for<'py> IntoPyObject<'py> + Send + 'static>(
        watch: &Watch,
        backlog: usize,
        work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let running = Running::start(watch, backlog, |worker| {
            let value = work(worker)?;
            Ok(Box::new(|py: Python<'_>| value.into_py_any(py)) as Pending)
        })?;
        let (stop, meter) = (running.stop.clone(), Arc::clone(&running.meter));
        Ok(Self { stop, meter, process: running.process, running: Mutex::new(Some(running)) })
    }

    /// It is never locked with the GIL held, since a wait holds the lock.
    fn running(&self) -> MutexGuard<'_, Option<Running<Pending>>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Job {
    /// The squares that come within a tick, if any do; `None` once the work has ended.
    fn wait(&self, py: Python<'_>) -> PyResult<Option<Vec<Cells>>> {
        if self.process != std::process::id() {
            return Err(Incomplete::new_err("the search runs in the process that started it"));
        }
        let squares = py.detach(|| self.running().as_mut()?.wait());
        Ok(squares.map(|squares| squares.into_iter().map(Cells::from).collect()))
    }

    /// What is done, of how much, and the error of an estimate.
    fn reading(&self) -> (u64, Option<u64>, Option<f64>) {
        self.meter.read()
    }

    /// The result of work that has ended.
    fn result(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let running = py.detach(|| self.running().take());
        running.ok_or_else(|| Incomplete::new_err("its search was ended"))?.result()?(py)
    }

    /// Calls the work off, if it is still under way.
    fn cancel(&self, py: Python<'_>) {
        if self.process == std::process::id() {
            self.stop.cancel();
            drop(py.detach(|| self.running().take()));
        }
    }
}

/// A thread at work. Dropping it calls the work off.
struct Running<T> {
    /// It is disconnected when the work has ended, however it ended.
    squares: Receiver<Square>,
    backlog: usize,
    thread: Option<JoinHandle<Result<T, Error>>>,
    stop: Stop,
    meter: Arc<Meter>,
    /// A fork copies this, but not its thread.
    process: u32,
}

impl<T: Send + 'static> Running<T> {
    fn start(
        watch: &Watch,
        backlog: usize,
        work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let limit = watch.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let memory = watch.memory.map(|more| more + resident().unwrap_or(0));
        let stop = Stop::new().after(limit.unwrap_or(Duration::MAX)).within_memory(memory);
        let ((sender, squares), meter) = (mpsc::sync_channel(backlog), Arc::default());
        let worker = Worker { stop: stop.clone(), meter: Arc::clone(&meter), squares: sender };
        let thread = thread::Builder::new().stack_size(STACK).spawn(move || work(&worker));
        let thread = Some(thread.map_err(|cause| exception(cause.into()))?);
        Ok(Self { squares, backlog, thread, stop, meter, process: std::process::id() })
    }

    /// The squares that come within a tick; `None` once the work has ended.
    fn wait(&mut self) -> Option<Vec<Square>> {
        match self.squares.recv_timeout(TICK) {
            Ok(first) => Some(
                [first].into_iter().chain(self.squares.try_iter().take(self.backlog)).collect(),
            ),
            Err(RecvTimeoutError::Timeout) => Some(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => None,
        }
    }

    fn result(mut self) -> PyResult<T> {
        let Some(Ok(result)) = self.thread.take().map(JoinHandle::join) else {
            return Err(SolverError::new_err("subsq-sat met a bug of its own; see standard error"));
        };
        result.map_err(exception)
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        let Some(thread) = self.thread.take() else { return };
        if self.process != std::process::id() {
            return std::mem::forget(thread);
        }
        self.stop.cancel();
        // With its receiver gone, the work no longer waits to hand over a square.
        self.squares = mpsc::channel().1;
        let start = Instant::now();
        let wait = || {
            while !thread.is_finished() && start.elapsed() < GRACE {
                thread::sleep(Duration::from_micros(200));
            }
        };
        Python::try_attach(|py| py.detach(wait));
    }
}

/// The bytes that the process holds already, which a call's limit leaves out. Only Linux tells.
fn resident() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
