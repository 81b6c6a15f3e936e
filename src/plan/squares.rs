//! A listing as an iterator.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use super::list;
use crate::count::CountOptions;
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::square::Square;

/// How many cells the search may get ahead of the caller.
const WAITING_CELLS: usize = 1 << 14;

/// The verified solutions of a problem, each once, from a search on threads of its own. Dropping it
/// ends the search.
///
/// If it ends with no error, there are no more squares. A search that was stopped ends with
/// [`Error::Stopped`].
#[derive(Debug)]
pub struct Squares {
    search: Option<Search>,
    stop: Stop,
}

#[derive(Debug)]
struct Search {
    receiver: Receiver<Result<Square, Error>>,
    thread: JoinHandle<()>,
}

/// The squares of [`list_all`](crate::list_all), as an iterator.
///
/// ```
/// use subsq_sat::{CountOptions, Problem, Stop, squares};
///
/// let problem = Problem::new(5)?.with_residuum(13);
/// for square in squares(&problem, &CountOptions::default(), &Stop::new())?.take(3) {
///     assert_eq!(problem.verify(&square?)?, 13);
/// }
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Io`] if the system refuses a thread. The errors of the listing come as its last item.
pub fn squares(problem: &Problem, options: &CountOptions, stop: &Stop) -> Result<Squares, Error> {
    Squares::start(problem.clone(), options.clone(), false, stop)
}

/// The squares of [`list_distinct`](crate::list_distinct), as an iterator.
///
/// # Errors
///
/// [`Error::Io`] if the system refuses a thread. The errors of the listing come as its last item.
pub fn distinct_squares(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
) -> Result<Squares, Error> {
    Squares::start(problem.clone(), options.clone(), true, stop)
}

impl Squares {
    fn start(
        problem: Problem,
        options: CountOptions,
        distinct: bool,
        stop: &Stop,
    ) -> Result<Self, Error> {
        let (sender, receiver) = mpsc::sync_channel(WAITING_CELLS / problem.size());
        let stop = stop.child();
        let signal = stop.clone();
        let thread = thread::Builder::new().spawn(move || {
            let listed = list(&problem, &options, distinct, &signal, |square, _| {
                if sender.send(Ok(square.clone())).is_ok() { Continue(()) } else { Break(()) }
            });
            let error = match listed {
                Ok(true) => return,
                Ok(false) => Error::Stopped(signal.reason().into()),
                Err(error) => error,
            };
            // The caller may have left.
            sender.send(Err(error)).ok();
        })?;
        Ok(Self { search: Some(Search { receiver, thread }), stop })
    }

    /// Frees the search from any wait for its reader, and waits for its end.
    fn end(&mut self) -> thread::Result<()> {
        let Some(Search { receiver, thread }) = self.search.take() else { return Ok(()) };
        self.stop.cancel();
        drop(receiver);
        thread.join()
    }
}

impl Iterator for Squares {
    type Item = Result<Square, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.search.as_ref()?.receiver.recv().ok();
        // A search that has panicked must not pass for one that is complete.
        if item.is_none()
            && let Err(panic) = self.end()
        {
            std::panic::resume_unwind(panic);
        }
        item
    }
}

impl Drop for Squares {
    fn drop(&mut self) {
        self.end().ok();
    }
}
