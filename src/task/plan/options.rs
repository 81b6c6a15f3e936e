//! How a question is to be answered.

use crate::error::Error;
use crate::macros::{builders, named};
use crate::model::problem::Problem;
use crate::run::threads::affordable;
use crate::sat::added::AddedClauses;
use crate::sat::encode::{Encoder, Load, Streamliner};
use crate::sat::meter::Meter;
use crate::sat::proof::export::ProofFile;
use crate::sat::recipe::Recipe;
use crate::sat::solver::outside::Outside;
use crate::sat::solver::session::Proof;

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

named!(Strategy, "engine", "auto" => Auto, "sat" => Sat, "anneal" => Anneal);

/// How [`solve`](crate::solve) and [`spectrum`](crate::spectrum) work. The same
/// problem and options give the same square.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which engines may answer.
    pub strategy: Strategy,
    /// The formula that a SAT solver gets.
    pub encoder: Encoder,
    /// Your own clauses, which a square must satisfy too. A SAT solver then always runs, and no
    /// symmetry is broken.
    pub clauses: Option<AddedClauses>,
    /// Search only under this assumption. The answer is then a square or "unknown", never "none".
    pub streamliner: Option<Streamliner>,
    /// Another seed gives another search.
    pub seed: u64,
    /// The cores to use. Differently seeded searches race on them, and the embedded solver splits a
    /// long search into cubes, unless it writes a proof file. The default is 1.
    pub threads: usize,
    /// Check the embedded solver's refutations before saying "none". On by default.
    pub check_proof: bool,
    /// Write the refutation here. A solver then always runs; an outside one picks the format.
    pub proof: Option<ProofFile>,
    /// An outside solver in place of the embedded one: its program and arguments. In those, `{cnf}`
    /// stands for the formula's file, which otherwise comes last; `{result}` for a result file,
    /// which minisat and glucose get unasked; `{proof}` for the file of its refutation; and `{seed}`
    /// for the seed.
    pub solver: Option<Vec<String>>,
    /// A checker of the outside solver's refutation: its program and arguments. It gets `{cnf}` and
    /// `{proof}`, and must print `s VERIFIED`.
    pub checker: Option<Vec<String>>,
    /// If [`solve`](crate::solve) finds that there is no square, it goes on to look for a minimal
    /// [`Conflict`](crate::Conflict), up to order 32. Which one it finds can depend on the machine's speed.
    pub why: bool,
    /// Count the solver's conflicts, and give every answer [`Statistics`](crate::Statistics), also in its
    /// JSON form.
    pub statistics: bool,
    /// Where the statistics go, once a run has begun.
    pub(crate) meter: Option<Meter>,
}

builders!(Options {
    with_strategy(strategy: Strategy),
    with_encoder(encoder: Encoder),
    with_streamliner(streamliner: impl Into<Option<Streamliner>>),
    with_seed(seed: u64),
    with_threads(threads: usize),
    with_check_proof(check_proof: bool),
    with_proof(proof: impl Into<Option<ProofFile>>),
    with_solver(solver: impl Into<Option<Vec<String>>>),
    with_checker(checker: impl Into<Option<Vec<String>>>),
    with_why(why: bool),
    with_clauses(clauses: impl Into<Option<AddedClauses>>),
    with_statistics(statistics: bool),
});

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            encoder: Encoder::default(),
            streamliner: None,
            seed: 0,
            threads: 1,
            check_proof: true,
            proof: None,
            solver: None,
            checker: None,
            why: false,
            clauses: None,
            statistics: false,
            meter: None,
        }
    }
}

impl Options {
    /// The same options with a meter of their own, unless they are part of a run that has one.
    pub(crate) fn metered(&self) -> Self {
        let meter = self.meter.clone().unwrap_or_else(|| Meter::new(self.statistics));
        Self { meter: Some(meter), ..self.clone() }
    }

    /// The formula that a dump would have.
    pub(crate) fn recipe(&self) -> Recipe {
        Recipe::new(self.encoder, self.clauses.as_ref(), self.meter.as_ref())
    }

