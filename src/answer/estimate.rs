//! The result of an estimate, and the statistics behind it.
//!
//! Each run gives an unbiased figure for one residuum. The numbers outgrow a float, so all sums are
//! kept as natural logarithms.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::LN_10;

use serde::{Deserialize, Serialize};

use crate::model::problem::Problem;

/// A figure is shown only if its runs are worth this many equal ones. With fewer hits, or a few that
/// dominate, the error could not be trusted.
const MIN_EFFECTIVE_RUNS: f64 = 50.0;

/// An estimated number of squares.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The logarithm of the number of all squares.
    pub log10_all: f64,
    /// The same up to the 8 rotations and reflections; `None` if cells were given.
    pub log10_distinct: Option<f64>,
    /// One standard error, relative to the number.
    pub relative_error: f64,
}

/// About how many squares solve a problem. It serialises to the JSON object that the command prints,
/// which [`merge_results`](crate::merge_results) reads.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub(crate) problem: Problem,
    pub(crate) seeds: BTreeSet<u64>,
    /// By residuum. One stands for its complement too, if that is asked for.
    pub(crate) runs: BTreeMap<i64, Runs>,
    pub(crate) exact: Option<u64>,
}

/// The runs of one residuum.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Runs {
    count: u64,
    /// The logarithms of the sum of their figures and of the sum of the squares, unless all are 0.
    ln_sums: Option<[f64; 2]>,
}

impl Runs {
    /// A single run, whose figure has this logarithm.
    pub fn one(ln: f64) -> Self {
        Self { count: 1, ln_sums: ln.is_finite().then_some([ln, 2.0 * ln]) }
    }

    pub fn add(&mut self, other: Self) {
        let ln_add = |a: f64, b: f64| a.max(b) + (-(a - b).abs()).exp().ln_1p();
        self.count = self.count.saturating_add(other.count);
        self.ln_sums = match (self.ln_sums, other.ln_sums) {
            (Some(a), Some(b)) => Some([ln_add(a[0], b[0]), ln_add(a[1], b[1])]),
            (a, b) => a.or(b),
        };
    }
}

impl Estimate {
    pub(crate) fn new(problem: &Problem, seeds: BTreeSet<u64>) -> Self {
        let residua = problem
            .likely_residua()
            .into_iter()
            .filter(|_| problem.residuum.is_none_or(|r| (0..=problem.size() as i64).contains(&r)));
        let mut estimate =
            Self { problem: problem.clone(), seeds, runs: BTreeMap::new(), exact: None };
        if problem.excluded().is_none() {
            let own = residua.filter(|&r| !problem.is_mirrored(r));
            estimate.runs = own.map(|r| (r, Runs::default())).collect();
        }
        estimate
    }

    /// The question.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The number of independent runs behind it.
    pub fn runs(&self) -> u64 {
        self.runs.values().fold(0, |all, runs| all.saturating_add(runs.count))
    }

    /// The number of all squares, if an exhaustive count was quick enough to give it.
    pub fn exact(&self) -> Option<u64> {
        self.exact
    }

    /// The same up to the 8 rotations and reflections, unless cells were given.
    pub(crate) fn exact_distinct(&self) -> Option<u64> {
        self.exact.filter(|_| self.problem.given.is_none()).map(|all| all.div_ceil(8))
    }

    /// Why there is no square, if that is known.
    pub(crate) fn none(&self) -> Option<String> {
        let counted =
            || (self.exact == Some(0)).then(|| "an exhaustive count finds no square".into());
        self.problem.excluded().or_else(counted)
    }

    /// The estimate for all squares, once there are enough runs. `None` never means that there is no
    /// square.
    pub fn total(&self) -> Option<Figure> {
        let copies = |r: i64| if self.problem.mirror(r).is_some() { 2.0 } else { 1.0 };
        self.figure(&self.runs.iter().map(|(&r, &runs)| (copies(r), runs)).collect::<Vec<_>>())
    }

    /// Each residuum that is not excluded, in increasing order, with its figure if it has one yet.
    pub fn by_residuum(&self) -> Vec<(i64, Option<Figure>)> {
        let both = |(&r, &runs): (&i64, &Runs)| {
            let figure = self.figure(&[(1.0, runs)]);
            self.problem.mirror(r).into_iter().chain([r]).map(move |r| (r, figure))
        };
        self.runs.iter().flat_map(both).collect::<BTreeMap<_, _>>().into_iter().collect()
    }

    /// The sum of the means of independent sets of runs, each taken some number of times.
    fn figure(&self, parts: &[(f64, Runs)]) -> Option<Figure> {
        if parts.iter().any(|(_, runs)| runs.count == 0) {
            return None;
        }
        let scale = parts.iter().filter_map(|(_, runs)| Some(runs.ln_sums?[0])).reduce(f64::max)?;
        let (mut total, mut variance, mut squares) = (0.0, 0.0, 0.0);
        for &(copies, Runs { count, ln_sums }) in parts {
            let Some([first, second]) = ln_sums else { continue };
            let (n, share) = (count as f64, copies / count as f64);
            let (mean, square) =
                ((first - scale).exp() * share, (second - 2.0 * scale).exp() * share * share);
            variance +=
                if count > 1 { (n * square - mean * mean).max(0.0) / (n - 1.0) } else { square };
            (total, squares) = (total + mean, squares + square);
        }
        let log10_all = (total.ln() + scale) / LN_10;
        let images: f64 = if self.problem.order > 1 { 8.0 } else { 1.0 };
        (total * total >= MIN_EFFECTIVE_RUNS * squares).then(|| Figure {
            log10_all,
            log10_distinct: self.problem.given.is_none().then(|| log10_all - images.log10()),
            relative_error: variance.sqrt() / total,
        })
    }
}
