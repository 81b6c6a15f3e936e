//! The values of a problem, and their ranks.

use super::Problem;

impl Problem {
    /// The number of values. A *pool* has more than N, and a square uses any N of them.
    pub(crate) fn value_count(&self) -> usize {
        self.stated.values.as_ref().map_or(self.size(), Vec::len)
    }

    pub(crate) fn is_pool(&self) -> bool {
        self.value_count() > self.size()
    }

    /// Whether it has so many values that parts of the pool are much easier to search than the whole.
    pub(crate) fn is_large_pool(&self) -> bool {
        self.value_count() > 2 * self.size()
    }

    /// Whether its values are 1…N.
    pub(crate) fn is_normal(&self) -> bool {
        self.stated.values.is_none()
    }

    /// The values, in increasing order.
    pub(crate) fn values(&self) -> impl Iterator<Item = i64> {
        (1..=self.value_count() as i64).map(|rank| self.value(rank))
    }

    pub(crate) fn greatest_value(&self) -> i64 {
        self.value(self.value_count() as i64)
    }

    /// The value of this rank, from 1 for the least.
    pub(crate) fn value(&self, rank: i64) -> i64 {
        self.stated.values.as_ref().map_or(rank, |values| values[rank as usize - 1])
    }

    /// The rank of a value, if it is one of the problem's.
    pub(crate) fn rank(&self, value: i64) -> Option<i64> {
        match &self.stated.values {
            Some(values) => values.binary_search(&value).ok().map(|index| index as i64 + 1),
            None => (1..=self.size() as i64).contains(&value).then_some(value),
        }
    }

    /// What all cells add up to, unless that depends on which values of a pool they hold.
    pub(crate) fn value_sum(&self) -> Option<i64> {
        let size = self.size() as i64;
        match &self.stated.values {
            None => Some(size * (size + 1) / 2),
            Some(values) => (!self.is_pool()).then(|| values.iter().sum()),
        }
    }
}
