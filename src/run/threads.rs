//! Work on several threads, of which the caller's is the first. So one thread starts none. One that
//! cannot start is an error, never a panic.

use std::io;
use std::panic::resume_unwind;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use itertools::Itertools;

use super::stop::Stop;
use super::{IS_WASM, memory};
use crate::error::Error;

/// The address space of a thread: its stack, and the heap that the allocator sets aside for it.
const ADDRESS_SPACE: u64 = 72 << 20;

/// As many of the threads as a limited address space has room for, and at least one.
pub(crate) fn affordable(threads: usize) -> usize {
    if threads <= 1 || IS_WASM {
        return 1;
    }
    let room = memory::spare_address_space().map_or(u64::MAX, |spare| spare / ADDRESS_SPACE);
    threads.min(room.try_into().unwrap_or(usize::MAX)).max(1)
}

/// One for each core.
pub(crate) fn all() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Works on each item at once, with a thread for each. An error raises `stop`.
pub(crate) fn together<I: Send, T: Send>(
    items: Vec<I>,
    stop: &Stop,
    work: impl Fn(I) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let work = &|item: I| work(item).inspect_err(|_| stop.cancel());
    thread::scope(|scope| {
        let (mut items, mut others) = (items.into_iter(), Vec::new());
        let own = items.next();
        for item in items {
            let other = thread::Builder::new().spawn_scoped(scope, move || work(item));
            others.push(other.map_err(refused).inspect_err(|_| stop.cancel())?);
        }
        let mut results = Vec::from_iter(own.map(work));
        for other in others {
            results.push(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results.into_iter().collect()
    })
}

/// Shares the items among some threads, and gives the results in their order. The work gets a stop
/// that any error raises too.
pub(crate) fn each<I, T: Send>(
    items: impl Iterator<Item = I> + Send,
    threads: usize,
    stop: &Stop,
    work: impl Fn(I, &Stop) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (items, stop) = (Mutex::new(items.enumerate()), &stop.child());
    let failure = Stop::new();
    let shares = together(vec![(); affordable(threads)], &failure, |()| {
        let mut results = Vec::new();
        while !failure.is_raised()
            && let Some((place, item)) = { lock(&items).next() }
        {
            results.push((place, work(item, stop).inspect_err(|_| stop.cancel())?));
        }
        Ok(results)
    })?;
    let results = shares.into_iter().kmerge_by(|a, b| a.0 < b.0);
    Ok(results.map(|(_, result)| result).collect())
}

/// A panic in another thread comes to light when that is joined, so its lock is taken all the same.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn refused(cause: io::Error) -> io::Error {
    io::Error::other(format!("the system refused another thread ({cause}); ask for fewer"))
}
