//! The ways in which squares might lie among the first rows.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::row::{Break, Row};
use super::token::Kind;
use crate::model::square::{MAX_ORDER, Square};

/// The most rows or columns of labels and totals on one side of a square.
pub(super) const MARGIN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    /// Rows of squares, which stand side by side if there are several.
    Grid,
    /// Each row lists whole squares.
    Lists,
    /// One square's list, wrapped over rows of any lengths.
    Wrapped,
}

/// A window on the rows, and how it divides into squares.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub form: Form,
    pub order: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Layout {
    pub fn grid(order: usize, top: usize, left: usize) -> Self {
        Self { form: Form::Grid, order, rows: top..top + order, columns: left..left + order }
    }

    /// The number of squares.
    pub fn len(&self) -> usize {
        match self.form {
            Form::Wrapped => 1,
            _ => self.rows.len() * self.columns.len() / self.order.pow(2),
        }
    }

    /// Whether it is one square, written as one.
    pub fn is_plain(&self) -> bool {
        self.form == Form::Grid && self.len() == 1
    }

    /// The row and column at which square `k` starts.
    pub fn corner(&self, k: usize) -> (usize, usize) {
        let (width, n) = (self.columns.len(), self.order);
        let before = if self.form == Form::Lists { k * n * n } else { k * n };
        (self.rows.start + before / width, self.columns.start + before % width)
    }

    /// Square `k`, with 0 for whatever is no number. The window must lie within the rows.
    pub fn square(&self, rows: &[Row], k: usize) -> Square {
        self.square_with(rows, k, 0)
    }

    /// The same with another number for those.
    pub fn square_with(&self, rows: &[Row], k: usize, blank: i64) -> Square {
        let (n, (top, left)) = (self.order, self.corner(k));
        let mut cells: Vec<i64> = Vec::with_capacity(n * n);
        for row in &rows[top..self.rows.end] {
            let fields = match self.form {
                Form::Grid => left..left + n,
                Form::Lists => left..left + n * n,
                Form::Wrapped => 0..row.values.len(),
            };
            let entry = |(&value, &kind)| if kind == Kind::Number { value } else { blank };
            cells.extend(row.values[fields.clone()].iter().zip(&row.kinds[fields]).map(entry));
            if cells.len() == n * n {
                break;
            }
        }
        let square = Square::new(cells).expect("a layout has n² cells, and an order in range");
        if rows[top].by_columns { Square::from_fn(n, |i, j| square.at(j, i)) } else { square }
    }

    /// Such as "4 lines from line 1, field 1 as 4 squares of order 4".
    pub fn describe(&self, rows: &[Row]) -> String {
        let (place, left) = (&rows[self.rows.start].place, self.columns.start);
        let mut from = place.name(left);
        if place.sheet.is_none() {
            from += &format!(", field {}", place.column + left + 1);
        }
        let what =
            if self.len() == 1 { "one square".into() } else { format!("{} squares", self.len()) };
        let how = if self.form == Form::Grid { "" } else { ", listed row by row" };
        format!("{what} of order {}{how} from {from}", self.order)
    }
}

/// The layouts worth a look, the plainest first. `order` adds its own to those that the rows
/// suggest. With `blanks`, a square may begin or end with empty fields.
pub(super) fn candidates(
    rows: &[Row],
    order: Option<usize>,
    blanks: bool,
) -> impl Iterator<Item = Layout> {
    let first = rows.iter().position(Row::is_data).unwrap_or(0);
    let tops = (0..MARGIN.min(first)).chain(first.saturating_sub(MARGIN)..=first + MARGIN);
    let tops = tops.take_while(|&top| top < rows.len());
    let placed = if blanks { around_content(&rows[first..], first, order) } else { Vec::new() };
    let all = tops.flat_map(move |top| starting_at(rows, top, order)).chain(placed);
    all.filter(|layout| (1..=MAX_ORDER).contains(&layout.order)).unique()
}

