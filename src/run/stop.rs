//! Time limits and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Tells a running search to give up. Clones share one signal, so any thread can cancel.
///
/// A function that takes a `Stop` has joined all its threads by the time it returns.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Signal>);

#[derive(Debug, Default)]
struct Signal {
    cancelled: AtomicBool,
    deadline: Option<Instant>,
    parent: Option<Stop>,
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
        Self(Arc::new(Signal {
            cancelled: AtomicBool::new(false),
            deadline: Instant::now().checked_add(limit),
            parent: Some(self.clone()),
        }))
    }

    /// A signal that is raised with this one, and can be cancelled on its own.
    pub(crate) fn child(&self) -> Self {
        self.after(Duration::MAX)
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

    /// Whether it was cancelled or its time is up.
    pub fn is_raised(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
            || self.0.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.0.parent.as_ref().is_some_and(Self::is_raised)
    }

    /// Why a search that this signal ended has no answer.
    pub(crate) fn reason(&self) -> &'static str {
        if self.is_cancelled() { "interrupted" } else { "time ran out" }
    }
}
