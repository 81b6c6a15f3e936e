//! Reading squares.

use std::fs::File;
use std::io::{Cursor, Read};
use std::num::NonZero;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;
use subsq_sat::Error;
use subsq_sat::format::Reader;

use crate::call::Call;
use crate::cells::Cells;
use crate::job::Job;

#[derive(FromPyObject)]
pub enum Source {
    Content(PyBackedBytes),
    Path(PathBuf),
}

/// A square, what was assumed in reading it, any totals in its margins that this leaves out, and as JSON
/// the rules of its puzzle.
type Reading = (Cells, Option<String>, Vec<i64>, Option<String>);

/// Each square of the input. With `only`, its one square, or else the one with a `number`. Partial
/// squares are read if there is a `blank` for them.
#[pyfunction]
pub fn read(
    source: Source,
    order: Option<usize>,
    blank: Option<i64>,
    only: bool,
    number: Option<NonZero<usize>>,
    call: Call,
) -> PyResult<Job> {
    Job::start(call, move |_, worker| {
        let input: Box<dyn Read> = match source {
            Source::Content(bytes) => Box::new(Cursor::new(bytes)),
            Source::Path(path) => {
                Box::new(File::open(&path).map_err(|cause| Error::File { path, cause })?)
            }
        };
        let mut reader = match blank {
            Some(blank) => Reader::partial(input, order).with_blank(blank),
            None => Reader::new(input, order),
        };
        let rules = |reader: &Reader<_>| reader.puzzle_rules().map(|it| json!(it).to_string());
        if only {
            let square = match number {
                Some(number) => reader.numbered(number)?,
                None => reader.only()?,
            };
            let totals = reader.take_totals();
            return Ok(vec![(square.into(), reader.take_assumption(), totals, rules(&reader))]);
        }
        let mut squares: Vec<Reading> = Vec::new();
        while let Some(square) = reader.next() {
            if worker.stop.is_raised() {
                return Err(worker.stopped());
            }
            let assumption = reader.assumption().map(String::from);
            squares.push((square?.into(), assumption, Vec::new(), rules(&reader)));
            worker.reading().0 += 1;
        }
        Ok(squares)
    })
}
