//! Order-encoded integers: one bit for each claim "x ≥ t" (Crawford and Baker; Tamura et al.).
//!
//! Unit propagation on these clauses is bounds propagation on the numbers, but for wide sums.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::{Bit, Cnf};

/// Up to this many values, a number is added in one step, which propagates best.
pub(crate) const WIDE: usize = 64;

/// An integer in `low..=high`.
#[derive(Clone, Debug)]
pub(crate) struct Int {
    low: i64,
    /// `bits[k]` says that the number is at least `low + 1 + k`.
    bits: Vec<Bit>,
}

impl Int {
    pub fn constant(value: i64) -> Self {
        Self { low: value, bits: Vec::new() }
    }

    /// The number in `range` whose bit for "at least t" is `at_least(t)`.
    pub fn from_fn(range: RangeInclusive<i64>, at_least: impl FnMut(i64) -> Bit) -> Self {
        let (low, high) = range.into_inner();
        Self { low, bits: (low + 1..=high).map(at_least).collect() }
    }

    pub fn low(&self) -> i64 {
        self.low
    }

    pub fn high(&self) -> i64 {
        self.low + self.bits.len() as i64
    }

    #[inline]
    pub fn at_least(&self, t: i64) -> Bit {
        match usize::try_from(t - self.low - 1) {
            Ok(k) => self.bits.get(k).copied().unwrap_or(Bit::FALSE),
            Err(_) => Bit::TRUE,
        }
    }

    #[inline]
    pub fn at_most(&self, t: i64) -> Bit {
        !self.at_least(t + 1)
    }

    /// The values that it can take: it skips one whose threshold shares its bit with the next.
    pub fn values(&self) -> impl Iterator<Item = i64> + Clone {
        (self.low..=self.high()).filter(|&v| self.at_least(v) != self.at_least(v + 1))
    }

    /// `constant` minus the number, on the same variables.
    pub fn subtracted_from(&self, constant: i64) -> Self {
        Self::from_fn(constant - self.high()..=constant - self.low, |t| self.at_most(constant - t))
    }
}

impl Cnf<'_> {
    /// A new number in `range`. An empty range makes the formula unsatisfiable.
    pub fn int(&mut self, range: RangeInclusive<i64>) -> Int {
        self.int_among(&range.collect_vec())
    }

    /// A new number that is one of these increasing values. The thresholds between two
    /// neighbouring values share a variable.
    pub fn int_among(&mut self, values: &[i64]) -> Int {
        self.clause([Bit::Const(!values.is_empty())]);
        let mut int = Int::constant(values.first().copied().unwrap_or(0));
        for (&below, &value) in values.iter().tuple_windows() {
            let bit = self.fresh();
            self.clause([!bit, int.at_least(below)]);
            int.bits.resize((value - int.low) as usize, bit);
        }
        int
    }

    /// A copy of `x` on new variables, which confines it to `range`.
    pub fn narrow(&mut self, x: &Int, range: RangeInclusive<i64>) -> Int {
        let copy = self.int_among(&x.values().filter(|v| range.contains(v)).collect_vec());
        for t in copy.values().chain([copy.high() + 1]) {
            self.equate(x.at_least(t), copy.at_least(t));
        }
        copy
    }

    /// a + `margin` ≤ b.
    pub fn precedes(&mut self, a: &Int, margin: i64, b: &Int) {
        for t in a.values() {
            self.clause([!a.at_least(t), b.at_least(t + margin)]);
        }
    }

    /// a + b = c. That takes a clause for each pair of values, so where all three numbers are wide,
    /// b is added in two digits.
    pub fn add(&mut self, a: &Int, b: &Int, c: &Int) {
        if [a, b, c].iter().any(|x| x.values().nth(WIDE).is_none()) {
            return self.add_directly(a, b, c);
        }
        let base = b.bits.len().isqrt();
        let coarse = self.int_among(&(b.low..=b.high()).step_by(base).collect_vec());
        let fine = self.int(0..=base as i64 - 1);
        let partial =
            self.int((a.low + b.low).max(c.low - fine.high())..=c.high().min(a.high() + b.high()));
        self.add_directly(&coarse, &fine, b);
        self.add_directly(a, &coarse, &partial);
        self.add_directly(&partial, &fine, c);
    }

    fn add_directly(&mut self, a: &Int, b: &Int, c: &Int) {
        self.add_at_most(a, b, c);
        let [a, b, c] = [a, b, c].map(|x| x.subtracted_from(0));
        self.add_at_most(&a, &b, &c);
    }

    /// a + b ≤ c: a ≥ i and b ≥ j imply c ≥ i + j.
    fn add_at_most(&mut self, a: &Int, b: &Int, c: &Int) {
        let values = b.values().collect_vec();
        for i in a.values() {
            // A smaller j says nothing of c, and a larger one is implied.
            let [first, last] =
                [c.low, c.high()].map(|bound| values.partition_point(|j| i + j <= bound));
            for &j in &values[first..values.len().min(last + 1)] {
                self.clause([!a.at_least(i), !b.at_least(j), c.at_least(i + j)]);
            }
        }
    }

    /// The terms add up to `total`, by a balanced tree of adders. Each partial sum has only the
    /// values that the other terms can bring to the total.
    pub fn sum(&mut self, terms: &[Int], total: &Int) {
        if terms.len() < 2 {
            let zero = Int::constant(0);
            return self.add(terms.first().unwrap_or(&zero), &zero, total);
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let a = self.partial_sum(left, right, total);
        let b = self.partial_sum(right, left, total);
        self.add(&a, &b, total);
    }

    fn partial_sum(&mut self, terms: &[Int], others: &[Int], total: &Int) -> Int {
        if let [term] = terms {
            return term.clone();
        }
        let low = |terms: &[Int]| terms.iter().map(Int::low).sum::<i64>();
        let high = |terms: &[Int]| terms.iter().map(Int::high).sum::<i64>();
        let sum = self.int(
            low(terms).max(total.low - high(others))..=high(terms).min(total.high() - low(others)),
        );
        self.sum(terms, &sum);
        sum
    }
}
