//! Starts threads. One that cannot start is an error, never a panic.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope, ScopedJoinHandle};

use super::memory;
use crate::error::Error;

/// The address space of a thread: its stack, and the heap that the allocator sets aside for it.
const ADDRESS_SPACE: u64 = 72 << 20;

/// As many of the threads as a limited address space has room for, and at least one.
pub(crate) fn affordable(threads: usize) -> usize {
    let room = memory::spare_address_space().map_or(u64::MAX, |spare| spare / ADDRESS_SPACE);
    threads.min(room.try_into().unwrap_or(usize::MAX)).max(1)
}

pub(crate) fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().spawn_scoped(scope, work).map_err(refused)
}

/// A thread's result. Its panic, if any, goes on in this thread.
pub(crate) fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Runs `work` with a rayon pool of its own, whose threads have ended when this returns.
pub(crate) fn thread_pool<T: Send>(
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Error> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(affordable(threads))
        .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work))
        .map_err(|cause| refused(cause).into())
}

/// A panic in another thread comes to light when that is joined, so its lock is taken all the same.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn refused(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the system refused another thread ({cause}); ask for fewer"))
}
