//! Tells the notations apart, line by line, and has each turned into rows of tokens.
//!
//! An adapter only splits, and never decides which numbers are cells. It *claims* its comments and
//! syntax. Any other number that it puts in no field is for the [unread numbers](super::unread_numbers).

mod brackets;
mod delimited;
#[cfg_attr(not(feature = "html"), path = "no_html.rs")]
mod html;
mod json;
mod latex;
mod oeis;
mod printed;
mod wiki;
#[cfg(feature = "workbook")]
mod workbook;

use std::io::Read;
use std::sync::LazyLock;

use regex::Regex;

use super::row::{Break, MAX_FIELDS, Row, Rows};
use super::token::pattern;
use crate::error::Error;
use crate::run::files::lines::{MAX_LINE_BYTES, NumberedLines};

/// A notation that runs over several lines.
trait Notation: Send + Sync {
    /// What it is called when it is never closed.
    fn name(&self) -> &'static str;

    /// Reads a line. If the notation ends in it, returns what is left of the line to read.
    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error>;

    /// Whether it has text that is in no row yet, or may still change the rows that it has given.
    fn holds_back(&self) -> bool {
        false
    }
}

/// The prompts of IPython, Mathematica, Maxima, PARI/GP, Python, Sage and Julia, and R's count of
/// a vector's entries.
static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?x)^\s*(?: (?:In|Out)\s?\[[0-9]*\](?://[A-Za-z]+)?\s?(?::=|:|=) | \(%[iot][0-9]+\)
        | %[0-9]+\s= | (?:\([0-9:]+\)\s)?gp\s?> | >>> | \.\.\.+: | sage: | julia> | \[[0-9]+\]\s )",
    )
});

/// A comment after a row, or words in parentheses at its end. `#N/A` in a field is neither.
static REMARK: LazyLock<Regex> = LazyLock::new(|| pattern(r" # |\s\([^()0-9]*\)\s*$"));

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The decoder hands over only three bytes at first.
fn is_a_workbook(start: &[u8]) -> bool {
    start.starts_with(&ZIP[..3]) || start.starts_with(&COMPOUND_FILE[..3])
}

