//! The result of a count.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Shard, Statistics};
use crate::macros::named;
use crate::model::problem::Problem;

/// A way to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// SAT with blocking clauses. It takes any problem, and verifies every square.
    Blocking,
    /// Builds squares from whole lines. It is far faster, and takes orders up to 5, additive order 6, given cells and
    /// problems of the user's own.
    Series,
}

named!(Method, "method", "blocking" => Blocking, "series" => Series);

/// The squares of one residuum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Tally {
    /// The residuum; 0 in a problem in which no group has it.
    pub residuum: i64,
    /// Every square.
    pub all: u64,
    /// The squares up to the 8 rotations and reflections; `None` unless all 8 keep the problem.
    pub distinct: Option<u64>,
}

/// How a count is cut into numbered units of work. The encoding and the threads do not affect that.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Partition {
    pub method: Method,
    pub symmetry: bool,
    pub plain: bool,
    pub units: usize,
    /// A checksum of the units of each part that has any. Not every stored file has these.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub numbering: Option<Vec<u32>>,
}

/// How many squares solve a problem. It serialises to the JSON object that the command prints,
/// which for a shard is what [`merge`](crate::merge) reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Count {
    /// The question.
    pub problem: Problem,
    /// How many [clauses](crate::CountOptions::clauses) were added to it, if any were.
    pub added_clauses: Option<usize>,
    /// The shard that was counted, if not the whole.
    pub shard: Option<Shard>,
    /// If false, the count was stopped and its figures are lower bounds.
    pub complete: bool,
    /// How it was counted.
    pub method: Method,
    /// Every square.
    pub all: u64,
    /// The squares up to the 8 rotations and reflections; `None` unless all 8 keep the problem.
    pub distinct: Option<u64>,
    /// How many permutations of the cells are known to keep the problem; `None` unless the count is
    /// whole and complete, and those are few enough to go through.
    pub symmetries: Option<u64>,
    /// The squares up to those.
    pub classes: Option<u64>,
    /// The residua that have squares, in increasing order.
    pub by_residuum: Vec<Tally>,
    /// Sizes and times, if a SAT solver ran or
    /// [`CountOptions::statistics`](crate::CountOptions::statistics) is set.
    pub statistics: Option<Statistics>,
    pub(crate) partition: Partition,
}

impl Count {
    pub(crate) fn new(
        problem: Problem,
        partition: Partition,
        shard: Option<Shard>,
        complete: bool,
        can_be_turned: bool,
        squares: &BTreeMap<i64, u64>,
    ) -> Self {
        // Above order 1, a square's 8 images all differ. Rounding up keeps a lower bound true.
        let images = if problem.order == 1 { 1 } else { 8 };
        let distinct = |all: u64| can_be_turned.then_some(all.div_ceil(images));
        let tally =
            |(&residuum, &all): (&i64, &u64)| Tally { residuum, all, distinct: distinct(all) };
        let by_residuum = squares.iter().map(tally).filter(|tally| tally.all > 0).collect();
        let all: u64 = squares.values().sum();
        let symmetries = (complete && shard.is_none()).then(|| problem.symmetry_count()).flatten();
        Self {
            shard,
            complete,
            method: partition.method,
            all,
            distinct: distinct(all),
            symmetries,
            classes: symmetries.map(|symmetries| all / symmetries),
            by_residuum,
            problem,
            added_clauses: None,
            statistics: None,
            partition,
        }
    }

    /// Notes any added clauses. Those need not be symmetric, so every figure up to symmetry goes.
    pub(crate) fn with_added_clauses(mut self, added_clauses: Option<usize>) -> Self {
        if added_clauses.is_some() {
            (self.distinct, self.symmetries, self.classes) = (None, None, None);
            self.by_residuum.iter_mut().for_each(|tally| tally.distinct = None);
        }
        Self { added_clauses, ..self }
    }

    /// Why arithmetic leaves no square. A count that knows of that is complete.
    pub(crate) fn reason(&self) -> Option<String> {
        self.complete.then(|| self.problem.excluded())?
    }
}
