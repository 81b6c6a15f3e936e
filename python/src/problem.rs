//! Problems, from the keywords that state them.

use std::ops::Deref;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use subsq_sat::ProblemSpec;

use crate::call::from_json;
use crate::cells::Cells;
use crate::errors::exception;
use crate::job;

#[pyclass(frozen, eq, str = "{0}", module = "subsq_sat._native", from_py_object)]
#[derive(Clone, PartialEq)]
pub struct Problem(Arc<subsq_sat::Problem>);

impl Deref for Problem {
    type Target = subsq_sat::Problem;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

#[derive(FromPyObject)]
enum Start {
    Order(usize),
    File(PyBackedBytes),
}

#[pymethods]
impl Problem {
    /// Each of the `calls` has its keywords as JSON, and any given cells. A later one adds to the
    /// problem, as flags add to a file.
    #[staticmethod]
    fn build(
        py: Python<'_>,
        start: Start,
        calls: Vec<(String, Option<Cells>)>,
    ) -> PyResult<Py<PyAny>> {
        let mut specs = Vec::new();
        for (keywords, given) in calls {
            specs.push((from_json::<ProblemSpec>(&keywords)?, given));
        }
        let size = match &start {
            Start::Order(order) => order.saturating_pow(2),
            Start::File(bytes) => bytes.len(),
        };
        job::run_on_cells(py, size, move || {
            let mut first = ProblemSpec::default();
            match start {
                Start::Order(order) => first.order = Some(order),
                Start::File(bytes) => first.read_file(&bytes[..])?,
            }
            let more = specs.into_iter().map(|(mut spec, given)| {
                spec.given = given.as_deref().cloned();
                spec
            });
            Ok(Self(first.build_with(more)?.into()))
        })
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    #[getter]
    fn residuum(&self) -> Option<i64> {
        self.0.residuum()
    }

    /// What stands for a blank once some `keywords` are added to this problem, if there is one.
    #[staticmethod]
    fn blank(problem: Option<&Self>, keywords: &str) -> PyResult<i64> {
        let added = from_json::<ProblemSpec>(keywords)?.known_blank();
        Ok(problem.map(|it| it.0.blank()).filter(|&blank| blank != 0).unwrap_or(added))
    }

    #[getter]
    fn assumption(&self) -> Option<&str> {
        self.0.assumption()
    }

    fn describe_with(&self, added_clauses: Option<usize>) -> String {
        self.0.describe_with(added_clauses)
    }

    fn can_be_estimated(&self) -> bool {
        self.0.can_be_estimated()
    }

    fn at(&self, residuum: i64) -> Self {
        Self(subsq_sat::Problem::clone(self).with_residuum(residuum).into())
    }

    fn to_toml(&self) -> PyResult<String> {
        self.0.to_toml().map_err(exception)
    }

    fn to_minizinc(&self) -> PyResult<String> {
        self.0.to_minizinc().map_err(exception)
    }
}
