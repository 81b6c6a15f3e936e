//! Seeded simulated annealing. It can find a square, and never says that there is none.

pub(crate) mod band;
mod initial_state;
mod lanes;
pub(crate) mod melt;
mod penalties;
mod schedule;
pub(crate) mod sweeps;
mod target_totals;

use fastrand::Rng;

use crate::model::problem::{Presets, Problem};

pub(crate) const MAX_ORDER: usize = 1024;

/// Beyond this, sweeps take more than a moment.
const MAX_ORDER_FOR_SWEEPS: usize = 12;

/// Why a search would be pointless, if that is plain from the start.
pub(crate) fn futile(problem: &Problem) -> Option<String> {
    let is_out_of_range =
        |r: i64| problem.is_classic() && !(1..=problem.size() as i64).contains(&r);
    let out_of_range = problem.residuum.is_some_and(is_out_of_range);
    problem.excluded().or_else(|| out_of_range.then(|| "the residuum is outside 1 to n²".into()))
}

/// Whether annealing soon finds a square of a problem that a construction shows to have one.
pub(crate) fn is_reliable(problem: &Problem) -> bool {
    let is_loose = |presets: Presets| !presets.pandiagonal && !presets.additive;
    let is_suited =
        problem.kind().presets().is_some_and(is_loose) && problem.order <= MAX_ORDER_FOR_SWEEPS;
    is_suited || melt::applies(problem) && problem.order <= MAX_ORDER
}

/// The Metropolis rule, with no exponential where the chance is negligible.
#[inline]
fn accepts(change: i64, temperature: f64, rng: &mut Rng) -> bool {
    let climb = change as f64 / temperature;
    change <= 0 || climb < 20.0 && rng.f64() < (-climb).exp()
}
