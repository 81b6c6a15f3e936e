//! The files of a count: checkpoints and shard results.
//!
//! Both are one JSON object that names its kind, format version and job, and carries a checksum
//! of everything else in it.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use itertools::Itertools;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::ledger::Ledger;
use super::{Count, CountOptions, Method, Shard};
use crate::error::Error;
use crate::problem::{Problem, StoredProblem};
use crate::run::staged::StagedFile;

/// The version of both files, and of the way in which each method numbers its units.
const FORMAT: u64 = 1;

pub(super) const SHARD: &str = "subsq-sat shard";
const CHECKPOINT: &str = "subsq-sat checkpoint";

/// Room for tens of thousands of records.
const MAX_BYTES: u64 = 16 << 20;

/// All that decides what a count's units are. The encoding and the threads do not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Job {
    problem: StoredProblem,
    pub method: Method,
    symmetry: bool,
    plain: bool,
    units: usize,
}

impl Job {
    pub fn new(problem: &Problem, method: Method, options: &CountOptions, units: usize) -> Self {
        let symmetry = options.effective_encoder().break_symmetry;
        Self { problem: problem.into(), method, symmetry, plain: options.plain, units }
    }

    fn describe(&self, shard: Option<Shard>) -> String {
        let problem = Problem::try_from(self.problem.clone())
            .map_or("an invalid problem".into(), |p| p.to_string());
        let mode = match (self.plain, self.symmetry) {
            (true, _) => ", plain",
            (_, false) => ", symmetry off",
            _ => "",
        };
        let shard = shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
        format!("{problem}, by {}{mode}{shard}", self.method)
    }
}

/// Adds to an object what makes it a record.
pub(super) fn seal(mut object: Value, kind: &str, job: &Job, shard: Option<Shard>) -> Value {
    object["kind"] = kind.into();
    object["format"] = FORMAT.into();
    object["shard"] = json!(shard);
    object["job"] = json!(job);
    object["checksum"] = checksum(object.clone()).into();
    object
}

/// The CRC-32 of the compact form with sorted keys, so that reformatting a record does no harm.
fn checksum(mut object: Value) -> u32 {
    object.sort_all_objects();
    crc32fast::hash(object.to_string().as_bytes())
}

/// Reads the records in a stream: at least one. An error's text goes after the stream's name.
fn read<T: DeserializeOwned>(input: impl Read, kind: &str) -> Result<Vec<T>, String> {
    let objects = serde_json::Deserializer::from_reader(io::BufReader::new(input.take(MAX_BYTES)))
        .into_iter();
    let records = objects.map(|object| unseal(object.map_err(|error| damaged(kind, error))?, kind));
    match records.collect::<Result<Vec<T>, String>>()? {
        records if records.is_empty() => Err(damaged(kind, "it is empty")),
        records => Ok(records),
    }
}

fn damaged(kind: &str, why: impl std::fmt::Display) -> String {
    format!("is damaged or not a {kind} ({why})")
}

fn unseal<T: DeserializeOwned>(mut object: Value, kind: &str) -> Result<T, String> {
    if object["kind"] != kind {
        return Err(format!("is not a {kind}"));
    }
    if object["format"] != FORMAT {
        return Err(format!("has format {}, which needs a newer subsq-sat", object["format"]));
    }
    let stated = object.as_object_mut().and_then(|fields| fields.remove("checksum"));
    if stated != Some(checksum(object.clone()).into()) {
        return Err("is damaged: its checksum does not match".into());
    }
    serde_json::from_value(object).map_err(|error| damaged(kind, error))
}

/// Replaces the checkpoint in one step.
pub(super) fn save(
    path: &Path,
    job: &Job,
    shard: Option<Shard>,
    ledger: &Ledger,
) -> Result<(), Error> {
    let mut file = StagedFile::create(path)?;
    writeln!(file, "{}", seal(json!({ "ledger": ledger }), CHECKPOINT, job, shard))
        .map_err(Error::at(path))?;
    file.commit()
}

/// What a checkpoint of this very count holds, or `None` if there is no such file.
pub(super) fn resume(
    path: &Path,
    job: &Job,
    shard: Option<Shard>,
) -> Result<Option<Ledger>, Error> {
    #[derive(Deserialize)]
    struct Checkpoint {
        job: Job,
        shard: Option<Shard>,
        ledger: Ledger,
    }
    let file = match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        file => file.map_err(Error::at(path))?,
    };
    let refuse = |why: String| {
        Error::Record(format!(
            "checkpoint {} {why}; it was left untouched, so name another file or delete it",
            path.display()
        ))
    };
    let found = read::<Checkpoint>(file, CHECKPOINT).map_err(refuse)?.into_iter().exactly_one();
    let found = found.map_err(|_| refuse(damaged(CHECKPOINT, "it holds several")))?;
    if (&found.job, found.shard) != (job, shard) {
        return Err(refuse(format!(
            "belongs to another count ({})",
            found.job.describe(found.shard)
        )));
    }
    Ok(Some(found.ledger))
}

#[derive(Deserialize)]
struct ShardResult {
    job: Job,
    shard: Shard,
    complete: bool,
    by_residuum: Vec<StoredTally>,
}

#[derive(Deserialize)]
struct StoredTally {
    residuum: u64,
    all: u64,
}

/// Adds up the shard results in some streams, each named for messages. They must be the
/// finished shards of one count, each exactly once.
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
        if let Some((other, first)) = results.values().next()
            && (&first.job, first.shard.count) != (&result.job, shard.count)
        {
            let (this, that) =
                (result.job.describe(Some(shard)), first.job.describe(Some(first.shard)));
            return Err(refuse(format!(
                "({this}) and {other} ({that}) are shards of different counts"
            )));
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
        let missing = (0..count).filter(|index| !results.contains_key(index));
        let named = missing.take(20).map(|index| Shard { index, count }).join(", ");
        return Err(Error::Record(format!(
            "missing {} of {count} shards: {named}",
            count - results.len()
        )));
    }
    let (mut squares, mut total) = (BTreeMap::new(), 0_u64);
    for tally in results.values().flat_map(|(_, result)| &result.by_residuum) {
        total = total
            .checked_add(tally.all)
            .ok_or_else(|| Error::Record("the total overflows 64 bits".into()))?;
        *squares.entry(tally.residuum).or_default() += tally.all;
    }
    Ok(Count::new(first.job.problem.clone().try_into()?, first.job.clone(), None, true, &squares))
}
