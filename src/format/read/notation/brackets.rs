//! Lists in brackets, as Python, R, Mathematica, Maple, Maxima, Sage, PARI/GP, MATLAB and MiniZinc
//! print them.
//!
//! An innermost list is a row, and so is each part of one between `;` or `|`. Numbers among the
//! arguments of a call, such as its dimensions, are a row too. No call is evaluated.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use regex::Regex;

use super::{Notation, pattern};
use crate::error::Error;
use crate::format::read::row::{Break, Row, Rows};
use crate::format::read::token::runs;
use crate::square::MAX_ORDER;

/// A list of squares in a call is 4 deep.
pub(super) const MAX_DEPTH: usize = 16;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

static DOUBLED: LazyLock<Regex> = LazyLock::new(|| pattern(r"[\[{(]\s*[\[{|]|^\(\s*\("));

/// A number in its type's name, as NumPy prints the entries of a list.
static TYPED: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?:np\.u?(?:int|float)[0-9]+|Integer)\(([^()]*)\)"));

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
    let numbers = runs(code, char::is_numeric);
    let bare = !code.contains(char::is_alphabetic) && !prefix.ends_with(char::is_alphanumeric);
    let is_row = code.ends_with(CLOSERS) && (numbers > 3 || bare && code.contains([',', ' ']));
    let is_index = prefix.ends_with(char::is_alphanumeric) && numbers <= 2 && !unclosed;
    let is_list = DOUBLED.is_match(code) && !is_index || is_name && (unclosed || is_row);
    (is_list && runs(prefix, char::is_numeric) <= 2).then_some(list)
}

fn without_comment(line: &str) -> &str {
    ["#", "%", "//", "(*"].iter().fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
}

pub(super) struct Brackets {
    /// The open brackets: what closes each, and whether it holds lists or rows.
    open: Vec<(char, bool)>,
    row: Row,
    by_columns: bool,
    /// Maple saves `(i, j) = v`: the place whose value comes next, and those that have one.
    index: Option<(usize, usize)>,
    indexed: BTreeMap<(usize, usize), String>,
}

impl Notation for Brackets {
    fn name(&self) -> &'static str {
        "list"
    }

    fn holds_back(&self) -> bool {
        self.by_columns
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
        let line = TYPED.replace_all(without_comment(line), "$1");
        let (mut after_comma, mut rest) = (false, &*line);
        for piece in line.split_inclusive(is_mark) {
            rest = &rest[piece.len()..];
            let word = piece.trim_end_matches(is_mark);
            let mark = piece[word.len()..].chars().next().unwrap_or(' ');
            if word.is_empty() && mark == ',' && after_comma {
                return Err(Error::parse(number, "an entry is missing between two commas"));
            }
            after_comma = mark == ',' || after_comma && word.is_empty() && mark.is_whitespace();
            if !word.is_empty() {
                self.word(number, word, rows.blanks)?;
            }
            if mark == ')' && rest.trim_start().starts_with('=') {
                self.take_index();
            }
            self.mark(number, mark, rows)?;
        }
        if !self.open.is_empty() {
            return Ok(None);
        }
        self.end_row(false, rows);
        rows.queue.iter_mut().for_each(|row| row.by_columns |= self.by_columns);
        Ok(Some(""))
    }
}

impl Brackets {
    pub fn new(first_line: &str) -> Self {
        Self {
            open: Vec::new(),
            row: Row::default(),
            by_columns: R_MATRIX.is_match(first_line) && first_line.contains("c("),
            index: None,
            indexed: BTreeMap::new(),
        }
    }

    fn word(&mut self, number: usize, word: &str, blanks: bool) -> Result<(), Error> {
        if let Some(index) = self.index.take() {
            self.indexed.insert(index, word.to_owned());
            return Ok(());
        }
        if self.row.width() == 0 {
            self.row.place.line = number;
        }
        self.row.push(word, blanks && !self.open.is_empty())
    }

    fn take_index(&mut self) {
        let place = |k: i64| usize::try_from(k).ok().filter(|k| (1..=MAX_ORDER).contains(k));
        if let [i, j] = self.row.values[..] {
            self.index = place(i).zip(place(j));
            self.row = self.row.slice(0, if self.index.is_some() { 0 } else { 2 });
        }
    }

    fn mark(&mut self, number: usize, mark: char, rows: &mut Rows) -> Result<(), Error> {
        if let Some(kind) = OPENERS.iter().position(|&opener| opener == mark) {
            if self.open.len() == MAX_DEPTH {
                let message = format!("lists are nested deeper than the limit of {MAX_DEPTH}");
                return Err(Error::parse(number, message));
            }
            self.end_arguments(rows);
            if self.open.last_mut().is_some_and(|(_, outer)| !std::mem::replace(outer, true)) {
                rows.split(Break::End);
            }
            self.open.push((CLOSERS[kind], false));
        } else if CLOSERS.contains(&mark) {
            let closed = self.open.pop().filter(|&(closer, _)| closer == mark);
            let (_, outer) =
                closed.ok_or_else(|| Error::parse(number, format!("`{mark}` closes nothing")))?;
            if outer {
                self.end_indexed(number, rows)?;
                // After a `;`, this is the last row. After a list, it is further arguments.
                let last_row = self.row.texts.len() < self.row.width() && mark != ')';
                if last_row {
                    self.end_row(true, rows)
                } else {
                    rows.split(Break::End)
                };
                self.end_arguments(rows);
                rows.split(Break::End);
            }
            self.end_row(true, rows);
        } else if matches!(mark, ';' | '|') {
            self.end_row(!self.open.is_empty(), rows);
            self.open.last_mut().into_iter().for_each(|(_, outer)| *outer = true);
        }
        Ok(())
    }

    /// Outside the list, words alone make no row.
    fn end_row(&mut self, inside: bool, rows: &mut Rows) {
        let row = std::mem::take(&mut self.row);
        if row.has_content() || inside && row.width() > 0 {
            rows.push(row);
        }
    }

    /// Ends what stands between lists. Its words are names and options.
    fn end_arguments(&mut self, rows: &mut Rows) {
        let mixed = std::mem::take(&mut self.row);
        self.row.place = mixed.place.clone();
        mixed.numbers().for_each(|(k, value)| self.row.push_token(mixed.kinds[k], value));
        self.end_row(false, rows);
    }

    /// Maple leaves out the zeros.
    fn end_indexed(&mut self, number: usize, rows: &mut Rows) -> Result<(), Error> {
        let entries = std::mem::take(&mut self.indexed);
        let n = entries.keys().map(|&(i, j)| i.max(j)).max().unwrap_or(0);
        let entry = |i: usize, j: usize| entries.get(&(i, j)).map_or("0", String::as_str);
        (1..=n).try_for_each(|i| rows.fields(number, (1..=n).map(|j| entry(i, j))))
    }
}
