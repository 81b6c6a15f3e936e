//! Chooses among the layouts that account for every number, and says what it had to guess.
//!
//! The values decide. Squares that hold nearly all of 1…n² are likelier than any others, and valid
//! ones do not arise by accident, so they leave no doubt. In a partial square, the given values must
//! at least differ and be in range.

use std::cmp::Reverse;

use itertools::Itertools;

use super::audit::{Audit, audit};
use super::layout::{Layout, MARGIN, Shape, candidates};
use super::likeness::{NORMAL, is_numbering};
use super::row::{Break, Row};
use super::token::Kind;
use crate::error::Error;
use crate::square::MAX_ORDER;

/// What the rows are read as.
pub(super) struct Choice {
    pub audit: Audit,
    pub note: Option<String>,
    /// Whether the note names another reading.
    pub contested: bool,
}

/// What is known before the rows are read.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub order: Option<usize>,
    pub blanks: bool,
    /// The number of squares before these.
    pub serial: usize,
    /// The order of the listed squares that these rows follow with no break.
    pub streak: Option<usize>,
}

/// How a partial square lies among empty fields, from the least likely to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Loose,
    /// Its filled fields reach all four of its edges.
    Tight,
    /// It takes all the empty fields around them.
    Whole,
    /// It is tight, and the empty fields lie where a spreadsheet writes them: above and to the left.
    Flush,
}

impl Fit {
    fn of(Layout { rows: height, columns, .. }: &Layout, rows: &[Row]) -> Self {
        let is_empty =
            |i: usize, j: usize| rows.get(i).and_then(|row| row.kinds.get(j)) == Some(&Kind::Empty);
        let empty_row = |i: usize| columns.clone().all(|j| is_empty(i, j));
        let empty_column = |j: usize| height.clone().all(|i| is_empty(i, j));
        let tight = !(empty_row(height.start)
            || empty_row(height.end - 1)
            || empty_column(columns.start)
            || empty_column(columns.end - 1));
        let before =
            empty_row(height.start.wrapping_sub(1)) || empty_column(columns.start.wrapping_sub(1));
        match (tight, before, empty_row(height.end) || empty_column(columns.end)) {
            (true, _, false) => Self::Flush,
            (false, false, false) => Self::Whole,
            (true, _, true) => Self::Tight,
            _ => Self::Loose,
        }
    }
}

struct Reading {
    audit: Audit,
    fit: Fit,
    /// Whether empty lines lie between all its rows or none.
    unbroken: bool,
    /// Whether it is too far-fetched to be taken without `--order`.
    far_fetched: bool,
}

pub(super) fn choose(rows: &[Row], context: Context) -> Result<Choice, Error> {
    let Context { order, blanks, serial, streak } = context;
    let (mut readings, mut flawed) = (Vec::new(), Vec::new());
    for layout in candidates(rows, order.or(streak), blanks) {
        let mut reading = Reading::new(audit(layout, rows, blanks, serial), rows, context);
        if reading.is_certain(context) {
            return Ok(reading.chosen(rows, context, None));
        }
        // Large squares are built again for the one reading that is chosen.
        reading.audit.squares.clear();
        if reading.audit.flaw.is_none() { &mut readings } else { &mut flawed }.push(reading);
    }

    readings.sort_by_key(|reading| Reverse(reading.rank()));
    let fits = |reading: &Reading| {
        let Layout { shape, order: found, .. } = reading.audit.layout;
        order.is_none_or(|order| order == found)
            && (!reading.far_fetched
                || order.is_some()
                    && shape != Shape::Wrapped
                    && !(blanks && reading.audit.layout.squares() > 1))
    };
    let best = readings.iter().position(fits).map(|k| readings.remove(k));
    let Some(mut best) = best else {
        let nearest = flawed.iter().min_by_key(|reading| reading.distance(order));
        return Err(refusal(
            rows,
            order,
            readings.iter().find(|other| !other.far_fetched),
            nearest,
        ));
    };
    // A normal square with a wrong margin is an error, not part of some larger square.
    let outdoes = |other: &&Reading| {
        other.is_nearly_normal(context)
            && other.audit.likeness > best.audit.likeness
            && other.audit.layout.order < best.audit.layout.order
    };
    if let Some(normal) = flawed.iter().find(outdoes).filter(|_| order.is_none()) {
        return Err(refusal(rows, order, None, Some(normal)));
    }

    let layout = best.audit.layout.clone();
    let rival = readings.iter().find(|other| {
        order.is_none_or(|order| order == other.audit.layout.order)
            && best.is_rivalled_by(other, blanks)
    });
    if let Some(rival) = rival.filter(|rival| blanks && rival.rank() == best.rank()) {
        let (top, left) = layout.corner(0);
        return Err(rows[top].place.error(
            left,
            format!(
                "this could be {} or {}; mark blanks with `.`",
                describe(&layout, rows),
                describe(&rival.audit.layout, rows)
            ),
        ));
    }
    best.audit = audit(layout, rows, blanks, serial);
    Ok(best.chosen(rows, context, rival))
}

