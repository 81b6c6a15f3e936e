//! Nested lists, as Python, NumPy, Mathematica, MATLAB and Sage print them.

use std::collections::VecDeque;

use super::row::{Event, RowBuilder};
use crate::error::{Error, quote};

/// A list of squares in a call is 4 deep.
pub(super) const MAX_DEPTH: usize = 16;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

/// A list that is being read. An innermost list is a row, and a list of rows ends a square.
pub(super) struct Nested {
    /// The open brackets: what closes each, and whether it holds rows.
    open: Vec<(char, bool)>,
    row: Option<RowBuilder>,
    blanks: bool,
    pub first_line: usize,
}

/// The part of a line from which a nested list starts, if one does: after any `name =` and
/// `function(`, a bracket, and then a second one or no letters.
pub(super) fn start(line: &str) -> Option<&str> {
    let (prefix, list) = line.split_at(line.find(OPENERS)?);
    let name = prefix.rsplit(['=', '>', '-']).next()?.trim_start();
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '.' || c == '_')
        && !name.starts_with(char::is_numeric);
    let doubled = list[1..].trim_start().starts_with(OPENERS);
    let bare = without_comment(list).chars().all(|c| !c.is_alphabetic() || c == 'e');
    // "(1686)" or "Table[2]" is a title.
    let single = !list.contains([',', ' '])
        && list.contains(CLOSERS)
        && (!prefix.is_empty() || list.starts_with('('));
    (is_name && (doubled || bare && !single)).then_some(list)
}

fn without_comment(line: &str) -> &str {
    ["#", "%", "//", "(*"].iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
}

impl Nested {
    pub fn new(first_line: usize, blanks: bool) -> Self {
        Self { open: Vec::new(), row: None, blanks, first_line }
    }

    /// Reads a line, and says whether all brackets are closed.
    pub fn feed(
        &mut self,
        number: usize,
        line: &str,
        events: &mut VecDeque<Event>,
    ) -> Result<bool, Error> {
        let is_mark = |c: char| {
            c.is_whitespace()
                || OPENERS.contains(&c)
                || CLOSERS.contains(&c)
                || c == ','
                || c == ';'
        };
        let mut after_comma = false;
        for piece in without_comment(line).split_inclusive(is_mark) {
            let word = piece.trim_end_matches(is_mark);
            let mark = piece[word.len()..].chars().next().unwrap_or(' ');
            if word.is_empty() && mark == ',' && after_comma {
                return Err(Error::parse(number, "an entry is missing between two commas"));
            }
            after_comma = mark == ',' || after_comma && word.is_empty() && mark.is_whitespace();
            if !word.is_empty() {
                self.word(number, word)?;
            }
            self.mark(number, mark, events)?;
        }
        Ok(self.open.is_empty())
    }

    fn word(&mut self, number: usize, word: &str) -> Result<(), Error> {
        if word.starts_with("dtype=") || self.open.is_empty() && word == "." {
            return Ok(());
        }
        if self.open.is_empty() {
            return Err(Error::parse(number, format!("{} stands outside the list", quote(word))));
        }
        let blank = self.blanks && matches!(word, "None" | "Null" | "null");
        self.row.get_or_insert_with(|| RowBuilder::new(number, self.blanks)).push(if blank {
            "_"
        } else {
            word
        })
    }

    fn mark(
        &mut self,
        number: usize,
        mark: char,
        events: &mut VecDeque<Event>,
    ) -> Result<(), Error> {
        if let Some(kind) = OPENERS.iter().position(|&opener| opener == mark) {
            if self.open.len() == MAX_DEPTH {
                return Err(Error::parse(
                    number,
                    format!("lists are nested deeper than the limit of {MAX_DEPTH}"),
                ));
            }
            if let Some(row) = self.row.take() {
                row.finish_row()?;
                return Err(Error::parse(number, "a list holds both numbers and lists"));
            }
            self.open.push((CLOSERS[kind], false));
        } else if CLOSERS.contains(&mark) {
            let closed = self.open.pop().filter(|&(closer, _)| closer == mark);
            let (_, holds_rows) =
                closed.ok_or_else(|| Error::parse(number, format!("`{mark}` closes nothing")))?;
            if !holds_rows {
                return self.end_row(events);
            }
            events.extend(self.row.take().map(RowBuilder::finish_row).transpose()?);
            events.push_back(Event::End);
        } else if mark == ';' {
            self.end_row(events)?;
        }
        Ok(())
    }

    fn end_row(&mut self, events: &mut VecDeque<Event>) -> Result<(), Error> {
        if let Some(row) = self.row.take() {
            events.push_back(row.finish_row()?);
            if let Some((_, holds_rows)) = self.open.last_mut() {
                *holds_rows = true;
            }
        }
        Ok(())
    }
}
