//! The heart: from a problem to CNF, through a solver, and back to a square.

pub(crate) mod added;
pub(crate) mod blocking;
mod cnf;
pub mod dimacs;
pub(crate) mod encode;
pub mod formula;
pub(crate) mod meter;
pub(crate) mod proof;
pub(crate) mod recipe;
pub(crate) mod solver;
