//! Lets the analysis of a problem be called off. A file of a few kilobytes can state a million
//! equations.

use std::cell::Cell;

use super::stop::Stop;

/// A step is about one look at one cell. This many take a millisecond or so.
const STEPS_PER_LOOK: u64 = 1 << 18;

/// Counts steps of work, and now and then asks whether to go on. It does not ask before there are
/// many, so a small piece of work is always finished.
pub(crate) struct Budget<'a> {
    /// It hears of all steps so far.
    proceed: Box<dyn Fn(u64) -> bool + 'a>,
    steps: Cell<u64>,
}

impl<'a> Budget<'a> {
    pub fn asking(proceed: impl Fn() -> bool + 'a) -> Self {
        Self { proceed: Box::new(move |_| proceed()), steps: Cell::new(0) }
    }

    pub fn until(stop: &'a Stop) -> Self {
        Self::asking(|| !stop.is_raised())
    }

    /// About this many steps, so the work ends at the same point on any machine.
    pub fn of(steps: u64) -> Self {
        Self { proceed: Box::new(move |spent| spent < steps), steps: Cell::new(0) }
    }

    /// `None` if the work is to end.
    #[must_use]
    pub fn spend(&self, steps: usize) -> Option<()> {
        let before = self.steps.get();
        let after = before + steps as u64;
        self.steps.set(after);
        (before / STEPS_PER_LOOK == after / STEPS_PER_LOOK || (self.proceed)(after)).then_some(())
    }
}

/// Does some work to its end.
pub(crate) fn unlimited<T>(work: impl FnOnce(&Budget<'_>) -> Option<T>) -> T {
    work(&Budget::asking(|| true)).expect("nothing calls it off")
}
