//! Checks a parity argument by counting. It shares nothing with the elimination that finds one.

use itertools::Itertools;

use super::Fact;

/// Whether the facts name every variable an even number of times, and yet add up to an odd number.
pub(super) fn is_contradiction(facts: &[&Fact]) -> bool {
    let uses = facts.iter().flat_map(|fact| &fact.variables).counts();
    let odd_totals = facts.iter().filter(|fact| fact.is_odd).count();
    uses.values().all(|count| count % 2 == 0) && odd_totals % 2 == 1
}