    /// That for the embedded solver, which nobody sees unless a proof is written.
    pub(crate) fn embedded(&self) -> Recipe {
        let encoder = Encoder { trim: self.proof.is_none(), ..self.encoder };
        Recipe::new(encoder, self.clauses.as_ref(), self.meter.as_ref())
    }

    /// What holds the formula that was asked for.
    pub(crate) fn load(&self, problem: &Problem) -> Load {
        let checked = self.streamliner.is_none() && (self.check_proof || self.proof.is_some());
        Load::racing(affordable(self.threads)).checking(problem, checked)
    }

    /// What becomes of the embedded solver's proof. It fails now if that has nowhere to go.
    pub(crate) fn proof_handling(&self) -> Result<Proof<'_>, Error> {
        match &self.proof {
            Some(file) => file.probe().map(|()| Proof::Checked(Some(file))),
            None if self.check_proof => Ok(Proof::Checked(None)),
            None => Ok(Proof::Unchecked),
        }
    }

    /// One for each thread.
    pub(crate) fn seeds(&self) -> Vec<u64> {
        let mut rng = fastrand::Rng::with_seed(self.seed);
        (0..affordable(self.threads)).map(|_| rng.u64(..)).collect()
    }

    pub(super) fn outside(&self) -> Result<Option<Outside<'_>>, Error> {
        let new =
            |solver| Outside::new(solver, self.seed, self.checker.as_deref(), self.proof.as_ref());
        self.solver.as_deref().map(new).transpose()
    }

    pub(crate) fn validate_for_a_shard(&self) -> Result<(), Error> {
        if self.strategy == Strategy::Anneal
            || self.streamliner.is_some()
            || self.proof.is_some()
            || self.solver.is_some()
        {
            return Err(Error::Invalid(
                "a shard runs the embedded solver on the whole formula, and writes no proof file"
                    .into(),
            ));
        } else if self.clauses.is_some() {
            return Err(Error::Invalid("a shard takes no added clauses".into()));
        } else if self.why {
            return Err(Error::Invalid("one shard cannot say why there is no square".into()));
        }
        self.validate()
    }

    pub(crate) fn validate_for_an_objective(&self) -> Result<(), Error> {
        let why = if self.proof.is_some() {
            "an optimum rests on several formulas, so there is no one proof to write; ask for a \
             better square as a problem of its own"
        } else if self.streamliner.is_some() {
            "a streamliner may lose the best square, so it cannot be used with an objective"
        } else if self.clauses.is_some() {
            "added clauses fit only one formula, and the search for an optimum needs several"
        } else {
            return self.validate();
        };
        Err(Error::Invalid(why.into()))
    }

    /// Refuses options that contradict each other.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let (proof, solver) = (self.proof.is_some(), self.solver.is_some());
        Err(Error::Invalid(String::from(if self.threads == 0 {
            "at least one thread is needed"
        } else if self.strategy == Strategy::Anneal && (proof || solver) {
            "annealing uses no SAT solver and writes no proof; choose the sat engine"
        } else if self.streamliner.is_some() && self.strategy == Strategy::Anneal {
            "a streamliner is an assumption for the SAT solver, which annealing does not use"
        } else if self.streamliner.is_some() && (proof || self.checker.is_some()) {
            "a refutation under a streamliner proves nothing, so there is no proof to write or check"
        } else if self.why && (self.strategy == Strategy::Anneal || self.streamliner.is_some()) {
            "annealing and streamliners never say \"none\", so they cannot say why"
        } else if self.clauses.is_some() && self.strategy == Strategy::Anneal {
            "added clauses are for a SAT solver, which annealing does not use"
        } else if self.clauses.is_some() && (self.why || self.streamliner.is_some()) {
            "added clauses fit only the problem's own formula, so they cannot be used with a streamliner or --why"
        } else if self.checker.is_some() && !solver {
            "a checker is for an outside solver; the embedded solver's proofs are checked in process"
        } else {
            return self.outside().map(drop);
        })))
    }
}
