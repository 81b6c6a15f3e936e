//! Counts the columns and diagonals for a choice of rows, without building any square.

mod columns;
mod diagonals;
mod kernel;
pub(super) mod packing;

pub(super) use columns::Columns;
