//! An exhaustive count beside an estimate. Sampling can never show that there is no square, and
//! where squares are rare it is slower than counting them.

use std::time::Duration;

use web_time::Instant;

use crate::answer::Method;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::stop::Stop;
use crate::search::count::{CountOptions, Progress, count_by};
use crate::search::series;

/// The time of the first try.
pub(super) const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Counter<'a> {
    problem: &'a Problem,
    options: CountOptions,
    /// The time for the next try, and when that is due.
    limit: Duration,
    due: Instant,
}

impl<'a> Counter<'a> {
    pub fn new(problem: &'a Problem, threads: usize) -> Self {
        let options = CountOptions { threads, ..CountOptions::default() };
        Self { problem, options, limit: PATIENCE, due: Instant::now() }
    }

    /// The number of all squares, if a try is due and gets to its end. Each has twice the time of
    /// the last, and the sampling gets as much in between.
    pub fn try_again(&mut self, stop: &Stop) -> Result<Option<u64>, Error> {
        let start = Instant::now();
        if start < self.due || !series::counts(self.problem) {
            return Ok(None);
        }
        let (limit, attempt) = (self.limit, stop.after(self.limit));
        // A count that is far too slow shows it early.
        let early = attempt.after(limit / 8);
        let is_slow = |Progress { done, total, .. }: Progress| {
            let share = start.elapsed().div_duration_f64(limit);
            if early.is_raised() && (done as f64) < total as f64 * share / 4.0 {
                attempt.cancel();
            }
        };
        let count = count_by(Method::Series, self.problem, &self.options, &attempt, is_slow)?;
        (self.limit, self.due) = (2 * limit, Instant::now() + limit);
        Ok(count.complete.then_some(count.all))
    }
}
