//! The library's calls for the page, as one function on JSON. `page/protocol.ts` has the types.
//!
//! A worker that is searching hears nothing, so the page stops it by ending it. All that a stopped call
//! leaves is what it has [reported](report).

mod files;
mod question;
mod searches;

use serde::Deserialize;
use serde_json::{Value, json};
use subsq_sat::{Error, Level, PuzzleOptions, Stop};
use wasm_bindgen::prelude::*;

use question::{Question, partial};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(json: &str);
}

fn report(progress: Value) {
    report_progress(&progress.to_string());
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "snake_case")]
enum Request {
    Inspect { question: Question, entries: Vec<Option<i64>> },
    Read,
    Solve { question: Question, how: searches::How },
    Another { question: Question, seed: u64, seen: Vec<Vec<i64>> },
    Spectrum { question: Question, how: searches::How },
    Count { question: Question, method: Option<String> },
    Estimate { question: Question, precision: f64, seed: u64 },
    Puzzles { question: Question, level: String, limit: usize, seed: u64, format: Option<String> },
    Hint { question: Question, entries: Vec<Option<i64>> },
    Save { question: Question, format: String, square: Option<Vec<i64>> },
}

/// Returns JSON, or the file that was asked for. `input` is a file to read.
#[wasm_bindgen]
pub fn call(request: &str, input: &[u8]) -> Result<Vec<u8>, JsError> {
    Ok(answer(serde_json::from_str(request)?, input)?)
}

fn answer(request: Request, input: &[u8]) -> Result<Vec<u8>, Error> {
    let result = match request {
        Request::Inspect { question, entries } => question.inspect(entries)?,
        Request::Read => files::read(input)?,
        Request::Solve { question, how } => searches::solve(&question.problem()?, &how)?,
        Request::Another { question, seed, seen } => {
            searches::another(&question.problem()?, seed, &seen)?
        }
        Request::Spectrum { question, how } => searches::spectrum(&question.problem()?, &how)?,
        Request::Count { question, method } => searches::count(&question.problem()?, method)?,
        Request::Estimate { question, precision, seed } => {
            searches::estimate(&question.problem()?, precision, seed)?
        }
        Request::Puzzles { question, level, limit, seed, format } => {
            let options = PuzzleOptions::default().with_level(level.parse::<Level>()?);
            let (options, mut done) = (options.with_limit(limit).with_seed(seed), 0);
            let made = subsq_sat::puzzles(&question.problem()?, &options, &Stop::new(), |_| {
                done += 1;
                report(json!({"done": done, "total": limit}));
            })?;
            let Some(first) = made.puzzles.first() else {
                return Err(Error::Invalid(made.reason.unwrap_or_default()));
            };
            match format {
                Some(format) => return files::written(&format, |out| out.puzzles(&made)),
                None => json!({"file": first.problem.to_toml()?, "ground": first.ground}),
            }
        }
        Request::Hint { question, entries } => {
            json!(subsq_sat::hint(&question.problem()?, Some(&partial(&entries)?), &Stop::new())?)
        }
        Request::Save { question, format, square } => {
            return files::save(&question.problem()?, &format, square);
        }
    };
    Ok(result.to_string().into())
}
