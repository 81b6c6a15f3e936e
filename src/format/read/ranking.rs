//! Chooses among the layouts that account for every number, and says what is left in doubt.
//!
//! A reading that [`is_certain`](Reading::is_certain) is taken at once. Otherwise each rule in turn
//! keeps the readings that do best by it:
//!
//! 1. [`is_credible`](Reading::is_credible): its numbers may be squares at all.
//! 2. [`has_the_order_asked`]: it has any order that the user gave.
//! 3. [`holds_most_values`]: it holds most of 1…n², and then it is magic.
//! 4. [`has_no_margin_inside`]: no edge of it looks like labels or totals.
//! 5. [`uses_the_empty_lines`]: as a partial square, it leaves no empty lines over.
//! 6. [`takes_numbers_for_cells`]: numbers are a title or labels only if they cannot be cells.
//! 7. [`fits_most_closely`]: it is filled to its edges, and then it is the largest.
//!
//! Three rules can still refuse the one that is left: [`refuse_a_twin`], [`refuse_a_zero`] and
//! [`refuse_a_wrong_total`].

use std::cmp::Reverse;

use itertools::Itertools;

use super::audit::{Audit, Context};
use super::layout::{Form, Layout, candidates};
use super::margins::LOOSE;
use super::row::{Break, Row};
use super::token::Kind;
use super::values::{is_numbering, marginal_edge, share};
use crate::error::Error;
use crate::model::square::{Line, MAX_ORDER, Rules, Square};

/// What the rows are read as.
pub(super) struct Choice {
    pub layout: Layout,
    pub squares: Vec<Square>,
    /// The first row that is left for the next square.
    pub end: usize,
    pub doubts: Vec<String>,
    /// Whether a doubt names another reading that needs no more labels.
    pub contested: bool,
    /// What the margins of a partial square ask of all its rows or columns.
    pub totals: Vec<i64>,
}

/// A layout, with what its values say.
struct Reading<'a> {
    audit: Audit<'a>,
    /// The share of 1…n² that its squares hold, or 0 if that is less than three quarters.
    share: f64,
    is_magic: bool,
    edge: Option<Line>,
}

pub(super) fn choose(rows: &[Row], context: Context) -> Result<Choice, Error> {
    let (mut readings, mut flawed) = (Vec::new(), Vec::new());
    for layout in candidates(rows, context.order.or(context.streak), context.blanks) {
        let audit = Audit::new(layout, rows, context);
        if audit.flaw.is_some() {
            flawed.push(audit);
            continue;
        }
        let (reading, squares) = Reading::new(audit);
        if reading.audit.flaw.is_some() {
            flawed.push(reading.audit);
        } else if reading.is_certain() {
            return Ok(reading.chosen(squares, None));
        } else {
            readings.push(reading);
        }
    }

    let is_asked = |layout: &Layout| has_the_order_asked(layout, context);
    let mut left =
        readings.iter().filter(|it| it.is_credible() && is_asked(&it.audit.layout)).collect_vec();
    keep_best(&mut left, holds_most_values);
    keep_best(&mut left, has_no_margin_inside);
    keep_best(&mut left, uses_the_empty_lines);
    keep_best(&mut left, takes_numbers_for_cells);
    keep_best(&mut left, fits_most_closely);
    let Some(best) = left.first() else {
        let other = readings.iter().find(|reading| reading.is_credible());
        let distance = |audit: &&Audit<'_>| {
            let flaws = audit.flaws + usize::from(!is_asked(&audit.layout));
            (audit.layout.order <= LOOSE && flaws > 1, flaws, Reverse(audit.layout.order))
        };
        return Err(refusal(&rows[0], context.order, other, flawed.iter().min_by_key(distance)));
    };
    let layout = &best.audit.layout;
    if context.blanks {
        refuse_a_twin(rows, &left)?;
        if !context.has_zero_in(rows, layout) {
            refuse_a_zero(rows, layout)?;
        }
    } else if context.order.is_none() {
        refuse_a_wrong_total(rows, best, &flawed)?;
    }
    let rival = readings.iter().find(|it| is_asked(&it.audit.layout) && it.rivals(best));
    Ok(best.chosen(Reading::new(Audit::new(layout.clone(), rows, context)).1, rival))
}

