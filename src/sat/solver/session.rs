//! varisat with a formula loaded. It takes one cube after another, and keeps what it has learned.
//!
//! varisat has no interrupt, no clock and no seed. Its proof stream stands in for the first two:
//! the bytes written measure its work, and a failed write ends its search. The order in which it
//! first meets the variables stands in for the seed.

use std::cell::RefCell;
use std::io::{self, Write};
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;
use std::sync::Arc;

use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, Solver};

use super::preprocess::refuting_part;
use super::variable_order::introduction_order;
use crate::error::Error;
use crate::model::square::Square;
use crate::run::pace::Pace;
use crate::run::stop::Stop;
use crate::sat::encode::Numbering;
use crate::sat::meter::{Phase, Stopwatch};
use crate::sat::proof::buffer::{IN_MEMORY, ProofBuffer, SPOOL_SIZE};
use crate::sat::proof::check::Claim;
use crate::sat::proof::export::PendingProof;
use crate::sat::proof::export::ProofFile;
use crate::sat::recipe::{Complete, Encoded};

/// The unit of the Luby restarts with sorting networks, in conflicts. With varisat's own 128,
/// which suits the other formulas, restarts keep throwing away lines that are already right.
const NETWORK_RESTART_INTERVAL: u64 = 5000;

/// The conflicts between two weedings of the learned clauses. With varisat's own 10,000 and 15,000, long
/// refutations spend more of their time on propagating those.
const WEEDING_INTERVAL: u64 = 4000;

/// Race time for each byte of proof and for each clause loaded.
const WORK_PER_BYTE: u64 = 150;
const WORK_PER_CLAUSE: u64 = 100;

/// What becomes of the solver's proof.
#[derive(Clone, Copy)]
pub(crate) enum Proof<'a> {
    /// The solver's word is taken.
    Unchecked,
    /// It is checked at the end, and written to the file if there is one.
    Checked(Option<&'a ProofFile>),
    /// It is checked as it grows. That suits an enumeration, whose proof holds every model.
    CheckedAlongside,
}

impl Proof<'_> {
    pub fn is_checked(self) -> bool {
        !matches!(self, Self::Unchecked)
    }
}

/// What the solver made of a cube.
pub(in crate::sat) enum Finding {
    /// Not yet verified.
    Square(Square),
    Refuted,
    /// The solver was told to stop, and cannot go on.
    Stopped,
}

pub(in crate::sat) struct Session<'a, Scope = Complete> {
    solver: Solver<'a>,
    numbering: Numbering,
    scope: PhantomData<Scope>,
    /// Shared with the solver's proof writer.
    proof_buffer: Rc<RefCell<Option<ProofBuffer>>>,
    stopwatch: Rc<Stopwatch>,
    claim: Claim,
}

impl<'a, Scope> Session<'a, Scope> {
    /// Loads the formula, unless the race ends first.
    pub fn new(
        formula: &Encoded<Scope>,
        proof: Proof<'_>,
        seed: u64,
        pace: &'a dyn Pace,
    ) -> Result<Option<Self>, Error> {
        Self::overheard(formula, proof, seed, pace, |bytes| pace.advance(work(bytes)))
    }

    /// The same, but the search reports to a listener, who gets each piece of the proof and says
    /// whether to go on.
    pub fn overheard(
        formula: &Encoded<Scope>,
        proof: Proof<'_>,
        seed: u64,
        pace: &dyn Pace,
        listener: impl FnMut(&[u8]) -> bool + 'a,
    ) -> Result<Option<Self>, Error> {
        let stopwatch = &Rc::new(formula.meter.stopwatch());
        stopwatch
            .time(Phase::Encode, || Self::load(formula, proof, seed, pace, listener, stopwatch))
    }

    fn load(
        formula: &Encoded<Scope>,
        proof: Proof<'_>,
        seed: u64,
        pace: &dyn Pace,
        mut listener: impl FnMut(&[u8]) -> bool + 'a,
        stopwatch: &Rc<Stopwatch>,
    ) -> Result<Option<Self>, Error> {
        const BATCH: usize = 1 << 14;
        let part = refuting_part(&formula.clauses, formula.shape.size.variables).map(Arc::new);
        let loaded = part.as_ref().unwrap_or(&formula.clauses);
        // A proof file speaks of the whole formula.
        let is_exported = matches!(proof, Proof::Checked(Some(_)));
        let clauses = Arc::clone(if is_exported { &formula.clauses } else { loaded });
        let proof_buffer = Rc::new(RefCell::new(match proof {
            Proof::Unchecked => None,
            Proof::Checked(file) => {
                Some(ProofBuffer::new(clauses, file.cloned(), SPOOL_SIZE, pace.stop()))
            }
            Proof::CheckedAlongside => {
                Some(ProofBuffer::new(clauses, None, IN_MEMORY, pace.stop()))
            }
        }));
        let (shared, watch) = (Rc::clone(&proof_buffer), Rc::clone(stopwatch));
        let mut conflicts = formula.meter.conflict_counter();
        let tap = ProofCallback(move |bytes: &[u8]| {
            if let Some(proof_buffer) = &mut *shared.borrow_mut() {
                watch.time(Phase::Check, || proof_buffer.push(bytes));
            }
            watch.time(Phase::Other, || {
                if let Some(conflicts) = &mut conflicts {
                    conflicts.read(bytes);
                }
                listener(bytes)
            })
        });
        let mut solver = Solver::new();
        solver.write_proof(tap, varisat::ProofFormat::Varisat);
        let mut settings = SolverConfigUpdate::new();
        settings.reduce_locals_interval = Some(WEEDING_INTERVAL);
        settings.reduce_mids_interval = Some(WEEDING_INTERVAL);
        if formula.shape.patient {
            settings.luby_restart_interval_scale = Some(NETWORK_RESTART_INTERVAL);
        }
        solver.config(&settings).map_err(|error| Error::Unconfirmed(error.to_string()))?;

        // A tautology introduces a variable and leaves no trace in the formula or the proof.
        if part.is_none() {
            for var in introduction_order(&formula.shape, seed) {
                solver.add_clause(&[var.positive(), var.negative()]);
            }
        }
        for (index, clause) in loaded.iter().enumerate() {
            if index % BATCH == 0 && !pace.advance(BATCH as u64 * WORK_PER_CLAUSE) {
                return Ok(None);
            }
            solver.add_clause(clause);
        }
        let numbering = formula.shape.grid.numbering.clone();
        Ok(Some(Self {
            solver,
            numbering,
            scope: PhantomData,
            proof_buffer,
            stopwatch: Rc::clone(stopwatch),
            claim: Claim::default(),
        }))
    }

