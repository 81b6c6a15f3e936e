//! The calls that answer with squares: solve, spectrum, construct.

use std::path::PathBuf;

use pyo3::prelude::*;
use subsq_sat::{Encoder, Error, Options, ProofFile, ProofFormat};

use crate::cells::Cells;
use crate::errors::exception;
use crate::job::{self, Job, Watch};
use crate::problem::Problem;

/// What every search by SAT takes.
#[derive(FromPyObject)]
pub struct Search {
    pub threads: Option<usize>,
    pub no_check: bool,
    encoding: String,
    symmetry: bool,
    ledger: bool,
}

impl Search {
    pub fn encoder(&self, watch: &Watch) -> Result<Encoder, Error> {
        Ok(Encoder::default()
            .with_encoding(self.encoding.parse()?)
            .with_break_symmetry(self.symmetry)
            .with_ledger(self.ledger)
            .with_memory_limit(watch.memory))
    }
}

#[derive(FromPyObject)]
pub struct Solving {
    search: Search,
    engine: String,
    seed: u64,
    solver: Option<Vec<String>>,
    checker: Option<Vec<String>>,
    streamline: Option<String>,
    proof: Option<(PathBuf, Option<String>)>,
}

impl Solving {
    fn options(self, watch: &Watch) -> Result<Options, Error> {
        let proof = match self.proof {
            Some((path, Some(format))) => Some(ProofFile::new(path, format.parse()?)),
            // An outside solver picks its own format.
            Some((path, None)) if self.solver.is_some() => {
                Some(ProofFile::new(path, ProofFormat::default()))
            }
            Some((path, None)) => Some(ProofFile::new(&path, ProofFormat::of_path(&path)?)),
            None => None,
        };
        Ok(Options::default()
            .with_strategy(self.engine.parse()?)
            .with_encoder(self.search.encoder(watch)?)
            .with_streamliner(self.streamline.map(|name| name.parse()).transpose()?)
            .with_seed(self.seed)
            .with_threads(job::threads(self.search.threads))
            .with_check_proof(!self.search.no_check)
            .with_proof(proof)
            .with_solver(self.solver)
            .with_checker(self.checker))
    }
}

#[derive(IntoPyObject)]
pub struct Outcome {
    status: &'static str,
    cells: Option<Cells>,
    reason: Option<String>,
    proof_checked: bool,
}

impl From<subsq_sat::Outcome> for Outcome {
    fn from(outcome: subsq_sat::Outcome) -> Self {
        use subsq_sat::Outcome::{Sat, Unknown, Unsat};
        let (status, cells, reason, proof_checked) = match outcome {
            Sat(square) => ("sat", Some(square.into()), None, false),
            Unsat { reason, proof_checked, .. } => ("unsat", None, Some(reason), proof_checked),
            Unknown { reason, .. } => ("unknown", None, Some(reason), false),
        };
        Self { status, cells, reason, proof_checked }
    }
}

#[derive(IntoPyObject)]
pub struct Answer {
    residuum: Option<u64>,
    engine: String,
    totals: Vec<(String, i128)>,
    method: String,
    outcome: Outcome,
}

impl From<subsq_sat::Answer> for Answer {
    fn from(answer: subsq_sat::Answer) -> Self {
        Self {
            residuum: answer.residuum,
            engine: answer.engine.to_string(),
            totals: answer.totals(),
            method: answer.method,
            outcome: answer.outcome.into(),
        }
    }
}

/// Its result is the answer, and the exception to raise with it if its proof could not be written.
#[pyfunction]
pub fn solve(problem: &Problem, how: Solving, watch: Watch) -> PyResult<Job> {
    let (problem, options) = (problem.0.clone(), how.options(&watch).map_err(exception)?);
    Job::start(&watch, move |worker| match subsq_sat::solve(&problem, &options, &worker.stop) {
        Err(Error::ProofLost { answer, cause }) => {
            Ok((Answer::from(*answer), Some(exception(*cause))))
        }
        answer => Ok((answer?.into(), None)),
    })
}

#[pyfunction]
pub fn spectrum(problem: &Problem, how: Solving, watch: Watch) -> PyResult<Job> {
    let (problem, options) = (problem.0.clone(), how.options(&watch).map_err(exception)?);
    Job::start(&watch, move |worker| {
        let decided = |_: &subsq_sat::Answer| worker.meter.add_one();
        let spectrum = subsq_sat::spectrum(&problem, &options, &worker.stop, decided)?;
        Ok(spectrum.residua.into_iter().map(Answer::from).collect::<Vec<_>>())
    })
}

#[pyfunction]
pub fn construct(
    py: Python<'_>,
    problem: &Problem,
    seed: u64,
    base: Option<Cells>,
) -> PyResult<Answer> {
    let problem = problem.0.clone();
    job::run(py, move |_| {
        let Some(base) = base else {
            return subsq_sat::construct_for(&problem, seed).map(Answer::from);
        };
        match subsq_sat::construct_on(&base, &problem) {
            Err(error @ Error::Rejected(_)) => {
                Err(Error::Invalid(format!("cannot build from this base: {error}")))
            }
            answer => answer.map(Answer::from),
        }
    })
}
