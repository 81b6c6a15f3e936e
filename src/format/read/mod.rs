//! Reads squares as people keep them.
//!
//! The [`scanner`] turns every notation into rows, gaps and lines of text. Rows of one length form
//! a [`block`], which is one square or a square a line. Only one block is held at a time.

mod block;
mod json;
mod latex;
mod nested;
mod number;
mod partial;
mod row;
mod scanner;

pub use partial::read_partial;

use std::collections::VecDeque;
use std::io::Read;

use crate::error::Error;
use crate::run::lines::MAX_LINE_BYTES;
use crate::square::Square;
use block::{Block, Reading};
use row::{Event, Row, Text};
use scanner::Scanner;

/// Refuses a row or a value that runs over many lines and outgrows the limit for one.
fn lines_limit(number: usize, gathered: &str) -> Result<(), Error> {
    match gathered.len() > MAX_LINE_BYTES {
        true => Err(Error::parse(
            number,
            format!("one square takes more than the limit of {} MiB", MAX_LINE_BYTES >> 20),
        )),
        false => Ok(()),
    }
}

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
    scanner: Scanner<R>,
    order: Option<usize>,
    /// Rows that are each a whole square, not yet returned.
    flat: VecDeque<Row>,
    /// The length of such rows, while more of them may follow.
    flat_width: Option<usize>,
    assumption: Option<String>,
    line: usize,
    ended: bool,
}

impl<R: Read> Reader<R> {
    /// `order`, if given, is the order of every square, and settles what is ambiguous.
    pub fn new(input: R, order: Option<usize>) -> Self {
        let scanner = Scanner::new(input, false);
        Self {
            scanner,
            order,
            flat: VecDeque::new(),
            flat_width: None,
            assumption: None,
            line: 0,
            ended: false,
        }
    }

    /// The line on which the last square returned starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What had to be assumed about ambiguous input since this was last called, to tell the user.
    pub fn take_assumption(&mut self) -> Option<String> {
        self.assumption.take()
    }

    fn read(&mut self) -> Result<Option<Square>, Error> {
        loop {
            if let Some(row) = self.flat.pop_front() {
                return self.square(row.line, row.values).map(Some);
            }
            let Some((first, above)) = self.first_row()? else { return Ok(None) };
            let (line, width) = (first.line, first.values.len());
            if self.flat_width.take() == Some(width) {
                self.flat_width = Some(width);
                return self.square(line, first.values).map(Some);
            }
            let block = Block::gather(first, self.order, &mut self.scanner)?;
            let (reading, assumption) = block.interpret(self.order, above)?;
            if let Some(assumption) = assumption {
                self.assumption = Some(format!("line {line}: {assumption}"));
            }
            match reading {
                Reading::Title => {}
                Reading::Grid(cells) => return self.square(line, cells).map(Some),
                Reading::Flat(rows) => (self.flat, self.flat_width) = (rows.into(), Some(width)),
            }
        }
    }

    /// The next row, and the line of text above it that is the likeliest to be a damaged row.
    fn first_row(&mut self) -> Result<Option<(Row, Option<Text>)>, Error> {
        let mut above: Option<Text> = None;
        while let Some(event) = self.scanner.next_trimmed()? {
            match (event, &above) {
                (Event::Row(row), _) => return Ok(Some((row, above))),
                (Event::Text(text), Some(earlier)) if earlier.suspect && text.suspect => {
                    return Err(earlier.error());
                }
                (Event::Text(text), earlier)
                    if earlier.as_ref().is_none_or(|earlier| !earlier.suspect) =>
                {
                    above = Some(text)
                }
                _ => {}
            }
            self.flat_width = None;
        }
        match above {
            Some(text) if text.suspect => Err(text.error()),
            _ if self.line == 0 => {
                Err(Error::parse(self.scanner.line(), "the input holds no square"))
            }
            _ => Ok(None),
        }
    }

    fn square(&mut self, line: usize, cells: Vec<i64>) -> Result<Square, Error> {
        self.line = line;
        let square = Square::new(cells).map_err(|error| Error::parse(line, error.to_string()))?;
        match self.order {
            Some(order) if order != square.order() => Err(Error::parse(
                line,
                format!("this square has order {}, not {order}", square.order()),
            )),
            _ => Ok(square),
        }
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
