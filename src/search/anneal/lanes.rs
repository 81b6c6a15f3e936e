//! A filled square with one vector lane for each equation, so that a swap is priced with no loop
//! over groups.
//!
//! A group's residuum adds up the gaps between successive values, at those ranks from which up it
//! holds an odd number. Swapping the ranks a < b flips that parity for the ranks a + 1 to b, in the
//! groups that hold just one of the two. So each of those gaps is added or taken away, as one bit
//! says. A sum is the case in which all go the same way.
//!
//! Errors are kept exactly, in 32 bits. Prices only guide the search, and are rounded to 16.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i16x32, i32x16, mask16x32, mask32x16};

use crate::model::problem::Problem;
use crate::model::problem::equations::Equation;
use crate::model::square::Square;
use crate::model::square::statement::Measure;
use crate::run::budget::Budget;

/// The equations in one block.
pub(super) const LANES: usize = 32;

/// After scaling, no swap goes further than this, and no error is felt to be greater than that.
const MAX_DISTANCE: i32 = 1 << 11;
const MAX_FELT: f32 = (1 << 13) as f32;

/// The ranks of two values, the lesser first.
pub(super) type Swap = (usize, usize);

/// Ranks count from 1. There is one more at each end, which is in no group.
pub(super) struct Lanes {
    ranks: Vec<Rank>,
    /// By block, and then by rank.
    masks: Vec<Vec<Masks>>,
    blocks: Vec<Block>,
    scale: f32,
    /// The number of equations with an error.
    wrong: u32,
}

#[derive(Clone, Copy, Default)]
struct Rank {
    cell: u32,
    value: i32,
    scaled: i32,
}

/// One bit for each lane.
#[derive(Clone, Copy, Default)]
struct Masks {
    /// The groups that hold this rank.
    has: u32,
    /// The residua whose groups hold an odd number of the ranks from this one up.
    odd: u32,
}

#[derive(Clone, Default)]
#[repr(C, align(64))]
struct Block {
    /// Twice the error plus its memory, scaled.
    felt: [i16; LANES],
    /// What each group comes to, minus its total.
    errors: [[i32; LANES / 2]; 2],
    /// A fading sum of past errors.
    memory: [[f32; LANES / 2]; 2],
    sums: u32,
    wrong: u32,
}

impl Lanes {
    /// The bytes for this many cells and equations.
    pub fn memory(cells: usize, equations: usize) -> u64 {
        let per_block = cells as u64 * size_of::<Masks>() as u64 + size_of::<Block>() as u64;
        (cells * size_of::<Rank>()) as u64 + equations.div_ceil(LANES) as u64 * per_block
    }

    /// `ranks` has each cell's rank, and `errors` the error of each equation.
    pub fn new(
        problem: &Problem,
        equations: &[&Equation],
        ranks: &[u32],
        errors: &[i32],
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let size = ranks.len();
        let mut lanes = Self {
            ranks: vec![Rank::default(); size + 2],
            masks: Vec::new(),
            blocks: Vec::new(),
            scale: 1.0,
            wrong: 0,
        };
        for (&rank, cell) in ranks.iter().zip(0..) {
            let value = problem.value(rank.into()) as i32;
            lanes.ranks[rank as usize] = Rank { cell, value, scaled: value };
        }
        for (equations, errors) in equations.chunks(LANES).zip(errors.chunks(LANES)) {
            let (mut block, mut masks) = (Block::default(), vec![Masks::default(); size + 2]);
            for (lane, (equation, &error)) in equations.iter().zip(errors).enumerate() {
                budget.spend(8 * equation.cells.len() + size / 16)?;
                for &cell in equation.cells.iter() {
                    masks[ranks[cell] as usize].has |= 1 << lane;
                }
                block.errors.as_flattened_mut()[lane] = error;
                block.sums |= u32::from(equation.measure == Measure::Sum) << lane;
                block.wrong += u32::from(error != 0);
            }
            for rank in (1..=size).rev() {
                masks[rank].odd = masks[rank + 1].odd ^ (masks[rank].has & !block.sums);
            }
            lanes.wrong += block.wrong;
            lanes.masks.push(masks);
            lanes.blocks.push(block);
        }
        Some(lanes)
    }

    pub fn is_solved(&self) -> bool {
        self.wrong == 0
    }

    /// That of the equations that have one.
    #[inline(always)]
    pub fn mean_error(&self) -> i64 {
        let errors = self.blocks.iter().flat_map(|block| block.errors.as_flattened());
        errors.map(|&error| i64::from(error).abs()).sum::<i64>() / i64::from(self.wrong.max(1))
    }

    /// The number of blocks.
    pub fn width(&self) -> usize {
        self.blocks.len()
    }

    pub fn cell_of(&self, rank: usize) -> usize {
        self.ranks[rank].cell as usize
    }

