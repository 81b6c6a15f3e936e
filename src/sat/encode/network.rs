//! The `network` encoding: sort the line, and add up the gaps between its sorted entries.
//!
//! With a₁ > a₂ > … > aₙ the sorted entries, a₀ = N and aₙ₊₁ = 0, the gaps aₖ − aₖ₊₁ add up to N,
//! and those with odd k add up to the residuum r. So those with even k add up to N − r. We write
//! whichever sum is smaller: its gaps have fewer values, which makes fewer clauses and propagates
//! sooner.

use itertools::Itertools;

use super::grid::LineBits;
use crate::sat::cnf::{Bit, Cnf, Int};

pub(super) fn constrain(cnf: &mut Cnf<'_>, line: &LineBits, residuum: &Int) {
    let sorted = sorted_entries(cnf, line);
    tie_to_members(cnf, line, &sorted);

    let size = line.size();
    let (mut terms, paired, total) = if 2 * residuum.low() < size {
        (Vec::new(), &sorted[..], residuum.clone())
    } else {
        (vec![sorted[0].subtracted_from(size)], &sorted[1..], residuum.subtracted_from(size))
    };
    // Every other gap takes at least 1 of the total, and every other entry at least 1 of N.
    let others = paired.len().div_ceil(2) as i64 - 1;
    let widest = (total.high() - others).min(size - sorted.len() as i64 + 1);
    for pair in paired.chunks(2) {
        terms.push(match pair {
            [larger, smaller] => {
                let narrowest = (larger.low() - smaller.high()).max(1);
                let gap = cnf.int(narrowest..=widest.min(larger.high() - smaller.low()));
                cnf.add(smaller, &gap, larger);
                gap
            }
            _ => pair[0].clone(),
        });
    }
    cnf.sum(&terms, &total);
}

/// The outputs of the sorting network, each narrowed to the values that its rank allows.
fn sorted_entries(cnf: &mut Cnf<'_>, line: &LineBits) -> Vec<Int> {
    let n = line.cells.len() as i64;
    let outputs = cnf.sort(line.cells.clone());
    let narrowed = |(k, output): (i64, &Int)| cnf.narrow(output, n - k..=line.size() - k);
    let sorted = (0..).zip(&outputs).map(narrowed).collect_vec();
    for (larger, smaller) in sorted.iter().tuple_windows() {
        cnf.precedes(smaller, 1, larger);
    }
    sorted
}

/// Redundant, and what makes the encoding fast: from threshold t + 1 to t, the number of sorted
/// entries that reach it grows by one exactly when t is on the line.
fn tie_to_members(cnf: &mut Cnf<'_>, line: &LineBits, sorted: &[Int]) {
    for t in 1..=line.size() {
        let member = line.has(t);
        let mut previous_above = Bit::TRUE;
        for entry in sorted {
            cnf.clause([!member, !previous_above, entry.at_least(t)]);
            cnf.clause([member, !entry.at_least(t), entry.at_least(t + 1)]);
            previous_above = entry.at_least(t + 1);
        }
        cnf.clause([!member, !previous_above]);
    }
}
