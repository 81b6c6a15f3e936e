//! Problems, from the keywords that state them.

use std::ops::Deref;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use subsq_sat::{Error, LineKind, ProblemBuilder, Rule, Square, Total};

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

/// The keywords of one call. A later call can add to a problem, as flags add to a file.
#[derive(FromPyObject)]
struct Keywords {
    residuum: Option<u64>,
    given: Option<Cells>,
    assumption: Option<String>,
    lines: Option<Vec<String>>,
    values: Option<Values>,
    cells: Option<String>,
    rules: Vec<StatedRule>,
    additive: bool,
    associated: bool,
    pandiagonal: bool,
    margins: Vec<i64>,
}

#[derive(FromPyObject)]
enum Values {
    Words(String),
    Numbers(Vec<i64>),
}

#[derive(FromPyObject)]
struct StatedRule {
    on: Vec<String>,
    within: Option<(usize, usize, usize)>,
    map: Option<String>,
    sum: Option<StatedTotal>,
    residuum: Option<StatedTotal>,
}

#[derive(FromPyObject)]
enum StatedTotal {
    Number(u64),
    Name(String),
}

#[pymethods]
impl Problem {
    #[staticmethod]
    fn build(py: Python<'_>, start: Start, calls: Vec<Keywords>) -> PyResult<Py<PyAny>> {
        match start {
            Start::Order(order) => job::run_on_cells(py, order.saturating_pow(2), move || {
                build(subsq_sat::Problem::builder(order), calls)
            }),
            Start::File(bytes) => job::run_on_cells(py, bytes.len(), move || {
                build(ProblemBuilder::read(&bytes[..])?, calls)
            }),
        }
    }

    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    #[getter]
    fn residuum(&self) -> Option<u64> {
        self.0.residuum()
    }

    #[getter]
    fn assumption(&self) -> Option<&str> {
        self.0.assumption()
    }

    fn can_be_estimated(&self) -> bool {
        self.0.can_be_estimated()
    }

    fn at(&self, residuum: u64) -> Self {
        Self(subsq_sat::Problem::clone(self).with_residuum(residuum).into())
    }

    fn to_toml(&self) -> PyResult<String> {
        self.0.to_toml().map_err(exception)
    }

    fn to_minizinc(&self) -> PyResult<String> {
        self.0.to_minizinc().map_err(exception)
    }
}

fn build(mut builder: ProblemBuilder, calls: Vec<Keywords>) -> Result<Problem, Error> {
    let mut assumption = None;
    for call in calls {
        if let Some(residuum) = call.residuum {
            builder = builder.residuum(residuum);
        }
        if let Some(given) = call.given {
            builder = builder.given(Square::clone(&given));
        }
        for total in call.margins {
            builder = builder.margin(total);
        }
        if let Some(lines) = call.lines {
            builder = builder.lines(kinds(&lines)?);
        }
        match call.values {
            Some(Values::Words(words)) => builder = builder.pool(&words),
            Some(Values::Numbers(numbers)) => builder = builder.values(numbers),
            None => {}
        }
        if let Some(cells) = call.cells {
            builder = builder.cells(&cells);
        }
        for stated in call.rules {
            builder = builder.rule(rule(stated)?);
        }
        if call.additive {
            builder = builder.additive();
        }
        if call.associated {
            builder = builder.associated();
        }
        if call.pandiagonal {
            builder = builder.pandiagonal();
        }
        assumption = assumption.or(call.assumption);
    }
    Ok(Problem(builder.build()?.with_assumption(assumption).into()))
}

fn rule(stated: StatedRule) -> Result<Rule, Error> {
    let mut rule = match &stated.map {
        Some(grid) => Rule::map(grid),
        None => Rule::on(kinds(&stated.on)?),
    };
    if let Some((top, left, order)) = stated.within {
        rule = rule.within(top, left, order);
    }
    if let Some(sum) = stated.sum {
        rule = rule.sum(sum);
    }
    if let Some(residuum) = stated.residuum {
        rule = rule.residuum(residuum);
    }
    Ok(rule)
}

fn kinds(names: &[String]) -> Result<Vec<LineKind>, Error> {
    names.iter().map(|name| name.parse()).collect()
}

impl From<StatedTotal> for Total {
    fn from(total: StatedTotal) -> Self {
        match total {
            StatedTotal::Number(number) => number.into(),
            StatedTotal::Name(name) => name.as_str().into(),
        }
    }
}
