//! A single square to and from a string.

use std::fmt;
use std::str::FromStr;

use super::write::grid;
use super::{Format, Reader};
use crate::error::Error;
use crate::model::square::Square;

/// Right-aligned rows, with no line end after the last.
impl fmt::Display for Square {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        grid::write(&mut text, self, Format::Text).map_err(|_| fmt::Error)?;
        f.write_str(String::from_utf8_lossy(&text).trim_end())
    }
}

/// Reads one square, in any notation that a [`Reader`] takes. Text that can be read in two ways is
/// an error.
///
/// ```
/// let square: subsq_sat::Square = "[[6, 9, 2], [3, 5, 7], [8, 1, 4]]".parse()?;
/// assert_eq!(square.to_string(), "6 9 2\n3 5 7\n8 1 4");
/// # Ok::<(), subsq_sat::Error>(())
/// ```
impl FromStr for Square {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new(text.as_bytes(), None).only_unambiguous()
    }
}
