//! Long calls. The work runs on a thread that never touches Python. The caller waits for it without
//! the GIL, and wakes at each tick to take signals and to report progress.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use subsq_sat::{CountOptions, Error, Square, Stop};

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

/// The limits of a call, and who hears of its progress.
#[derive(Default, FromPyObject)]
pub struct Watch<'py> {
    pub timeout: Option<f64>,
    pub memory: Option<u64>,
    progress: Option<Bound<'py, PyAny>>,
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

/// Work under way. Dropping it calls the work off.
pub struct Job<T> {
    /// It is disconnected when the work has ended, however it ended.
    squares: Receiver<Square>,
    backlog: usize,
    thread: Option<JoinHandle<Result<T, Error>>>,
    stop: Stop,
    meter: Arc<Meter>,
    start: Instant,
    last_report: Instant,
    /// A fork copies the job, but not its thread.
    process: u32,
}

/// The threads that were asked for, or else the library's default: one for each core.
pub fn threads(asked: Option<usize>) -> usize {
    asked.unwrap_or_else(|| CountOptions::default().threads)
}

/// Runs work to its end, or until a signal handler or the progress callback raises an exception.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    watch: &Watch<'_>,
    work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let mut job = Job::start(watch, 0, work)?;
    job.wait(py, watch)?;
    job.result(watch)
}

/// Runs work whose time goes by its number of cells, on a thread only if those are many.
pub fn run_on_cells<T: Send + 'static>(
    py: Python<'_>,
    cells: usize,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    if cells <= FEW_CELLS {
        return work().map_err(exception);
    }
    run(py, &Watch::default(), |_| work())
}

impl<T: Send + 'static> Job<T> {
    /// Starts work that may get `backlog` squares ahead of the caller.
    pub fn start(
        watch: &Watch<'_>,
        backlog: usize,
        work: impl FnOnce(&Worker) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let limit = watch.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let memory = watch.memory.map(|more| more + resident().unwrap_or(0));
        let stop = Stop::new().after(limit.unwrap_or(Duration::MAX)).within_memory(memory);
        let (sender, squares) = mpsc::sync_channel(backlog);
        let (meter, start) = (Arc::default(), Instant::now());
        let worker = Worker { stop: stop.clone(), meter: Arc::clone(&meter), squares: sender };
        let thread = thread::Builder::new().stack_size(STACK).spawn(move || work(&worker));
        let thread = Some(thread.map_err(|cause| exception(cause.into()))?);
        let process = std::process::id();
        Ok(Self { squares, backlog, thread, stop, meter, start, last_report: start, process })
    }

    /// Waits for the next squares. There are none once the work has ended.
    pub fn wait(&mut self, py: Python<'_>, watch: &Watch<'_>) -> PyResult<Vec<Square>> {
        if self.process != std::process::id() {
            return Err(Incomplete::new_err("the search runs in the process that started it"));
        }
        loop {
            py.check_signals()?;
            if self.last_report.elapsed() >= TICK {
                self.report(watch)?;
            }
            let squares = &mut self.squares;
            match py.detach(move || squares.recv_timeout(TICK)) {
                Ok(first) => {
                    let waiting = self.squares.try_iter().take(self.backlog);
                    return Ok([first].into_iter().chain(waiting).collect());
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(Vec::new()),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// The result of work that has ended, after a last report.
    pub fn result(mut self, watch: &Watch<'_>) -> PyResult<T> {
        let Some(Ok(result)) = self.thread.take().map(JoinHandle::join) else {
            return Err(SolverError::new_err("subsq-sat met a bug of its own; see standard error"));
        };
        let value = result.map_err(exception)?;
        self.report(watch)?;
        Ok(value)
    }

    fn report(&mut self, watch: &Watch<'_>) -> PyResult<()> {
        if let Some(progress) = &watch.progress {
            let (done, total, relative_error) = self.meter.read();
            progress.call1((self.start.elapsed().as_secs_f64(), done, total, relative_error))?;
        }
        self.last_report = Instant::now();
        Ok(())
    }
}

impl<T> Drop for Job<T> {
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
