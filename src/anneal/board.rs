//! A filled square with the errors of its equations, kept up to date under swaps.
//!
//! A group's residuum is the number of thresholds that an odd number of its entries reach, so each
//! group keeps one parity bit for each rank. Replacing a by b flips the bits between them, and
//! a population count gives the change: one machine word for nearby values, and no sorting.

use crate::problem::Problem;
use crate::problem::equations::Equation;
use crate::run::budget::Budget;
use crate::square::Square;
use crate::square::statement::Measure;

/// The board holds the ranks of the values, from 0: rank v reaches the thresholds `0..=v`.
pub(super) struct Board<'a> {
    problem: &'a Problem,
    ranks: Vec<u32>,
    cells: Vec<u32>,
    /// Those on a residuum come first, and there are `residua` of them.
    equations: Vec<&'a Equation>,
    residua: usize,
    /// The equations of cell c are `members[starts[c]..starts[c + 1]]`, in increasing order.
    starts: Vec<u32>,
    members: Vec<u32>,
    /// How far each value is from the one below, unless that is always 1.
    gaps: Option<Vec<i64>>,
    words: usize,
    parities: Vec<u64>,
    /// What each equation's group comes to, minus its total.
    errors: Vec<i64>,
    cost: i64,
}

impl<'a> Board<'a> {
    /// `ranks` lists each cell's rank, and `total` says what an equation must come to.
    pub fn new(
        problem: &'a Problem,
        equations: &[&'a Equation],
        ranks: Vec<u32>,
        total: impl Fn(&Equation) -> i64,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let (size, mut equations) = (problem.size(), equations.to_vec());
        equations.sort_by_key(|equation| equation.measure);
        let residua = equations.partition_point(|equation| equation.measure == Measure::Residuum);
        let words = size.div_ceil(64);

        // A counting sort by cell. Placing the members moves each start on to the next cell's.
        let mut starts = vec![0_u32; size + 2];
        for &cell in equations.iter().flat_map(|equation| equation.cells.iter()) {
            starts[cell + 2] += 1;
        }
        for cell in 0..size {
            starts[cell + 2] += starts[cell + 1];
        }
        let (mut members, mut parities) =
            (vec![0; starts[size + 1] as usize], vec![0; residua * words]);
        let mut errors = Vec::new();
        for (index, equation) in equations.iter().enumerate() {
            budget.spend(8 * equation.cells.len() + words)?;
            for &cell in equation.cells.iter() {
                members[starts[cell + 1] as usize] = index as u32;
                starts[cell + 1] += 1;
            }
            let entries = descending(equation, &ranks);
            if equation.measure == Measure::Residuum {
                for pair in entries.chunks(2) {
                    let from = pair.get(1).map_or(0, |lesser| lesser + 1);
                    span(from, pair[0] + 1, |word, bits| parities[index * words + word] ^= bits);
                }
            }
            errors.push(measure(problem, equation, &entries) - total(equation));
        }
        let mut cells = vec![0; size];
        for (cell, &rank) in ranks.iter().enumerate() {
            cells[rank as usize] = cell as u32;
        }
        let gap =
            |rank: i64| problem.value(rank) - if rank > 1 { problem.value(rank - 1) } else { 0 };
        let gaps = (!problem.is_normal()).then(|| (1..=size as i64).map(gap).collect());
        let cost = errors.iter().map(|error| error.abs()).sum();
        Some(Self {
            problem,
            ranks,
            cells,
            equations,
            residua,
            starts,
            members,
            gaps,
            words,
            parities,
            errors,
            cost,
        })
    }

    /// The distances of all groups from their totals, added up.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    pub fn rank_at(&self, cell: usize) -> u32 {
        self.ranks[cell]
    }

    pub fn cell_of(&self, rank: u32) -> usize {
        self.cells[rank as usize] as usize
    }

