//! Seeded simulated annealing. It can find a square, and never says that there is none.

mod board;
pub(crate) mod melt;
pub(crate) mod shapes;
mod start;
mod swaps;

pub(crate) use swaps::search;

use crate::problem::Problem;
use crate::problem::equations::Equation;
use crate::square::statement::Measure;

pub(crate) const MAX_ORDER: usize = 1024;

/// The bytes of one search: a parity bit for each residuum and value, and a few words for each cell
/// and each member of a group.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let bytes = |equation: &Equation| {
        16 * equation.cells.len()
            + if equation.measure == Measure::Residuum { problem.size() / 8 } else { 0 }
    };
    (48 * problem.size() + problem.system().equations.iter().map(bytes).sum::<usize>()) as u64
}

/// Why a search would be pointless, if that is plain from the start.
pub(crate) fn futile(problem: &Problem) -> Option<String> {
    let is_out_of_range =
        |r: u64| problem.is_classic() && !(1..=problem.size() as u64).contains(&r);
    let out_of_range = problem.residuum.is_some_and(is_out_of_range);
    problem.excluded().or_else(|| out_of_range.then(|| "the residuum is outside 1 to n²".into()))
}
