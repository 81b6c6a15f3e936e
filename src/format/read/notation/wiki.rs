//! MediaWiki tables.

use itertools::Itertools;

use super::Notation;
use crate::error::Error;
use crate::format::read::row::{Break, Rows};

pub(super) const NAME: &str = "wiki table";

pub(super) struct Wiki;

impl Notation for Wiki {
    fn name(&self) -> &'static str {
        NAME
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let line = line.trim();
        match line.get(..2).unwrap_or(line) {
            "" | "|+" => {}
            mark @ ("{|" | "|-" | "|}") => {
                rows.split(if mark == "|-" { Break::None } else { Break::End });
                return Ok((mark == "|}").then_some(&line[2..]));
            }
            _ => {
                let cells = line.strip_prefix(['|', '!']).unwrap_or(line);
                for cell in cells.split("||").flat_map(|cell| cell.split("!!")) {
                    // Attributes stand before a single bar.
                    let styled = cell
                        .split_once('|')
                        .filter(|(it, _)| it.contains('=') && !it.contains('{'));
                    let (style, text) = styled.unwrap_or(("", cell));
                    rows.unread.claim(style);
                    // A link's target is not shown.
                    let target =
                        text.trim().strip_prefix("[[").and_then(|link| link.split_once('|'));
                    rows.unread.claim(target.unwrap_or_default().0);
                    rows.field(number, argument(text.trim()).unwrap_or(text))?;
                }
            }
        }
        Ok(None)
    }
}

/// The one number that a template or a link shows, as in `{{color|red|6}}`.
fn argument(cell: &str) -> Option<&str> {
    let inner = cell.strip_prefix("{{").or(cell.strip_prefix("[["))?.trim_end_matches(['}', ']']);
    inner.split('|').skip(1).filter(|it| it.trim().parse::<i64>().is_ok()).exactly_one().ok()
}
