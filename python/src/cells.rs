//! How a square crosses to Python and back.

use std::ops::Deref;
use std::sync::Arc;

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple, PyType};
use subsq_sat::Square;

use crate::errors::exception;
use crate::job;

/// A square that Python and the work on it share, so that it crosses without a copy.
#[pyclass(module = "subsq_sat._native", frozen, eq, hash, from_py_object)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cells(Arc<Square>);

impl From<Square> for Cells {
    fn from(square: Square) -> Self {
        Self(Arc::new(square))
    }
}

impl Deref for Cells {
    type Target = Square;

    fn deref(&self) -> &Square {
        &self.0
    }
}

impl Cells {
    fn passes(&self, py: Python<'_>, test: fn(&Square) -> bool) -> PyResult<Py<PyAny>> {
        let square = self.clone();
        job::run_on_cells(py, self.cells().len(), move || Ok(test(&square)))
    }
}

#[pymethods]
impl Cells {
    /// From the bytes of its 64-bit entries, row by row.
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Self> {
        let (words, _) = bytes.as_chunks();
        let entries = words.iter().map(|&word| i64::from_ne_bytes(word)).collect();
        Square::new(entries).map(Self::from).map_err(exception)
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        PyByteArray::new_with(py, size_of_val(self.cells()), |bytes| {
            for (word, entry) in bytes.as_chunks_mut().0.iter_mut().zip(self.cells()) {
                *word = entry.to_ne_bytes();
            }
            Ok(())
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (Vec<u8>,))> {
        Ok((py.get_type::<Self>(), (self.to_bytes(py)?.to_vec(),)))
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    /// The entries from `start` up to `end`, counted row by row.
    fn entries<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        end: usize,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let entries = self.cells().get(start..end);
        PyTuple::new(py, entries.ok_or_else(|| PyIndexError::new_err("no such cell"))?)
    }

    fn is_normal(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.passes(py, Square::is_normal)
    }

    fn is_additive(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.passes(py, Square::is_additive)
    }

    fn is_associated(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.passes(py, Square::is_associated)
    }

    fn is_pandiagonal(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.passes(py, Square::is_pandiagonal)
    }
}
