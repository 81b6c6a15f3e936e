//! Limits on time and memory, and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use web_time::Instant;

use super::memory::{self, MemoryMonitor};
use crate::error::Error;

/// Tells a running search to give up. Clones share one signal, so any thread can cancel.
///
/// A function that takes a `Stop` has joined all its threads by the time it returns.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Signal>);

#[derive(Debug, Default)]
struct Signal {
    cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    memory: Option<MemoryMonitor>,
    parent: Option<Stop>,
}

/// A signal that is cancelled once the flag is set, as a handler of Ctrl-C can do.
impl From<Arc<AtomicBool>> for Stop {
    fn from(cancelled: Arc<AtomicBool>) -> Self {
        Self(Arc::new(Signal { cancelled, ..Signal::default() }))
    }
}

impl Stop {
    /// A signal that is raised only by [`Stop::cancel`].
    pub fn new() -> Self {
        Self::default()
    }

    /// A signal that is raised with this one, and also once `limit` has passed from now.
    /// Cancelling it leaves this one alone.
    #[must_use]
    pub fn after(&self, limit: Duration) -> Self {
        self.and(Signal { deadline: Instant::now().checked_add(limit), ..Signal::default() })
    }

    /// A signal that is raised with this one, and also just before the whole process holds more
    /// than `bytes` of memory, or with `None` more than it can have. Only Linux tells.
    #[must_use]
    pub fn within_memory(&self, bytes: Option<u64>) -> Self {
        self.and(Signal { memory: Some(MemoryMonitor::new(bytes)), ..Signal::default() })
    }

    /// The same for a limit on how much the process may grow from now on.
    #[must_use]
    pub fn within_growth(&self, bytes: Option<u64>) -> Self {
        self.within_memory(bytes.map(|more| more.saturating_add(memory::resident())))
    }

    fn and(&self, signal: Signal) -> Self {
        Self(Arc::new(Signal { parent: Some(self.clone()), ..signal }))
    }

    /// A signal that is raised with this one, and can be cancelled on its own.
    pub(crate) fn child(&self) -> Self {
        self.and(Signal::default())
    }

    /// Raises the signal.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether it was cancelled, as opposed to timed out.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
            || self.0.parent.as_ref().is_some_and(Self::is_cancelled)
    }

    /// Whether it was raised for lack of memory.
    pub fn is_out_of_memory(&self) -> bool {
        self.0.memory.as_ref().is_some_and(MemoryMonitor::was_full)
            || self.0.parent.as_ref().is_some_and(Self::is_out_of_memory)
    }

    /// Whether it was cancelled, or its time or memory is used up.
    pub fn is_raised(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
            || self.0.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.0.memory.as_ref().is_some_and(MemoryMonitor::is_full)
            || self.0.parent.as_ref().is_some_and(Self::is_raised)
    }

    /// Whether a search may go on to take this many bytes at once. If they do not fit, the signal
    /// is raised.
    pub(crate) fn allows(&self, bytes: u64) -> bool {
        if let Some(monitor) = &self.0.memory {
            monitor.expect(bytes);
        }
        self.0.parent.as_ref().is_none_or(|parent| parent.allows(bytes)) && !self.is_raised()
    }

    /// The error of work that this signal ended, and that has no result in which to say so.
    pub(crate) fn error(&self) -> Error {
        Error::Stopped(self.reason().into())
    }

    /// Why a search that this signal ended has no answer, in words.
    pub fn reason(&self) -> &'static str {
        match (self.is_out_of_memory(), self.is_cancelled()) {
            (true, _) => "memory ran out",
            (_, true) => "interrupted",
            _ => "time ran out",
        }
    }
}
