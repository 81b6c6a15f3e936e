//! Squares that are built by a rule. `docs/constructions.md` proves each construction.
//!
//! | order | residuum | construction |
//! | --- | --- | --- |
//! | odd | (n² + 1) / 2 | Proposition 1 of the paper: [`odd_plain`] |
//! | 4k | k times that of an order-4 square | Proposition 2 of the paper: [`composite`] |
//! | 4k + 2, from 6 | n² / 2 | circulant tiles |
//! | even, from 6 | ⌈3n / 4⌉, and n − 1 or n − 2 | tiles of consecutive values |
//!
//! [`construct`](crate::construct()) picks the one that fits. Every result has passed the checker.

pub(crate) mod catalogue;
mod circulant;
pub(crate) mod pandiagonal;
mod paper;
mod sawtooth;
mod tiles;
mod triples;

use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::{Square, check_order};
use paper::{blocks, rotated};

/// Proposition 1, after reordering its matrix A of odd order: row `rows[i]` becomes row i and column
/// `columns[j]` becomes column j, counting from 0. Both permutations must leave the middle in place.
///
/// # Errors
///
/// [`Error::Invalid`] unless both lists are permutations of one odd length that fix the middle.
pub fn odd_plain(rows: &[usize], columns: &[usize]) -> Result<Square, Error> {
    proposition_1(rows, columns, false)
}

/// The same as [`odd_plain`], with A transposed first.
///
/// # Errors
///
/// [`Error::Invalid`] unless both lists are permutations of one odd length that fix the middle.
pub fn odd_transposed(rows: &[usize], columns: &[usize]) -> Result<Square, Error> {
    proposition_1(rows, columns, true)
}

fn proposition_1(rows: &[usize], columns: &[usize], transposed: bool) -> Result<Square, Error> {
    let order = rows.len();
    check_order(order)?;
    let fixes_middle = |list: &[usize]| is_permutation(list, order) && list[order / 2] == order / 2;
    if order.is_multiple_of(2) || !fixes_middle(rows) || !fixes_middle(columns) {
        return Err(Error::Invalid(
            "expected two permutations of one odd length that fix the middle".into(),
        ));
    }
    checked(rotated(rows, columns, transposed))
}

/// Proposition 2: a square of an order 4k, from k² copies of an order-4 square.
///
/// # Errors
///
/// [`Error::Invalid`] if the orders do not fit, and [`Error::Rejected`] if the base is not magic.
pub fn composite(base: &Square, order: usize) -> Result<Square, Error> {
    checked(blocks(base, order)?)
}

/// Reorders rows and columns alike: row `permutation[i]` becomes row i, counting from 0. The
/// anti-diagonal survives only if the permutation commutes with reversal, so others are refused.
///
/// # Errors
///
/// [`Error::Invalid`] for such a permutation, and [`Error::Rejected`] if the square is not magic.
pub fn permute(square: &Square, permutation: &[usize]) -> Result<Square, Error> {
    let n = square.order();
    if !is_permutation(permutation, n)
        || (0..n).any(|k| permutation[k] + permutation[n - 1 - k] != n - 1)
    {
        return Err(Error::Invalid(format!(
            "expected a permutation of {n} rows that commutes with reversal"
        )));
    }
    checked(square.reordered(permutation))
}

/// The paper's passage from Kochański's first order-4 square to his second: the corners, the
/// centre, the sides, and the top and bottom edges become the four rows. It does not keep every
/// square magic, and returns [`Error::Rejected`] where it does not.
///
/// # Errors
///
/// [`Error::Rejected`] unless both the square and the result are magic squares of order 4.
pub fn regroup(square: &Square) -> Result<Square, Error> {
    const SOURCES: [[usize; 4]; 4] = [[0, 15, 12, 3], [5, 10, 9, 6], [4, 11, 8, 7], [1, 14, 13, 2]];
    Problem::new(4)?.verify(square)?;
    checked(Square::from_fn(4, |i, j| square.cells()[SOURCES[i][j]]))
}

fn is_permutation(list: &[usize], length: usize) -> bool {
    itertools::equal(itertools::sorted(list.iter().copied()), 0..length)
}

fn checked(square: Square) -> Result<Square, Error> {
    Problem::new(square.order())?.verify(&square)?;
    Ok(square)
}
