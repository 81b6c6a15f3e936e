//! A problem taken apart into the user's demands, and put together again from some of them.
//!
//! What is put together is a problem in its own right, so nothing that was worked out from the other
//! demands lives on in it: no symmetry, no bound and no narrowed domain.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use super::Problem;
use crate::model::square::groups::{Name, groups};
use crate::model::square::statement::{LineKind, Preset, RESIDUUM, Rule, Statement};
use crate::model::square::{Line, Square};

/// One thing that a problem asks of its squares, beside their values. It displays in the user's words.
/// Rows and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line explains its fields")]
pub enum Demand {
    /// A cell holds its given value.
    Given { row: usize, column: usize, value: i64 },
    /// A cell holds one of the values that it is allowed.
    Limit { row: usize, column: usize, allowed: String },
    /// A group of a rule or of a flag has its totals. Each cell is a row and a column.
    Group { group: String, cells: Vec<(usize, usize)> },
    /// A line has the square's residuum.
    Line { line: Line },
    /// The square's residuum is this one.
    Residuum { residuum: u64 },
}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Given { row, column, value } => {
                write!(f, "the {value} in row {row}, column {column}")
            }
            Self::Limit { row, column, allowed } => {
                write!(f, "the limit {allowed} in row {row}, column {column}")
            }
            Self::Group { group, .. } => f.write_str(group),
            Self::Line { line } => write!(f, "{line}"),
            Self::Residuum { residuum } => write!(f, "the residuum {residuum}"),
        }
    }
}

/// A demand, and where it stands in its problem.
pub(crate) struct Part {
    pub demand: Demand,
    place: Place,
}

enum Place {
    Cell(usize),
    Group {
        /// An index into [`Demands::rules`].
        rule: usize,
        kind: Option<LineKind>,
        /// What a map would call it.
        word: String,
        cells: Vec<usize>,
    },
    Residuum,
}

/// All demands of a problem.
pub(crate) struct Demands<'a> {
    problem: &'a Problem,
    /// The first is that of the problem's `lines`. Flags are spelled out.
    rules: Vec<Rule>,
    /// The cells, the groups of the rules, the lines, and the residuum.
    pub parts: Vec<Part>,
}

impl<'a> Demands<'a> {
    pub fn of(problem: &'a Problem) -> Self {
        let lines = Rule::on(problem.stated.lines.iter().copied()).residuum(RESIDUUM);
        let mut demands = Self { problem, rules: vec![lines.clone()], parts: Vec::new() };
        for cell in 0..problem.size() {
            let (row, column) = (cell / problem.order + 1, cell % problem.order + 1);
            let demand = match (problem.given(cell), problem.stated.cells.get(&cell)) {
                (Some(value), _) => Demand::Given { row, column, value },
                (_, Some(allowed)) => Demand::Limit { row, column, allowed: allowed.to_string() },
                (None, None) => continue,
            };
            demands.parts.push(Part { demand, place: Place::Cell(cell) });
        }
        // The centre is no demand: it follows from the pairs.
        for rule in problem.stated.rules.iter().filter(|rule| rule.preset != Some(Preset::Centre)) {
            if let Some(spelled) = problem.spelled_out(rule) {
                demands.rules.push(spelled);
                demands.add_groups(demands.rules.len() - 1, rule.preset);
            }
        }
        demands.add_groups(0, None);
        if let Some(residuum) = problem.residuum {
            let demand = Demand::Residuum { residuum };
            demands.parts.push(Part { demand, place: Place::Residuum });
        }
        demands
    }

