//! Arguments, streams and exit status: the only code that prints. It uses the public API alone.

mod advice;
mod args;
mod commands;
mod destination;
mod progress;
mod signals;
mod streams;

use std::ffi::OsString;
use std::io;
use std::time::Instant;

use crate::{Error, Stop};
pub use args::words;
use streams::note;

/// How the process ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Answered = 0,
    Invalid = 1,
    Failed = 2,
    Incomplete = 3,
    Satisfiable = 10,
    Unsatisfiable = 20,
    Interrupted = 130,
}

impl Status {
    /// The status of a run that this error ended. A write that was called off is no failure.
    fn after(error: &anyhow::Error) -> Self {
        let cause = match error.downcast_ref() {
            Some(Error::File { cause, .. } | Error::Io(cause)) => Some(cause),
            _ => error.downcast_ref::<io::Error>(),
        };
        match cause.map(io::Error::kind) {
            Some(io::ErrorKind::TimedOut) if signals::was_signalled() => Self::Interrupted,
            Some(io::ErrorKind::TimedOut) => Self::Incomplete,
            _ => Self::Failed,
        }
    }

    /// The status of a run that did or did not get to its end.
    fn of(complete: bool, stop: &Stop) -> Self {
        match (complete, stop.is_cancelled()) {
            (true, _) => Self::Answered,
            (false, true) => Self::Interrupted,
            (false, false) => Self::Incomplete,
        }
    }
}

/// Runs the command line that starts with the program's name, and returns its exit status. It takes
/// over the process's signals for good.
pub fn main(words: Vec<OsString>) -> u8 {
    let command = commands::parse(words);
    let start = Instant::now();
    let result = signals::listen().and_then(|()| commands::run(&command));
    if command.report().is_some_and(|report| report.stats) {
        note(format_args!("total time: {:.3} s", start.elapsed().as_secs_f64()));
    }
    let status = result.unwrap_or_else(|error| {
        signals::heed();
        note(format_args!("error: {error:#}"));
        if let Some(hint) = error.downcast_ref().and_then(|error| advice::after(error, &command)) {
            note(format_args!("hint: {hint}"));
        }
        Status::after(&error)
    });
    status as u8
}