fn refusal(
    rows: &[Row],
    order: Option<usize>,
    sound: Option<&Reading>,
    nearest: Option<&Reading>,
) -> Error {
    match (order, sound, nearest) {
        (Some(order), Some(Reading { audit: Audit { layout, .. }, .. }), _) => {
            let (top, left) = layout.corner(0);
            rows[top]
                .place
                .error(left, format!("this square has order {}, not {order}", layout.order))
        }
        _ if rows[0].width() > MAX_ORDER + 2 * MARGIN && rows[0].texts.is_empty() => {
            rows[0].place.error(
                0,
                format!(
                    "a row of {} numbers is over the limit of order {MAX_ORDER}",
                    rows[0].width()
                ),
            )
        }
        (_, _, Some(Reading { audit: audit @ Audit { flaw: Some(flaw), .. }, .. })) => {
            audit.error(*flaw, rows)
        }
        _ => rows[0]
            .place
            .error(0, "the numbers here belong to no square; if they are one, give --order"),
    }
}

impl Reading {
    fn new(audit: Audit, rows: &[Row], Context { blanks, serial, .. }: Context) -> Self {
        let (Layout { shape, order, rows: height, columns }, squares) =
            (&audit.layout, &audit.squares);
        let (likeness, plain) = (audit.likeness, *shape == Shape::Grid && squares.len() == 1);
        let fit =
            if blanks && *shape == Shape::Grid { Fit::of(&audit.layout, rows) } else { Fit::Flush };

        let first = &rows[height.start];
        // One odd line is a square only if there is nothing else that it could belong to.
        let alone = serial == 0
            && squares.len() == 1
            && rows[height.end.min(rows.len())..].iter().all(|row| {
                row.is_prose() || row.count(Kind::Number) <= 2 && row.width() != first.width()
            });
        let counts = squares.len() == 1 && is_numbering(squares[0].cells());
        let far_fetched = match shape {
            _ if *order == 1 => {
                first.width() > 1
                    || !(first.values == [1] || first.in_grid || serial == 0 && rows.len() == 1)
            }
            Shape::Grid if plain => *order == 2 && blanks && columns.len() < first.width(),
            Shape::Lists if *order == 2 => {
                blanks || likeness < NORMAL || counts && !alone || columns.len() < first.width()
            }
            Shape::Lists if blanks || likeness == 0 || counts => !alone,
            Shape::Lists => false,
            Shape::Wrapped
                if !audit.is_magic
                    && (first.width() <= 2
                        || rows[height.clone()].iter().any(|row| row.width() == *order)) =>
            {
                true
            }
            Shape::Wrapped if blanks => {
                likeness == 0
                    || first.width() < *order
                    || rows[height.end - 1].width() >= first.width()
            }
            Shape::Grid | Shape::Wrapped => blanks || *order == 2 || likeness == 0,
        };
        let unbroken = rows
            .iter()
            .take(height.end)
            .skip(height.start + 1)
            .map(|row| row.before >= Break::Gap)
            .all_equal();
        Self { audit, fit, unbroken, far_fetched }
    }

    fn is_nearly_normal(&self, context: Context) -> bool {
        !context.blanks
            && self.audit.layout.order > 2
            && self.audit.likeness >= NORMAL - NORMAL / 16 - 1
    }

    /// Whether no other reading could be as good.
    fn is_certain(&self, context: Context) -> bool {
        let Audit { layout, flaw, margins, squares, .. } = &self.audit;
        let n = layout.order;
        // Labels or totals would leave out more values than this.
        let complete = NORMAL - self.audit.likeness <= NORMAL / (2 * n + 1);
        let plain = layout.shape == Shape::Grid && squares.len() == 1 && *margins == 0 && complete;
        let goes_on =
            layout.shape == Shape::Lists && context.streak == Some(n) && layout.rows.start == 0;
        flaw.is_none()
            && !context.blanks
            && n > 2
            && context.order.is_none_or(|order| order == n)
            && (plain || goes_on || self.audit.is_magic && self.audit.likeness == NORMAL)
    }

