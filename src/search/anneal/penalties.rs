//! The cost of the conditions that are not equations, for a square that is being annealed.
//!
//! A total outside its set, or a pair in the wrong order, costs the square of its distance from being
//! right. Two equal totals that must differ cost as much as a distance of one step. Each cost has a
//! weight, which grows while it is not 0 and then fades. So what stays wrong pushes ever harder.

use std::sync::Arc;

use crate::model::problem::conditions::{Condition, GroupTotal};
use crate::model::problem::{FAR, Problem};
use crate::model::square::NumberSet;
use crate::model::square::number_set::Term;
use crate::model::square::statement::Measure;
use crate::run::budget::Budget;

/// What a sweep adds to the weight of a cost that is not 0, and the share of that which then fades.
const LEARNING: f32 = 0.1;
const FADING: f32 = 0.01;

/// The nearest number of a set with gaps is looked for up to this many steps away.
const MAX_STEPS: i64 = 32;

/// The totals that must differ are counted in a table with this many entries for each. Two totals that
/// share an entry are kept apart too, which does no harm.
const ENTRIES_PER_TOTAL: usize = 256;

pub(super) struct Penalties {
    /// The value in each cell, and in the further cells that hold a pool's spare values.
    values: Vec<i64>,
    quantities: Vec<Quantity>,
    /// For each cell, the indices of the quantities that depend on it.
    of_cell: Vec<Vec<u32>>,
    /// The tables of all conditions of different totals, one after the other.
    entries: Vec<Entry>,
    step: i64,
    /// The number of quantities that are out of their sets, plus that of pairs of equal totals.
    wrong: usize,
    /// What the swaps since the last [`Self::keep`] have changed: their cells, and quantities with
    /// their old values.
    swaps: Vec<(usize, usize)>,
    changes: Vec<(u32, i64)>,
}

/// A number that a condition is about.
struct Quantity {
    cells: Arc<[usize]>,
    /// `None` for the second cell minus the first.
    measure: Option<Measure>,
    value: i64,
    aim: Aim,
}

enum Aim {
    /// With the distance from the set in steps, and its weight.
    Among(Arc<NumberSet>, i64, f32),
    /// The start and the length of its table, which is a power of two.
    Different(usize, usize),
}

#[derive(Clone, Copy)]
struct Entry {
    count: u32,
    weight: f32,
}

impl Penalties {
    pub fn new(problem: &Problem, values: Vec<i64>, budget: &Budget<'_>) -> Option<Self> {
        let mut penalties = Self {
            of_cell: vec![Vec::new(); values.len()],
            values,
            quantities: Vec::new(),
            entries: Vec::new(),
            step: problem.value_step(),
            wrong: 0,
            swaps: Vec::new(),
            changes: Vec::new(),
        };
        let positive: Arc<NumberSet> = Arc::new("1..".parse().expect("it is a set"));
        for condition in &problem.system().conditions {
            budget.spend(64 + condition.totals().iter().map(|it| it.cells.len()).sum::<usize>())?;
            let among = |set: &Arc<NumberSet>| Aim::Among(Arc::clone(set), 0, 1.0);
            match condition {
                Condition::Among(total, set) => penalties.add_total(total, among(set)),
                Condition::Different(totals) => {
                    let start = penalties.entries.len();
                    let length =
                        (ENTRIES_PER_TOTAL * totals.len()).next_power_of_two().min(1 << 24);
                    penalties.entries.resize(start + length, Entry { count: 0, weight: 1.0 });
                    for total in totals {
                        penalties.add_total(total, Aim::Different(start, length));
                    }
                }
                Condition::Less(pair, _) => penalties.add((*pair).into(), None, among(&positive)),
            }
        }
        Some(penalties)
    }

    fn add_total(&mut self, total: &GroupTotal, aim: Aim) {
        self.add(Arc::clone(&total.cells), Some(total.measure), aim);
    }

    fn add(&mut self, cells: Arc<[usize]>, measure: Option<Measure>, aim: Aim) {
        let index = self.quantities.len();
        for &cell in cells.iter() {
            self.of_cell[cell].push(index as u32);
        }
        self.quantities.push(Quantity { cells, measure, value: 0, aim });
        self.enter(index, self.quantities[index].measured(&self.values));
    }

    pub fn is_solved(&self) -> bool {
        self.wrong == 0
    }

    /// Whether swapping a cell's value could lower the cost.
    #[inline]
    pub fn involves(&self, cell: usize) -> bool {
        self.wrong > 0 && self.of_cell[cell].iter().any(|&index| self.is_wrong(index as usize))
    }

