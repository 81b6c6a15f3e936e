//! The files of a count, a search or an estimate: checkpoints and results to merge.
//!
//! Each is one JSON object that names its kind, format version and problem, and carries a checksum
//! of everything else in it.

mod job;
pub(crate) mod problem;
pub(crate) mod search_shard;

pub(crate) use job::Job;

use std::io::Read;

use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::Error;
use crate::run::files::lines::decoded;
use problem::StoredProblem;

/// The version of these files. Version 2 adds problem files, and is written only with one.
const FORMAT: u64 = 2;

pub(crate) const SHARD: &str = "subsq-sat shard";
pub(crate) const SEARCH: &str = "subsq-sat search shard";
pub(crate) const ESTIMATE: &str = "subsq-sat estimate";
pub(crate) const CHECKPOINT: &str = "subsq-sat checkpoint";

/// The most in one stream: room for tens of thousands of records.
pub(crate) const MAX_BYTES: u64 = 16 << 20;

/// Adds to an object what makes it a record.
pub(crate) fn seal(mut object: Value, kind: &str, problem: &StoredProblem) -> Value {
    object["kind"] = kind.into();
    object["format"] = problem.format().into();
    object["checksum"] = checksum(object.clone()).into();
    object
}

/// The CRC-32 of the compact form with sorted keys, so that reformatting a record does no harm.
fn checksum(mut object: Value) -> u32 {
    object.sort_all_objects();
    crc32fast::hash(object.to_string().as_bytes())
}

/// Reads the records in a stream: at least one. An error's text goes after the stream's name.
pub(crate) fn read<T: DeserializeOwned>(input: impl Read, kind: &str) -> Result<Vec<T>, String> {
    let mut bytes = Vec::new();
    let length = decoded(input).take(MAX_BYTES + 1).read_to_end(&mut bytes);
    if length.map_err(|error| format!("cannot be read: {error}"))? as u64 > MAX_BYTES {
        return Err(format!("is over the limit of {} MiB for one file", MAX_BYTES >> 20));
    }
    let objects = serde_json::Deserializer::from_slice(&bytes).into_iter();
    let records = objects.map(|object| unseal(object.map_err(|error| damaged(kind, error))?, kind));
    match records.collect::<Result<Vec<T>, String>>()? {
        records if records.is_empty() => Err(damaged(kind, "it is empty")),
        records => Ok(records),
    }
}

/// The records in some streams, each with its stream's name: at least one.
pub(crate) fn read_all<T: DeserializeOwned>(
    streams: impl IntoIterator<Item = (String, impl Read)>,
    kind: &str,
) -> Result<Vec<(String, T)>, Error> {
    let mut all = Vec::new();
    for (name, input) in streams {
        let records = read(input, kind).map_err(|why| refuse(&name, why))?;
        all.extend(records.into_iter().map(|record| (name.clone(), record)));
    }
    if all.is_empty() {
        return Err(Error::Record("there is nothing to merge".into()));
    }
    Ok(all)
}

pub(crate) fn refuse(name: &str, why: String) -> Error {
    Error::Record(format!("{name} {why}"))
}

/// Whether a stream starts with a record that claims to be of this kind.
pub(crate) fn claims(start: &[u8], kind: &str) -> bool {
    let input = decoded(start).take(MAX_BYTES);
    let first = serde_json::Deserializer::from_reader(input).into_iter::<Value>().next();
    first.and_then(Result::ok).is_some_and(|object| object["kind"] == kind)
}

pub(crate) fn damaged(kind: &str, why: impl std::fmt::Display) -> String {
    format!("is damaged or not a {kind} ({why})")
}

fn unseal<T: DeserializeOwned>(mut object: Value, kind: &str) -> Result<T, String> {
    if object["kind"] != kind {
        return Err(format!("is not a {kind}"));
    }
    let has_file = object["job"]["problem"]["file"].is_string();
    if object["format"] != if has_file { FORMAT } else { 1 } {
        return Err(format!("has format {}, which needs a newer subsq-sat", object["format"]));
    }
    let stated = object.as_object_mut().and_then(|fields| fields.remove("checksum"));
    if stated != Some(checksum(object.clone()).into()) {
        return Err("is damaged: its checksum does not match".into());
    }
    super::migration::centre::restore_in_shard(&mut object);
    serde_json::from_value(object).map_err(|error| damaged(kind, error))
}
