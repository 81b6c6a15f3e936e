//! Reads squares as people keep them, under one rule: every number is accounted for.
//!
//! | stage | job |
//! | --- | --- |
//! | [`notation`] | turns each container into rows of tokens |
//! | [`panels`] | puts the rows in reading order |
//! | [`layout`] | lists the ways in which squares might lie among the next rows |
//! | [`audit`] | holds each way to the rule, with the [`facts`] that fit a square |
//! | [`choice`] | takes the likeliest, by its [`likeness`] to a normal square, and says what it guessed |
//!
//! Only the rows of one square, and a few more, are held at a time.

mod audit;
mod choice;
mod facts;
mod layout;
mod likeness;
mod notation;
mod panels;
mod row;
mod token;

use std::collections::VecDeque;
use std::io::Read;

use crate::error::Error;
use crate::square::{MAX_ORDER, Square, check_order};
use choice::{Choice, Context, choose};
use facts::{Facts, LOOSE};
use layout::{MARGIN, Shape};
use panels::Panels;
use row::{Break, MAX_TOKENS, Place, Row};
use token::{Kind, runs};

/// Listed squares are held only up to this many numbers, unless they may be one grid.
const LISTED_TOKENS: usize = 1 << 16;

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
pub struct Reader<R> {
    panels: Panels<R>,
    context: Context,
    /// The rows that are read but not yet accounted for.
    rows: VecDeque<Row>,
    /// Squares not yet returned, each with its row's place and its first field.
    found: VecDeque<(Square, Place, usize)>,
    /// The last square, whose totals may follow after a break.
    previous: Option<Square>,
    /// The last lines of prose that hold as many numbers each, and that count.
    numeric_prose: (usize, usize),
    place: (Place, usize),
    assumption: Option<String>,
    contested: bool,
    ended: bool,
}

/// Reads one partial square for [`Problem::completing`](crate::Problem::completing), in any
/// notation that [`Reader`] takes. Blanks come out as 0. `order`, if given, is the order that it
/// must have.
///
/// Input that can be read in two ways is refused. [`Reader::partial`] takes the likelier, and says
/// so.
pub fn read_partial(input: impl Read, order: Option<usize>) -> Result<Square, Error> {
    let mut reader = Reader::partial(input, order);
    let square = reader.only()?;
    match reader.take_assumption().filter(|_| reader.contested) {
        Some(note) => Err(Error::parse(reader.line(), format!("the input is ambiguous ({note})"))),
        None => Ok(square),
    }
}

impl<R: Read> Reader<R> {
    /// `order`, if given, is the order of every square, and settles what is ambiguous.
    pub fn new(input: R, order: Option<usize>) -> Self {
        Self::with(input, order, false)
    }

    /// A reader of partial squares, whose blanks come out as 0.
    pub fn partial(input: R, order: Option<usize>) -> Self {
        Self::with(input, order, true)
    }

    fn with(input: R, order: Option<usize>, blanks: bool) -> Self {
        Self {
            panels: Panels::new(input, order, blanks),
            context: Context { order, blanks, serial: 0, streak: None },
            rows: VecDeque::new(),
            found: VecDeque::new(),
            previous: None,
            numeric_prose: (0, 0),
            place: Default::default(),
            assumption: None,
            contested: false,
            ended: false,
        }
    }

