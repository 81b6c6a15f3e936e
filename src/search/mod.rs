//! The engines other than SAT: annealing, exact cover and backtracking, constructions, counts and estimates.

pub(crate) mod anneal;
pub mod construct;
pub(crate) mod count;
pub(crate) mod estimate;
pub(crate) mod series;
