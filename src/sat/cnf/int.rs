//! Order-encoded integers: one bit for each claim "x ≥ t" (Crawford and Baker; Tamura et al.).
//!
//! A number ranges over a set of values, and has a bit for each but the least. So its cost does not
//! depend on how far apart they are. Unit propagation on these clauses is bounds propagation on the
//! numbers, but for wide sums.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::values::negated;
use super::{Bit, Cnf, Name};

/// Up to this many values, a number is added in one step, which propagates best.
pub(crate) const WIDE: usize = 64;

/// An integer that is one of some values.
#[derive(Clone, Debug)]
pub(crate) struct Int {
    /// In increasing order.
    values: Vec<i64>,
    /// `bits[k]` says that the number is at least `values[k + 1]`.
    bits: Vec<Bit>,
    name: Name,
}

impl Int {
    pub fn constant(value: i64) -> Self {
        Self { values: vec![value], bits: Vec::new(), name: Name::default() }
    }

    /// The same number under this name, from which the names of its sums are made.
    pub fn named(self, name: Name) -> Self {
        Self { name, ..self }
    }

    /// The number in `range` whose bit for "at least t" is `at_least(t)`. It skips a value whose
    /// threshold shares its bit with the next.
    pub fn from_fn(range: RangeInclusive<i64>, mut at_least: impl FnMut(i64) -> Bit) -> Self {
        let mut int = Self { values: Vec::new(), bits: Vec::new(), name: Name::default() };
        let mut reached = Bit::TRUE;
        for value in range.clone() {
            let next = if value < *range.end() { at_least(value + 1) } else { Bit::FALSE };
            if next != reached {
                if !int.values.is_empty() {
                    int.bits.push(reached);
                }
                int.values.push(value);
            }
            reached = next;
        }
        int
    }

    pub fn values(&self) -> &[i64] {
        &self.values
    }

    pub fn low(&self) -> i64 {
        self.values[0]
    }

    pub fn high(&self) -> i64 {
        self.values[self.bits.len()]
    }

    #[inline]
    pub fn at_least(&self, t: i64) -> Bit {
        let (low, high) = (self.low(), self.high());
        if t <= low || t > high {
            Bit::Const(t <= low)
        } else if high - low == self.bits.len() as i64 {
            self.bits[(t - low - 1) as usize]
        } else {
            self.bits[self.values.partition_point(|&value| value < t) - 1]
        }
    }

    #[inline]
    pub fn at_most(&self, t: i64) -> Bit {
        !self.at_least(t + 1)
    }

    /// `constant` minus the number, on the same variables.
    pub fn subtracted_from(&self, constant: i64) -> Self {
        Self {
            values: self.values.iter().rev().map(|value| constant - value).collect(),
            bits: self.bits.iter().rev().map(|&bit| !bit).collect(),
            name: Name::default(),
        }
    }

    /// An increasing function of the number, on the same variables.
    pub fn map(&self, increasing: impl Fn(i64) -> i64) -> Self {
        Self {
            values: self.values.iter().copied().map(increasing).collect(),
            bits: self.bits.clone(),
            name: self.name.clone(),
        }
    }
}

