//! How a question is to be answered.

use crate::error::Error;
use crate::sat::encode::Encoder;
use crate::sat::solver::ProofFile;

/// Which engines may answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Whichever suits the problem.
    #[default]
    Auto,
    /// Always the SAT solver.
    Sat,
    /// Only local search, which never says "none".
    Anneal,
}

/// How [`solve`](crate::solve) and [`spectrum`](crate::spectrum) go about their work. The same
/// problem and options give the same square.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which engines may answer.
    pub strategy: Strategy,
    /// The formula that a SAT solver gets.
    pub encoder: Encoder,
    /// Another seed gives another search.
    pub seed: u64,
    /// The cores to use: differently seeded searches race on them. The default is 1.
    pub threads: usize,
    /// Check the embedded solver's refutations before saying "none". On by default.
    pub check_proof: bool,
    /// Write the refutation here. The embedded solver then always runs.
    pub proof: Option<ProofFile>,
    /// An outside solver in place of the embedded one: its program and arguments. The arguments
    /// `{cnf}` and `{result}` stand for the formula's file, which otherwise comes last, and for a
    /// result file, which minisat and glucose get unasked.
    pub solver: Option<Vec<String>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            encoder: Encoder::default(),
            seed: 0,
            threads: 1,
            check_proof: true,
            proof: None,
            solver: None,
        }
    }
}

impl Options {
    /// Refuses options that contradict each other.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let (proof, solver) = (self.proof.is_some(), self.solver.is_some());
        Err(Error::Invalid(String::from(if self.threads == 0 {
            "at least one thread is needed"
        } else if self.strategy == Strategy::Anneal && (proof || solver) {
            "annealing uses no SAT solver and writes no proof; choose the sat engine"
        } else if proof && solver {
            "only the embedded solver writes proofs; for an outside one, dump the formula and use that solver's own option"
        } else {
            return Ok(());
        })))
    }
}
