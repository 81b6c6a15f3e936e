//! Holds a proof back until there is a refutation to check.
//!
//! The solver's proof stream waits in a spool, and is checked once the solver has said
//! "unsatisfiable" and given back its memory. So a square costs no checking. Only when the spool is
//! full, or can have no file, does the checker start early. It then takes turns with the solver.

use std::io::{Read, Seek, Write};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Poll;

use tempfile::SpooledTempFile;

use super::check::{CheckerState, Claim, check};
use super::export::PendingProof;
use super::export::ProofFile;
use crate::error::Error;
use crate::run::IS_WASM;
use crate::run::pace::resume;
use crate::run::stop::Stop;
use crate::sat::cnf::Clauses;

/// The spool's bytes in memory, and beyond that in a nameless temporary file: about a minute's worth.
/// WebAssembly has no files.
pub(crate) const IN_MEMORY: u64 = if IS_WASM { 32 << 20 } else { 2 << 20 };
pub(crate) const SPOOL_SIZE: u64 = if IS_WASM { IN_MEMORY } else { 512 << 20 };

/// The bytes that the checker gets at a time.
const PIECE: u64 = 256 << 10;

/// The file of a proof whose steps all hold.
type Checked = Result<PendingProof, Error>;

/// A proof in the making.
pub(crate) struct ProofBuffer {
    spool: SpooledTempFile,
    spooled: u64,
    capacity: u64,
    state: Rc<CheckerState>,
    checker: Pin<Box<dyn Future<Output = Checked>>>,
    /// Once the checker has ended.
    verdict: Option<Checked>,
}

impl ProofBuffer {
    pub fn new(formula: Arc<Clauses>, file: Option<ProofFile>, capacity: u64, stop: &Stop) -> Self {
        let stop = stop.clone().into();
        let state =
            Rc::new(CheckerState { inbox: None.into(), shown: Claim::default().into(), stop });
        let shared = Rc::clone(&state);
        let checker = Box::pin(async move {
            let Some(file) = file else {
                return check(&formula, &shared, None).await.map(|()| PendingProof::default());
            };
            PendingProof::of_steps(&file, async |writer| {
                check(&formula, &shared, Some(writer)).await
            })
            .await
        });
        let spool = SpooledTempFile::new(IN_MEMORY as usize);
        Self { spool, spooled: 0, capacity, state, checker, verdict: None }
    }

    /// From now on, it is this that ends the check.
    pub fn heed(&mut self, stop: &Stop) {
        self.state.stop.replace(stop.clone());
    }

    /// Takes the next piece of the proof. If that does not hold, [`Self::check`] tells why.
    pub fn push(&mut self, bytes: &[u8]) {
        if self.spooled + bytes.len() as u64 <= self.capacity && self.spool.write_all(bytes).is_ok()
        {
            self.spooled += bytes.len() as u64;
        } else {
            self.drain();
            self.feed(bytes.into());
            self.capacity = self.capacity.min(IN_MEMORY);
        }
    }

    /// Checks that the proof, which is now complete, shows what is claimed.
    pub fn check(mut self, claim: &Claim) -> Result<PendingProof, Error> {
        self.drain();
        self.feed(Vec::new());
        let pending = self.verdict.expect("the checker ends with its input")?;
        claim.confirm(&self.state.shown.take())?;
        Ok(pending)
    }

    /// Checks that what the proof has gained since the last such call shows what is claimed.
    pub fn check_so_far(&mut self, claim: &Claim) -> Result<(), Error> {
        self.drain();
        self.verdict.take().transpose()?;
        claim.confirm(&self.state.shown.take())
    }

    fn drain(&mut self) {
        let mut spool =
            std::mem::replace(&mut self.spool, SpooledTempFile::new(IN_MEMORY as usize));
        let mut read = spool.rewind();
        while self.spooled > 0 && self.verdict.is_none() {
            let mut piece = vec![0; self.spooled.min(PIECE) as usize];
            self.spooled -= piece.len() as u64;
            read = read.and_then(|()| spool.read_exact(&mut piece));
            if let Err(cause) = read {
                self.verdict = Some(Err(cause.into()));
                break;
            }
            self.feed(piece);
        }
    }

    fn feed(&mut self, piece: Vec<u8>) {
        self.state.inbox.set(Some(piece));
        if self.verdict.is_none()
            && let Poll::Ready(verdict) = resume(self.checker.as_mut())
        {
            self.verdict = Some(verdict);
        }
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
            let mut proof_buffer =
                ProofBuffer::new(formula.clone().into(), None, capacity, &Stop::new());
            proof.chunks(2).for_each(|piece| proof_buffer.push(piece));
            proof_buffer.check(&claim).map(drop).map_err(|error| error.to_string())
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