    /// The groups that miss their totals.
    pub fn wrong(&self) -> Vec<&'a [usize]> {
        let all = self.equations.iter().zip(&self.errors);
        all.filter(|&(_, &error)| error != 0).map(|(it, _)| &it.cells[..]).collect()
    }

    pub fn square(&self) -> Square {
        let n = self.problem.order;
        Square::from_fn(n, |i, j| self.problem.value(i64::from(self.ranks[i * n + j]) + 1))
    }

    /// By how much swapping two ranks would change the cost.
    #[inline(always)]
    pub fn change(&self, a: u32, b: u32) -> i64 {
        let mut change = 0;
        self.affected(a, b, |index, step| {
            change += (self.errors[index] + step).abs() - self.errors[index].abs();
        });
        change
    }

    /// The same for another cost: the squared errors.
    #[inline(always)]
    pub fn squared_change(&self, a: u32, b: u32) -> i64 {
        let mut change = 0;
        self.affected(a, b, |index, step| change += step * (2 * self.errors[index] + step));
        change
    }

    pub fn swap(&mut self, a: u32, b: u32) {
        let mut errors = std::mem::take(&mut self.errors);
        let mut change = 0;
        self.affected(a, b, |index, step| {
            change += (errors[index] + step).abs() - errors[index].abs();
            errors[index] += step;
        });
        (self.errors, self.cost) = (errors, self.cost + change);
        let (first, second) = (self.cell_of(a), self.cell_of(b));
        // A group that has both cells is flipped twice.
        for cell in [first, second] {
            for k in self.starts[cell]..self.starts[cell + 1] {
                let index = self.members[k as usize] as usize;
                if index < self.residua {
                    let parities = &mut self.parities[index * self.words..];
                    span(a.min(b) + 1, a.max(b) + 1, |word, bits| parities[word] ^= bits);
                }
            }
        }
        self.ranks.swap(first, second);
        self.cells.swap(a as usize, b as usize);
    }

    /// Visits the equations that have one of two ranks but not both, with what a swap adds to each.
    #[inline(always)]
    fn affected(&self, a: u32, b: u32, mut visit: impl FnMut(usize, i64)) {
        let [of_a, of_b] = [a, b].map(|rank| {
            let cell = self.cell_of(rank);
            &self.members[self.starts[cell] as usize..self.starts[cell + 1] as usize]
        });
        let rise = self.problem.value(i64::from(b) + 1) - self.problem.value(i64::from(a) + 1);
        for (own, others, rise) in [(of_a, of_b, rise), (of_b, of_a, -rise)] {
            for &index in own.iter().filter(|&index| !has(others, index)) {
                let index = index as usize;
                if index < self.residua {
                    // Each threshold between the two changes its parity.
                    visit(index, rise.abs() - 2 * self.odd(index, a, b));
                } else {
                    visit(index, rise);
                }
            }
        }
    }

    /// The thresholds between two ranks at which a group is odd.
    #[inline(always)]
    fn odd(&self, index: usize, a: u32, b: u32) -> i64 {
        let (parities, mut odd) = (&self.parities[index * self.words..], 0);
        span(a.min(b) + 1, a.max(b) + 1, |word, bits| {
            let mut bits = parities[word] & bits;
            let Some(gaps) = &self.gaps else {
                odd += i64::from(bits.count_ones());
                return;
            };
            while bits != 0 {
                odd += gaps[64 * word + bits.trailing_zeros() as usize];
                bits &= bits - 1;
            }
        });
        odd
    }
}

/// Whether an increasing list has an index. As a rule it is too short for halving to pay.
#[inline(always)]
fn has(list: &[u32], index: &u32) -> bool {
    if list.len() <= 16 {
        list.iter().any(|other| other == index)
    } else {
        list.binary_search(index).is_ok()
    }
}

/// The ranks in an equation's cells, from the greatest down.
pub(super) fn descending(equation: &Equation, ranks: &[u32]) -> Vec<u32> {
    let mut entries: Vec<u32> = equation.cells.iter().map(|&cell| ranks[cell]).collect();
    entries.sort_unstable_by(|a, b| b.cmp(a));
    entries
}

/// What an equation's group comes to with those.
pub(super) fn measure(problem: &Problem, equation: &Equation, descending: &[u32]) -> i64 {
    let turn = if equation.measure == Measure::Sum { 1 } else { -1 };
    descending
        .iter()
        .rev()
        .fold(0, |total, &rank| problem.value(i64::from(rank) + 1) + turn * total)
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
    use itertools::{Itertools, iproduct};

    use super::*;
    use crate::run::budget::unlimited;
    use crate::square::{Line, residuum};

    #[test]
    fn the_running_cost_is_the_checkers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (order, sides, power) in iproduct!([2, 3, 8, 13], [false, true], [1, 2]) {
            let size = (order * order) as u32;
            let values = (1..=i64::from(size)).map(|value| value.pow(power));
            let problem = Problem::builder(order).values(values).build().unwrap();
            let problem = problem.with_additive(sides).with_pandiagonal(sides);
            let equations = problem.system().equations.iter().collect_vec();
            let mut board =
                unlimited(|it| Board::new(&problem, &equations, (0..size).collect(), |_| 7, it));
            for _ in 0..300 {
                let a = rng.u32(..size);
                board.swap(a, (a + rng.u32(1..size)) % size);
                let square = board.square();
                let residua =
                    Line::all(order, sides).map(|line| residuum(square.line(line)) as i64);
                let sums = Line::usual(order).map(|line| square.line(line).sum::<i64>());
                let totals = residua.chain(sums.filter(|_| sides));
                assert_eq!(board.cost(), totals.map(|total| (total - 7).abs()).sum::<i64>());
            }
        }
    }
}
