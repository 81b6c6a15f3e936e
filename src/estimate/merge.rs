//! Combines estimates with different seeds.

use std::io::Read;

use serde::Deserialize;

use crate::answer::Estimate;
use crate::answer::estimate::StoredRuns;
use crate::answer::record::{ESTIMATE, read};
use crate::error::Error;
use crate::problem::Problem;

pub(crate) fn merge_estimates(
    results: impl Iterator<Item = (String, impl Read)>,
) -> Result<Estimate, Error> {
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
    merged.ok_or_else(|| Error::Record("there is nothing to merge".into()))
}
