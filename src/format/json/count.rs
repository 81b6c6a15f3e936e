//! A count. That of a shard is also a stored record, which can be merged.

use serde::{Serialize, Serializer};
use serde_json::json;

use super::ProblemKeys;
use super::statistics::StatisticsJson;
use crate::answer::{Count, Method, Tally};
use crate::format::stored::{Job, SHARD, seal};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Count"))]
pub(crate) struct CountJson<'a> {
    order: usize,
    complete: bool,
    method: Method,
    all: u64,
    distinct: Option<u64>,
    by_residuum: &'a [Tally],
    #[serde(flatten)]
    problem: ProblemKeys,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    added_clauses: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    symmetries: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    classes: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    statistics: Option<StatisticsJson>,
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = CountJson {
            order: self.problem.order,
            complete: self.complete,
            method: self.method,
            all: self.all,
            distinct: self.distinct,
            by_residuum: &self.by_residuum,
            problem: (&self.problem).into(),
            added_clauses: self.added_clauses,
            symmetries: self.symmetries,
            classes: self.classes,
            reason: self.reason(),
            statistics: StatisticsJson::if_requested(self.statistics.as_ref()),
        };
        let Some(shard) = self.shard else { return form.serialize(serializer) };
        let job = Job { problem: (&self.problem).into(), partition: self.partition.clone() };
        let mut record = json!(form);
        record["shard"] = json!(shard);
        record["job"] = json!(job);
        seal(record, SHARD, &job.problem).serialize(serializer)
    }
}
