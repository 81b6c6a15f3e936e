//! Arguments, streams and exit status: the only code that prints. It uses the public API alone.

mod args;
mod commands;
mod count;
mod destination;
mod dimacs;
mod estimate;
mod hint;
mod problem;
mod puzzle;
mod series;
mod signals;
mod solve;
mod streams;
mod verify;
mod watch;

use std::ffi::OsString;
use std::io;
use std::time::Instant;

use anyhow::Result;
use clap::CommandFactory;

use crate::{Error, Stop};
pub use args::words;
use commands::{Cli, Command};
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
    let result = run(&command);
    if command.report().is_some_and(|report| report.stats) {
        note(format_args!("total time: {:.3} s", start.elapsed().as_secs_f64()));
    }
    let status = result.unwrap_or_else(|error| {
        signals::heed();
        note(format_args!("error: {error:#}"));
        if let Some(hint) = error.downcast_ref().and_then(|error| hint::after(error, &command)) {
            note(format_args!("hint: {hint}"));
        }
        Status::after(&error)
    });
    status as u8
}

fn run(command: &Command) -> Result<Status> {
    signals::listen()?;
    match command {
        Command::Solve(args) => solve::solve(args),
        Command::Dimacs(args) => dimacs::dimacs(args),
        Command::Decode(args) => dimacs::decode(args),
        Command::Spectrum(args) => solve::spectrum(args),
        Command::Construct(args) => solve::construct(args),
        Command::Count(args) => count::count(args),
        Command::List(args) => count::list(args),
        Command::Estimate(args) => estimate::estimate(args),
        Command::Series(args) => series::series(args),
        Command::Puzzle(args) => puzzle::puzzle(args),
        Command::Hint(args) => puzzle::hint(args),
        Command::Merge(args) => count::merge(args),
        Command::Problem(args) => problem::state(args),
        Command::Verify(args) => verify::verify(args),
        Command::Completions { shell, file } => {
            // The generator panics on a failed write, so it does not get the real stream.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "subsq-sat", &mut script);
            file.destination([])?.print_text("txt", String::from_utf8_lossy(&script))
        }
    }
}
