//! How good the best square is, and what is proved of the others.

use std::fmt;

use itertools::Itertools;

use crate::analysis::objective::Objective;

/// The result of a search for the best square. It displays as one line of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The quantity that is minimised or maximised.
    pub objective: Objective,
    /// Its value in the answer's square: one number, or for `square` the cells. It is empty if
    /// there is no square.
    pub value: Vec<i64>,
    /// No square is better than this. For `square`, it has only the first cells, until all are
    /// proved. It is empty if nothing is known.
    pub bound: Vec<i64>,
    /// Whether the square has reached the bound.
    pub optimal: bool,
    /// How the bound was proved, such as "arithmetic and a checked refutation".
    pub ground: String,
}

impl fmt::Display for Optimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { objective, value, bound, ground, .. } = self;
        match value[..] {
            [] => write!(f, "{objective}: no square found")?,
            [only] => write!(f, "{objective}: {only}")?,
            _ if self.optimal => write!(f, "{objective}: this one")?,
            _ => write!(f, "{objective}: {} …", value.iter().take(bound.len()).join(" "))?,
        }
        if self.optimal {
            return write!(f, ", optimal by {ground}");
        } else if !value.is_empty() {
            f.write_str(", not proved optimal")?;
        }
        if !bound.is_empty() {
            let side = if objective.is_maximum { "above" } else { "below" };
            write!(f, "; none is {side} {}, by {ground}", bound.iter().join(" "))?;
        }
        Ok(())
    }
}
