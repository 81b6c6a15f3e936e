//! The part that both encodings share: the cells hold each of 1…N once.
//!
//! Each cell is an order-encoded number, channelled to one variable for each value. A further bit
//! says that a value lies on a line. Each value lies in exactly one row and one column, and those
//! two name its cell.

use itertools::{Itertools, iproduct};
use varisat::Var;

use crate::error::Error;
use crate::problem::Problem;
use crate::sat::cnf::{Bit, Cnf, Int};
use crate::square::Square;

/// The variable "this cell holds `value`", for a square of `size` cells. These come first in every
/// formula, and stored dumps rely on it.
pub(crate) fn holds(size: usize, cell: usize, value: usize) -> Var {
    Var::from_index(cell * size + value - 1)
}

/// Reads the square from a model. A cell must have exactly one true variable: none is invented.
pub(crate) fn decode(order: usize, is_true: impl Fn(Var) -> bool) -> Result<Square, Error> {
    let size = order * order;
    let entry = |cell: usize| {
        let values = (1..=size).filter(|&value| is_true(holds(size, cell, value)));
        values.exactly_one().map(|value| value as i64).map_err(|values| {
            let (row, column, count) = (cell / order + 1, cell % order + 1, values.count());
            Error::Model(format!("it gives row {row}, column {column} {count} values"))
        })
    };
    Square::new((0..size).map(entry).try_collect()?)
}

/// A line as an encoding sees it.
#[derive(Debug)]
pub(crate) struct LineBits {
    pub cells: Vec<Int>,
    /// `members[v - 1]` says that v lies on the line.
    pub members: Vec<Bit>,
    /// Whether it is a broken diagonal.
    pub broken: bool,
}

impl LineBits {
    /// The greatest value, N.
    pub fn size(&self) -> i64 {
        self.members.len() as i64
    }

    pub fn has(&self, value: i64) -> Bit {
        self.members[value as usize - 1]
    }
}

#[derive(Debug)]
pub(crate) struct Grid {
    pub cells: Vec<Int>,
    /// The rows, the columns, then the diagonals.
    pub lines: Vec<LineBits>,
}

impl Grid {
    pub fn new(cnf: &mut Cnf<'_>, problem: &Problem) -> Self {
        let (n, size) = (problem.order, problem.size());
        let taken = (0..size).filter_map(|cell| problem.given(cell)).collect_vec();
        let left = (1..=size)
            .filter(|value| !taken.contains(value))
            .map(|value| value as i64)
            .collect_vec();
        let values = direct_variables(cnf, problem, &taken);
        let cells = (0..size).map(|cell| match problem.given(cell) {
            Some(value) => Int::constant(value as i64),
            None => cnf.int_among(&left),
        });
        let cells = cells.collect_vec();
        for (cell, values) in cells.iter().zip(&values) {
            for (v, &holds) in (1..).zip(values) {
                cnf.equate_and(holds, cell.at_least(v), cell.at_most(v));
            }
        }

        let mut lines = Vec::new();
        for line in line_cells(n, problem.pandiagonal) {
            let members =
                (0..size).map(|v| cnf.any(&line.iter().map(|&cell| values[cell][v]).collect_vec()));
            lines.push(LineBits {
                members: members.collect(),
                cells: line.iter().map(|&cell| cells[cell].clone()).collect(),
                broken: lines.len() >= 2 * n + 2,
            });
        }

        let (rows, columns) = (&lines[..n], &lines[n..2 * n]);
        for v in 1..=size as i64 {
            for family in [rows, columns] {
                cnf.exactly_one(&family.iter().map(|line| line.has(v)).collect_vec());
            }
            for ((row, column), values) in iproduct!(rows, columns).zip(&values) {
                cnf.clause([!row.has(v), !column.has(v), values[v as usize - 1]]);
            }
        }
        Self { cells, lines }
    }

    /// The variables that say "this value lies on this line", in increasing order.
    pub fn members(&self) -> Vec<Var> {
        self.lines.iter().flat_map(|line| &line.members).filter_map(|bit| bit.var()).collect()
    }

    /// The number of cells, N.
    pub fn size(&self) -> i64 {
        self.cells.len() as i64
    }
}

/// Makes the [`holds`] variables. One that a given cell decides gets a unit clause, and the rest
/// of the formula sees a constant in its place.
fn direct_variables(cnf: &mut Cnf<'_>, problem: &Problem, taken: &[usize]) -> Vec<Vec<Bit>> {
    let size = problem.size();
    let mut variable = |cell: usize, value: usize| {
        let bit = cnf.fresh();
        let known = match problem.given(cell) {
            Some(given) => given == value,
            None if taken.contains(&value) => false,
            None => return bit,
        };
        cnf.equate(bit, Bit::Const(known));
        Bit::Const(known)
    };
    (0..size).map(|cell| (1..=size).map(|value| variable(cell, value)).collect()).collect()
}

/// The cells of each line.
fn line_cells(n: usize, pandiagonal: bool) -> Vec<Vec<usize>> {
    let cells_where = |on_line: &dyn Fn(usize, usize) -> bool| -> Vec<usize> {
        iproduct!(0..n, 0..n).positions(|(i, j)| on_line(i, j)).collect()
    };
    let mut lines = Vec::new();
    lines.extend((0..n).map(|row| cells_where(&|i, _| i == row)));
    lines.extend((0..n).map(|column| cells_where(&|_, j| j == column)));
    for k in 0..if pandiagonal { n } else { 1 } {
        lines.push(cells_where(&|i, j| (i + k) % n == j));
        lines.push(cells_where(&|i, j| (i + j + k + 1) % n == 0));
    }
    lines
}
