//! The squares with given cells, whose lines stand where they are.
//!
//! The blanks are filled in a fixed order that finishes one line after another, the shortest first.
//! A value is kept only if each line that it finishes is a series.

use std::cmp::Reverse;
use std::ops::ControlFlow::{self, Break, Continue};

use itertools::Itertools;

use super::{BATCH, Proceed};
use crate::problem::demand::{Demand, Remainder};
use crate::problem::{Domains, Problem};
use crate::square::Square;

/// The tables grow with the square of the blanks.
pub(super) const MAX_BLANKS: usize = 1024;

/// The values that no cell is given, and so the blanks, are known by their rank.
type Rank = usize;

pub(super) struct Completion {
    problem: Problem,
    values: Vec<i64>,
    steps: Vec<Step>,
}

/// A blank, with the demands of which it is the last.
struct Step {
    cell: usize,
    finishes: Vec<Finish>,
}

struct Finish {
    demand: Demand,
    rest: Remainder,
    /// The steps that fill its other blanks.
    earlier: Vec<usize>,
    /// By rank.
    weights: Vec<i64>,
}

/// The ranks that each step tries, under one residuum.
pub(super) struct Choices {
    problem: Problem,
    pub ranks: Vec<Vec<Rank>>,
}

impl Completion {
    /// Stored counts rely on the first two steps.
    pub fn new(problem: &Problem, given: &Square) -> Self {
        let blanks = given.cells().iter().positions(|&value| value == 0).collect_vec();
        let values =
            blanks.first().map_or(Vec::new(), |&cell| Domains::plain(problem).of(cell).to_vec());
        let open = problem.demands().map(|demand| (demand, Remainder::new(demand, given.cells())));
        let mut open = open.filter(|(_, rest)| !rest.blanks.is_empty()).map(Some).collect_vec();
        let mut missing = open.iter().flatten().map(|(_, rest)| rest.blanks.len()).collect_vec();
        let on = open
            .iter()
            .flatten()
            .enumerate()
            .flat_map(|(k, (_, rest))| rest.blanks.iter().map(move |&cell| (cell, k)));
        let (on, mut left, mut steps) = (on.into_group_map(), blanks, Vec::<Step>::new());

        // The next cell is on the shortest open demand, then on the next shortest, and so on.
        let urgency = |cell: &usize, missing: &[usize]| {
            on[cell]
                .iter()
                .map(|&k| missing[k])
                .sorted()
                .chain([usize::MAX])
                .map(Reverse)
                .collect_vec()
        };
        while let Some(next) = left.iter().position_max_by_key(|cell| urgency(cell, &missing)) {
            let (cell, mut finishes) = (left.remove(next), Vec::new());
            for &k in &on[&cell] {
                missing[k] -= 1;
                finishes.extend(open[k].take_if(|_| missing[k] == 0).map(|(demand, rest)| {
                    Finish {
                        earlier: steps
                            .iter()
                            .positions(|step| rest.blanks.contains(&step.cell))
                            .collect(),
                        weights: values.iter().map(|&value| rest.weight(value)).collect(),
                        demand,
                        rest,
                    }
                }));
            }
            steps.push(Step { cell, finishes });
        }
        Self { problem: problem.clone(), values, steps }
    }

    pub fn cells(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().map(|step| step.cell)
    }

    /// About how many values a count of one residuum tries, if lines were independent.
    pub fn effort(&self) -> f64 {
        let (n, size) = (self.problem.order as f64, self.problem.size() as f64);
        let (mut nodes, mut effort) = (1.0_f64, 0.0);
        for (step, free) in self.steps.iter().zip((1..=self.steps.len()).rev()) {
            let chance = |finish: &Finish| match finish.demand {
                Demand::Residuum(_) => 0.8 * n.sqrt() / size,
                Demand::Sum(_) => 1.4 / n.sqrt() / size,
                Demand::Opposite(_) => 1.0 / free as f64,
            };
            effort += nodes * free as f64;
            nodes =
                (nodes * free as f64 * step.finishes.iter().map(chance).product::<f64>()).max(1.0);
        }
        effort
    }

