//! Holds a layout to the rule that every number is accounted for.
//!
//! Each field inside the window must be a cell. Each number outside it must be a label or a total
//! that fits the square, or part of a title. What is neither is a flaw.

use itertools::Itertools;

use super::layout::{Form, Layout, MARGIN};
use super::margins::LOOSE;
use super::row::{Break, Row};
use super::token::{Kind, why_unfit};
use crate::error::{Error, quote};

/// What is known before the rows are read.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub order: Option<usize>,
    pub blanks: bool,
    /// Whether the user's problem has 0 as a value.
    pub has_zero: bool,
    /// The number of squares before these.
    pub serial: usize,
    /// The order of the listed squares that these rows follow with no break.
    pub streak: Option<usize>,
}

impl Context {
    /// Whether 0 is a value of the partial square in these rows, and so no blank.
    pub fn has_zero_in(self, rows: &[Row], layout: &Layout) -> bool {
        let puzzle = &rows[layout.rows.start].puzzle;
        self.blanks && (self.has_zero || puzzle.as_ref().is_some_and(|rules| rules.has_zero()))
    }
}

pub(super) struct Audit<'a> {
    pub rows: &'a [Row],
    pub context: Context,
    pub layout: Layout,
    /// The first row that it leaves for the next square.
    pub end: usize,
    /// The row and field of the first flaw, and how many fields are flawed.
    pub flaw: Option<(usize, usize)>,
    pub flaws: usize,
    /// How many numbers it takes for labels and totals.
    pub labels: usize,
    /// A row of numbers that it takes for a title on no better ground than its place.
    pub title: Option<usize>,
}

impl<'a> Audit<'a> {
    pub fn new(layout: Layout, rows: &'a [Row], context: Context) -> Self {
        let (top, mut end) = (layout.rows.start, layout.rows.start + 1);
        while end < layout.rows.end.min(rows.len()) && rows[end].before < Break::End {
            end += 1;
        }
        let mut audit =
            Self { rows, context, layout, end, flaw: None, flaws: 0, labels: 0, title: None };
        audit.inside();
        if audit.layout.form != Form::Wrapped {
            let width = rows[top..end].iter().map(Row::width).max().unwrap_or(0);
            for j in (0..audit.layout.columns.start).chain(audit.layout.columns.end..width) {
                audit.beside(j);
            }
        }
        audit.above();
        audit.below();
        audit
    }

    pub fn fail(&mut self, row: usize, field: usize, flaws: usize) {
        self.flaw.get_or_insert((row, field));
        self.flaws += flaws;
    }

    fn inside(&mut self) {
        let (blanks, Layout { form, rows: window, columns, .. }) =
            (self.context.blanks, self.layout.clone());
        let is_no_cell = |&kind: &Kind| {
            kind != Kind::Number && !(blanks && matches!(kind, Kind::Blank | Kind::Empty))
        };
        let body = &self.rows[window.start..self.end];
        let all_labelled = body.iter().all(|row| !row.texts.is_empty());
        for (i, row) in window.clone().zip(body) {
            let end = if form == Form::Wrapped { row.width() } else { columns.end };
            let fields = row.kinds.get(columns.start..end.min(row.width())).unwrap_or_default();
            let flaws = fields.iter().filter(|kind| is_no_cell(kind)).count();
            if flaws > 0 {
                self.fail(
                    i,
                    columns.start + fields.iter().position(is_no_cell).unwrap_or(0),
                    flaws,
                );
            } else if row.width() < end {
                self.fail(i, row.width(), 1);
            } else if !all_labelled && !row.texts.is_empty() && !row.is_data() {
                // Words beside an empty row are its label only if every row has one.
                self.fail(i, row.texts[0].0, 1);
            }
        }
        if self.end < window.end {
            self.fail(usize::MAX, self.end - window.start, (window.end - self.end).min(2));
        }
    }

    /// Column `j`, which is to the left or right of the window.
    fn beside(&mut self, j: usize) {
        let (rows, columns, blanks) = (self.rows, self.layout.columns.clone(), self.context.blanks);
        let body = self.layout.rows.start..self.end;
        let holding = |kind| body.clone().filter(move |&i| rows[i].kinds.get(j) == Some(&kind));
        let filled = body.clone().filter(|&i| rows[i].is_filled(j)).collect_vec();
        let Some(&first) = filled.first() else {
            // Among blanks, a word next to some rows only may be the one entry of a column.
            let touches = j + 1 == columns.start || j == columns.end;
            let word = holding(Kind::Word).find(|&i| touches || rows[i].place.sheet.is_none());
            if let Some(i) = word.filter(|_| blanks && holding(Kind::Empty).next().is_some()) {
                self.fail(i, j, 1);
            }
            return;
        };
        let numbers = holding(Kind::Number).map(|i| rows[i].values[j]).collect_vec();
        let is_named = rows[first].texts.iter().any(|(k, _)| (columns.end..j).contains(k));
        let fits = if numbers.len() < filled.len() {
            // Two columns of totals need no computing. Three may be a square.
            let is_near = (columns.end..columns.end + LOOSE).contains(&j);
            !blanks && is_near && holding(Kind::Formula).count() == filled.len()
        } else {
            self.fits_column(&numbers)
                || filled.len() == 1 && is_named && self.is_total(numbers[0], 0)
        };
        if fits { self.labels += filled.len() } else { self.fail(first, j, filled.len()) }
    }

