//! Reads squares as people keep them, under one rule: every number is accounted for.
//!
//! | stage | job |
//! | --- | --- |
//! | [`notation`] | turns each container into rows of tokens |
//! | [`panels`] | puts the rows in reading order |
//! | [`layout`] | lists the ways in which squares might lie among the next rows |
//! | [`audit`] | holds each way to the rule, with the [`margins`] that fit a square |
//! | [`ranking`] | takes one by its rules, and says what is left in doubt |
//! | [`unread_numbers`] | makes sure, on its own, that what all those passed over hides no square |
//!
//! Only the rows of one square, and a few more, are held at a time.

mod audit;
mod layout;
mod margins;
mod notation;
mod panels;
mod ranking;
mod row;
pub(crate) mod token;
mod unread_numbers;
mod values;

use std::collections::VecDeque;
use std::io::Read;
use std::num::NonZero;
use std::sync::Arc;

use itertools::Itertools;

use super::puzzle_file::PuzzleRules;
use crate::error::Error;
use crate::model::square::{MAX_ORDER, Square, check_order};
use audit::Context;
use layout::{Form, Layout, MARGIN};
use panels::Panels;
use ranking::{Choice, choose};
use row::{Break, MAX_FIELDS, Place, Row};
use unread_numbers::UnreadNumbers;

/// Listed squares are held only up to this weight, unless they may be one grid.
const LISTED_WEIGHT: usize = 1 << 18;

/// A list that was wrapped to fit a page has fewer numbers than this on a line.
const WRAPPED_WIDTH: usize = 50;

/// The squares in a stream, in any of the notations of `docs/formats.md`. The first error ends the
/// iteration, and input with no square in it is an error.
///
/// ```
/// use subsq_sat::format::Reader;
///
/// let text = "Kochański, 1686\n6;9;2\n3;5;7\n8;1;4\n\n[[1]]";
/// let squares: Vec<_> = Reader::new(text.as_bytes(), None).collect::<Result<_, _>>()?;
/// assert_eq!(squares[0].cells(), [6, 9, 2, 3, 5, 7, 8, 1, 4]);
/// assert_eq!(squares[1].order(), 1);
/// # Ok::<(), subsq_sat::Error>(())
/// ```
pub struct Reader<R: Read> {
    panels: Panels<R>,
    context: Context,
    /// The rows that are read but not yet accounted for.
    rows: VecDeque<Row>,
    /// Squares not yet returned, each with its row's place and its first field.
    found: VecDeque<(Square, Place, usize)>,
    /// The check of the rows that are passed over as titles.
    titles: UnreadNumbers,
    place: (Place, usize),
    /// The doubts that the user has not been told, and those about the squares that were found last.
    doubts: Vec<String>,
    latest: String,
    contested: bool,
    /// Those in the margins of a partial square, until they are taken.
    totals: Vec<i64>,
    /// The rules of the last partial square that was found, if it is a puzzle.
    puzzle: Option<Arc<PuzzleRules>>,
    ended: bool,
}

impl<R: Read> Reader<R> {
    /// `order`, if given, is the order of every square, and settles what is ambiguous.
    pub fn new(input: R, order: Option<usize>) -> Self {
        Self::with(input, order, false)
    }

    /// A reader of partial squares, whose blanks come out as 0, or as [`Square::BLANK`] where 0 is a value.
    pub fn partial(input: R, order: Option<usize>) -> Self {
        Self::with(input, order, true)
    }

    /// Says what stands for a [blank](crate::Problem::blank) in the problem of the partial squares. If that
    /// is not 0, then 0 is read as a value. A puzzle file says that for itself.
    #[must_use]
    pub fn with_blank(mut self, blank: i64) -> Self {
        self.context.has_zero = blank != 0;
        self
    }

