//! Several solvers work off one queue of cubes. Any square ends the search, and a refutation is
//! complete once each solver has had the proof of its own cubes checked.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::session::{Finding, Proof, Session};
use super::split::Cube;
use crate::error::Error;
use crate::run::race::Pace;
use crate::sat::encode::Encoded;
use crate::square::Square;

/// Cubes differ widely in cost, so each thread or shard gets many.
pub(super) const CUBES_PER_WORKER: usize = 64;

/// What the cubes of a queue hold.
pub(super) enum Conquest {
    /// Not yet verified.
    Square(Square),
    AllRefuted {
        proof_checked: bool,
    },
}

pub(super) struct Queue {
    cubes: Vec<Cube>,
    taken: AtomicUsize,
    refuted: AtomicUsize,
}

impl Queue {
    pub fn new(cubes: Vec<Cube>) -> Self {
        Self { cubes, taken: AtomicUsize::new(0), refuted: AtomicUsize::new(0) }
    }

    pub fn len(&self) -> usize {
        self.cubes.len()
    }

    /// Takes cubes until none is left, as one runner of a race. Of the runners that find no square,
    /// only the last to finish has a result.
    pub fn work_off(
        &self,
        formula: &Encoded,
        proof: Proof<'_>,
        seed: u64,
        pace: &Pace<'_>,
    ) -> Result<Option<Conquest>, Error> {
        let Some(mut session) = Session::new(formula, proof, seed, pace)? else { return Ok(None) };
        let mut refuted = 0;
        while let Some(cube) = self.take(pace) {
            match session.solve(cube)? {
                Finding::Square(square) => return Ok(Some(Conquest::Square(square))),
                Finding::Refuted => refuted += 1,
                Finding::Stopped => return Ok(None),
            }
        }
        let Some(closed) = session.close() else { return Ok(None) };
        let Some(accepted) = closed.check(pace.stop())? else { return Ok(None) };
        let is_last = self.refuted.fetch_add(refuted, SeqCst) + refuted == self.len();
        Ok(is_last.then_some(Conquest::AllRefuted { proof_checked: accepted.proof_checked }))
    }

    /// Cubes go out in the order of the runners' clocks, so scheduling cannot change the square.
    fn take(&self, pace: &Pace<'_>) -> Option<&Cube> {
        pace.let_others_catch_up(|| self.taken.load(SeqCst) >= self.len());
        let cube = self.cubes.get(self.taken.fetch_add(1, SeqCst))?;
        pace.advance(1).then_some(cube)
    }
}
