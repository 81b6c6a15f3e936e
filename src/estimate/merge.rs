//! Combines estimates with different seeds.

use std::io::Read;

use itertools::Either;
use serde::Deserialize;

use crate::answer::estimate::StoredRuns;
use crate::answer::record::{ESTIMATE, MAX_BYTES, claims, read};
use crate::answer::{Count, Estimate};
use crate::count::merge;
use crate::error::Error;
use crate::problem::Problem;

/// What some stored results add up to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Merged {
    /// They were the shards of a count.
    Count(Count),
    /// They were estimates.
    Estimate(Estimate),
}

/// Like [`merge`], but the streams may instead hold estimates of one problem, each with another seed.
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
    if claims(&start, ESTIMATE) { estimates(all) } else { merge(all).map(Merged::Count) }
}

fn estimates(results: impl Iterator<Item = (String, impl Read)>) -> Result<Merged, Error> {
    #[derive(Deserialize)]
    struct Stored {
        state: StoredRuns,
    }
    let mut merged: Option<Estimate> = None;
    for (name, input) in results {
        let refuse = |why: String| Error::Record(format!("{name} {why}"));
        for Stored { state } in read(input, ESTIMATE).map_err(refuse)? {
            let problem = Problem::try_from(state.problem)?;
            let all = merged.get_or_insert_with(|| Estimate::new(&problem, [].into()));
            if problem != all.problem {
                return Err(refuse(format!(
                    "({problem}) is of another problem than the first ({})",
                    all.problem
                )));
            }
            if let Some(seed) = state.seeds.into_iter().find(|&seed| !all.seeds.insert(seed)) {
                return Err(refuse(format!("repeats seed {seed}, so its runs would count twice")));
            }
            all.exact = all.exact.or(state.exact);
            for (residuum, runs) in state.runs {
                all.runs.entry(residuum).and_modify(|all| all.add(runs));
            }
        }
    }
    merged.map(Merged::Estimate).ok_or_else(|| Error::Record("there is nothing to merge".into()))
}
