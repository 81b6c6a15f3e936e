//! Puts a problem to an outside DIMACS solver: dump, run, decode, and check any refutation.
//!
//! All files live in one temporary folder, which is gone when this returns.

mod command;
mod process;

pub(crate) use command::SEED;

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::thread;
use std::time::Duration;

use web_time::Instant;

use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::IS_WASM;
use crate::run::stop::Stop;
use crate::sat::dimacs::header::Purpose;
use crate::sat::dimacs::{self, Reply};
use crate::sat::encode::Streamliner;
use crate::sat::meter::Phase;
use crate::sat::proof::export::PendingProof;
use crate::sat::proof::export::ProofFile;
use crate::sat::recipe::Recipe;
use command::{CNF, FinishedRun, PROOF, Program, RESULT, file};

/// How rate, drat-trim, dpr-trim, gratgen, cake_lpr and lrat-check say that a proof holds.
const ACCEPTED: [&str; 3] = ["s VERIFIED", "s VERIFIED UNSAT", "c VERIFIED"];

/// An outside solver, and what is done with its refutation.
pub(crate) struct Outside<'a> {
    solver: Program,
    checker: Option<Program>,
    proof: Option<&'a ProofFile>,
}

impl<'a> Outside<'a> {
    /// Each command is a program and its arguments.
    pub fn new(
        solver: &[String],
        seed: u64,
        checker: Option<&[String]>,
        proof: Option<&'a ProofFile>,
    ) -> Result<Self, Error> {
        if IS_WASM {
            return Err(Error::Invalid("WebAssembly cannot run an outside solver".into()));
        }
        let solver = Program::solver(solver)?.with_seed(seed);
        if (checker.is_some() || proof.is_some()) && !solver.takes(PROOF) {
            return Err(Error::Invalid(format!(
                "the outside solver must be told to write a proof, as in `cadical {CNF} {PROOF}`"
            )));
        }
        Ok(Self { solver, checker: checker.map(Program::checker).transpose()?, proof })
    }

    pub fn solve(
        &self,
        problem: &Problem,
        recipe: &Recipe,
        streamliner: Option<Streamliner>,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        if let Some(proof) = self.proof {
            proof.probe()?;
        }
        let folder = tempfile::Builder::new().prefix("subsq-sat-").tempdir();
        let folder = folder.map_err(Error::in_the_temporary_folder)?;
        match self.solve_in(folder.path(), problem, recipe, streamliner, stop) {
            // The dump and the solver's files are the only streams.
            Err(Error::Io(cause)) => Err(Error::in_the_temporary_folder(cause)),
            Err(error @ (Error::Solver { .. } | Error::Unconfirmed(_))) => {
                has_room(folder.path()).map_err(Error::in_the_temporary_folder)?;
                Err(error)
            }
            result => result,
        }
    }

    fn solve_in(
        &self,
        folder: &Path,
        problem: &Problem,
        recipe: &Recipe,
        streamliner: Option<Streamliner>,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        let method =
            format!("{}, {}", recipe.encoder.method(problem, streamliner), self.solver.name());
        let stopped = || Answer::new(problem, Engine::Sat, &method, Outcome::stopped(stop));
        let dump = File::create(file(folder, CNF))?;
        if !dimacs::dump(problem, recipe, streamliner, Purpose::Solving, dump, stop)? {
            return stopped();
        }

        let stopwatch = recipe.meter.stopwatch();
        let ended = stopwatch.time(Phase::Solve, || self.solver.run(folder, stop));
        let Some(ended) = ended.map_err(|message| self.failed(message))? else { return stopped() };
        let decoded = self.decode(&ended, folder);
        if decoded.as_ref().ok().is_none_or(Answer::is_unknown) && is_interrupted(stop) {
            return stopped();
        }
        let mut answer = match decoded {
            Err(_) if ended.was_cut_off() => {
                let reason = format!("the outside solver was cut off ({})", ended.status);
                Answer::new(problem, Engine::Sat, &method, Outcome::Unknown { reason })?
            }
            answer => Answer { method: method.clone(), ..answer? },
        };
        let refuted = matches!(answer.outcome, Outcome::Unsat { .. });
        if refuted && let Some(checker) = &self.checker {
            answer.outcome = stopwatch.time(Phase::Check, || check(checker, folder, stop))?;
        }
        let copy = |proof: &ProofFile| PendingProof::copy_of(proof, &file(folder, PROOF));
        let pending = self.proof.filter(|_| refuted && !answer.is_unknown()).map(copy);
        pending.unwrap_or_default().deliver(answer, stop)
    }

    /// An exit status proves no verdict, but it does tell a crash from giving up.
    fn decode(&self, ended: &FinishedRun, folder: &Path) -> Result<Answer, Error> {
        let crashed = || self.failed(format!("failed {}", ended.epitaph()));
        let result = file(folder, RESULT);
        let output = if result.exists() { &result } else { &ended.stdout };
        let silent = fs::metadata(output)?.len() == 0;
        if ended.status.code().is_none() || silent && !(ended.status.success() && result.exists()) {
            return Err(crashed());
        }
        let reply = Reply::read(File::open(output)?).map_err(|error| {
            self.failed(format!("gave no usable answer: {error}; it ended {}", ended.epitaph()))
        })?;
        let answer = dimacs::decode(File::open(file(folder, CNF))?, &reply)?;
        match ended.status.code() {
            _ if answer.square().is_some() => Ok(answer),
            Some(0 | 10 | 15 | 20) => Ok(answer),
            _ => Err(crashed()),
        }
    }

    fn failed(&self, message: String) -> Error {
        Error::Solver { command: self.solver.name(), message }
    }
}

/// Has the refutation checked. Only a verdict in words counts, from a checker that ended well.
fn check(checker: &Program, folder: &Path, stop: &Stop) -> Result<Outcome, Error> {
    let name = checker.name();
    let failed = |message: String| Error::Unconfirmed(format!("checker `{name}` {message}"));
    let Some(ended) = checker.run(folder, stop).map_err(failed)? else {
        return Ok(Outcome::stopped(stop));
    };
    let accepted = ended.output().any(|line| ACCEPTED.contains(&line.as_str()))
        && !ended.output().any(|line| line.contains("NOT VERIFIED"));
    if accepted && matches!(ended.status.code(), Some(0 | 20)) {
        let reason =
            format!("an outside solver refuted the formula, and {name} verified its proof");
        Ok(Outcome::Unsat { reason, proof_checked: true })
    } else if is_interrupted(stop) {
        Ok(Outcome::stopped(stop))
    } else if ended.was_cut_off() {
        let reason = format!("the checker of the refutation was cut off ({})", ended.status);
        Ok(Outcome::Unknown { reason })
    } else {
        Err(failed(format!("did not verify the proof {}", ended.epitaph())))
    }
}

/// Whether the signal that may have ended a program has come to us too. It takes a moment to raise
/// the stop.
fn is_interrupted(stop: &Stop) -> bool {
    const PATIENCE: Duration = Duration::from_millis(200);
    let start = Instant::now();
    while !stop.is_cancelled() && start.elapsed() < PATIENCE {
        thread::sleep(PATIENCE / 40);
    }
    stop.is_cancelled()
}

/// A program that cannot write its files seldom says so.
fn has_room(folder: &Path) -> io::Result<()> {
    fs::write(folder.join("room"), [0; 1 << 14])
}
