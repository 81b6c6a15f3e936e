//! Entries of the OEIS in its internal format. A square may be their terms, or an example.

use std::sync::LazyLock;

use regex::Regex;

use super::delimited;
use crate::error::Error;
use crate::format::read::row::{Break, Rows};
use crate::format::read::token::pattern;

/// What starts a line: the letter of its kind and the entry's number, or that number before terms.
static NUMBERED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(?:%[A-Za-z] A[0-9]+(?: |$)|A[0-9]{6} ,)"));

/// The first line of an entry whose lines do not repeat its number, or that of its terms.
static HEAD: LazyLock<Regex> = LazyLock::new(|| pattern(r"^%(?:I(?:$| [#MN][0-9])|S -?[0-9]+,)"));

/// The terms of the least square that is worth an entry.
const CELLS: usize = 9;

#[derive(Default)]
pub(super) struct Entries {
    /// Before a head, a line with no number is a comment like any other that starts with `%`.
    has_met_a_head: bool,
}

impl Entries {
    /// The kind and the content of a line of an entry.
    pub fn line<'a>(&mut self, text: &'a str) -> Option<(u8, &'a str)> {
        self.has_met_a_head |= text.starts_with('%') && HEAD.is_match(text);
        match (NUMBERED.find(text), text.as_bytes()) {
            (Some(key), [b'%', kind, ..]) => Some((*kind, &text[key.end()..])),
            (Some(key), _) => Some((b'S', &text[key.end()..])),
            (None, [b'%', kind] | [b'%', kind, b' ', ..]) if self.has_met_a_head => {
                kind.is_ascii_alphabetic().then(|| (*kind, &text[2..]))
            }
            _ => None,
        }
    }
}

/// Reads such a line. Of an example, it returns the text, which may be in any notation.
pub(super) fn read<'a>(
    number: usize,
    (kind, content): (u8, &'a str),
    rows: &mut Rows,
) -> Result<Option<&'a str>, Error> {
    match kind {
        b'e' if !content.trim_start().starts_with('%') && !NUMBERED.is_match(content) => {
            return Ok(Some(content));
        }
        // A whole sequence that is so short counts squares, or is about something else.
        b'S' if content.split(',').count() < CELLS && !content.ends_with(',') => {
            rows.split(Break::Comment);
        }
        b'S'..=b'X' | b'e' => delimited::read(number, content.trim_end_matches(','), rows)?,
        _ => rows.split(Break::Comment),
    }
    Ok(None)
}
