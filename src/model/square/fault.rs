//! What the checker can find wrong with a square.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::Line;

/// One way in which a square breaks the [`Rules`](crate::Rules). Rows and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line explains its fields")]
pub enum Fault {
    /// A line's residuum is not the one demanded, or else the commonest one.
    Residuum { line: Line, found: i128, expected: i128 },
    /// A line's sum is not the commonest one.
    Sum { line: Line, found: i128, expected: i128 },
    /// These values of 1…n², or of the problem's own, do not occur.
    Missing { values: Vec<i64> },
    /// These values occur more than once.
    Repeated { values: Vec<i64> },
    /// These values should not occur at all.
    OutOfRange { values: Vec<i64> },
    /// A cell and the one opposite through the centre have the wrong sum.
    Opposite { row: usize, column: usize, found: i128, expected: i128 },
    /// A cell does not hold its given value.
    Given { row: usize, column: usize, found: i64, expected: i64 },
    /// The square has another order than the one demanded.
    Order { found: usize, expected: usize },
    /// A group of a rule has another `measure`, "sum" or "residuum", than the one demanded, or else
    /// than the commonest one under its name.
    Group { group: String, measure: String, found: i128, expected: i128 },
    /// A group of a rule has a `measure` that is not in the set that is allowed.
    Total { group: String, measure: String, found: i128, allowed: String },
    /// Two groups of a rule have the same `measure`, although theirs must differ.
    Equal { group: String, other: String, measure: String, found: i128 },
    /// The cells of a group do not go in this `direction`, "increasing" or "decreasing".
    Direction { group: String, direction: String, found: Vec<i64> },
    /// A cell holds a value that it is not allowed.
    Cell { row: usize, column: usize, found: i64, allowed: String },
    /// There are this many more faults like the one before.
    More { count: usize },
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Residuum { line, found, expected } => {
                write!(f, "{line} has residuum {found}, not {expected}")
            }
            Self::Sum { line, found, expected } => {
                write!(f, "{line} has sum {found}, not {expected}")
            }
            Self::Missing { values } => write!(f, "missing: {}", some_of(values)),
            Self::Repeated { values } => write!(f, "repeated: {}", some_of(values)),
            Self::OutOfRange { values } => write!(f, "out of range: {}", some_of(values)),
            Self::Opposite { row, column, found, expected } => write!(
                f,
                "row {row}, column {column} and its opposite sum to {found}, not {expected}"
            ),
            Self::Given { row, column, found, expected } => {
                write!(f, "row {row}, column {column} holds {found}, not the given {expected}")
            }
            Self::Order { found, expected } => write!(f, "the order is {found}, not {expected}"),
            Self::Group { group, measure, found, expected } => {
                write!(f, "{group} has {measure} {found}, not {expected}")
            }
            Self::Total { group, measure, found, allowed } => {
                write!(f, "{group} has {measure} {found}, not {allowed}")
            }
            Self::Equal { group, other, measure, found } => {
                write!(f, "{group} has {measure} {found}, and so does {other}")
            }
            Self::Direction { group, direction, found } => {
                write!(f, "{group} is not {direction}: {}", some_of(found))
            }
            Self::Cell { row, column, found, allowed } => {
                write!(f, "row {row}, column {column} holds {found}, not {allowed}")
            }
            Self::More { count } => write!(f, "and {count} more faults of that kind"),
        }
    }
}

/// As many of the values as a person will read.
fn some_of(values: &[i64]) -> String {
    const SHOWN: usize = 100;
    let shown = values.iter().take(SHOWN).join(", ");
    match values.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
