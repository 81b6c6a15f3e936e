//! A problem's formula, with literals as their DIMACS numbers.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyList;
use subsq_sat::format::check_ending;
use subsq_sat::formula::Literal;
use subsq_sat::{Error, Line, Stop};

use crate::answers::Outcome;
use crate::call::Call;
use crate::cells::Cells;
use crate::errors::{InvalidInput, TooLarge, exception};
use crate::job::{self, Job};
use crate::problem::Problem;
use crate::writing::save_whole;

/// While the clauses are copied, signals and other threads get a turn after this many.
const CLAUSES_PER_TURN: usize = 1 << 14;

/// A literal that is further than this beyond the last variable is taken for a mistake.
const MAX_NEW_VARIABLES: usize = 1 << 20;

#[pyclass(module = "subsq_sat._native")]
pub struct Formula {
    formula: subsq_sat::formula::Formula,
    order: usize,
}

#[pymethods]
impl Formula {
    #[staticmethod]
    fn encode(problem: Problem, call: Call) -> PyResult<Job> {
        Job::start(call, move |settings, worker| {
            let encoding = settings.encoder().encoding;
            let formula = subsq_sat::formula::Formula::new_until(&problem, encoding, &worker.stop)?;
            Ok(Self { formula: formula.ok_or_else(|| worker.stopped())?, order: problem.order() })
        })
    }

    #[getter]
    fn variables(&self) -> usize {
        self.formula.variables()
    }

    fn clauses<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyList>> {
        let (py, formula) = (this.py(), snapshot(this));
        let (clauses, mut numbers) = (PyList::empty(py), Vec::new());
        let memory = Stop::new().within_memory(None);
        for (index, clause) in formula.clauses().enumerate() {
            if index % CLAUSES_PER_TURN == 0 {
                if py.detach(|| memory.is_raised()) {
                    return Err(TooLarge::new_err(
                        "memory cannot hold the clauses as lists; save them to a file",
                    ));
                }
                py.check_signals()?;
            }
            numbers.clear();
            numbers.extend(clause.map(Literal::to_dimacs));
            clauses.append(&numbers)?;
        }
        Ok(clauses)
    }

    fn holds(&self, row: usize, column: usize, value: i64) -> PyResult<i32> {
        number(self.formula.holds(row, column, value))
    }

    fn at_least(&self, row: usize, column: usize, threshold: i64) -> PyResult<i32> {
        number(self.formula.at_least(row, column, threshold))
    }

    fn on_line(&self, kind: &str, index: usize, value: i64) -> PyResult<i32> {
        let line = match kind {
            "row" => Line::Row(index),
            "column" => Line::Column(index),
            "diagonal" => Line::Diagonal(index),
            "anti-diagonal" => Line::AntiDiagonal(index),
            _ => {
                let kinds = "row, column, diagonal or anti-diagonal";
                return Err(InvalidInput::new_err(format!("a line is a {kinds}, not {kind:?}")));
            }
        };
        number(self.formula.on_line(line, value))
    }

    fn name(this: &Bound<'_, Self>, number: i32) -> PyResult<String> {
        let literal = this.borrow_mut().literals(vec![number], 0)?[0];
        let formula = snapshot(this);
        this.py().detach(|| formula.name(literal)).map_err(exception)
    }

    fn named(this: &Bound<'_, Self>, name: &str) -> Option<i32> {
        let formula = snapshot(this);
        this.py().detach(|| formula.named(name)).map(Literal::to_dimacs)
    }

    fn fresh(&mut self) -> i32 {
        self.formula.fresh().to_dimacs()
    }

    fn add_clause(&mut self, numbers: Vec<i32>) -> PyResult<()> {
        let clause = self.literals(numbers, MAX_NEW_VARIABLES)?;
        self.formula.add_clause(clause).map_err(exception)
    }

    /// The model may have more variables: those of clauses that only the user's solver has.
    fn decode(this: &Bound<'_, Self>, model: Vec<i32>) -> PyResult<Py<PyAny>> {
        let formula = snapshot(this);
        job::run(this.py(), move |_| {
            let is_ours = |number: &i32| number.unsigned_abs() as usize <= formula.variables();
            formula.decode(model.into_iter().filter(is_ours)).map(Cells::from)
        })
    }

    fn solve(this: &Bound<'_, Self>, call: Call) -> PyResult<Job> {
        let formula = snapshot(this);
        Job::start(call, move |settings, worker| {
            formula.solve(settings.seed.unwrap_or(0), &worker.stop).map(Outcome::from)
        })
    }

    /// The outcome, and the core.
    fn solve_assuming(this: &Bound<'_, Self>, numbers: Vec<i32>, call: Call) -> PyResult<Job> {
        let assumptions = this.borrow_mut().literals(numbers, 0)?;
        let formula = snapshot(this);
        Job::start(call, move |settings, worker| {
            let found =
                formula.solve_assuming(assumptions, settings.seed.unwrap_or(0), &worker.stop)?;
            let core: Vec<i32> = found.core.into_iter().map(Literal::to_dimacs).collect();
            Ok((Outcome::from(found.outcome), core))
        })
    }

    /// The number of squares, and whether the count is complete.
    fn count(this: &Bound<'_, Self>, call: Call) -> PyResult<Job> {
        let formula = snapshot(this);
        Job::start(call, move |settings, worker| {
            let solutions = formula.count(settings.for_counting().threads, &worker.stop)?;
            Ok((solutions.squares, solutions.complete))
        })
    }

    fn squares(this: &Bound<'_, Self>, call: Call) -> PyResult<Job> {
        let formula = snapshot(this);
        Job::spawn(&call.settings()?, this.borrow().order, move |worker, caller| {
            formula.squares(&worker.stop).try_for_each(|square| worker.hand_over(square?, caller))
        })
    }

    fn save(this: &Bound<'_, Self>, path: PathBuf, projection: bool) -> PyResult<Py<PyAny>> {
        check_ending(&path, &["cnf", "dimacs"]).map_err(exception)?;
        let formula = snapshot(this);
        save_whole(this.py(), path, move |file| {
            if projection { formula.write_projected(file) } else { formula.write_plain(file) }
        })
    }
}

impl Formula {
    /// Up to `spare` variables beyond the last are made as they are needed.
    fn literals(&mut self, numbers: Vec<i32>, spare: usize) -> PyResult<Vec<Literal>> {
        let (variables, mut last, mut literals) = (self.variables(), 0, Vec::new());
        for number in numbers {
            last = last.max(number.unsigned_abs() as usize);
            match Literal::from_dimacs(number) {
                Some(literal) if last <= variables + spare => literals.push(literal),
                _ => {
                    return Err(InvalidInput::new_err(format!(
                        "{number} is no literal: the variables are 1 to {variables}, and yours come next"
                    )));
                }
            }
        }
        while self.variables() < last {
            self.formula.fresh();
        }
        Ok(literals)
    }
}

/// The formula as it is now, which costs no copy until it changes. Its object is not kept borrowed,
/// so other threads may go on changing it.
fn snapshot(formula: &Bound<'_, Formula>) -> subsq_sat::formula::Formula {
    formula.borrow().formula.clone()
}

fn number(literal: Result<Literal, Error>) -> PyResult<i32> {
    literal.map(Literal::to_dimacs).map_err(exception)
}
