//! Lines of fields: plain rows, CSV, Markdown, and grids drawn with boxes.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use crate::error::Error;
use crate::format::read::row::{Break, Rows};
use crate::format::read::token::{Kind, number_with_a_comma, pattern, token};

/// The first of these that a line holds is its separator.
const SEPARATORS: [char; 5] = ['&', '|', ';', '\t', ','];

const BARS: [char; 7] = ['│', '┃', '║', '┆', '┊', '╎', '¦'];

/// The pieces of a tall bracket.
fn is_bracket(c: char) -> bool {
    ('⎛'..='⎭').contains(&c)
}

/// A label such as `Row 2:`, up to the space after it.
static LABEL: LazyLock<Regex> = LazyLock::new(|| pattern(r"^\s*\p{L}[\p{L} .#]*[0-9]*\s?[:=]\s"));

/// One number as some spreadsheets save it, such as `1 016`. It is refused, and never read as two.
static SPACED_THOUSANDS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[0-9]{1,2}\s[0-9]{3}$"));

/// R's `[2,]` and `[,2]`, and a line that starts with one, also in a report's comment marks.
static R_LABEL: LazyLock<Regex> = LazyLock::new(|| pattern(r"\[(?:([0-9]+),|,([0-9]+))\]"));
static R_ROW: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^(?:#[#>])?\s*(\[(?:[0-9]+,|,[0-9]+)\](?:\s.*)?)$"));

/// A line of a matrix as R prints it, with plain numbers for its labels.
pub(super) fn with_r_labels(line: &str) -> Option<Cow<'_, str>> {
    Some(R_LABEL.replace_all(R_ROW.captures(line)?.get(1)?.as_str(), "$1$2"))
}

/// The kind of rule that a line draws, if it is one. With `blanks`, spaced dashes are a row.
pub(super) fn rule(line: &str, blanks: bool) -> Option<Break> {
    let is_box = |c: char| ('─'..='╿').contains(&c) && !BARS.contains(&c);
    let stroke = |c: char| "-=".contains(c) || is_box(c);
    let drawn = line.chars().all(|c| stroke(c) || "+:| ".contains(c) || BARS.contains(&c));
    let dashes = line.contains("- ") && !line.contains("---") && !line.contains([':', '+']);
    let is_rule = drawn && line.len() > 2 && line.contains(stroke) && !(blanks && dashes);
    is_rule.then_some(if line.contains('|') { Break::HeadRule } else { Break::Rule })
}

/// Reads a line of nothing but digits and spaces, which is most of any large input.
pub(super) fn read_plain(number: usize, line: &str, rows: &mut Rows) -> Result<(), Error> {
    for word in line.split_ascii_whitespace() {
        rows.field(number, word)?;
    }
    rows.end_row();
    Ok(())
}

/// Splits a line at its separator, and a field of several numbers at its spaces.
pub(super) fn read(number: usize, line: &str, rows: &mut Rows) -> Result<(), Error> {
    let mut line = Cow::Borrowed(line);
    if !line.is_ascii() {
        line = line.replace(BARS, "|").replace(is_bracket, " ").into();
    }
    // Wikis double their bars. In a partial square, two bars may also frame a blank.
    let has_single_bars = || line.split("||").any(|field| field.contains('|'));
    if line.contains("||") && !has_single_bars() && (!rows.blanks || line.contains("|| ")) {
        line = line.replace("||", "|").into();
    }
    let mut line = &*line;
    if line.contains([':', '='])
        && let Some(label) = LABEL.find(line)
    {
        rows.field(number, label.as_str())?;
        line = &line[label.end()..];
    }
    let separates = |&mark: &char| mark != ',' || number_with_a_comma(line).is_none();
    let Some(separator) = separator(line).filter(separates) else {
        for word in line.split_whitespace().filter(|word| !matches!(*word, "[" | "]" | "=" | "$")) {
            rows.field(number, word.strip_suffix(',').unwrap_or(word))?;
        }
        rows.end_row();
        return Ok(());
    };

    line = line
        .trim_matches(|c: char| c != separator && (c.is_whitespace() || SEPARATORS.contains(&c)));
    if separator == '|' {
        // The bars at the ends are a frame.
        line = line.strip_prefix('|').unwrap_or(line);
        line = line.strip_suffix('|').unwrap_or(line);
    }
    // Quotes protect a separator, unless they hold the whole row.
    let protects = line.trim_matches(separator).trim_matches('"').contains('"');
    let mut quoted = false;
    let fields = line.split(|c| {
        quoted ^= protects && c == '"';
        c == separator && !quoted
    });
    for field in fields.map(str::trim) {
        let pieces = field.split_whitespace();
        // A caption or a label stays whole, and a stray word among numbers does not hide them.
        let numbers = || pieces.clone().filter(|piece| token(piece).0 != Kind::Word).count();
        let is_spaced = field.contains(char::is_whitespace) && !SPACED_THOUSANDS.is_match(field);
        if is_spaced && 2 * numbers() > pieces.clone().count() {
            for piece in pieces {
                rows.field(number, piece)?;
            }
        } else if !field.is_empty() || separator != '\t' || rows.blanks {
            // Outside a partial square, a run of tabs only aligns.
            rows.field(number, field)?;
        }
    }
    rows.end_row();
    Ok(())
}

fn separator(line: &str) -> Option<char> {
    let core = line.trim_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
    let within = |text: &str| SEPARATORS.into_iter().find(|&separator| text.contains(separator));
    match within(core) {
        Some('\t') if core.contains(",\t") => Some(','),
        None if !core.contains(' ') || core.contains(char::is_alphabetic) => within(line),
        inner => inner,
    }
}