    fn with(input: R, order: Option<usize>, blanks: bool) -> Self {
        Self {
            panels: Panels::new(input, order, blanks),
            context: Context { order, blanks, has_zero: false, serial: 0, streak: None },
            rows: VecDeque::new(),
            found: VecDeque::new(),
            titles: UnreadNumbers::default(),
            place: Default::default(),
            doubts: Vec::new(),
            latest: String::new(),
            contested: false,
            totals: Vec::new(),
            puzzle: None,
            ended: false,
        }
    }

    /// The input's one square, which a transcript may repeat. Any other is an error.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`], with the place, unless the input holds exactly one square; [`Error::Io`]
    /// if it cannot be read.
    pub fn only(&mut self) -> Result<Square, Error> {
        let square = self.next().unwrap_or_else(|| Err(self.no_square()))?;
        let (first, puzzle) = (self.place(), self.puzzle.clone());
        while let Some(other) = self.next().transpose()? {
            if other != square || self.puzzle != puzzle {
                let cure = if self.context.blanks { "; choose one with --number" } else { "" };
                let message =
                    format!("the input holds several squares: this one, and that at {first}{cure}");
                return Err(self.place.0.error(self.place.1, message));
            }
        }
        Ok(square)
    }

    /// The square with this number, from 1, as printed on a sheet of puzzles.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the input has fewer; and those of reading it up to that square.
    pub fn numbered(&mut self, number: NonZero<usize>) -> Result<Square, Error> {
        match self.up_to(number)? {
            (square, read) if read == number.get() => Ok(square),
            (_, read) => Err(no_such_number(number, read)),
        }
    }

    /// The same, but an input with one square gives that for any number.
    pub(crate) fn numbered_or_only(&mut self, number: NonZero<usize>) -> Result<Square, Error> {
        match self.up_to(number)? {
            (square, read) if read == number.get() || read == 1 => Ok(square),
            (_, read) => Err(no_such_number(number, read)),
        }
    }

    /// The square with this number or else the last, and its number.
    fn up_to(&mut self, number: NonZero<usize>) -> Result<(Square, usize), Error> {
        let mut last = (self.next().unwrap_or_else(|| Err(self.no_square()))?, 1);
        while last.1 < number.get() {
            // What was assumed about the squares before is of no concern.
            let notes = (std::mem::take(&mut self.doubts), self.take_totals());
            let Some(square) = self.next().transpose()? else {
                (self.doubts, self.totals) = notes;
                break;
            };
            last = (square, last.1 + 1);
        }
        Ok(last)
    }

    /// The residuum, values and rules of the last partial square returned, if the input is a puzzle file
    /// of this program.
    pub fn puzzle_rules(&self) -> Option<&PuzzleRules> {
        self.puzzle.as_deref()
    }

    pub(super) fn only_unambiguous(mut self) -> Result<Square, Error> {
        let square = self.only()?;
        match self.take_assumption().filter(|_| self.contested) {
            Some(note) => {
                Err(Error::parse(self.line(), format!("the input is ambiguous ({note})")))
            }
            None => Ok(square),
        }
    }

    /// The line on which the last square returned starts; in a workbook, its row.
    pub fn line(&self) -> usize {
        self.place.0.line
    }

    /// Where the last square returned starts, in words: its line, or its sheet and cell.
    pub fn place(&self) -> String {
        self.place.0.name(self.place.1)
    }

    /// What had to be assumed in reading the last square returned.
    pub fn assumption(&self) -> Option<&str> {
        Some(self.latest.as_str()).filter(|text| !text.is_empty())
    }

    /// What had to be assumed about ambiguous input since this was last called, to tell the user.
    pub fn take_assumption(&mut self) -> Option<String> {
        let mut doubts = std::mem::take(&mut self.doubts);
        doubts.extend(self.take_totals().into_iter().map(left_out));
        (!doubts.is_empty()).then(|| doubts.join("; "))
    }

