//! The encodings `network` and `comparators`: sort the group, and add up the gaps between its sorted entries.
//!
//! With a₁ > a₂ > … > aₙ the sorted entries, a₀ = N the greatest value and aₙ₊₁ = 0, the gaps aₖ − aₖ₊₁ add up to N,
//! and those with odd k add up to the residuum r. So those with even k add up to N − r. We write
//! whichever sum is smaller: its gaps have fewer values, which makes fewer clauses and propagates
//! sooner.
//!
//! Sorting needs only the entries' ranks. Their values come in with the gaps, on the same variables.
//!
//! Undoing one choice at a time multiplies the mean solving time by these factors:
//!
//! | change | order/residuum | factor |
//! | --- | --- | --- |
//! | comparators on the cells of plain squares too | 6/18 | 3.4 |
//! | no comparators on the cells where groups cross | 4/9, pandiagonal | 1.6 |
//! | sums of the cells, and not of the sorted entries | 4/8, additive | 3.3 |
//! | adding up the greater of r and N − r | 6/28 | over 6 |
//! | wide numbers added in one step, and not in two digits | 12/72 | 1.3 |
//! | memberships decided in random order, and not line by line | 10/50 | 1.5 |

use itertools::Itertools;

use super::Encoding;
use super::grid::GroupBits;
use super::numbering::Window;
use crate::answer::Family;
use crate::model::problem::Problem;
use crate::model::square::statement::Measure;
use crate::sat::cnf::values::negated;
use crate::sat::cnf::{Bit, Cnf, Int, Name};

/// What puts a group's entries in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sorter {
    /// An insertion network on the memberships.
    Members,
    /// Batcher's network on the cells.
    Cells,
    Both,
}

impl Sorter {
    /// The memberships alone sort a group in half the clauses, and for the rows, columns and diagonals
    /// that is quicker. Where more groups cross those, it pays to reason from the cells as well.
    pub fn of(encoding: Encoding, problem: &Problem) -> Option<Self> {
        let residua =
            problem.system().equations.iter().filter(|it| it.measure == Measure::Residuum);
        match encoding {
            Encoding::Network if residua.count() > problem.usual_lines() => Some(Self::Both),
            Encoding::Network => Some(Self::Members),
            Encoding::Comparators => Some(Self::Cells),
            Encoding::Automaton => None,
        }
    }
}

/// The ranks of the group's entries in decreasing order.
pub(super) fn sort(cnf: &mut Cnf<'_>, group: &GroupBits, sorter: Sorter) -> Vec<Int> {
    cnf.begin(Family::Sorting);
    let (mut sorted, mut comparators) = (Vec::new(), 0);
    for (cells, window) in clusters(&group.cells) {
        let count = cells.len();
        let wires =
            (sorter != Sorter::Members).then(|| cnf.sort(cells, &group.name, &mut comparators));
        let mut entries = Vec::new();
        for k in 0..count {
            let ranks = window.start() + (count - 1 - k) as i64..=window.end() - k as i64;
            let place = sorted.len() + k + 1;
            let name = cnf.name_of_rank(format_args!("largest({},{place})", group.name));
            entries.push(match &wires {
                Some(wires) => cnf.narrow(&wires[k], ranks, name),
                None => cnf.int(ranks, name),
            });
        }
        for (larger, smaller) in entries.iter().tuple_windows() {
            cnf.precedes(smaller, 1, larger);
        }
        if sorter != Sorter::Cells {
            tie_to_members(cnf, group, &entries, window);
        }
        sorted.extend(entries);
    }
    sorted
}

/// Says that these sorted entries have this residuum.
pub(super) fn add_gaps(
    cnf: &mut Cnf<'_>,
    problem: &Problem,
    group: &Name,
    sorted: &[Int],
    residuum: &Int,
) {
    cnf.begin(Family::Addition);
    let gap_name = |cnf: &Cnf<'_>, k: usize| cnf.name(format_args!("gap({group},{k})"));
    let (size, floor) = (problem.greatest_value(), problem.floor());
    let is_low = 2 * (residuum.low() - sorted.len() as i64 % 2 * floor) < size - floor;
    let (mut terms, paired, total) = if is_low {
        (Vec::new(), sorted, residuum.clone())
    } else {
        let top_gap = sorted[0].subtracted_from(size).named(gap_name(cnf, 0));
        (vec![top_gap], &sorted[1..], residuum.subtracted_from(size))
    };
    // Every other gap takes at least 1 of the total, and an entry with no partner more than the floor.
    // Every other entry takes at least 1 of the range of values.
    let others = paired.len().div_ceil(2) as i64 - 1 + paired.len() as i64 % 2 * floor;
    let widest = (total.high() - others).min(size - floor - sorted.len() as i64 + 1);
    for (pair, k) in paired.chunks(2).zip((1 + terms.len()..).step_by(2)) {
        if cnf.is_halted() {
            return;
        }
        terms.push(match pair {
            [larger, smaller] => {
                let gaps = cnf.sums(larger.values(), &negated(smaller.values()), 1..=widest);
                let gap = cnf.int_among(&gaps, gap_name(cnf, k));
                cnf.add(smaller, &gap, larger);
                gap
            }
            _ => pair[0].clone(),
        });
    }
    cnf.sum(&terms, &total);
}

/// The cells in clusters that cannot interleave, from the greatest down, each with its range. Only
/// narrow domains give more than one.
fn clusters(cells: &[Int]) -> Vec<(Vec<Int>, Window)> {
    let ranges =
        cells.iter().map(|cell| cell.low()..=cell.high()).sorted_by_key(|range| -range.end());
    let windows = ranges.coalesce(|upper, lower| {
        if lower.end() >= upper.start() {
            Ok(*upper.start().min(lower.start())..=*upper.end())
        } else {
            Err((upper, lower))
        }
    });
    let within = |window: &Window| {
        cells.iter().filter(|cell| window.contains(&cell.low())).cloned().collect()
    };
    windows.map(|window| (within(&window), window)).collect()
}

/// From threshold t + 1 to t, the number of sorted entries that reach it grows by one exactly when t
/// is in the group. That is an insertion network on the memberships, also known as a sequential
/// counter.
fn tie_to_members(cnf: &mut Cnf<'_>, group: &GroupBits, sorted: &[Int], window: Window) {
    for t in window {
        let member = group.has(t);
        let mut previous_above = Bit::TRUE;
        for entry in sorted {
            cnf.clause([!member, !previous_above, entry.at_least(t)]);
            cnf.clause([member, !entry.at_least(t), entry.at_least(t + 1)]);
            previous_above = entry.at_least(t + 1);
        }
        cnf.clause([!member, !previous_above]);
    }
}
