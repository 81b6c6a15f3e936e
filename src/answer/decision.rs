//! The answer to a problem: a square, "none" or "unknown".

use super::{Conflict, Optimum, Statistics};
use crate::error::Error;
use crate::macros::named;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::stop::Stop;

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

named!(Engine, "engine",
    "sat" => Sat, "anneal" => Anneal, "construction" => Construction, "arithmetic" => Arithmetic, "count" => Count);

/// A square, "none" or "unknown".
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

/// The answer to a [`Problem`]. It serialises to the JSON object that the command prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The question.
    pub problem: Problem,
    /// How many [clauses](crate::Options::clauses) were added to it, if any were. "None" is then about
    /// those too.
    pub added_clauses: Option<usize>,
    /// The residuum of the square, or else the one asked for.
    pub residuum: Option<i64>,
    /// The square, or the reason why there is none or why that is unknown.
    pub outcome: Outcome,
    /// What answered.
    pub engine: Engine,
    /// More about the engine, in words.
    pub method: String,
    /// Sizes and times, if a SAT solver ran or [`Options::statistics`](crate::Options::statistics) is set.
    pub statistics: Option<Statistics>,
    /// How good the square is, in an answer of [`optimize`](crate::optimize).
    pub optimum: Option<Optimum>,
    /// Why there is no square, if [`Options::why`](crate::Options::why) asks.
    pub conflict: Option<Conflict>,
    /// The engine's name in text, where it has its own. Programs know every randomised search as
    /// `anneal`.
    pub(crate) name: Option<&'static str>,
}

impl Answer {
    /// The square, if one was found.
    pub fn square(&self) -> Option<&Square> {
        match &self.outcome {
            Outcome::Sat(square) => Some(square),
            _ => None,
        }
    }

    /// The value that each named total has in the square. The residuum is not among them.
    pub fn totals(&self) -> Vec<(String, i128)> {
        let totals = self.square().map(|square| square.totals(&self.problem.rules()));
        totals.into_iter().flatten().collect()
    }

    /// The engine and its method in words, as in `sat (network encoding, varisat)`.
    pub fn how(&self) -> String {
        format!("{} ({})", self.name.unwrap_or(&self.engine.to_string()), self.method)
    }

    /// Whether the question is still open.
    pub fn is_unknown(&self) -> bool {
        matches!(self.outcome, Outcome::Unknown { .. })
    }

    /// Whether all that was asked is settled: the question, and any optimum or conflict.
    pub fn is_complete(&self) -> bool {
        match self.outcome {
            Outcome::Sat(_) => self.optimum.as_ref().is_none_or(|optimum| optimum.optimal),
            Outcome::Unsat { .. } => self.conflict.as_ref().is_none_or(|conflict| conflict.minimal),
            Outcome::Unknown { .. } => false,
        }
    }

    /// What kind of proof its "none" has, if that is the answer.
    pub(crate) fn ground(&self) -> Option<&'static str> {
        let Outcome::Unsat { proof_checked, .. } = self.outcome else { return None };
        Some(match self.engine {
            Engine::Arithmetic => "arithmetic",
            Engine::Count => "an exhaustive search",
            _ if proof_checked => "a checked refutation",
            _ => "an unchecked refutation",
        })
    }

    /// The only way to an answer, so that no square gets past the checker.
    pub(crate) fn new(
        problem: &Problem,
        engine: Engine,
        method: impl Into<String>,
        outcome: Outcome,
    ) -> Result<Self, Error> {
        let residuum = match &outcome {
            Outcome::Sat(square) => {
                Some(problem.verify(square)?).filter(|_| problem.has_residuum())
            }
            _ => problem.residuum,
        };
        Ok(Self {
            problem: problem.clone(),
            added_clauses: None,
            residuum,
            outcome,
            engine,
            method: method.into(),
            statistics: None,
            optimum: None,
            conflict: None,
            name: None,
        })
    }
}

impl Outcome {
    /// The outcome of a search that `stop` ended.
    pub(crate) fn stopped(stop: &Stop) -> Self {
        Self::Unknown { reason: stop.reason().to_owned() }
    }

    /// The outcome of refuting a formula.
    pub(crate) fn refuted(proof_checked: bool) -> Self {
        let not = if proof_checked { "" } else { "not " };
        let reason = format!("the solver refuted the formula, and its proof was {not}checked");
        Self::Unsat { reason, proof_checked }
    }

    /// The outcome of refuting all cubes of a formula.
    pub(crate) fn refuted_by_cubes(cubes: usize, proof_checked: bool) -> Self {
        let not = if proof_checked { "" } else { "not " };
        let reason = format!(
            "the solver refuted {cubes} cubes, which cover all cases, and its proofs were {not}checked"
        );
        Self::Unsat { reason, proof_checked }
    }

    /// The `status` of the JSON form.
    pub(crate) fn status(&self) -> &'static str {
        match self {
            Self::Sat(_) => "sat",
            Self::Unsat { .. } => "unsat",
            Self::Unknown { .. } => "unknown",
        }
    }
}
