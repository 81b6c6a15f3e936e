//! Lists in brackets, as Python, R, Mathematica, Maple, Maxima, Sage, PARI/GP, MATLAB, MiniZinc and
//! Essence print them.
//!
//! An innermost list is a row, and so is each part of one between `;` or `|`. Numbers among the
//! arguments of a call, such as its dimensions, are a row too. No call is evaluated.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;

use super::Notation;
use crate::error::Error;
use crate::format::read::row::{Break, Rows};
use crate::format::read::token::{Kind, number_with_a_comma, pattern, why_unfit};

/// A list of squares in a call is 4 deep.
pub(super) const MAX_DEPTH: usize = 16;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

static DOUBLED: LazyLock<Regex> = LazyLock::new(|| pattern(r"[\[{(]\s*[\[{|]|^\(\s*\("));

/// A number in its type's name, as NumPy prints the entries of a list.
static TYPED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(np\.u?(?:int|float)[0-9]+|Integer)\(([^()]*)\)"));

/// The range of indices that Essence puts at the end of each list.
static DOMAIN: LazyLock<Regex> = LazyLock::new(|| pattern(r";\s*int\([0-9.,\s]*\)"));

/// Nothing but bare lists, with spaces between them: the rows of squares that stand side by side.
static SIDE_BY_SIDE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^\s*\[[^\[\];]*\](?:\s*\[[^\[\];]*\])+\s*$"));

/// R fills a matrix column by column, unless it is told otherwise.
static R_MATRIX: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?:matrix|structure|array)\(\s*(?:data\s*=\s*)?(?:c\(|$)"));
static BY_ROW: LazyLock<Regex> = LazyLock::new(|| pattern(r"byrow\s*=\s*T"));

/// The part of a line from which a list starts, unless its brackets are those of a title or label.
pub(super) fn start(line: &str) -> Option<&str> {
    let (prefix, list) = line.split_at(line.find(OPENERS)?);
    let code = without_comment(list).trim_end_matches([' ', ',', ';', ':', '$']);
    let name = prefix.rsplit(['=', '>', '-', ':', '?']).next()?.trim_start();
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '.' || c == '_')
        && !name.starts_with(char::is_numeric);
    let unclosed = code.matches(OPENERS).count() > code.matches(CLOSERS).count();
    let numbers =
        |text: &str| text.split(|c: char| !c.is_numeric()).filter(|run| !run.is_empty()).count();
    let bare = !code.contains(char::is_alphabetic) && !prefix.ends_with(char::is_alphanumeric);
    let is_row =
        code.ends_with(CLOSERS) && (numbers(code) > 3 || bare && code.contains([',', ' ']));
    let is_index = prefix.ends_with(char::is_alphanumeric) && numbers(code) <= 2 && !unclosed;
    let is_list = DOUBLED.is_match(code) && !is_index || is_name && (unclosed || is_row);
    (is_list && numbers(prefix) <= 2).then_some(list)
}

fn without_comment(line: &str) -> &str {
    ["#", "%", "//", "(*"].iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
}

#[derive(Default)]
pub(super) struct Brackets {
    /// The open brackets: what closes each, and whether it holds lists or rows.
    open: Vec<(char, bool)>,
    first_line: usize,
    by_columns: bool,
    /// The rows that have closed since the last semicolon. After several, one ends their square.
    rows_closed: usize,
    /// Maple saves `(i, j) = v`: the place whose value comes next, and those that have one.
    index: Option<(usize, usize)>,
    indexed: BTreeMap<(usize, usize), String>,
}

impl Notation for Brackets {
    fn name(&self) -> &'static str {
        "list"
    }

    fn holds_back(&self) -> bool {
        self.by_columns || !self.indexed.is_empty()
    }

    fn feed<'a>(
        &mut self,
        number: usize,
        line: &'a str,
        rows: &mut Rows,
    ) -> Result<Option<&'a str>, Error> {
        let is_mark = |c: char| c.is_whitespace() || "[{()}],;|=\\".contains(c);
        self.by_columns &= !BY_ROW.is_match(line);
        // R and Python mark a continued line.
        let line = line.strip_prefix("+ ").or(line.strip_prefix("... ")).unwrap_or(line);
        let (code, comment) = line.split_at(without_comment(line).len());
        let untyped = |typed: &regex::Captures<'_>| {
            rows.unread.claim(&typed[1]);
            typed[2].to_owned()
        };
        let mut line = TYPED.replace_all(code, untyped);
        if line.contains("int(") {
            for domain in DOMAIN.find_iter(&line) {
                rows.unread.claim(domain.as_str());
            }
            line = DOMAIN.replace_all(&line, "").into_owned().into();
        }
        if self.open.is_empty() && !rows.blanks && SIDE_BY_SIDE.is_match(&line) {
            line = format!("[{}]", line.replace(['[', ']'], " ")).into();
        }
        if let Some(text) = line.split(|c| "[{()}];|".contains(c)).find_map(number_with_a_comma) {
            return Err(Error::parse(number, why_unfit(text)));
        }
        let (mut after_comma, mut rest) = (false, &*line);
        for piece in line.split_inclusive(is_mark) {
            rest = &rest[piece.len()..];
            let word = piece.trim_end_matches(is_mark);
            let mark = piece[word.len()..].chars().next().unwrap_or(' ');
            if word.is_empty() && mark == ',' && after_comma {
                return Err(Error::parse(number, "an entry is missing between two commas"));
            }
            after_comma = mark == ',' || after_comma && word.is_empty() && mark.is_whitespace();
            if let Some(index) = self.index.take_if(|_| !word.is_empty()) {
                self.indexed.insert(index, word.to_owned());
            } else if !word.is_empty() {
                rows.field(number, word)?;
            }
            if mark == ')' && rest.trim_start().starts_with('=') {
                self.take_index(number, rows)?;
            }
            self.mark(number, mark, rows)?;
        }
        rows.unread.claim(comment);
        if !self.open.is_empty() {
            return Ok(None);
        }
        end_arguments(rows);
        if self.by_columns {
            for row in
                rows.queue.iter_mut().rev().take_while(|row| row.place.line >= self.first_line)
            {
                row.by_columns = true;
            }
        }
        Ok(Some(""))
    }
}

