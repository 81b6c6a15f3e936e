//! Files that a visitor opens or saves.

use std::io;

use serde_json::{Value, json};
use subsq_sat::format::{Reader, Writer};
use subsq_sat::{
    Encoder, Error, Options, Problem, ProofFile, ProofFormat, Square, Stop, Strategy, Task, dimacs,
};

use crate::limits::{Failure, MAX_MEMORY, check_order, too_large};

/// The first square of a file, with an empty text for any blank, and what the visitor should know of it.
pub fn read_square(input: &[u8]) -> Result<Value, Failure> {
    let mut reader = Reader::new(input, None);
    let mut first = reader.next();
    if let Some(Err(_)) = first {
        let mut partial = Reader::partial(input, None).with_blank(Square::BLANK);
        if let found @ Some(Ok(_)) = partial.next() {
            (reader, first) = (partial, found);
        }
    }
    let square = first.unwrap_or_else(|| Err(Error::Invalid("there is no square".into())))?;
    check_order(square.order())?;
    let assumption = reader.assumption().map(String::from);
    let has_more = reader.next().transpose()?.is_some();
    let text =
        |&value: &i64| if value == Square::BLANK { String::new() } else { value.to_string() };
    let cells: Vec<_> = square.cells().iter().map(text).collect();
    Ok(json!({"cells": cells, "assumption": assumption, "has_more": has_more}))
}

/// A square that is not valid is written with its verdict.
pub fn square(problem: &Problem, square: &Square, format: &str) -> Result<Vec<u8>, Error> {
    written(format, |out| match problem.verify(square) {
        Ok(residuum) => {
            out.solving(problem);
            out.square(square, residuum)
        }
        Err(_) => {
            let rules = problem.rules();
            out.brief_verdict("the square", square, &rules, &square.check(&rules))
        }
    })
}

pub fn formula(problem: &Problem) -> Result<Vec<u8>, Failure> {
    let (options, mut dump) = (by_sat(), Vec::new());
    // A dump takes less memory than its formula in a solver.
    if subsq_sat::predicted_memory(problem, Task::Solve(&options))? > options.encoder.memory_limit {
        return Err(too_large("this formula"));
    }
    dimacs::write_plain(problem, &options.encoder, &mut dump, &Stop::new())?;
    Ok(dump)
}

pub fn refutation(problem: &Problem) -> Result<Vec<u8>, Error> {
    let proof = ProofFile::in_memory(ProofFormat::Drat);
    subsq_sat::solve(problem, &by_sat().with_proof(proof.clone()), &Stop::new())?;
    proof.take().ok_or_else(|| Error::Invalid("there is no refutation".into()))
}

pub fn written(
    format: &str,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> Result<Vec<u8>, Error> {
    let mut out = Writer::new(Vec::new(), format.parse()?);
    write(&mut out)?;
    Ok(out.into_inner()?)
}

fn by_sat() -> Options {
    let encoder = Encoder::default().with_memory_limit(MAX_MEMORY << 20);
    Options::default().with_strategy(Strategy::Sat).with_encoder(encoder)
}
