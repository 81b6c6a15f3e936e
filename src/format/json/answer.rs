//! An answer and a spectrum.

use indexmap::IndexMap;
use serde::Serialize;

use super::statistics::StatisticsJson;
use super::{Described, Optional, ProblemKeys, serialize_as};
use crate::answer::{Answer, Conflict, Engine, Optimum, Outcome, Spectrum};
use crate::model::problem::Demand;
use crate::model::square::Square;

serialize_as!(Answer => AnswerJson<'_>);
serialize_as!(Spectrum => SpectrumJson<'_>);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Answer"))]
pub(crate) struct AnswerJson<'a> {
    order: usize,
    residuum: Option<i64>,
    #[serde(flatten)]
    problem: ProblemKeys,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    added_clauses: Option<usize>,
    #[serde(flatten)]
    outcome: OutcomeKeys<'a>,
    #[serde(flatten)]
    optimum: Optional<OptimumKeys>,
    #[serde(flatten)]
    conflict: Optional<ConflictKeys>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    statistics: Option<StatisticsJson>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "status", rename_all = "lowercase")]
enum OutcomeKeys<'a> {
    Sat {
        engine: Engine,
        method: &'a str,
        square: &'a Square,
        #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
        #[cfg_attr(test, ts(type = "Record<string, number>"))]
        totals: IndexMap<String, i128>,
    },
    Unsat {
        engine: Engine,
        method: &'a str,
        proof_checked: bool,
        reason: &'a str,
    },
    Unknown {
        engine: Engine,
        method: &'a str,
        reason: &'a str,
    },
}

impl<'a> From<&'a Answer> for AnswerJson<'a> {
    fn from(answer: &'a Answer) -> Self {
        let (engine, method) = (answer.engine, answer.method.as_str());
        let outcome = match answer.outcome {
            Outcome::Sat(ref square) => {
                let totals = answer.totals().into_iter().collect();
                OutcomeKeys::Sat { engine, method, square, totals }
            }
            Outcome::Unsat { ref reason, proof_checked } => {
                OutcomeKeys::Unsat { engine, method, proof_checked, reason }
            }
            Outcome::Unknown { ref reason } => OutcomeKeys::Unknown { engine, method, reason },
        };
        Self {
            order: answer.problem.order,
            residuum: answer.residuum,
            problem: (&answer.problem).into(),
            added_clauses: answer.added_clauses,
            outcome,
            optimum: Optional(answer.optimum.as_ref().map(Into::into)),
            conflict: Optional(answer.conflict.as_ref().map(Into::into)),
            statistics: StatisticsJson::if_requested(answer.statistics.as_ref()),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct OptimumKeys {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    minimize: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    maximize: Option<String>,
    objective: Option<ObjectiveValue>,
    bound: Option<ObjectiveValue>,
    optimal: bool,
    ground: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
enum ObjectiveValue {
    Number(i64),
    Cells(Vec<i64>),
}

impl From<&Optimum> for OptimumKeys {
    fn from(optimum: &Optimum) -> Self {
        let objective = &optimum.objective;
        let value = |numbers: &[i64]| match numbers {
            [] => None,
            [only] if !objective.is_square() => Some(ObjectiveValue::Number(*only)),
            cells => Some(ObjectiveValue::Cells(cells.into())),
        };
        Self {
            minimize: (!objective.is_maximum).then(|| objective.name.clone()),
            maximize: objective.is_maximum.then(|| objective.name.clone()),
            objective: value(&optimum.value),
            bound: value(&optimum.bound),
            optimal: optimum.optimal,
            ground: optimum.ground.clone(),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ConflictKeys {
    conflict: Vec<Described<Demand>>,
    minimal: bool,
    conflict_problem: String,
    conflict_ground: String,
}

impl From<&Conflict> for ConflictKeys {
    fn from(conflict: &Conflict) -> Self {
        Self {
            conflict: conflict.demands.iter().cloned().map(Described::from).collect(),
            minimal: conflict.minimal,
            conflict_problem: conflict.problem.file(),
            conflict_ground: conflict.ground.clone(),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Spectrum"))]
pub(crate) struct SpectrumJson<'a> {
    order: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    assumption: Option<&'a str>,
    residua: Vec<AnswerJson<'a>>,
}

impl<'a> From<&'a Spectrum> for SpectrumJson<'a> {
    fn from(Spectrum { problem, residua }: &'a Spectrum) -> Self {
        let residua = residua.iter().map(Into::into).collect();
        Self { order: problem.order, assumption: problem.assumption(), residua }
    }
}
