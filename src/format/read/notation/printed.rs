//! This program's own sheets for print, in SVG or LaTeX. Only the cells of their puzzles are read, as
//! they are drawn: the rules, the values to tick off and the key are not.

use std::sync::LazyLock;

use regex::Regex;

use crate::error::Error;
use crate::format::read::row::{Break, Rows};
use crate::format::read::token::pattern;

static CELL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"<text class="cell"[^>]*>([^<]*)<|\\cell(?:\{[^}]*\}){3}\{([^}]*)\}"#)
});

/// Whether this is the first line of one.
pub(super) fn starts(line: &str) -> bool {
    line.starts_with("% subsq-sat sheet")
        || line.starts_with("<svg") && line.contains("\"subsq-sat sheet\"")
}

/// A line has one row of cells, or none.
pub(super) fn read(number: usize, line: &str, rows: &mut Rows) -> Result<(), Error> {
    for (_, [text]) in CELL.captures_iter(line).map(|cell| cell.extract()) {
        rows.field(number, if text.is_empty() { "." } else { text })?;
    }
    let is_a_row = rows.row.width() > 0;
    rows.row.in_grid = is_a_row;
    rows.split(if is_a_row { Break::None } else { Break::End });
    Ok(())
}
