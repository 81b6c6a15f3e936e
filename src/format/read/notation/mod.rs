//! Tells the notations apart, line by line, and has each turned into rows of tokens.
//!
//! An adapter only splits. It drops no number, and never decides which ones are cells.

mod brackets;
mod delimited;
mod html;
mod json;
mod latex;
mod wiki;
mod workbook;

use std::io::Read;
use std::sync::LazyLock;

use regex::Regex;

use super::row::{Break, Row, Rows};
use crate::error::Error;
use crate::run::lines::{MAX_LINE_BYTES, NumberedLines};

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

    /// Whether it may still change the rows that it has given.
    fn holds_back(&self) -> bool {
        false
    }
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are fixed, and tested")
}

/// The prompts of IPython, Mathematica, Maxima, PARI/GP, Python, Sage and Julia, and R's count of
/// a vector's entries.
static PROMPT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?x)^\s*(?: (?:In|Out)\s?\[[0-9]*\](?://[A-Za-z]+)?\s?(?::=|:|=) | \(%[iot][0-9]+\)
        | %[0-9]+\s= | (?:\([0-9:]+\)\s)?gp\s?> | >>> | \.\.\.+: | sage: | julia> | \[[0-9]+\]\s )",
    )
});

/// A line of an OEIS entry that holds its terms.
static OEIS_TERMS: LazyLock<Regex> = LazyLock::new(|| pattern(r"^(?:%[STU] A[0-9]+ |A[0-9]{6} ,)"));

/// A comment after a row, or words in parentheses at its end. `#N/A` in a field is neither.
static REMARK: LazyLock<Regex> = LazyLock::new(|| pattern(r" # |\s\([^()0-9]*\)\s*$"));

/// Refuses text that runs over many lines and outgrows the limit for one.
fn limit(number: usize, gathered: &str) -> Result<(), Error> {
    let message =
        || format!("one square takes more than the limit of {} MiB", MAX_LINE_BYTES >> 20);
    if gathered.len() > MAX_LINE_BYTES { Err(Error::parse(number, message())) } else { Ok(()) }
}

/// The rows of an input.
pub(super) struct Scanner<R> {
    lines: NumberedLines<R>,
    order: Option<usize>,
    state: State,
}

#[derive(Default)]
struct State {
    rows: Rows,
    /// The notation that the last line left open, and the line on which it started.
    open: Option<(usize, Box<dyn Notation>)>,
    /// Brackets alone on their lines: the next line shows whether they start JSON.
    undecided: Option<(usize, String)>,
    /// A Matrix Market file lists its columns.
    by_columns: bool,
    /// Whether this is the text of an HTML element, where a `<` is no tag.
    in_html: bool,
}

impl<R: Read> Scanner<R> {
    /// With `blanks`, the input is a partial square.
    pub fn new(input: R, order: Option<usize>, blanks: bool) -> Self {
        let state = State { rows: Rows::new(blanks), ..State::default() };
        Self { lines: NumberedLines::new(input), order, state }
    }

    pub fn next(&mut self) -> Result<Option<Row>, Error> {
        let Self { lines, state, .. } = self;
        if lines.number == 0 && workbook::starts(lines.start()?) {
            workbook::read(&lines.bytes(workbook::MAX_BYTES + 1)?, self.order, &mut state.rows)?;
        }
        while state.rows.queue.is_empty()
            || state.open.as_ref().is_some_and(|(_, open)| open.holds_back())
        {
            let Some((number, line)) = lines.next()? else {
                return state.closed().map(|()| None);
            };
            state.feed(number, line)?;
        }
        let row = state.rows.queue.pop_front();
        Ok(row.map(|row| Row { by_columns: row.by_columns || state.by_columns, ..row }))
    }

    /// The number of the last line read.
    pub fn line(&self) -> usize {
        self.lines.number.max(1)
    }
}

impl State {
    /// Refuses an input that ends inside a notation.
    fn closed(&self) -> Result<(), Error> {
        let open = self.open.as_ref().map(|(first, open)| (*first, open.name()));
        match open.or(self.undecided.as_ref().map(|(first, _)| (*first, "list"))) {
            Some((first, name)) => {
                Err(Error::parse(first, format!("the {name} that starts here is never closed")))
            }
            None => Ok(()),
        }
    }

    fn feed(&mut self, number: usize, line: &str) -> Result<(), Error> {
        if let Some((first, brackets)) = self.undecided.take() {
            let number = if line.trim().len() > 1 { number } else { first };
            return self.feed(number, &format!("{brackets} {}", line.trim()));
        }
        let plain = line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ' || byte == b',');
        if plain && self.open.is_none() {
            return delimited::read(number, line, &mut self.rows);
        }
        let prompt = PROMPT.find(line).map_or(0, |prompt| prompt.end());
        if prompt > 0 && self.open.is_none() && !line.trim_start().starts_with('[') {
            self.rows.split(Break::Comment);
        }
        let mut rest = Some(&line[prompt..]);
        while let Some(text) = rest {
            rest = match &mut self.open {
                None => self.start(number, text)?,
                Some((_, open)) => {
                    let left = open.feed(number, text, &mut self.rows)?;
                    self.open.take_if(|_| left.is_some());
                    left.filter(|left| !left.trim().is_empty())
                }
            };
        }
        Ok(())
    }

    /// Reads a line outside any notation. If it opens one, returns the part that is for that.
    fn start<'a>(&mut self, number: usize, line: &'a str) -> Result<Option<&'a str>, Error> {
        let (text, rows) = (line.trim(), &mut self.rows);
        let mut open = |notation: Box<dyn Notation>, rest: &'a str| {
            self.open = Some((number, notation));
            Ok(Some(rest))
        };
        if let Some(key) = OEIS_TERMS.find(text) {
            delimited::read(number, text[key.end()..].trim_end_matches(','), rows)?;
        } else if let Some(row) = delimited::with_r_labels(text) {
            delimited::read(number, &row, rows)?;
        } else if is_comment(text) {
            self.by_columns |= text.starts_with("%%MatrixMarket matrix array");
            rows.split(Break::Comment);
        } else if let Some(rule) = delimited::rule(text, rows.blanks) {
            rows.split(rule);
        } else if matches!(text, "[" | "{" | "[ {") {
            self.undecided = Some((number, text.to_owned()));
        } else if json::starts(text) {
            return open(Box::new(json::Json::new(number)), text);
        } else if text.starts_with("{|") {
            return open(Box::<wiki::Wiki>::default(), text);
        } else if !self.in_html && html::starts(text) {
            return open(Box::new(html::Html::new(number)), text);
        } else if let Some(rest) = latex::start(text) {
            rows.split(Break::End);
            return open(Box::<latex::Latex>::default(), rest);
        } else if text.contains('&') && text.contains('\\') || text == "\\hline" {
            // The body of a table, pasted without its environment.
            let mut body = latex::Latex::default();
            body.feed(number, text, rows)?;
            body.end_row(rows)?;
        } else if let Some(list) = brackets::start(text) {
            return open(Box::new(brackets::Brackets::new(text)), list);
        } else {
            delimited::read(number, REMARK.split(line).next().unwrap_or(line), rows)?;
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
