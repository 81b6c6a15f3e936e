//! What rules demand beside equations.
//!
//! Every engine, bound and symmetry that takes a problem of the user's own has an exhaustive `match` on
//! [`Condition`]. So a new kind of condition does not compile until each of them handles it, or says why
//! it may leave it out. The others take only classical problems, which have no condition.

use std::sync::Arc;

use super::equations::Origin;
use crate::model::square::NumberSet;
use crate::model::square::statement::Measure;

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// The total lies in the set.
    Among(GroupTotal, Arc<NumberSet>),
    /// No two of the totals are equal.
    Different(Vec<GroupTotal>),
    /// The first cell holds less than the second. Both are in the group of this origin.
    Less([usize; 2], Origin),
}

/// The sum or the residuum of some cells.
#[derive(Clone, Debug)]
pub(crate) struct GroupTotal {
    /// Positions row by row, in increasing order.
    pub cells: Arc<[usize]>,
    pub measure: Measure,
    pub origin: Origin,
}

/// What tells a total from any other.
pub(crate) type TotalKey = (Arc<[usize]>, Measure);

impl GroupTotal {
    pub fn key(&self) -> TotalKey {
        (Arc::clone(&self.cells), self.measure)
    }
}

impl Condition {
    /// The totals that it is about.
    pub fn totals(&self) -> &[GroupTotal] {
        match self {
            Self::Among(total, _) => std::slice::from_ref(total),
            Self::Different(totals) => totals,
            Self::Less(..) => &[],
        }
    }
}
