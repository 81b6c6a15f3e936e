//! Streams a problem's squares.
//!
//! Workers take the units in order, and each unit has a channel of its own. The caller drains the
//! channels in that same order, so the listing does not depend on the number of threads.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

use super::{Census, CountOptions, Schedule, blocking, census, parts};
use crate::answer::Method;
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::run::threads::{affordable, lock};
use crate::sat::blocking::is_endless;
use crate::square::Square;

/// How far the workers may get ahead of the caller: in units for each thread, and within a unit.
const WAITING_UNITS: usize = 8;
const WAITING_SQUARES: usize = 512;

enum Message {
    /// A verified square and its residuum.
    Found(Square, u64),
    /// The end of a unit, and whether it was searched to its end.
    End(Result<bool, Error>),
}

/// Lists the problem's solutions by this method, which must take the problem.
pub(crate) fn list_by(
    method: Method,
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    found: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    let parts = parts(problem, false);
    let mut threads = options.threads.max(1);
    if method == Method::Blocking {
        threads = listing_threads(problem, options);
        blocking::check_size(problem, options, threads, stop)?;
    }
    let is_split = method == Method::Blocking && !options.plain && !is_endless(problem);
    let Some(census) = census(method, problem, &parts, options, is_split, stop) else {
        return Ok(false);
    };
    let census = &*census;
    let schedule = &Schedule::new(census, parts.len(), None);
    let stop = &stop.child();

    let (announce, units) = mpsc::sync_channel(WAITING_UNITS * threads);
    // Handing out a unit and announcing its channel are one step, under the lock.
    let tasks = &Mutex::new((0..schedule.len()).map_while(move |position| {
        let (sender, receiver) = mpsc::sync_channel(WAITING_SQUARES);
        announce.send(receiver).ok().map(|()| (schedule.unit(position), sender))
    }));

    thread::scope(|scope| {
        let work = move || {
            while let Some((unit, sender)) = { lock(tasks).next() } {
                search(census, unit, &sender, stop);
            }
        };
        // One worker is enough for the whole list.
        thread::Builder::new().spawn_scoped(scope, work)?;
        for _ in 1..affordable(threads) {
            if thread::Builder::new().spawn_scoped(scope, work).is_err() {
                break;
            }
        }
        let finished = drain(units, schedule.len(), found);
        stop.cancel();
        finished
    })
}

/// In a list that never ends, one hard unit would hold up all that follow, and the first residuum
/// alone fills it. So one solver does it all.
pub(crate) fn listing_threads(problem: &Problem, options: &CountOptions) -> usize {
    if is_endless(problem) { 1 } else { options.threads.max(1) }
}

fn search(
    census: &dyn Census,
    (part, unit): (usize, usize),
    sender: &SyncSender<Message>,
    stop: &Stop,
) {
    let end = census.enumerate(part, unit, stop, &mut |square, residuum| match sender
        .send(Message::Found(square, residuum))
    {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    });
    let end = end.map(|whole| whole && !stop.is_raised());
    // The caller may have left.
    sender.send(Message::End(end)).ok();
}

/// Passes on the squares of `count` units. Dropping the channels on return frees any waiting worker.
fn drain(
    units: Receiver<Receiver<Message>>,
    count: usize,
    mut show: impl FnMut(&Square, u64) -> ControlFlow<()>,
) -> Result<bool, Error> {
    for message in units.into_iter().take(count).flatten() {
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
