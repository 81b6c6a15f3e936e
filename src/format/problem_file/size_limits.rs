//! A look at a problem file's tokens before it is parsed.
//!
//! The parser takes up to 150 times the memory of its input, and says little of the characters that
//! word processors and web pages leave in it.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

use crate::error::Error;

/// Twice what the most rules take, with every key in each.
const MAX_TOKENS: usize = 1 << 19;

/// The text with spaces in place of comments and empty lines, so that all else keeps its position.
pub(super) fn screened(text: &str) -> Result<String, Error> {
    let (mut kept, mut tokens, mut is_line_empty) = (String::new(), 0, true);
    for token in Source::new(text).lex() {
        let (start, end) = (token.span().start(), token.span().end());
        match token.kind() {
            TokenKind::Whitespace | TokenKind::Comment | TokenKind::Eof => continue,
            TokenKind::Newline if is_line_empty => continue,
            TokenKind::Atom => refuse_foreign_characters(text, start, end)?,
            _ => {}
        }
        is_line_empty = token.kind() == TokenKind::Newline;
        tokens += 1;
        if tokens > MAX_TOKENS {
            let message =
                format!("the file is over the limit of {MAX_TOKENS} keys, values and marks");
            return Err(Error::parse(line(text, start), message));
        }
        kept.extend(std::iter::repeat_n(' ', start - kept.len()));
        kept += &text[start..end];
    }
    Ok(kept)
}

/// Outside quotes and comments, TOML is ASCII.
fn refuse_foreign_characters(text: &str, start: usize, end: usize) -> Result<(), Error> {
    let Some((offset, found)) = text[start..end].char_indices().find(|(_, c)| !c.is_ascii()) else {
        return Ok(());
    };
    let position = start + offset;
    let column = 1 + text[..position].chars().rev().take_while(|&c| c != '\n').count();
    let what = if found.is_whitespace() {
        "a special space; type a plain one".into()
    } else if "‘’‚‛“”„‟«»‹›″′".contains(found) {
        format!("the typographic quote {found}; type a straight one, \"")
    } else {
        format!("`{}`, which can stand only between quotes", found.escape_debug())
    };
    let message = format!("column {column} has U+{:04X}, {what}", u32::from(found));
    Err(Error::parse(line(text, position), message))
}

/// The line of a position, from 1.
pub(super) fn line(text: &str, position: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..position.min(text.len())]).count()
}
