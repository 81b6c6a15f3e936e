//! Checks varisat's refutations in process.
//!
//! The solver's proof stream queues up in memory, and the checker starts on it only when the
//! solver says "unsatisfiable" or the queue is full. So a quick square costs no checking, and a
//! long run needs neither unbounded memory nor a scratch file.
//!
//! The checker takes the formula from the encoder, not from the solver. A proof is accepted only
//! if every step holds, it adds no input clause, and it derives the empty clause.

use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TrySendError};

use varisat::CnfFormula;
use varisat_checker::{CheckedProofStep, Checker, CheckerData, CheckerError, ProofProcessor};

use super::{ProofFile, export};
use crate::error::Error;
use crate::run::staged::StagedFile;
use crate::run::stop::Stop;

/// The queue's length in varisat's chunks of 8 KiB: 64 MiB.
const QUEUED_CHUNKS: usize = 8192;

/// The solver's end of the queue. Dropping it unfinished dismisses the checker.
pub(super) struct Feed {
    chunks: SyncSender<Vec<u8>>,
    start: Sender<()>,
    dismissal: Dismissal,
}

/// Cancels its signal when dropped, unless that was taken out.
struct Dismissal(Option<Stop>);

impl Drop for Dismissal {
    fn drop(&mut self) {
        self.0.iter().for_each(Stop::cancel);
    }
}

/// The checker's end of the queue.
pub(super) struct Backlog {
    chunks: Receiver<Vec<u8>>,
    start: Receiver<()>,
    current: Cursor<Vec<u8>>,
    stop: Stop,
}

pub(super) fn channel(stop: &Stop) -> (Feed, Backlog) {
    let (chunks, queued) = mpsc::sync_channel(QUEUED_CHUNKS);
    let (start, started) = mpsc::channel();
    let stop = stop.child();
    let feed = Feed { chunks, start, dismissal: Dismissal(Some(stop.clone())) };
    (feed, Backlog { chunks: queued, start: started, current: Cursor::default(), stop })
}

// A send fails only if the checker has ended, and then its own result tells why.
impl Feed {
    pub fn send(&mut self, bytes: &[u8]) {
        if let Err(TrySendError::Full(chunk)) = self.chunks.try_send(bytes.to_vec()) {
            self.start.send(()).ok();
            self.chunks.send(chunk).ok();
        }
    }

    /// Says that the proof is complete and must be checked.
    pub fn finish(mut self) {
        self.dismissal.0 = None;
        self.start.send(()).ok();
    }
}

impl Backlog {
    /// Waits for the start, then checks the proof, translating it into `file` on the way.
    pub fn check(
        self,
        formula: &CnfFormula,
        file: Option<&ProofFile>,
    ) -> Result<Option<StagedFile>, Error> {
        self.start.recv().map_err(|_| Error::Unconfirmed("there is no proof".into()))?;
        let stop = self.stop.clone();
        match file {
            None => check(formula, self, None, &stop).map(|()| None),
            Some(file) => {
                export::write(file, |writer| check(formula, self, Some(writer), &stop)).map(Some)
            }
        }
    }
}

impl Read for Backlog {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.stop.is_raised() {
                return Err(io::Error::other("stopped"));
            }
            match self.current.read(buffer)? {
                0 => match self.chunks.recv() {
                    Ok(chunk) => self.current = Cursor::new(chunk),
                    Err(_) => return Ok(0),
                },
                count => return Ok(count),
            }
        }
    }
}

/// Accepts a proof in varisat's format if it refutes the formula. `writer` sees each checked step.
fn check(
    formula: &CnfFormula,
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
    match error {
        CheckerError::ProofProcessorError { cause } => export::failure(cause),
        error => Error::Unconfirmed(error.to_string()),
    }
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

#[cfg(test)]
mod tests {
    use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

    use super::*;

    fn formula(clauses: &[&[isize]]) -> CnfFormula {
        CnfFormula::from(
            clauses.iter().map(|c| c.iter().map(|&l| Lit::from_dimacs(l)).collect::<Vec<_>>()),
        )
    }

    /// The proof of a run that solves, adds the `later` clauses and solves again.
    fn proof(first: &CnfFormula, later: &CnfFormula) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut solver = Solver::new();
        solver.write_proof(&mut bytes, ProofFormat::Varisat);
        solver.add_formula(first);
        solver.solve().unwrap();
        later.iter().for_each(|clause| solver.add_clause(clause));
        solver.solve().unwrap();
        drop(solver);
        bytes
    }

    fn verdict(formula: &CnfFormula, proof: &[u8]) -> Result<(), String> {
        check(formula, proof, None, &Stop::new()).map_err(|error| error.to_string())
    }

    const ALL_FOUR: [&[isize]; 4] = [&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]];

    #[test]
    fn accepts_a_refutation_also_of_opposite_units() {
        for formula in [formula(&ALL_FOUR), formula(&[&[1], &[-1], &[2, 3]])] {
            assert_eq!(verdict(&formula, &proof(&formula, &CnfFormula::new())), Ok(()));
        }
    }

    #[test]
    fn refuses_whatever_is_not_a_refutation_of_this_formula() {
        let (all, three, none) = (formula(&ALL_FOUR), formula(&ALL_FOUR[..3]), CnfFormula::new());
        let refutation = proof(&all, &none);
        assert!(verdict(&three, &refutation).is_err());
        assert!(verdict(&all, &refutation[..refutation.len() / 2]).is_err());
        assert!(verdict(&three, &proof(&three, &none)).unwrap_err().contains("empty clause"));
        let smuggled = proof(&three, &formula(&ALL_FOUR[3..]));
        assert!(verdict(&three, &smuggled).unwrap_err().contains("adds an input clause"));
    }
}