impl Cnf<'_> {
    /// A new number in `range`. An empty range makes the formula unsatisfiable.
    pub fn int(&mut self, range: RangeInclusive<i64>, name: Name) -> Int {
        self.int_among(&range.collect_vec(), name)
    }

    /// A new number that is one of these increasing values.
    pub fn int_among(&mut self, values: &[i64], name: Name) -> Int {
        self.clause([Bit::Const(!values.is_empty())]);
        let mut int = Int::constant(values.first().copied().unwrap_or(1));
        for &value in values.iter().skip(1) {
            let bit = self.fresh(name.compared(">=", value));
            self.clause([!bit, int.bits.last().copied().unwrap_or(Bit::TRUE)]);
            int.values.push(value);
            int.bits.push(bit);
        }
        int.named(name)
    }

    /// A copy of `x` on new variables, which confines it to `range`.
    pub fn narrow(&mut self, x: &Int, range: RangeInclusive<i64>, name: Name) -> Int {
        let values = x.values.iter().copied().filter(|v| range.contains(v)).collect_vec();
        let copy = self.int_among(&values, name);
        for t in copy.values.iter().copied().chain([copy.high() + 1]) {
            self.equate(x.at_least(t), copy.at_least(t));
        }
        copy
    }

    /// a + `margin` ≤ b.
    pub fn precedes(&mut self, a: &Int, margin: i64, b: &Int) {
        for &t in &a.values {
            self.clause([!a.at_least(t), b.at_least(t + margin)]);
        }
    }

    /// a + b = c. That takes a clause for each pair of values, so where all three numbers are wide,
    /// b is added in two digits.
    pub fn add(&mut self, a: &Int, b: &Int, c: &Int) {
        if [a, b, c].iter().any(|x| x.values.len() <= WIDE) {
            return self.add_directly(a, b, c);
        }
        let offsets = b.values.iter().map(|value| value - b.low());
        let step = offsets.clone().fold(0, num_integer::gcd);
        let base = step * ((b.high() - b.low()) / step).isqrt();
        let coarse =
            offsets.clone().map(|offset| b.low() + offset / base * base).dedup().collect_vec();
        let fine = offsets.map(|offset| offset % base).sorted().dedup().collect_vec();
        // Values that are far apart share no digits.
        if 2 * (coarse.len() + fine.len()) > b.values.len() {
            return self.add_directly(a, b, c);
        }
        let digit = |kind: &str| self.name(format_args!("{kind}({},{},{base})", b.name, b.low()));
        let (floor, remainder) = (digit("floor"), digit("remainder"));
        let (coarse, fine) = (self.int_among(&coarse, floor), self.int_among(&fine, remainder));
        let partial = self.sums(&a.values, &coarse.values, c.low() - fine.high()..=c.high());
        let partial = self.int_among(&partial, self.name_of_sum([a, &coarse]));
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
        for &i in &a.values {
            if self.is_halted() {
                return;
            }
            // A smaller j says nothing of c, and a larger one is implied.
            let [first, last] =
                [c.low(), c.high()].map(|bound| b.values.partition_point(|j| i + j <= bound));
            let reached = a.at_least(i);
            for &j in &b.values[first..b.values.len().min(last + 1)] {
                self.clause([!reached, !b.at_least(j), c.at_least(i + j)]);
            }
        }
    }

    /// The terms add up to `total`, by a balanced tree of adders. Each partial sum has only the
    /// values that its terms can reach, and that the other terms can bring to the total.
    pub fn sum(&mut self, terms: &[Int], total: &Int) {
        if terms.len() < 2 || self.is_halted() {
            let zero = Int::constant(0);
            return self.add(terms.first().unwrap_or(&zero), &zero, total);
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        let [of_left, of_right] = [left, right].map(|terms| self.reach(terms));
        let a = self.partial_sum(left, &of_left, &of_right, total);
        let b = self.partial_sum(right, &of_right, &of_left, total);
        self.add(&a, &b, total);
    }

    fn partial_sum(&mut self, terms: &[Int], own: &[i64], others: &[i64], total: &Int) -> Int {
        if let [term] = terms {
            return term.clone();
        }
        let range = *own.first().unwrap_or(&0)..=*own.last().unwrap_or(&0);
        let mut values = self.sums(&total.values, &negated(others), range);
        values.retain(|value| own.binary_search(value).is_ok());
        let sum = self.int_among(&values, self.name_of_sum(terms));
        self.sum(terms, &sum);
        sum
    }

    fn name_of_sum<'t>(&self, terms: impl IntoIterator<Item = &'t Int>) -> Name {
        self.name(terms.into_iter().map(|term| &term.name).format("+"))
    }

    /// The sums that some terms can have.
    fn reach(&mut self, terms: &[Int]) -> Vec<i64> {
        let mut reach = vec![0];
        for term in terms {
            if self.poll() {
                reach = self.sums(&reach, &term.values, i64::MIN..=i64::MAX);
            }
        }
        reach
    }
}
