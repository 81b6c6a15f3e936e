//! A filled square with its cost, kept up to date under swaps.
//!
//! A line's residuum is the number of thresholds that an odd number of its entries reach, so each
//! line keeps one parity bit for each threshold. Replacing a by b flips the bits between them, and
//! a population count gives the change: one machine word for nearby values, and no sorting.

use crate::problem::Problem;
use crate::square::{Line, Square};

/// Stands in where a cell is on fewer than four lines.
const NO_LINE: u32 = u32::MAX;

/// Values count from 0 here: value v reaches the thresholds `0..=v`.
pub(super) struct Board {
    order: usize,
    values: Vec<u32>,
    cells: Vec<u32>,
    /// Each cell's row, column, diagonal and anti-diagonal.
    lines_of: Vec<[u32; 4]>,
    lines: Vec<Line>,
    words: usize,
    parities: Vec<u64>,
    /// Each line's residuum minus the target.
    errors: Vec<i64>,
    /// The sum minus the magic sum, for those lines that must have it: the first ones.
    sum_errors: Vec<i64>,
    cost: i64,
}

impl Board {
    /// `values` lists each cell's value.
    pub fn new(problem: &Problem, values: Vec<u32>, target: u64) -> Self {
        let (n, size) = (problem.order, problem.size());
        let lines: Vec<Line> = Line::all(n, problem.pandiagonal).collect();
        let words = size.div_ceil(64);
        let summed = if problem.additive { 2 * n + 2 } else { 0 };
        let mut board = Self {
            order: n,
            cells: vec![0; size],
            lines_of: vec![[NO_LINE; 4]; size],
            words,
            parities: vec![0; lines.len() * words],
            errors: Vec::new(),
            sum_errors: vec![-(problem.magic_sum() as i64); summed],
            cost: 0,
            values,
            lines,
        };
        for (index, line) in board.lines.iter().enumerate() {
            let kind = if index < 2 * n { index / n } else { 2 + index % 2 };
            let mut entries: Vec<u32> = line.cells(n).map(|cell| board.values[cell] + 1).collect();
            entries.sort_unstable_by(|a, b| b.cmp(a));
            let parities = &mut board.parities[index * words..][..words];
            for pair in entries.chunks(2) {
                span(pair.get(1).copied().unwrap_or(0), pair[0], |word, bits| {
                    parities[word] ^= bits
                });
            }
            let residuum: i64 = parities.iter().map(|word| i64::from(word.count_ones())).sum();
            board.errors.push(residuum - target as i64);
            if let Some(error) = board.sum_errors.get_mut(index) {
                *error += entries.iter().copied().map(i64::from).sum::<i64>();
            }
            line.cells(n).for_each(|cell| board.lines_of[cell][kind] = index as u32);
        }
        for (cell, &value) in board.values.iter().enumerate() {
            board.cells[value as usize] = cell as u32;
        }
        board.cost = board.errors.iter().chain(&board.sum_errors).map(|error| error.abs()).sum();
        board
    }

