//! Streams a problem's squares.
//!
//! Workers take the cubes in order, and each cube has a channel of its own. The caller drains the
//! channels in that same order, so the listing does not depend on the number of threads.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use super::blocking::{self, BlockingCensus};
use super::{CountOptions, Schedule, lock, parts};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::blocking::is_endless;
use crate::square::Square;

/// How far the workers may get ahead of the caller: in cubes for each thread, and within a cube.
const WAITING_CUBES: usize = 8;
const WAITING_SQUARES: usize = 4096;

enum Message {
    /// A verified square and its residuum.
    Found(Square, u64),
    /// The end of a cube, and whether it was searched to its end.
    End(Result<bool, Error>),
}

/// What [`list`](crate::list()) does with blocking clauses.
pub(crate) fn list_by_blocking(
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    let threads = listing_threads(problem, options);
    blocking::check_size(problem, options, threads)?;
    let parts = parts(problem, false);
    let split = !options.plain && !is_endless(problem);
    let census = &BlockingCensus::new(problem, &parts, options, split);
    let schedule = &Schedule::new(census, parts.len(), None);
    let stop = &stop.child();

    let (announce, cubes) = mpsc::sync_channel(WAITING_CUBES * threads);
    // Handing out a cube and announcing its channel are one step, under the lock.
    let tasks = &Mutex::new((0..schedule.len()).map_while(move |position| {
        let (sender, receiver) = mpsc::sync_channel(WAITING_SQUARES);
        announce.send(receiver).ok().map(|()| (schedule.unit(position), sender))
    }));

    thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(move || {
                while let Some((unit, sender)) = { lock(tasks).next() } {
                    search(census, unit, &sender, stop);
                }
            });
        }
        let finished = drain(cubes, schedule.len(), found);
        stop.cancel();
        finished
    })
}

/// In a list that never ends, one hard cube would hold up all that follow, and the first residuum
/// alone fills it. So one solver does it all.
pub(crate) fn listing_threads(problem: &Problem, options: &CountOptions) -> usize {
    if is_endless(problem) { 1 } else { options.threads.max(1) }
}

fn search(
    census: &BlockingCensus,
    (part, cube): (usize, usize),
    sender: &SyncSender<Message>,
    stop: &Stop,
) {
    let end = census.enumerate(part, cube, stop, |square, residuum| {
        match sender.send(Message::Found(square, residuum)) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    // The caller may have left.
    sender.send(Message::End(end)).ok();
}

/// Passes on the squares of `count` cubes. Dropping the channels on return frees any waiting worker.
fn drain(
    cubes: Receiver<Receiver<Message>>,
    count: usize,
    mut show: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    for message in cubes.into_iter().take(count).flatten() {
        match message {
            Message::Found(square, residuum) => {
                if show(&square, residuum).is_break() {
                    break;
                }
            }
            Message::End(searched) => {
                if !searched? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}
