//! Repairs a random square of a large order, with no side constraint.
//!
//! Swaps that lower the squared errors bring every line within 1 of the residuum in a few sweeps.
//! The last errors are the hard part, since a swap changes four lines and mends at most one or two.
//! So the square starts with *levers*: neighbouring values in one row or column, which are only
//! ever swapped with each other. A lever moves an error between just two lines, and errors wander
//! along the levers until they meet and cancel.

use fastrand::Rng;
use itertools::Itertools;

use super::board::Board;
use super::swaps::accepts;
use crate::problem::Problem;
use crate::run::race::Pace;
use crate::square::Square;

/// Steps between looks at the clock and the errors.
const STRIDE: usize = 1024;
const WORK_PER_STEP: u64 = 200;

/// The steps of the first run, for each cell.
const FIRST_RUN: usize = 100;

/// The temperature follows the mean error, down to this.
const COLD: f64 = 0.1;

/// No lever mends a diagonal, so those are put right first.
const DIAGONAL_WEIGHT: i64 = 5;

/// Levers for each line.
const LEVERS: usize = 8;

/// Smaller squares have too few values to spare for levers.
pub(crate) fn applies(problem: &Problem) -> bool {
    problem.is_plain() && problem.order >= 32
}

/// The problem must not be [`futile`](super::futile).
pub(crate) fn search(problem: &Problem, rng: &mut Rng, pace: &Pace<'_>) -> Option<Square> {
    let (n, target) = (problem.order, *problem.open_residua().first()?);
    let equations = problem.system().equations.iter().collect_vec();
    let spacing = (n / LEVERS).max(16);
    let mut strides = FIRST_RUN * problem.size() / STRIDE;
    loop {
        let board =
            Board::new(problem, &equations, with_levers(n, spacing, rng), |_| target as i64);
        let mut repair = Repair { board, n, spacing: spacing as u32, sweep: 0, rng };
        for _ in 0..strides {
            repair.stride();
            if repair.board.cost() == 0 {
                return Some(repair.board.square());
            }
            pace.advance(STRIDE as u64 * WORK_PER_STEP).then_some(())?;
        }
        strides *= 2;
    }
}

/// Random values, from 0, in which each multiple of `spacing` shares a line with its successor.
fn with_levers(n: usize, spacing: usize, rng: &mut Rng) -> Vec<u32> {
    let mut cells = (0..n * n).collect_vec();
    rng.shuffle(&mut cells);
    let mut values = vec![0; n * n];
    (0..).zip(&cells).for_each(|(value, &cell)| values[cell] = value);
    for (lever, value) in (0..n * n - 1).step_by(spacing).enumerate() {
        let (row, column) = (cells[value] / n, cells[value] % n);
        let (start, mut line) = (
            rng.usize(..n),
            (0..n).map(|k| [n * row + k, n * k + column][lever % 2]).collect_vec(),
        );
        line.rotate_left(start);
        if let Some(cell) = line.into_iter().find(|&cell| values[cell] as usize % spacing > 1) {
            let displaced = values[cell] as usize;
            values.swap(cell, cells[value + 1]);
            cells.swap(displaced, value + 1);
        }
    }
    values
}

struct Repair<'a> {
    board: Board<'a>,
    n: usize,
    spacing: u32,
    /// Going through the values in order keeps the parity bits in the cache.
    sweep: u32,
    rng: &'a mut Rng,
}

impl Repair<'_> {
    fn stride(&mut self) {
        let (n, size) = (self.n, (self.n * self.n) as u32);
        let wrong = self.board.wrong();
        let Some(&worst) = wrong.iter().max_by_key(|(_, error)| error.abs()) else { return };
        let mean = self.board.cost() as f64 / (2 * n + 2) as f64;
        for step in 0..STRIDE {
            let (a, error) = if step % 4 != 0 && 2 * wrong.len() > n {
                self.sweep = (self.sweep + 1) % size;
                (self.sweep, mean as i64)
            } else {
                let (line, error) =
                    if step % 4 == 0 { worst } else { wrong[self.rng.usize(..wrong.len())] };
                (self.board.rank_at(line[self.rng.usize(..n)]), error.abs())
            };
            if let Some(b) = self.partner(a, error).filter(|&b| b < size)
                && accepts(
                    self.board.squared_change(
                        a,
                        b,
                        |line| if line < 2 * n { 1 } else { DIAGONAL_WEIGHT },
                    ),
                    mean.max(COLD),
                    self.rng,
                )
            {
                self.board.swap(a, b);
                if self.board.cost() == 0 {
                    return;
                }
            }
        }
    }

    /// The other end of a lever, or else a value about as far away as the error is large.
    fn partner(&mut self, a: u32, error: i64) -> Option<u32> {
        match a % self.spacing {
            0 => Some(a + 1),
            1 => Some(a - 1),
            _ => {
                let distance = self.rng.i32(1..=(error + 1).min(2 * self.n as i64) as i32);
                let b = a.checked_add_signed(if self.rng.bool() { distance } else { -distance })?;
                (b % self.spacing > 1).then_some(b)
            }
        }
    }
}
