//! Squares and results as text: one reader, and a writer for each format.
//!
//! `docs/formats.md` describes both sides.

mod read;
mod square;
mod write;

pub use read::{Reader, read_partial};
pub(crate) use write::ending;
pub use write::{Format, Writer, check_ending};
