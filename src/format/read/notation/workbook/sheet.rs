//! A workbook's sheet, from its cells in use to rows. Each sheet is a table of its own.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::{Itertools, iproduct};

use crate::error::Error;
use crate::format::GRID_CORNER;
use crate::format::migration::puzzles;
use crate::format::puzzle_file::record;
use crate::format::read::row::{Break, Place, Rows};
use crate::format::read::token::{Kind, token};

/// The most cells in use on a sheet. Their text may take 64 bytes each.
const MAX_CELLS: usize = 8 << 20;

/// A row and a column, from 0.
pub(super) type At = [usize; 2];

#[derive(Default)]
pub(super) struct Sheet {
    pub name: String,
    /// Each cell's text, which is empty if it is only formatted, and whether it has a formula.
    cells: Vec<(At, Box<str>, bool)>,
    weight: usize,
    /// Whether it has been cut down to one square.
    is_a_grid: bool,
    /// The first and the last cell of each merged region.
    pub merged: Vec<[At; 2]>,
}

impl Sheet {
    pub fn add(&mut self, at: At, text: &str, is_formula: bool) -> Result<(), Error> {
        self.weight += 1 + text.len() / 64;
        if self.weight > MAX_CELLS {
            let limits = format!("{MAX_CELLS} cells in use, with 64 bytes of text each");
            return Err(Error::parse(at[0] + 1, format!("a sheet is over the limit of {limits}")));
        }
        self.cells.push((at, text.trim().into(), is_formula));
        Ok(())
    }

    /// A puzzle's sheet gives only the cells of its grid, and its rules. The workbook may `name` the
    /// corners of that grid; a program that has dropped the names still has the record of the rules.
    pub fn find_puzzle(self, named: Option<[At; 2]>, rows: &mut Rows) -> Result<Self, Error> {
        let texts = self.cells.iter().filter(|(.., is_formula)| !is_formula);
        let record = texts.clone().find_map(|(at, text, _)| Some((at, record::read(text)?)));
        let (rules, corners) = match (record, named) {
            (Some((at, rules)), _) => {
                let rules = rules.map_err(|why| Error::parse(at[0] + 1, why))?;
                let order = rules.order.unwrap_or(1).clamp(1, 32);
                (Some(rules), named.unwrap_or([GRID_CORNER, GRID_CORNER.map(|k| k + order - 1)]))
            }
            (None, Some(corners @ [first, last])) => {
                let below = texts.clone().filter(|(at, ..)| at[0] > last[0]);
                let greatest = below.filter_map(|(_, text, _)| text.parse::<usize>().ok()).max();
                let has_values = greatest > Some((last[0].abs_diff(first[0]) + 1).pow(2));
                let words = texts.map(|(_, text, _)| text).join(" ");
                (puzzles::of_page(words.trim_start(), &words, has_values), corners)
            }
            (None, None) => return Ok(self),
        };
        rows.puzzle = rules.map(Arc::new);
        Ok(self.only(corners))
    }

    /// The cells between two corners, with a mark in each that is empty.
    fn only(mut self, [first, last]: [At; 2]) -> Self {
        let all = std::mem::take(&mut self.cells);
        for at in iproduct!(first[0]..=last[0], first[1]..=last[1]).map(At::from) {
            let filled = all.iter().find(|cell| cell.0 == at && (cell.2 || !cell.1.is_empty()));
            self.cells.push(filled.cloned().unwrap_or((at, ".".into(), false)));
        }
        Self { is_a_grid: true, ..self }
    }

    /// `is_stale` says that the workbook asks to be recalculated.
    pub fn lay_out(
        mut self,
        order: Option<usize>,
        is_stale: bool,
        rows: &mut Rows,
    ) -> Result<(), Error> {
        // Programs that cannot compute a formula store nothing for it, or 0.
        let is_placeholder = |text: &str| text.is_empty() || text == "0";
        let is_stale = is_stale
            || self.cells.iter().all(|(_, text, formula)| !formula || is_placeholder(text));
        let is_filled =
            |(_, text, formula): &(At, Box<str>, bool)| !text.is_empty() || *formula && is_stale;
        self.cells.sort_by_key(|cell| cell.0);
        let covered = [0, 1].map(|axis| self.covered(axis));
        for (at, ..) in &mut self.cells {
            *at = [0, 1].map(|axis| at[axis] - covered[axis].partition_point(|&k| k <= at[axis]));
        }
        let used = self.bounds();
        self.cells.retain(is_filled);
        let Some(([top, left], [bottom, right])) = used.zip(self.bounds()).map(|(used, filled)| {
            // A sheet does not store the blank edges of a partial square, unless they are formatted.
            let [height, width] = [0, 1].map(|axis| used.1[axis] + 1 - used.0[axis]);
            let is_framed = height == width && order.is_none_or(|n| n == width);
            let spare = order.filter(|_| rows.blanks).unwrap_or(0);
            if rows.blanks && is_framed {
                used
            } else {
                (filled.0.map(|k| k.saturating_sub(spare)), filled.1.map(|k| k + spare))
            }
        }) else {
            return Ok(());
        };

        let [covered_rows, covered_columns] = covered;
        let sheet = Some(Arc::new((self.name, covered_columns)));
        let (mut cells, mut i, mut skipped) = (self.cells.into_iter().peekable(), top, 0);
        rows.split(Break::End);
        while i <= bottom {
            while covered_rows.get(skipped).is_some_and(|&k| k <= i + skipped) {
                skipped += 1;
            }
            let line = i + skipped + 1;
            rows.row.in_grid = self.is_a_grid;
            rows.row.place = Place { line, column: left, sheet: sheet.clone() };
            let pad = |rows: &mut Rows, to: usize| {
                (rows.row.width()..to - left).try_for_each(|_| rows.token(line, Kind::Empty, 0))
            };
            for ([_, j], text, formula) in cells.peeking_take_while(|(at, ..)| at[0] == i) {
                pad(rows, j)?;
                if formula && is_stale && is_placeholder(&text) {
                    rows.token(line, Kind::Formula, 0)?;
                } else {
                    rows.unread.show(&text);
                    rows.field(line, &text)?;
                }
            }
            pad(rows, if rows.blanks { right + 1 } else { left })?;
            let next = cells.peek().filter(|_| rows.row.width() == 0).map(|(at, ..)| at[0]);
            rows.end_row();
            rows.unread.settle(line)?;
            i = next.unwrap_or(i + 1);
        }
        Ok(())
    }

    /// The rows or columns that hold nothing, and only make merged cells of a square larger.
    fn covered(&self, axis: usize) -> Vec<usize> {
        let (mut covered, mut spans) = (BTreeSet::new(), BTreeSet::new());
        for [first, last] in &self.merged {
            let anchor = self.cells.binary_search_by_key(first, |cell| cell.0).ok();
            let is_title = anchor.is_some_and(|k| token(&self.cells[k].1).0 == Kind::Word);
            if !is_title && last[axis] < first[axis] + 16 && spans.insert((first[axis], last[axis]))
            {
                covered.extend(first[axis] + 1..=last[axis]);
            }
        }
        for (at, ..) in self.cells.iter().filter(|(_, text, formula)| !text.is_empty() || *formula)
        {
            covered.remove(&at[axis]);
        }
        covered.into_iter().collect()
    }

    /// The top left and the bottom right corner of the cells.
    fn bounds(&self) -> Option<(At, At)> {
        let ends = |axis: usize| self.cells.iter().map(|cell| cell.0[axis]).minmax().into_option();
        let ((top, bottom), (left, right)) = (ends(0)?, ends(1)?);
        Some(([top, left], [bottom, right]))
    }
}
