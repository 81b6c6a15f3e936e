//! Rows of one length, and whether they are one square or a square a line.

use std::io::Read;

use itertools::equal;

use super::row::{Event, Row, Text};
use super::scanner::Scanner;
use crate::error::Error;
use crate::square::MAX_ORDER;

/// Up to this length, flat squares are gathered until they could no longer be one grid.
const PATIENCE: usize = 256;

pub(super) struct Block {
    rows: Vec<Row>,
    width: usize,
    /// How many of the rows look like a whole square.
    flat_rows: usize,
    /// Whether the first row is the head of a Markdown table.
    has_head: bool,
    after: After,
    /// Whether a gap lies between the last row and what comes after.
    gap: bool,
}

/// What ended a block.
enum After {
    End,
    Text(Error),
    /// A row of another length.
    Row {
        line: usize,
        width: usize,
    },
}

pub(super) enum Reading {
    Grid(Vec<i64>),
    Flat(Vec<Row>),
    Title,
}

/// Whether a row of k² numbers holds at least three quarters of 1…k². No two rows of a normal
/// square do, and a flat square with a slip or two still does.
fn looks_flat(row: &Row) -> bool {
    let width = row.values.len();
    if !can_be_flat(row) {
        return false;
    }
    let mut seen = vec![false; width + 1];
    for &value in row.values.iter().filter(|&value| (1..=width as i64).contains(value)) {
        seen[value as usize] = true;
    }
    4 * seen.iter().filter(|&&seen| seen).count() >= 3 * width
}

fn can_be_flat(row: &Row) -> bool {
    let width = row.values.len();
    !row.in_grid && width > 1 && width.isqrt().pow(2) == width
}

impl Block {
    /// Reads on from the first row: at most one row more than a square has.
    pub fn gather(
        first: Row,
        order: Option<usize>,
        scanner: &mut Scanner<impl Read>,
    ) -> Result<Self, Error> {
        let (width, flat_rows) = (first.values.len(), usize::from(looks_flat(&first)));
        let mut block = Self {
            rows: vec![first],
            width,
            flat_rows,
            has_head: false,
            after: After::End,
            gap: false,
        };
        let flat_by_order = order.is_some_and(|order| order.checked_mul(order) == Some(width));
        while !flat_by_order
            && width <= MAX_ORDER
            && block.rows.len() <= width + usize::from(block.has_heading())
        {
            if order.is_none() && width > PATIENCE && block.flat_rows > 1 {
                break;
            }
            let Some(event) = scanner.next_trimmed()? else { break };
            // Empty lines may lie inside a grid that is still short of rows.
            let wants_rows =
                block.rows.len() < width && (order.is_some() || !block.is_mostly_flat());
            match event {
                Event::End => break,
                Event::HeadRule => block.has_head |= block.rows.len() == 1,
                Event::Gap if wants_rows || width == 1 => block.gap = true,
                Event::Gap => {
                    scanner.unread(event);
                    break;
                }
                Event::Row(row) if row.values.len() == width && (wants_rows || !block.gap) => {
                    block.flat_rows += usize::from(looks_flat(&row));
                    block.rows.push(row);
                    block.gap = false;
                }
                Event::Row(Row { line, ref values, .. }) => {
                    block.after = After::Row { line, width: values.len() };
                    scanner.unread(event);
                    break;
                }
                Event::Text(ref text) => {
                    block.after = After::Text(text.error());
                    scanner.unread(event);
                    break;
                }
            }
        }
        Ok(block)
    }

    /// What the block is, with anything assumed. `above` is the line of text before it.
    pub fn interpret(
        mut self,
        order: Option<usize>,
        above: Option<Text>,
    ) -> Result<(Reading, Option<String>), Error> {
        let (width, side) = (self.width, self.width.isqrt());
        let wider_follows = matches!(self.after, After::Row { width, .. } if width > 1);
        if width == 1 && self.rows.len() == 1 && self.rows[0].values != [1] && wider_follows {
            return Ok((Reading::Title, Some("took the lone number for a title".into())));
        }
        let ambiguous = order.is_none() && self.rows.len() == width && can_be_flat(&self.rows[0]);
        let alone = self.rows.len() == 1 && (self.gap || matches!(self.after, After::End));
        let flat = match order {
            Some(order) => side == order && side * side == width,
            None => self.is_mostly_flat() || alone && can_be_flat(&self.rows[0]),
        };
        let lines = format!("read {width} lines of {width} numbers as");
        if flat {
            let note = format!(
                "{lines} {width} squares of order {side}; give --order {width} to read them as one"
            );
            return above
                .filter(|text| text.suspect)
                .map_or(Ok((Reading::Flat(self.rows), ambiguous.then_some(note))), |text| {
                    Err(text.error())
                });
        }

        // Nobody keeps 4 squares of order 2, and a grid of 9 or more is told by its values.
        let note = format!(
            "{lines} one square of order {width}; give --order {side} to read one square a line"
        );
        let mut assumption = (ambiguous && width >= 16).then_some(note);
        if self.rows.len() == width + 1 && self.has_heading() {
            self.rows.remove(0);
            assumption = Some("took this row for column headings".into());
        }
        self.check_shape(above.filter(|text| text.could_be_row(width)))?;
        let mut cells = Vec::with_capacity(width * width);
        self.rows.into_iter().for_each(|row| cells.extend(row.values));
        Ok((Reading::Grid(cells), assumption))
    }

    fn is_mostly_flat(&self) -> bool {
        2 * self.flat_rows >= self.rows.len() && !self.has_head
    }

    /// Whether the first row could be column headings: a table's head, or the columns' numbers.
    fn has_heading(&self) -> bool {
        let numbered =
            |from: i64| equal(self.rows[0].values.iter().copied(), from..from + self.width as i64);
        self.has_head || self.width > 2 && (numbered(0) || numbered(1))
    }

    fn check_shape(&mut self, damaged: Option<Text>) -> Result<(), Error> {
        let (first, width, count) = (self.rows[0].line, self.width, self.rows.len());
        let flat_hint = if can_be_flat(&self.rows[0]) {
            "; if each line is a square, give --order"
        } else {
            ""
        };
        Err(match (std::mem::replace(&mut self.after, After::End), damaged) {
            _ if width > MAX_ORDER => Error::parse(
                first,
                format!("a row of {width} numbers is over the limit of order {MAX_ORDER}"),
            ),
            (After::Row { line, width: other }, _) if count < width || !self.gap => Error::parse(
                line,
                format!("this row has {other} numbers, but the one on line {first} has {width}"),
            ),
            _ if count == width => return Ok(()),
            (_, Some(text)) => text.error(),
            _ if count > width => Error::parse(
                self.rows[width].line,
                format!(
                    "this is row {} of a grid with {width} columns; put an empty line between squares{flat_hint}",
                    width + 1
                ),
            ),
            (After::Text(error), _) if !self.gap => error,
            _ => Error::parse(
                first,
                format!(
                    "the grid that starts here has {width} columns but only {count} of its {width} rows{flat_hint}"
                ),
            ),
        })
    }
}
