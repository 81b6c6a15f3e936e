//! A square as its cells in the order of their values, on which neighbours trade places.
//!
//! A residuum adds its entries with alternating signs. So when v and v + 1 trade places, each line
//! through just one of them changes by that entry's sign, and no other sign changes. A line's plus
//! entries and its minus entries each have an *account*, if their sum is demanded too; otherwise they
//! share one. Every move is priced from a few accounts, in constant time.

use crate::model::square::Square;

/// What a cell does to the line of one kind through it.
#[derive(Clone, Copy, Default)]
struct Posting {
    line: u16,
    account: u16,
    sign: i8,
}

/// A cell at its place in the order of values.
#[derive(Clone, Copy)]
struct Rung {
    cell: u32,
    /// Its row, column, diagonal and anti-diagonal.
    postings: [Posting; 4],
}

/// What the lines must come to.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub order: usize,
    pub residuum: i64,
    pub sum: Option<i64>,
}

/// Few moves can mend the two diagonals, so they are put right first.
const DIAGONAL_WEIGHT: i64 = 3;

pub(super) struct Ladder {
    order: usize,
    rungs: Vec<Rung>,
    /// Each cell's place, which is its value less 1.
    places: Vec<u32>,
    /// Two accounts for each line. The broken diagonals have the weight 0.
    errors: Vec<i64>,
    weights: Vec<i64>,
    /// The weighted squares of the errors.
    cost: i64,
}

impl Ladder {
    /// `cells` are in the order of their values.
    pub fn new(goal: Goal, cells: &[u32]) -> Self {
        let n = goal.order;
        let (mut errors, mut weights) = (vec![0; 8 * n], vec![0; 8 * n]);
        for line in 0..4 * n {
            let is_unbroken = line < 2 * n || line % n == 0;
            weights[2 * line..][..2].fill(if line < 2 * n {
                1
            } else {
                DIAGONAL_WEIGHT * i64::from(is_unbroken)
            });
            errors[2 * line] = -goal.residuum;
            if let Some(sum) = goal.sum {
                errors[2 * line..][..2]
                    .copy_from_slice(&[-(sum + goal.residuum) / 2, (sum - goal.residuum) / 2]);
            }
        }
        let (mut signs, mut places) =
            (vec![if n % 2 == 1 { 1 } else { -1 }; 4 * n], vec![0; n * n]);
        let mut rungs = Vec::with_capacity(n * n);
        for (place, &cell) in cells.iter().enumerate() {
            let (i, j) = (cell as usize / n, cell as usize % n);
            let postings =
                [i, n + j, 2 * n + (n + j - i) % n, 3 * n + (i + j + 1) % n].map(|line| {
                    let (sign, account) = (
                        signs[line],
                        2 * line + usize::from(goal.sum.is_some() && signs[line] < 0),
                    );
                    signs[line] = -sign;
                    errors[account] += i64::from(sign) * (place as i64 + 1);
                    Posting { line: line as u16, account: account as u16, sign }
                });
            places[cell as usize] = place as u32;
            rungs.push(Rung { cell, postings });
        }
        let cost = errors.iter().zip(&weights).map(|(error, weight)| weight * error * error).sum();
        Self { order: n, rungs, places, errors, weights, cost }
    }

    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The accounts that are wrong, by their lines.
    pub fn wrong_lines(&self, lines: &mut Vec<usize>) {
        lines.clear();
        let accounts = 0..self.errors.len();
        lines.extend(accounts.filter(|&k| self.errors[k] * self.weights[k] != 0).map(|k| k / 2));
    }

    /// The place of cell `k` of a line. The rows come first, then the columns, then the falling and the
    /// rising diagonals.
    pub fn place_on(&self, line: usize, k: usize) -> usize {
        let (n, index) = (self.order, line % self.order);
        let (i, j) = match line / n {
            0 => (index, k),
            1 => (k, index),
            2 => (k, (k + index) % n),
            _ => (k, (n + n + index - k - 1) % n),
        };
        self.places[n * i + j] as usize
    }

    pub fn cell_at(&self, place: usize) -> usize {
        self.rungs[place].cell as usize
    }

    /// By how much the cost would change if the cell at `place` and the next traded places.
    #[inline(always)]
    pub fn price(&self, place: usize) -> i64 {
        let change = |posting: Posting, step: i64| {
            let account = usize::from(posting.account);
            self.weights[account] * (2 * step * i64::from(posting.sign) * self.errors[account] + 1)
        };
        let pairs = self.rungs[place].postings.into_iter().zip(self.rungs[place + 1].postings);
        pairs
            .map(|(lower, upper)| {
                i64::from(lower.line != upper.line) * (change(lower, 1) + change(upper, -1))
            })
            .sum()
    }

    /// Lets them trade places. On a line that they share, the signs stay with the values.
    #[inline(always)]
    pub fn trade(&mut self, place: usize) {
        self.cost += self.price(place);
        let (mut lower, mut upper) = (self.rungs[place], self.rungs[place + 1]);
        for (lower, upper) in lower.postings.iter_mut().zip(&mut upper.postings) {
            if lower.line == upper.line {
                std::mem::swap(lower, upper);
            } else {
                self.errors[usize::from(lower.account)] += i64::from(lower.sign);
                self.errors[usize::from(upper.account)] -= i64::from(upper.sign);
            }
        }
        (self.rungs[place], self.rungs[place + 1]) = (upper, lower);
        self.places.swap(lower.cell as usize, upper.cell as usize);
    }

    pub fn square(&self) -> Square {
        Square::from_fn(self.order, |i, j| i64::from(self.places[self.order * i + j]) + 1)
    }
}
