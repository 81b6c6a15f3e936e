//! MediaWiki tables.

use super::Notation;
use crate::error::Error;
use crate::format::read::row::{Break, Row, Rows};

#[derive(Default)]
pub(super) struct Wiki {
    row: Option<Row>,
}

impl Notation for Wiki {
    fn name(&self) -> &'static str {
        "wiki table"
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let line = line.trim();
        match line.get(..2).unwrap_or_default() {
            "|+" => {}
            mark @ ("{|" | "|-" | "|}") => {
                self.row.take().into_iter().for_each(|row| rows.push(row));
                rows.split(if mark == "|-" { Break::None } else { Break::End });
                return Ok((mark == "|}").then_some(&line[2..]));
            }
            _ if line.is_empty() => {}
            _ => {
                let row = self.row.get_or_insert_with(|| Row::new(number));
                let cells = line.strip_prefix(['|', '!']).unwrap_or(line);
                for cell in cells.split("||").flat_map(|cell| cell.split("!!")) {
                    // Attributes stand before a single bar.
                    let styled = cell.split_once('|').filter(|(style, _)| style.contains('='));
                    row.push(styled.map_or(cell, |(_, text)| text), rows.blanks)?;
                }
            }
        }
        Ok(None)
    }
}
