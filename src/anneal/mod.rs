//! Seeded simulated annealing. It can find a square, and never says that there is none.

mod board;
pub(crate) mod repair;
pub(crate) mod shapes;
mod swaps;

pub(crate) use swaps::search;

use crate::problem::Problem;

pub(crate) const MAX_ORDER: usize = 1024;

/// The bytes of one search: a parity bit for each line and value, and a few words for each cell.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let lines = if problem.pandiagonal { 4 * problem.order } else { 2 * problem.order + 2 };
    (problem.size() * (lines / 8 + 48)) as u64
}

/// Why a search would be pointless, if that is plain from the start.
pub(crate) fn futile(problem: &Problem) -> Option<String> {
    if problem.associated && !swaps::pins_are_associated(problem) {
        return Some("the given cells do not fit an associated square".into());
    }
    let out_of_range = problem.residuum.is_some_and(|r| !(1..=problem.size() as u64).contains(&r));
    problem.excluded().or_else(|| out_of_range.then(|| "the residuum is outside 1 to n²".into()))
}
