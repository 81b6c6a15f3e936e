//! `subsq_sat._native`: the library's calls, on plain values. The Python package around it checks
//! the arguments, and gives the results their classes. `_native.pyi` has the types.

mod answers;
mod call;
mod cells;
mod checking;
mod errors;
mod formula;
mod job;
mod problem;
mod puzzles;
mod reading;
mod requests;
mod writing;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};

    use pyo3::prelude::*;

    use crate::errors::InvalidInput;

    #[pymodule_export]
    use crate::{
        cells::Cells,
        checking::{check, residuum, verdict},
        formula::Formula,
        job::Job,
        problem::Problem,
        puzzles::Puzzles,
        reading::read,
        requests::{is_hopeless, run, series},
        writing::{render, save},
    };

    #[pymodule_export]
    const MAX_ORDER: usize = subsq_sat::MAX_ORDER;

    #[pymodule_export]
    const BLANK: i64 = subsq_sat::Square::BLANK;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Splits an outside program's command line, as `--solver` does.
    #[pyfunction]
    fn words(command: &str) -> PyResult<Vec<String>> {
        subsq_sat::cli::words(command).map_err(|error| InvalidInput::new_err(error.to_string()))
    }

    /// Runs the command, in a process that ends afterwards.
    #[pyfunction]
    fn main(words: Vec<OsString>) -> u8 {
        let status = subsq_sat::cli::main(words);
        io::stdout().flush().ok();
        status
    }
}
