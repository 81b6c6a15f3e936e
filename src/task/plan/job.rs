//! What a scheduler must know of a job before it runs.

use std::fmt;

use itertools::Itertools;

use super::{Options, Strategy, Task, predicted_memory};
use crate::error::Error;
use crate::format::migration::centre;
use crate::model::problem::Problem;
use crate::sat::encode::Encoder;
use crate::sat::proof::buffer::SPOOL_SIZE;
use crate::search::count::CountOptions;

/// What any job gets, beside twice its formulas: room to learn clauses.
const ROOM: u64 = 256 << 20;

/// A job that is split between machines. It displays as the two lines of `--dry-run`.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct JobDescription {
    /// One line that tells it from any job whose results would not merge with its own.
    pub identity: String,
    /// The bytes that each part needs, on any machine.
    pub memory: u64,
}

impl JobDescription {
    /// Describes a [`count`](crate::count()).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the method does not take the problem.
    pub fn of_count(problem: &Problem, options: &CountOptions) -> Result<Self, Error> {
        let mut how = format!(", by {}", options.method_for(problem)?);
        if options.plain {
            how += ", plain";
        }
        if !options.encoder.break_symmetry {
            how += ", symmetry off";
        }
        let memory = memory(problem, Task::Count(options), &options.encoder)?;
        Ok(Self { identity: identity("count", problem, &how), memory })
    }

    /// Describes the [shards of a search](crate::solve_shard).
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for options that a shard does not take.
    pub fn of_search(problem: &Problem, options: &Options) -> Result<Self, Error> {
        options.validate_for_a_shard()?;
        let mut how = format!(", {} encoding", options.encoder.encoding);
        if !options.encoder.break_symmetry {
            how += ", symmetry off";
        }
        if !options.encoder.ledger {
            how += ", ledger off";
        }
        if !options.check_proof {
            how += ", unchecked";
        }
        let by_sat = options.clone().with_strategy(Strategy::Sat);
        let mut memory = memory(problem, Task::Solve(&by_sat), &options.encoder)?;
        if options.check_proof {
            // Where the temporary folder is in memory, a job is charged for its files too.
            memory = memory.saturating_add(SPOOL_SIZE.saturating_mul(options.threads as u64));
        }
        Ok(Self { identity: identity("solve", problem, &how), memory })
    }

    /// That of an [`estimate`](crate::estimate()).
    pub fn of_estimate(problem: &Problem) -> Self {
        Self { identity: identity("estimate", problem, ""), memory: ROOM }
    }
}

impl fmt::Display for JobDescription {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nmemory: {} MiB", self.identity, self.memory >> 20)
    }
}

/// Folders on clusters know their jobs by this line, so its wording must stay.
fn identity(command: &str, problem: &Problem, how: &str) -> String {
    let content = match &problem.given {
        _ if !problem.is_classic() => format!(": {}", centre::file_without(problem).escape_debug()),
        Some(given) => format!(": {}", problem.for_the_api(given.clone()).cells().iter().join(" ")),
        None => String::new(),
    };
    format!("{command}: {problem}{how}{content}")
}

fn memory(problem: &Problem, task: Task<'_>, encoder: &Encoder) -> Result<u64, Error> {
    let predicted = predicted_memory(problem, task)?.unwrap_or(0);
    Ok(encoder.memory_limit.unwrap_or(predicted.saturating_mul(2).saturating_add(ROOM)))
}
