//! Seeded randomised search. It can find a square, and never says that there is none.

mod board;
mod swaps;

use fastrand::Rng;

use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::Pace;
use crate::series::{additive, completion};

/// The parity bits of all lines take n³ / 4 bytes, or twice that with broken diagonals.
pub(crate) const MAX_ORDER: usize = 1024;

/// Why a search would be pointless, if that is plain from the start.
pub(crate) fn futile(problem: &Problem) -> Option<String> {
    if problem.associated && !swaps::pins_are_associated(problem) {
        return Some("the given cells do not fit an associated square".into());
    }
    let out_of_range = problem.residuum.is_some_and(|r| !(1..=problem.size() as u64).contains(&r));
    problem.excluded().or_else(|| out_of_range.then(|| "the residuum is outside 1 to n²".into()))
}

/// Searches as one runner of a race. The problem must not be [`futile`].
pub(crate) fn solve(
    problem: &Problem,
    seed: u64,
    pace: &Pace<'_>,
) -> Result<Option<Answer>, Error> {
    let rng = &mut Rng::with_seed(seed);
    let (square, method) = if additive::applies(problem) {
        (additive::search(problem, rng, pace), "random choices of whole lines")
    } else if completion::applies(problem) {
        (completion::search(problem, rng, pace), "randomised backtracking over whole lines")
    } else {
        (swaps::search(problem, rng, pace), "simulated annealing over swaps")
    };
    let won = square.filter(|_| pace.claim());
    won.map(|square| Answer::new(problem, Engine::Anneal, method, Outcome::Sat(square))).transpose()
}
