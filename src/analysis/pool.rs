//! The parts of a pool that are worth searching, and the bounds that counting puts on its sums.
//!
//! If the five rows of a square each have the sum s, its cells add up to 5 s. That is at least the sum
//! of the 25 least values, and at most that of the 25 greatest. Near either end, only a few sets of
//! values have exactly that sum.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;
use itertools::Itertools;

use super::propagation::Domains;
use super::subset_sum::sets_with_sum;
use crate::model::problem::equations::{Cover, R, Target};
use crate::model::problem::{FAR, Problem, values};
use crate::model::square::statement::Measure;
use crate::run::random::PortableRng;

/// Windows are ranked by a cost that chance may raise by up to this share, so that seeds differ.
const JITTER: f64 = 0.3;

impl Problem {
    /// What an unknown can be, going by the groups that cover the square with it.
    pub(super) fn reach_of_covers(&self, unknown: usize) -> RangeInclusive<i64> {
        let covers = self.system().covers.iter().filter(|it| it.target == Target::Unknown(unknown));
        covers.unique_by(|cover| cover.groups).fold(-FAR..=FAR, |reach, cover| {
            let (least, greatest) = self.possible_sums().into_inner();
            let low = (least + cover.groups - 1).div_euclid(cover.groups);
            low.max(*reach.start())..=greatest.div_euclid(cover.groups).min(*reach.end())
        })
    }

    /// Why no values can add up to what the rules demand, if that is so.
    pub(super) fn excluded_by_covers(&self) -> Option<String> {
        let (cover, sum) = self.demanded_sum()?;
        let (least, greatest) = self.possible_sums().into_inner();
        let limit = if sum < least {
            format!("at least {least}")
        } else if sum > greatest {
            format!("at most {greatest}")
        } else {
            return None;
        };
        let (name, Cover { groups, .. }) = (self.system().name(cover.first), cover);
        Some(format!(
            "counting: {name} is one of {groups} groups that cover the square, so its cells add up \
             to {sum}, but any values for them add up to {limit}"
        ))
    }

    /// The sets of values for the blanks that have the demanded sum, the most compact first, and whether
    /// those are all that a square can have.
    pub(crate) fn sets_with_the_sum(&self) -> (Vec<Vec<i64>>, bool) {
        // Once no value is to spare, counting settles unknowns whatever range they are kept in.
        let keeps_its_range = self.range.as_ref().is_none_or(|(unknown, range)| {
            *unknown != R && range.start() == range.end() && self.demanded_sums().all_equal()
        });
        let Some((_, sum)) = self.demanded_sum().filter(|_| keeps_its_range) else {
            return (Vec::new(), false);
        };
        sets_with_sum(Domains::plain(self).left(), self.blanks(), sum - self.given_sum())
    }

    /// Runs of `size` successive values among the `usable` ones, which overlap by half, the most promising
    /// first. Those lie around the value that the totals call for, or else where the pool is dense.
    pub(crate) fn windows<'a>(
        &self,
        usable: &'a [i64],
        size: usize,
        rng: &mut Rng,
    ) -> Vec<&'a [i64]> {
        let (stride, last, centre) = (size.div_ceil(2), usable.len() - size, self.central_value());
        let central = centre
            .map(|centre| usable.partition_point(|&value| value < centre).saturating_sub(size / 2));
        let phase = central.unwrap_or_else(|| rng.below(stride)) % stride;
        let starts = [0].into_iter().chain((phase..last).step_by(stride)).chain([last]).dedup();
        let cost = |window: &&[i64]| {
            let cost =
                centre.map_or(window[size - 1] - window[0], |it| (window[size / 2] - it).abs());
            (1024.0 * cost as f64 * (1.0 + JITTER * rng.f64())) as i64
        };
        starts.map(|start| &usable[start..start + size]).sorted_by_cached_key(cost).collect()
    }

    /// The same problem with only these values for its blanks.
    pub(crate) fn with_values_for_blanks(&self, values: &[i64]) -> Self {
        let given = (0..self.size()).filter_map(|cell| self.given(cell));
        self.with_values(values.iter().copied().chain(given).sorted().collect())
    }

    /// The same problem with some of its values, in increasing order. They must be enough, and include
    /// the given ones.
    pub(super) fn with_values(&self, values: Vec<i64>) -> Self {
        // A flag would mean something else once no value is to spare.
        let mut problem = self.without_flags();
        let is_normal = values::are_normal(&values, self.size());
        Arc::make_mut(&mut problem.stated).values = (!is_normal).then_some(values);
        problem
    }

    /// The values that are not given, less those that would put the demanded sum out of reach.
    pub(crate) fn usable_values(&self) -> Vec<i64> {
        let (left, blanks) = (Domains::plain(self).left().to_vec(), self.blanks());
        let Some((_, sum)) = self.demanded_sum().filter(|_| blanks > 0) else { return left };
        let (least, greatest) = self.possible_sums().into_inner();
        // A further value takes the place of the last of the least ones, or the first of the greatest.
        let usable =
            left[left.len() - blanks] - (greatest - sum)..=left[blanks - 1] + (sum - least);
        left.into_iter().filter(|value| usable.contains(value)).collect()
    }

    /// The mean entry of a large group with a known sum, or the residuum of an odd number of entries, which lies
    /// among them.
    fn central_value(&self) -> Option<i64> {
        let mut large = self.system().equations.iter().filter(|it| it.cells.len() >= self.order);
        large.find_map(|equation| {
            let (total, cells) = (self.fixed_total(equation.target)?, equation.cells.len() as i64);
            match equation.measure {
                Measure::Sum => Some(total / cells),
                Measure::Residuum => (cells % 2 == 1).then_some(total),
            }
        })
    }

    fn fixed_total(&self, target: Target) -> Option<i64> {
        self.total(target).or_else(|| {
            let Target::Unknown(unknown) = target else { return None };
            self.range_of(unknown).exactly_one().ok()
        })
    }

    /// What all cells must add up to, with the first cover that says so.
    fn demanded_sum(&self) -> Option<(Cover, i64)> {
        self.system().covers.iter().find_map(|&cover| Some((cover, self.sum_under(cover)?)))
    }

    fn demanded_sums(&self) -> impl Iterator<Item = i64> {
        self.system().covers.iter().filter_map(|&cover| self.sum_under(cover))
    }

    fn sum_under(&self, cover: Cover) -> Option<i64> {
        Some(self.fixed_total(cover.target)?.saturating_mul(cover.groups).clamp(-4 * FAR, 4 * FAR))
    }

    /// The least and the greatest that all cells can add up to.
    fn possible_sums(&self) -> RangeInclusive<i64> {
        let (domains, blanks) = (Domains::plain(self), self.blanks());
        let least: i64 = domains.left().iter().take(blanks).sum();
        let greatest: i64 = domains.left().iter().rev().take(blanks).sum();
        self.given_sum() + least..=self.given_sum() + greatest
    }

    fn given_sum(&self) -> i64 {
        (0..self.size()).filter_map(|cell| self.given(cell)).sum()
    }
}
