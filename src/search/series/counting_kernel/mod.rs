//! Counts the columns and diagonals for a choice of rows, without building any square.

mod columns;
mod diagonals;
pub(super) mod packing;
mod simd;

pub(super) use columns::Columns;
