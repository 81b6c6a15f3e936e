//! How far some work has come. A count sets this a million times a second, so it takes no lock there.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Default)]
pub struct Meter {
    done: AtomicU64,
    total: OnceLock<u64>,
    relative_error: Mutex<Option<f64>>,
}

impl Meter {
    pub fn add_one(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    pub fn set_units(&self, done: usize, total: usize) {
        self.done.store(done as u64, Relaxed);
        self.total.get_or_init(|| total as u64);
    }

    pub fn set_runs(&self, runs: u64, relative_error: Option<f64>) {
        self.done.store(runs, Relaxed);
        *self.relative_error.lock().unwrap_or_else(PoisonError::into_inner) = relative_error;
    }

    /// What is done, of how much, and the error of an estimate.
    pub fn read(&self) -> (u64, Option<u64>, Option<f64>) {
        let relative_error = *self.relative_error.lock().unwrap_or_else(PoisonError::into_inner);
        (self.done.load(Relaxed), self.total.get().copied(), relative_error)
    }
}
