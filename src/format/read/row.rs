//! What every notation boils down to: rows of tokens, with their places.

use std::collections::VecDeque;
use std::sync::Arc;

use super::token::{Kind, token};
use crate::error::{Error, quote};
use crate::square::MAX_ORDER;

/// The most tokens that are held at once: the largest square, and as much again around it.
pub(super) const MAX_TOKENS: usize = 2 * MAX_ORDER * MAX_ORDER;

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
    pub sheet: Option<Arc<str>>,
}

impl Place {
    /// Such as "line 3", or "sheet `A`, cell B3", for the row's field `k`.
    pub fn name(&self, k: usize) -> String {
        let Some(sheet) = &self.sheet else { return format!("line {}", self.line) };
        let letters =
            std::iter::successors(Some(self.column + k), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = letters.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        format!(
            "sheet {}, cell {}{}",
            quote(sheet),
            String::from_iter(letters.iter().rev()),
            self.line
        )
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
}

impl Row {
    pub fn new(line: usize) -> Self {
        Self { place: Place { line, ..Place::default() }, ..Self::default() }
    }

    pub fn width(&self) -> usize {
        self.kinds.len()
    }

    pub fn push_token(&mut self, kind: Kind, value: i64) {
        self.kinds.push(kind);
        self.values.push(value);
    }

    /// Adds a field. Without `blanks`, a blank's mark is a word like any other.
    pub fn push(&mut self, text: &str, blanks: bool) -> Result<(), Error> {
        if self.width() > MAX_TOKENS {
            return Err(self
                .place
                .error(0, format!("too many numbers: the limit is order {MAX_ORDER}")));
        }
        let (kind, value) = match token(text) {
            (Kind::Blank, _) if !blanks => (Kind::Word, 0),
            token => token,
        };
        if matches!(kind, Kind::Word | Kind::Unfit) {
            self.texts.push((self.width(), text.trim().to_owned()));
        }
        self.push_token(kind, value);
        Ok(())
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.kinds.iter().filter(|&&other| other == kind).count()
    }

    /// The numbers, with their positions.
    pub fn numbers(&self) -> impl Iterator<Item = (usize, i64)> + Clone {
        (0..self.width()).filter(|&k| self.kinds[k] == Kind::Number).map(|k| (k, self.values[k]))
    }

    /// Whether it holds anything that must be accounted for.
    pub fn has_content(&self) -> bool {
        self.kinds.iter().any(|kind| !matches!(kind, Kind::Empty | Kind::Word))
    }

    /// Whether it reads as a title or a caption: besides a leading label, it has a word for every
    /// two other fields, or it is too short to be a labelled row.
    pub fn is_prose(&self) -> bool {
        let words = self.count(Kind::Word);
        let label =
            usize::from(self.kinds.iter().find(|&&kind| kind != Kind::Empty) == Some(&Kind::Word));
        let others = self.width() - words;
        words > 0 && (others <= 2 || others <= 2 * (words - label))
    }

    /// The fields in a range, as a row of their own.
    pub fn slice(&self, from: usize, to: usize) -> Self {
        let (from, to) = (from.min(self.width()), to.min(self.width()));
        let texts = self.texts.iter().filter(|(k, _)| (from..to).contains(k));
        Self {
            place: Place { column: self.place.column + from, ..self.place.clone() },
            kinds: self.kinds[from..to].to_vec(),
            values: self.values[from..to].to_vec(),
            texts: texts.map(|(k, text)| (k - from, text.clone())).collect(),
            ..*self
        }
    }

    /// Drops the empty fields at its end.
    pub fn trim(&mut self) {
        let width = self.kinds.iter().rposition(|&kind| kind != Kind::Empty).map_or(0, |k| k + 1);
        self.kinds.truncate(width);
        self.values.truncate(width);
    }

    /// Field `k`, for a message.
    pub fn show(&self, k: usize) -> String {
        match (self.kinds[k], self.texts.iter().find(|(at, _)| *at == k)) {
            (_, Some((_, text))) => quote(text),
            (Kind::Number, _) => format!("`{}`", self.values[k]),
            _ => format!("the blank in field {}", self.place.column + k + 1),
        }
    }
}

/// Where a notation puts its rows.
#[derive(Debug, Default)]
pub(super) struct Rows {
    pub queue: VecDeque<Row>,
    /// Whether the input is a partial square, in which an empty field is a blank.
    pub blanks: bool,
    pending: Break,
}

impl Rows {
    pub fn new(blanks: bool) -> Self {
        Self { blanks, ..Self::default() }
    }

    /// Notes what lies between the last row and the next.
    pub fn split(&mut self, by: Break) {
        self.pending = self.pending.max(by);
    }

    pub fn push(&mut self, mut row: Row) {
        if !self.blanks || row.width() == 1 {
            row.trim();
        }
        if row.width() == 0 {
            return self.split(Break::Gap);
        }
        row.before = row.before.max(std::mem::take(&mut self.pending));
        self.queue.push_back(row);
    }

    /// Adds a row of these fields.
    pub fn fields(
        &mut self,
        line: usize,
        fields: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Error> {
        let mut row = Row::new(line);
        fields.into_iter().try_for_each(|field| row.push(field.as_ref(), self.blanks))?;
        self.push(row);
        Ok(())
    }
}
