//! The stored result of one shard of a search, and what all of them say together.

use std::collections::BTreeMap;
use std::io::Read;

use serde::{Deserialize, Serialize, Serializer};

use super::problem::StoredProblem;
use super::{SEARCH, read_all, refuse, seal};
use crate::answer::search_shard::Refutation;
use crate::answer::{Answer, Engine, Outcome, Shard, ShardAnswer};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;

impl Serialize for ShardAnswer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let problem = StoredProblem::from(&self.answer.problem);
        let mut object = serde_json::json!(self.answer);
        object["shard"] = serde_json::json!(self.shard);
        object["complete"] = self.is_finished().into();
        object["refutation"] = serde_json::json!(self.refutation);
        object["job"] = serde_json::json!({ "problem": problem });
        seal(object, SEARCH, &problem).serialize(serializer)
    }
}

#[derive(Deserialize)]
struct StoredShard {
    job: Subject,
    shard: Shard,
    method: String,
    square: Option<Vec<Vec<i64>>>,
    refutation: Option<Refutation>,
}

#[derive(Deserialize)]
struct Subject {
    problem: StoredProblem,
}

/// Joins the shards of one search. A shard may come twice, as after a second try.
pub(crate) fn merge_searches(
    results: impl Iterator<Item = (String, impl Read)>,
) -> Result<Answer, Error> {
    let all = read_all::<StoredShard>(results, SEARCH)?;
    let (other, first) = &all[0];
    if let Some((name, _)) = all.iter().find(|(_, it)| !it.job.problem.is_same(&first.job.problem))
    {
        return Err(refuse(name, format!("is of another problem than {other}")));
    }
    let problem = Problem::try_from(first.job.problem.clone())?;
    for (_, result) in &all {
        if let Some(rows) = &result.square {
            let outcome = Outcome::Sat(Square::new(rows.concat())?);
            return Answer::new(&problem, Engine::Sat, &result.method, outcome);
        }
    }
    let outcome = without_a_square(&all, first.shard.count)?;
    Answer::new(&problem, Engine::Sat, &first.method, outcome)
}

/// "None" if each of `count` shards has refuted its part of the same cubes.
fn without_a_square(all: &[(String, StoredShard)], count: usize) -> Result<Outcome, Error> {
    let mut refuted: BTreeMap<usize, (&str, Refutation)> = BTreeMap::new();
    for (name, StoredShard { shard, refutation, .. }) in all {
        if shard.count != count {
            let why =
                format!("is one of {} shards, but {} is one of {count}", shard.count, all[0].0);
            return Err(refuse(name, why));
        }
        let Some(refutation) = refutation else { continue };
        if let Some((other, first)) = refuted.values().next()
            && first.checksum != refutation.checksum
        {
            return Err(Error::Record(format!(
                "{name} and {other} split different formulas; run all shards with the same flags \
                 and the same release"
            )));
        }
        refuted.insert(shard.index, (name, *refutation));
    }
    match refuted.values().next() {
        Some((_, first)) if refuted.len() == count => {
            let proof_checked = refuted.values().all(|(_, it)| it.proof_checked);
            Ok(Outcome::refuted_by_cubes(first.cubes, proof_checked))
        }
        _ => {
            let missing = Shard::missing(count, &refuted);
            Ok(Outcome::Unknown { reason: format!("no square so far, and {missing}") })
        }
    }
}
