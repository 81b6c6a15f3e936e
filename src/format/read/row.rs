//! What every notation boils down to: rows of tokens, with their places.

use std::collections::VecDeque;
use std::sync::Arc;

use super::token::{Kind, token};
use super::unread_numbers::UnreadNumbers;
use crate::error::{Error, quote};
use crate::format::migration::puzzles;
use crate::format::puzzle_file::PuzzleRules;
use crate::format::puzzle_file::record;

/// The most fields in one table: the largest square, with room around it.
pub(super) const MAX_FIELDS: usize = 20_000_000;

const MAX_WORDS: usize = 1_000_000;
const OVER_THE_LIMIT: &str = "this is over the limit of 20 million fields or a million words in a \
    row, or of 60 million fields or 2 million rows in a line, a page or a workbook";

/// What separates a row from the one before it, from the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Break {
    #[default]
    None,
    /// A drawn line.
    Rule,
    /// The line under the head of a Markdown table.
    HeadRule,
    /// An empty line.
    Gap,
    Comment,
    /// The edge of a table, a list or a sheet: no square crosses it.
    End,
}

/// Where a row starts.
#[derive(Clone, Debug, Default)]
pub(super) struct Place {
    /// The line, or a sheet's row, from 1.
    pub line: usize,
    /// The fields that stand to the left of it.
    pub column: usize,
    /// A sheet's name, and the columns that are left out because merged cells cover them.
    pub sheet: Option<Arc<(String, Vec<usize>)>>,
}

