//! Holds a proof back until there is a refutation to check.
//!
//! The solver's proof stream waits in a spool, and is checked once the solver has said
//! "unsatisfiable" and given back its memory. So a square costs no checking. Only when the spool is
//! full does the checker start early, beside the solver, so that a long run cannot fill the disk.

use std::io::{self, BufReader, Cursor, Read, Seek, Write};
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use tempfile::SpooledTempFile;

use super::ProofFile;
use super::check::{Claim, check};
use super::export::Draft;
use crate::error::Error;
use crate::run::stop::Stop;
use crate::sat::cnf::Clauses;

/// The spool's bytes in memory, and beyond that in a nameless temporary file: about a minute's worth.
pub(super) const IN_MEMORY: u64 = 2 << 20;
pub(crate) const SPOOL_SIZE: u64 = 512 << 20;

/// How many pieces of the proof the solver may get ahead of a checker beside it.
const WAITING: usize = 16;

/// What a proof shows, and its file if one was asked for.
type Checked = Result<(Claim, Option<Draft>), Error>;

/// A proof in the making. Dropping it dismisses its checker.
pub(super) struct Backlog {
    formula: Arc<Clauses>,
    file: Option<ProofFile>,
    spool: SpooledTempFile,
    spooled: u64,
    capacity: u64,
    /// The checker, if it has started early, and the way to it.
    early: Option<(SyncSender<Vec<u8>>, JoinHandle<Checked>)>,
    stop: Stop,
}

impl Backlog {
    pub fn new(formula: Arc<Clauses>, file: Option<ProofFile>, capacity: u64, stop: &Stop) -> Self {
        let (spool, stop) = (SpooledTempFile::new(IN_MEMORY as usize), stop.child());
        Self { formula, file, spool, spooled: 0, capacity, early: None, stop }
    }

    /// Takes the next piece of the proof. It fails if the checker has ended, and then
    /// [`Self::check`] tells why.
    pub fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some((sender, _)) = &self.early {
            return sender.send(bytes.into()).map_err(io::Error::other);
        }
        if self.spooled + bytes.len() as u64 <= self.capacity && self.spool.write_all(bytes).is_ok()
        {
            self.spooled += bytes.len() as u64;
            return Ok(());
        }
        // A pipe would raise SIGPIPE in a process that is not ours.
        let (sender, receiver) = mpsc::sync_channel(WAITING);
        let checker = self.checker(Pieces { receiver, current: Cursor::default() });
        self.early = Some((sender, thread::Builder::new().spawn(checker)?));
        self.push(bytes)
    }

    /// Checks that the proof, which is now complete, shows what is claimed. Returns its file, if one
    /// was asked for.
    pub fn check(mut self, claim: &Claim) -> Result<Option<Draft>, Error> {
        let (shown, draft) = match self.early.take() {
            None => self.checker(io::empty())()?,
            Some((sender, checker)) => {
                drop(sender);
                checker.join().unwrap_or_else(|panic| resume_unwind(panic))?
            }
        };
        claim.confirm(&shown)?;
        Ok(draft)
    }

    /// The check of what is in the spool, followed by `rest`.
    fn checker<R: Read + Send>(&mut self, rest: R) -> impl FnOnce() -> Checked + use<R> {
        let mut spool = std::mem::replace(&mut self.spool, SpooledTempFile::new(0));
        let (formula, file) = (Arc::clone(&self.formula), self.file.clone());
        let (spooled, stop) = (self.spooled, self.stop.clone());
        move || {
            spool.rewind()?;
            let proof = BufReader::new(Until(spool.take(spooled).chain(rest), &stop));
            let Some(file) = file else { return Ok((check(&formula, proof, None, &stop)?, None)) };
            let (shown, draft) =
                Draft::of_steps(&file, |writer| check(&formula, proof, Some(writer), &stop))?;
            Ok((shown, Some(draft)))
        }
    }
}

impl Drop for Backlog {
    fn drop(&mut self) {
        self.stop.cancel();
        if let Some((sender, checker)) = self.early.take() {
            drop(sender);
            checker.join().ok();
        }
    }
}

