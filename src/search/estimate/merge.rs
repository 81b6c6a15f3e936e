//! Combines estimates with different seeds.

use std::io::Read;

use serde::Deserialize;

use crate::answer::Estimate;
use crate::error::Error;
use crate::format::json::estimate::StoredRuns;
use crate::format::stored::{ESTIMATE, read_all, refuse};
use crate::model::problem::Problem;

pub(crate) fn merge_estimates(
    results: impl Iterator<Item = (String, impl Read)>,
) -> Result<Estimate, Error> {
    #[derive(Deserialize)]
    struct Stored {
        state: StoredRuns,
    }
    let records = read_all::<Stored>(results, ESTIMATE)?;
    let mut all = Estimate::new(&records[0].1.state.problem.clone().try_into()?, [].into());
    for (name, Stored { state }) in records {
        let problem = Problem::try_from(state.problem)?;
        if problem != all.problem {
            let why = format!("({problem}) is of another problem than the first ({})", all.problem);
            return Err(refuse(&name, why));
        }
        if let Some(seed) = state.seeds.into_iter().find(|&seed| !all.seeds.insert(seed)) {
            return Err(refuse(
                &name,
                format!("repeats seed {seed}, so its runs would count twice"),
            ));
        }
        all.exact = all.exact.or(state.exact);
        for (residuum, runs) in state.runs {
            all.runs.entry(residuum).and_modify(|all| all.add(runs));
        }
    }
    Ok(all)
}
