//! One row of a grid, and how a line of delimited text becomes one.

use super::number::{Field, field};
use crate::error::{Error, quote};
use crate::square::MAX_ORDER;

/// What every notation boils down to.
#[derive(Debug)]
pub(super) enum Event {
    /// Fields that belong together.
    Row(Row),
    /// A line with words in it.
    Text(Text),
    /// An empty line, or a comment.
    Gap,
    /// The rule under the head of a Markdown table.
    HeadRule,
    /// The sure end of a square.
    End,
}

/// The entries of a row, or of a whole square written flat.
#[derive(Debug, Default)]
pub(super) struct Row {
    pub line: usize,
    /// Blank and empty fields are 0 here.
    pub values: Vec<i64>,
    /// The positions of the empty fields.
    pub empty: Vec<usize>,
    /// Whether the notation says that this is a row, not a whole square.
    pub in_grid: bool,
}

impl Row {
    /// Drops the empty fields at both ends, which spreadsheets add.
    pub fn trimmed(mut self) -> Result<Event, Error> {
        let length = self.values.len();
        if self.empty.len() == length {
            return Ok(Event::Gap);
        }
        let leading = self.empty.iter().zip(0..).take_while(|&(&at, k)| at == k).count();
        let trailing =
            self.empty.iter().rev().zip(1..).take_while(|&(&at, k)| at == length - k).count();
        if leading + trailing < self.empty.len() {
            return Err(Error::parse(
                self.line,
                format!("field {} is empty", self.empty[leading] + 1),
            ));
        }
        self.values.truncate(length - trailing);
        self.values.drain(..leading);
        self.empty.clear();
        Ok(Event::Row(self))
    }
}

#[derive(Debug)]
pub(super) struct Text {
    pub line: usize,
    /// What is wrong with it, were it meant as a row.
    complaint: String,
    /// Whether it is mostly numbers, and so more likely a damaged row than a title.
    pub suspect: bool,
    /// Its number of fields, if any of them is a number.
    pub width: Option<usize>,
}

impl Text {
    /// Whether it may be the missing row of a grid of this width.
    pub fn could_be_row(&self, width: usize) -> bool {
        self.suspect || self.width == Some(width)
    }

    pub fn error(&self) -> Error {
        Error::parse(self.line, &self.complaint)
    }
}

/// Gathers fields, and finds out whether they are a row or a line of text.
pub(super) struct RowBuilder {
    row: Row,
    blanks: bool,
    words: usize,
    complaint: Option<String>,
}

impl RowBuilder {
    /// With `blanks`, `.`, `_` and `?` are entries; without, they are words.
    pub fn new(line: usize, blanks: bool) -> Self {
        Self { row: Row { line, ..Row::default() }, blanks, words: 0, complaint: None }
    }

    /// Marks it as a row of a grid.
    pub fn in_grid(mut self) -> Self {
        self.row.in_grid = true;
        self
    }

    pub fn push(&mut self, text: &str) -> Result<(), Error> {
        if self.row.values.len() > MAX_ORDER * MAX_ORDER {
            return Err(Error::parse(
                self.row.line,
                format!("too many numbers: the limit is order {MAX_ORDER}"),
            ));
        }
        let mut value = 0;
        match field(text) {
            Field::Number(number) => value = number,
            Field::Blank if self.blanks => {}
            Field::Empty => self.row.empty.push(self.row.values.len()),
            Field::Unfit => {
                self.complaint.get_or_insert_with(|| {
                    format!("{} is not a whole number that fits in 64 bits", quote(text.trim()))
                });
            }
            Field::Blank | Field::Word => {
                self.words += 1;
                self.complaint
                    .get_or_insert_with(|| format!("{} is not a number", quote(text.trim())));
            }
        }
        self.row.values.push(value);
        Ok(())
    }

    /// A row or a line of text, whichever it is.
    pub fn finish(self) -> Event {
        let fields = self.row.values.len() - self.row.empty.len();
        match self.complaint {
            None => Event::Row(self.row),
            Some(complaint) => {
                let suspect =
                    self.words == 0 && fields > 1 || fields > 3 && 4 * self.words <= fields;
                let width = (self.words < fields).then_some(self.row.values.len());
                Event::Text(Text { line: self.row.line, complaint, suspect, width })
            }
        }
    }

    /// A row, where the notation allows nothing else.
    pub fn finish_row(self) -> Result<Event, Error> {
        match self.finish() {
            Event::Text(text) => Err(text.error()),
            row => Ok(row),
        }
    }
}

/// Splits a line at its separator, and each field at spaces.
pub(super) fn delimited(number: usize, line: &str, blanks: bool) -> Result<Event, Error> {
    const SEPARATORS: [char; 6] = ['&', '|', '│', ';', '\t', ','];
    let mut builder = RowBuilder::new(number, blanks);
    let core = line.trim_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
    let within = |text: &str| SEPARATORS.into_iter().find(|&separator| text.contains(separator));
    let inner = within(core)
        .map(|separator| if separator == '\t' && core.contains(",\t") { ',' } else { separator });
    let Some(separator) = inner.or_else(|| within(line).filter(|_| !core.contains(' '))) else {
        core.split_whitespace().try_for_each(|word| builder.push(word))?;
        return Ok(builder.finish());
    };

    let other = |c: char| c != separator && (c.is_whitespace() || SEPARATORS.contains(&c));
    let mut line = line.trim_matches(other);
    if matches!(separator, '|' | '│') {
        // The bars at the ends are a frame.
        line = line.strip_prefix(separator).unwrap_or(line);
        line = line.strip_suffix(separator).unwrap_or(line);
    }
    for text in line.split(separator).map(str::trim) {
        if text.contains(char::is_whitespace) && field(text) == Field::Word {
            text.split_whitespace().try_for_each(|word| builder.push(word))?;
        } else if !text.is_empty() || separator != '\t' || blanks {
            // Outside a partial square, a run of tabs only aligns.
            builder.push(text)?;
        }
    }
    Ok(builder.finish())
}
