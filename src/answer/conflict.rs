//! Why a problem has no square: some of its demands that already conflict.

use std::fmt;

use itertools::Itertools;

use crate::model::problem::{Demand, Problem};

/// Some requirements of a problem that no square meets together. It displays as one line of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The cells, the groups, the lines and the residuum, in that order.
    pub demands: Vec<Demand>,
    /// Whether a square was found for each way to drop one of them. If not, the search was stopped.
    pub minimal: bool,
    /// The problem with only those demands, which has no square either.
    pub problem: Problem,
    /// How it was shown that there is no square, such as "an exhaustive search".
    pub ground: String,
}

impl Conflict {
    pub(crate) fn headline(&self) -> String {
        let minimal =
            if self.minimal { "a minimal conflict" } else { "a conflict that may not be minimal" };
        format!("{minimal}, by {}", self.ground)
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.headline(), self.demands.iter().format("; "))
    }
}
