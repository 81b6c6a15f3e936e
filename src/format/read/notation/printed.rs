//! This program's own sheets for print, in SVG or LaTeX. Only the cells of their puzzles are read, as
//! they are drawn, and the rules of each. The values to tick off and the key give no cells.

use std::sync::{Arc, LazyLock};

use itertools::Itertools;
use regex::Regex;

use crate::error::Error;
use crate::format::migration::puzzles;
use crate::format::read::row::{Break, Rows};
use crate::format::read::token::pattern;

static CELL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"<text class="cell"[^>]*>([^<]*)<|\\cell(?:\{[^}]*\}){3}\{([^}]*)\}"#)
});

/// Any other text, and a record of rules. Each has a line to itself.
static TEXT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^<(?:text|metadata)[^>]*>([^<]*)<|^\\[a-z]+(?:\{[^}]*\}){3}\{(.*)\}$|^% (.*)")
});

/// Whether this is the first line of one.
pub(super) fn starts(line: &str) -> bool {
    line.starts_with("% subsq-sat sheet")
        || line.starts_with("<svg") && line.contains("\"subsq-sat sheet\"")
}

/// A line has one row of cells, or none.
pub(super) fn read(sheet: &str, rows: &mut Rows) -> Result<(), Error> {
    let texts = sheet.lines().filter_map(text_of).collect_vec();
    let greatest = texts.iter().filter_map(|text| text.parse::<usize>().ok()).max();
    let order = sheet.lines().map(|line| CELL.find_iter(line).count()).max().unwrap_or(0);
    let (words, has_values) = (texts.join(" "), greatest > Some(order * order));
    // A user's title stays text, whatever it looks like.
    let is_a_record =
        |line: &str| line.starts_with("<metadata>") || line.starts_with("% subsq-sat puzzle");
    let is_old = !sheet.lines().any(is_a_record);
    // An old hint has its headline below its cells.
    rows.puzzle =
        texts.iter().filter(|_| is_old).find_map(|text| puzzles::of_headline(text)).map(Arc::new);
    for (line, number) in sheet.lines().zip(1..) {
        if let Some(text) = text_of(line).filter(|_| is_old || is_a_record(line)) {
            if is_old && let Some(rules) = puzzles::of_page(text, &words, has_values) {
                rows.puzzle = Some(rules.into());
            }
            rows.comment(number, text)?;
        }
        for (_, [text]) in CELL.captures_iter(line).map(|cell| cell.extract()) {
            rows.field(number, if text.is_empty() { "." } else { text })?;
        }
        let is_a_row = rows.row.width() > 0;
        rows.row.in_grid = is_a_row;
        rows.split(if is_a_row { Break::None } else { Break::End });
    }
    Ok(())
}

fn text_of(line: &str) -> Option<&str> {
    let (_, [text]) = TEXT.captures(line).filter(|_| !CELL.is_match(line))?.extract();
    Some(text)
}
