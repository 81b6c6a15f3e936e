//! Checks a proof in varisat's format, with varisat's checker.
//!
//! That checker accepts any proof whose steps all hold, even one that refutes nothing or adds input
//! clauses. So we note what a proof shows, and compare it with the [`Claim`] that was made. The
//! formula comes from the encoder, not from the solver.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::future::poll_fn;
use std::task::Poll;

use itertools::Itertools;
use varisat::Lit;
use varisat_checker::internal::SelfChecker;
use varisat_checker::{CheckedProofStep, Checker, CheckerData, ProofProcessor};
use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

use crate::error::Error;
use crate::run::stop::Stop;
use crate::sat::cnf::Clauses;

/// That a formula, with some clauses added, has no model in any of some cubes. The empty cube stands
/// for the whole formula.
#[derive(Debug, Default)]
pub(crate) struct Claim {
    added: HashSet<Vec<Lit>>,
    refuted: HashSet<Vec<Lit>>,
}

impl Claim {
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.added.insert(as_a_set(clause));
    }

    pub fn refute(&mut self, cube: &[Lit]) {
        self.refuted.insert(as_a_set(cube));
    }

    /// Drops the refutations, once they are confirmed.
    pub fn settle(&mut self) {
        self.refuted.clear();
    }

    /// Fails unless this follows from what a proof has `shown`.
    pub fn confirm(&self, shown: &Self) -> Result<(), Error> {
        if !shown.added.is_subset(&self.added) {
            return Err(failure("the proof adds an input clause"));
        }
        if !shown.refuted.contains(&Vec::new()) && !self.refuted.is_subset(&shown.refuted) {
            return Err(failure("the proof derives neither the empty clause nor each refutation"));
        }
        Ok(())
    }
}

fn as_a_set(literals: &[Lit]) -> Vec<Lit> {
    literals.iter().copied().sorted().dedup().collect()
}

/// What a checker shares with whoever feeds it.
pub(super) struct CheckerState {
    /// The next piece of the proof. An empty one is the end.
    pub inbox: Cell<Option<Vec<u8>>>,
    /// What the steps checked so far show of the formula.
    pub shown: RefCell<Claim>,
    pub stop: RefCell<Stop>,
}

impl CheckerState {
    fn heed_the_stop(&self) -> Result<(), Error> {
        let stop = self.stop.borrow();
        if stop.is_raised() { Err(failure(stop.reason())) } else { Ok(()) }
    }
}

/// Checks that all steps of a proof hold. `writer` sees each checked step. It pauses whenever the
/// inbox is empty.
pub(super) async fn check(
    formula: &Clauses,
    state: &CheckerState,
    writer: Option<&mut dyn ProofProcessor>,
) -> Result<(), Error> {
    let mut refutations = Refutations { assumed: Vec::new(), shown: &state.shown };
    let mut checker = Checker::new();
    checker.add_processor(&mut refutations);
    if let Some(writer) = writer {
        checker.add_processor(writer);
    }
    let (mut parser, mut is_loaded, mut hash_bits) = (Parser::default(), false, u64::BITS);
    let (mut proof, mut read) = (Vec::new(), 0);
    loop {
        let mut rest = &proof[read..];
        let step = match parser.parse_step(&mut rest) {
            Ok(step) => step,
            Err(_) => {
                let piece =
                    poll_fn(|_| state.inbox.take().map_or(Poll::Pending, Poll::Ready)).await;
                state.heed_the_stop()?;
                if !piece.is_empty() {
                    (proof, read) = ([&proof[read..], &piece].concat(), 0);
                    continue;
                }
                ProofStep::End
            }
        };
        read = proof.len() - rest.len();
        match step {
            // No refutation rests on these.
            ProofStep::UserVarName { .. } | ProofStep::Model { .. } => continue,
            ProofStep::DeleteClause { .. } if !is_loaded => continue,
            ProofStep::DeleteVar { .. } | ProofStep::ChangeSamplingMode { .. } => {
                return Err(failure("the proof gives a variable another meaning"));
            }
            // The checker files its clauses by hashes that depend on these steps. Loaded any
            // earlier, the formula would be filed three times.
            ProofStep::SolverVarName { .. } | ProofStep::Assumptions { .. } => {}
            ProofStep::ChangeHashBits { bits } => hash_bits = bits,
            _ if !is_loaded => {
                load(&mut checker, formula, hash_bits, state)?;
                is_loaded = true;
            }
            _ => {}
        }
        if let ProofStep::AddClause { clause } = step {
            state.shown.borrow_mut().add_clause(clause);
        }
        checker.self_check_step(step).map_err(failure)?;
        if let ProofStep::End = step {
            break;
        }
    }
    checker.self_check_delayed_steps().map_err(failure)
}

fn load(
    checker: &mut Checker<'_>,
    formula: &Clauses,
    bits: u32,
    state: &CheckerState,
) -> Result<(), Error> {
    // This step also puts the variables' new names into effect.
    checker.self_check_step(ProofStep::ChangeHashBits { bits }).map_err(failure)?;
    for (index, clause) in formula.iter().enumerate() {
        if index % (1 << 14) == 0 {
            state.heed_the_stop()?;
        }
        checker.add_clause(clause).map_err(failure)?;
    }
    Ok(())
}

fn failure(cause: impl ToString) -> Error {
    Error::Unconfirmed(cause.to_string())
}

/// Notes the cubes whose refutation the checker has accepted, and their cores.
struct Refutations<'a> {
    assumed: Vec<Lit>,
    shown: &'a RefCell<Claim>,
}

impl ProofProcessor for Refutations<'_> {
    fn process_step(
        &mut self,
        step: &CheckedProofStep<'_>,
        _: CheckerData<'_, '_>,
    ) -> anyhow::Result<()> {
        match step {
            CheckedProofStep::Assumptions { assumptions } => self.assumed = assumptions.to_vec(),
            CheckedProofStep::FailedAssumptions { failed_core, .. } => {
                self.shown.borrow_mut().refute(&self.assumed);
                self.shown.borrow_mut().refute(failed_core);
            }
            CheckedProofStep::AtClause { clause: [], .. } => self.shown.borrow_mut().refute(&[]),
            _ => {}
        }
        Ok(())
    }
}
