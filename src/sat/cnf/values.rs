//! Sets of values, as lists in increasing order.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::Cnf;
use crate::run::budget::Budget;

impl Cnf<'_> {
    /// The sums of a value from each set, as far as they lie in `range`: none, once it is halted.
    pub fn sums(&mut self, a: &[i64], b: &[i64], range: RangeInclusive<i64>) -> Vec<i64> {
        let found = sums(a, b, range, &self.budget());
        self.halted |= found.is_none();
        found.unwrap_or_default()
    }
}

pub(super) fn sums(
    a: &[i64],
    b: &[i64],
    range: RangeInclusive<i64>,
    budget: &Budget<'_>,
) -> Option<Vec<i64>> {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let (Some(&least), Some(&greatest)) = (short.first(), short.last()) else {
        return Some(Vec::new());
    };
    let (first, last) = (long[0], long[long.len() - 1]);
    let range = (first + least).max(*range.start())..=(last + greatest).min(*range.end());
    let span = (last - first) as usize + 1;
    if span == long.len() && short.iter().tuple_windows().all(|(x, y)| y - x <= span as i64) {
        return Some(range.collect());
    }
    if short.len() * long.len() < span / 64 {
        let all = short.iter().cartesian_product(long).map(|(x, y)| x + y);
        return Some(all.filter(|sum| range.contains(sum)).sorted().dedup().collect());
    }
    // The long set as bits, shifted by each value of the short one.
    let mut bits = vec![0_u64; span.div_ceil(64)];
    for offset in long.iter().map(|value| (value - first) as usize) {
        bits[offset / 64] |= 1 << (offset % 64);
    }
    let mut found = vec![0_u64; bits.len() + (greatest - least) as usize / 64 + 1];
    for shift in short.iter().map(|value| (value - least) as usize) {
        budget.spend(bits.len())?;
        for (k, &word) in bits.iter().enumerate() {
            let wide = u128::from(word) << (shift % 64);
            found[k + shift / 64] |= wide as u64;
            found[k + shift / 64 + 1] |= (wide >> 64) as u64;
        }
    }
    let is_found = |offset: usize| found[offset / 64] >> (offset % 64) & 1 == 1;
    Some(range.filter(|sum| is_found((sum - first - least) as usize)).collect())
}

pub(crate) fn negated(values: &[i64]) -> Vec<i64> {
    values.iter().rev().map(|value| -value).collect()
}