    /// A unit fixes the ranks of the first two blanks, or of one where there are many.
    pub fn units(&self) -> usize {
        self.values.len().pow(self.fixed())
    }

    fn fixed(&self) -> u32 {
        self.steps.len().min(if self.steps.len() <= 64 { 2 } else { 1 }) as u32
    }

    /// `None` if the given cells rule the residuum out.
    pub fn choices(&self, residuum: u64) -> Option<Choices> {
        let problem = self.problem.at(residuum);
        let domains = Domains::narrowed(&problem).ok()?;
        let ranks = |step: &Step| {
            domains.of(step.cell).iter().filter_map(|v| self.values.binary_search(v).ok()).collect()
        };
        Some(Choices { problem, ranks: self.steps.iter().map(ranks).collect() })
    }

    /// Shows `found` the squares of a unit, or of all.
    pub fn visit(
        &self,
        choices: &Choices,
        unit: Option<usize>,
        proceed: Proceed<'_>,
        found: &mut dyn FnMut(Square) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let blanks = self.steps.len();
        let digits =
            |unit: usize| (0..self.fixed()).rev().map(move |k| unit / blanks.pow(k) % blanks);
        let mut walk = Walk {
            completion: self,
            choices,
            fixed: unit.into_iter().flat_map(digits).collect(),
            chosen: Vec::new(),
            used: vec![false; blanks],
            candidates: vec![Vec::new(); blanks],
            others: Vec::new(),
            tried: 0,
        };
        walk.extend(proceed, found)
    }
}

struct Walk<'a> {
    completion: &'a Completion,
    choices: &'a Choices,
    fixed: Vec<Rank>,
    chosen: Vec<Rank>,
    used: Vec<bool>,
    /// Room for each step's candidates, and for the other blanks of a demand.
    candidates: Vec<Vec<Rank>>,
    others: Vec<Rank>,
    /// Since `proceed` last heard.
    tried: usize,
}

impl Walk<'_> {
    fn extend(
        &mut self,
        proceed: Proceed<'_>,
        found: &mut dyn FnMut(Square) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let depth = self.chosen.len();
        let Some(step) = self.completion.steps.get(depth) else { return found(self.square()) };
        self.tried += 10 + self.choices.ranks[depth].len();
        if self.tried > BATCH && !proceed(std::mem::take(&mut self.tried)) {
            return Break(());
        }
        let mut candidates = std::mem::take(&mut self.candidates[depth]);
        let is_free = |rank: &&Rank| {
            !self.used[**rank] && self.fixed.get(depth).is_none_or(|only| only == *rank)
        };
        candidates.clear();
        candidates.extend(self.choices.ranks[depth].iter().filter(is_free));
        step.finishes.iter().for_each(|finish| self.retain_finishing(finish, &mut candidates));
        for &rank in &candidates {
            self.used[rank] = true;
            self.chosen.push(rank);
            self.extend(proceed, found)?;
            self.chosen.pop();
            self.used[rank] = false;
        }
        self.candidates[depth] = candidates;
        Continue(())
    }

    fn retain_finishing(
        &mut self,
        Finish { demand, rest, earlier, weights }: &Finish,
        candidates: &mut Vec<Rank>,
    ) {
        self.others.clear();
        self.others.extend(earlier.iter().map(|&step| self.chosen[step]));
        self.others.sort_unstable();
        let missing = demand.total(&self.choices.problem).map(|total| total - rest.known);
        let add = |sum: i64, &rank: &Rank| weights[rank] + rest.turn * sum;
        candidates.retain(|rank| {
            let (below, above) =
                self.others.split_at(self.others.iter().filter(|&other| other < rank).count());
            Some(above.iter().fold(add(below.iter().fold(0, add), rank), add)) == missing
        });
    }

    fn square(&self) -> Square {
        let Completion { problem, values, steps } = self.completion;
        let mut cells =
            (0..problem.size()).map(|cell| problem.given(cell).unwrap_or(0) as i64).collect_vec();
        steps.iter().zip(&self.chosen).for_each(|(step, &rank)| cells[step.cell] = values[rank]);
        Square::from_fn(problem.order, |i, j| cells[i * problem.order + j])
    }
}