    /// The distances of all lines from their targets, added up.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    pub fn value_at(&self, cell: usize) -> u32 {
        self.values[cell]
    }

    pub fn cell_of(&self, value: u32) -> usize {
        self.cells[value as usize] as usize
    }

    /// Each line with its residuum minus the target.
    pub fn errors(&self) -> impl Iterator<Item = (Line, i64)> {
        self.lines.iter().copied().zip(self.errors.iter().copied())
    }

    /// The lines that miss a target.
    pub fn wrong_lines(&self) -> impl Iterator<Item = Line> {
        let wrong = |k: &usize| {
            self.errors[*k] != 0 || self.sum_errors.get(*k).is_some_and(|&error| error != 0)
        };
        (0..self.lines.len()).filter(wrong).map(|k| self.lines[k])
    }

    pub fn square(&self) -> Square {
        Square::from_fn(self.order, |i, j| i64::from(self.values[i * self.order + j]) + 1)
    }

    /// By how much swapping two values would change the cost.
    #[inline(always)]
    pub fn change(&self, a: u32, b: u32) -> i64 {
        let mut change = 0;
        affected(self.lines_through(a, b), a, b, |line, old, new| {
            let error = self.errors[line];
            change += (error + self.residuum_change(line, old, new)).abs() - error.abs();
            if let Some(error) = self.sum_errors.get(line) {
                change += (error + i64::from(new) - i64::from(old)).abs() - error.abs();
            }
        });
        change
    }

    /// The same for another cost: the squared errors, with a weight on the diagonals.
    #[inline(always)]
    pub fn squared_change(&self, a: u32, b: u32, diagonal_weight: i64) -> i64 {
        let mut change = 0;
        affected(self.lines_through(a, b), a, b, |line, old, new| {
            let square = |error: i64, step: i64| step * (2 * error + step);
            let weight = if line < 2 * self.order { 1 } else { diagonal_weight };
            change += weight * square(self.errors[line], self.residuum_change(line, old, new));
            if let Some(&error) = self.sum_errors.get(line) {
                change += weight * square(error, i64::from(new) - i64::from(old));
            }
        });
        change
    }

    pub fn swap(&mut self, a: u32, b: u32) {
        self.cost += self.change(a, b);
        affected(self.lines_through(a, b), a, b, |line, old, new| {
            self.errors[line] += self.residuum_change(line, old, new);
            let parities = &mut self.parities[line * self.words..];
            span(old.min(new) + 1, old.max(new) + 1, |word, bits| parities[word] ^= bits);
            if let Some(error) = self.sum_errors.get_mut(line) {
                *error += i64::from(new) - i64::from(old);
            }
        });
        let (first, second) = (self.cell_of(a), self.cell_of(b));
        self.values.swap(first, second);
        self.cells.swap(a as usize, b as usize);
    }

    fn lines_through(&self, a: u32, b: u32) -> [[u32; 4]; 2] {
        [a, b].map(|value| self.lines_of[self.cell_of(value)])
    }

    #[inline(always)]
    fn residuum_change(&self, line: usize, old: u32, new: u32) -> i64 {
        let parities = &self.parities[line * self.words..];
        let mut odd = 0;
        span(old.min(new) + 1, old.max(new) + 1, |word, bits| {
            odd += (parities[word] & bits).count_ones()
        });
        i64::from(old.abs_diff(new)) - 2 * i64::from(odd)
    }
}

/// Visits the lines that hold one of two values but not both: (line, value lost, value gained).
#[inline(always)]
fn affected([of_a, of_b]: [[u32; 4]; 2], a: u32, b: u32, mut visit: impl FnMut(usize, u32, u32)) {
    for (line_a, line_b) in of_a.into_iter().zip(of_b).filter(|(line_a, line_b)| line_a != line_b) {
        for (line, old, new) in [(line_a, a, b), (line_b, b, a)] {
            if line != NO_LINE {
                visit(line as usize, old, new);
            }
        }
    }
}

/// Visits the words that hold the bits `from..to`, each with its share of them.
#[inline(always)]
fn span(from: u32, to: u32, mut visit: impl FnMut(usize, u64)) {
    let (first, last) = (from as usize / 64, (to as usize - 1) / 64);
    let mut bits = u64::MAX << (from % 64);
    for word in first..last {
        visit(word, bits);
        bits = u64::MAX;
    }
    visit(last, bits & u64::MAX >> (63 - (to - 1) % 64));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::square::residuum;

    #[test]
    fn the_running_cost_is_the_checkers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (order, sides) in itertools::iproduct!([2, 3, 8, 13], [false, true]) {
            let problem = Problem::new(order).unwrap().with_additive(sides).with_pandiagonal(sides);
            let size = problem.size() as u32;
            let mut board = Board::new(&problem, (0..size).collect(), 7);
            for _ in 0..300 {
                board.swap(rng.u32(..size), rng.u32(..size));
                let square = board.square();
                let residua = Line::all(order, sides)
                    .map(|line| (residuum(square.line(line)) as i64 - 7).abs());
                let sums = Line::all(order, false).map(|line| {
                    (square.line(line).sum::<i64>() - problem.magic_sum() as i64).abs()
                });
                assert_eq!(board.cost(), residua.chain(sums.filter(|_| sides)).sum::<i64>());
            }
        }
    }
}
