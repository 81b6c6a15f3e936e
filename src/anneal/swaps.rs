//! Simulated annealing over swaps of two values.
//!
//! A run cools from hot to cold, and a run that fails is followed by a longer one. The two values
//! of a swap differ by an amount drawn on a logarithmic scale, so that coarse and fine corrections
//! are both on offer at any order, and the first of them often comes from a group that is wrong.
//! Each run fixes the unknown totals, and no move leaves the cells' domains.

use fastrand::Rng;

use super::board::Board;
use super::start::Start;
use crate::problem::Problem;
use crate::problem::equations::{Equation, R, Target};
use crate::run::budget::Budget;
use crate::run::race::Pace;
use crate::square::Square;

/// Steps between looks at the clock, the temperature and the list of wrong groups.
const STRIDE: u64 = 256;
const WORK_PER_STEP: u64 = 60;

/// The steps of the first run, for each cell.
const FIRST_RUN: u64 = 300;

/// Extreme residua need the hot start, and large orders the cold end.
const HOT: f64 = 3.0;
const COLD: f64 = 0.15;
const COLD_FOR_SQUARED_ERRORS: f64 = 0.4;

/// Out of 256 steps, how many start from a wrong group, and how many keep to neighbouring values.
const FOCUSED: u8 = 208;
const NEAR: u8 = 112;

/// The problem must not be [`futile`](super::futile).
pub(crate) fn search(problem: &Problem, rng: &mut Rng, pace: &Pace<'_>) -> Option<Square> {
    let start = &Start::new(problem);
    let budget = &Budget::asking(|| pace.advance(0));
    let guesses = start.guesses(rng, budget)?;
    // With more equations than the usual lines, squared errors find far more squares.
    let is_crowded =
        start.equations.iter().filter(|it| it.cells.len() > 1).count() > 2 * problem.order + 2;
    let step = problem.value_step() as f64;
    let gap = (problem.value(problem.size() as i64) - problem.value(1)) as f64
        / (problem.size() - 1).max(1) as f64;
    let [hot, cold] = if is_crowded {
        [HOT * gap * gap, COLD_FOR_SQUARED_ERRORS * step * gap]
    } else {
        [HOT * gap, COLD * (step * gap).sqrt()]
    };
    // A classical problem tries every residuum in turn. Another keeps near the likeliest totals.
    let runs = if problem.is_classic() { guesses[0].len() } else { 1 };
    let mut strides = FIRST_RUN * problem.size() as u64 / STRIDE + 1;
    let mut is_melted = true;
    loop {
        for run in 0..runs {
            let mut pick = |values: &Vec<i64>| {
                if problem.is_classic() { values[run] } else { values[rng.usize(..values.len())] }
            };
            let totals: Vec<i64> = guesses.iter().map(&mut pick).collect();
            let total = |equation: &Equation| match equation.target {
                Target::Number(number) => number,
                Target::Unknown(unknown) => totals[unknown],
            };
            // Every other run starts from a melted square, and no hotter than keeps its cycles.
            is_melted = !is_melted && start.can_melt();
            let (ranks, hot) = if is_melted {
                (start.melted(totals[R], rng, pace)?, hot / 3.0)
            } else {
                (start.fill(rng)?, hot)
            };
            let board = Board::new(problem, &start.equations, ranks, total, budget)?;
            let mut walk = Walk { board, problem, start, is_crowded, rng };
            for stride in 0..strides {
                walk.stride(hot * (cold / hot).powf(stride as f64 / strides as f64));
                if walk.board.cost() == 0 {
                    return Some(walk.board.square());
                }
                if !pace.advance(STRIDE * WORK_PER_STEP) {
                    return None;
                }
            }
        }
        strides += strides.div_ceil(if problem.is_classic() { 2 } else { 4 });
    }
}

struct Walk<'a> {
    board: Board<'a>,
    problem: &'a Problem,
    start: &'a Start<'a>,
    is_crowded: bool,
    rng: &'a mut Rng,
}

impl Walk<'_> {
    fn stride(&mut self, temperature: f64) {
        let (size, wrong) = (self.problem.size() as u32, self.board.wrong());
        for _ in 0..STRIDE {
            if self.board.cost() == 0 {
                return;
            }
            let a = if self.rng.u8(..) < FOCUSED {
                let cells = wrong[self.rng.usize(..wrong.len())];
                self.board.rank_at(cells[self.rng.usize(..cells.len())])
            } else {
                self.rng.u32(..size)
            };
            let scale = if self.rng.u8(..) < NEAR {
                self.rng.u32(..2)
            } else {
                self.rng.u32(..=size.ilog2())
            };
            let distance = self.rng.u32(1..=1 << scale);
            let b = if self.rng.bool() { a + distance } else { a.wrapping_sub(distance) };
            if b < size && self.may_move(a, b) && self.may_move(b, a) {
                self.try_swap(a, b, temperature);
            }
        }
    }

    #[inline(always)]
    fn price(&self, a: u32, b: u32) -> i64 {
        if self.is_crowded { self.board.squared_change(a, b) } else { self.board.change(a, b) }
    }

    /// Whether the cell of one rank may take another.
    fn may_move(&self, old: u32, new: u32) -> bool {
        let (cell, Start { domains, mates, .. }) = (self.board.cell_of(old), self.start);
        match mates {
            Some(mates) => {
                mates[cell] != cell && domains.is_open(cell) && domains.is_open(mates[cell])
            }
            None => {
                domains.is_open(cell)
                    || domains
                        .of(cell)
                        .binary_search(&self.problem.value(i64::from(new) + 1))
                        .is_ok()
            }
        }
    }

    /// Where cells have mates, their values are swapped as well.
    fn try_swap(&mut self, a: u32, b: u32, temperature: f64) {
        let last = self.problem.size() as u32 - 1;
        let mut change = self.price(a, b);
        if self.start.mates.is_none() || a + b == last {
            if accepts(change, temperature, self.rng) {
                self.board.swap(a, b);
            }
        } else {
            self.board.swap(a, b);
            change += self.price(last - a, last - b);
            // The two swaps mirror each other, so the cost moves in double steps.
            if accepts(change / 2, temperature, self.rng) {
                self.board.swap(last - a, last - b);
            } else {
                self.board.swap(a, b);
            }
        }
    }
}

/// The Metropolis rule, with no exponential where the chance is negligible.
#[inline]
pub(super) fn accepts(change: i64, temperature: f64, rng: &mut Rng) -> bool {
    let climb = change as f64 / temperature;
    change <= 0 || climb < 20.0 && rng.f64() < (-climb).exp()
}
