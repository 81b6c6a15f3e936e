//! One shard of a search: every shard finds the same cubes, and works off those dealt to it.

use itertools::Itertools;

use super::conquer::{CUBES_PER_WORKER, Queue};
use super::cubes::Split;
use super::session::{Finding, Proof};
use crate::answer::search_shard::Refutation;
use crate::answer::{Answer, Engine, Outcome, Shard, ShardAnswer};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::race::race;
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::sat::dimacs::checksum::Checksum;
use crate::sat::recipe::Recipe;

/// Runs the shard on one thread for each seed.
pub(crate) fn answer(
    problem: &Problem,
    recipe: &Recipe,
    proof: Proof<'_>,
    shard: Shard,
    seeds: &[u64],
    stop: &Stop,
) -> Result<ShardAnswer, Error> {
    let result = |outcome: Outcome, refutation: Option<Refutation>| {
        let method =
            format!("{}, varisat in {} shards", recipe.encoder.method(problem, None), shard.count);
        let mut answer = Answer::new(problem, Engine::Sat, method, outcome)?;
        answer.statistics = recipe.meter.reading();
        Ok(ShardAnswer { answer, shard, refutation })
    };
    let Some(formula) = &recipe.formula(problem, &|| !stop.is_raised())? else {
        return result(Outcome::stopped(stop), None);
    };
    let Some(split) = Split::of(formula, CUBES_PER_WORKER * shard.count, stop)? else {
        return result(Outcome::stopped(stop), None);
    };
    // Dealt out in order, all cubes of a shard would end in the same literals, hard or easy.
    let mut deck = split.cubes().to_vec();
    fastrand::Rng::with_seed(0).permute(&mut deck);
    let hand = deck.iter().skip(shard.index).step_by(shard.count);
    let queue = &Queue::new(hand.cloned().sorted().collect());

    match race(seeds.len(), stop, |lane, pace| queue.work_off(formula, proof, seeds[lane], pace))? {
        None | Some(Finding::Stopped) => result(Outcome::stopped(stop), None),
        Some(Finding::Square(square)) => result(Outcome::Sat(square), None),
        Some(Finding::Refuted) => {
            let reason = format!(
                "shard {shard} has no square in its {} of {} cubes; merge it with the others",
                queue.len(),
                deck.len()
            );
            let checksum = Checksum::of("", &formula.clauses, &deck);
            let refutation =
                Refutation { cubes: deck.len(), checksum, proof_checked: proof.is_checked() };
            result(Outcome::Unknown { reason }, Some(refutation))
        }
    }
}
