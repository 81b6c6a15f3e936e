//! LaTeX arrays, tabulars and matrices. Rows end at `\\`, wherever the lines end.

use super::{Notation, gather};
use crate::error::Error;
use crate::format::read::row::{Break, Rows};

/// Commands that draw, space or annotate, by the number of arguments that go with them. Any other
/// command with an argument, such as `\textbf`, is dropped and its argument kept.
const DECORATIONS: [&str; 3] = [
    "hline hdashline toprule midrule bottomrule bf bfseries it itshape rm tt footnotemark \
     quad qquad enspace thinspace hfill hfil hss strut mathstrut centering raggedleft raggedright \
     arraybackslash displaystyle textstyle scriptstyle tiny footnotesize small large Large",
    "noalign cline cellcolor rowcolor color textcolor phantom hphantom vphantom hspace vspace \
     footnote tnote textsuperscript",
    "multicolumn rule",
];

/// A grid environment that is being read.
#[derive(Default)]
pub(super) struct Latex {
    /// The row so far, and the line on which it started.
    row: String,
    row_line: usize,
}

/// What follows the `\begin` of a grid environment in this line, and its column specification.
pub(super) fn start<'a>(line: &'a str, rows: &mut Rows) -> Option<&'a str> {
    line.match_indices("\\begin").find_map(|(at, command)| {
        let (name, mut rest) = group(&line[at + command.len()..], '{', '}')?;
        let has_columns = name.contains("array") || name.contains("tabular") || name == "longtable";
        if has_columns {
            rest = skip(skip(rest, '[', ']', rows), '{', '}', rows);
        } else if !name.contains("matrix") {
            return None;
        }
        rows.split(Break::End);
        Some(rest)
    })
}

/// The balanced group that the text starts with, and what follows it.
fn group(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let text = text.trim_start().strip_prefix(open)?;
    let mut depth = 1;
    let end = text.find(|c| {
        depth += i64::from(c == open) - i64::from(c == close);
        depth == 0 || depth > 8
    })?;
    (depth == 0).then(|| (&text[..end], &text[end + 1..]))
}

/// What follows any such group, which is syntax.
fn skip<'a>(text: &'a str, open: char, close: char, rows: &mut Rows) -> &'a str {
    let (syntax, rest) = group(text, open, close).unwrap_or(("", text));
    rows.unread.claim(syntax);
    rest
}

impl Notation for Latex {
    fn name(&self) -> &'static str {
        "LaTeX environment"
    }

    fn holds_back(&self) -> bool {
        !self.row.is_empty()
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let (mut rest, comment) = line.split_once('%').unwrap_or((line, ""));
        rows.unread.claim(comment);
        while let Some((text, command)) = rest.split_once('\\') {
            self.append(number, text);
            let name = &command
                [..command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len())];
            rest = &command[name.len()..];
            if name == "end" {
                self.end_row(rows)?;
                rows.split(Break::End);
                // Only another grid counts in what follows.
                let Some(next) = start(rest, rows) else { return Ok(Some("")) };
                rest = next;
            } else if name == "cr" || name == "tabularnewline" || command.starts_with('\\') {
                self.end_row(rows)?;
                rest = skip(rest.strip_prefix('\\').unwrap_or(rest), '[', ']', rows);
            } else if let Some(arguments) =
                DECORATIONS.iter().position(|it| it.split(' ').any(|known| known == name))
            {
                rest = skip(rest.trim_start_matches('*'), '[', ']', rows);
                for _ in 0..arguments {
                    rest = skip(rest, '{', '}', rows);
                }
            } else if name.is_empty() {
                rest = rest.trim_start_matches([',', ';', '!', ' ']);
            } else if !rest.starts_with('{') {
                self.append(number, if rows.blanks && name == "cdot" { "." } else { name });
            }
        }
        self.append(number, rest);
        if !self.row.is_empty() {
            gather(&mut self.row, number, "")?;
        }
        Ok(None)
    }
}

impl Latex {
    /// Ends a row, also one that no `\\` ends.
    pub fn end_row(&mut self, rows: &mut Rows) -> Result<(), Error> {
        let text = std::mem::take(&mut self.row);
        if !text.trim().is_empty() {
            for field in text.split('&') {
                rows.field(self.row_line, field.trim())?;
            }
            rows.row.in_grid = true;
            rows.end_row();
        }
        Ok(())
    }

    /// Braces become spaces, so that two numbers never run into one.
    fn append(&mut self, number: usize, mut text: &str) {
        if self.row.is_empty() {
            (self.row_line, text) = (number, text.trim_start());
        }
        self.row.extend(text.chars().map(|c| if "{}~".contains(c) { ' ' } else { c }));
    }
}
