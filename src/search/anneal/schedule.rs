//! The temperatures, the memory and the reach of sweeps, from the shape of a problem.
//!
//! The constants are fitted to problems that `benches/draw.py` draws with seeds from 100 to 203.

use fastrand::Rng;

use crate::model::problem::Problem;
use crate::model::problem::equations::Equation;
use crate::model::square::statement::Measure;

/// Prices see a gap of 1 as this, in a cold square of 1…N. Heat scales them down, so that the
/// slacks serve at any temperature.
const ONE: f64 = 16.0;

/// The thresholds of the Metropolis rule that are drawn in advance.
pub(super) const SLACKS: usize = 1 << 12;

/// The last temperature, for each equation that a cell is in. A run starts so many times as hot.
const COLD: f64 = 0.115;
const HOT: f64 = 8.0;

/// It cools in this many steps, which take this share of its sweeps.
const STEPS: u32 = 16;
const COOLING: f64 = 0.15;

/// What a lever is worth, as a multiple of the temperature.
const LEVER: f64 = 1.8;

/// The share of each memory that fades in a sweep, and that of the error which is added.
pub(super) const FADING: f32 = 0.05;
const LEARNING: f64 = 0.16;

/// The chance that a sweep reaches twice as far, and again. Some runs have the greater one, since
/// limits on cells may allow no short swap.
const DOUBLING: f64 = 0.11;
pub(super) const FAR_DOUBLING: f64 = 0.45;

pub(super) struct Schedule {
    /// By how much a swap may raise the cost.
    pub slacks: [i32; SLACKS],
    /// What a lever takes off the cost.
    pub bonus: i32,
    pub learning: f32,
    pub doubling: f64,
    /// The error that sweeps of distance 1 are enough for.
    pub near_error: i64,
    /// The first and the last temperature, as multiples of the last for 1…N.
    hot: f64,
    cold: f64,
}

impl Schedule {
    pub fn new(problem: &Problem, equations: &[&Equation], rng: &mut Rng) -> Self {
        // A swap disturbs all equations of two cells, so it needs heat for each. But the more
        // there are in all, the calmer each must be for all to be right at once.
        let members: usize = equations.iter().map(|equation| equation.cells.len()).sum();
        // With conditions alone, it is as if each cell were in two equations.
        let members = if equations.is_empty() { 2 * problem.size() } else { members };
        let crowd = (equations.len() as f64 / 32.0).max(1.0).sqrt();
        let temperature = COLD * members as f64 / problem.size() as f64 / crowd.sqrt();
        let slack = ONE * ONE * temperature;

        // The wide gaps between values settle first, and the narrow ones last.
        let (step, mut squares, mut inverses) = (problem.value_step() as f64, 0.0, 0.0);
        let gaps = problem.value_count() as i64 - 1;
        for rank in 1..=gaps {
            let gap = (problem.value(rank + 1) - problem.value(rank)) as f64 / step;
            (squares, inverses) = (squares + gap * gap, inverses + 1.0 / gap);
        }
        // Scattered values leave fewer swaps that fit, and need a harder push. Sums alone need more still.
        let scatter = (gaps as f64 / inverses).min(2.0);
        let has_only_sums = equations.iter().all(|equation| equation.measure == Measure::Sum);
        let push = if has_only_sums { scatter } else { 1.0 };
        let cold = push * step * step * gaps as f64 / inverses;
        Self {
            slacks: std::array::from_fn(|_| (-slack * (1.0 - rng.f64()).ln()) as i32),
            bonus: (LEVER * slack) as i32,
            learning: (LEARNING * scatter * push / crowd) as f32,
            doubling: (DOUBLING * crowd).min(FAR_DOUBLING),
            near_error: problem.value_span() * problem.value_step() / problem.order as i64 + 1,
            hot: HOT * step * step * squares / gaps as f64,
            cold,
        }
    }

    /// The stages of a run, each as the scale of prices and its share of the sweeps.
    pub fn stages(&self, is_cooled: bool) -> impl Iterator<Item = (f32, f64)> {
        (0..=if is_cooled { STEPS } else { 0 }).rev().map(move |step| {
            let temperature =
                self.cold * (self.hot / self.cold).powf(f64::from(step) / f64::from(STEPS));
            let share = if step == 0 { 1.0 - COOLING } else { COOLING / f64::from(STEPS) };
            ((ONE / temperature.sqrt()) as f32, share)
        })
    }
}
