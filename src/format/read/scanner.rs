//! Tells the notations apart, line by line, and turns them all into one stream of events.

use std::collections::VecDeque;
use std::io::Read;

use super::json::{self, Json};
use super::latex::{self, Latex};
use super::nested::{self, Nested};
use super::row::{Event, delimited};
use crate::error::Error;
use crate::run::lines::NumberedLines;

/// The notation that the last line left open.
enum Open {
    Nothing,
    /// Up to two brackets alone on their lines: the next line shows whether they start JSON.
    Brackets(usize, String),
    Nested(Nested),
    Json(Json),
    Latex(Latex),
}

pub(super) struct Scanner<R> {
    lines: NumberedLines<R>,
    state: State,
}

struct State {
    open: Open,
    events: VecDeque<Event>,
    blanks: bool,
}

impl<R: Read> Scanner<R> {
    /// With `blanks`, the input is a partial square.
    pub fn new(input: R, blanks: bool) -> Self {
        Self {
            lines: NumberedLines::new(input),
            state: State { open: Open::Nothing, events: VecDeque::new(), blanks },
        }
    }

    pub fn next(&mut self) -> Result<Option<Event>, Error> {
        while self.state.events.is_empty() {
            let Some((number, line)) = self.lines.next()? else {
                return self.state.unclosed().map_or(Ok(None), Err);
            };
            self.state.feed(number, line)?;
        }
        Ok(self.state.events.pop_front())
    }

    /// The next event, where an empty field is not a blank.
    pub fn next_trimmed(&mut self) -> Result<Option<Event>, Error> {
        match self.next()? {
            Some(Event::Row(row)) => row.trimmed().map(Some),
            other => Ok(other),
        }
    }

    /// Puts back the event just taken.
    pub fn unread(&mut self, event: Event) {
        self.state.events.push_front(event);
    }

    /// The number of the last line read.
    pub fn line(&self) -> usize {
        self.lines.number.max(1)
    }
}

impl State {
    fn feed(&mut self, number: usize, mut line: &str) -> Result<(), Error> {
        loop {
            let closed = match &mut self.open {
                Open::Nothing => match self.start(number, line)? {
                    Some(rest) => {
                        line = rest;
                        continue;
                    }
                    None => false,
                },
                Open::Brackets(first, brackets) => {
                    let (first, joined) = (*first, format!("{brackets} {}", line.trim()));
                    self.open = Open::Nothing;
                    return self.feed(if line.trim().len() > 1 { number } else { first }, &joined);
                }
                Open::Nested(list) => list.feed(number, line, &mut self.events)?,
                Open::Json(value) => value.feed(number, line, &mut self.events)?,
                Open::Latex(grid) => match grid.feed(number, line, &mut self.events)? {
                    Some(rest) if rest.contains("\\begin") => {
                        (self.open, line) = (Open::Nothing, rest);
                        continue;
                    }
                    rest => rest.is_some(),
                },
            };
            if closed {
                self.open = Open::Nothing;
            }
            return Ok(());
        }
    }

    /// Reads a line outside any notation. If it opens one, returns the part that is for that.
    fn start<'a>(&mut self, number: usize, line: &'a str) -> Result<Option<&'a str>, Error> {
        let text = line.trim();
        let drawn =
            |marks: &str| text.chars().all(|c| marks.contains(c) || ('─'..='╿').contains(&c));
        let event =
            if line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ' || byte == b',') {
                delimited(number, line, self.blanks)?
            } else if is_comment(text) {
                Event::Gap
            } else if text.contains('-') && text.contains('|') && drawn("-|: ") {
                Event::HeadRule
            } else if text.len() > 2
                && !text.contains('│')
                && text.contains(|c| c != ' ')
                && drawn("-+= ")
            {
                return Ok(None);
            } else if matches!(text, "[" | "{" | "[ {") {
                self.open = Open::Brackets(number, text.to_owned());
                return Ok(None);
            } else if json::starts(text) {
                self.open = Open::Json(Json::new(number, self.blanks));
                return Ok(Some(text));
            } else if let Some(rest) = latex::start(text) {
                self.open = Open::Latex(Latex::new(number, self.blanks));
                return Ok(Some(rest));
            } else if text.contains('&') && text.contains('\\') || text == "\\hline" {
                // The body of a table, pasted without its environment.
                let mut body = Latex::new(number, self.blanks);
                body.feed(number, text, &mut self.events)?;
                return body.end_row(&mut self.events).map(|()| None);
            } else if let Some(list) = nested::start(text) {
                self.open = Open::Nested(Nested::new(number, self.blanks));
                return Ok(Some(list));
            } else {
                // A comment may follow a row; `#N/A` in a field is not one.
                delimited(number, line.split(" # ").next().unwrap_or(line), self.blanks)?
            };
        self.events.push_back(match event {
            Event::Row(row) if row.values.is_empty() => Event::Gap,
            event => event,
        });
        Ok(None)
    }

    fn unclosed(&self) -> Option<Error> {
        let (line, what) = match &self.open {
            Open::Nothing => return None,
            Open::Brackets(line, _) => (*line, "list"),
            Open::Nested(list) => (list.first_line, "list"),
            Open::Json(value) => (value.first_line, "JSON value"),
            Open::Latex(grid) => (grid.first_line, "LaTeX environment"),
        };
        Some(Error::parse(line, format!("the {what} that starts here is never closed")))
    }
}

/// A spreadsheet may quote a comment, and its error values start like one.
fn is_comment(line: &str) -> bool {
    let starts =
        |marks: &[&str]| marks.iter().any(|mark| line.trim_start_matches('"').starts_with(mark));
    starts(&["#", "%", "//", "```"])
        && !starts(&["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"])
}
