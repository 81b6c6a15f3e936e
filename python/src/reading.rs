//! Reading squares.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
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

/// A square, what was assumed in reading it, and any totals in its margins that this leaves out.
type Reading = (Cells, Option<String>, Vec<i64>);

/// Each square of the input, or with `only` its one square.
#[pyfunction]
pub fn read(
    source: Source,
    order: Option<usize>,
    partial: bool,
    only: bool,
    call: Call,
) -> PyResult<Job> {
    Job::start(call, move |_, worker| {
        let input: Box<dyn Read> = match source {
            Source::Content(bytes) => Box::new(Cursor::new(bytes)),
            Source::Path(path) => {
                Box::new(File::open(&path).map_err(|cause| Error::File { path, cause })?)
            }
        };
        let mut reader =
            if partial { Reader::partial(input, order) } else { Reader::new(input, order) };
        if only {
            let (square, totals) = (reader.only()?, reader.take_totals());
            return Ok(vec![(square.into(), reader.take_assumption(), totals)]);
        }
        let mut squares: Vec<Reading> = Vec::new();
        while let Some(square) = reader.next() {
            if worker.stop.is_raised() {
                return Err(worker.stopped());
            }
            squares.push((square?.into(), reader.assumption().map(String::from), Vec::new()));
            worker.reading().0 += 1;
        }
        Ok(squares)
    })
}