    /// The greater, the likelier.
    fn rank(&self) -> impl Ord + use<> {
        let Audit { layout, margins, title, edge, .. } = &self.audit;
        (
            self.audit.likeness,
            self.unbroken,
            self.audit.is_magic,
            title.is_none(),
            edge.is_none(),
            Reverse(*margins),
            self.fit,
            layout.order,
        )
    }

    /// The less, the likelier that its flaw is the one to tell.
    fn distance(&self, order: Option<usize>) -> impl Ord + use<> {
        let Audit { layout, cost, .. } = &self.audit;
        let unasked = order.is_some_and(|order| order != layout.order);
        (layout.order <= 2 && *cost > 1, cost + usize::from(unasked), Reverse(layout.order))
    }

    /// Whether the other reading deserves a mention.
    fn is_rivalled_by(&self, other: &Self, blanks: bool) -> bool {
        let (this, that) = (&self.audit.layout, &other.audit.layout);
        // Of a partial square, any part that holds the given cells is a smaller one.
        let is_part = blanks && that.order < this.order && other.fit != Fit::Flush;
        that.order > 2
            && !is_part
            && (!blanks || other.audit.likeness >= self.audit.likeness)
            && (!other.far_fetched
                || (this.shape, that.shape) == (Shape::Grid, Shape::Lists)
                    && that.order > 3
                    && that.order.pow(2) == that.columns.len()
                    && !blanks)
    }

    fn chosen(self, rows: &[Row], context: Context, rival: Option<&Self>) -> Choice {
        let layout = &self.audit.layout;
        let (top, left) = layout.corner(0);
        let first = &rows[top];
        // Empty fields beside a partial square, and a sheet's edges, do not show its extent.
        let spare = layout.columns.end < first.width()
            && first.kinds[layout.columns.end] == Kind::Empty
            || left > 0 && first.kinds[left - 1] == Kind::Empty;
        let unbounded = context.blanks
            && match first.place.sheet {
                Some(_) => matches!(self.fit, Fit::Loose | Fit::Whole) || context.order.is_none(),
                None => self.fit <= Fit::Tight && context.order.is_none() && spare,
            };
        let guessed = layout.shape == Shape::Wrapped && !self.audit.is_magic;
        // A partial square may well begin with 1, 2, 3.
        let is_bare = self.audit.likeness == NORMAL && left == 0 && self.audit.margins == 0;
        let edge = self.audit.edge.filter(|_| !is_bare).map(|line| {
            format!(
                "{}: took {line} for cells, though it looks like labels or totals",
                first.place.name(left)
            )
        });
        let read = || format!("{}: read {}", first.place.name(left), describe(layout, rows));
        let reading = match rival.map(|rival| &rival.audit.layout) {
            Some(other) if other.order != layout.order => Some(format!(
                "{}; give --order {} to read {}",
                read(),
                other.order,
                describe(other, rows)
            )),
            Some(other) => Some(format!("{}, not {}", read(), describe(other, rows))),
            None => (unbounded || guessed).then(read),
        };
        let title = self
            .audit
            .title
            .map(|i| format!("{}: took these numbers for a title", rows[i].place.name(0)));
        let note = Some(title.into_iter().chain(reading).chain(edge).join("; "))
            .filter(|note| !note.is_empty());
        Choice { audit: self.audit, note, contested: rival.is_some() }
    }
}

/// Such as "4 lines of 16 numbers as 4 squares of order 4, side by side".
fn describe(layout: &Layout, rows: &[Row]) -> String {
    let (Layout { shape, order, rows: height, columns }, count) = (layout, layout.squares());
    let (top, left) = layout.corner(0);
    let place = &rows[top].place;
    let from = match place.sheet {
        Some(_) => place.name(left),
        None => format!("line {}, field {}", place.line, place.column + left + 1),
    };
    let lines = match height.len() {
        1 => format!("{} numbers", columns.len()),
        lines if *shape == Shape::Wrapped => format!("{lines} lines"),
        lines => format!("{lines} lines of {} numbers", columns.len()),
    };
    let squares = if count == 1 { "one square".into() } else { format!("{count} squares") };
    let manner = match shape {
        Shape::Grid if count > 1 => ", side by side",
        Shape::Grid => "",
        Shape::Lists | Shape::Wrapped => ", listed row by row",
    };
    format!("{lines} from {from} as {squares} of order {order}{manner}")
}
