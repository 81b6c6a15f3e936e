//! The two propositions of Fukś's paper, with indices from 0.

use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::{Square, check_order};

/// Proposition 1. The matrix A holds 1…n² column by column from the right, going down and up in
/// turn. It is turned by 45° and wrapped into an n × n box.
pub(crate) fn rotated(rows: &[usize], columns: &[usize], transposed: bool) -> Square {
    let n = rows.len();
    let a = |i: usize, j: usize| {
        let (i, j) = if transposed { (j, i) } else { (i, j) };
        (n * (n - 1 - j) + if j % 2 == 0 { i + 1 } else { n - i }) as i64
    };
    // Halving modulo the odd n does the wrapping.
    let half = |k: usize| (k + k % 2 * n) / 2;
    Square::from_fn(n, |i, j| a(rows[half(i + j) % n], columns[(half(n + j - i) + n / 2) % n]))
}

/// Proposition 2, with the factor 16 that its statement lacks: block (i, j) is the base plus
/// 16 (k i + j).
pub(crate) fn blocks(base: &Square, order: usize) -> Result<Square, Error> {
    check_order(order)?;
    if !order.is_multiple_of(4) {
        return Err(Error::Invalid(format!(
            "order-4 squares build only the orders 4k, not order {order}"
        )));
    }
    Problem::new(4)?.verify(base)?;
    let k = order / 4;
    Ok(Square::from_fn(order, |i, j| base.at(i % 4, j % 4) + 16 * (k * (i / 4) + j / 4) as i64))
}
