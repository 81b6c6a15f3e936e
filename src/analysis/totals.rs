//! The numbers that a total can be, going by the values and the sizes of its groups alone.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use itertools::{Either, Itertools};

use crate::model::problem::Problem;
use crate::model::problem::equations::Equation;
use crate::model::square::statement::Measure;
use crate::run::threads::lock;

/// The totals of a group are listed one by one only if that takes no more steps than this.
const BUDGET: usize = 1 << 18;

impl Problem {
    /// The values that an unknown can have, in increasing order, whatever residuum is demanded.
    pub(crate) fn candidates(&self, unknown: usize) -> impl Iterator<Item = i64> {
        self.candidates_in(unknown, 0..=i64::MAX)
    }

    /// Those in a range. A sum can have billions, so they come one at a time.
    pub(crate) fn candidates_in(
        &self,
        unknown: usize,
        range: RangeInclusive<i64>,
    ) -> impl DoubleEndedIterator<Item = i64> {
        let ((low, high), step) = (self.common_reach(unknown).into_inner(), self.value_step());
        let kept = self.range_of(unknown);
        let first = low.max(*range.start()).max(*kept.start());
        let last = high.min(*range.end()).min(*kept.end());
        let listed = match self.kinds(unknown).first() {
            Some(&(measure, k)) if first <= last => {
                let mut known = lock(&self.derived.listed_totals);
                known.entry((measure, k)).or_insert_with(|| self.listed(measure, k)).clone()
            }
            _ => Some(Vec::new()),
        };
        match listed {
            Some(totals) => {
                Either::Left(totals.into_iter().filter(move |it| (first..=last).contains(it)))
            }
            None => {
                let steps = (first - low + step - 1) / step..=(last - low) / step;
                Either::Right(steps.map(move |k| low + k * step))
            }
        }
    }

    /// The range that an unknown is kept in.
    pub(crate) fn range_of(&self, unknown: usize) -> RangeInclusive<i64> {
        match &self.range {
            Some((kept, range)) if *kept == unknown => range.clone(),
            _ => 0..=i64::MAX,
        }
    }

    /// The totals that are within reach of all of an unknown's groups, in steps from the first.
    pub(super) fn common_reach(&self, unknown: usize) -> RangeInclusive<i64> {
        let kinds = self.kinds(unknown).into_iter();
        let reaches = kinds.map(|(measure, k)| self.reach(measure, k)).collect_vec();
        let first = reaches.iter().fold(0, |first, &(low, _)| first.max(low));
        let last = reaches.iter().fold(i64::MAX, |last, &(_, high)| last.min(high));
        let are_in_step = reaches.iter().all(|&(low, _)| (first - low) % self.value_step() == 0);
        let (least, greatest) = self.reach_of_covers(unknown).into_inner();
        let steps = ((least - first).max(0) + self.value_step() - 1) / self.value_step();
        first + steps * self.value_step()..=if are_in_step { last.min(greatest) } else { -1 }
    }

    /// The measures and sizes of an unknown's groups.
    fn kinds(&self, unknown: usize) -> BTreeSet<(Measure, usize)> {
        self.system().with(unknown).map(|it| (it.measure, it.cells.len())).dedup().collect()
    }

    /// Whether some values could give the equation this total.
    pub(super) fn may_reach(&self, equation: &Equation, total: i64) -> bool {
        let (low, high) = self.reach(equation.measure, equation.cells.len());
        (low..=high).contains(&total) && (total - low) % self.value_step() == 0
    }

    /// A lower and an upper bound on the total of some cells. It rises from the first in steps.
    fn reach(&self, measure: Measure, cells: usize) -> (i64, i64) {
        let (k, size) = (cells as i64, self.value_count() as i64);
        let (least, greatest, step) = (self.value(1), self.value(size), self.value_step());
        if measure == Measure::Sum {
            let sum = |from: i64| (from..from + k).map(|rank| self.value(rank)).sum();
            return (sum(1), sum(size + 1 - k));
        }
        // Every gap is a step or more, and the least entry stands alone if there is an odd number.
        let low = k / 2 * step + k % 2 * least;
        (low, greatest - (1 - k % 2) * least - (k - 1) / 2 * step)
    }

    /// The greatest number that divides all differences between values.
    pub(crate) fn value_step(&self) -> i64 {
        *self.derived.value_step.get_or_init(|| {
            let values = self.stated.values.iter().flatten();
            let gaps = values.tuple_windows().map(|(a, b)| b - a);
            gaps.fold(0, num_integer::gcd).max(1)
        })
    }

    /// How many numbers lie from the least value to the greatest, in those steps.
    pub(crate) fn value_span(&self) -> i64 {
        (self.greatest_value() - self.value(1)) / self.value_step() + 1
    }

    /// The totals of all sets of values of the group's size, where the values are far apart.
    fn listed(&self, measure: Measure, k: usize) -> Option<Vec<i64>> {
        let values = self.stated.values.as_ref()?;
        let (mut totals, mut steps) = (vec![BTreeSet::new(); k + 1], 0);
        totals[0].insert(0);
        for &value in values {
            for count in (0..k).rev() {
                let sign = if measure == Measure::Sum { 1 } else { -1 };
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
