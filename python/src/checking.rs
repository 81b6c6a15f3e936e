//! The core checker.

use pyo3::prelude::*;
use subsq_sat::Rules;
use subsq_sat::format::Writer;

use crate::cells::Cells;
use crate::errors::exception;
use crate::job;
use crate::problem::Problem;
use crate::writing::text;

#[derive(IntoPyObject)]
pub struct Report {
    residuum: Option<i128>,
    faults: Vec<String>,
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    square: Cells,
    problem: &Problem,
    allow_non_normal: bool,
) -> PyResult<Py<PyAny>> {
    let rules = rules(problem, allow_non_normal)?;
    job::run_on_cells(py, square.cells().len(), move || {
        let report = square.check(&rules);
        Ok(Report {
            residuum: report.residuum,
            faults: report.faults.iter().map(ToString::to_string).collect(),
        })
    })
}

/// The checker's report, as the command writes it.
#[pyfunction]
pub fn verdict(
    py: Python<'_>,
    square: Cells,
    problem: &Problem,
    allow_non_normal: bool,
    format: &str,
    explain: bool,
) -> PyResult<Py<PyAny>> {
    let rules = rules(problem, allow_non_normal)?;
    let format = format.parse().map_err(exception)?;
    let assumption = problem.assumption().map(String::from);
    job::run_on_cells(py, square.cells().len(), move || {
        text(format, |out| {
            out.assume(assumption.as_deref());
            let write = if explain { Writer::explained_verdict } else { Writer::brief_verdict };
            write(out, "square", &square, &rules, &square.check(&rules))
        })
    })
}

#[pyfunction]
pub fn residuum(entries: Vec<i64>) -> i128 {
    subsq_sat::residuum(entries)
}

fn rules(problem: &Problem, allow_non_normal: bool) -> PyResult<Rules> {
    if allow_non_normal {
        problem.rules_for_any_values().map_err(exception)
    } else {
        Ok(problem.rules())
    }
}
