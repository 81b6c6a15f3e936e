//! The answer: a square, none, or no telling.

use std::fmt;
use std::time::Duration;

use super::Square;
use super::problem::Problem;

/// What gave an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// A SAT solver, embedded or outside.
    Sat,
    /// A randomised search that found a square or gave up: annealing, or the series engine.
    Anneal,
    /// A construction with no search.
    Construction,
    /// Parity or a proved bound.
    Arithmetic,
    /// An exhaustive count, which found no square.
    Count,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sat => "sat",
            Self::Anneal => "anneal",
            Self::Construction => "construction",
            Self::Arithmetic => "arithmetic",
            Self::Count => "count",
        })
    }
}

/// A square, none, or no telling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A solution that has passed the core checker.
    Sat(Square),
    /// There is no solution.
    #[non_exhaustive]
    Unsat {
        /// How that is known.
        reason: String,
        /// Whether a proof checker accepted a refutation.
        proof_checked: bool,
    },
    /// The question is still open.
    #[non_exhaustive]
    Unknown {
        /// Why the search ended.
        reason: String,
    },
}

/// The sizes and times of a run of a SAT solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The formula's variables.
    pub variables: usize,
    /// The formula's clauses.
    pub clauses: usize,
    /// Encoding, and loading or writing the clauses.
    pub encode: Duration,
    /// The solver's search.
    pub solve: Duration,
    /// Checking the refutation.
    pub check: Duration,
}

/// The answer to a [`Problem`]. It serialises to the JSON object that the command prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The question.
    pub problem: Problem,
    /// The residuum of the square, or else the one asked for.
    pub residuum: Option<u64>,
    /// The square, or why there is none to show.
    pub outcome: Outcome,
    /// What answered.
    pub engine: Engine,
    /// How it went about it, in words.
    pub method: String,
    /// Sizes and times, where a SAT solver answered.
    pub statistics: Option<Statistics>,
}
