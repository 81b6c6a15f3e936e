//! Simulated annealing over swaps of two values.
//!
//! A run cools from hot to cold, and a run that fails is followed by a longer one. The two values
//! of a swap differ by an amount drawn on a logarithmic scale, so that coarse and fine corrections
//! are both on offer at any order, and the first of them often comes from a line that is wrong.

use fastrand::Rng;
use itertools::Itertools;

use super::board::Board;
use crate::problem::Problem;
use crate::run::race::Pace;
use crate::square::Square;

/// Steps between looks at the clock, the temperature and the list of wrong lines.
const STRIDE: u64 = 256;
const WORK_PER_STEP: u64 = 60;

/// The steps of the first run, for each cell.
const FIRST_RUN: u64 = 300;

/// Extreme residua need the hot start, and large orders the cold end.
const HOT: f64 = 3.0;
const COLD: f64 = 0.15;
const COLD_FOR_SQUARED_ERRORS: f64 = 0.4;

/// Out of 256 steps, how many start from a wrong line, and how many keep to neighbouring values.
const FOCUSED: u8 = 208;
const NEAR: u8 = 112;

/// The problem must not be [`futile`](super::futile).
pub(crate) fn search(problem: &Problem, rng: &mut Rng, pace: &Pace<'_>) -> Option<Square> {
    let targets = problem.likely_residua();
    targets.first()?;
    let pinned = pinned(problem);
    let cold = if is_crowded(problem) { COLD_FOR_SQUARED_ERRORS } else { COLD };
    let mut strides = FIRST_RUN * problem.size() as u64 / STRIDE + 1;
    loop {
        for &target in &targets {
            let board = Board::new(problem, fill(problem, &pinned, rng), target);
            let mut walk = Walk { board, problem, pinned: &pinned, rng };
            for stride in 0..strides {
                walk.stride(HOT * (cold / HOT).powf(stride as f64 / strides as f64));
                if walk.board.cost() == 0 {
                    return Some(walk.board.square());
                }
                pace.advance(STRIDE * WORK_PER_STEP).then_some(())?;
            }
        }
        strides += strides.div_ceil(2);
    }
}

fn is_crowded(problem: &Problem) -> bool {
    problem.additive || problem.pandiagonal
}

struct Walk<'a> {
    board: Board,
    problem: &'a Problem,
    pinned: &'a [Option<u32>],
    rng: &'a mut Rng,
}

impl Walk<'_> {
    fn stride(&mut self, temperature: f64) {
        let (n, size) = (self.problem.order, self.problem.size() as u32);
        let wrong = self.board.wrong_lines().collect_vec();
        for _ in 0..STRIDE {
            if self.board.cost() == 0 {
                return;
            }
            let a = if self.rng.u8(..) < FOCUSED {
                let line = wrong[self.rng.usize(..wrong.len())];
                self.board.value_at(line.cell(n, self.rng.usize(..n)))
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
            if b < size && self.is_free(a) && self.is_free(b) {
                self.try_swap(a, b, temperature);
            }
        }
    }

    /// With twice the equations, squared errors find far more squares.
    fn price(&self, a: u32, b: u32) -> i64 {
        if is_crowded(self.problem) {
            self.board.squared_change(a, b, 1)
        } else {
            self.board.change(a, b)
        }
    }

    fn is_free(&self, value: u32) -> bool {
        self.pinned[self.board.cell_of(value)].is_none()
    }

    /// In an associated square, the opposite values are swapped as well.
    fn try_swap(&mut self, a: u32, b: u32, temperature: f64) {
        let last = self.problem.size() as u32 - 1;
        let mut change = self.price(a, b);
        if !self.problem.associated || a + b == last {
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

/// The value, from 0, that each cell must keep: given, opposite a given one, or at the centre.
fn pinned(problem: &Problem) -> Vec<Option<u32>> {
    let last = problem.size() - 1;
    let implied = |cell: usize| match problem.given(last - cell) {
        _ if 2 * cell == last => Some(last / 2),
        opposite => opposite.map(|value| last + 1 - value),
    };
    let value = |cell: usize| match problem.given(cell) {
        None if problem.associated => implied(cell),
        given => given.map(|value| value - 1),
    };
    (0..=last).map(|cell| value(cell).map(|value| value as u32)).collect()
}

/// Whether the pinned cells can be part of an associated square.
pub(super) fn pins_are_associated(problem: &Problem) -> bool {
    let (pinned, last) = (pinned(problem), problem.size() as u32 - 1);
    let mut opposites = pinned.iter().zip(pinned.iter().rev()).filter_map(|(a, b)| a.zip(*b));
    opposites.all(|(a, b)| a + b == last) && pinned.iter().flatten().all_unique()
}

/// A random arrangement that keeps the pinned cells, and is associated if it has to be.
fn fill(problem: &Problem, pinned: &[Option<u32>], rng: &mut Rng) -> Vec<u32> {
    let last = problem.size() - 1;
    let mut taken = vec![false; last + 1];
    pinned.iter().flatten().for_each(|&value| taken[value as usize] = true);
    let chosen = if problem.associated { problem.size() / 2 } else { problem.size() };
    let mut unused = (0..chosen as u32).filter(|&value| !taken[value as usize]).collect_vec();
    rng.shuffle(&mut unused);

    let mut values = pinned.iter().map(|value| value.unwrap_or(0)).collect_vec();
    for (cell, value) in (0..chosen).filter(|&cell| pinned[cell].is_none()).zip(unused) {
        values[cell] = value;
        if problem.associated {
            values[last - cell] = last as u32 - value;
            if rng.bool() {
                values.swap(cell, last - cell);
            }
        }
    }
    values
}
