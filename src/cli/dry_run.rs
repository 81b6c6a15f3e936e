//! What a scheduler must know of a job: a line that identifies it, and the memory that it needs on any
//! machine.

use std::io::{self, Write};

use anyhow::Result;
use itertools::Itertools;
use subsq_sat::{CountOptions, Encoder, Options, Problem, Strategy, Task};

use super::Status;
use super::streams::written;

/// What any job gets, beside twice its formulas: room to learn clauses.
const ROOM: u64 = 256 << 20;

pub fn count(problem: &Problem, options: &CountOptions) -> Result<Status> {
    let mut how = format!(", by {}", options.method_for(problem)?);
    how.extend(options.plain.then_some(", plain"));
    how.extend((!options.encoder.break_symmetry).then_some(", symmetry off"));
    let bytes = memory(problem, Task::Count(options), &options.encoder)?;
    show("count", &identity(problem, &how), bytes)
}

pub fn search(problem: &Problem, mut options: Options) -> Result<Status> {
    anyhow::ensure!(options.strategy != Strategy::Anneal, "annealing is not split into shards");
    options.strategy = Strategy::Sat;
    let encoder = options.encoder;
    let mut how = format!(", {} encoding", encoder.encoding);
    how.extend((!encoder.break_symmetry).then_some(", symmetry off"));
    how.extend((!encoder.ledger).then_some(", ledger off"));
    how.extend((!options.check_proof).then_some(", unchecked"));
    show("solve", &identity(problem, &how), memory(problem, Task::Solve(&options), &encoder)?)
}

pub fn estimate(problem: &Problem) -> Result<Status> {
    show("estimate", &identity(problem, ""), ROOM)
}

/// One line that tells a problem from every other, with `how` before any given cells.
fn identity(problem: &Problem, how: &str) -> String {
    if let (false, Ok(file)) = (problem.is_classic(), problem.to_toml()) {
        return format!("{problem}{how}: {}", file.escape_debug());
    }
    let given = problem.rules().given.map(|given| format!(": {}", given.cells().iter().join(" ")));
    format!("{problem}{how}{}", given.unwrap_or_default())
}

fn memory(problem: &Problem, task: Task<'_>, encoder: &Encoder) -> Result<u64> {
    let predicted = subsq_sat::predicted_memory(problem, task)?.unwrap_or(0);
    Ok(encoder.memory_limit.unwrap_or(predicted.saturating_mul(2).saturating_add(ROOM)))
}

fn show(command: &str, identity: &str, bytes: u64) -> Result<Status> {
    written(writeln!(io::stdout(), "{command}: {identity}\nmemory: {} MiB", bytes >> 20))?;
    Ok(Status::Answered)
}
