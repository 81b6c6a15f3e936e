//! Seeded simulated annealing. It can find a square, and never says that there is none.

mod board;
pub(crate) mod repair;
pub(crate) mod shapes;
mod swaps;

pub(crate) use swaps::search;

use crate::problem::Problem;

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
