//! The parts into which a count or a search is split between machines.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::error::Error;

/// One of several disjoint parts of a count or a search. It parses from, and displays as, `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// Shard `index` of `count`, from 0.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless `index` is less than `count`.
    pub fn new(index: usize, count: usize) -> Result<Self, Error> {
        if index >= count {
            return Err(Error::Invalid(format!(
                "there is no shard {index}/{count}: I runs from 0 to N - 1"
            )));
        }
        Ok(Self { index, count })
    }

    /// Names those of `count` shards that have no result.
    pub(crate) fn missing<T>(count: usize, results: &BTreeMap<usize, T>) -> String {
        const NAMED: usize = 100;
        let (missing, number) =
            ((0..count).filter(|it| !results.contains_key(it)), count - results.len());
        let named = missing.take(NAMED).map(|index| Self { index, count }).join(", ");
        let more = if number > NAMED { ", …" } else { "" };
        format!("missing {number} of {count} shards: {named}{more}")
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let (index, count) =
            numbers.ok_or_else(|| Error::Invalid("a shard is written I/N, such as 0/4".into()))?;
        Self::new(index, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}
