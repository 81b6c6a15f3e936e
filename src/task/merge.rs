//! Combines stored results, of whichever kind they are.

use std::io::Read;

use itertools::Either;

use crate::answer::{Answer, Count, Estimate};
use crate::error::Error;
use crate::format::stored::search_shard::merge_searches;
use crate::format::stored::{ESTIMATE, MAX_BYTES, SEARCH, claims};
use crate::search::count::merge;
use crate::search::estimate::merge_estimates;

/// What some stored results add up to.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a box would break the programs that match on it")]
pub enum Merged {
    /// They were the shards of a count.
    Count(Count),
    /// They were estimates.
    Estimate(Estimate),
    /// They were the shards of a search.
    Answer(Answer),
}

/// Like [`merge`], but the streams may instead hold estimates of one problem, each with another
/// seed, or the shards of a search. Those give a square if one has it, "none" if all have refuted
/// their cubes, and otherwise an "unknown" that names the shards that are missing or unfinished.
///
/// # Errors
///
/// [`Error::Record`] names a result that is damaged or does not belong with the others, or what
/// [`merge`] lacks; [`Error::File`] if the first cannot be read.
pub fn merge_results(
    results: impl IntoIterator<Item = (String, impl Read)>,
) -> Result<Merged, Error> {
    let (mut results, mut start) = (results.into_iter(), Vec::new());
    let Some((name, first)) = results.next() else {
        return Err(Error::Record("there is nothing to merge".into()));
    };
    first.take(MAX_BYTES + 1).read_to_end(&mut start).map_err(Error::at(name.as_ref()))?;
    let others = results.map(|(name, input)| (name, Either::Right(input)));
    let all = [(name, Either::Left(&start[..]))].into_iter().chain(others);
    if claims(&start, ESTIMATE) {
        merge_estimates(all).map(Merged::Estimate)
    } else if claims(&start, SEARCH) {
        merge_searches(all).map(Merged::Answer)
    } else {
        merge(all).map(Merged::Count)
    }
}
