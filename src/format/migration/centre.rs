//! Stored problems that lack the rule for the centre of an associated square.
//!
//! A search of an associated square of odd order also fixes its centre. Some released files state the
//! pairs of opposite cells but leave that rule out, although it decides how their units are numbered.

use serde::Deserialize;
use serde_json::Value;

use crate::format::stored::Job;
use crate::format::stored::problem::StoredProblem;
use crate::model::problem::Problem;
use crate::model::square::statement::Preset;

/// Adds the rule to the problem of a shard result. A shard has the key `associated` only if the flag
/// stated its problem, so there is no doubt that its search had the rule.
pub(crate) fn restore_in_shard(record: &mut Value) {
    if record["associated"] == true
        && let Ok(stored) = StoredProblem::deserialize(&record["job"]["problem"])
        && let Some(whole) = with_centre(&stored)
    {
        record["job"]["problem"]["file"] = whole.file.into();
    }
}

/// The jobs that may have written a checkpoint. Without checksums of its units, one of `--associated`
/// looks the same as one of a file that states only the pairs.
pub(crate) fn possible_writers(job: &Job) -> Vec<Job> {
    let mut jobs = vec![job.clone()];
    if job.partition.numbering.is_none()
        && let Some(problem) = with_centre(&job.problem)
    {
        jobs.push(Job { problem, ..job.clone() });
    }
    jobs
}

/// A problem's file without the rule. Folders on clusters identify their jobs by this text.
pub(crate) fn file_without(problem: &Problem) -> String {
    let rules = problem.stated.rules.iter();
    problem.file_with(1, rules.filter(|rule| rule.preset != Some(Preset::Centre)))
}

/// The problem with the rule, if it may have been left out.
fn with_centre(stored: &StoredProblem) -> Option<StoredProblem> {
    let problem = Problem::from_toml(stored.file.as_ref()?).ok()?;
    let [pairs, centre] = [Preset::Opposites, Preset::Centre].map(|it| problem.rule_of(it));
    let rules = &problem.stated.rules;
    if !problem.has_a_fixed_centre() || rules.last() != problem.spelled_out(&pairs).as_ref() {
        return None;
    }
    let file = Some(problem.file_with(1, rules.iter().chain([&centre])));
    Some(StoredProblem { file, ..stored.clone() })
}
