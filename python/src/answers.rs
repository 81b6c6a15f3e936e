//! How an answer crosses to Python.

use pyo3::prelude::*;

use crate::cells::Cells;

#[derive(IntoPyObject)]
pub struct Outcome {
    status: &'static str,
    cells: Option<Cells>,
    reason: Option<String>,
    proof_checked: bool,
}

impl From<subsq_sat::Outcome> for Outcome {
    fn from(outcome: subsq_sat::Outcome) -> Self {
        use subsq_sat::Outcome::{Sat, Unknown, Unsat};
        let (status, cells, reason, proof_checked) = match outcome {
            Sat(square) => ("sat", Some(square.into()), None, false),
            Unsat { reason, proof_checked, .. } => ("unsat", None, Some(reason), proof_checked),
            Unknown { reason, .. } => ("unknown", None, Some(reason), false),
        };
        Self { status, cells, reason, proof_checked }
    }
}

#[derive(IntoPyObject)]
pub struct Answer {
    residuum: Option<i64>,
    engine: String,
    totals: Vec<(String, i128)>,
    method: String,
    outcome: Outcome,
    optimum: Option<Optimum>,
    conflict: Option<Conflict>,
    added_clauses: Option<usize>,
    /// In JSON.
    statistics: Option<String>,
}

#[derive(IntoPyObject)]
struct Optimum {
    name: String,
    value: Vec<i64>,
    bound: Vec<i64>,
    optimal: bool,
    ground: String,
    text: String,
}

#[derive(IntoPyObject)]
struct Conflict {
    demands: Vec<String>,
    minimal: bool,
    ground: String,
    file: String,
    text: String,
}

impl From<subsq_sat::Answer> for Answer {
    fn from(answer: subsq_sat::Answer) -> Self {
        Self {
            residuum: answer.residuum,
            engine: answer.engine.to_string(),
            totals: answer.totals(),
            method: answer.method,
            outcome: answer.outcome.into(),
            optimum: answer.optimum.map(Optimum::from),
            conflict: answer.conflict.map(Conflict::from),
            added_clauses: answer.added_clauses,
            statistics: answer.statistics.map(|it| serde_json::json!(it).to_string()),
        }
    }
}

impl From<subsq_sat::Optimum> for Optimum {
    fn from(optimum: subsq_sat::Optimum) -> Self {
        let text = optimum.to_string();
        let subsq_sat::Optimum { objective, value, bound, optimal, ground, .. } = optimum;
        Self { name: objective.name().into(), value, bound, optimal, ground, text }
    }
}

impl From<subsq_sat::Conflict> for Conflict {
    fn from(conflict: subsq_sat::Conflict) -> Self {
        Self {
            demands: conflict.demands.iter().map(ToString::to_string).collect(),
            minimal: conflict.minimal,
            file: conflict.problem.to_toml().expect("a conflict's order is small"),
            text: conflict.to_string(),
            ground: conflict.ground,
        }
    }
}
