//! The totals that a run gives the unknowns: those near what their groups come to in random squares.

use fastrand::Rng;
use itertools::Itertools;

use super::initial_state::InitialState;
use crate::model::problem::Problem;
use crate::model::problem::equations::R;
use crate::model::square::statement::Measure;
use crate::run::budget::Budget;
use crate::run::random::PortableRng;

/// The most random squares from which the unknowns are guessed, and the cells and the groups that
/// are enough in them all.
const SAMPLES: usize = 32;
const SAMPLED_CELLS: usize = 1 << 18;
const SAMPLED_GROUPS: usize = 1 << 12;

/// Of the values of an unknown, only so many are looked at: the least, and those around the aim.
const CANDIDATES: usize = 1 << 16;

/// A free residuum is looked for where this share of random groups have less. More entries come in
/// close pairs there than in the middle, which makes a square easier to find.
const SHARE_BELOW: f64 = 0.2;

/// The most values that are kept for an unknown.
const KEPT: usize = 256;

/// For each unknown, the values worth trying, the likeliest first.
pub(super) struct TargetTotals<'a> {
    problem: &'a Problem,
    values: Vec<Vec<i64>>,
}

impl<'a> TargetTotals<'a> {
    /// `None` if an unknown has no value, or the budget ends.
    pub fn new(
        problem: &'a Problem,
        start: &InitialState<'_>,
        rng: &mut Rng,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let (system, settled) = (problem.system(), problem.settled_totals().ok()?);
        let is_open =
            |unknown: usize| settled[unknown].is_none() && system.with(unknown).next().is_some();
        let mut samples = Vec::new();
        if (0..settled.len()).any(is_open) {
            for _ in 0..(SAMPLED_CELLS / problem.size()).clamp(1, SAMPLES) {
                budget.spend(64 * problem.size())?;
                samples.push(start.values(&start.fill(rng)?));
            }
        }
        // All residua go with the square's, if that is known.
        let residua = sampled(problem, R, &samples, budget)?;
        let share_below = match settled[R] {
            Some(total) if !residua.is_empty() => {
                residua.partition_point(|&other| other < total) as f64 / residua.len() as f64
            }
            _ => SHARE_BELOW,
        };
        let mut values = Vec::new();
        for (unknown, total) in settled.iter().enumerate() {
            if !is_open(unknown) {
                values.push(vec![total.unwrap_or(0)]);
                continue;
            }
            let totals = sampled(problem, unknown, &samples, budget)?;
            let aim = if system.with(unknown).any(|equation| equation.measure == Measure::Sum) {
                totals.iter().sum::<i64>() / totals.len() as i64
            } else {
                totals[(share_below * (totals.len() - 1) as f64) as usize]
            };
            values.push(nearest(problem, unknown, aim));
            budget.spend(8 * CANDIDATES)?;
        }
        values.iter().all(|values| !values.is_empty()).then_some(Self { problem, values })
    }

    /// The steps that a [`pick`](Self::pick) may take.
    pub fn work(&self) -> usize {
        16 * KEPT * self.values.len()
    }

    /// A total for each unknown, unless parity leaves none for one of them. Later runs stray further
    /// from the likeliest.
    pub fn pick(&self, run: usize, rng: &mut Rng) -> Option<Vec<i64>> {
        let mut totals = vec![0; self.values.len()];
        for (unknown, values) in self.values.iter().enumerate().rev() {
            let is_allowed = |total: &&i64| self.problem.parity_allows(unknown, **total, &totals);
            let allowed = values.iter().filter(is_allowed).take(2 + run).collect_vec();
            totals[unknown] = **allowed.get(rng.below(allowed.len().max(1)))?;
        }
        Some(totals)
    }
}

/// What the groups of an unknown come to in some squares, in increasing order.
fn sampled(
    problem: &Problem,
    unknown: usize,
    squares: &[Vec<i64>],
    budget: &Budget<'_>,
) -> Option<Vec<i64>> {
    let mut totals = Vec::new();
    for cells in squares {
        for equation in problem.system().with(unknown) {
            budget.spend(16 * equation.cells.len())?;
            totals.push(equation.total_in(cells));
        }
        if totals.len() > SAMPLED_GROUPS {
            break;
        }
    }
    totals.sort_unstable();
    Some(totals)
}

fn nearest(problem: &Problem, unknown: usize, aim: i64) -> Vec<i64> {
    let least = problem.candidates(unknown).take(CANDIDATES);
    let below = aim - problem.value_step() * CANDIDATES as i64 / 2;
    let around = problem.candidates_in(unknown, below..=i64::MAX).take(CANDIDATES);
    let mut values = least.merge(around).dedup().collect_vec();
    values.sort_by_key(|value| value.abs_diff(aim));
    let open = values.into_iter().filter(|&value| unknown != R || problem.is_open(value));
    open.take(KEPT).collect()
}
