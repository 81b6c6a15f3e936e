//! The groups of cells that a rule speaks of, as the checker reads it.

use std::fmt;

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};

use super::statement::{LineKind, Measure, Rule, Within};
use super::{Line, Square};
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
    /// The row and the column of both cells, from 1.
    Pair(LineKind, [(usize, usize); 2]),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line, None) => write!(f, "{line}"),
            Self::Line(line, Some(within)) => write!(f, "{line} of {within}"),
            Self::Word(word, number) => write!(f, "group {} of rule {number}", quote(word)),
            Self::Pair(_, [(i, j), (k, l)]) => {
                write!(f, "the pair of row {i}, column {j} and row {k}, column {l}")
            }
        }
    }
}

impl Name<'_> {
    /// `None` for a group of a map.
    pub fn kind(&self) -> Option<LineKind> {
        match *self {
            Self::Line(line, _) => Some(line.kind()),
            Self::Pair(kind, _) => Some(kind),
            Self::Word(..) => None,
        }
    }
}

impl Group<'_> {
    pub fn entries(&self, square: &Square) -> impl Iterator<Item = i64> {
        self.cells.iter().map(|&cell| square.cells[cell])
    }
}

/// The groups of a rule in a square of order `n`. `number` is its place among the rules, from 1.
pub(crate) fn groups(rule: &Rule, number: usize, n: usize) -> Vec<Group<'_>> {
    let Within { top, left, order } = rule.within.unwrap_or(Within { top: 1, left: 1, order: n });
    let mut groups = Vec::new();
    let place = |inner: usize| (top - 1 + inner / order) * n + left - 1 + inner % order;
    for &kind in &rule.on {
        for line in Line::with_broken_diagonals(order).filter(|line| line.kind() == kind) {
            let name = Name::Line(line, rule.within.as_ref());
            groups.push(Group { name, cells: line.cells(order).map(place).collect() });
        }
        for pair in pairs(kind, order) {
            let cells = pair.map(place);
            let name = Name::Pair(kind, cells.map(|cell| (cell / n + 1, cell % n + 1)));
            groups.push(Group { name, cells: cells.into() });
        }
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

/// The pairs of this kind in a square of order `n`, in reading order.
fn pairs(kind: LineKind, n: usize) -> Vec<[usize; 2]> {
    let squared_distances: &[usize] = match kind {
        LineKind::Neighbours => &[1],
        LineKind::KingMoves => &[1, 2],
        LineKind::KnightMoves => &[5],
        LineKind::Rows | LineKind::Columns | LineKind::Diagonals | LineKind::BrokenDiagonals => {
            return Vec::new();
        }
    };
    let mut pairs = Vec::new();
    for (i, j) in iproduct!(0..n, 0..n) {
        for (k, l) in iproduct!(i..n.min(i + 3), j.saturating_sub(2)..n.min(j + 3)) {
            let squared_distance = (k - i).pow(2) + l.abs_diff(j).pow(2);
            if (k, l) > (i, j) && squared_distances.contains(&squared_distance) {
                pairs.push([i * n + j, k * n + l]);
            }
        }
    }
    pairs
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
    format!("{text} = {}", total.to_string().replace('-', "−"))
}
