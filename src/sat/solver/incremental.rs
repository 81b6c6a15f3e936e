//! A solver that is kept between the calls on a growing formula, with all that it has learned.

use std::fmt;
use std::sync::{Arc, Mutex};

use varisat::Lit;

use super::session::{Finding, Portable, Proof};
use crate::error::Error;
use crate::model::square::Square;
use crate::run::stop::Stop;
use crate::run::threads::lock;
use crate::sat::cnf::Clauses;
use crate::sat::recipe::Encoded;

/// The place where a solver waits. Copies of a formula share it, and any of them that has all the
/// solver's clauses may take it up.
#[derive(Clone)]
pub(in crate::sat) struct Kept {
    /// How many clauses all copies start with.
    common: usize,
    idle: Arc<Mutex<Option<Loaded>>>,
}

struct Loaded {
    session: Portable,
    seed: u64,
    /// Its clauses after the common ones.
    later: Clauses,
    /// Literals that the clauses imply, because their opposites have failed as assumptions.
    ///
    /// When varisat 0.2.2 finds an assumption false at level 0, it leaves a mark on that variable's
    /// slot. A new variable that inherited the slot would spoil later cores. A variable that is
    /// assumed keeps its slot, so every later call assumes these too.
    implied: Vec<Lit>,
}

/// What a call came to, if it was not stopped.
pub(in crate::sat) enum Verdict {
    /// Not yet verified.
    Square(Square),
    /// These assumptions are refuted, by a checked proof.
    Core(Vec<Lit>),
}

impl Kept {
    pub fn new(formula: &Encoded) -> Self {
        Self { common: formula.clauses.iter().count(), idle: Arc::default() }
    }

    pub fn solve(
        &self,
        formula: &Encoded,
        assumptions: &[Lit],
        seed: u64,
        stop: &Stop,
    ) -> Result<Option<Verdict>, Error> {
        let mut loaded = match self.take_up(formula, seed, stop) {
            Err(_) if stop.is_raised() => return Ok(None),
            loaded => loaded?,
        };
        let verdict = match loaded.session.solve(&[&loaded.implied, assumptions].concat())? {
            Finding::Square(square) => Verdict::Square(square),
            Finding::Refuted => match loaded.session.core(stop)? {
                Some(core) if !core.is_empty() => Verdict::Core(core),
                last => return Ok(last.map(Verdict::Core)),
            },
            Finding::Stopped => return Ok(None),
        };
        if let Verdict::Core(core) = &verdict
            && let [failed] = core[..]
            && !loaded.implied.contains(&!failed)
        {
            loaded.implied.push(!failed);
        }
        *lock(&self.idle) = Some(loaded);
        Ok(Some(verdict))
    }

    /// The solver that waits, brought up to date, or else a new one.
    fn take_up(&self, formula: &Encoded, seed: u64, stop: &Stop) -> Result<Loaded, Error> {
        let waiting = lock(&self.idle).take().filter(|loaded| loaded.seed == seed);
        let mut later = formula.clauses.iter().skip(self.common);
        if let Some(mut loaded) = waiting
            && loaded.later.iter().all(|clause| later.next() == Some(clause))
        {
            loaded.session.heed(stop);
            for clause in later {
                loaded.session.add_clause(clause);
                loaded.later.push(clause);
            }
            return Ok(loaded);
        }
        let session = Portable::new(formula, Proof::Checked(None), seed, stop)?;
        let mut later = Clauses::default();
        for clause in formula.clauses.iter().skip(self.common) {
            later.push(clause);
        }
        Ok(Loaded { session, seed, later, implied: Vec::new() })
    }
}

impl fmt::Debug for Kept {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kept").finish_non_exhaustive()
    }
}
