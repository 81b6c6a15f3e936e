//! The count that a checkpoint or a shard result belongs to.

use serde::{Deserialize, Serialize};

use super::problem::StoredProblem;
use crate::answer::{Partition, Shard};
use crate::model::problem::Problem;

/// All that decides what a count's units are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Job {
    pub problem: StoredProblem,
    #[serde(flatten)]
    pub partition: Partition,
}

impl Job {
    /// Whether both count the same squares by the same method, in whatever words.
    pub fn is_same_count(&self, other: &Self) -> bool {
        let (this, that) = (&self.partition, &other.partition);
        (this.method, this.symmetry, this.plain) == (that.method, that.symmetry, that.plain)
            && self.problem.asks_the_same(&other.problem)
    }

    /// Whether two jobs of the same count mean the same by each unit's number.
    ///
    /// One may have fewer parts: sharper bounds drop the last ones, which hold no square. With no
    /// checksums to go by, only the very same statement is sure to give the same units.
    pub fn is_numbered_like(&self, other: &Self) -> bool {
        match (&self.partition.numbering, &other.partition.numbering) {
            (Some(these), Some(those)) => these.iter().zip(those).all(|(this, that)| this == that),
            _ => self.problem.is_same(&other.problem),
        }
    }

    pub fn describe(&self, shard: Option<Shard>) -> String {
        let problem = Problem::try_from(self.problem.clone())
            .map_or("an invalid problem".into(), |p| p.to_string());
        let mode = match (self.partition.plain, self.partition.symmetry) {
            (true, _) => ", plain",
            (_, false) => ", symmetry off",
            _ => "",
        };
        let shard = shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
        format!("{problem}, by {}{mode}{shard}", self.partition.method)
    }
}