/// Adds a line to some that are gathered, unless they outgrow the limit for one.
fn gather(gathered: &mut String, number: usize, line: &str) -> Result<(), Error> {
    if gathered.len() + line.len() > MAX_LINE_BYTES {
        let message = format!("the text is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
        return Err(Error::parse(number, message));
    }
    gathered.extend([line, "\n"]);
    Ok(())
}

/// The rows of an input.
pub(super) struct Scanner<R: Read> {
    lines: NumberedLines<R>,
    #[cfg_attr(not(feature = "workbook"), expect(dead_code))]
    order: Option<usize>,
    /// The line that had been reached when the last square was found.
    progress: usize,
    scan: Scan,
}

#[derive(Default)]
struct Scan {
    rows: Rows,
    /// The notation that the last line left open, and the line on which it started.
    open: Option<(usize, Box<dyn Notation>)>,
    /// Brackets alone on their lines: the next line shows whether they start JSON.
    undecided: Option<(usize, String)>,
    /// A Matrix Market file lists its columns.
    by_columns: bool,
    oeis: oeis::Entries,
}

impl<R: Read> Scanner<R> {
    /// With `blanks`, the input is a partial square.
    pub fn new(input: R, order: Option<usize>, blanks: bool) -> Self {
        let scan = Scan { rows: Rows::new(blanks), ..Scan::default() };
        Self { lines: NumberedLines::new(input), order, progress: 0, scan }
    }

    pub fn next(&mut self) -> Result<Option<Row>, Error> {
        let Self { lines, scan, .. } = self;
        if lines.number == 0 && is_a_workbook(lines.start()?) {
            #[cfg(feature = "workbook")]
            workbook::read(&lines.bytes(workbook::MAX_BYTES + 1)?, self.order, &mut scan.rows)?;
            #[cfg(not(feature = "workbook"))]
            return Err(Error::parse(1, "reading a workbook needs the cargo feature `workbook`"));
        }
        while scan.rows.queue.is_empty() || scan.holds_back() {
            let Some((number, line)) = lines.next()? else {
                return scan.finish().map(|()| None);
            };
            if number - self.progress > MAX_FIELDS {
                let message = format!("no square ends within the limit of {MAX_FIELDS} lines");
                return Err(Error::parse(self.progress + 1, message));
            }
            let takes_tags = scan.open.as_ref().is_none_or(|(_, open)| open.name() == wiki::NAME);
            let is_printed = number == 1 && printed::starts(line);
            let is_html = || html::starts(line) && !is_comment(line) && !json::starts(line);
            if is_printed || takes_tags && is_html() {
                let mut page = String::new();
                gather(&mut page, number, line)?;
                while let Some((number, line)) = lines.next()? {
                    gather(&mut page, number, line)?;
                }
                if is_printed {
                    printed::read(&page, &mut scan.rows)?;
                } else {
                    html::read(&page, number, scan)?;
                }
            } else {
                scan.rows.unread.show(line);
                scan.feed(number, line)?;
            }
        }
        let row = scan.rows.queue.pop_front();
        Ok(row.map(|row| Row { by_columns: row.by_columns || scan.by_columns, ..row }))
    }

    /// The number of the last line read.
    pub fn line(&self) -> usize {
        self.lines.number.max(1)
    }

    /// Outside a partial square, the last line so far that could be a row of one.
    pub fn last_with_blanks(&self) -> Option<usize> {
        self.scan.rows.last_with_blanks
    }

    pub fn note_progress(&mut self) {
        self.progress = self.lines.number;
    }
}

impl Scan {
    fn holds_back(&self) -> bool {
        self.undecided.is_some() || self.open.as_ref().is_some_and(|(_, open)| open.holds_back())
    }

    /// Refuses an input that ends inside a notation.
    fn finish(&mut self) -> Result<(), Error> {
        let open = self.open.as_ref().map(|(first, open)| (*first, open.name()));
        match open.or(self.undecided.as_ref().map(|(first, _)| (*first, "list"))) {
            Some((first, name)) => {
                Err(Error::parse(first, format!("the {name} that starts here is never closed")))
            }
            None => self.rows.unread.end_stretch(),
        }
    }

    fn feed(&mut self, number: usize, line: &str) -> Result<(), Error> {
        if let Some((first, brackets)) = self.undecided.take() {
            let number = if line.trim().len() > 1 { number } else { first };
            return self.feed(number, &format!("{brackets} {}", line.trim()));
        }
        let mut rest = Some(line);
        let holds_only = |mark: u8| {
            line.bytes().fold(true, |all, byte| all & (byte.is_ascii_digit() | (byte == mark)))
        };
        if self.open.is_none() && holds_only(b' ') {
            delimited::read_plain(number, line, &mut self.rows)?;
            rest = None;
        } else if self.open.is_none() && holds_only(b',') {
            delimited::read(number, line, &mut self.rows)?;
            rest = None;
        } else if let Some(prompt) = PROMPT.find(line) {
            if self.open.is_none() && !line.trim_start().starts_with('[') {
                self.rows.split(Break::Comment);
            }
            rest = Some(&line[prompt.end()..]);
        }
        while let Some(text) = rest {
            rest = match &mut self.open {
                None => self.start(number, text)?,
                Some((_, open)) => {
                    let left = open.feed(number, text, &mut self.rows)?;
                    if left.is_some() {
                        self.open = None;
                    }
                    left.filter(|left| !left.trim().is_empty())
                }
            };
        }
        if self.holds_back() || self.rows.row.width() > 0 {
            return Ok(());
        }
        self.rows.unread.settle(number)
    }

    /// Reads a line outside any notation. If it opens one, returns the part that is for that.
    fn start<'a>(&mut self, number: usize, line: &'a str) -> Result<Option<&'a str>, Error> {
        let (text, rows) = (line.trim(), &mut self.rows);
        let mut open = |notation: Box<dyn Notation>, rest: &'a str| {
            self.open = Some((number, notation));
            Ok(Some(rest))
        };
        if let Some(entry) = self.oeis.line(text) {
            return oeis::read(number, entry, rows);
        } else if let Some(row) = delimited::with_r_labels(text) {
            delimited::read(number, &row, rows)?;
        } else if is_comment(text) {
            self.by_columns |= text.starts_with("%%MatrixMarket matrix array");
            // Reports put these marks before what a program has printed.
            if !text.starts_with("## ") && !text.starts_with("#> ") {
                rows.unread.claim(text);
            }
            rows.split(Break::Comment);
            // A spreadsheet saves a comment in quotes, or with the separators of empty cells after it.
            let words = text.trim_matches(['"', ',', ';']).trim_start_matches(['#', '%']);
            rows.comment(number, words)?;
        } else if let Some(rule) = delimited::rule(text, rows.blanks) {
            rows.split(rule);
        } else if matches!(text, "[" | "{" | "[ {") {
            self.undecided = Some((number, text.to_owned()));
        } else if json::starts(text) {
            return open(Box::new(json::Json::new(number)), text);
        } else if text.starts_with("{|") {
            return open(Box::new(wiki::Wiki), text);
        } else if let Some(rest) = latex::start(text, rows) {
            return open(Box::<latex::Latex>::default(), rest);
        } else if text.contains('&') && text.contains('\\') || text == "\\hline" {
            // The body of a table, pasted without its environment.
            let mut body = latex::Latex::default();
            body.feed(number, text, rows)?;
            body.end_row(rows)?;
        } else if let Some(list) = brackets::start(text) {
            return open(Box::new(brackets::Brackets::new(number, text)), list);
        } else {
            let (fields, remark) =
                line.split_at(REMARK.find(line).map_or(line.len(), |it| it.start()));
            delimited::read(number, fields, rows)?;
            rows.unread.claim(remark);
        }
        Ok(None)
    }
}

/// A spreadsheet may quote a comment, and its error values start like one.
fn is_comment(line: &str) -> bool {
    let starts =
        |marks: &[&str]| marks.iter().any(|mark| line.trim_start_matches('"').starts_with(mark));
    starts(&["#", "%", "//", "```"])
        && !starts(&["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"])
}