/// The layouts that start in row `top` and take all its columns but a margin.
fn starting_at(rows: &[Row], top: usize, order: Option<usize>) -> impl Iterator<Item = Layout> {
    let (first, below) = (&rows[top], &rows[top..]);
    let unbroken = |by: Break| {
        1 + below[1..].iter().take_while(|row| row.before < by && !row.is_prose()).count()
    };
    let (block, height) = (&below[..unbroken(Break::Rule)], unbroken(Break::Gap));
    // A first row that is too long or too short is the one to blame.
    let agreed =
        below.get(1..3).and_then(|next| next.iter().map(Row::width).all_equal_value().ok());
    let widths = [first.width()].into_iter().chain(agreed).dedup();
    let windows = iproduct!(widths, 0..=MARGIN, 0..=MARGIN);
    let windows = windows.map(|(width, left, right)| left..width.saturating_sub(right));

    let in_rows = windows.filter(|columns| !columns.is_empty()).flat_map(move |columns| {
        let (width, mut shapes) = (columns.len(), vec![(Form::Grid, columns.len(), columns.len())]);
        for n in (height.saturating_sub(2)..=height).chain(order) {
            if n > 1 && n < width && width % n == 0 {
                shapes.push((Form::Grid, n, n));
            }
        }
        if !first.in_grid && columns.end <= first.width() {
            let is_list = |row: &&Row| {
                row.width() == first.width() && !row.texts.iter().any(|(k, _)| columns.contains(k))
            };
            let orders = order.into_iter().chain((2..=width.isqrt()).rev());
            for n in orders.filter(|&n| n > 1 && width % (n * n) == 0).take(8) {
                shapes.push((Form::Lists, n, block.iter().take_while(is_list).count().max(1)));
            }
        }
        shapes.into_iter().map(move |(form, order, height)| Layout {
            form,
            order,
            rows: top..top + height,
            columns: columns.clone(),
        })
    });

    let lines = block.iter().take_while(|row| row.texts.is_empty() && !row.in_grid);
    let widths = lines.map(Row::width).collect_vec();
    let (size, end) = (widths.iter().sum::<usize>(), top + widths.len());
    let order = size.isqrt();
    // A row of n numbers, unless it is the last, shows a grid with a slip.
    let wraps = end > top + 1
        && order > 2
        && first.width() > 1
        && order * order == size
        && !widths[..end - top - 1].contains(&order);
    let wrapped = Layout { form: Form::Wrapped, order, rows: top..end, columns: 0..first.width() };
    in_rows.chain(wraps.then_some(wrapped))
}

/// The grids that hold the filled part of a partial square, wherever that lies among empty fields.
/// `rows` start with its first filled row, which is number `top`.
fn around_content(rows: &[Row], top: usize, order: Option<usize>) -> Vec<Layout> {
    let height = 1 + rows[1..].iter().take_while(|row| row.before < Break::End).count();
    let last = rows[..height].iter().rposition(Row::is_data).unwrap_or(0);
    let data = rows[..=last].iter().filter(|row| row.is_data());
    let filled = data.flat_map(|row| (0..row.width()).filter(|&k| row.is_filled(k)));
    let (left, right) = filled.minmax().into_option().unwrap_or_default();
    let width = rows[0].width().max(rows[last].width());

    let sizes = iproduct!([last + 1, right + 1 - left, width, top + height], 0..=MARGIN);
    let orders = sizes.filter_map(|(size, margins)| size.checked_sub(margins)).chain(order);
    // Two places on each side are enough to show that there is a choice.
    let starts = |first: usize, last: usize, n: usize| {
        let earliest = (last + 1).saturating_sub(n);
        (first.saturating_sub(MARGIN)..=first + 2).chain([earliest, earliest + 1])
    };
    let mut layouts = Vec::new();
    for n in orders.unique() {
        for (i, j) in iproduct!(starts(top, top + last, n), starts(left, right, n)) {
            if i + n <= top + height && j + n <= width {
                layouts.push(Layout::grid(n, i, j));
            }
        }
    }
    layouts
}
