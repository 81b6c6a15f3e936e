//! Files that a visitor opens or saves.

use std::io;

use serde_json::{Value, json};
use subsq_sat::format::{Reader, Writer};
use subsq_sat::{
    Error, Options, Problem, ProofFile, ProofFormat, Square, Stop, Strategy, Task, dimacs,
};

use crate::question::{MAX_ORDER, too_large};
use crate::searches::encoder;

/// The first square of a file, with null for any blanks, and what the visitor should know of it.
pub fn read(input: &[u8]) -> Result<Value, Error> {
    let (mut reader, mut has_blanks) = (Reader::new(input, None), false);
    let mut first = reader.next();
    if let Some(Err(_)) = first {
        let mut partial = Reader::partial(input, None);
        if let found @ Some(Ok(_)) = partial.next() {
            (reader, first, has_blanks) = (partial, found, true);
        }
    }
    let square = first.unwrap_or_else(|| Err(Error::Invalid("there is no square".into())))?;
    if square.order() > MAX_ORDER {
        return Err(too_large(&format!("an order above {MAX_ORDER}")));
    }
    let mut notes =
        Vec::from_iter(reader.assumption().map(|it| format!("a doubtful reading: {it}")));
    if reader.next().transpose()?.is_some() {
        notes.push("this is only the first of several squares".into());
    }
    let entry = |&value: &i64| (value != 0 || !has_blanks).then(|| value.to_string());
    let cells: Vec<_> = square.cells().iter().map(entry).collect();
    Ok(json!({"order": square.order(), "cells": cells, "notes": notes}))
}

/// A square in one of the library's formats, or else the problem as `toml`, `cnf` or `drat`.
pub fn save(problem: &Problem, format: &str, square: Option<Vec<i64>>) -> Result<Vec<u8>, Error> {
    let options = Options::default().with_strategy(Strategy::Sat).with_encoder(encoder());
    match (format, square) {
        (_, Some(cells)) => {
            let square = Square::new(cells)?;
            match problem.verify(&square) {
                Ok(residuum) => written(format, |out| {
                    out.solving(problem);
                    out.square(&square, residuum)
                }),
                Err(_) => {
                    let (rules, report) = (problem.rules(), square.check(&problem.rules()));
                    written(format, |out| out.brief_verdict("the square", &square, &rules, &report))
                }
            }
        }
        ("cnf", None) => {
            // A dump takes less memory than its formula in a solver.
            if subsq_sat::predicted_memory(problem, Task::Solve(&options))? > encoder().memory_limit
            {
                return Err(too_large("this formula"));
            }
            let mut dump = Vec::new();
            dimacs::write_plain(problem, &options.encoder, &mut dump, &Stop::new())?;
            Ok(dump)
        }
        ("drat", None) => {
            let proof = ProofFile::in_memory(ProofFormat::Drat);
            subsq_sat::solve(problem, &options.with_proof(proof.clone()), &Stop::new())?;
            proof.take().ok_or_else(|| Error::Invalid("there is no refutation".into()))
        }
        _ => Ok(problem.to_toml()?.into()),
    }
}

pub fn written(
    format: &str,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> Result<Vec<u8>, Error> {
    let mut out = Writer::new(Vec::new(), format.parse()?);
    write(&mut out)?;
    Ok(out.into_inner()?)
}
