//! LaTeX arrays, tabulars and matrices. Rows end at `\\`, wherever the lines end.

use super::{Notation, limit};
use crate::error::Error;
use crate::format::read::row::{Break, Row, Rows};

/// Commands that draw or space, each with the number of arguments that go with it. Any other
/// command with an argument, such as `\textbf`, is dropped and its argument kept.
const DECORATIONS: [(&str, usize); 16] = [
    ("hline", 0),
    ("hdashline", 0),
    ("toprule", 0),
    ("midrule", 0),
    ("bottomrule", 0),
    ("bf", 0),
    ("bfseries", 0),
    ("it", 0),
    ("quad", 0),
    ("noalign", 1),
    ("cline", 1),
    ("cellcolor", 1),
    ("rowcolor", 1),
    ("color", 1),
    ("textcolor", 1),
    ("phantom", 1),
];

/// A grid environment that is being read.
#[derive(Default)]
pub(super) struct Latex {
    /// The row so far, and the line on which it started.
    row: String,
    row_line: usize,
}

/// What follows the `\begin` of a grid environment in this line, and its column specification.
pub(super) fn start(line: &str) -> Option<&str> {
    line.match_indices("\\begin").find_map(|(at, command)| {
        let (name, mut rest) = group(&line[at + command.len()..], '{', '}')?;
        let has_columns = name.contains("array") || name.contains("tabular") || name == "longtable";
        if has_columns {
            rest = group(rest, '[', ']').map_or(rest, |(_, rest)| rest);
            rest = group(rest, '{', '}').map_or(rest, |(_, rest)| rest);
        }
        (has_columns || name.contains("matrix")).then_some(rest)
    })
}

/// The balanced group that the text starts with, and what follows it.
fn group(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let text = text.trim_start().strip_prefix(open)?;
    let mut depth = 1;
    let end = text.find(|c| {
        depth += i64::from(c == open) - i64::from(c == close);
        depth == 0
    })?;
    Some((&text[..end], &text[end + 1..]))
}

impl Notation for Latex {
    fn name(&self) -> &'static str {
        "LaTeX environment"
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let mut rest = line.split('%').next().unwrap_or(line);
        while let Some((text, command)) = rest.split_once('\\') {
            self.append(number, text);
            let name = &command
                [..command.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(command.len())];
            rest = &command[name.len()..];
            if name == "end" {
                self.end_row(rows)?;
                rows.split(Break::End);
                // Only another grid counts in what follows.
                return Ok(Some(if rest.contains("\\begin") { rest } else { "" }));
            } else if name == "cr" || name == "tabularnewline" || command.starts_with('\\') {
                self.end_row(rows)?;
                rest = rest.strip_prefix('\\').unwrap_or(rest);
                rest = group(rest, '[', ']').map_or(rest, |(_, rest)| rest);
            } else if let Some(&(_, arguments)) =
                DECORATIONS.iter().find(|&&(known, _)| known == name)
            {
                rest = (0..arguments)
                    .fold(rest, |rest, _| group(rest, '{', '}').map_or(rest, |(_, rest)| rest));
            } else if name.is_empty() {
                rest = rest.trim_start_matches([',', ';', '!', ' ']);
            } else if !rest.starts_with('{') {
                self.append(number, if rows.blanks && name == "cdot" { "." } else { name });
            }
        }
        self.append(number, rest);
        self.row.push(' ');
        limit(number, &self.row).map(|()| None)
    }
}

impl Latex {
    /// Ends a row, also one that no `\\` ends.
    pub fn end_row(&mut self, rows: &mut Rows) -> Result<(), Error> {
        let text = std::mem::take(&mut self.row);
        if !text.trim().is_empty() {
            let mut row = Row { in_grid: true, ..Row::new(self.row_line) };
            text.split('&').try_for_each(|field| row.push(field.trim(), rows.blanks))?;
            rows.push(row);
        }
        Ok(())
    }

    fn append(&mut self, number: usize, text: &str) {
        if self.row.trim_start().is_empty() {
            self.row.clear();
            self.row_line = number;
        }
        self.row.extend(text.chars().filter(|c| !"{}~".contains(*c)));
    }
}