    fn is_wrong(&self, index: usize) -> bool {
        match self.quantities[index] {
            Quantity { aim: Aim::Among(_, distance, _), .. } => distance > 0,
            Quantity { aim: Aim::Different(start, length), value, .. } => {
                self.entries[entry(start, length, value, self.step)].count > 1
            }
        }
    }

    /// Swaps the values of two cells, and returns what that adds to the cost.
    pub fn swap(&mut self, a: usize, b: usize) -> f32 {
        self.values.swap(a, b);
        self.swaps.push((a, b));
        let mut change = 0.0;
        for cell in [a, b] {
            for k in 0..self.of_cell[cell].len() {
                let index = self.of_cell[cell][k];
                let quantity = &self.quantities[index as usize];
                let (old, new) = (quantity.value, quantity.measured(&self.values));
                if new != old {
                    self.changes.push((index, old));
                    change += self.enter_anew(index as usize, new);
                }
            }
        }
        change
    }

    /// Makes the last swaps final.
    pub fn keep(&mut self) {
        self.swaps.clear();
        self.changes.clear();
    }

    /// Takes them back.
    pub fn undo(&mut self) {
        while let Some((a, b)) = self.swaps.pop() {
            self.values.swap(a, b);
        }
        while let Some((index, old)) = self.changes.pop() {
            self.enter_anew(index as usize, old);
        }
    }

    /// Raises the weights of what is wrong, and lets the others fade.
    pub fn remember(&mut self) {
        let adjust = |weight: &mut f32, is_wrong: bool| {
            *weight += if is_wrong { LEARNING } else { FADING * (1.0 - *weight) };
        };
        for quantity in &mut self.quantities {
            match &mut quantity.aim {
                Aim::Among(_, distance, weight) => adjust(weight, *distance > 0),
                &mut Aim::Different(start, length) => {
                    let entry = &mut self.entries[entry(start, length, quantity.value, self.step)];
                    adjust(&mut entry.weight, entry.count > 1);
                }
            }
        }
    }

    /// Changes the value of a quantity, and returns what that adds to the cost.
    fn enter_anew(&mut self, index: usize, value: i64) -> f32 {
        let saved = match self.quantities[index] {
            Quantity { aim: Aim::Among(_, distance, weight), .. } => {
                self.wrong -= usize::from(distance > 0);
                weight * (distance as f32).powi(2)
            }
            Quantity { aim: Aim::Different(start, length), value, .. } => {
                let entry = &mut self.entries[entry(start, length, value, self.step)];
                entry.count -= 1;
                self.wrong -= entry.count as usize;
                entry.weight * entry.count as f32
            }
        };
        self.enter(index, value) - saved
    }

    /// Gives a quantity a value, and returns the cost of that.
    fn enter(&mut self, index: usize, value: i64) -> f32 {
        let quantity = &mut self.quantities[index];
        quantity.value = value;
        match &mut quantity.aim {
            Aim::Among(set, distance, weight) => {
                *distance = steps_to(set, value, self.step);
                self.wrong += usize::from(*distance > 0);
                *weight * (*distance as f32).powi(2)
            }
            &mut Aim::Different(start, length) => {
                let entry = &mut self.entries[entry(start, length, value, self.step)];
                self.wrong += entry.count as usize;
                entry.count += 1;
                entry.weight * (entry.count - 1) as f32
            }
        }
    }
}

impl Quantity {
    #[inline]
    fn measured(&self, values: &[i64]) -> i64 {
        let entries = self.cells.iter().map(|&cell| values[cell]);
        match self.measure {
            None => values[self.cells[1]] - values[self.cells[0]],
            Some(Measure::Sum) => entries.sum(),
            Some(Measure::Residuum) => {
                let greater = |x: i64| entries.clone().filter(|&y| y > x).count();
                entries.clone().map(|x| if greater(x) % 2 == 0 { x } else { -x }).sum()
            }
        }
    }
}

/// The entry of a table that counts this total.
fn entry(start: usize, length: usize, total: i64, step: i64) -> usize {
    let steps = if step == 1 { total } else { total.div_euclid(step) };
    start + (steps as usize & (length - 1))
}

/// How many steps lie between a number and the nearest in a set.
fn steps_to(set: &NumberSet, number: i64, step: i64) -> i64 {
    let of_term = |term: &Term| {
        let (low, high) = term.range().into_inner();
        let outside = low.saturating_sub(number).max(number.saturating_sub(high));
        if outside > 0 {
            return (outside.min(FAR) + step - 1) / step;
        }
        let is_near =
            |k: &i64| term.contains(number - k * step) || term.contains(number + k * step);
        (0..MAX_STEPS).find(is_near).unwrap_or(MAX_STEPS)
    };
    set.0.iter().map(of_term).fold(i64::MAX, i64::min)
}
