//! The statistics of a result.

use std::time::Duration;

use serde::Serialize;

use super::serialize_as;
use crate::answer::{FamilySize, Statistics};

serialize_as!(Statistics => StatisticsJson);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Statistics"))]
pub(crate) struct StatisticsJson {
    variables: usize,
    clauses: usize,
    families: Vec<FamilySize>,
    conflicts: Option<u64>,
    encode_seconds: f64,
    solve_seconds: f64,
    check_seconds: f64,
}

impl StatisticsJson {
    /// Times differ from run to run, so a result has them only on request.
    pub(super) fn if_requested(statistics: Option<&Statistics>) -> Option<Self> {
        statistics.filter(|it| it.is_requested).map(Self::from)
    }
}

impl From<&Statistics> for StatisticsJson {
    fn from(statistics: &Statistics) -> Self {
        let seconds = |time: Duration| time.as_micros() as f64 / 1e6;
        Self {
            variables: statistics.variables,
            clauses: statistics.clauses,
            families: statistics.families().collect(),
            conflicts: statistics.conflicts,
            encode_seconds: seconds(statistics.encode),
            solve_seconds: seconds(statistics.solve),
            check_seconds: seconds(statistics.check),
        }
    }
}
