//! HTML, from its first tag to the end of the input: a table's cells are fields, and all other
//! visible text is read line by line, in any other notation.

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent as Event};
use html5gum::{Span, Tokenizer};

use super::Scan;
use crate::error::Error;
use crate::format::read::row::Break;
use crate::format::read::token::{Kind, token};

/// The widest cell that HTML allows.
const MAX_SPAN: usize = 1000;

const FIGURE: &str =
    "an SVG figure cannot be read back; save its squares as text, CSV, JSON or a workbook";

/// Whether a line has a tag or a comment, or starts with a tag that goes on. R's `<NA>` is none.
pub(super) fn starts(line: &str) -> bool {
    let mut is_markup = |event: Event<'_>, _| match event {
        Event::OpenStartTag { name } => {
            name != b"na" && (line.contains('>') || line.starts_with('<'))
        }
        Event::EndTag { .. } | Event::Comment { .. } | Event::Doctype { .. } => true,
        _ => false,
    };
    line.contains('<') && any_event(line, &mut is_markup)
}

/// Goes through the events of some HTML, each with the offset of its start, until one passes a test.
/// The tokenizer is large, and with `dyn` it is compiled only once.
fn any_event(source: &str, test: &mut dyn FnMut(Event<'_>, usize) -> bool) -> bool {
    let mut emitter = CallbackEmitter::new(|event: Event<'_>, span: Span<usize>| {
        test(event, span.start).then_some(())
    });
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(source, emitter).next().is_some()
}

pub(super) fn read(source: &str, first_line: usize, scan: &mut Scan) -> Result<(), Error> {
    let mut page = Page { line: first_line, ..Page::default() };
    let (mut line, mut position, mut result) = (first_line, 0, Ok(()));
    any_event(source, &mut |event, start| {
        if let Some(passed) = source.as_bytes().get(position..start) {
            line += memchr::memchr_iter(b'\n', passed).count();
            (page.line, position) = (line, start);
        }
        // A tag may give several events before the tokenizer looks at the first answer.
        if result.is_ok() {
            result = page.event(event, scan);
        }
        result.is_err()
    });
    result?;
    match page.tables.first().or(page.hidden.as_ref().map(|(line, _)| line)) {
        Some(&line) => Err(Error::parse(line, "the HTML element that starts here is never closed")),
        None => page.end_cell(scan),
    }
}

#[derive(Default)]
struct Page {
    line: usize,
    /// The start tag that is being read, its last attribute, and its `colspan`.
    tag: Vec<u8>,
    attribute: Vec<u8>,
    span: usize,
    /// The lines on which the open tables start.
    tables: Vec<usize>,
    /// The line and name of an open element whose text is not read.
    hidden: Option<(usize, Vec<u8>)>,
    /// Whether an SVG figure is open. Its text has places but no rows, so it gives no fields.
    in_figure: bool,
    /// The columns of the open cell.
    cell: Option<usize>,
    /// The text of that cell, or else of the line.
    text: String,
}

impl Page {
    fn event(&mut self, event: Event<'_>, scan: &mut Scan) -> Result<(), Error> {
        match event {
            Event::Error(html5gum::Error::EofInTag | html5gum::Error::EofInComment) => {
                return Err(Error::parse(self.line, "a tag or a comment is never closed"));
            }
            Event::EndTag { name }
                if self.hidden.as_ref().is_some_and(|(_, open)| open == name) =>
            {
                self.hidden = None
            }
            _ if self.hidden.is_some() => {}
            Event::String { value } if self.in_figure => {
                scan.rows.unread.show(&String::from_utf8_lossy(value));
            }
            Event::AttributeName { .. } | Event::AttributeValue { .. } if self.in_figure => {}
            Event::OpenStartTag { name } => (self.tag, self.span) = (name.into(), 1),
            Event::AttributeName { name } => {
                // These may be text that a stray `<` has swallowed.
                scan.rows.unread.show(&String::from_utf8_lossy(name));
                self.attribute = name.into();
            }
            Event::AttributeValue { value } => {
                match (&self.attribute[..], String::from_utf8_lossy(value)) {
                    (b"colspan", span) => self.span = span.parse().unwrap_or(1).clamp(1, MAX_SPAN),
                    (b"value" | b"alt", text) if self.cell.is_some() => self.add(&text, scan)?,
                    _ => {}
                }
            }
            Event::CloseStartTag { self_closing } => {
                self.tag(&self.tag.clone(), !self_closing, scan)?
            }
            Event::EndTag { name } => self.tag(name, false, scan)?,
            Event::String { value } => self.add(&String::from_utf8_lossy(value), scan)?,
            _ => {}
        }
        Ok(())
    }

    fn tag(&mut self, name: &[u8], opens: bool, scan: &mut Scan) -> Result<(), Error> {
        let follows_digit = self.text.trim_end_matches(' ').ends_with(char::is_numeric);
        match name {
            b"script" | b"style" | b"template" | b"ref" if opens => {
                self.hidden = Some((self.line, name.into()))
            }
            b"sup" | b"sub" if opens && follows_digit => {
                self.hidden = Some((self.line, name.into()));
                self.text.push('¹');
            }
            b"td" | b"th" | b"mtd" => {
                self.end_cell(scan)?;
                self.cell = opens.then_some(self.span);
            }
            b"tr" | b"mtr" | b"table" | b"mtable" => {
                self.end_cell(scan)?;
                let is_table = name.ends_with(b"table");
                scan.rows.split(if is_table { Break::End } else { Break::None });
                scan.rows.unread.settle(self.line)?;
                if is_table && opens {
                    self.tables.push(self.line);
                } else if is_table {
                    self.tables.pop();
                }
            }
            b"br" | b"p" | b"div" | b"li" | b"pre" | b"title" | [b'h', b'1'..=b'6'] => {
                self.end_line(scan)?
            }
            b"svg" => {
                self.end_line(scan).and_then(|()| scan.rows.unread.end_stretch()).map_err(
                    |error| if self.in_figure { Error::parse(self.line, FIGURE) } else { error },
                )?;
                self.in_figure = opens;
            }
            b"na" => self.text.push_str("NA"),
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, text: &str, scan: &mut Scan) -> Result<(), Error> {
        // Two numbers with only tags between them never run into one.
        if self.text.ends_with(char::is_numeric) && text.starts_with(char::is_numeric) {
            self.text.push(' ');
        }
        for (k, piece) in text.split('\n').enumerate() {
            if k > 0 {
                self.end_line(scan)?;
                self.line += 1;
            }
            scan.rows.unread.show(piece);
            self.text.push_str(piece);
        }
        Ok(())
    }

    fn end_line(&mut self, scan: &mut Scan) -> Result<(), Error> {
        if self.cell.is_some() {
            self.text.push(' ');
            return Ok(());
        }
        let text = std::mem::take(&mut self.text);
        // In a table, an empty line is only the layout of the source.
        if !self.tables.is_empty() && text.trim().is_empty() {
            Ok(())
        } else {
            scan.feed(self.line, &text)
        }
    }

    /// A number is one field however wide it is.
    fn end_cell(&mut self, scan: &mut Scan) -> Result<(), Error> {
        let Some(span) = self.cell.take() else { return self.end_line(scan) };
        let text = std::mem::take(&mut self.text);
        scan.rows.field(self.line, text.trim())?;
        for _ in (1..span).filter(|_| matches!(token(&text).0, Kind::Word | Kind::Empty)) {
            scan.rows.token(self.line, Kind::Empty, 0)?;
        }
        Ok(())
    }
}
