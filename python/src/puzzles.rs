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
        text(format.parse().map_err(exception)?, |out| out.puzzles(&self.0)).map_err(exception)
    }

    fn save(
        &self,
        py: Python<'_>,
        path: PathBuf,
        format: Option<&str>,
        paper: Option<&str>,
    ) -> PyResult<Py<PyAny>> {
        let format =
            format.map_or_else(|| Format::of_path(&path), str::parse).map_err(exception)?;
        let paper = paper.map(|name| name.to_lowercase().parse()).transpose().map_err(exception)?;
        if paper.is_some() && format != Format::Pdf {
            return Err(InvalidInput::new_err(
                "paper needs a PDF; the other sheets fit both A4 and Letter",
            ));
        }
        let made = Arc::clone(&self.0);
        if let (Some(reason), []) = (&made.reason, &made.puzzles[..]) {
            return Err(InvalidInput::new_err(format!("there is no puzzle to save; {reason}")));
        }
        save_whole(py, path.clone(), move |file| {
            let mut out = Writer::new(file, format);
            out.print_on(paper.unwrap_or_default());
            out.puzzles_in_file(&made, &path)?;
            Ok(out.finish()?)
        })
    }
}
