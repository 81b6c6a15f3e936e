//! What has been worked out about a problem, so that it is worked out only once.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::Kind;
use super::equations::{Equation, System};
use crate::model::square::statement::Measure;

#[derive(Debug, Default)]
pub(crate) struct Derived {
    pub kind: OnceLock<Kind>,
    pub system: OnceLock<System>,
    /// The values of each cell that has a limit.
    pub allowed: OnceLock<Vec<(usize, Vec<i64>)>>,
    pub value_step: OnceLock<i64>,
    /// By measure and size, the totals that a group can have, if those are few.
    pub listed_totals: Mutex<HashMap<(Measure, usize), Option<Totals>>>,
    /// Why the cells cannot all have a value, if that is so.
    pub unfilled: OnceLock<Option<String>>,
    /// What arithmetic excludes, for each residuum that has been asked about.
    pub exclusions: Mutex<HashMap<Option<i64>, Option<Exclusion>>>,
    /// With a residuum that is even, odd and free.
    pub parity: [OnceLock<Parity>; 3],
}

type Totals = Vec<i64>;

/// The unknowns whose parity follows from that of later ones, each with whether they all add up to
/// an odd number, and those others. Or else why parity leaves no square.
pub(crate) type Parity = Result<HashMap<usize, (bool, Vec<usize>)>, String>;

/// Why arithmetic leaves a problem with no square.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion {
    pub reason: String,
    /// The cells of each group that the reason blames. A reason about the whole square has none.
    pub groups: Vec<Arc<[usize]>>,
}

impl Exclusion {
    pub fn new(reason: String, blamed: &[&Equation]) -> Self {
        Self { reason, groups: blamed.iter().map(|it| Arc::clone(&it.cells)).collect() }
    }
}

impl From<String> for Exclusion {
    fn from(reason: String) -> Self {
        Self::new(reason, &[])
    }
}
