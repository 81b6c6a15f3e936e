//! The side constraints that are the same under both encodings. Given cells and broken diagonals
//! need no clauses of their own: they are constants and further lines of the grid.

use super::grid::{Grid, LineBits};
use crate::sat::cnf::{Cnf, Int};

/// Cells opposite through the centre add up to N + 1.
pub(super) fn associated(cnf: &mut Cnf<'_>, grid: &Grid) {
    let total = Int::constant(grid.size() + 1);
    let pairs = grid.cells.iter().zip(grid.cells.iter().rev());
    for (cell, opposite) in pairs.take(grid.cells.len().div_ceil(2)) {
        cnf.add(cell, opposite, &total);
    }
}

/// The line adds up to n (N + 1) / 2.
pub(super) fn additive(cnf: &mut Cnf<'_>, line: &LineBits) {
    let magic_sum = line.cells.len() as i64 * (line.size() + 1) / 2;
    cnf.sum(&line.cells, &Int::constant(magic_sum));
}
