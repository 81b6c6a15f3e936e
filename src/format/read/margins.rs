//! Which numbers are labels or totals that fit a square.

use itertools::Itertools;

use super::audit::Audit;
use super::layout::{Form, Layout};
use super::row::Row;
use super::token::Kind;
use super::values::is_numbering;
use crate::model::square::{Line, residuum};

/// A row with no more numbers than this is no row of a square that has margins.
pub(super) const LOOSE: usize = 2;

impl Audit<'_> {
    /// Whether a row above or below fits: one number for each column, perhaps between the
    /// diagonals' totals, or only a few numbers about the whole.
    pub fn fits_row(&self, row: &Row) -> bool {
        let (n, squares) = (self.layout.order, self.layout.len());
        let numbers = row.numbers().take(n * squares + 4).collect_vec();
        if row.count(Kind::Unfit) > 0 || row.count(Kind::Blank) > usize::from(numbers.len() > 1) {
            return false;
        }
        // Any grand total may be that of a partial square.
        let is_corner = |&number: &i64| {
            let rows = (0..n).flat_map(|i| self.line(0, Line::Row(i)));
            number == 0 || self.context.blanks || self.is_total(number, 0) || is_sum(rows, number)
        };
        let heads_columns = |from: usize| {
            (from + n..=from + n + 2).contains(&numbers.len())
                && self.fits_lines(&numbers[from..from + n], Line::Column)
                && numbers[..from].iter().chain(&numbers[from + n..]).all(is_corner)
        };
        // Among blanks, a few numbers are as likely a row of the square.
        let sparse = self.context.blanks
            && row.width() >= n
            && row.kinds[0] != Kind::Word
            && row.count(Kind::Empty) > 0;
        let few = numbers.len() <= LOOSE.max(squares.min(64)) && n > LOOSE && !sparse;
        let is_fact = |&number: &i64| (0..squares.min(64)).any(|k| self.is_fact(number, k));
        numbers.is_empty()
            || squares > 1 && numbers.len() == n * squares && numbers.chunks(n).all(is_numbering)
            || few && numbers.iter().all(is_fact)
            || heads_columns(0)
            || heads_columns(1)
    }

    /// Whether the numbers of a column at the side fit: one for each row, or for each listed square.
    pub fn fits_column(&self, numbers: &[i64]) -> bool {
        if self.layout.form != Form::Lists {
            return self.fits_lines(numbers, Line::Row);
        }
        numbers.len() == self.layout.len()
            && self.layout.order > LOOSE
            && numbers.iter().enumerate().all(|(k, &number)| self.is_fact(number, k))
    }

    /// Whether these are the labels or the totals of the rows or columns. A total is a sum or a
    /// residuum. One figure for all lines also fits a square with a slip, or with blanks.
    fn fits_lines(&self, numbers: &[i64], line: fn(usize) -> Line) -> bool {
        let n = self.layout.order;
        let agrees = |k: usize| is_total(&self.line(0, line(k)), numbers[k]);
        let has_blank = |k: usize| self.context.blanks && self.line(0, line(k)).contains(&0);
        if numbers.len() != n || n <= LOOSE {
            false
        } else if is_numbering(numbers) || self.layout.len() > 1 {
            is_numbering(numbers)
        } else if numbers.iter().all_equal() {
            let sample = (0..n).step_by(n.div_ceil(64));
            let agreeing = sample.clone().filter(|&k| has_blank(k) || agrees(k)).count();
            numbers[0] != 0 && 2 * agreeing >= sample.len()
        } else {
            (0..n).all(agrees)
        }
    }

    /// The figures that stand at the end of every row, or of every column, of a partial square. They
    /// ask something of its blanks, as labels and running totals do not.
    pub fn common_totals(&self) -> Vec<i64> {
        let Layout { order: n, rows: window, columns, .. } = &self.layout;
        if !self.context.blanks || !self.layout.is_plain() || *n <= LOOSE {
            return Vec::new();
        }
        let body = &self.rows[window.clone()];
        let mut margins = Vec::new();
        for j in (0..columns.start).chain(columns.end..body[0].width()) {
            margins.push(body.iter().filter_map(|row| row.values.get(j).copied()).collect_vec());
        }
        for i in (0..window.start).chain(window.end..self.end) {
            margins.push(self.rows[i].numbers().collect());
        }
        let runs = margins.into_iter().flat_map(|margin| margin.into_iter().dedup_with_count());
        let mut totals =
            runs.filter(|&(count, _)| count >= *n).map(|run| run.1).unique().collect_vec();
        // A full line already says what the residuum is.
        let is_settled = |total: i64| {
            let mut lines = Line::usual(*n).map(|line| self.line(0, line));
            lines.any(|line| !line.contains(&0) && residuum(line) == total.into())
        };
        totals.retain(|&total| total != 0 && !is_settled(total));
        totals
    }

    /// Whether a number is a size or a total of square `k`, or its place in the input.
    fn is_fact(&self, number: i64, k: usize) -> bool {
        let (n, before) = (self.layout.order as i64, (self.context.serial + k) as i64);
        [n, n * n, before, before + 1].contains(&number) || self.is_total(number, k)
    }

    /// Whether a number is the total of a diagonal or of the first row of square `k`.
    pub fn is_total(&self, number: i64, k: usize) -> bool {
        let lines = [Line::Row(0), Line::Diagonal(0), Line::AntiDiagonal(0)];
        lines.into_iter().any(|line| is_total(&self.line(k, line), number))
    }

    /// A line of square `k`, as far as it is there.
    fn line(&self, k: usize, line: Line) -> Vec<i64> {
        let (n, (top, left)) = (self.layout.order, self.layout.corner(k));
        let at = |i: usize, j: usize| self.rows.get(top + i)?.values.get(left + j).copied();
        match self.layout.form {
            Form::Grid => line.cells(n).filter_map(|cell| at(cell / n, cell % n)).collect(),
            Form::Lists => line.cells(n).filter_map(|cell| at(0, cell)).collect(),
            Form::Wrapped => self.layout.square(self.rows, 0).line(line).collect(),
        }
    }
}

fn is_total(line: &[i64], number: i64) -> bool {
    let entries = line.iter().copied();
    number != 0 && (is_sum(entries.clone(), number) || residuum(entries) == number.into())
}

fn is_sum(entries: impl Iterator<Item = i64>, number: i64) -> bool {
    entries.map(i128::from).sum::<i128>() == number.into()
}
