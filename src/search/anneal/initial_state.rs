//! The squares that a run starts from, and the swaps that keep each cell within its domain.
//!
//! The values that a pool has to spare lie in further cells, which are in no group.

use fastrand::Rng;
use itertools::Itertools;

use super::melt::blur;
use crate::analysis::propagation::Domains;
use crate::model::problem::Problem;
use crate::model::problem::equations::{Equation, Target};
use crate::model::square::statement::Measure;
use crate::run::budget::Budget;
use crate::run::pace::Pace;
use crate::run::random::PortableRng;

pub(super) struct InitialState<'a> {
    problem: &'a Problem,
    domains: Domains,
    /// Each cell's mate, if the equations pair the least value with the greatest, and so on inwards.
    /// Moves keep such pairs together, so the lanes need not know of them.
    mates: Option<Vec<usize>>,
    /// The equations that are left for the lanes.
    pub equations: Vec<&'a Equation>,
}

impl<'a> InitialState<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (size, all) = (problem.size(), &problem.system().equations);
        let pair = problem.value(1) + problem.greatest_value();
        let is_pair = |it: &Equation| {
            (it.measure, it.cells.len(), it.target) == (Measure::Sum, 2, Target::Number(pair))
        };
        let mut mates = (0..size).collect_vec();
        for cells in all.iter().filter(|it| is_pair(it)).map(|it| &it.cells) {
            (mates[cells[0]], mates[cells[1]]) = (cells[1], cells[0]);
        }
        let is_paired = size > 1
            && !problem.is_pool()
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

    /// Where cells have mates, what the ranks of two mates add up to.
    pub fn mirror(&self) -> Option<usize> {
        self.mates.as_ref().map(|mates| mates.len() + 1)
    }

    /// The ranks that no cell is tied to, in increasing order.
    pub fn movable(&self) -> Vec<u32> {
        let left = self.domains.left().iter().filter_map(|&value| self.problem.rank(value));
        let mut ranks = left.map(|rank| rank as u32).collect_vec();
        if let Some(sum) = self.mirror().map(|sum| sum as u32) {
            let left = ranks.clone();
            ranks.retain(|&rank| 2 * rank != sum && left.binary_search(&(sum - rank)).is_ok());
        }
        ranks
    }

    /// Whether a blank cell may hold one of those.
    #[inline]
    pub fn allows(&self, cell: usize, rank: usize) -> bool {
        !self.problem.limits_cells()
            || cell >= self.problem.size()
            || self.domains.of(cell).binary_search(&self.problem.value(rank as i64)).is_ok()
    }

    /// Each cell's rank in a random square. `None` if the domains allow none.
    pub fn fill(&self, rng: &mut Rng) -> Option<Vec<u32>> {
        let rank = |value: i64| self.problem.rank(value).map(|rank| rank as u32);
        let Some(mates) = &self.mates else {
            return self.domains.fill(rng).ok()?.into_iter().map(rank).collect();
        };
        let (sum, mut ranks) = (mates.len() as u32 + 1, vec![0; mates.len()]);
        let mut spare = self.movable();
        spare.truncate(spare.len() / 2);
        rng.permute(&mut spare);
        for (cell, &mate) in mates.iter().enumerate().filter(|&(cell, &mate)| cell <= mate) {
            let given = |cell: usize| self.problem.given(cell).and_then(rank);
            ranks[cell] = match (given(cell), given(mate)) {
                (Some(own), Some(other)) if own + other != sum => return None,
                (Some(own), _) => own,
                (_, Some(other)) => sum - other,
                _ if cell == mate => sum / 2,
                _ if rng.bool() => spare.pop()?,
                _ => sum - spare.pop()?,
            };
            ranks[mate] = sum - ranks[cell];
        }
        ranks.iter().sorted_unstable().copied().eq(1..sum).then_some(ranks)
    }

    pub fn values(&self, ranks: &[u32]) -> Vec<i64> {
        ranks.iter().map(|&rank| self.problem.value(rank.into())).collect()
    }

    /// By how much each equation misses its total. `None` if that is more than any run can mend, or
    /// the budget ends.
    pub fn errors(&self, ranks: &[u32], totals: &[i64], budget: &Budget<'_>) -> Option<Vec<i32>> {
        let (cells, mut errors) = (self.values(ranks), Vec::new());
        for equation in &self.equations {
            budget.spend(16 * equation.cells.len())?;
            let total = match equation.target {
                Target::Number(number) => number,
                Target::Unknown(unknown) => totals[unknown],
            };
            errors.push(i32::try_from(equation.total_in(&cells) - total).ok()?);
        }
        Some(errors)
    }

    /// Whether a square that is [melted](super::melt) from an edge suits a problem of the user's own.
    /// Near the middle of the spectrum, a random one is better.
    pub fn suits_melting(&self, residuum: i64) -> bool {
        let (problem, size) = (self.problem, self.problem.size() as f64);
        let is_free = self.mates.is_none() && problem.given.is_none() && !problem.limits_cells();
        let deviation = size / (2.0 * (problem.order as f64).sqrt());
        let is_far = (residuum as f64 - size / 2.0).abs() > 1.5 * deviation;
        is_free && is_far && problem.order >= 6 && problem.has_bounds() && !problem.is_classic()
    }

    /// Each cell's rank in such a square.
    pub fn melted(&self, residuum: i64, rng: &mut Rng, pace: &dyn Pace) -> Option<Vec<u32>> {
        let mut ranks = vec![0; self.problem.size()];
        for (&cell, rank) in
            blur::start(self.problem.order, residuum, rng, pace)?.cells.iter().zip(1..)
        {
            ranks[cell as usize] = rank;
        }
        Some(ranks)
    }
}
