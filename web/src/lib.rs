//! The library's calls for the page, as one function on JSON. `page/library/calls.ts` lists them.
//!
//! A worker that is searching hears nothing, so the page stops it by ending it. All that a stopped call
//! leaves is what it has reported.

mod files;
mod limits;
mod requests;

use serde::{Deserialize, Serialize};
use serde_json::json;
use subsq_sat::format::Paper;
use subsq_sat::{ProblemSpec, Request, Settings, Square, Stop};
use wasm_bindgen::prelude::*;

use limits::{Failure, build};

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "snake_case")]
enum Call {
    Run {
        request: Box<Request<ProblemSpec>>,
        /// A list ends at the first square that is not among these.
        #[serde(default)]
        seen: Vec<Square>,
    },
    Inspect {
        problem: ProblemSpec,
        entries: Option<Vec<Option<i64>>>,
    },
    ReadSquare,
    ReadText,
    ProblemFile {
        problem: ProblemSpec,
        any_residuum: bool,
    },
    SquareFile {
        problem: ProblemSpec,
        square: Vec<i64>,
        format: String,
    },
    SheetFile {
        problem: ProblemSpec,
        settings: Box<Settings>,
        paper: Paper,
        puzzles: Vec<StoredPuzzle>,
        format: String,
    },
    Formula {
        problem: ProblemSpec,
    },
    Refutation {
        problem: ProblemSpec,
    },
}

#[derive(Deserialize)]
struct StoredPuzzle {
    given: Square,
    square: Square,
}

/// Returns JSON, or the file that was asked for. `input` is a file to read.
///
/// # Errors
///
/// A `Failure` in JSON.
#[wasm_bindgen]
pub fn call(call: &str, input: &[u8]) -> Result<Vec<u8>, String> {
    let call =
        serde_json::from_str(call).map_err(|error| subsq_sat::Error::Invalid(error.to_string()));
    call.map_err(Failure::from).and_then(|call| answer(call, input)).map_err(|it| it.0.to_string())
}

fn answer(call: Call, input: &[u8]) -> Result<Vec<u8>, Failure> {
    Ok(match call {
        Call::Run { request, seen } => as_json(requests::run(*request, &seen)?),
        Call::Inspect { problem, entries } => {
            let problem = build(problem)?;
            let entries = entries.unwrap_or_else(|| vec![None; problem.order().pow(2)]);
            as_json(limits::check_groups(json!(problem.inspect(&entries)?))?)
        }
        Call::ReadSquare => as_json(files::read_square(input)?),
        Call::ReadText => {
            let mut spec = ProblemSpec::default();
            spec.read_file(input)?;
            as_json(spec.file)
        }
        Call::ProblemFile { problem, any_residuum } => {
            let problem = build(problem)?;
            as_json(if any_residuum { problem.with_residuum(None) } else { problem }.to_toml()?)
        }
        Call::SquareFile { problem, square, format } => {
            files::square(&build(problem)?, &Square::new(square)?, &format)?
        }
        Call::SheetFile { problem, settings, paper, puzzles, format } => {
            let options = settings.for_puzzles();
            let stored = puzzles.into_iter().map(|puzzle| (puzzle.given, puzzle.square));
            let sheet =
                subsq_sat::restore_puzzles(&build(problem)?, &options, stored, &Stop::new())?;
            files::written(&format, |out| {
                out.print_on(paper);
                out.puzzles(&sheet)
            })?
        }
        Call::Formula { problem } => files::formula(&build(problem)?)?,
        Call::Refutation { problem } => files::refutation(&build(problem)?)?,
    })
}

fn as_json(result: impl Serialize) -> Vec<u8> {
    json!(result).to_string().into()
}
