//! Squares and results as text and as files.

use std::io::{self, Write};
use std::path::PathBuf;

use pyo3::prelude::*;
use subsq_sat::format::{Format, Writer};
use subsq_sat::{Error, Square, StagedFile};

use crate::cells::Cells;
use crate::errors::exception;
use crate::job;
use crate::problem::Problem;

#[pyfunction]
pub fn render(
    py: Python<'_>,
    square: Cells,
    problem: Problem,
    format: &str,
) -> PyResult<Py<PyAny>> {
    let format = format.parse().map_err(exception)?;
    job::run_on_cells(py, square.cells().len(), move || {
        text(format, |out| write(out, &square, &problem))
    })
}

#[pyfunction]
pub fn save(
    py: Python<'_>,
    square: Cells,
    problem: Problem,
    path: PathBuf,
    format: Option<&str>,
) -> PyResult<Py<PyAny>> {
    let format = format.map_or_else(|| Format::of_path(&path), str::parse).map_err(exception)?;
    save_whole(py, path, move |file| {
        let mut out = Writer::new(file, format);
        write(&mut out, &square, &problem)?;
        Ok(out.finish()?)
    })
}

/// Writes a file that appears only if it is complete, and the caller still waits for it.
pub fn save_whole(
    py: Python<'_>,
    path: PathBuf,
    write: impl FnOnce(&mut StagedFile) -> Result<(), Error> + Send + 'static,
) -> PyResult<Py<PyAny>> {
    job::run(py, move |worker| {
        let mut file = StagedFile::create_until(&path, &worker.stop)?;
        write(&mut file)?;
        if worker.stop.is_cancelled() {
            return Err(worker.stopped());
        }
        file.commit()
    })
}

/// What `write` puts out in this format.
pub fn text(
    format: Format,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> Result<String, Error> {
    if !format.is_text() {
        return Err(Error::Invalid(format!("{format} is not text; save it to a file")));
    }
    let mut out = Writer::new(Vec::new(), format);
    write(&mut out)?;
    Ok(String::from_utf8_lossy(&out.into_inner()?).into())
}

fn write(
    out: &mut Writer<impl Write>,
    square: &Square,
    problem: &subsq_sat::Problem,
) -> io::Result<()> {
    let residuum = square.check(&problem.rules()).residuum;
    out.solving(problem);
    out.square(square, residuum.and_then(|it| it.try_into().ok()).unwrap_or(0))
}
