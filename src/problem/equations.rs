//! A problem's rules as equations on groups of cells: all that the general engines see of them.
//!
//! The groups are worked out here with no help from the checker, so that a slip in one is caught by
//! the other.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Problem;
pub(crate) use crate::data::problem::{Equation, System, Target};
use crate::error::quote;
use crate::square::statement::{LineKind, Measure, RESIDUUM, Rule, Total, Within};

/// The unknown that is the square's residuum.
pub(crate) const R: usize = 0;

impl System {
    pub(super) fn new(problem: &Problem, rules: &[Rule]) -> Self {
        let mut system =
            Self { equations: Vec::new(), unknowns: vec![RESIDUUM.into()], clash: None };
        let mut forced = BTreeMap::new();
        for (index, rule) in rules.iter().enumerate() {
            for family in families(rule, index, problem.order) {
                for (measure, total) in rule.totals() {
                    let target = system.target(total);
                    if measure == Measure::Sum && covers_once(&family, problem.size()) {
                        system.share_out(problem, &family, target, &mut forced);
                    }
                    for (name, cells) in family.iter().cloned() {
                        system.equations.push(Equation { cells, measure, target, name });
                    }
                }
            }
        }
        for equation in &mut system.equations {
            if let Some(&number) = forced.get(&equation.target) {
                equation.target = Target::Number(number);
            }
        }
        system
    }

    /// The equations that have this unknown.
    pub fn with(&self, unknown: usize) -> impl Iterator<Item = &Equation> + Clone {
        self.equations.iter().filter(move |equation| equation.target == Target::Unknown(unknown))
    }

    fn target(&mut self, total: &Total) -> Target {
        match total {
            Total::Number(number) => Target::Number(*number as i64),
            Total::Name(name) => {
                let known = self.unknowns.iter().position(|other| other == name);
                if known.is_none() {
                    self.unknowns.push(name.clone());
                }
                Target::Unknown(known.unwrap_or(self.unknowns.len() - 1))
            }
        }
    }

    /// Groups that share out all values in equal sums can have only one sum. No search finds that.
    fn share_out(
        &mut self,
        problem: &Problem,
        family: &[Group],
        target: Target,
        forced: &mut BTreeMap<Target, i64>,
    ) {
        let (all, count) = (problem.values().sum::<i64>(), family.len() as i64);
        let asked = match target {
            Target::Number(number) => number,
            Target::Unknown(R) => all / count,
            Target::Unknown(_) => *forced.entry(target).or_insert(all / count),
        };
        if asked * count != all {
            let sum = if all % count == 0 { format!("the sum {asked}") } else { "one sum".into() };
            self.clash.get_or_insert(format!(
                "counting: {} and its like are {count} groups that share out values of sum {all}, so \
                 they cannot all have {sum}",
                family[0].0
            ));
        }
    }
}

/// A name, and cells in increasing order.
type Group = (String, Vec<usize>);

fn covers_once(family: &[Group], size: usize) -> bool {
    let mut covered = vec![false; size];
    let mut cells = family.iter().flat_map(|(_, cells)| cells);
    cells.all(|&cell| !std::mem::replace(&mut covered[cell], true)) && !covered.contains(&false)
}

/// A rule's groups: those of each kind of line, and those of its map. Rule 0 is that of `lines`.
fn families(rule: &Rule, index: usize, n: usize) -> Vec<Vec<Group>> {
    let mut families = rule.on.iter().map(|&kind| lines(kind, rule.within, n)).collect_vec();
    if rule.map.is_some() {
        let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (cell, word) in rule.words().enumerate().filter(|&(_, word)| word != ".") {
            groups.entry(word).or_default().push(cell);
        }
        let groups = groups.into_iter().sorted_by_key(|(_, cells)| cells[0]);
        let name = |word: &str, cells: &[usize]| match cells {
            [_] if rule.is_preset => "the centre".into(),
            [cell, _] if rule.is_preset => {
                format!("row {}, column {} and its opposite", cell / n + 1, cell % n + 1)
            }
            _ => format!("group {} of rule {index}", quote(word)),
        };
        families.push(groups.map(|(word, cells)| (name(word, &cells), cells)).collect());
    }
    families
}

pub(crate) fn lines(kind: LineKind, within: Option<Within>, n: usize) -> Vec<Group> {
    let Within { top, left, order: m } = within.unwrap_or(Within { top: 1, left: 1, order: n });
    let line = |name: String, place: &dyn Fn(usize) -> (usize, usize)| {
        let cells = (0..m).map(place).map(|(i, j)| n * (top - 1 + i) + (left - 1 + j));
        (within.map_or(name.clone(), |within| format!("{name} of {within}")), cells.collect())
    };
    let diagonals = |shift: usize, [falling, rising]: [String; 2]| {
        [
            line(falling, &|i| (i, (i + shift) % m)),
            line(rising, &|i| (i, (2 * m - 1 - i - shift) % m)),
        ]
    };
    let broken =
        |k| diagonals(k, [format!("broken diagonal {k}"), format!("broken anti-diagonal {k}")]);
    match kind {
        LineKind::Rows => (0..m).map(|i| line(format!("row {}", i + 1), &|j| (i, j))).collect(),
        LineKind::Columns => {
            (0..m).map(|j| line(format!("column {}", j + 1), &|i| (i, j))).collect()
        }
        LineKind::Diagonals => {
            diagonals(0, ["main diagonal".into(), "anti-diagonal".into()]).into()
        }
        LineKind::BrokenDiagonals => (1..m).flat_map(broken).collect(),
    }
}
