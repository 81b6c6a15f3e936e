//! The one rule: every number is accounted for.
//!
//! Under a layout, each field inside the window must be a cell. Each number outside it must be a
//! label or a total that fits the square, or part of a title. What is neither is a flaw.

use itertools::Itertools;

use super::facts::{Facts, LOOSE};
use super::layout::{Layout, MARGIN, Shape};
use super::likeness::{NORMAL, likeness, marginal_edge};
use super::row::{Break, Row};
use super::token::Kind;
use crate::error::Error;
use crate::square::{Line, Rules, Square};

/// The first thing that a layout does not explain.
#[derive(Clone, Copy, Debug)]
pub(super) enum Flaw {
    /// This row and field are inside the window, but no cell.
    NoCell(usize, usize),
    /// This row does not fill the window.
    Short(usize),
    /// The window has only so many of its rows.
    MissingRows(usize),
    /// This row and field are outside the window, and fit nothing.
    Stray(usize, usize),
}

/// A layout with what speaks for and against it.
#[derive(Debug)]
pub(super) struct Audit {
    pub layout: Layout,
    /// The first row that it leaves for the next square.
    pub end: usize,
    pub flaw: Option<Flaw>,
    /// How many fields are flawed.
    pub cost: usize,
    /// The squares, unless a cell is missing.
    pub squares: Vec<Square>,
    /// The share of 1…n² that they hold, or 0 if that is too little to look normal.
    pub likeness: usize,
    /// Whether all their lines share a residuum. For a plain normal grid, nobody asks.
    pub is_magic: bool,
    /// An edge of a square that looks like labels or totals, as it would if a row were lost.
    pub edge: Option<Line>,
    /// How many numbers it takes for labels and totals.
    pub margins: usize,
    /// A row of numbers that it takes for a title on no better ground than its place.
    pub title: Option<usize>,
}

/// `serial` is the number of squares before these.
pub(super) fn audit(layout: Layout, rows: &[Row], blanks: bool, serial: usize) -> Audit {
    let end = layout.rows.end;
    let mut audit = Audit {
        layout,
        end,
        flaw: None,
        cost: 0,
        squares: Vec::new(),
        likeness: 0,
        is_magic: false,
        edge: None,
        margins: 0,
        title: None,
    };
    audit.inside(rows, blanks);
    if audit.flaw.is_none() {
        let cells = (0..audit.layout.squares()).map(|k| Square::new(audit.layout.cells(rows, k)));
        audit.squares = cells.flatten().collect();
    }
    let squares = std::mem::take(&mut audit.squares);
    let facts = Facts { squares: &squares, order: audit.layout.order, blanks, serial };
    audit.beside(rows, &facts);
    audit.above(rows, &facts);
    audit.likeness = likeness(&squares, blanks);
    // The plainest reading needs no further evidence, which would take long for a large square.
    let is_plain = audit.layout.shape == Shape::Grid && squares.len() == 1;
    if audit.flaw.is_none()
        && (blanks || !(is_plain && audit.margins == 0 && audit.likeness == NORMAL))
    {
        let rules = Rules { allow_non_normal: true, ..Rules::default() };
        audit.is_magic = !blanks && squares.iter().all(|square| square.check(&rules).is_valid());
        let doubtful = is_plain && !audit.is_magic && (blanks || audit.likeness < NORMAL);
        audit.edge = squares.first().filter(|_| doubtful).and_then(marginal_edge);
    }
    audit.below(rows, &facts);
    audit.neighbours(rows);
    Audit { squares, ..audit }
}

impl Audit {
    fn fail(&mut self, flaw: Flaw, cost: usize) {
        self.flaw.get_or_insert(flaw);
        self.cost += cost;
    }

