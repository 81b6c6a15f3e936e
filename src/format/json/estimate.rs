//! An estimate, which is also a stored record that can be merged.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize, Serializer};
use serde_json::json;

use super::ProblemKeys;
use crate::answer::estimate::Runs;
use crate::answer::{Estimate, Figure};
use crate::format::stored::problem::StoredProblem;
use crate::format::stored::{ESTIMATE, seal};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Estimate"))]
pub(crate) struct EstimateJson {
    order: usize,
    runs: u64,
    #[serde(flatten)]
    total: FigureKeys,
    by_residuum: Vec<EstimateRow>,
    #[serde(flatten)]
    problem: ProblemKeys,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    exact: Option<ExactCount>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

/// All are null until the runs support a figure.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct FigureKeys {
    log10_all: Option<f64>,
    log10_distinct: Option<f64>,
    relative_error: Option<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct EstimateRow {
    residuum: i64,
    #[serde(flatten)]
    figure: FigureKeys,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ExactCount {
    all: u64,
    distinct: Option<u64>,
}

/// What a stored estimate holds for merging.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredRuns {
    pub problem: StoredProblem,
    pub seeds: BTreeSet<u64>,
    pub runs: BTreeMap<i64, Runs>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exact: Option<u64>,
}

impl From<Option<Figure>> for FigureKeys {
    fn from(figure: Option<Figure>) -> Self {
        Self {
            log10_all: figure.map(|figure| figure.log10_all),
            log10_distinct: figure.and_then(|figure| figure.log10_distinct),
            relative_error: figure.map(|figure| figure.relative_error),
        }
    }
}

impl Serialize for Estimate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let row = |(residuum, figure)| EstimateRow { residuum, figure: FigureKeys::from(figure) };
        let mut record = json!(EstimateJson {
            order: self.problem.order,
            runs: self.runs(),
            total: self.total().into(),
            by_residuum: self.by_residuum().into_iter().map(row).collect(),
            problem: (&self.problem).into(),
            exact: self.exact.map(|all| ExactCount { all, distinct: self.exact_distinct() }),
            reason: self.none(),
        });
        let Self { problem, seeds, runs, exact } = self.clone();
        let state = StoredRuns { problem: (&problem).into(), seeds, runs, exact };
        record["state"] = json!(state);
        seal(record, ESTIMATE, &state.problem).serialize(serializer)
    }
}
