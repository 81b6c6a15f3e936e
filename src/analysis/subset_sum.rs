//! The sets of some size that have some sum, by a depth-first search.

use crate::run::budget::Budget;

/// The search ends after this many sets, or this many steps.
const MAX_SETS: usize = 1 << 9;
const MAX_STEPS: u64 = 1 << 20;

/// Sets of `size` of the values, which are in increasing order, and whether those are all such sets.
/// Those whose greatest value is least come first.
pub(super) fn sets_with_sum(values: &[i64], size: usize, sum: i64) -> (Vec<Vec<i64>>, bool) {
    let mut prefix_sums = vec![0];
    for value in values {
        prefix_sums.push(prefix_sums[prefix_sums.len() - 1] + value);
    }
    let budget = Budget::of(MAX_STEPS);
    let mut search = Search { values, prefix_sums, budget, chosen: Vec::new(), sets: Vec::new() };
    let is_complete = search.extend(values.len(), size, sum).is_some();
    (search.sets, is_complete)
}

struct Search<'a> {
    values: &'a [i64],
    prefix_sums: Vec<i64>,
    budget: Budget<'a>,
    /// In decreasing order.
    chosen: Vec<i64>,
    sets: Vec<Vec<i64>>,
}

impl Search<'_> {
    /// Adds `size` more of the first `end` values in every way. `None` if a limit is reached.
    fn extend(&mut self, end: usize, size: usize, sum: i64) -> Option<()> {
        if size == 0 {
            self.sets.extend((sum == 0).then(|| self.chosen.iter().rev().copied().collect()));
            return (self.sets.len() < MAX_SETS).then_some(());
        }
        self.budget.spend(1 + end)?;
        for top in size - 1..end {
            let least = self.values[top] + self.prefix_sums[size - 1];
            let greatest = self.prefix_sums[top + 1] - self.prefix_sums[top + 1 - size];
            if least > sum {
                break;
            } else if greatest >= sum {
                self.chosen.push(self.values[top]);
                self.extend(top, size - 1, sum - self.values[top])?;
                self.chosen.pop();
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn it_finds_what_trying_all_sets_does() {
        let values = [2, 3, 5, 7, 11, 13, 17, 19, 23, 24];
        for (size, sum) in (0..=values.len()).cartesian_product(0..130) {
            let all =
                values.into_iter().combinations(size).filter(|set| set.iter().sum::<i64>() == sum);
            let (sets, is_complete) = sets_with_sum(&values, size, sum);
            assert!(is_complete && sets.into_iter().sorted().eq(all), "{size} values, sum {sum}");
        }
    }
}