    /// The rows of the window that are there.
    fn body<'a>(
        &self,
        rows: &'a [Row],
    ) -> impl Iterator<Item = (usize, &'a Row)> + Clone + use<'a> {
        let top = self.layout.rows.start;
        let body = rows.iter().enumerate().skip(top).take(self.layout.rows.len());
        body.take_while(move |&(i, row)| i == top || row.before < Break::End)
    }

    fn inside(&mut self, rows: &[Row], blanks: bool) {
        let is_cell = |kind: &Kind| {
            *kind == Kind::Number || blanks && matches!(kind, Kind::Blank | Kind::Empty)
        };
        let (body, height) = (self.body(rows), self.layout.rows.len());
        for (i, row) in body.clone() {
            let columns = if self.layout.shape == Shape::Wrapped {
                0..row.width()
            } else {
                self.layout.columns.clone()
            };
            let fields = &row.kinds[columns.start.min(row.width())..columns.end.min(row.width())];
            if let Some(k) = fields.iter().position(|kind| !is_cell(kind)) {
                self.fail(
                    Flaw::NoCell(i, columns.start + k),
                    fields.iter().filter(|kind| !is_cell(kind)).count(),
                );
            }
            if fields.len() < columns.len() {
                self.fail(Flaw::Short(i), 1);
            }
        }
        let found = body.clone().count();
        if found < height {
            self.fail(Flaw::MissingRows(found), (height - found).min(2));
        }
        // Words beside an empty row are its label only if every row has one.
        let titled = body.clone().find(|(_, row)| !row.has_content() && !row.texts.is_empty());
        if let Some((i, row)) = titled.filter(|_| body.clone().any(|(_, row)| row.texts.is_empty()))
        {
            self.fail(Flaw::NoCell(i, row.texts[0].0), 1);
        }
    }

    /// The columns to the left and right of the window.
    fn beside(&mut self, rows: &[Row], facts: &Facts<'_>) {
        let (body, Layout { shape, columns, .. }) = (self.body(rows), self.layout.clone());
        let width =
            body.clone().map(|(_, row)| row.width()).max().filter(|_| shape != Shape::Wrapped);
        for j in (0..columns.start).chain(columns.end..width.unwrap_or(0)) {
            let is_content = |row: &Row| {
                row.kinds.get(j).is_some_and(|kind| !matches!(kind, Kind::Empty | Kind::Word))
            };
            let margin = body.clone().filter(|(_, row)| is_content(row)).collect_vec();
            let Some(&(first, _)) = margin.first() else {
                // Among blanks, a word next to some rows only may be the one entry of a column.
                let worded = body
                    .clone()
                    .filter(|(_, row)| row.kinds.get(j) == Some(&Kind::Word))
                    .map(|(i, _)| i)
                    .collect_vec();
                let among_blanks = body
                    .clone()
                    .any(|(_, row)| facts.blanks && row.kinds.get(j) == Some(&Kind::Empty));
                if among_blanks
                    && !worded.is_empty()
                    && (j + 1 == columns.start
                        || j == columns.end
                        || rows[worded[0]].place.sheet.is_none())
                {
                    self.fail(Flaw::NoCell(worded[0], j), 1);
                }
                continue;
            };
            let numbers = margin
                .iter()
                .map(|(_, row)| (row.kinds[j] == Kind::Number).then_some(row.values[j]));
            let fits = numbers.collect::<Option<Vec<i64>>>().is_some_and(|numbers| match shape {
                Shape::Lists => facts.fit_lists(&numbers),
                _ => {
                    facts.fit_lines(&numbers, Line::Row)
                        || numbers.len() == 1
                            && facts.is_total(numbers[0])
                            && rows[first].texts.iter().any(|(k, _)| (columns.end..j).contains(k))
                }
            });
            if fits {
                self.margins += margin.len()
            } else {
                self.fail(Flaw::Stray(first, j), margin.len())
            }
        }
    }

    fn above(&mut self, rows: &[Row], facts: &Facts<'_>) {
        let top = self.layout.rows.start;
        let margin =
            rows[..top].iter().enumerate().filter(|(_, row)| row.has_content() && !row.is_prose());
        if let Some((i, row)) = margin.clone().nth(MARGIN) {
            return self.stray(i, row);
        }
        for (i, row) in margin {
            let (next, numbers) = (&rows[i + 1], row.count(Kind::Number));
            // A 1 that stands apart is a square, unless it starts the numbering.
            let is_one = row.values == [1] && next.before >= Break::Gap;
            let apart = is_one
                && (facts.serial > 0
                    || next.before == Break::Comment
                    || next.is_prose()
                    || row.in_grid);
            let is_order =
                row.values[0] == facts.order as i64 && numbers == 1 && row.count(Kind::Blank) == 0;
            let is_head = next.before == Break::HeadRule
                && rows.get(i + 2).is_some_and(|row| row.before == Break::None);
            let is_caption = numbers < 9
                && !(facts.blanks && row.kinds.contains(&Kind::Empty))
                && row.count(Kind::Word) > 0
                && row.count(Kind::Unfit) == 0
                && (numbers <= LOOSE || next.before >= Break::Gap);
            if !apart && (facts.fit_row(row) || is_order && facts.order > LOOSE) {
                self.margins += numbers;
                self.title = self.title.or(is_one.then_some(i));
            } else if !is_one
                && !row.in_grid
                && facts.order > 2
                && (row.width() == 1 || is_head || is_caption)
            {
                self.margins += numbers;
                self.title.get_or_insert(i);
            } else {
                self.stray(i, row);
            }
        }
    }

    /// The rows that follow with no break. The next square answers for those after one. Where the
    /// square's own rows are as far apart, a break counts only after a square that looks complete.
    fn below(&mut self, rows: &[Row], facts: &Facts<'_>) {
        let spacing = self.body(rows).skip(1).map(|(_, row)| row.before).min();
        let spacing = spacing
            .filter(|_| facts.blanks || self.likeness == 0 && !self.is_magic)
            .unwrap_or_default();
        let follows = |row: &&Row| row.before <= spacing && !row.is_prose();
        for row in rows.iter().skip(self.end).take_while(follows) {
            let is_loose = row.count(Kind::Number) <= LOOSE && facts.order > LOOSE && !facts.blanks;
            if is_loose || self.layout.shape == Shape::Lists && self.layout.order > LOOSE {
                break;
            } else if facts.fit_row(row)
                && (self.end < self.layout.rows.end + MARGIN || !row.has_content())
            {
                self.margins += row.count(Kind::Number);
            } else {
                self.stray(self.end, row);
            }
            self.end += 1;
        }
    }

    /// If a margin may have slipped into the window, a line as long on the other side is the lost
    /// row.
    fn neighbours(&mut self, rows: &[Row]) {
        let (top, end) = (self.layout.rows.start, self.layout.rows.end);
        let (i, lower) = match self.edge {
            Some(Line::Row(0)) => (end, end),
            Some(Line::Row(_)) => (top.wrapping_sub(1), top),
            _ => return,
        };
        let is_lost = |row: &&Row| {
            let off = row.width().abs_diff(rows[top].width());
            rows[lower].before < Break::End && if row.has_content() { off <= 1 } else { off == 0 }
        };
        match rows.get(i).filter(is_lost).map(|row| (row, row.texts.last())) {
            Some((_, Some(&(k, _)))) => self.fail(Flaw::NoCell(i, k), 1),
            Some((row, None)) if row.has_content() && row.width() > 1 => self.stray(i, row),
            _ => {}
        }
    }

    fn stray(&mut self, i: usize, row: &Row) {
        let mut content =
            row.kinds.iter().positions(|kind| !matches!(kind, Kind::Empty | Kind::Word));
        let first = content.next().unwrap_or(0);
        self.fail(Flaw::Stray(i, first), 1 + content.take(1).count());
    }

    /// The flaw in words.
    pub fn error(&self, flaw: Flaw, rows: &[Row]) -> Error {
        let Layout { order, columns, .. } = &self.layout;
        let (top, left) = self.layout.corner(0);
        let start = rows[top].place.name(left);
        match flaw {
            Flaw::NoCell(i, k) => rows[i].place.error(k, match rows[i].kinds[k] {
                Kind::Empty => format!("field {} is empty", rows[i].place.column + k + 1),
                Kind::Unfit => format!("{} is not a whole number that fits in 64 bits", rows[i].show(k)),
                _ => format!("{} is not a number", rows[i].show(k)),
            }),
            Flaw::Short(i) => rows[i].place.error(0, format!(
                "this row has {} numbers, but the square at {start} needs {}",
                rows[i].width().saturating_sub(left), columns.len()
            )),
            Flaw::MissingRows(found) => rows[top].place.error(left, format!(
                "the grid that starts here has {order} columns but only {found} of its {order} rows"
            )),
            Flaw::Stray(i, k) => {
                let what = match i {
                    _ if self.layout.rows.contains(&i) && k >= columns.end => format!("this row has {} numbers: ", rows[i].width() - left),
                    _ if i == self.layout.rows.end => format!("this is row {} of a grid with {order} columns: ", order + 1),
                    _ => String::new(),
                };
                rows[i].place.error(k, format!(
                    "{what}{} is no cell, label or total of the square of order {order} at {start}",
                    rows[i].show(k)
                ))
            }
        }
    }
}