    /// The totals that the margins of a partial square give to all its rows or columns, for
    /// [`ProblemBuilder::margin`](crate::ProblemBuilder::margin). Those that are not taken come
    /// with the next [assumption](Self::take_assumption), as left out.
    pub fn take_totals(&mut self) -> Vec<i64> {
        std::mem::take(&mut self.totals)
    }

    fn no_square(&self) -> Error {
        Error::parse(self.panels.scanner.line(), "the input holds no square")
    }

    /// Says how a partial square is written, or that this may be one.
    fn with_a_cure(&self, mut error: Error) -> Error {
        let Error::Parse { message, .. } = &mut error else { return error };
        if self.context.blanks {
            *message += "; a partial square is n rows of n cells, with `.` for a blank";
        } else if self.panels.scanner.last_with_blanks().is_some_and(|last| last > self.line()) {
            *message +=
                "; if the blanks here are those of a partial square, complete it with --given";
        }
        error
    }

    fn read(&mut self) -> Result<Option<Square>, Error> {
        if let Some(order) = self.context.order {
            check_order(order)?;
        }
        while self.found.is_empty() {
            self.pass_over_prose()?;
            if self.rows.is_empty() {
                self.panels.finish()?;
                self.titles.end_stretch()?;
                return if self.context.serial == 0 { Err(self.no_square()) } else { Ok(None) };
            }
            self.look_ahead();
            if self.rows[0].before != Break::None {
                self.context.streak = None;
            }
            // A 1 that stands apart is a square, unless it starts the numbering.
            let is_one = self.rows[0].values == [1]
                && self.rows.get(1).is_some_and(|next| {
                    let is_apart = next.before == Break::Comment || next.is_prose();
                    next.before >= Break::Gap
                        && (is_apart || self.context.serial > 0 || self.rows[0].in_grid)
                });
            let rows = self.rows.make_contiguous();
            match choose(if is_one { &rows[..1] } else { rows }, self.context) {
                Ok(choice) => self.accept(choice)?,
                Err(_) if let bare @ 1.. = self.bare_rows() => self.pass_over(bare)?,
                Err(error) => {
                    // Rows that another error cut short are no fault of their own.
                    if self.rows.iter().skip(1).all(|row| row.before < Break::Gap) {
                        self.panels.finish()?;
                    }
                    return Err(error);
                }
            }
        }
        Ok(self.found.pop_front().map(|(square, place, field)| {
            self.place = (place, field);
            square
        }))
    }

    fn accept(&mut self, choice: Choice) -> Result<(), Error> {
        let Layout { form, order, rows: window, .. } = choice.layout.clone();
        self.context.serial += choice.squares.len();
        self.context.streak = (form == Form::Lists).then_some(order);
        let has_zero = self.context.has_zero_in(self.rows.make_contiguous(), &choice.layout);
        let blank = if has_zero { Square::BLANK } else { 0 };
        for (k, mut square) in choice.squares.into_iter().enumerate() {
            if has_zero {
                square = choice.layout.square_with(self.rows.make_contiguous(), k, blank);
            }
            let (i, j) = choice.layout.corner(k);
            let Row { place, puzzle, .. } = &self.rows[i];
            // A full square with no rules of its own after some puzzles is part of their key.
            let is_same =
                self.puzzle.as_ref().zip(puzzle.as_ref()).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
            if !(self.context.blanks && is_same && !square.cells().contains(&blank)) {
                self.found.push_back((square, place.clone(), j));
                self.puzzle.clone_from(puzzle);
            }
        }
        self.contested |= choice.contested;
        let left_out = choice.totals.iter().copied().map(left_out);
        self.latest = choice.doubts.iter().cloned().chain(left_out).join("; ");
        if self.doubts.len() < 16 {
            self.doubts.extend(choice.doubts);
        }
        if self.totals.len() < 16 {
            self.totals.extend(choice.totals);
        }
        self.panels.scanner.note_progress();
        self.pass_over(window.start)?;
        self.rows.drain(..window.len());
        std::mem::take(&mut self.titles).end_stretch()?;
        self.pass_over(choice.end - window.end)
    }

