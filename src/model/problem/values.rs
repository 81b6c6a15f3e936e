//! The values of a problem, and their ranks.

use super::Problem;
use super::builder::{MAX_VALUE, MAX_VALUES};
use crate::error::quote;
use crate::model::square::number_set::Term;

/// The values of items with commas between them, as in `2, odd primes below 200`. A range with no
/// start begins at 1. It ends once there are too many.
pub(crate) fn parse(text: &str) -> Result<Vec<i64>, String> {
    let mut values = Vec::new();
    for item in text.split(',') {
        let (term, item) = (Term::parse(item)?, quote(item.trim()));
        let range = term.low.unwrap_or(1)..=*term.range().end();
        if term.high.is_none() {
            return Err(format!(
                "{item} has no end; give a range such as 1..20 or primes up to 200"
            ));
        } else if *range.start() < -MAX_VALUE || *range.end() > MAX_VALUE {
            return Err(format!("{item} goes outside the limits of -{MAX_VALUE} and {MAX_VALUE}"));
        }
        let known = values.len();
        values.extend(range.filter(|&value| term.contains(value)).take(MAX_VALUES + 1));
        if values.len() == known {
            return Err(format!("{item} holds no value"));
        } else if values.len() > MAX_VALUES {
            break;
        }
    }
    Ok(values)
}

/// Whether some different values in increasing order are 1…`size`.
pub(crate) fn are_normal(values: &[i64], size: usize) -> bool {
    values.iter().copied().eq(1..=size as i64)
}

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

    /// The most characters that a value is written with.
    pub(crate) fn digits(&self) -> usize {
        self.value(1).to_string().len().max(self.greatest_value().to_string().len())
    }

    /// A number below all values: 0 if those are positive.
    pub(crate) fn floor(&self) -> i64 {
        0.min(self.value(1) - 1)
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
