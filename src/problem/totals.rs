//! The numbers that a total can be, going by the values and the sizes of its groups alone.

use std::collections::BTreeSet;

use itertools::{Either, Itertools};

use super::Problem;
use super::equations::{Equation, R, Target};
use crate::square::statement::Measure;

/// The totals of a group are listed one by one only if that takes no more steps than this.
const BUDGET: usize = 1 << 18;

impl Problem {
    /// What an equation must come to, if that is known.
    pub(crate) fn total(&self, target: Target) -> Option<i64> {
        match target {
            Target::Number(number) => Some(number),
            // The cap only keeps the arithmetic in range: it is far beyond any group's reach.
            Target::Unknown(R) => self.residuum.map(|r| r.min(1 << 60) as i64),
            Target::Unknown(_) => None,
        }
    }

    /// The values that an unknown can have, in increasing order, whatever residuum is demanded.
    pub(crate) fn candidates(&self, unknown: usize) -> impl Iterator<Item = i64> {
        self.candidates_from(unknown, 0)
    }

    /// Those from `start` on. A sum can have billions, so they come one at a time.
    pub(crate) fn candidates_from(&self, unknown: usize, start: i64) -> impl Iterator<Item = i64> {
        let equations = self.system().with(unknown).unique_by(|it| (it.cells.len(), it.measure));
        let reaches = equations.clone().map(|equation| self.reach(equation)).collect_vec();
        let listed = match equations.min_by_key(|it| (it.measure, it.cells.len())) {
            Some(least) => self.listed(least),
            None => Some(Vec::new()),
        };
        let first = reaches.iter().fold(start, |first, &(low, ..)| first.max(low));
        let last = reaches.iter().fold(i64::MAX, |last, &(_, high, _)| last.min(high));
        let totals = match listed {
            Some(totals) => Either::Left(totals.into_iter()),
            None => {
                let (low, _, step) = reaches[0];
                let aligned = first + (low - first).rem_euclid(step);
                let agree = reaches.iter().all(|&(other, ..)| (other - low) % step == 0);
                Either::Right((aligned..=if agree { last } else { -1 }).step_by(step as usize))
            }
        };
        totals.filter(move |total| {
            (first..=last).contains(total)
                && reaches.iter().all(|&(low, _, step)| (total - low) % step == 0)
        })
    }

    /// Whether some values could give the equation this total.
    pub(super) fn may_reach(&self, equation: &Equation, total: i64) -> bool {
        let (low, high, step) = self.reach(equation);
        (low..=high).contains(&total) && (total - low) % step == 0
    }

    /// A lower and an upper bound on the total, and the step in which it can rise from the first.
    pub(crate) fn reach(&self, equation: &Equation) -> (i64, i64, i64) {
        let (k, size) = (equation.cells.len() as i64, self.size() as i64);
        let (least, greatest, step) = (self.value(1), self.value(size), self.value_step());
        if equation.measure == Measure::Sum {
            let sum = |from: i64| (from..from + k).map(|rank| self.value(rank)).sum();
            return (sum(1), sum(size + 1 - k), step);
        }
        // Every gap is a step or more, and the least entry stands alone if there is an odd number.
        let low = k / 2 * step + k % 2 * least;
        (low, greatest - (1 - k % 2) * least - (k - 1) / 2 * step, step)
    }

    /// The greatest number that divides all differences between values.
    pub(crate) fn value_step(&self) -> i64 {
        let values = self.stated.values.iter().flatten();
        let gaps = values.tuple_windows().map(|(a, b)| b - a);
        gaps.fold(0, num_integer::gcd).max(1)
    }

    /// How many numbers lie from the least value to the greatest, in those steps.
    pub(crate) fn value_span(&self) -> i64 {
        (self.value(self.size() as i64) - self.value(1)) / self.value_step() + 1
    }

    /// The totals of all sets of values of the group's size, where the values are far apart.
    fn listed(&self, equation: &Equation) -> Option<Vec<i64>> {
        let (k, mut steps) = (equation.cells.len(), 0);
        let mut totals = vec![BTreeSet::new(); k + 1];
        totals[0].insert(0);
        for &value in self.stated.values.as_ref()? {
            for count in (0..k).rev() {
                let sign = if equation.measure == Measure::Sum { 1 } else { -1 };
                let more = totals[count].iter().map(|total| value + sign * total).collect_vec();
                steps += 1 + more.len();
                totals[count + 1].extend(more);
            }
            if steps > BUDGET {
                return None;
            }
        }
        totals.pop().map(Vec::from_iter)
    }
}
