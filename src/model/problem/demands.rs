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
use crate::model::square::{BLANK, Line, Square, Total};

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
    /// A group of a rule or of a flag has its totals and its order. A rule whose totals must differ is
    /// one demand with all its groups. Each cell is a row and a column.
    Group { group: String, cells: Vec<(usize, usize)> },
    /// A line has the square's residuum.
    Line { line: Line },
    /// The square's residuum is this one.
    Residuum { residuum: i64 },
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
        /// Its index among the rule's groups.
        index: usize,
        kind: Option<LineKind>,
        /// What a map would call it.
        word: String,
        cells: Vec<usize>,
    },
    /// An index into [`Demands::rules`].
    WholeRule(usize),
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
        let place = |cell: &usize| (cell / n + 1, cell % n + 1);
        let groups = groups(&self.rules[rule], rule, n);
        if self.rules[rule].single_totals().contains(&Total::Different) {
            let cells =
                groups.iter().flat_map(|it| &it.cells).sorted().dedup().map(place).collect();
            let group = format!("the different totals of rule {rule}");
            let part =
                Part { demand: Demand::Group { group, cells }, place: Place::WholeRule(rule) };
            return self.parts.extend((!groups.is_empty()).then_some(part));
        }
        for (index, group) in groups.into_iter().enumerate() {
            let cells = group.cells.iter().map(place).collect_vec();
            let (row, column) = cells[0];
            let named = |group: String| Demand::Group { group, cells };
            let demand = match (&group.name, preset) {
                (&Name::Line(line, _), _) if rule == 0 => Demand::Line { line },
                (&Name::Line(line, _), Some(Preset::Pandiagonal)) => Demand::Line { line },
                (Name::Line(line, _), Some(_)) => named(format!("the sum of {line}")),
                (Name::Line(..) | Name::Pair(..), None) => {
                    named(format!("{} in rule {rule}", group.name))
                }
                (_, Some(_)) => named(format!("row {row}, column {column} and its opposite")),
                (name, None) => named(name.to_string()),
            };
            let word = match group.name {
                Name::Line(line, _) => line.to_string().replace(' ', "-"),
                Name::Word(word, _) => word.to_owned(),
                Name::Pair(..) => format!("pair{}", index + 1),
            };
            let kind = group.name.kind();
            let place = Place::Group { rule, index, kind, word, cells: group.cells };
            self.parts.push(Part { demand, place });
        }
    }

    /// The problem with only some demands. `is_kept` has an entry for each part.
    pub fn restated(&self, is_kept: &[bool]) -> Problem {
        let Self { problem, .. } = self;
        let values = problem.stated.values.clone();
        let mut stated = Statement { values, ..Statement::default() };
        let (mut given, mut residuum) = (vec![BLANK; problem.size()], None);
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
                Place::Group { rule, index, kind, word, cells } => {
                    partial_rules[*rule].add(*index, *kind, word, cells)
                }
                Place::WholeRule(rule) => partial_rules[*rule].is_kept_whole = true,
                Place::Residuum => residuum = problem.residuum,
            }
        }
        stated.lines = std::mem::take(&mut partial_rules[0].whole);
        stated.rules = partial_rules.into_iter().flat_map(PartialRule::rules).collect();
        let n = problem.order;
        let is_given = given.iter().any(|&value| value != BLANK);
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
    is_kept_whole: bool,
    /// The kinds of line of which none is lost, if all groups have the same totals.
    whole: Vec<LineKind>,
    /// The other groups: their demands, and a word for each cell. Those that cross need a map each.
    maps: Vec<(Rule, Vec<&'a str>)>,
}

impl<'a> PartialRule<'a> {
    fn new(rule: &'a Rule, order: usize) -> Self {
        let is_uniform = !(rule.has_a_list() || rule.single_totals().contains(&Total::Different));
        let whole = if is_uniform { rule.on.clone() } else { Vec::new() };
        Self { rule, order, is_kept_whole: false, whole, maps: Vec::new() }
    }

    fn add(&mut self, group: usize, kind: Option<LineKind>, word: &'a str, cells: &[usize]) {
        if kind.is_some_and(|kind| self.whole.contains(&kind)) {
            return;
        }
        let Rule { sum, residuum, increasing, decreasing, .. } = self.rule;
        let [sum, residuum] = [sum, residuum].map(|it| Some(it.as_ref()?.of_group(group).clone()));
        let (increasing, decreasing) = (*increasing, *decreasing);
        let demands = Rule { sum, residuum, increasing, decreasing, ..Rule::default() };
        // A line's word could be one of the user's.
        let has_room = |(rule, map): &(Rule, Vec<&str>)| {
            *rule == demands && cells.iter().all(|&cell| map[cell] == ".") && !map.contains(&word)
        };
        let index = self.maps.iter().position(has_room).unwrap_or_else(|| {
            self.maps.push((demands, vec!["."; self.order * self.order]));
            self.maps.len() - 1
        });
        for &cell in cells {
            self.maps[index].1[cell] = word;
        }
    }

    fn rules(self) -> Vec<Rule> {
        let mut rules = Vec::from_iter(self.is_kept_whole.then(|| self.rule.clone()));
        if !self.whole.is_empty() {
            rules.push(Rule { on: self.whole, map: None, ..self.rule.clone() });
        }
        for (demands, words) in self.maps {
            let map = words.chunks(self.order).map(|row| row.join(" ")).join("\n");
            rules.push(Rule { map: Some(map.into()), ..demands });
        }
        rules
    }
}
