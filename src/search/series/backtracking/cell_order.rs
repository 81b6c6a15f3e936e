//! The order in which blanks are filled: it finishes one group after another, the shortest first.
//!
//! Stored counts rely on its first two cells.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::analysis::remainder::Remainder;
use crate::model::problem::Problem;
use crate::model::problem::equations::Target;
use crate::run::budget::Budget;

/// The sum or the residuum of a group with blanks, and the total of each equation on that.
pub(crate) struct OpenGroup {
    pub rest: Remainder,
    pub targets: Vec<Target>,
}

pub(crate) fn open_groups(problem: &Problem, budget: &Budget<'_>) -> Option<Vec<OpenGroup>> {
    let given = (0..problem.size()).map(|cell| problem.given(cell).unwrap_or(0)).collect_vec();
    let mut groups = IndexMap::new();
    for equation in &problem.system().equations {
        budget.spend(32 + 2 * equation.cells.len())?;
        let open = || OpenGroup { rest: Remainder::new(equation, &given), targets: Vec::new() };
        let group = groups.entry((&equation.cells, equation.measure)).or_insert_with(open);
        group.targets.push(equation.target);
    }
    Some(groups.into_values().filter(|group| !group.rest.blanks.is_empty()).collect())
}

pub(crate) fn filling_order(
    problem: &Problem,
    groups: &[OpenGroup],
    budget: &Budget<'_>,
) -> Option<Vec<usize>> {
    // The cells that are left, each with its groups.
    let blanks = (0..problem.size()).filter(|&cell| problem.given(cell).is_none());
    let mut left: BTreeMap<usize, Vec<usize>> = blanks.map(|cell| (cell, Vec::new())).collect();
    for (index, group) in groups.iter().enumerate() {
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
            urgency.extend(on.iter().map(|&k| (Reverse(missing[k]), groups[k].targets.len())));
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
