//! The groups of cells that a rule speaks of, as the checker reads it.

use std::fmt;

use indexmap::IndexMap;
use itertools::Itertools;

use super::statement::{Measure, Rule, Within};
use super::{Line, Square, residuum};
use crate::error::quote;

/// Some cells, by their positions row by row, and what messages call them.
pub(crate) struct Group<'a> {
    pub name: Name<'a>,
    pub cells: Vec<usize>,
}

pub(crate) enum Name<'a> {
    Line(Line, Option<&'a Within>),
    /// With the number of its rule.
    Word(&'a str, usize),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line, None) => write!(f, "{line}"),
            Self::Line(line, Some(within)) => write!(f, "{line} of {within}"),
            Self::Word(word, number) => write!(f, "group {} of rule {number}", quote(word)),
        }
    }
}

impl Group<'_> {
    pub fn entries(&self, square: &Square) -> impl Iterator<Item = i64> {
        self.cells.iter().map(|&cell| square.cells[cell])
    }

    pub fn total(&self, measure: Measure, square: &Square) -> i128 {
        match measure {
            Measure::Residuum => residuum(self.entries(square)),
            Measure::Sum => self.entries(square).map(i128::from).sum(),
        }
    }
}

/// The groups of a rule in a square of order `n`. `number` is its place among the rules, from 1.
pub(crate) fn groups(rule: &Rule, number: usize, n: usize) -> Vec<Group<'_>> {
    let Within { top, left, order } = rule.within.unwrap_or(Within { top: 1, left: 1, order: n });
    let mut groups = Vec::new();
    for line in Line::with_broken_diagonals(order).filter(|line| rule.on.contains(&line.kind())) {
        let place = |inner: usize| (top - 1 + inner / order) * n + left - 1 + inner % order;
        let name = Name::Line(line, rule.within.as_ref());
        groups.push(Group { name, cells: line.cells(order).map(place).collect() });
    }
    let mut words: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (cell, word) in rule.words().enumerate() {
        if word != "." {
            words.entry(word).or_default().push(cell);
        }
    }
    for (word, cells) in words {
        groups.push(Group { name: Name::Word(word, number), cells });
    }
    groups
}

/// Such as "13 − 6 + 2 − 1 = 8".
pub(crate) fn arithmetic(measure: Measure, entries: impl IntoIterator<Item = i64>) -> String {
    let (mut text, mut total) = (String::new(), 0);
    for (k, value) in entries.into_iter().sorted().rev().enumerate() {
        let subtracts = measure == Measure::Residuum && k % 2 == 1;
        total += if subtracts { -i128::from(value) } else { value.into() };
        if k > 0 {
            text += if subtracts { " − " } else { " + " };
        }
        text +=
            &if value < 0 { format!("(−{})", value.unsigned_abs()) } else { value.to_string() };
    }
    format!("{text} = {total}")
}