    /// Drops the first rows, which hold no cells.
    fn pass_over(&mut self, rows: usize) -> Result<(), Error> {
        for row in self.rows.drain(..rows).filter(|row| !row.is_data()) {
            for k in 0..row.width() {
                self.titles.show(&row.text(k));
                self.titles.show(" ");
            }
            self.titles.settle(row.place.line)?;
        }
        Ok(())
    }

    /// How many rows can go because nothing but words and empty fields comes before the next edge.
    /// With no edge in sight, the last few may yet be the top of a square.
    fn bare_rows(&self) -> usize {
        let edge = self.rows.iter().skip(1).position(|row| row.before == Break::End);
        let mut rows = self.rows.iter().take(edge.map_or(usize::MAX, |k| k + 1));
        if self.rows[0].numbers().next().is_some() || rows.any(Row::is_data) {
            return 0;
        }
        edge.map_or(self.rows.len().saturating_sub(self.rows[0].width()).max(1), |k| k + 1)
    }

    /// Drops titles and captions, but not one that may be the damaged first row of what follows.
    fn pass_over_prose(&mut self) -> Result<(), Error> {
        while self.fill(1) && !self.rows[0].is_data() {
            self.fill(2);
            let row = &self.rows[0];
            let slack = usize::from((0..row.width()).any(|k| row.is_filled(k)));
            let is_like = |next: &Row| {
                next.width().abs_diff(row.width()) <= slack
                    && next.before < Break::Comment
                    && next.is_data()
            };
            let may_be_blank = self.context.blanks && self.context.serial == 0 && !row.is_prose();
            self.context.streak = None;
            if may_be_blank || row.width() > 1 && self.rows.get(1).is_some_and(is_like) {
                break;
            }
            self.pass_over(1)?;
        }
        Ok(())
    }

    /// Reads enough rows for the widest of the first ones to be a square with its margins.
    fn look_ahead(&mut self) {
        let (mut wanted, mut seen, mut weight, mut lists) = (1, 0, 0, 0);
        let (mut k, mut titled) = (0, false);
        while k < wanted && weight <= MAX_FIELDS && self.fill(k + 1) {
            let (row, width) = (&self.rows[k], self.rows[k].width());
            (k, weight) = (k + 1, weight + row.weight());
            titled |= seen > 0 && row.is_prose();
            if seen <= MARGIN && k < 2 * MAX_ORDER {
                seen += usize::from(row.is_data());
                wanted = wanted.max(k + width.min(MAX_ORDER + MARGIN) + 2 * MARGIN);
            } else if k == wanted && row.before == Break::None && weight < LISTED_WEIGHT {
                // A wrapped list has more rows than columns.
                wanted +=
                    usize::from(width < WRAPPED_WIDTH && self.context.streak.is_none() && !titled);
            }
            // No two rows of one square hold the same values.
            lists +=
                usize::from(row.values.contains(&1) && row.values.contains(&(width as i64 - 1)));
            let is_listing = lists > 2 * MARGIN && self.context.order != Some(width);
            if is_listing && weight > LISTED_WEIGHT && width.isqrt().pow(2) == width {
                break;
            }
        }
    }

    /// Reads on until this many rows are held, and says whether there are so many.
    fn fill(&mut self, rows: usize) -> bool {
        while self.rows.len() < rows
            && let Some(row) = self.panels.next()
        {
            self.rows.push_back(row);
        }
        self.rows.len() >= rows
    }
}

fn no_such_number(number: NonZero<usize>, last: usize) -> Error {
    Error::Invalid(format!("there is no puzzle {number}: the last is number {last}"))
}

fn left_out(total: i64) -> String {
    format!("left out the total {total} in the margins")
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Square, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.ended {
            None
        } else {
            self.read().map_err(|error| self.with_a_cure(error)).transpose()
        };
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}
