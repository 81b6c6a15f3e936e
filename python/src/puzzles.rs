//! Puzzles. They cross to Python as the command prints them, in JSON.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use subsq_sat::format::{Format, Writer};

use crate::errors::{InvalidInput, exception};
use crate::writing::{save_whole, text};

#[pyclass(frozen, module = "subsq_sat._native")]
pub struct Puzzles(Arc<subsq_sat::Puzzles>);

impl From<subsq_sat::Puzzles> for Puzzles {
    fn from(made: subsq_sat::Puzzles) -> Self {
        Self(made.into())
    }
}

#[pymethods]
impl Puzzles {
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
        if let (Some(reason), []) = (&made.reason, &made.puzzles[..]) {
            return Err(InvalidInput::new_err(format!("there is no puzzle to save; {reason}")));
        }
        save_whole(py, path, move |file| {
            let mut out = Writer::new(file, format);
            out.puzzles(&made)?;
            Ok(out.finish()?)
        })
    }
}
