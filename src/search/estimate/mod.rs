//! Estimates how many squares there are, from independent runs that are each unbiased.
//! `docs/estimates.md` has the method and its calibration.

mod cells;
mod exact;
mod lines;
mod merge;
mod particle_filter;
#[cfg(test)]
mod tests;

pub(crate) use merge::merge_estimates;

use std::time::Duration;

use fastrand::Rng;
use itertools::Itertools;
use web_time::Instant;

use super::series;
use super::series::Series;
use crate::answer::estimate::Runs;
use crate::answer::{Estimate, Figure};
use crate::error::Error;
use crate::macros::builders;
use crate::model::problem::{Kind, Problem};
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::run::threads::{self, each};
use cells::Cells;
use exact::Counter;
use lines::{LineTest, Lines};
use particle_filter::ln_chance;

const MAX_ORDER: usize = 32;

/// The runs between two looks at the precision. It does not depend on the threads, so neither does
/// the result.
const BATCH: u64 = 256;

/// The units that a run counts, where it samples those.
const UNITS_PER_RUN: usize = 4;

/// The share of the runs for an outer residuum, where the middle one has 1.
const LEAST_SHARE: f64 = 0.02;

/// How [`estimate`] works.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EstimateOptions {
    /// The relative standard error at which to stop; 0.01 by default. With `None`, only the [`Stop`]
    /// ends it.
    pub precision: Option<f64>,
    /// Estimates with different seeds are independent, and can be merged.
    pub seed: u64,
    /// The cores to use. The default is all.
    pub threads: usize,
    /// Where an exhaustive count gives the exact figure, sample for no longer than this. By default
    /// there is no such limit.
    pub limit_if_exact: Option<Duration>,
}

builders!(EstimateOptions {
    with_precision(precision: impl Into<Option<f64>>),
    with_seed(seed: u64),
    with_threads(threads: usize),
    with_limit_if_exact(limit_if_exact: impl Into<Option<Duration>>),
});

impl Default for EstimateOptions {
    fn default() -> Self {
        let threads = threads::all();
        Self { precision: Some(0.01), seed: 0, threads, limit_if_exact: None }
    }
}

impl EstimateOptions {
    /// Whether an estimate is all that these options ask for.
    pub fn is_met_by(&self, estimate: &Estimate) -> bool {
        let is_precise =
            |figure: Figure| self.precision.is_none_or(|goal| figure.relative_error <= goal);
        estimate.exact.is_some()
            || estimate.none().is_some()
            || estimate.total().is_some_and(is_precise)
    }
}

impl Problem {
    /// Whether [`estimate`] takes it: it is [classical](Self::is_classic), and of an order up to 32.
    pub fn can_be_estimated(&self) -> bool {
        self.is_classic() && self.order <= MAX_ORDER
    }
}

/// Estimates the number of the problem's solutions, until the precision is reached or `stop` is
/// raised. `progress` sees the estimate as it improves. Where an exhaustive count is quick, the
/// estimate has its [exact](Estimate::exact) figure too.
///
/// ```
/// use subsq_sat::{EstimateOptions, Problem, Stop, estimate};
///
/// let options = EstimateOptions::default().with_precision(0.1);
/// let result = estimate(&Problem::new(6)?.with_residuum(18), &options, &Stop::new(), |_| {})?;
/// let figure = result.total().expect("the precision was reached");
/// assert!((24.0..25.5).contains(&figure.log10_all));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for a problem that is not [classical](Problem::is_classic), an order above
/// 32, or a precision that is not between 0 and 1.
pub fn estimate(
    problem: &Problem,
    options: &EstimateOptions,
    stop: &Stop,
    progress: impl Fn(&Estimate) + Sync,
) -> Result<Estimate, Error> {
    if !problem.is_classic() {
        return Err(Error::Invalid(format!(
            "an estimate cannot take other lines, values, limits on cells or rules ({problem}); use `count`, which \
             takes any problem and gives a lower bound if it is stopped"
        )));
    }
    if !problem.can_be_estimated()
        || options.precision.is_some_and(|goal| !(goal > 0.0 && goal < 1.0))
    {
        return Err(Error::Invalid(format!(
            "an estimate takes an order up to {MAX_ORDER}, and a precision between 0 and 1"
        )));
    }
    let start = Instant::now();
    let mut estimate = Estimate::new(problem, [options.seed].into());
    let residua = estimate.runs.keys().copied().collect_vec();
    let mut counter = Counter::new(problem, options.threads);
    estimate.exact = counter.try_again(stop)?;
    if residua.is_empty() || estimate.exact == Some(0) {
        return Ok(estimate);
    }
    let Some(sampler) = Sampler::new(problem, &residua, stop) else { return Ok(estimate) };
    let allocation = RunAllocation::new(problem, &residua);
    let run = |number: u64, stop: &Stop| {
        let seed =
            Rng::with_seed(options.seed).u64(..).rotate_left(32) ^ Rng::with_seed(number).u64(..);
        let part = allocation.part(number);
        Some((
            residua[part],
            sampler.run(&problem.at(residua[part]), part, &mut Rng::with_seed(seed), stop)?,
        ))
    };
    // Squares that can be counted may be too rare to be met.
    let patience = stop.after(exact::PATIENCE);
    for first in (0..).step_by(BATCH as usize) {
        let total = estimate.total();
        if total.is_none() && estimate.exact.is_none() {
            estimate.exact = counter.try_again(stop)?;
        }
        let stop = if total.is_none() && estimate.exact.is_some() { &patience } else { stop };
        if stop.is_raised()
            || options.precision.zip(total).is_some_and(|(goal, it)| it.relative_error <= goal)
        {
            break;
        }
        let figures =
            each(first..first + BATCH, options.threads, stop, |k, stop| Ok(run(k, stop)))?;
        for (residuum, ln) in figures.into_iter().flatten() {
            estimate.runs.entry(residuum).or_default().add(Runs::one(ln));
        }
        progress(&estimate);
        if estimate.exact.is_some()
            && options.limit_if_exact.is_some_and(|limit| start.elapsed() > limit)
        {
            break;
        }
    }
    Ok(estimate)
}

