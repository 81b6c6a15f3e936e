//! Puts rows in reading order, so that the finder meets one thing after another.
//!
//! Things that stand side by side, with an empty column between them, are cut apart and come one
//! after the other. A column of numbers, bare or numbered as in a b-file, becomes one row.

use std::io::Read;

use itertools::Itertools;

use super::notation::Scanner;
use super::row::{Break, MAX_FIELDS, Row, Rows};
use super::token::Kind;
use crate::error::Error;
use crate::model::square::MAX_ORDER;

/// Rows wait for an empty column to show up among this many, or up to this weight.
const PATIENCE: usize = 64;
const PATIENCE_IN_WEIGHT: usize = 1 << 16;

/// This many rows make a column of numbers: fewer are no square, or a grid of order 2.
const COLUMN: usize = 4;

pub(super) struct Panels<R: Read> {
    pub scanner: Scanner<R>,
    /// The first row of the next band.
    ahead: Option<Row>,
    ready: Rows,
    /// An error waits until the rows before it are out.
    failure: Option<Error>,
    ended: bool,
}

impl<R: Read> Panels<R> {
    pub fn new(input: R, order: Option<usize>, blanks: bool) -> Self {
        let scanner = Scanner::new(input, order, blanks);
        Self { scanner, ahead: None, ready: Rows::new(blanks), failure: None, ended: false }
    }

    /// The next row. After the last, see [`Panels::finish`].
    pub fn next(&mut self) -> Option<Row> {
        self.fill(1);
        if self.ready.queue.front()?.width() <= 2 {
            self.fill(COLUMN);
            let start = self.ready.queue.iter().take(COLUMN);
            if start.enumerate().filter(|&(k, row)| continues(&self.ready.queue[0], k, row)).count()
                == COLUMN
            {
                return self.column();
            }
        }
        self.ready.queue.pop_front()
    }

    /// The error that ended the rows, if one did and they are all out.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.failure.take_if(|_| self.ready.queue.is_empty()).map_or(Ok(()), Err)
    }

    fn column(&mut self) -> Option<Row> {
        let first = self.ready.queue.front()?.clone();
        let mut list = first.slice(0, 0);
        while let Some(row) =
            self.ready.queue.pop_front_if(|row| continues(&first, list.width(), row))
        {
            list.push(row.kinds[row.width() - 1], row.values[row.width() - 1]);
            self.fill(1);
        }
        Some(list).filter(|list| self.failure.is_none() || list.width() < MAX_FIELDS / 2)
    }

    fn fill(&mut self, rows: usize) {
        while self.ready.queue.len() < rows && !self.ended {
            let band = self.band();
            if self.ready.blanks {
                self.ready.queue.extend(band);
            } else {
                cut(band, &mut self.ready);
            }
        }
    }

    /// The rows up to the next empty one, or as many as need to be seen together.
    fn band(&mut self) -> Vec<Row> {
        let (mut band, mut weight, mut spaced) = (Vec::<Row>::new(), 0, false);
        loop {
            let next = self.ahead.take().map_or_else(|| self.scanner.next(), |row| Ok(Some(row)));
            let Ok(Some(row)) = next else {
                (self.failure, self.ended) = (next.err(), true);
                return band;
            };
            let full = if spaced {
                band.len() > 2 * MAX_ORDER || weight > MAX_FIELDS
            } else {
                band.len() >= PATIENCE || weight > PATIENCE_IN_WEIGHT
            };
            if full || row.before >= Break::Gap && !band.is_empty() {
                self.ahead = Some(row);
                return band;
            }
            spaced |= row.kinds.contains(&Kind::Empty);
            weight += row.weight();
            band.push(row);
        }
    }
}

/// Whether `row` is number `k` of a column that starts with `first`.
fn continues(first: &Row, k: usize, row: &Row) -> bool {
    let is_entry = |kind: &Kind| matches!(kind, Kind::Number | Kind::Blank);
    let numbered = || {
        row.kinds[0] == Kind::Number
            && matches!(first.values[0], 0 | 1)
            && row.values[0] == first.values[0] + k as i64
    };
    (k == 0 || row.before == Break::None)
        && row.width() == first.width()
        && !row.in_grid
        && row.kinds.iter().all(is_entry)
        && (row.width() == 1 || numbered())
}

/// Cuts a band at its empty columns, and each piece at its empty rows, again and again.
fn cut(band: Vec<Row>, out: &mut Rows) {
    let mut pending = vec![band];
    while let Some(mut band) = pending.pop() {
        let pieces = pieces(&band);
        if pieces.len() <= 1 && !band.iter().any(|row| row.kinds[0] == Kind::Empty) {
            out.queue.extend(band);
        } else if let [(from, to)] = pieces[..] {
            out.queue.extend(band.iter().map(|row| row.slice(from, to)));
        } else {
            band[0].before = Break::End;
            for &(from, to) in pieces.iter().rev() {
                let mut piece = Rows::new(false);
                for row in &band {
                    piece.row = row.slice(from, to);
                    piece.end_row();
                }
                piece.queue[0].before = Break::End;
                let bands =
                    piece.queue.make_contiguous().chunk_by(|_, row| row.before < Break::Gap);
                pending.extend(bands.rev().map(<[Row]>::to_vec));
            }
        }
    }
}

/// The ranges of columns between empty ones. A single column of labels or totals stays with its
/// neighbour.
fn pieces(band: &[Row]) -> Vec<(usize, usize)> {
    if !band.iter().any(|row| row.kinds.contains(&Kind::Empty)) {
        return Vec::new();
    }
    let mut used = vec![false; band.iter().map(Row::width).max().unwrap_or(0)];
    for row in band {
        for (used, &kind) in used.iter_mut().zip(&row.kinds) {
            *used |= kind != Kind::Empty;
        }
    }
    let columns = used.iter().positions(|&used| used).map(|k| (k, k + 1));
    let adjacent = columns.coalesce(|a, b| if a.1 == b.0 { Ok((a.0, b.1)) } else { Err((a, b)) });
    let is_single = |(from, to): (usize, usize)| to - from == 1;
    adjacent
        .coalesce(|a, b| if is_single(a) || is_single(b) { Ok((a.0, b.1)) } else { Err((a, b)) })
        .collect()
}