    fn add_groups(&mut self, rule: usize, preset: Option<Preset>) {
        let n = self.problem.order;
        for group in groups(&self.rules[rule], rule, n) {
            let cells = group.cells.iter().map(|cell| (cell / n + 1, cell % n + 1)).collect_vec();
            let (row, column) = cells[0];
            let named = |group: String| Demand::Group { group, cells };
            let demand = match (&group.name, preset) {
                (&Name::Line(line, _), _) if rule == 0 => Demand::Line { line },
                (&Name::Line(line, _), Some(Preset::Pandiagonal)) => Demand::Line { line },
                (Name::Line(line, _), Some(_)) => named(format!("the sum of {line}")),
                (Name::Line(..), None) => named(format!("{} in rule {rule}", group.name)),
                (_, Some(_)) => named(format!("row {row}, column {column} and its opposite")),
                (name, None) => named(name.to_string()),
            };
            let (kind, word) = match group.name {
                Name::Line(line, _) => (Some(line.kind()), line.to_string().replace(' ', "-")),
                Name::Word(word, _) => (None, word.to_owned()),
            };
            let place = Place::Group { rule, kind, word, cells: group.cells };
            self.parts.push(Part { demand, place });
        }
    }

    /// The problem with only some demands. `is_kept` has an entry for each part.
    pub fn restated(&self, is_kept: &[bool]) -> Problem {
        let Self { problem, .. } = self;
        let values = problem.stated.values.clone();
        let mut stated = Statement { values, ..Statement::default() };
        let (mut given, mut residuum) = (vec![0; problem.size()], None);
        let mut partial_rules =
            self.rules.iter().map(|rule| PartialRule::new(rule, problem.order)).collect_vec();
        for (part, _) in self.parts.iter().zip(is_kept).filter(|&(_, &is_kept)| !is_kept) {
            if let Place::Group { rule, kind, .. } = part.place {
                partial_rules[rule].whole.retain(|&other| Some(other) != kind);
            }
        }
        for (part, _) in self.parts.iter().zip(is_kept).filter(|&(_, &is_kept)| is_kept) {
            match &part.place {
                &Place::Cell(cell) if let Some(value) = problem.given(cell) => given[cell] = value,
                Place::Cell(cell) => {
                    stated.cells.insert(*cell, problem.stated.cells[cell].clone());
                }
                Place::Group { rule, kind, word, cells } => {
                    partial_rules[*rule].add(*kind, word, cells)
                }
                Place::Residuum => residuum = problem.residuum,
            }
        }
        stated.lines = std::mem::take(&mut partial_rules[0].whole);
        stated.rules = partial_rules.into_iter().flat_map(PartialRule::rules).collect();
        let n = problem.order;
        let is_given = given.iter().any(|&value| value != 0);
        let given = is_given.then(|| Square::from_fn(n, |i, j| given[i * n + j]));
        let stated = Arc::new(stated);
        Problem { given, stated, derived: Arc::default(), ..(*problem).clone() }
            .with_residuum(residuum)
    }
}

/// What is left of a rule.
struct PartialRule<'a> {
    rule: &'a Rule,
    order: usize,
    /// The kinds of line of which none is lost.
    whole: Vec<LineKind>,
    /// The other groups, with a word for each cell. Those that cross need a map each.
    maps: Vec<Vec<&'a str>>,
}

impl<'a> PartialRule<'a> {
    fn new(rule: &'a Rule, order: usize) -> Self {
        Self { rule, order, whole: rule.on.clone(), maps: Vec::new() }
    }

    fn add(&mut self, kind: Option<LineKind>, word: &'a str, cells: &[usize]) {
        if kind.is_some_and(|kind| self.whole.contains(&kind)) {
            return;
        }
        // A line's word could be one of the user's.
        let has_room =
            |map: &Vec<&str>| cells.iter().all(|&cell| map[cell] == ".") && !map.contains(&word);
        let index = self.maps.iter().position(has_room).unwrap_or_else(|| {
            self.maps.push(vec!["."; self.order * self.order]);
            self.maps.len() - 1
        });
        for &cell in cells {
            self.maps[index][cell] = word;
        }
    }

    fn rules(self) -> Vec<Rule> {
        let mut rules = Vec::new();
        if !self.whole.is_empty() {
            rules.push(Rule { on: self.whole, map: None, ..self.rule.clone() });
        }
        for words in self.maps {
            let map = words.chunks(self.order).map(|row| row.join(" ")).join("\n");
            let (on, within) = (Vec::new(), None);
            rules.push(Rule { on, within, map: Some(map.into()), ..self.rule.clone() });
        }
        rules
    }
}