/// The way to one run's figure.
enum Sampler {
    Lines,
    /// With the blanks in the order in which they are filled.
    Cells(Vec<usize>),
    /// Squares too rare for the filter, in a problem that can be counted: some units stand for all.
    Units(Box<Series>),
}

impl Sampler {
    /// `None` if it was stopped.
    fn new(problem: &Problem, residua: &[i64], stop: &Stop) -> Option<Self> {
        Some(
            if problem.given.is_none() && problem.kind() != Kind::PLAIN && series::counts(problem) {
                Self::Units(
                    Series::new(
                        problem,
                        &residua.iter().copied().map(Some).collect_vec(),
                        false,
                        &|_| !stop.is_raised(),
                    )?
                    .into(),
                )
            } else if problem.order > 1 && matches!(problem.kind(), Kind::PLAIN | Kind::ADDITIVE) {
                Self::Lines
            } else {
                Self::Cells(series::filling_order(problem))
            },
        )
    }

    /// The logarithm of a figure, or `None` if the run was stopped.
    fn run(&self, problem: &Problem, part: usize, rng: &mut Rng, stop: &Stop) -> Option<f64> {
        let ln_chance = match self {
            Self::Lines => {
                let sum = (problem.kind() != Kind::PLAIN).then(|| problem.magic_sum() as i64);
                let test = LineTest { residuum: problem.residuum, sum };
                ln_chance(&mut Lines::new(problem.order, test), rng, stop)?
            }
            Self::Cells(blanks) => ln_chance(&mut Cells::new(problem, blanks), rng, stop)?,
            Self::Units(series) => {
                let (units, mut squares) = (series.units(part), 0);
                for _ in 0..UNITS_PER_RUN.min(units) {
                    let (found, complete) =
                        series.count(part, rng.below(units), &|_| !stop.is_raised());
                    if !complete || stop.is_raised() {
                        return None;
                    }
                    squares += found.values().sum::<u64>();
                }
                return Some(
                    (squares as f64 * (units as f64 / UNITS_PER_RUN as f64).max(1.0)).ln(),
                );
            }
        };
        Some(ln_chance + ln_factorial(problem.blanks()))
    }
}

fn ln_factorial(n: usize) -> f64 {
    (2..=n).map(|k| (k as f64).ln()).sum()
}

/// Shares the runs among the residua. It never looks at their results, which would bias them.
struct RunAllocation {
    /// The running total of the shares.
    shares: Vec<f64>,
}

impl RunAllocation {
    /// Most squares have a residuum near the mean of a random line's, so most runs go there.
    fn new(problem: &Problem, residua: &[i64]) -> Self {
        let (n, size) = (problem.order as f64, problem.size() as f64);
        let mean = (size + 1.0) * (n / 2.0).ceil() / (n + 1.0);
        let deviation = size / (2.0 * (n + 2.0).sqrt());
        let share =
            |&r: &i64| (-n / 2.0 * ((r as f64 - mean) / deviation).powi(2)).exp().max(LEAST_SHARE);
        let totals = residua.iter().map(share).scan(0.0, |total, share| {
            *total += share;
            Some(*total)
        });
        Self { shares: totals.collect() }
    }

    /// Each residuum gets one run, and then multiples of the golden ratio spread them evenly.
    fn part(&self, run: u64) -> usize {
        let last = self.shares.len() - 1;
        let point =
            run.wrapping_mul(0x9e37_79b9_7f4a_7c15) as f64 / u64::MAX as f64 * self.shares[last];
        if run <= last as u64 {
            run as usize
        } else {
            self.shares[..last].partition_point(|&total| total < point)
        }
    }
}