    /// The input's one square, which a transcript may repeat. Any other is an error.
    pub fn only(&mut self) -> Result<Square, Error> {
        let square = self.next().unwrap_or_else(|| Err(self.no_square()))?;
        let first = self.place();
        match self.find(|other| other.as_ref().ok() != Some(&square)).transpose()? {
            None => Ok(square),
            Some(_) => Err(self.place.0.error(
                self.place.1,
                format!("the input holds several squares: this one, and that at {first}"),
            )),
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

    /// What had to be assumed about ambiguous input since this was last called, to tell the user.
    pub fn take_assumption(&mut self) -> Option<String> {
        self.assumption.take()
    }

    fn no_square(&self) -> Error {
        Error::parse(self.panels.scanner.line(), "the input holds no square")
    }

    fn read(&mut self) -> Result<Option<Square>, Error> {
        self.context.order.map_or(Ok(()), check_order)?;
        while self.found.is_empty() {
            self.pass_over_prose()?;
            if self.rows.is_empty() {
                self.panels.finish()?;
                return if self.context.serial == 0 { Err(self.no_square()) } else { Ok(None) };
            }
            self.look_ahead();
            self.context.streak.take_if(|_| self.rows[0].before != Break::None);
            let is_footer = self.is_footer();
            if is_footer && self.rows[0].count(Kind::Number) <= LOOSE {
                self.rows.pop_front();
                continue;
            }
            match choose(self.rows.make_contiguous(), self.context) {
                Ok(choice) => self.accept(choice),
                Err(_) if is_footer => drop(self.rows.pop_front()),
                Err(_) if let bare @ 1.. = self.bare_rows() => drop(self.rows.drain(..bare)),
                // Rows that an error cut short are no fault of their own.
                Err(error)
                    if self.panels.has_failed()
                        && self.rows.iter().skip(1).all(|row| row.before < Break::Gap) =>
                {
                    return self.panels.finish().and(Err(error));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(self.found.pop_front().map(|(square, place, field)| {
            self.place = (place, field);
            square
        }))
    }

    fn accept(&mut self, Choice { audit, note, contested }: Choice) {
        let layout = &audit.layout;
        self.context.serial += audit.squares.len();

        self.context.streak = (layout.shape == Shape::Lists
            && (audit.likeness > 0 || self.context.streak.is_some()))
        .then_some(layout.order);
        for (k, square) in audit.squares.into_iter().enumerate() {
            let (i, j) = layout.corner(k);
            self.found.push_back((square, self.rows[i].place.clone(), j));
        }
        self.rows.drain(..audit.end);
        let goes_on = self.fill(1);
        self.previous = self.found.back().filter(|_| goes_on).map(|(square, ..)| square.clone());
        self.contested |= contested;
        self.assumption =
            self.assumption.take().into_iter().chain(note).reduce(|a, b| format!("{a}; {b}"));
    }

    /// Whether the first row holds totals of the last square, or its dimensions.
    fn is_footer(&self) -> bool {
        let Context { blanks, serial, .. } = self.context;
        let (row, squares) = (&self.rows[0], self.previous.as_slice());
        let order = squares.first().map_or(0, Square::order);
        order > 2
            && row.values != [1]
            && Facts { squares, order, blanks, serial: serial - 1 }.fit_row(row)
    }

    /// How many rows can go because nothing but words and empty fields comes before the next edge.
    /// With no edge in sight, the last few may yet be the top of a square.
    fn bare_rows(&self) -> usize {
        let edge = self.rows.iter().skip(1).position(|row| row.before == Break::End);
        let mut rows = self.rows.iter().take(edge.map_or(usize::MAX, |k| k + 1));
        if self.rows[0].has_content() || rows.any(|row| row.has_content() && !row.is_prose()) {
            return 0;
        }
        edge.map_or(self.rows.len().saturating_sub(self.rows[0].width()).max(1), |k| k + 1)
    }

    /// Drops titles and captions, but not one that may be the damaged first row of what follows.
    fn pass_over_prose(&mut self) -> Result<(), Error> {
        while self.fill(1) {
            let row = &self.rows[0];
            let wordy = row.is_prose()
                || !row.has_content() && (!self.context.blanks || self.context.serial > 0);
            if !wordy {
                break;
            }
            self.context.streak = None;
            self.count_prose()?;
            self.fill(2);
            let row = &self.rows[0];
            let is_like = |next: &Row| {
                next.width().abs_diff(row.width()) <= usize::from(row.has_content())
                    && next.before < Break::Comment
                    && !next.is_prose()
                    && next.has_content()
            };
            if row.width() > 1 && self.rows.get(1).is_some_and(is_like) {
                break;
            }
            self.rows.pop_front();
        }
        Ok(())
    }

    /// Refuses prose that holds enough numbers, in rows or in a list, to be a square in a notation
    /// that is not known here.
    fn count_prose(&mut self) -> Result<(), Error> {
        let row = &self.rows[0];
        let within = |of| row.texts.iter().map(|(_, text)| runs(text, of)).sum::<usize>();
        let (numbers, words) =
            (row.count(Kind::Number) + within(char::is_numeric), within(char::is_alphabetic));
        let (lines, each) = self.numeric_prose;
        self.numeric_prose = match numbers {
            _ if numbers < 3 || numbers < words => (0, 0),
            _ => (if numbers == each { lines + 1 } else { 1 }, numbers),
        };
        if self.numeric_prose.0 >= 3 || numbers >= 9 && numbers > 2 * words {
            let k = row.texts[0].0;
            return Err(row.place.error(
                k,
                format!(
                    "{} is not a number, yet there are too many numbers here for a title",
                    row.show(k)
                ),
            ));
        }
        Ok(())
    }

    /// Reads enough rows for the widest of the first ones to be a square with its margins.
    fn look_ahead(&mut self) {
        let (mut wanted, mut seen, mut tokens, mut lists) = (1, 0, 0, 0);
        let mut k = 0;
        while k < wanted && tokens <= MAX_TOKENS && self.fill(k + 1) {
            let row = &self.rows[k];
            (k, tokens) = (k + 1, tokens + row.width());
            if seen <= MARGIN && k < 2 * MAX_ORDER {
                seen += usize::from(row.has_content() && !row.is_prose());
                let height = if row.width() > MAX_ORDER + 2 * MARGIN { 0 } else { row.width() };
                wanted = wanted.max(k + height + 2 * MARGIN);
            } else if k == wanted
                && row.before == Break::None
                && tokens < LISTED_TOKENS
                && row.width() < 50
                && self.context.streak.is_none()
            {
                // A wrapped list has more rows than columns.
                wanted += 1;
            }
            // No two rows of one square hold the same values.
            lists += usize::from(
                row.values.contains(&1) && row.values.contains(&(row.width() as i64 - 1)),
            );
            if lists > 2 * MARGIN
                && tokens > LISTED_TOKENS
                && self.context.order != Some(row.width())
                && row.width().isqrt().pow(2) == row.width()
            {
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

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Square, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.ended { None } else { self.read().transpose() };
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}
