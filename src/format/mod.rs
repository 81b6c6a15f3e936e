//! Squares and results as text: one reader, and a writer for each format.
//!
//! `docs/formats.md` describes both sides.

mod file_names;
pub(crate) mod json;
pub(crate) mod migration;
mod minizinc;
pub(crate) mod problem_file;
pub(crate) mod puzzle_file;
mod read;
mod square;
pub(crate) mod stored;
pub(crate) mod write;

pub(crate) use file_names::ending;
pub use file_names::{Format, check_ending};
pub use read::Reader;
pub use write::{Paper, Writer};

/// A workbook of puzzles names the range of each: this, and its number. Only those are read back.
#[cfg(feature = "workbook")]
const GRID_NAME: &str = "subsq_sat_puzzle_";

/// The row and column, from 0, at which each of those starts.
#[cfg(feature = "workbook")]
const GRID_CORNER: [usize; 2] = [2, 1];