impl Place {
    /// Such as "line 3", or "sheet `A`, cell B3", for the row's field `k`.
    pub fn name(&self, k: usize) -> String {
        let Some((sheet, covered)) = self.sheet.as_deref() else {
            return format!("line {}", self.line);
        };
        let column = covered.iter().fold(self.column + k, |j, &skip| j + usize::from(skip <= j));
        let mut letters = String::new();
        for rest in std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1)) {
            letters.insert(0, char::from(b'A' + (rest % 26) as u8));
        }
        format!("sheet {}, cell {letters}{}", quote(sheet), self.line)
    }

    pub fn error(&self, k: usize, message: impl Into<String>) -> Error {
        match self.sheet {
            None => Error::parse(self.line, message),
            Some(_) => Error::parse(self.line, format!("{}: {}", self.name(k), message.into())),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub place: Place,
    pub before: Break,
    pub kinds: Vec<Kind>,
    /// A number's value, and 0 for all else.
    pub values: Vec<i64>,
    /// The text of the words and unfit numbers, by position.
    pub texts: Vec<(usize, String)>,
    /// Whether the notation says that this is a row of a square, and nothing else.
    pub in_grid: bool,
    /// Whether the notation lists a square column by column.
    pub by_columns: bool,
    /// Whether a number has raised digits, which were taken for a footnote's mark.
    pub has_raised: bool,
    /// In a puzzle file, the rules that were last stated above it.
    pub puzzle: Option<Arc<PuzzleRules>>,
}

impl Row {
    pub fn width(&self) -> usize {
        self.kinds.len()
    }

    /// Its memory, in fields.
    pub fn weight(&self) -> usize {
        24 + self.width() + self.texts.iter().map(|(_, text)| 8 + text.len() / 8).sum::<usize>()
    }

    pub fn push(&mut self, kind: Kind, value: i64) {
        self.kinds.push(kind);
        self.values.push(value);
    }

    pub fn truncate(&mut self, width: usize) {
        self.kinds.truncate(width);
        self.values.truncate(width);
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.kinds.iter().filter(|&&other| other == kind).count()
    }

    pub fn numbers(&self) -> impl Iterator<Item = i64> {
        (0..self.width()).filter(|&k| self.kinds[k] == Kind::Number).map(|k| self.values[k])
    }

    /// Whether field `k` must be accounted for.
    pub fn is_filled(&self, k: usize) -> bool {
        self.kinds.get(k).is_some_and(|kind| !matches!(kind, Kind::Empty | Kind::Word))
    }

    /// Whether it has such a field, and is no title.
    pub fn is_data(&self) -> bool {
        (0..self.width()).any(|k| self.is_filled(k)) && !self.is_prose()
    }

    /// Whether it reads as a title or a caption: besides a leading label, it has a word for every
    /// two other fields, or it is too short to be a labelled row.
    pub fn is_prose(&self) -> bool {
        let words = self.texts.iter().filter(|&&(k, _)| self.kinds[k] == Kind::Word).count();
        let first = || self.kinds.iter().find(|&&kind| kind != Kind::Empty);
        let others = self.width() - words;
        words > 0 && others <= 2 * (words - usize::from(first() == Some(&Kind::Word))).max(1)
    }

    /// Whether it has empty fields among numbers, or marks for blanks, and at most a label besides.
    fn has_blanks(&self) -> bool {
        let is_mark = |(_, text): &&(usize, String)| token(text).0 == Kind::Blank;
        let marks = self.texts.iter().filter(is_mark).count();
        let has_gaps = self.kinds.contains(&Kind::Empty) && self.kinds.contains(&Kind::Number);
        self.width() > 2 && self.texts.len() <= marks + 1 && (marks > 0 || has_gaps)
    }

    /// The fields in a range, as a row of their own.
    pub fn slice(&self, from: usize, to: usize) -> Self {
        let (from, to) = (from.min(self.width()), to.min(self.width()));
        let [first, end] = [from, to].map(|edge| self.texts.partition_point(|&(k, _)| k < edge));
        Self {
            place: Place { column: self.place.column + from, ..self.place.clone() },
            kinds: self.kinds[from..to].to_vec(),
            values: self.values[from..to].to_vec(),
            texts: self.texts[first..end].iter().map(|(k, it)| (k - from, it.clone())).collect(),
            puzzle: self.puzzle.clone(),
            ..*self
        }
    }

    /// Field `k` as it was written, or nearly.
    pub fn text(&self, k: usize) -> String {
        match self.texts.binary_search_by_key(&k, |&(at, _)| at) {
            Ok(index) => self.texts[index].1.clone(),
            Err(_) if self.kinds[k] == Kind::Number => self.values[k].to_string(),
            Err(_) => ".".into(),
        }
    }
}

/// Where a notation puts its rows, field by field.
#[derive(Debug, Default)]
pub(super) struct Rows {
    pub queue: VecDeque<Row>,
    /// The row that is not yet ended.
    pub row: Row,
    /// Whether the input is a partial square, in which an empty field is a blank.
    pub blanks: bool,
    pub unread: UnreadNumbers,
    /// Outside a partial square, the last line that could be a row of one.
    pub last_with_blanks: Option<usize>,
    /// The rules of the puzzle whose rows come next.
    pub puzzle: Option<Arc<PuzzleRules>>,
    pending: Break,
    /// The weight of the queue since it was last empty.
    held: usize,
    /// The next row is likely to be as wide as the last.
    last_width: usize,
}

impl Rows {
    pub fn new(blanks: bool) -> Self {
        Self { blanks, ..Self::default() }
    }

    /// Adds a field to the row. Outside a partial square, a blank's mark is a word like any other.
    #[inline]
    pub fn field(&mut self, line: usize, text: &str) -> Result<(), Error> {
        let (kind, value) = match token(text) {
            (Kind::Blank, _) if !self.blanks => (Kind::Word, 0),
            token => token,
        };
        if matches!(kind, Kind::Word | Kind::Unfit) {
            self.row.texts.push((self.row.width(), text.trim().to_owned()));
        }
        if kind != Kind::Word {
            self.unread.claim(text);
            self.row.has_raised |= text.ends_with(|c| matches!(c, '¹' | '²' | '³' | '⁰'..='⁹'));
        }
        self.token(line, kind, value)
    }

    #[inline]
    pub fn token(&mut self, line: usize, kind: Kind, value: i64) -> Result<(), Error> {
        if self.row.width() == 0 {
            self.row.place.line = line;
            self.row.values.reserve(self.last_width);
            self.row.kinds.reserve(self.last_width);
        }
        self.row.push(kind, value);
        let (fields, words) = (self.row.width(), self.row.texts.len());
        if fields > MAX_FIELDS || words > MAX_WORDS || self.held + fields > 3 * MAX_FIELDS {
            return Err(self.row.place.error(0, OVER_THE_LIMIT));
        }
        Ok(())
    }

    /// Takes any rules of a puzzle from the text of a comment. Only a partial square has those.
    pub fn comment(&mut self, line: usize, text: &str) -> Result<(), Error> {
        if !self.blanks {
            return Ok(());
        }
        let text = &text.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some(rules) = puzzles::of_headline(text) {
            self.puzzle = Some(rules.into());
        } else if let Some(rules) = record::read(text) {
            let rules = rules.map_err(|why| Error::parse(line, why))?;
            // A headline that no row has taken yet is this puzzle's own.
            let headline = self.puzzle.take().filter(|it| it.order.is_none());
            if headline.and_then(Arc::into_inner).is_some_and(|it| it.residuum != rules.residuum) {
                return Err(Error::parse(
                    line,
                    "this residuum is not the one in the puzzle's first line",
                ));
            }
            self.puzzle = Some(rules.into());
        }
        Ok(())
    }

    /// Ends the row. One with no fields is an empty line.
    pub fn end_row(&mut self) {
        let mut row = std::mem::take(&mut self.row);
        if !self.blanks && row.has_blanks() {
            self.last_with_blanks = Some(row.place.line);
        }
        if !self.blanks || row.width() == 1 {
            row.truncate(row.kinds.iter().rposition(|&it| it != Kind::Empty).map_or(0, |k| k + 1));
        }
        if row.width() == 0 {
            return self.split(Break::Gap);
        }
        if row.values.capacity() > row.width() + 16 {
            row.kinds.shrink_to_fit();
            row.values.shrink_to_fit();
        }
        row.puzzle = row.puzzle.or(self.puzzle.clone());
        self.last_width = row.width().min(1 << 13);
        row.before = row.before.max(std::mem::take(&mut self.pending));
        self.held = row.weight() + if self.queue.is_empty() { 0 } else { self.held };
        self.queue.push_back(row);
    }

    /// Ends the row if it has a field, and notes what lies between it and the next.
    pub fn split(&mut self, by: Break) {
        if self.row.width() > 0 {
            self.end_row();
        }
        self.pending = self.pending.max(by);
    }
}