fn has_the_order_asked(layout: &Layout, context: Context) -> bool {
    context.order.is_none_or(|order| order == layout.order)
}

fn holds_most_values(reading: &Reading<'_>) -> (u64, bool) {
    (reading.share.to_bits(), reading.is_magic)
}

fn has_no_margin_inside(reading: &Reading<'_>) -> bool {
    reading.share > 0.0 || reading.edge.is_none()
}

fn uses_the_empty_lines(reading: &Reading<'_>) -> bool {
    !reading.leaves_empty_lines()
}

fn takes_numbers_for_cells(reading: &Reading<'_>) -> (bool, Reverse<usize>) {
    (reading.audit.title.is_none(), Reverse(reading.audit.labels))
}

fn fits_most_closely(reading: &Reading<'_>) -> (bool, usize) {
    (reading.is_tight(), reading.audit.layout.order)
}

/// A partial square has too few values to tell two equally good readings apart.
fn refuse_a_twin(rows: &[Row], left: &[&Reading<'_>]) -> Result<(), Error> {
    let [best, twin, ..] = left else { return Ok(()) };
    let [layout, other] = [&best.audit.layout, &twin.audit.layout];
    let both = format!("{} or {}", layout.describe(rows), other.describe(rows));
    let message = format!("this could be {both}; mark blanks with `.`");
    Err(rows[layout.rows.start].place.error(layout.columns.start, message))
}

/// Where a partial square marks its blanks in another way, a 0 is meant as a value, which it cannot be.
fn refuse_a_zero(rows: &[Row], layout: &Layout) -> Result<(), Error> {
    let mut cells = rows[layout.rows.clone()].iter().flat_map(|row| {
        let columns =
            if layout.form == Form::Wrapped { 0..row.width() } else { layout.columns.clone() };
        columns.map(move |k| (row, k))
    });
    let has_marks = cells.clone().any(|(row, k)| row.kinds[k] != Kind::Number);
    match cells.find(|&(row, k)| has_marks && row.kinds[k] == Kind::Number && row.values[k] == 0) {
        Some((row, k)) => Err(row.place.error(
            k,
            "0 is not among the values; if it is a blank, mark it like the other blanks",
        )),
        None => Ok(()),
    }
}

/// A normal square with a wrong total is an error, and not part of the larger square `best`.
fn refuse_a_wrong_total(
    rows: &[Row],
    best: &Reading<'_>,
    flawed: &[Audit<'_>],
) -> Result<(), Error> {
    /// The share of 1…n² from which a grid is taken for a normal square with a slip.
    const NEARLY_ALL: f64 = 0.93;
    let smaller = 3..best.audit.layout.order.min(256);
    for audit in flawed {
        let Layout { order, rows: window, columns, .. } = &audit.layout;
        let is_flawed_outside = audit.flaw.is_some_and(|(i, k)| {
            i < rows.len() && rows[i].is_filled(k) && !(window.contains(&i) && columns.contains(&k))
        });
        if is_flawed_outside
            && smaller.contains(order)
            && audit.layout.len() == 1
            && share(&audit.layout.square(rows, 0), false) > best.share.max(NEARLY_ALL)
            && let Some(error) = audit.error()
        {
            return Err(error);
        }
    }
    Ok(())
}

fn keep_best<T, K: Ord>(items: &mut Vec<&T>, merit: impl Fn(&T) -> K) {
    let best = items.iter().map(|item| merit(item)).max();
    items.retain(|item| Some(merit(item)) == best);
}

fn refusal(
    first: &Row,
    order: Option<usize>,
    other: Option<&Reading<'_>>,
    nearest: Option<&Audit<'_>>,
) -> Error {
    let numbers = first.count(Kind::Number);
    let message = if let Some((asked, other)) = order.zip(other) {
        format!("this square has order {}, not {asked}", other.audit.layout.order)
    } else if numbers > MAX_ORDER {
        format!("a row of {numbers} numbers is over the limit of order {MAX_ORDER}")
    } else if let Some(error) = nearest.and_then(Audit::error) {
        return error;
    } else {
        "the numbers here belong to no square; if they are one, give --order".into()
    };
    first.place.error(0, message)
}

impl<'a> Reading<'a> {
    fn new(audit: Audit<'a>) -> (Self, Vec<Square>) {
        let (layout, blanks) = (&audit.layout, audit.context.blanks);
        let squares = (0..layout.len()).map(|k| layout.square(audit.rows, k)).collect_vec();
        let mean = squares.iter().map(|it| share(it, blanks)).sum::<f64>() / squares.len() as f64;
        // 1, 2, 3, … in a row is more likely to number some columns.
        let counts =
            layout.form == Form::Lists && squares.len() == 1 && is_numbering(squares[0].cells());
        let least = if layout.order > LOOSE { 0.75 } else { 1.0 };
        let share = if mean < least || counts { 0.0 } else { mean };
        let mut reading = Self { audit, share, is_magic: false, edge: None };
        if share < 1.0 || !reading.is_certain() {
            let rules = Rules { allow_non_normal: true, ..Rules::default() };
            reading.is_magic = !blanks && squares.iter().all(|it| it.check(&rules).is_valid());
            if reading.audit.layout.is_plain() && !reading.is_magic && (blanks || share < 1.0) {
                reading.edge = marginal_edge(&squares[0]);
                reading.look_for_a_lost_row();
            }
        }
        (reading, squares)
    }

    /// If a margin may have slipped into the window, a line as long on the other side is the lost
    /// row.
    fn look_for_a_lost_row(&mut self) {
        let (rows, window) = (self.audit.rows, self.audit.layout.rows.clone());
        let (i, lower) = match self.edge {
            Some(Line::Row(0)) => (window.end, window.end),
            Some(Line::Row(_)) => (window.start.wrapping_sub(1), window.start),
            _ => return,
        };
        let Some(row) = rows.get(i).filter(|_| rows[lower].before < Break::End) else { return };
        // A row that starts a block of its own belongs to the next square.
        let inner = rows[window.start + 1..window.end].iter().map(|row| row.before).max();
        let goes_on =
            rows.get(i + 1).is_some_and(|next| next.is_data() && Some(next.before) <= inner);
        if Some(rows[lower].before) > inner && goes_on {
            return;
        }
        let slack = usize::from(row.count(Kind::Number) + row.count(Kind::Blank) > 0);
        if row.width() > 1 && row.width().abs_diff(rows[window.start].width()) <= slack {
            match row.texts.last() {
                Some(&(k, _)) => self.audit.fail(i, k, 1),
                None if row.is_data() => self.audit.stray(i),
                None => {}
            }
        }
    }

    /// Whether no other reading could be as good.
    fn is_certain(&self) -> bool {
        let Audit { layout, context, labels, .. } = &self.audit;
        let n = layout.order;
        // Labels or totals would leave out more values than this.
        let is_bare =
            layout.is_plain() && *labels == 0 && (1.0 - self.share) * (2 * n + 1) as f64 <= 1.0;
        let goes_on =
            layout.form == Form::Lists && context.streak == Some(n) && layout.rows.start == 0;
        !context.blanks
            && n > LOOSE
            && has_the_order_asked(layout, *context)
            && (is_bare || goes_on || self.is_magic && self.share == 1.0)
    }

    /// One grid is a square by its shape. Lists and squares side by side must also hold most of
    /// 1…n², or be all the input, or have the order that the user gave.
    fn is_credible(&self) -> bool {
        let &Audit { ref layout, rows, context, end, .. } = &self.audit;
        let (first, n) = (&rows[layout.rows.start], layout.order);
        let is_all =
            context.serial == 0 && layout.len() == 1 && !rows[end..].iter().any(Row::is_data);
        let is_asked = context.order == Some(n);
        if is_asked && layout.form != Form::Wrapped {
            !context.blanks || layout.len() == 1
        } else if n <= LOOSE && layout.columns.len() < first.width() && !layout.is_plain() {
            false
        } else if n == 1 {
            first.width() == 1 && (first.values == [1] || first.in_grid || is_all)
        } else if context.blanks {
            let is_listed = is_all && (layout.form == Form::Lists || self.share > 0.0);
            n > LOOSE && (layout.is_plain() || is_listed) || layout.is_plain() && first.width() == n
        } else {
            let is_listed =
                is_all && layout.form == Form::Lists && (n > LOOSE || is_numbering(&first.values));
            layout.is_plain()
                || self.share > 0.0
                || is_listed
                || self.is_magic && layout.form == Form::Wrapped
        }
    }

    /// Whether the row and the column at these places are empty along the window.
    fn has_empty(&self, i: usize, j: usize) -> bool {
        let Audit { layout, rows, .. } = &self.audit;
        let is_empty =
            |i: usize, j: usize| rows.get(i).and_then(|row| row.kinds.get(j)) == Some(&Kind::Empty);
        layout.columns.clone().all(|j| is_empty(i, j))
            || layout.rows.clone().all(|i| is_empty(i, j))
    }

    /// Whether its filled fields reach all four of its edges.
    fn is_tight(&self) -> bool {
        let Layout { rows, columns, .. } = &self.audit.layout;
        !self.has_empty(rows.start, columns.start) && !self.has_empty(rows.end - 1, columns.end - 1)
    }

    /// A spreadsheet saves the empty lines above and to the left of a table, so those do not count.
    fn leaves_empty_lines(&self) -> bool {
        let Layout { rows, columns, .. } = &self.audit.layout;
        let before = self.has_empty(rows.start.wrapping_sub(1), columns.start.wrapping_sub(1));
        self.audit.context.blanks
            && (self.has_empty(rows.end, columns.end) || before && !self.is_tight())
    }

    /// Whether it deserves a mention beside the reading that is taken.
    fn rivals(&self, best: &Self) -> bool {
        let (this, that) = (&self.audit.layout, &best.audit.layout);
        let is_possible = if self.audit.context.blanks {
            // Of a partial square, any part that holds the given cells is a smaller one.
            let is_part = this.order < that.order
                && self.leaves_empty_lines()
                && self.audit.labels <= best.audit.labels;
            self.is_credible() && self.share >= best.share && !is_part
        } else {
            self.is_credible()
                || that.is_plain() && this.order > 3 && this.order.pow(2) == this.columns.len()
        };
        this != that && this.order > LOOSE && is_possible
    }

    fn chosen(&self, squares: Vec<Square>, rival: Option<&Self>) -> Choice {
        let &Audit { ref layout, rows, context, end, title, labels, .. } = &self.audit;
        let (first, left) = (&rows[layout.rows.start], layout.columns.start);
        let mut doubts = Vec::new();
        if let Some(i) = title {
            doubts.push(format!("{}: took these numbers for a title", rows[i].place.name(0)));
        }
        // Empty fields beside a partial square, and a sheet's edges, do not show its extent.
        let is_unbounded = context.blanks
            && layout.is_plain()
            && match first.place.sheet {
                Some(_) => !first.in_grid && (context.order.is_none() || !self.is_tight()),
                None => {
                    context.order.is_none()
                        && self.leaves_empty_lines()
                        && first.width() > layout.order
                }
            };
        let read = || format!("read {}", layout.describe(rows));
        if let Some(rival) = rival {
            let (order, other) = (rival.audit.layout.order, rival.audit.layout.describe(rows));
            let cure = if order == layout.order {
                ", not".into()
            } else {
                format!("; give --order {order} to read")
            };
            doubts.push(format!("{}{cure} {other}", read()));
        } else if is_unbounded || layout.form == Form::Wrapped && !self.is_magic {
            doubts.push(read());
        }
        // A partial square may well begin with 1, 2, 3.
        if let Some(line) = self.edge
            && (self.share < 1.0 || left + labels > 0)
        {
            let place = first.place.name(left);
            doubts.push(format!(
                "{place}: took {line} for cells, though it looks like labels or totals"
            ));
        }
        let is_normal = self.share == 1.0 && !context.blanks;
        if let Some(row) = rows[layout.rows.clone()].iter().find(|row| row.has_raised && !is_normal)
        {
            doubts.push(format!("{}: took raised digits for a footnote's mark", row.place.name(0)));
        }
        let contested = rival.is_some_and(|rival| rival.audit.labels <= labels);
        let has_blanks = context.blanks && squares[0].cells().contains(&0);
        let totals = if has_blanks { self.audit.common_totals() } else { Vec::new() };
        Choice { layout: layout.clone(), squares, end, doubts, contested, totals }
    }
}