    pub fn square(&self, order: usize) -> Square {
        let mut cells = vec![0; self.ranks.len() - 2];
        for rank in &self.ranks[1..self.ranks.len() - 1] {
            cells[rank.cell as usize] = rank.value.into();
        }
        Square::from_fn(order, |i, j| cells[i * order + j])
    }

    /// Sets the factor by which prices see all values and errors.
    #[inline(always)]
    pub fn rescale<S: Simd>(&mut self, simd: S, scale: f32) {
        self.scale = scale;
        for rank in &mut self.ranks {
            rank.scaled = (f64::from(rank.value) * f64::from(scale) + 0.5).floor() as i32;
        }
        for block in &mut self.blocks {
            block.feel(simd, scale);
        }
    }

    /// Lets the memory of each error fade by one share, and adds another of the error itself.
    #[inline(always)]
    pub fn remember<S: Simd>(&mut self, simd: S, fading: f32, share: f32) {
        for block in &mut self.blocks {
            for (memory, errors) in block.memory.iter_mut().zip(block.errors) {
                let errors: f32x16<S> = i32x16::load_array(simd, errors).to_float();
                let old = f32x16::load_array(simd, *memory);
                // The tiny term keeps a memory that only fades from becoming subnormal, and slow.
                *memory = (old * (1.0 - fading) + errors * share + 1e-20).to_array();
            }
            block.feel(simd, self.scale);
        }
    }

    /// What swaps that do not overlap would add to the squares of the felt errors, less a bonus for
    /// each time that they bring two ranks of one group next to each other.
    ///
    /// `width` must be [`Self::width`]. Where the caller knows it as a constant, the loop goes.
    #[inline(always)]
    pub fn price<S: Simd>(&self, simd: S, width: usize, swaps: &[Swap], bonus: i32) -> i32 {
        let (mut price, mut levers) = (i32x16::splat(simd, 0), 0);
        for (k, block) in self.blocks[..width].iter().enumerate() {
            let (mut change, mut is_touched) = (i16x32::splat(simd, 0), false);
            for &(a, b) in swaps {
                let (ranks, masks) = (&self.ranks[a..b + 1], &self.masks[k][a - 1..b + 2]);
                if ranks[b - a].scaled - ranks[0].scaled > MAX_DISTANCE {
                    return i32::MAX;
                }
                // In a large square, a cell has no equation in most blocks.
                if width <= 3 || masks[1].has != masks[b - a + 1].has {
                    change += scaled_change(simd, ranks, &masks[1..b - a + 2], block.sums);
                    levers += levers_gained(masks);
                    is_touched = true;
                }
            }
            if is_touched {
                price += change.pairwise_dot_product(change + i16x32::load_array(simd, block.felt));
            }
        }
        price.reduce_sum().wrapping_sub(bonus.wrapping_mul(levers))
    }

    #[inline(always)]
    pub fn swap<S: Simd>(&mut self, simd: S, (a, b): Swap) {
        let ranks = &mut self.ranks[a..b + 1];
        for (block, masks) in self.blocks.iter_mut().zip(&mut self.masks) {
            let masks = &mut masks[a..b + 1];
            let differing = masks[0].has ^ masks[b - a].has;
            if differing == 0 {
                continue;
            }
            self.wrong -= block.wrong;
            block.add_exact_change(simd, ranks, masks);
            block.feel(simd, self.scale);
            self.wrong += block.wrong;
            for masks in &mut masks[1..] {
                masks.odd ^= differing & !block.sums;
            }
            masks[0].has ^= differing;
            masks[b - a].has ^= differing;
        }
        (ranks[0].cell, ranks[b - a].cell) = (ranks[b - a].cell, ranks[0].cell);
    }
}

/// What swapping the first and the last of some ranks does to each equation of a block.
#[inline(always)]
fn scaled_change<S: Simd>(simd: S, ranks: &[Rank], masks: &[Masks], sums: u32) -> i16x32<S> {
    let (first, last, zero) = (masks[0].has, masks[masks.len() - 1].has, i16x32::splat(simd, 0));
    let mut change = zero;
    for t in 1..ranks.len() {
        let gap = (ranks[t].scaled - ranks[t - 1].scaled) as i16;
        let falls = mask16x32::from_bitmask(simd, (masks[t].odd | last & sums).into());
        change = falls.select(change - gap, change + gap);
    }
    mask16x32::from_bitmask(simd, (first ^ last).into()).select(change, zero)
}

/// How many more groups two ranks share with their neighbours after a swap. The masks go from the
/// rank below the first to that above the second.
#[inline(always)]
fn levers_gained(masks: &[Masks]) -> i32 {
    let (a, b) = (1, masks.len() - 2);
    let shared = |x: usize, y: usize| (masks[x].has & masks[y].has).count_ones() as i32;
    let outer = shared(a - 1, b) + shared(b + 1, a) - shared(a - 1, a) - shared(b + 1, b);
    if a + 1 == b {
        return outer;
    }
    outer + shared(a + 1, b) + shared(b - 1, a) - shared(a + 1, a) - shared(b - 1, b)
}