    /// Looks for a model in which these literals hold.
    pub fn solve(&mut self, cube: &[Lit]) -> Result<Finding, Error> {
        // As unit clauses, the cube would have varisat and its checker sweep the formula again and again.
        self.solver.assume(cube);
        match self.stopwatch.time(Phase::Solve, || self.solver.solve()) {
            Ok(true) => self.square().map(Finding::Square),
            Ok(false) => {
                self.claim.refute(cube);
                Ok(Finding::Refuted)
            }
            // The tap is the only source of errors.
            Err(_) => Ok(Finding::Stopped),
        }
    }

    /// Adds a clause, after the first [`Self::solve`].
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(clause);
        self.claim.add_clause(clause);
    }

    fn square(&self) -> Result<Square, Error> {
        let mut truth = vec![false; self.numbering.len()];
        for lit in self.solver.model().unwrap_or_default() {
            if let Some(value) = truth.get_mut(lit.index()) {
                *value = lit.is_positive();
            }
        }
        self.numbering.decode(|var| truth[var.index()])
    }
}

impl Session<'_, Complete> {
    /// Frees the solver, and checks any proof of all that it has refuted. `None` if the race ends
    /// first, or if this is not the answer that `wins`. The session is of no more use then.
    pub fn confirm(
        &mut self,
        stop: &Stop,
        wins: impl FnOnce() -> bool,
    ) -> Result<Option<PendingProof>, Error> {
        // Each search has flushed its proof.
        let proof_buffer = self.proof_buffer.take();
        self.solver = Solver::new();
        if !wins() {
            return Ok(None);
        }
        let Some(proof_buffer) = proof_buffer else { return Ok(Some(PendingProof::default())) };
        match self.stopwatch.time(Phase::Check, || proof_buffer.check(&self.claim)) {
            Err(_) if stop.is_raised() => Ok(None),
            checked => checked.map(Some),
        }
    }

    /// The literals of the cube just refuted that the refutation needs, checked with any proof. `None`
    /// if `stop` comes first. The session can go on only if there are some.
    pub fn core(&mut self, stop: &Stop) -> Result<Option<Vec<Lit>>, Error> {
        let core = self.solver.failed_core().unwrap_or_default().to_vec();
        self.claim.refute(&core);
        if core.is_empty() {
            return Ok(self.confirm(stop, || true)?.map(|_| core));
        }
        let checked =
            self.proof_buffer.borrow_mut().as_mut().map(|it| it.check_so_far(&self.claim));
        self.claim.settle();
        match checked.transpose() {
            Err(_) if stop.is_raised() => Ok(None),
            checked => checked.map(|_| Some(core)),
        }
    }
}

/// A session that owns all that it uses, and so can wait in a value that goes to another thread.
pub(in crate::sat) struct Portable {
    session: Session<'static>,
    /// Shared with the solver's proof writer.
    stop: Rc<RefCell<Stop>>,
}

// SAFETY: the solver is not `Send` only for its boxed proof writer, nor the proof buffer but for its boxed
// checker. What those hold is `Send`, or else an `Rc` whose every clone is in this session.
#[allow(unsafe_code)]
unsafe impl Send for Portable {}

impl Portable {
    /// Loads the formula. The search ends at `stop`, with its error.
    pub fn new(formula: &Encoded, proof: Proof<'_>, seed: u64, stop: &Stop) -> Result<Self, Error> {
        let current = Rc::new(RefCell::new(stop.clone()));
        let shared = Rc::clone(&current);
        let listener = move |_: &[u8]| !shared.borrow().is_raised();
        match Session::overheard(formula, proof, seed, stop, listener)? {
            Some(session) => Ok(Self { session, stop: current }),
            None => Err(stop.error()),
        }
    }

    /// From now on, it is this that ends the search and the check.
    pub fn heed(&mut self, stop: &Stop) {
        self.stop.replace(stop.clone());
        if let Some(proof_buffer) = &mut *self.proof_buffer.borrow_mut() {
            proof_buffer.heed(stop);
        }
    }
}

impl Deref for Portable {
    type Target = Session<'static>;

    fn deref(&self) -> &Self::Target {
        &self.session
    }
}

impl DerefMut for Portable {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.session
    }
}

/// The race time that a piece of proof stands for.
pub(super) fn work(bytes: &[u8]) -> u64 {
    bytes.len() as u64 * WORK_PER_BYTE
}

/// A proof writer that shows each chunk to a function, and fails when that returns false.
struct ProofCallback<F>(F);

impl<F: FnMut(&[u8]) -> bool> Write for ProofCallback<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.0)(bytes) { Ok(bytes.len()) } else { Err(io::Error::other("stopped")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
