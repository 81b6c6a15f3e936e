//! The library's requests, as jobs.

use std::ops::ControlFlow;
use std::sync::mpsc::SyncSender;

use pyo3::prelude::*;
use subsq_sat::format::Format;
use subsq_sat::{
    Error, Estimate, Observer, Operation, Progress, Puzzle, Request, Response, SeriesTable, Square,
};

use crate::answers::Answer;
use crate::call::Call;
use crate::errors::exception;
use crate::job::{Job, Worker};
use crate::problem::Problem;
use crate::puzzles::Puzzles;
use crate::writing::text;

/// A response, as Python takes it.
#[derive(IntoPyObject)]
#[allow(clippy::large_enum_variant, reason = "there is one for each call")]
enum Reply {
    /// With the exception to raise if its proof could not be written.
    Answer(Answer, Option<PyErr>),
    Spectrum(Vec<Answer>),
    Puzzles(Puzzles),
    /// What the command prints in JSON and as text, and whether that is all that was asked for.
    Printed(String, String, bool),
}

#[pyfunction]
pub fn run(problem: &Problem, operation: &str, call: Call) -> PyResult<Job> {
    let (operation, settings) = (operation.parse().map_err(exception)?, call.settings()?);
    settings.check(operation).map_err(exception)?;
    let request = Request { problem: subsq_sat::Problem::clone(problem), operation, settings };
    Job::spawn(&request.settings.clone(), problem.order(), move |worker, caller| {
        match request.run(&worker.stop, &Relay { worker, caller }) {
            Ok(Response::List { complete: false, .. }) => Err(worker.stopped()),
            Ok(response) => reply(response),
            Err(Error::ProofLost { answer, cause }) => {
                Ok(Reply::Answer((*answer).into(), Some(exception(*cause))))
            }
            Err(error @ Error::Rejected(_)) if operation == Operation::Construct => {
                Err(Error::Invalid(format!("cannot build from this base: {error}")))
            }
            Err(error) => Err(error),
        }
    })
}

fn reply(response: Response) -> Result<Reply, Error> {
    Ok(match response {
        Response::Answer(answer) => Reply::Answer(answer.into(), None),
        Response::Spectrum(spectrum) => {
            Reply::Spectrum(spectrum.residua.into_iter().map(Answer::from).collect())
        }
        Response::Puzzles(made) => Reply::Puzzles(made.into()),
        other => {
            let shown = |format| text(format, |out| other.write(out));
            Reply::Printed(shown(Format::Json)?, shown(Format::Text)?, other.is_complete())
        }
    })
}

/// Passes progress and listed squares on to the caller.
struct Relay<'a> {
    worker: &'a Worker,
    caller: &'a SyncSender<Square>,
}

impl Observer for Relay<'_> {
    fn improved(&self, _: &subsq_sat::Answer) {
        self.worker.reading().0 += 1;
    }

    fn decided(&self, _: &subsq_sat::Answer) {
        self.worker.reading().0 += 1;
    }

    fn counted(&self, Progress { done, total, .. }: Progress) {
        *self.worker.reading() = (done as u64, Some(total as u64), None);
    }

    fn estimated(&self, so_far: &Estimate) {
        let relative_error = so_far.total().map(|figure| figure.relative_error);
        *self.worker.reading() = (so_far.runs(), None, relative_error);
    }

    fn made(&self, _: &Puzzle) {
        self.worker.reading().0 += 1;
    }

    fn sampled(&self, is_uniform: bool) {
        self.worker.is_uniform.get_or_init(|| is_uniform);
    }

    fn listed(&self, square: &Square, _: i64) -> ControlFlow<()> {
        match self.worker.hand_over(square.clone(), self.caller) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    }
}

#[pyfunction]
pub fn is_hopeless(problem: &Problem, call: Call) -> PyResult<bool> {
    Ok(call.settings()?.for_counting().is_hopeless(problem))
}

#[pyfunction]
pub fn series(order: usize) -> PyResult<Vec<(i64, String)>> {
    Ok(SeriesTable::new(order, None).map_err(exception)?.by_residuum)
}
