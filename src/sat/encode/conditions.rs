//! The conditions that are not equations: totals in sets, different totals, and order between cells.
//!
//! A total that a condition is about becomes a number of its own, which ranges only over the values that
//! are allowed. A set for a pair of cells needs no such number.

use indexmap::IndexMap;
use itertools::Itertools;

use super::grid::{Grid, group_name};
use crate::answer::Family;
use crate::model::problem::Problem;
use crate::model::problem::conditions::{Condition, GroupTotal, TotalKey};
use crate::model::square::NumberSet;
use crate::model::square::statement::Measure;
use crate::sat::cnf::{Bit, Cnf, Int};

/// The totals that get a number, with repeats.
pub(super) fn numbered_totals(problem: &Problem) -> impl Iterator<Item = &GroupTotal> {
    problem.system().conditions.iter().flat_map(|condition| match condition {
        Condition::Among(total, _) if total.cells.len() == 2 => &[],
        Condition::Among(..) | Condition::Different(_) | Condition::Less(..) => condition.totals(),
    })
}

/// Writes the conditions, and returns the numbers that are still to be tied to their groups. `None` if
/// the formula was called off.
pub(super) fn encode(
    cnf: &mut Cnf<'_>,
    problem: &Problem,
    grid: &Grid,
) -> Option<IndexMap<TotalKey, Int>> {
    let mut numbers = IndexMap::new();
    for total in numbered_totals(problem).unique_by(|total| total.key()) {
        cnf.begin(Family::Totals);
        let name = cnf.name(total_name(total, problem));
        numbers
            .insert(total.key(), cnf.int_among(&problem.candidates_of(total).collect_vec(), name));
        cnf.poll().then_some(())?;
    }
    for condition in &problem.system().conditions {
        cnf.begin(Family::Conditions);
        match condition {
            Condition::Among(total, set) if total.cells.len() == 2 => {
                restrict_pair(cnf, problem, grid, total, set);
            }
            // Its number has no other values.
            Condition::Among(..) => {}
            Condition::Different(totals) => keep_apart(cnf, problem, totals, &numbers),
            Condition::Less([less, more], _) => {
                cnf.precedes(&grid.cells[*less], 1, &grid.cells[*more])
            }
        }
        cnf.poll().then_some(())?;
    }
    Some(numbers)
}

fn total_name(total: &GroupTotal, problem: &Problem) -> impl std::fmt::Display {
    std::fmt::from_fn(|f| {
        write!(f, "{}({})", total.measure, group_name(&total.cells, problem.order))
    })
}

/// Each value of one cell keeps the other out of each run of values that would give a wrong total.
fn restrict_pair(
    cnf: &mut Cnf<'_>,
    problem: &Problem,
    grid: &Grid,
    total: &GroupTotal,
    set: &NumberSet,
) {
    let [first, second] = [0, 1].map(|k| &grid.cells[total.cells[k]]);
    let is_wrong = |a: i64, b: i64| {
        let (x, y) = (problem.value(a), problem.value(b));
        a == b || !set.contains(if total.measure == Measure::Sum { x + y } else { (x - y).abs() })
    };
    for (own, other) in [(first, second), (second, first)] {
        for &a in own.values() {
            let runs = other.values().chunk_by(|&b, &c| is_wrong(a, b) == is_wrong(a, c));
            for run in runs.filter(|run| is_wrong(a, run[0])) {
                let (low, high) = (run[0], run[run.len() - 1]);
                cnf.clause([
                    !own.at_least(a),
                    !own.at_most(a),
                    !other.at_least(low),
                    !other.at_most(high),
                ]);
            }
        }
    }
}

/// At most one of the totals has each value.
fn keep_apart(
    cnf: &mut Cnf<'_>,
    problem: &Problem,
    totals: &[GroupTotal],
    numbers: &IndexMap<TotalKey, Int>,
) {
    let mut by_value: IndexMap<i64, Vec<Bit>> = IndexMap::new();
    for total in totals {
        let (number, name) = (&numbers[&total.key()], total_name(total, problem));
        for &value in number.values() {
            let (at_least, at_most) = (number.at_least(value), number.at_most(value));
            let is_it = cnf.and(at_least, at_most, format_args!("{name}={value}"));
            by_value.entry(value).or_default().push(is_it);
        }
        if !cnf.poll() {
            return;
        }
    }
    for bits in by_value.values() {
        if cnf.poll() {
            cnf.at_most_one(bits);
        }
    }
}