/// The pieces that come through a channel, as one stream.
struct Pieces {
    receiver: Receiver<Vec<u8>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            let Ok(piece) = self.receiver.recv() else { return Ok(0) };
            self.current = Cursor::new(piece);
        }
        self.current.read(buffer)
    }
}

/// A stream that fails once the stop is raised.
struct Until<'a, R>(R, &'a Stop);

impl<R: Read> Read for Until<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_raised() { Err(io::Error::other("stopped")) } else { self.0.read(buffer) }
    }
}

#[cfg(test)]
mod tests {
    use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

    use super::*;

    fn formula(clauses: &[&[isize]]) -> Clauses {
        let mut formula = Clauses::default();
        for clause in clauses {
            formula.push(&clause.iter().map(|&lit| Lit::from_dimacs(lit)).collect::<Vec<_>>());
        }
        formula
    }

    /// The proof of a run that solves, adds the `later` clauses and solves again.
    fn proof(first: &Clauses, later: &Clauses) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut solver = Solver::new();
        solver.write_proof(&mut bytes, ProofFormat::Varisat);
        first.iter().for_each(|clause| solver.add_clause(clause));
        solver.solve().unwrap();
        later.iter().for_each(|clause| solver.add_clause(clause));
        solver.solve().unwrap();
        drop(solver);
        bytes
    }

    fn verdict_on(formula: &Clauses, proof: &[u8], cubes: &[&[Lit]]) -> Result<(), String> {
        let mut claim = Claim::default();
        for cube in cubes {
            claim.refute(cube);
        }
        let [spooled, overflowing] = [SPOOL_SIZE, 3].map(|capacity| {
            let mut backlog = Backlog::new(formula.clone().into(), None, capacity, &Stop::new());
            proof.chunks(2).try_for_each(|piece| backlog.push(piece)).ok();
            backlog.check(&claim).map(drop).map_err(|error| error.to_string())
        });
        assert_eq!(spooled, overflowing);
        spooled
    }

    fn verdict(formula: &Clauses, proof: &[u8]) -> Result<(), String> {
        verdict_on(formula, proof, &[&[]])
    }

    const ALL_FOUR: [&[isize]; 4] = [&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]];

    #[test]
    fn accepts_a_refutation_also_of_opposite_units() {
        for formula in [formula(&ALL_FOUR), formula(&[&[1], &[-1], &[2, 3]])] {
            assert_eq!(verdict(&formula, &proof(&formula, &Clauses::default())), Ok(()));
        }
    }

    #[test]
    fn the_refutation_of_a_cube_holds_for_that_cube_alone() {
        let three = formula(&ALL_FOUR[..3]);
        let [refuted, open] = [-1, 1].map(|lit| [Lit::from_dimacs(lit)]);
        let mut bytes = Vec::new();
        let mut solver = Solver::new();
        solver.write_proof(&mut bytes, ProofFormat::Varisat);
        three.iter().for_each(|clause| solver.add_clause(clause));
        for (cube, satisfiable) in [(refuted, false), (open, true)] {
            solver.assume(&cube);
            assert_eq!(solver.solve().unwrap(), satisfiable);
        }
        drop(solver);
        assert_eq!(verdict_on(&three, &bytes, &[&refuted]), Ok(()));
        assert!(verdict_on(&three, &bytes, &[&refuted, &open]).is_err());
        assert!(verdict(&three, &bytes).is_err());
    }

    #[test]
    fn refuses_whatever_is_not_a_refutation_of_this_formula() {
        let (all, three, none) = (formula(&ALL_FOUR), formula(&ALL_FOUR[..3]), Clauses::default());
        let refutation = proof(&all, &none);
        assert!(verdict(&three, &refutation).is_err());
        assert!(verdict(&all, &refutation[..refutation.len() / 2]).is_err());
        assert!(verdict(&three, &proof(&three, &none)).unwrap_err().contains("empty clause"));
        let smuggled = proof(&three, &formula(&ALL_FOUR[3..]));
        assert!(verdict(&three, &smuggled).unwrap_err().contains("adds an input clause"));
    }
}
