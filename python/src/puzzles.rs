//! Puzzles and hints. They cross to Python as the command prints them, in JSON.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use subsq_sat::PuzzleOptions;
use subsq_sat::format::{Format, Writer};

use crate::call::Call;
use crate::cells::Cells;
use crate::errors::{InvalidInput, exception};
use crate::job::Job;
use crate::problem::Problem;
use crate::writing::{save_whole, text};

#[pyclass(frozen, module = "subsq_sat._native")]
pub struct Puzzles(Arc<subsq_sat::Puzzles>);

#[pymethods]
impl Puzzles {
    #[staticmethod]
    fn make(
        problem: Problem,
        level: &str,
        limit: usize,
        explain: bool,
        call: Call,
    ) -> PyResult<Job> {
        let options = PuzzleOptions::default()
            .with_level(level.parse().map_err(exception)?)
            .with_limit(limit)
            .with_seed(call.seed.unwrap_or(0))
            .with_explain(explain);
        Job::start(call, move |_, worker| {
            let made = |_: &subsq_sat::Puzzle| worker.reading().0 += 1;
            Ok(Self(subsq_sat::puzzles(&problem, &options, &worker.stop, made)?.into()))
        })
    }

    /// Whether they are complete, and why they are fewer than were asked for.
    fn state(&self) -> (bool, Option<&str>) {
        (self.0.complete, self.0.reason.as_deref())
    }

    fn render(&self, format: &str) -> PyResult<String> {
        match format.parse().map_err(exception)? {
            Format::Xlsx => Err(InvalidInput::new_err("a workbook is not text; save it to a file")),
            format => text(format, |out| out.puzzles(&self.0)).map_err(exception),
        }
    }

    fn save(&self, py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<Py<PyAny>> {
        let format =
            format.map_or_else(|| Format::of_path(&path), str::parse).map_err(exception)?;
        let made = Arc::clone(&self.0);
        save_whole(py, path, move |file| {
            let mut out = Writer::new(file, format);
            out.puzzles(&made)?;
            Ok(out.finish()?)
        })
    }
}

#[pyfunction]
pub fn hint(problem: Problem, entries: Option<Cells>, explain: bool, call: Call) -> PyResult<Job> {
    Job::start(call, move |_, worker| {
        let advise = if explain { subsq_sat::explain } else { subsq_sat::hint };
        let hint = advise(&problem, entries.as_deref(), &worker.stop)?;
        text(Format::Json, |out| out.hint(&hint))
    })
}