impl Block {
    /// Adds to the errors what [`scaled_change`] foresees.
    #[inline(always)]
    fn add_exact_change<S: Simd>(&mut self, simd: S, ranks: &[Rank], masks: &[Masks]) {
        let (first, last) = (masks[0].has, masks[masks.len() - 1].has);
        self.wrong = 0;
        for (half, errors) in self.errors.iter_mut().enumerate() {
            let (old, shift) = (i32x16::load_array(simd, *errors), half * LANES / 2);
            let mut new = old;
            for t in 1..ranks.len() {
                let gap = ranks[t].value - ranks[t - 1].value;
                let falls = (masks[t].odd | last & self.sums) >> shift;
                new = mask32x16::from_bitmask(simd, falls.into()).select(new - gap, new + gap);
            }
            new = mask32x16::from_bitmask(simd, ((first ^ last) >> shift).into()).select(new, old);
            *errors = new.to_array();
            self.wrong += new.simd_ne(0).to_bitmask().count_ones();
        }
    }

    #[inline(always)]
    fn feel<S: Simd>(&mut self, simd: S, scale: f32) {
        let mut halves = [i32x16::splat(simd, 0); 2];
        for (half, felt) in halves.iter_mut().enumerate() {
            let errors: f32x16<S> = i32x16::load_array(simd, self.errors[half]).to_float();
            let scaled = (errors + f32x16::load_array(simd, self.memory[half])) * (2.0 * scale);
            *felt = scaled.max(-MAX_FELT).min(MAX_FELT).to_int();
        }
        self.felt = halves[0].saturating_narrow(halves[1]).to_array();
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use itertools::{Itertools, iproduct};

    use super::*;
    use crate::model::square::{Line, residuum};
    use crate::run::budget::unlimited;
    use crate::run::random::PortableRng;

    /// Additive and pandiagonal, with the checker's errors against a total of 0.
    fn errors(square: &Square) -> Vec<i32> {
        let n = square.order();
        let residua = Line::with_broken_diagonals(n).map(|line| residuum(square.line(line)) as i32);
        let sums = Line::usual(n).map(|line| square.line(line).sum::<i64>() as i32);
        residua.chain(sums).sorted().collect()
    }

    fn lanes(problem: &Problem, totals: impl Fn(i64) -> i64) -> Lanes {
        let (equations, cells) =
            (problem.system().equations.iter(), problem.values().collect_vec());
        let errors = equations.clone().map(|it| totals(it.total_in(&cells)) as i32).collect_vec();
        let ranks = (1..=problem.size() as u32).collect_vec();
        unlimited(|it| Lanes::new(problem, &equations.collect_vec(), &ranks, &errors, it))
    }

    fn running(lanes: &Lanes) -> impl Iterator<Item = i32> {
        lanes.blocks.iter().flat_map(|block| block.errors.concat())
    }

    #[test]
    fn the_running_errors_are_the_checkers() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (order, top) in iproduct!([3, 8, 13, 31], [0, 1_000_000]) {
            let size = order * order;
            let value = |k: i64| k + (top - size as i64).max(0) * k * k / (size * size) as i64;
            let problem = Problem::builder(order).values((1..=size as i64).map(value));
            let problem = problem.build().unwrap().with_additive(true).with_pandiagonal(true);
            let mut lanes = lanes(&problem, |total| total);
            for _ in 0..50 {
                let a = 1 + rng.below(size - 1);
                dispatch!(Level::new(), simd => lanes.swap(simd, (a, a + 1 + rng.below(size - a))));
                let running = running(&lanes).filter(|&error| error != 0).sorted().collect_vec();
                assert_eq!(running, errors(&lanes.square(order)));
                assert_eq!(lanes.wrong as usize, running.len());
            }
        }
    }

    #[test]
    fn a_price_is_the_change_in_the_squared_errors_and_the_levers() {
        let cost = |lanes: &Lanes| {
            let neighbours = lanes.masks.iter().flat_map(|masks| masks.iter().tuple_windows());
            let levers: u32 = neighbours.map(|(x, y)| (x.has & y.has).count_ones()).sum();
            running(lanes).map(|error| error * error).sum::<i32>() - 7 * levers as i32
        };
        let mut rng = fastrand::Rng::with_seed(2);
        for order in [4, 7, 18] {
            let problem = Problem::new(order).unwrap().with_additive(true).with_pandiagonal(true);
            let mut lanes = lanes(&problem, |total| total % 5);
            dispatch!(Level::new(), simd => lanes.rescale(simd, 1.0));
            for _ in 0..200 {
                let (a, before) = (1 + rng.below(order * order - 4), cost(&lanes));
                let swap = (a, a + 1 + rng.below(4));
                let price =
                    dispatch!(Level::new(), simd => lanes.price(simd, lanes.width(), &[swap], 7));
                dispatch!(Level::new(), simd => lanes.swap(simd, swap));
                assert_eq!(price, cost(&lanes) - before);
            }
        }
    }
}
