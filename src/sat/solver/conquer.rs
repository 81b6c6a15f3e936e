//! Several solvers work off one queue of cubes. Any square ends the search, and a refutation is
//! complete once each solver has had the proof of its own cubes checked.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::cubes::Cube;
use super::session::{Finding, Proof, Session};
use crate::error::Error;
use crate::run::pace::Pace;
use crate::run::threads::lock;
use crate::sat::recipe::Encoded;

/// Cubes differ widely in cost, so each thread or shard gets many.
pub(super) const CUBES_PER_WORKER: usize = 64;

pub(super) struct Queue {
    cubes: Vec<Cube>,
    taken: Mutex<Vec<bool>>,
    refuted: AtomicUsize,
}

impl Queue {
    pub fn new(cubes: Vec<Cube>) -> Self {
        Self { taken: Mutex::new(vec![false; cubes.len()]), cubes, refuted: AtomicUsize::new(0) }
    }

    pub fn len(&self) -> usize {
        self.cubes.len()
    }

    /// Takes cubes until none is left, as one runner of a race. Of the runners that find no square,
    /// only the last to finish says that all are refuted.
    pub fn work_off(
        &self,
        formula: &Encoded,
        proof: Proof<'_>,
        seed: u64,
        pace: &dyn Pace,
    ) -> Result<Option<Finding>, Error> {
        let Some(mut session) = Session::new(formula, proof, seed, pace)? else { return Ok(None) };
        let mut hand = Vec::new();
        while let Some(index) = self.take(hand.last().copied(), pace) {
            hand.push(index);
            match session.solve(&self.cubes[index])? {
                Finding::Square(square) => return Ok(Some(Finding::Square(square))),
                Finding::Refuted if pace.advance(1) => {}
                Finding::Refuted | Finding::Stopped => {
                    // It may have been cut off, to start again later.
                    pace.let_others_catch_up(&|| false);
                    for index in hand {
                        lock(&self.taken)[index] = false;
                    }
                    return Ok(None);
                }
            }
        }
        if session.confirm(pace.stop(), || true)?.is_none() {
            return Ok(None);
        }
        let is_last = self.refuted.fetch_add(hand.len(), SeqCst) + hand.len() == self.len();
        Ok(is_last.then_some(Finding::Refuted))
    }

    /// What a solver has learned serves it best in the next cube. If that is gone, it starts afresh
    /// in the middle of the longest stretch that is left, so that no two solvers learn the same.
    ///
    /// Cubes go out in the order of the runners' clocks, so scheduling cannot change the square.
    fn take(&self, last: Option<usize>, pace: &dyn Pace) -> Option<usize> {
        pace.let_others_catch_up(&|| !lock(&self.taken).contains(&false));
        let mut taken = lock(&self.taken);
        let next = last.map_or(0, |last| last + 1);
        let index = match taken.get(next) {
            Some(false) => next,
            _ => middle_of_the_longest_gap(&taken)?,
        };
        taken[index] = true;
        Some(index)
    }
}

fn middle_of_the_longest_gap(taken: &[bool]) -> Option<usize> {
    let (mut longest, mut start) = (0..0, 0);
    for run in taken.chunk_by(|a, b| a == b) {
        if !run[0] && run.len() > longest.len() {
            longest = start..start + run.len();
        }
        start += run.len();
    }
    longest.clone().nth(longest.len().saturating_sub(1) / 2)
}
