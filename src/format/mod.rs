//! Squares and results as text: one reader, and a writer for each format.
//!
//! `docs/formats.md` describes both sides.

mod puzzle_record;
mod read;
mod square;
mod write;

pub use read::Reader;
pub(crate) use write::ending;
pub use write::{Format, Writer, check_ending};

/// A workbook of puzzles names the range of each: this, and its number. Only those are read back.
#[cfg(feature = "workbook")]
const GRID_NAME: &str = "subsq_sat_puzzle_";

/// The row and column, from 0, at which each of those starts.
#[cfg(feature = "workbook")]
const GRID_CORNER: [usize; 2] = [2, 1];
