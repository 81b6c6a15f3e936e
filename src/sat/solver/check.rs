//! Checks a proof in varisat's format.
//!
//! The checker takes the formula from the encoder, not from the solver. A proof is accepted only
//! if every step holds, it adds no input clause, and it derives the empty clause.

use std::cell::Cell;
use std::io::Read;

use varisat_checker::{CheckedProofStep, Checker, CheckerData, CheckerError, ProofProcessor};

use crate::error::Error;
use crate::run::stop::Stop;
use crate::sat::cnf::Clauses;

/// Accepts a proof in varisat's format if it refutes the formula. `writer` sees each checked step.
pub(super) fn check(
    formula: &Clauses,
    proof: impl Read,
    writer: Option<&mut dyn ProofProcessor>,
    stop: &Stop,
) -> Result<(), Error> {
    let loaded = Cell::new(false);
    let mut audit = Audit { loaded: &loaded, refuted: false };
    let mut checker = Checker::new();
    checker.add_processor(&mut audit);
    if let Some(writer) = writer {
        checker.add_processor(writer);
    }
    for (index, clause) in formula.iter().enumerate() {
        if index % (1 << 14) == 0 && stop.is_raised() {
            return Err(Error::Unconfirmed(stop.reason().into()));
        }
        checker.add_clause(clause).map_err(failure)?;
    }
    loaded.set(true);
    checker.check_proof(proof).map_err(failure)?;
    drop(checker);
    match audit.refuted {
        true => Ok(()),
        false => Err(Error::Unconfirmed("the proof does not derive the empty clause".into())),
    }
}

fn failure(error: CheckerError) -> Error {
    Error::Unconfirmed(error.to_string())
}

/// What varisat's checker leaves to its caller.
struct Audit<'a> {
    loaded: &'a Cell<bool>,
    refuted: bool,
}

impl ProofProcessor for Audit<'_> {
    fn process_step(
        &mut self,
        step: &CheckedProofStep<'_>,
        _: CheckerData<'_, '_>,
    ) -> anyhow::Result<()> {
        match step {
            CheckedProofStep::AddClause { .. } if self.loaded.get() => {
                anyhow::bail!("the proof adds an input clause")
            }
            CheckedProofStep::AtClause { clause: [], .. } => self.refuted = true,
            _ => {}
        }
        Ok(())
    }
}
