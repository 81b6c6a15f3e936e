//! Adds up the shards of a count.

use std::collections::BTreeMap;
use std::io::Read;

use serde::Deserialize;

use crate::answer::record::{Job, SHARD, read};
use crate::answer::{Count, Shard};
use crate::error::Error;
use crate::problem::Problem;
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
        let fault = if self.job.method != other.job.method {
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
    residuum: u64,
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
    let mut all = Vec::new();
    for (name, input) in shards {
        let found = read::<ShardResult>(input, SHARD)
            .map_err(|why| Error::Record(format!("{name} {why}")))?;
        all.extend(found.into_iter().map(|result| (name.clone(), result)));
    }
    let mut results: BTreeMap<usize, (String, ShardResult)> = BTreeMap::new();
    for (name, result) in all {
        let refuse = |why: String| Error::Record(format!("{name} {why}"));
        let shard = result.shard;
        if let Some((other, first)) = results.values().next() {
            result.check_against(first, other).map_err(refuse)?;
        }
        if !result.complete {
            return Err(refuse(format!("is unfinished: run shard {shard} to its end")));
        }
        if let Some((other, _)) = results.get(&shard.index) {
            return Err(refuse(format!("repeats shard {shard}, which {other} already gives")));
        }
        results.insert(shard.index, (name, result));
    }

    let (_, first) = results
        .values()
        .next()
        .ok_or_else(|| Error::Record("there is no shard to merge".into()))?;
    let count = first.shard.count;
    if results.len() < count {
        return Err(Error::Record(Shard::missing(count, &results)));
    }
    let (mut squares, mut total) = (BTreeMap::new(), 0_u64);
    for tally in results.values().flat_map(|(_, result)| &result.by_residuum) {
        total = total
            .checked_add(tally.all)
            .ok_or_else(|| Error::Record("the total overflows 64 bits".into()))?;
        *squares.entry(tally.residuum).or_default() += tally.all;
    }
    let problem = Problem::try_from(first.job.problem.clone())?;
    let can_be_turned = unlimited(|budget| problem.can_be_turned(budget));
    Ok(Count::new(problem, first.job.clone(), None, true, can_be_turned, &squares))
}
