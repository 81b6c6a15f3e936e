//! How a search learns whether to go on, and lets others have their turn.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use super::stop::Stop;

/// A search's view of its rivals: those on [other threads](super::race), and those that
/// [share its own](super::scheduler). With no rival, a [`Stop`] serves.
pub(crate) trait Pace {
    /// The signal that ends them all.
    fn stop(&self) -> &Stop;

    /// Records `work` done, in rough nanoseconds, and says whether to go on.
    fn advance(&self, _work: u64) -> bool {
        !self.stop().is_raised()
    }

    /// Hears that the search could [`pause`] here, and says whether it should.
    fn is_ahead(&self) -> bool {
        false
    }

    /// Claims an answer, waits until no other thread can have an earlier one, and says whether
    /// this one won.
    fn claim(&self) -> bool {
        true
    }

    /// Waits until no other thread's clock is behind this one's, or there is no more reason to.
    /// What threads do right after that happens in the same order every time.
    fn let_others_catch_up(&self, _is_pointless: &dyn Fn() -> bool) {}
}

impl Pace for Stop {
    fn stop(&self) -> &Stop {
        self
    }
}

/// Leaves the thread to any search that is behind this one.
pub(crate) async fn pause(pace: &dyn Pace) {
    poll_fn(|_| if pace.is_ahead() { Poll::Pending } else { Poll::Ready(()) }).await;
}

/// Runs a computation up to its next pause. Futures serve only as functions that can be paused, so
/// there is nothing to wake.
pub(crate) fn resume<F: Future + ?Sized>(paused: Pin<&mut F>) -> Poll<F::Output> {
    paused.poll(&mut Context::from_waker(Waker::noop()))
}

/// The pace of one try, which also ends once it has done a certain amount of work.
pub(crate) struct Allowance<'a> {
    pace: &'a dyn Pace,
    left: Cell<u64>,
}

impl<'a> Allowance<'a> {
    pub fn new(pace: &'a dyn Pace, work: u64) -> Self {
        Self { pace, left: Cell::new(work) }
    }
}

impl Pace for Allowance<'_> {
    fn stop(&self) -> &Stop {
        self.pace.stop()
    }

    fn advance(&self, work: u64) -> bool {
        self.left.update(|left| left.saturating_sub(work));
        self.pace.advance(work) && self.left.get() > 0
    }

    fn is_ahead(&self) -> bool {
        self.pace.is_ahead()
    }
}
