//! The ways in which squares might lie among the first rows.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::row::{Break, Row};
use super::token::Kind;
use crate::square::MAX_ORDER;

/// The most rows or columns of labels and totals on one side of a square.
pub(super) const MARGIN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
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
    pub shape: Shape,
    pub order: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Layout {
    /// The number of squares.
    pub fn squares(&self) -> usize {
        match self.shape {
            Shape::Wrapped => 1,
            _ => self.rows.len() * self.columns.len() / self.order.pow(2),
        }
    }

    /// The row and column at which square `k` starts.
    pub fn corner(&self, k: usize) -> (usize, usize) {
        let (width, n) = (self.columns.len(), self.order);
        match self.shape {
            Shape::Lists => {
                (self.rows.start + k * n * n / width, self.columns.start + k * n * n % width)
            }
            _ => (self.rows.start, self.columns.start + k * n),
        }
    }

    /// The cells of square `k`, row by row, with 0 for whatever is no number. The window must lie
    /// within the rows.
    pub fn cells(&self, rows: &[Row], k: usize) -> Vec<i64> {
        let (n, (top, left)) = (self.order, self.corner(k));
        let mut cells = Vec::with_capacity(n * n);
        match self.shape {
            Shape::Lists => cells.extend(&rows[top].values[left..][..n * n]),
            Shape::Grid => rows[self.rows.clone()]
                .iter()
                .for_each(|row| cells.extend(&row.values[left..][..n])),
            Shape::Wrapped => {
                rows[self.rows.clone()].iter().for_each(|row| cells.extend(&row.values))
            }
        }
        if rows[top].by_columns {
            (0..n).array_combinations().for_each(|[i, j]| cells.swap(i * n + j, j * n + i));
        }
        cells
    }
}

/// The layouts worth a look, the plainest first. `order` adds its own to those that the rows
/// suggest. With `blanks`, a square may begin or end with empty fields.
pub(super) fn candidates(
    rows: &[Row],
    order: Option<usize>,
    blanks: bool,
) -> impl Iterator<Item = Layout> {
    let data = rows.iter().positions(|row| row.has_content() && !row.is_prose());
    let first = data.clone().next().unwrap_or(0);
    let last = data.take(MARGIN + 1).last().unwrap_or(0);
    let tops = (0..=last.min(MARGIN))
        .chain(first.saturating_sub(MARGIN).max(MARGIN + 1)..=last + usize::from(blanks));
    let tops =
        tops.chain((blanks && last < MARGIN).then_some(last + 1)).filter(|&top| top < rows.len());
    let plain = tops.flat_map(move |top| beside_margins(rows, top, order));
    let placed = std::iter::once(())
        .filter(move |()| blanks)
        .flat_map(move |()| around_content(rows, order));
    plain.chain(placed).filter(|layout| (1..=MAX_ORDER).contains(&layout.order)).unique()
}

/// The layouts that start in row `top` and take all its columns but a margin.
fn beside_margins(rows: &[Row], top: usize, order: Option<usize>) -> impl Iterator<Item = Layout> {
    let (first, below) = (&rows[top], &rows[top..]);
    let unbroken = |by: Break| 1 + below[1..].iter().take_while(|row| row.before < by).count();
    let (block, height) = (&below[..unbroken(Break::Rule)], unbroken(Break::Gap));
    // A first row that is too long or too short is the one to blame.
    let widths = [first.width()].into_iter().chain(
        below
            .get(1..3)
            .filter(|next| next[0].width() == next[1].width())
            .map(|next| next[0].width()),
    );
    let windows = iproduct!(widths.dedup(), 0..=MARGIN, 0..=MARGIN);
    let windows = windows.filter_map(|(width, left, right)| {
        Some(left..width.checked_sub(right).filter(|&end| end > left)?)
    });

    let in_rows = windows.flat_map(move |columns| {
        let width = columns.len();
        let layout = |shape, order, height| Layout {
            shape,
            order,
            rows: top..top + height,
            columns: columns.clone(),
        };
        let abreast = (height.saturating_sub(2)..=height)
            .chain(order)
            .filter(|&n| n > 1 && n < width && width % n == 0);
        let mut layouts =
            [width].into_iter().chain(abreast).map(|n| layout(Shape::Grid, n, n)).collect_vec();

        let is_list = |row: &&Row| {
            row.width() == first.width()
                && row.kinds[columns.clone()]
                    .iter()
                    .all(|&kind| kind != Kind::Word && kind != Kind::Unfit)
        };
        if !first.in_grid && width > 1 && columns.end <= first.width() {
            let lists = block.iter().take_while(is_list).count().max(1);
            let orders = (3..=width.isqrt())
                .rev()
                .chain(order)
                .chain([2])
                .filter(|&n| n > 1 && n.checked_mul(n).is_some_and(|size| width % size == 0));
            layouts.extend(orders.take(8).map(|n| layout(Shape::Lists, n, lists)));
        }
        layouts
    });

    let wrapped = block.iter().take_while(|row| row.texts.is_empty() && !row.in_grid);
    let (height, size) =
        wrapped.fold((0, 0), |(height, size), row| (height + 1, size + row.width()));
    let (order, columns) = (size.isqrt(), 0..first.width());
    let is_wrapped = height > 1 && order * order == size && order != first.width();
    in_rows.chain(is_wrapped.then_some(Layout {
        shape: Shape::Wrapped,
        order,
        rows: top..top + height,
        columns,
    }))
}

/// The grids that hold the filled part of a partial square, wherever that lies among empty fields.
fn around_content(rows: &[Row], order: Option<usize>) -> Vec<Layout> {
    let is_data = |row: &Row| row.has_content() && !row.is_prose();
    let Some(top) = rows.iter().position(is_data) else { return Vec::new() };
    let end = top + 1 + rows[top + 1..].iter().take_while(|row| row.before < Break::End).count();
    let bottom = rows[..end].iter().rposition(is_data).unwrap_or(top);
    let filled = rows[top..=bottom].iter().filter(|row| is_data(row)).flat_map(|row| {
        row.kinds.iter().positions(|kind| matches!(kind, Kind::Number | Kind::Blank))
    });
    let (left, right) = filled.minmax().into_option().unwrap_or_default();

    let sizes = [bottom + 1 - top, right + 1 - left, rows[top].width(), end];
    let orders =
        iproduct!(sizes, 0..=MARGIN).filter_map(|(size, margins)| size.checked_sub(margins));
    // Two places on each side are enough to show that there is a choice.
    let starts = |first: usize, last: usize, n: usize| {
        let earliest = (last + 1).saturating_sub(n);
        (first.saturating_sub(MARGIN)..=first + 2).chain([earliest, earliest + 1])
    };
    let mut layouts = Vec::new();
    for n in orders.chain(order).unique() {
        for (i, j) in iproduct!(starts(top, bottom, n), starts(left, right, n)) {
            if i + n <= end && j + n <= rows[top].width().max(rows[bottom].width()) {
                layouts.push(Layout {
                    shape: Shape::Grid,
                    order: n,
                    rows: i..i + n,
                    columns: j..j + n,
                });
            }
        }
    }
    layouts
}
