//! What a run of annealing starts from: a random square, and a guess at each unknown total.

use fastrand::Rng;
use itertools::Itertools;

use super::board::{descending, measure};
use super::melt::blur;
use crate::problem::equations::{Equation, R, Target};
use crate::problem::{Domains, Problem};
use crate::run::budget::Budget;
use crate::run::race::Pace;
use crate::square::statement::Measure;

/// The most random squares from which the unknowns are guessed, and the most cells in them all.
const SAMPLES: usize = 32;
const SAMPLED_CELLS: usize = 1 << 21;

/// Of the values of an unknown, only so many are listed: the least, and those around the mean.
const GUESSES: usize = 1 << 16;

/// In a problem of the user's own, an unknown total is one of this many that are nearest to its mean.
const NEAREST: usize = 6;

pub(super) struct Start<'a> {
    problem: &'a Problem,
    pub domains: Domains,
    /// Each cell's mate, if the equations pair the least value with the greatest, and so on inwards.
    /// Moves keep such pairs together, so the board need not know of them.
    pub mates: Option<Vec<usize>>,
    /// The equations that are left for the board.
    pub equations: Vec<&'a Equation>,
}

impl<'a> Start<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (size, all) = (problem.size(), &problem.system().equations);
        let pair = problem.value(1) + problem.value(size as i64);
        let is_pair = |it: &Equation| {
            (it.measure, it.cells.len(), it.target) == (Measure::Sum, 2, Target::Number(pair))
        };
        let mut mates = (0..size).collect_vec();
        for cells in all.iter().filter(|it| is_pair(it)).map(|it| &it.cells) {
            (mates[cells[0]], mates[cells[1]]) = (cells[1], cells[0]);
        }
        let is_paired = size > 1
            && all.iter().filter(|it| is_pair(it)).count() == size / 2
            && (0..size).filter(|&cell| mates[cell] == cell).count() == size % 2
            && problem.values().all(|value| problem.rank(pair - value).is_some())
            && !problem.limits_cells();
        let equations = all.iter().filter(|it| !(is_paired && is_pair(it))).collect();
        Self {
            problem,
            domains: Domains::plain(problem),
            mates: is_paired.then_some(mates),
            equations,
        }
    }

    /// Each cell's rank, from 0, within its domain. `None` if there is no such square.
    pub fn fill(&self, rng: &mut Rng) -> Option<Vec<u32>> {
        let rank = |value: i64| self.problem.rank(value).map(|rank| rank as u32 - 1);
        let mut ranks: Vec<u32> =
            self.domains.fill(rng).ok()?.into_iter().map(rank).collect::<Option<_>>()?;
        let Some(mates) = &self.mates else { return Some(ranks) };

        // Given cells keep their values, and the cell with no mate has the middle one.
        let (size, last) = (ranks.len(), ranks.len() as u32 - 1);
        let (mut placed, mut taken) = (vec![false; size], vec![false; size]);
        let (fixed, free): (Vec<usize>, Vec<usize>) =
            (0..size).partition(|&cell| mates[cell] == cell || !self.domains.is_open(cell));
        let mut spare = (0..size as u32).collect_vec();
        rng.shuffle(&mut spare);
        for cell in fixed.into_iter().chain(free) {
            let given = self.problem.given(cell).and_then(rank);
            if !placed[cell] {
                let is_single = mates[cell] == cell;
                let is_free = |rank: u32| !taken[rank as usize] && (2 * rank == last) == is_single;
                let rank = match given {
                    _ if is_single => last / 2,
                    Some(given) => given,
                    None => std::iter::from_fn(|| spare.pop()).find(|&rank| is_free(rank))?,
                };
                if !is_free(rank) {
                    return None;
                }
                for (cell, rank) in [(cell, rank), (mates[cell], last - rank)] {
                    (ranks[cell], placed[cell], taken[rank as usize]) = (rank, true, true);
                }
            }
            if given.is_some_and(|given| given != ranks[cell]) {
                return None;
            }
        }
        Some(ranks)
    }

    /// Whether a square that is [melted](super::melt) from an edge suits a problem of the user's own.
    pub fn can_melt(&self) -> bool {
        let problem = self.problem;
        let is_free =
            self.mates.is_none() && (0..problem.size()).all(|cell| self.domains.is_open(cell));
        is_free && problem.order >= 6 && problem.has_bounds() && !problem.is_classic()
    }

    /// Each cell's rank in such a square.
    pub fn melted(&self, residuum: i64, rng: &mut Rng, pace: &Pace<'_>) -> Option<Vec<u32>> {
        let mut ranks = vec![0; self.problem.size()];
        for (&cell, rank) in
            blur::start(self.problem.order, residuum, rng, pace)?.cells.iter().zip(0..)
        {
            ranks[cell as usize] = rank;
        }
        Some(ranks)
    }

    /// For each unknown, the values worth trying, the likeliest first: those nearest to what its
    /// groups come to in random squares. `None` if one has no value.
    pub fn guesses(&self, rng: &mut Rng, budget: &Budget<'_>) -> Option<Vec<Vec<i64>>> {
        let (problem, system) = (self.problem, self.problem.system());
        let mut guesses = Vec::new();
        for (unknown, settled) in problem.settled_totals().ok()?.into_iter().enumerate() {
            let values = match settled {
                _ if system.with(unknown).next().is_none() => vec![0],
                Some(total) => vec![total],
                None if problem.is_classic() => {
                    problem.likely_residua().into_iter().map(|r| r as i64).collect()
                }
                None => self.nearest(unknown, rng, budget)?,
            };
            if values.is_empty() {
                return None;
            }
            guesses.push(values);
        }
        Some(guesses)
    }

    fn nearest(&self, unknown: usize, rng: &mut Rng, budget: &Budget<'_>) -> Option<Vec<i64>> {
        let problem = self.problem;
        let (mut sum, mut count) = (0, 0);
        for _ in 0..SAMPLES.min(SAMPLED_CELLS / problem.size()).max(1) {
            let ranks = self.fill(rng)?;
            budget.spend(256 * problem.size())?;
            for equation in problem.system().with(unknown) {
                budget.spend(8 * equation.cells.len())?;
                sum += measure(problem, equation, &descending(equation, &ranks));
                count += 1;
            }
        }
        let mean = sum / count;
        let least = problem.candidates(unknown).take(GUESSES);
        let around = problem.candidates_from(unknown, mean - GUESSES as i64 / 2).take(GUESSES);
        let mut values = least.merge(around).dedup().collect_vec();
        values.retain(|&value| unknown != R || problem.is_open(value as u64));
        values.sort_by_key(|value| value.abs_diff(mean));
        budget.spend(4 * GUESSES)?;
        Some(values.into_iter().take(NEAREST).collect())
    }
}
