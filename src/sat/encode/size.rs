//! Predicts a formula's size in closed form, to refuse one that memory cannot hold.

use sysinfo::System;

use super::{Encoder, Encoding};
use crate::error::Error;
use crate::problem::Problem;
use crate::sat::cnf::merge_exchange;

/// A solver with its formula takes 100 to 145 bytes a clause at orders 8 to 14. The rest is room
/// for what it learns.
const BYTES_PER_CLAUSE: f64 = 160.0;

/// Below this, the machine is not asked how much memory it has.
const ALWAYS_FITS: u64 = 32 << 20;

/// varisat cannot address more clauses than about this, whatever the memory.
const MAX_CLAUSES: f64 = 5e8;

impl Encoder {
    /// Refuses a problem if `solvers` copies of its formula would not fit in memory.
    pub(crate) fn check_size(&self, problem: &Problem, solvers: usize) -> Result<(), Error> {
        let clauses = self.predicted_clauses(problem);
        let bytes = (clauses * BYTES_PER_CLAUSE * solvers as f64) as u64;
        let limit = match self.memory_limit {
            Some(limit) => limit,
            None if bytes <= ALWAYS_FITS => return Ok(()),
            None => available_memory(),
        };
        let limit = limit.min((MAX_CLAUSES * BYTES_PER_CLAUSE * solvers as f64) as u64);
        if bytes > limit { Err(Error::TooLarge { clauses, bytes, limit }) } else { Ok(()) }
    }

    /// The same encoder with an equal share of the memory, for one of several searches at a time.
    pub(crate) fn sharing_memory(self, searches: usize) -> Self {
        let limit = self.memory_limit.unwrap_or_else(available_memory);
        Self { memory_limit: Some(limit / searches as u64), ..self }
    }

    /// The leading terms of the number of clauses, erring on the high side.
    pub(super) fn predicted_clauses(&self, problem: &Problem) -> f64 {
        let (n, size) = (problem.order as f64, problem.size() as f64);
        let lines = if problem.pandiagonal { 4.0 * n } else { 2.0 * n + 2.0 };
        // The smaller of the two sums of gaps, which both encodings' sizes follow.
        let r = problem.residuum.map_or(size, |r| (r as f64).min(size - r as f64).max(1.0));
        let residuum = match self.encoding {
            Encoding::Network => {
                let comparators = merge_exchange(problem.order).len() as f64;
                6.0 * comparators * size
                    + n * r * size * if problem.residuum.is_some() { 1.0 } else { 1.1 }
            }
            Encoding::Automaton if problem.residuum.is_none() => 3.0 * n * size * size,
            Encoding::Automaton => 6.0 * n * (r + 1.0) * (size + 1.0 - r),
        };
        let sum = if problem.additive { n * n * size * size } else { 0.0 };
        6.0 * size * size + lines * (5.0 * n * size + residuum) + (2.0 * n + 2.0) * sum
    }
}

/// The memory that this process can have: the least of the machine's, its control group's, and
/// its address-space limit.
fn available_memory() -> u64 {
    let (mut machine, mut group) = (None, None);
    if let Ok(mut system) = System::new() {
        system.refresh_memory();
        machine = Some(system.available_memory());
        group = system.cgroup_limits().map(|limits| limits.total_memory);
    }
    #[cfg(unix)]
    let address_space = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let address_space = None;
    let known = [machine, group, address_space].into_iter().flatten();
    known.filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
}