impl Brackets {
    pub fn new(first_line: usize, text: &str) -> Self {
        let by_columns = R_MATRIX.is_match(text) && text.contains("c(");
        Self { first_line, by_columns, ..Self::default() }
    }

    fn take_index(&mut self, number: usize, rows: &mut Rows) -> Result<(), Error> {
        if let [i @ (1..), j @ (1..)] = rows.row.values[..] {
            if i.max(j) > 2048 {
                return Err(Error::parse(
                    number,
                    "entries with indices are over the limit of order 2048",
                ));
            }
            self.index = Some((i as usize, j as usize));
            rows.row.truncate(0);
        }
        Ok(())
    }

    fn mark(&mut self, number: usize, mark: char, rows: &mut Rows) -> Result<(), Error> {
        if let Some(kind) = OPENERS.iter().position(|&opener| opener == mark) {
            if self.open.len() == MAX_DEPTH {
                let message = format!("lists are nested deeper than the limit of {MAX_DEPTH}");
                return Err(Error::parse(number, message));
            }
            end_arguments(rows);
            if self.open.last_mut().is_some_and(|(_, outer)| !std::mem::replace(outer, true)) {
                rows.split(Break::End);
            }
            self.open.push((CLOSERS[kind], false));
        } else if CLOSERS.contains(&mark) {
            let closed = self.open.pop().filter(|&(closer, _)| closer == mark);
            let (_, outer) =
                closed.ok_or_else(|| Error::parse(number, format!("`{mark}` closes nothing")))?;
            if outer {
                // After a `;`, this is the last row. After a list, it is further arguments.
                let is_row = rows.row.texts.len() < rows.row.width() && mark != ')';
                let arguments =
                    if is_row { Default::default() } else { std::mem::take(&mut rows.row) };
                self.end_indexed(number, rows)?;
                rows.split(Break::End);
                rows.row = arguments;
                end_arguments(rows);
            }
            self.rows_closed = if outer { 0 } else { self.rows_closed + 1 };
            rows.split(if outer { Break::End } else { Break::None });
        } else if matches!(mark, ';' | '|') {
            match self.open.last_mut() {
                Some((_, outer)) => *outer = true,
                None => end_arguments(rows),
            }
            let ends_a_square = std::mem::take(&mut self.rows_closed) > 1 && mark == ';';
            rows.split(if ends_a_square { Break::End } else { Break::None });
        }
        Ok(())
    }

    /// Maple leaves out the zeros.
    fn end_indexed(&mut self, number: usize, rows: &mut Rows) -> Result<(), Error> {
        let entries = std::mem::take(&mut self.indexed);
        let n = entries.keys().map(|&(i, j)| i.max(j)).max().unwrap_or(0);
        for i in 1..=n {
            for j in 1..=n {
                rows.field(number, entries.get(&(i, j)).map_or("0", String::as_str))?;
            }
            rows.end_row();
        }
        Ok(())
    }
}

/// Ends what stands between lists. Its words are names and options.
fn end_arguments(rows: &mut Rows) {
    let mixed = std::mem::take(&mut rows.row);
    for value in mixed.numbers() {
        rows.row.place.line = mixed.place.line;
        rows.row.push(Kind::Number, value);
    }
    rows.split(Break::None);
}
