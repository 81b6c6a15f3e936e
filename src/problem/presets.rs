//! The classical side constraints, which are short for rules: from their names to the rules, and
//! from any problem's equations back to their names.

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Problem;
use super::equations::{R, System, Target};
use super::groups::Family;
use crate::run::budget::unlimited;
use crate::square::statement::{LineKind, Measure, RESIDUUM, Rule, Total};

/// The classical side constraints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Presets {
    pub additive: bool,
    pub associated: bool,
    pub pandiagonal: bool,
}

impl Presets {
    pub const NONE: Self = Self { additive: false, associated: false, pandiagonal: false };
    pub const ADDITIVE: Self = Self { additive: true, ..Self::NONE };
    pub const PANDIAGONAL: Self = Self { pandiagonal: true, ..Self::NONE };

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let all = [
            (self.additive, "additive"),
            (self.associated, "associated"),
            (self.pandiagonal, "pandiagonal"),
        ];
        all.into_iter().filter_map(|(demanded, name)| demanded.then_some(name))
    }

    /// Adds the one with this name, and says whether there is one.
    pub fn demand(&mut self, name: &str) -> bool {
        match name {
            "additive" => self.additive = true,
            "associated" => self.associated = true,
            "pandiagonal" => self.pandiagonal = true,
            _ => return false,
        }
        true
    }

    /// The rules that they stand for.
    pub(super) fn rules(self, problem: &Problem) -> Vec<Rule> {
        let (n, mut rules) = (problem.order, Vec::new());
        if self.pandiagonal {
            rules.push(Rule::on([LineKind::BrokenDiagonals]).residuum(RESIDUUM));
        }
        if self.additive {
            let all = problem.values().sum::<i64>() as u64;
            let sum = if all.is_multiple_of(n as u64) {
                (all / n as u64).into()
            } else {
                Total::from("magic sum")
            };
            rules.push(Rule::on(LineKind::USUAL).sum(sum));
        }
        if self.associated {
            rules.extend(problem.opposite_pairs());
            rules.extend(problem.centre());
        }
        rules
    }
}

impl Problem {
    /// The rule that makes a square associated, if it has two cells.
    pub(super) fn opposite_pairs(&self) -> Option<Rule> {
        let opposite = |cell: usize| self.size() - 1 - cell;
        let pair = |cell: usize| (cell != opposite(cell)).then(|| cell.min(opposite(cell)));
        let sum = self.value(1) + self.value(self.size() as i64);
        (self.order > 1).then(|| self.numbered_map(pair).sum(sum as u64))
    }

    /// What those pairs leave for the centre of a square of 1…N. No search sees that soon.
    pub(super) fn centre(&self) -> Option<Rule> {
        let centre = |cell: usize| (cell == self.size() / 2).then_some(cell);
        let has_one = self.order > 1 && self.order % 2 == 1 && self.is_normal();
        has_one.then(|| self.numbered_map(centre).sum(self.size().div_ceil(2) as u64))
    }

    fn numbered_map(&self, group: impl Fn(usize) -> Option<usize>) -> Rule {
        let word = |cell: usize| group(cell).map_or(".".into(), |k| format!("p{}", k + 1));
        let rows = (0..self.size()).map(word).chunks(self.order);
        let text = rows.into_iter().map(|mut row| row.join(" ")).join("\n");
        Rule { map: Some(text.into()), is_preset: true, ..Rule::default() }
    }
}

/// What a problem's content has of the classical ones. A proof may rest on this, and on nothing else.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Content {
    /// Whether it holds 1…N, and every row and column has the residuum.
    pub has_rows_and_columns: bool,
    /// Those that it implies. There are none unless the diagonals have the residuum too.
    pub presets: Presets,
    /// Whether those and given cells are all that it asks.
    pub is_classic: bool,
}

impl Content {
    pub(super) fn of_presets(presets: Presets) -> Self {
        Self { has_rows_and_columns: true, presets, is_classic: true }
    }

    pub(super) fn of(problem: &Problem) -> Self {
        if !problem.is_normal() {
            return Self::default();
        }
        let (n, size) = (problem.order, problem.size());
        // Only the equations that might be classical are kept, since this cannot be called off.
        let has_others = Cell::new(false);
        let may_be_classical = |cells: &[usize]| {
            let is_central = cells.len() <= 2 && cells[0] + cells[cells.len() - 1] == size - 1;
            has_others.update(|others| others || !(is_central || cells.len() == n));
            is_central || cells.len() == n
        };
        let rules = problem.all_rules();
        let system = unlimited(|budget| System::new(problem, &rules, &may_be_classical, budget));
        let (r, number) = (Target::Unknown(R), |sum: usize| Target::Number(sum as i64));
        let [magic, pair, centre] = [problem.magic_sum(), size + 1, size.div_ceil(2)].map(number);
        let mut stated = HashSet::new();
        for equation in &system.equations {
            if [r, magic, pair, centre].contains(&equation.target) {
                stated.insert((Arc::clone(&equation.cells), equation.measure, equation.target));
            } else {
                has_others.set(true);
            }
        }

        let mut unexplained = stated.clone();
        let mut has = |groups: Vec<Arc<[usize]>>, measure: Measure, target: Target| {
            let wanted = groups.into_iter().map(|cells| (cells, measure, target)).collect_vec();
            let is_there = !wanted.is_empty() && wanted.iter().all(|it| stated.contains(it));
            for equation in wanted.iter().filter(|_| is_there) {
                unexplained.remove(equation);
            }
            is_there
        };
        let of = |kinds: &[LineKind]| {
            let lines =
                kinds.iter().flat_map(|&it| Family::of_lines(it, None, n, &|_| true).groups);
            lines.map(|(_, cells)| cells).collect()
        };
        let has_rows_and_columns = has(of(&LineKind::USUAL[..2]), Measure::Residuum, r);
        if !has_rows_and_columns || !has(of(&[LineKind::Diagonals]), Measure::Residuum, r) {
            return Self { has_rows_and_columns, ..Self::default() };
        }
        let pairs = (0..size / 2).map(|cell| [cell, size - 1 - cell].into()).collect();
        let presets = Presets {
            additive: has(of(&LineKind::USUAL), Measure::Sum, magic),
            associated: has(pairs, Measure::Sum, pair),
            // Up to order 2, the broken diagonals are the unbroken ones.
            pandiagonal: n > 2 && has(of(&[LineKind::BrokenDiagonals]), Measure::Residuum, r),
        };
        if presets.associated && n % 2 == 1 {
            has(vec![[size / 2].into()], Measure::Sum, centre);
        }
        let is_classic = unexplained.is_empty()
            && !has_others.get()
            && system.clash.is_none()
            && problem.stated.cells.is_empty();
        Self { has_rows_and_columns, presets, is_classic }
    }
}
