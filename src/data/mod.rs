//! The nouns of the crate: squares, problems, answers and faults, as plain data.
//!
//! An error can carry any of them, so they come before the error type and cannot fail. Their
//! methods are in `square/`, `problem/` and `answer/`, through which the other parts import them.

pub(crate) mod answer;
mod fault;
mod line;
pub(crate) mod problem;
pub(crate) mod statement;

pub use fault::Fault;
pub(crate) use line::residuum_in;
pub use line::{Line, residuum};

/// An n × n array of integers. [`Square::check`] says whether it is magic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Square {
    pub(crate) order: usize,
    pub(crate) cells: Vec<i64>,
}
