//! The order in which blanks are filled: it finishes one group after another, the shortest first.
//!
//! Stored counts rely on its first two cells.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::analysis::remainder::Remainder;
use crate::model::problem::Problem;
use crate::model::problem::conditions::{Condition, TotalKey};
use crate::model::problem::equations::Target;
use crate::model::square::NumberSet;
use crate::run::budget::Budget;

/// The sum or the residuum of a group, with the total of each equation on it, and each condition.
pub(crate) struct OpenGroup {
    pub rest: Remainder,
    pub targets: Vec<Target>,
    pub tests: Vec<Test>,
}

pub(crate) enum Test {
    Among(Arc<NumberSet>),
    /// The total differs from all others that have this index of a condition.
    Different(usize),
}

impl OpenGroup {
    /// Whether it rules out enough to guide the search. A condition on one or two blanks seldom does.
    pub fn is_tight(&self) -> bool {
        !self.targets.is_empty() || self.rest.blanks.len() > 2
    }
}

/// Those that have a blank or a condition.
pub(crate) fn open_groups(problem: &Problem, budget: &Budget<'_>) -> Option<Vec<OpenGroup>> {
    let (given, system, mut groups) = (problem.partial_square(), problem.system(), IndexMap::new());
    let open = |(cells, measure): &TotalKey| OpenGroup {
        rest: Remainder::new(cells, *measure, given.cells()),
        targets: Vec::new(),
        tests: Vec::new(),
    };
    for equation in &system.equations {
        budget.spend(32 + 2 * equation.cells.len())?;
        let key = (Arc::clone(&equation.cells), equation.measure);
        groups.entry(key).or_insert_with_key(open).targets.push(equation.target);
    }
    for (index, condition) in system.conditions.iter().enumerate() {
        for total in condition.totals() {
            budget.spend(32 + 2 * total.cells.len())?;
            groups.entry(total.key()).or_insert_with_key(open).tests.push(match condition {
                Condition::Among(_, set) => Test::Among(Arc::clone(set)),
                Condition::Different(_) => Test::Different(index),
                Condition::Less(..) => unreachable!("it has no total, and the blanks see to it"),
            });
        }
    }
    let is_open = |group: &OpenGroup| !(group.rest.blanks.is_empty() && group.tests.is_empty());
    Some(groups.into_values().filter(is_open).collect())
}

pub(crate) fn filling_order(
    problem: &Problem,
    groups: &[OpenGroup],
    budget: &Budget<'_>,
) -> Option<Vec<usize>> {
    // The cells that are left, each with its groups.
    let blanks = (0..problem.size()).filter(|&cell| problem.given(cell).is_none());
    let mut left: BTreeMap<usize, Vec<usize>> = blanks.map(|cell| (cell, Vec::new())).collect();
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| group.is_tight()) {
        budget.spend(8 * group.rest.blanks.len())?;
        for &cell in &group.rest.blanks {
            left.entry(cell).or_default().push(index);
        }
    }
    let mut missing = groups.iter().map(|group| group.rest.blanks.len()).collect_vec();
    let (mut order, mut urgency) = (Vec::new(), Vec::new());
    while let Some(&first) = left.keys().next() {
        // The next cell is on the shortest open equation, and on most of that length; then on the
        // next shortest, and so on. Of equals, it is the last.
        let (mut next, mut most) = (first, Vec::new());
        for (&cell, on) in &left {
            budget.spend(4 + 4 * on.len())?;
            urgency.clear();
            urgency
                .extend(on.iter().map(|&k| (Reverse(missing[k]), groups[k].targets.len().max(1))));
            add_up_by_length(&mut urgency);
            if urgency >= most {
                next = cell;
                most.clone_from(&urgency);
            }
        }
        for group in left.remove(&next).unwrap_or_default() {
            missing[group] -= 1;
        }
        order.push(next);
    }
    Some(order)
}

/// Leaves one entry for each length, the shortest first, with the number of all its equations.
fn add_up_by_length(equations: &mut Vec<(Reverse<usize>, usize)>) {
    equations.sort_unstable_by(|a, b| b.cmp(a));
    equations.dedup_by(|later, earlier| {
        let is_as_long = later.0 == earlier.0;
        if is_as_long {
            earlier.1 += later.1;
        }
        is_as_long
    });
}
