//! Which numbers are labels or totals that fit a square.

use itertools::Itertools;

use super::likeness::is_numbering;
use super::row::Row;
use super::token::Kind;
use crate::square::{Line, Square, residuum};

/// A row with no more numbers than this is no row of a square that has margins.
pub(super) const LOOSE: usize = 2;

/// What numbers around some squares may say of them. With no squares, only labels and sizes fit.
pub(super) struct Facts<'a> {
    pub squares: &'a [Square],
    pub order: usize,
    pub blanks: bool,
    /// The number of squares before these.
    pub serial: usize,
}

impl Facts<'_> {
    /// Whether a row above or below fits: one number for each column, perhaps between the
    /// diagonals' totals, or only a few numbers about the whole.
    pub fn fit_row(&self, row: &Row) -> bool {
        let numbers = row.numbers().map(|(_, value)| value).collect_vec();
        let blanks = row.count(Kind::Blank);
        if row.count(Kind::Unfit) > 0 || blanks > usize::from(numbers.len() > 1) {
            return false;
        }
        let is_corner =
            |number: &i64| *number == 0 || self.is_total(*number) || self.is_grand_total(*number);
        let columns = |from: usize| {
            let (before, rest) = numbers.split_at_checked(from)?;
            let (line, after) = rest.split_at_checked(self.order)?;
            Some(
                after.len() <= 2
                    && before.iter().chain(after).all(is_corner)
                    && self.fit_lines(line, Line::Column),
            )
        };
        let labels_abreast = self.squares.len() > 1
            && numbers.len() == self.order * self.squares.len()
            && numbers.chunks(self.order).all(is_numbering);
        // Among blanks, a few numbers are as likely a row of the square.
        let sparse = self.blanks
            && row.width() >= self.order
            && row.kinds[0] != Kind::Word
            && row.count(Kind::Empty) > 0;
        let few = numbers.len() <= LOOSE.max(self.squares.len()) && self.order > LOOSE && !sparse;
        numbers.is_empty()
            || labels_abreast
            || few && numbers.iter().all(|&number| self.is_fact(number))
            || (0..=1).any(|from| columns(from) == Some(true))
    }

    /// Whether these are the labels or the totals of the rows or columns. A total is a sum or a
    /// residuum. One figure for all lines also fits a square with a slip, or with blanks.
    pub fn fit_lines(&self, numbers: &[i64], line: fn(usize) -> Line) -> bool {
        if numbers.len() != self.order || self.order <= LOOSE {
            return false;
        }
        let ([square], false) = (self.squares, is_numbering(numbers)) else {
            return is_numbering(numbers) || self.squares.is_empty() && numbers.iter().all_equal();
        };
        let agrees = |k: usize| is_total(square, line(k), numbers[k]);
        let may_agree = |&k: &usize| agrees(k) || self.blanks && square.line(line(k)).contains(&0);
        match numbers.iter().all_equal() {
            true => numbers[0] != 0 && 2 * (0..self.order).filter(may_agree).count() >= self.order,
            false => (0..self.order).all(agrees),
        }
    }

    /// Whether these, one beside each listed square, number them or say something of each.
    pub fn fit_lists(&self, numbers: &[i64]) -> bool {
        let each = |(k, &number): (usize, &i64)| {
            Facts { squares: &self.squares[k..=k], serial: self.serial + k, ..*self }
                .is_fact(number)
        };
        numbers.len() == self.squares.len()
            && self.order > LOOSE
            && numbers.iter().enumerate().all(each)
    }

    /// Whether a number is a size, a total, or the place of a square in the input.
    fn is_fact(&self, number: i64) -> bool {
        let (n, serial) = (self.order as i64, self.serial as i64);
        [n, n * n].contains(&number)
            || (serial..=serial + self.squares.len().max(1) as i64).contains(&number)
            || self.is_total(number)
    }

    /// Whether a number is the total of a diagonal or of the first row.
    pub fn is_total(&self, number: i64) -> bool {
        let lines = [Line::Row(0), Line::Diagonal(0), Line::AntiDiagonal(0)];
        self.squares.iter().any(|square| lines.iter().any(|&line| is_total(square, line, number)))
    }

    /// Any total may be that of a partial square.
    fn is_grand_total(&self, number: i64) -> bool {
        let sum = |square: &Square| square.cells().iter().copied().map(i128::from).sum::<i128>();
        self.blanks || self.squares.iter().all(|square| sum(square) == number.into())
    }
}

fn is_total(square: &Square, line: Line, number: i64) -> bool {
    let number = i128::from(number);
    number != 0
        && (square.line(line).map(i128::from).sum::<i128>() == number
            || residuum(square.line(line)) == number)
}
