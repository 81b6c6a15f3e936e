//! The groups of cells that a rule speaks of, as the engines see them.
//!
//! They are worked out here with no help from the checker, so that a slip in one is caught by the
//! other.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::iproduct;

use super::equations::{Origin, System};
use crate::error::quote;
use crate::model::square::statement::{LineKind, Preset, Within};

/// Says whether a group is wanted.
pub(super) type Filter<'a> = &'a dyn Fn(&[usize]) -> bool;

/// The lines or pairs of one kind, or the groups of one map.
#[derive(Default)]
pub(crate) struct Family {
    /// Those that are wanted.
    pub groups: Vec<Member>,
    /// The number of all its groups, and of all their cells.
    pub count: usize,
    pub members: usize,
    pub first_place: u32,
}

#[derive(Clone)]
pub(crate) struct Member {
    /// Its index among all groups of the family.
    pub index: u32,
    /// See [`Origin::place`].
    pub place: u32,
    /// In increasing order.
    pub cells: Arc<[usize]>,
}

/// The most moves of one kind that lead to a later cell.
const MAX_MOVES: usize = 4;

/// Those moves, as steps down and to the right, in the reading order of where they lead.
fn moves(kind: LineKind) -> &'static [(usize, isize)] {
    match kind {
        LineKind::Neighbours => &[(0, 1), (1, 0)],
        LineKind::KingMoves => &[(0, 1), (1, -1), (1, 0), (1, 1)],
        LineKind::KnightMoves => &[(1, -2), (1, 2), (2, -1), (2, 1)],
        LineKind::Rows | LineKind::Columns | LineKind::Diagonals | LineKind::BrokenDiagonals => &[],
    }
}

impl Family {
    pub fn of_lines(kind: LineKind, within: Option<Within>, n: usize, wanted: Filter<'_>) -> Self {
        let Within { top, left, order: m } = within.unwrap_or(Within { top: 1, left: 1, order: n });
        let (mut family, mut cells) = (Self::default(), Vec::new());
        let lines = match kind {
            LineKind::Rows | LineKind::Columns => 0..m,
            LineKind::Diagonals => 0..2,
            LineKind::BrokenDiagonals => 2..2 * m,
            LineKind::Neighbours | LineKind::KingMoves | LineKind::KnightMoves => 0..0,
        };
        let cell = |i: usize, j: usize| n * (top - 1 + i) + (left - 1 + j);
        let size = if kind.is_a_line() { 0 } else { m };
        for (i, j, (k, &(down, right))) in
            iproduct!(0..size, 0..size, moves(kind).iter().enumerate())
        {
            if let Some(column) = j.checked_add_signed(right).filter(|&it| it < m && i + down < m) {
                family.add(
                    MAX_MOVES * cell(i, j) + k,
                    &[cell(i, j), cell(i + down, column)],
                    wanted,
                );
            }
        }
        for line in lines {
            cells.clear();
            for k in 0..m {
                // Falling and rising diagonals take turns.
                let (i, j) = match kind {
                    LineKind::Rows => (line, k),
                    LineKind::Columns => (k, line),
                    _ if line % 2 == 0 => (k, (k + line / 2) % m),
                    _ => (k, m - 1 - (k + line / 2) % m),
                };
                cells.push(cell(i, j));
            }
            family.add(line, &cells, wanted);
        }
        family
    }

    /// The groups come in the order of their first cells.
    pub fn of_map(map: &str, wanted: Filter<'_>) -> Self {
        let (mut firsts, mut start) = (HashMap::new(), 0);
        let mut members = Vec::new();
        for (cell, word) in map.split([' ', '\n']).enumerate() {
            if word != "." {
                members.push((*firsts.entry(word).or_insert(start), cell));
            }
            start += word.len() + 1;
        }
        members.sort_unstable();
        let (mut family, mut cells) = (Self::default(), Vec::new());
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            cells.clear();
            cells.extend(group.iter().map(|&(_, cell)| cell));
            family.add(group[0].0, &cells, wanted);
        }
        family
    }

    pub fn of_opposites(n: usize, wanted: Filter<'_>) -> Self {
        let mut family = Self::default();
        for cell in 0..n * n / 2 {
            family.add(cell, &[cell, n * n - 1 - cell], wanted);
        }
        family
    }

    pub fn of_centre(n: usize) -> Self {
        let mut family = Self::default();
        family.add(0, &[n * n / 2], &|_| true);
        family
    }

    fn add(&mut self, place: usize, cells: &[usize], wanted: Filter<'_>) {
        if self.count == 0 {
            self.first_place = place as u32;
        }
        if wanted(cells) {
            let (index, place) = (self.count as u32, place as u32);
            self.groups.push(Member { index, place, cells: cells.into() });
        }
        self.count += 1;
        self.members += cells.len();
    }
}

impl System {
    /// What messages call a group.
    pub fn name(&self, Origin { rule: number, kind, place }: Origin) -> String {
        let (rule, place) = (&self.rules[number as usize], place as usize);
        let Some(kind) = kind else {
            let (row, column) = (place / self.order + 1, place % self.order + 1);
            return match rule.preset {
                Some(Preset::Centre) => "the centre".into(),
                Some(_) => format!("row {row}, column {column} and its opposite"),
                None => {
                    let rest = &rule.map.as_deref().unwrap_or_default()[place..];
                    let word = rest.split_ascii_whitespace().next().unwrap_or_default();
                    format!("group {} of rule {number}", quote(word))
                }
            };
        };
        let anti = if place % 2 == 1 { "anti-" } else { "" };
        let name = match kind {
            LineKind::Rows => format!("row {}", place + 1),
            LineKind::Columns => format!("column {}", place + 1),
            LineKind::Diagonals if place == 0 => "main diagonal".into(),
            LineKind::Diagonals => "anti-diagonal".into(),
            LineKind::BrokenDiagonals => format!("broken {anti}diagonal {}", place / 2),
            LineKind::Neighbours | LineKind::KingMoves | LineKind::KnightMoves => {
                let (cell, (down, right)) = (place / MAX_MOVES, moves(kind)[place % MAX_MOVES]);
                let (i, j) = (cell / self.order + 1, cell % self.order + 1);
                let (k, l) = (i + down, j as isize + right);
                return format!("the pair of row {i}, column {j} and row {k}, column {l}");
            }
        };
        match rule.within {
            Some(within) => format!("{name} of {within}"),
            None => name,
        }
    }
}
