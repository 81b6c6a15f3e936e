//! HTML: a table's cells are fields, and all other text is read line by line.

use std::sync::LazyLock;

use html5gum::{DefaultEmitter, Token, Tokenizer};
use regex::Regex;

use super::{Notation, State, limit, pattern};
use crate::error::Error;
use crate::format::read::row::{Break, Rows};

/// The tags whose element is gathered whole before it is read.
static ELEMENT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?i-u)<(/?)(?:table|pre|script|style)\b"));
static TAG: LazyLock<Regex> = LazyLock::new(|| pattern(r"^<(?:/?[A-Za-z]+[0-9]?[ />]|!)"));

/// The widest cell that HTML allows.
const MAX_SPAN: usize = 1000;

pub(super) fn starts(line: &str) -> bool {
    ELEMENT.is_match(line) || TAG.is_match(line) && !line.starts_with("<NA>")
}

#[derive(Default)]
pub(super) struct Html {
    source: String,
    /// The open elements: those being gathered, and the tables being read.
    depth: usize,
    tables: usize,
    /// The line that the tokenizer has reached.
    line: usize,
    /// The finished cells of the open row, and the line on which it starts.
    cells: Vec<String>,
    row_line: usize,
    /// The columns of the open cell; 0 outside one.
    span: usize,
    text: String,
}

impl Notation for Html {
    fn name(&self) -> &'static str {
        "HTML element"
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        for tag in ELEMENT.captures_iter(line) {
            self.depth = self.depth.saturating_add_signed(if tag[1].is_empty() { 1 } else { -1 });
        }
        self.source.extend([line, "\n"]);
        limit(number, &self.source)?;
        if self.depth > 0 {
            return Ok(None);
        }
        // The text between tags may be in any other notation.
        let mut state = State { rows: std::mem::take(rows), in_html: true, ..State::default() };
        let read = self.read(&mut state).and_then(|()| state.closed());
        *rows = state.rows;
        read.map(|()| Some(""))
    }
}

impl Html {
    pub fn new(line: usize) -> Self {
        Self { line, ..Self::default() }
    }

    fn read(&mut self, state: &mut State) -> Result<(), Error> {
        let (source, mut hidden) = (std::mem::take(&mut self.source), false);
        let mut emitter = DefaultEmitter::default();
        emitter.naively_switch_states(true);
        for Ok(token) in Tokenizer::new_with_emitter(source.trim_end(), emitter) {
            let (name, span) = match &token {
                Token::StartTag(tag) => {
                    let span = tag.attributes.get(&b"colspan"[..]);
                    let span = span.and_then(|span| str::from_utf8(span).ok()?.parse().ok());
                    (&tag.name[..], span.unwrap_or(1).clamp(1, MAX_SPAN))
                }
                Token::EndTag(tag) => (&tag.name[..], 0),
                Token::String(text) => {
                    for (k, text) in String::from_utf8_lossy(text).split('\n').enumerate() {
                        if k > 0 {
                            self.end_line(state)?;
                            self.line += 1;
                        }
                        self.text.push_str(if hidden { "" } else { text });
                    }
                    continue;
                }
                _ => continue,
            };
            match name {
                b"script" | b"style" => hidden = span > 0,
                b"td" | b"th" => {
                    self.end_cell(state)?;
                    self.span = span;
                }
                b"tr" | b"table" => {
                    self.end_cell(state)?;
                    if !self.cells.is_empty() {
                        state.rows.fields(self.row_line, self.cells.drain(..))?;
                    }
                    if name == b"table" {
                        self.tables =
                            self.tables.saturating_add_signed(if span > 0 { 1 } else { -1 });
                        state.rows.split(Break::End);
                    }
                }
                b"br" | b"p" | b"div" | b"li" | b"pre" | [b'h', b'1'..=b'6'] => {
                    self.end_line(state)?
                }
                _ => {}
            }
        }
        self.end_line(state)
    }

    fn end_line(&mut self, state: &mut State) -> Result<(), Error> {
        if self.span > 0 {
            self.text.push(' ');
            return Ok(());
        }
        let text = std::mem::take(&mut self.text);
        // In a table, an empty line is only the layout of the source.
        if self.tables > 0 && text.trim().is_empty() {
            Ok(())
        } else {
            state.feed(self.line, &text)
        }
    }

    fn end_cell(&mut self, state: &mut State) -> Result<(), Error> {
        if self.span == 0 {
            return self.end_line(state);
        }
        if self.cells.is_empty() {
            self.row_line = self.line;
        }
        self.cells.push(std::mem::take(&mut self.text));
        self.cells.resize(self.cells.len() + std::mem::take(&mut self.span) - 1, String::new());
        Ok(())
    }
}