    fn above(&mut self) {
        let (rows, n) = (self.rows, self.layout.order);
        for (depth, i) in (0..self.layout.rows.start).filter(|&i| rows[i].is_data()).enumerate() {
            let (row, next, numbers) = (&rows[i], &rows[i + 1], rows[i].count(Kind::Number));
            let is_head = next.before == Break::HeadRule
                && rows.get(i + 2).is_some_and(|row| row.before == Break::None);
            let is_caption = numbers < 9
                && !(self.context.blanks && row.kinds.contains(&Kind::Empty))
                && row.count(Kind::Word) > 0
                && row.count(Kind::Unfit) == 0
                && (numbers <= LOOSE || next.before >= Break::Gap);
            let is_title = !row.in_grid && (row.width() == 1 || is_head || is_caption);
            let is_order = numbers == 1 && row.values[0] == n as i64 && row.count(Kind::Blank) == 0;
            self.labels += numbers;
            if depth >= MARGIN || n <= LOOSE || row.count(Kind::Formula) > 0 {
                self.stray(i);
            } else if is_order || self.fits_row(row) {
                continue;
            } else if is_title {
                self.title.get_or_insert(i);
            } else {
                self.stray(i);
            }
        }
    }

    /// The rows that follow with no break must fit. After a break, a few that fit are taken too,
    /// and the next square answers for all others.
    fn below(&mut self) {
        let (rows, blanks, last) = (self.rows, self.context.blanks, self.end);
        let (n, listed) = (self.layout.order, self.layout.form == Form::Lists);
        // A partial square goes on across breaks like those between its own rows.
        let inner = rows[self.layout.rows.start + 1..last].iter().map(|row| row.before).min();
        let spacing = inner.filter(|_| blanks).unwrap_or_default();
        let fits = |audit: &Self, i: usize| {
            let depth = if rows[i].count(Kind::Formula) == 0 { MARGIN } else { LOOSE };
            let allowed = i < last + depth && !(blanks && depth == LOOSE);
            !rows[i].is_data() || allowed && rows[i].values != [1] && audit.fits_row(&rows[i])
        };
        let mut is_attached = true;
        for i in last.. {
            if rows.get(i).is_none_or(|row| row.before > spacing || row.is_prose()) {
                (self.end, is_attached) = (i, false);
            }
            let Some(row) = rows.get(i).filter(|_| is_attached || i < last + 2 * MARGIN) else {
                break;
            };
            let is_loose = row.count(Kind::Number) <= LOOSE && n > LOOSE && !blanks;
            if !fits(self, i) {
                if is_attached && !is_loose && !(listed && n > LOOSE) {
                    self.stray(i);
                }
                break;
            }
            if is_attached && !is_loose {
                self.labels += row.count(Kind::Number);
            }
            if is_attached || is_loose && row.width() <= LOOSE {
                self.end = i + 1;
            }
            is_attached &= !is_loose;
        }
    }

    pub fn stray(&mut self, i: usize) {
        let mut filled = (0..self.rows[i].width()).filter(|&k| self.rows[i].is_filled(k));
        self.fail(i, filled.next().unwrap_or(0), 1 + filled.take(1).count());
    }

    /// The first flaw in words.
    pub fn error(&self) -> Option<Error> {
        let (Layout { order, rows: window, columns, .. }, (i, k)) = (&self.layout, self.flaw?);
        let start = &self.rows[window.start].place;
        let Some(row) = self.rows.get(i) else {
            let message = format!(
                "the grid that starts here has {order} columns but only {k} of its {order} rows"
            );
            return Some(start.error(columns.start, message));
        };
        let square = format!("the square of order {order} at {}", start.name(columns.start));
        let length = format!("this row has {} numbers", row.width().saturating_sub(columns.start));
        let Some(kind) = row.kinds.get(k) else {
            return Some(row.place.error(0, format!("{length}, too few for {square}")));
        };
        let text = quote(&row.text(k));
        let stray = format!("{text} is no cell, label or total of {square}");
        Some(row.place.error(k, match kind {
            Kind::Empty => format!("field {} is empty", row.place.column + k + 1),
            Kind::Word => format!("{text} is not a number"),
            Kind::Unfit => why_unfit(&row.text(k)),
            Kind::Formula => "this formula was never computed; recalculate the workbook in a spreadsheet program, and save it".into(),
            _ if window.contains(&i) && k >= columns.end => format!("{length}: {stray}"),
            _ if i == window.end => format!("this is row {} of a grid with {order} columns: {stray}", order + 1),
            _ => stray,
        }))
    }
}
