//! What is wrong with a pupil's entries. The problem's own given cells are never blamed here.

use itertools::Itertools;

use super::square_of;
use crate::analysis::requirement::Aim;
use crate::answer::Conflict;
use crate::error::{Error, listed};
use crate::model::problem::{Demand, Problem};
use crate::model::square::groups::arithmetic;
use crate::model::square::statement::Measure;
use crate::model::square::{BLANK, Square};
use crate::run::stop::Stop;
use crate::task::plan::Options;
use crate::task::solve::solve;

/// Some entries of which at least one is wrong, and the reason in words.
pub(super) struct Mistake {
    pub cells: Vec<usize>,
    pub message: String,
}

/// The given cells, and the entries in the others.
pub(super) fn with_entries(problem: &Problem, entries: &[i64]) -> Vec<i64> {
    let value = |cell: usize| problem.given(cell).or(entries.get(cell).copied()).unwrap_or(BLANK);
    (0..problem.size()).map(value).collect()
}

/// The entries that repeat a value, or that no solution has. `solution` is any one of those.
pub(super) fn wrong_entries(
    problem: &Problem,
    entries: &[i64],
    solution: &Square,
    stop: &Stop,
) -> Result<Vec<Mistake>, Error> {
    let (mut accepted, mut mistakes) = (with_entries(problem, &[]), Vec::new());
    for (cell, &value) in entries.iter().enumerate().filter(|&(_, &value)| value != BLANK) {
        let fault = match problem.with_cell_in(cell, value..=value) {
            _ if accepted.contains(&value) && accepted[cell] != value => Some("is used twice"),
            _ if value == solution.cells()[cell] => None,
            Some(alone) if square_of(&alone, stop)?.is_some() => None,
            _ => Some("is in no solution"),
        };
        match fault {
            Some(fault) => {
                let message = format!("{} {fault}", entry(problem, cell, value));
                mistakes.push(Mistake { cells: vec![cell], message });
            }
            None => accepted[cell] = value,
        }
    }
    Ok(mistakes)
}

/// The full groups that miss a known total. Each blames its entries, unless one is `known` to be wrong.
pub(super) fn wrong_totals(problem: &Problem, cells: &[i64], known: &[Mistake]) -> Vec<Mistake> {
    let (system, mut mistakes) = (problem.system(), Vec::new());
    let totals = problem.known_totals();
    // A total of absurd entries could overflow, and they are blamed one by one anyway.
    let sane =
        cells.iter().map(|&it| if it.unsigned_abs() < 1 << 40 { it } else { BLANK }).collect_vec();
    for requirement in system.requirements(&sane, &totals) {
        if requirement.blanks(&sane).next().is_some() || requirement.supported(&sane, &[]).is_some()
        {
            continue;
        }
        let name = system.name(requirement.origin);
        let miss = |measure: Measure, aim: String| {
            let values = requirement.cells.iter().map(|&cell| cells[cell]);
            let (found, worked) = (measure.of(values.clone()), arithmetic(measure, values));
            format!("{name} has {measure} {found}, not {aim} ({worked})")
        };
        let mut message = match &requirement.aim {
            Aim::Equal(measure, total) => miss(*measure, total.to_string()),
            Aim::Among(measure, set) => miss(*measure, set.in_words()),
            Aim::Less => format!("{name} must have {}", requirement.in_words()),
            // The mistake may as well be in the other group with this total.
            Aim::Avoid(..) => continue,
        };
        let is_suspect = |cell: &usize| problem.given(*cell).is_none();
        let mut suspects = requirement.cells.iter().copied().filter(is_suspect).collect_vec();
        if known.iter().any(|mistake| suspects.contains(&mistake.cells[0])) {
            suspects.clear();
        } else if !suspects.is_empty() {
            let entries = suspects.iter().map(|&it| entry(problem, it, cells[it])).collect_vec();
            message += &format!(", so {} is wrong", entries.join(" or "));
        }
        mistakes.push(Mistake { cells: suspects, message });
    }
    mistakes
}

/// Entries that are each in some solution, but not together. `entered` is the problem with all entries.
pub(super) fn conflicting_entries(
    problem: &Problem,
    entered: &Problem,
    stop: &Stop,
) -> Result<Mistake, Error> {
    let (mut cells, mut entries, mut rules) = (Vec::new(), Vec::new(), Vec::new());
    for demand in conflict_of(entered, stop)?.demands {
        let Demand::Given { row, column, .. } = demand else {
            rules.push(demand);
            continue;
        };
        let cell = (row - 1) * problem.order + column - 1;
        if problem.given(cell).is_none() {
            cells.push(cell);
            entries.push(demand);
        }
    }
    let (rules, entries) = (listed(&rules, "and"), entries.iter().join("; "));
    let message = format!("because of {rules}, these entries cannot all be right: {entries}");
    Ok(Mistake { cells, message })
}

/// A conflict of a problem that has no square.
pub(super) fn conflict_of(problem: &Problem, stop: &Stop) -> Result<Conflict, Error> {
    solve(problem, &Options::default().with_why(true), stop)?.conflict.ok_or_else(|| stop.error())
}

fn entry(problem: &Problem, cell: usize, value: i64) -> String {
    format!("the {value} in {}", problem.place(cell))
}
