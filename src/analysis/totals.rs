//! The numbers that a total can be, going by the values and the sizes of its groups alone.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::{Either, Itertools};

use crate::model::problem::conditions::{Condition, GroupTotal};
use crate::model::problem::derived::Exclusion;
use crate::model::problem::equations::Equation;
use crate::model::problem::{FAR, Problem};
use crate::model::square::NumberSet;
use crate::model::square::statement::Measure;
use crate::run::threads::lock;

/// The totals of a group are listed one by one only if that takes no more steps than this.
const BUDGET: usize = 1 << 18;

/// The totals that a condition allows are counted only if there are no more than these to look at.
const MAX_COUNTED: i64 = 1 << 12;

impl Problem {
    /// The values that an unknown can have, in increasing order, whatever residuum is demanded.
    pub(crate) fn candidates(&self, unknown: usize) -> impl Iterator<Item = i64> {
        self.candidates_in(unknown, -FAR..=FAR)
    }

    /// Those in a range. A sum can have billions, so they come one at a time.
    pub(crate) fn candidates_in(
        &self,
        unknown: usize,
        range: RangeInclusive<i64>,
    ) -> impl DoubleEndedIterator<Item = i64> {
        let (reach, kept) = (self.common_reach(unknown), self.range_of(unknown));
        let range = *range.start().max(kept.start())..=*range.end().min(kept.end());
        let (system, mut sets) = (self.system(), Vec::new());
        for equation in system.with(unknown).take_while(|_| !system.sets.is_empty()) {
            sets.extend(system.sets.get(&(Arc::clone(&equation.cells), equation.measure)));
        }
        let sets = sets.into_iter().flatten().unique_by(|set| Arc::as_ptr(set)).collect();
        self.totals_within(self.kinds(unknown).first().copied(), reach, range, sets)
    }

    /// The values that the total of a condition can have, in increasing order.
    pub(crate) fn candidates_of(&self, total: &GroupTotal) -> impl Iterator<Item = i64> {
        let ((low, high), kind) =
            (self.reach(total.measure, total.cells.len()), (total.measure, total.cells.len()));
        self.totals_within(Some(kind), low..=high, -FAR..=FAR, self.sets_of(total).collect())
    }

    /// An upper bound on their number, which is quick to work out.
    pub(crate) fn span_of(&self, total: &GroupTotal) -> i64 {
        let (low, high) = self.reach(total.measure, total.cells.len());
        let (low, high) = within_hulls(low..=high, self.sets_of(total)).into_inner();
        (high.saturating_sub(low) / self.value_step() + 1).max(0)
    }

    fn sets_of(&self, total: &GroupTotal) -> impl Iterator<Item = &Arc<NumberSet>> {
        self.system().sets.get(&total.key()).into_iter().flatten()
    }

    /// The totals for a group of this measure and size that lie in its `reach`, in a range and in all sets.
    fn totals_within<'a>(
        &'a self,
        kind: Option<(Measure, usize)>,
        reach: RangeInclusive<i64>,
        range: RangeInclusive<i64>,
        sets: Vec<&'a Arc<NumberSet>>,
    ) -> impl DoubleEndedIterator<Item = i64> {
        let ((low, high), step) = (reach.into_inner(), self.value_step());
        let range = low.max(*range.start())..=high.min(*range.end());
        let (first, last) = within_hulls(range, sets.iter().copied()).into_inner();
        let listed = match kind {
            Some((measure, k)) if first <= last => {
                let mut known = lock(&self.derived.listed_totals);
                known.entry((measure, k)).or_insert_with(|| self.listed(measure, k)).clone()
            }
            _ => Some(Vec::new()),
        };
        let totals = match listed {
            Some(totals) => {
                Either::Left(totals.into_iter().filter(move |it| (first..=last).contains(it)))
            }
            None => {
                let steps = (first - low + step - 1) / step..=(last - low) / step;
                Either::Right(steps.map(move |k| low + k * step))
            }
        };
        totals.filter(move |&total| sets.iter().all(|set| set.contains(total)))
    }

    /// Why a condition leaves no square, if counting the totals that it allows shows that.
    pub(super) fn excluded_by_conditions(&self) -> Option<Exclusion> {
        let system = self.system();
        let is_countable = |total: &GroupTotal| self.span_of(total) <= MAX_COUNTED;
        // The groups of a rule are much alike.
        let mut conditions = system.conditions.iter().take(MAX_COUNTED as usize);
        conditions.find_map(|condition| {
            let reason = match condition {
                Condition::Among(total, set) => {
                    let is_void = is_countable(total) && self.candidates_of(total).next().is_none();
                    let (name, measure) =
                        (is_void.then(|| system.name(total.origin))?, total.measure);
                    format!("range: no values give {name} a {measure} that is {}", set.in_words())
                }
                Condition::Different(totals) if totals.len() as i64 > MAX_COUNTED => return None,
                Condition::Different(totals) => {
                    totals.iter().all(is_countable).then_some(())?;
                    let possible = totals.iter().flat_map(|total| self.candidates_of(total));
                    let (count, needed) =
                        (possible.unique().take(totals.len()).count(), totals.len());
                    let name = (count < needed).then(|| system.name(totals[0].origin))?;
                    format!(
                        "counting: {name} is one of {needed} groups whose totals must differ, \
                         but only {count} totals are possible"
                    )
                }
                // Propagation and the solver soon find a cycle or a chain that is too long.
                Condition::Less(..) => return None,
            };
            let groups = condition.totals().iter().map(|total| Arc::clone(&total.cells)).collect();
            Some(Exclusion { reason, groups })
        })
    }

    /// The range that an unknown is kept in.
    pub(crate) fn range_of(&self, unknown: usize) -> RangeInclusive<i64> {
        match &self.range {
            Some((kept, range)) if *kept == unknown => range.clone(),
            _ => -FAR..=FAR,
        }
    }

    /// The totals that are within reach of all of an unknown's groups, in steps from the first.
    pub(super) fn common_reach(&self, unknown: usize) -> RangeInclusive<i64> {
        let kinds = self.kinds(unknown).into_iter();
        let reaches = kinds.map(|(measure, k)| self.reach(measure, k)).collect_vec();
        let first = reaches.iter().fold(-FAR, |first, &(low, _)| first.max(low));
        let last = reaches.iter().fold(FAR, |last, &(_, high)| last.min(high));
        let are_in_step = reaches.iter().all(|&(low, _)| (first - low) % self.value_step() == 0);
        let (least, greatest) = self.reach_of_covers(unknown).into_inner();
        let steps = ((least - first).max(0) + self.value_step() - 1) / self.value_step();
        first + steps * self.value_step()..=if are_in_step { last.min(greatest) } else { -2 * FAR }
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

/// The part of a range that lies within the ends of each set.
fn within_hulls<'a>(
    range: RangeInclusive<i64>,
    sets: impl Iterator<Item = &'a Arc<NumberSet>>,
) -> RangeInclusive<i64> {
    sets.map(|set| set.hull()).fold(range, |a, b| *a.start().max(b.start())..=*a.end().min(b.end()))
}
