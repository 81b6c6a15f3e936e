//! What one shard of a search has found.

use serde::{Deserialize, Serialize};

use super::{Answer, Shard};

/// The result of [`solve_shard`](crate::solve_shard). It serialises to the JSON object that
/// [`merge_results`](crate::merge_results) reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShardAnswer {
    /// A square, or "unknown". It is never "none": the other shards have cubes of their own.
    pub answer: Answer,
    /// Which shard this is.
    pub shard: Shard,
    pub(crate) refutation: Option<Refutation>,
}

/// That all of a shard's cubes are refuted.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Refutation {
    /// The cubes of all shards.
    pub cubes: usize,
    /// Of the formula, and of its cubes in the order in which they were dealt out.
    pub checksum: u32,
    pub proof_checked: bool,
}

impl ShardAnswer {
    /// Whether it found a square or refuted all its cubes, and so need not run again.
    pub fn is_finished(&self) -> bool {
        self.refutation.is_some() || self.answer.square().is_some()
    }
}
