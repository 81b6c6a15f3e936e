//! Adds up the shards of a count.

use std::collections::BTreeMap;
use std::io::Read;

use serde::Deserialize;

use crate::answer::{Count, Shard};
use crate::error::Error;
use crate::format::stored::{Job, SHARD, read_all, refuse};
use crate::model::problem::Problem;
use crate::run::budget::unlimited;

#[derive(Deserialize)]
struct ShardResult {
    job: Job,
    shard: Shard,
    complete: bool,
    by_residuum: Vec<StoredTally>,
}

impl ShardResult {
    /// Refuses a shard that cannot be added to another. The error goes after this one's name.
    fn check_against(&self, other: &Self, name: &str) -> Result<(), String> {
        let fault = if self.job.partition.method != other.job.partition.method {
            "are shards of different counts; run all with the same --method"
        } else if self.shard.count != other.shard.count || !self.job.is_same_count(&other.job) {
            "are shards of different counts"
        } else if !self.job.is_numbered_like(&other.job) {
            "may cut their count into different units; run all with the same problem file and flags"
        } else {
            return Ok(());
        };
        let [this, that] = [self, other].map(|result| result.job.describe(Some(result.shard)));
        Err(format!("({this}) and {name} ({that}) {fault}"))
    }
}

#[derive(Deserialize)]
struct StoredTally {
    residuum: i64,
    all: u64,
}

/// Adds up the shard results in some streams, each named for messages. They must be the
/// finished shards of one count, each exactly once.
///
/// # Errors
///
/// [`Error::Record`] names a shard that is missing, repeated, unfinished, damaged or of another
/// count.
pub fn merge(shards: impl IntoIterator<Item = (String, impl Read)>) -> Result<Count, Error> {
    let all = read_all::<ShardResult>(shards, SHARD)?;
    let problem = Problem::try_from(all[0].1.job.problem.clone())?;
    let ((first_name, first), mut names) = (&all[0], BTreeMap::new());
    for (name, result) in &all {
        let shard = result.shard;
        result.check_against(first, first_name).map_err(|why| refuse(name, why))?;
        if !result.complete {
            return Err(refuse(name, format!("is unfinished: run shard {shard} to its end")));
        } else if let Some(other) = names.insert(shard.index, name) {
            return Err(refuse(
                name,
                format!("repeats shard {shard}, which {other} already gives"),
            ));
        }
    }
    let count = first.shard.count;
    if names.len() < count {
        return Err(Error::Record(Shard::missing(count, &names)));
    }
    let (mut squares, mut total) = (BTreeMap::new(), 0_u64);
    for tally in all.iter().flat_map(|(_, result)| &result.by_residuum) {
        total = total
            .checked_add(tally.all)
            .ok_or_else(|| Error::Record("the total overflows 64 bits".into()))?;
        *squares.entry(tally.residuum).or_default() += tally.all;
    }
    let can_be_turned = unlimited(|budget| problem.can_be_turned(budget));
    Ok(Count::new(problem, first.job.partition.clone(), None, true, can_be_turned, &squares))
}
