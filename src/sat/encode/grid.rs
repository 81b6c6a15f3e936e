//! The part that both encodings share: the cells hold each of 1…N once.
//!
//! Each cell is an order-encoded number on its domain, channelled to one variable for each value. A further bit
//! says that a value lies on a line. Each value lies in exactly one row and one column, and those
//! two name its cell.

use itertools::{Itertools, iproduct};
use varisat::Var;

use super::numbering::{Numbering, within};
use crate::problem::{Domains, Problem};
use crate::sat::cnf::{Bit, Cnf, Int};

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
    pub numbering: Numbering,
    pub cells: Vec<Int>,
    /// The rows, the columns, then the diagonals.
    pub lines: Vec<LineBits>,
}

impl Grid {
    pub fn new(
        cnf: &mut Cnf<'_>,
        problem: &Problem,
        domains: &Domains,
        numbering: Numbering,
    ) -> Self {
        let (n, size) = (problem.order, problem.size());
        let domains = numbering
            .windows
            .iter()
            .enumerate()
            .map(|(cell, window)| within(domains.of(cell), window))
            .collect_vec();
        let options = direct_variables(cnf, &numbering, &domains);
        let cells = domains.iter().map(|domain| cnf.int_among(domain)).collect_vec();
        for (cell, options) in cells.iter().zip(&options) {
            for &(v, holds) in options {
                cnf.equate_and(holds, cell.at_least(v), cell.at_most(v));
            }
        }

        let mut lines = Vec::new();
        for line in line_cells(n, problem.pandiagonal) {
            let mut members = vec![Bit::FALSE; size];
            let places = line.iter().flat_map(|&cell| &options[cell]).sorted_by_key(|(v, _)| v);
            for (v, places) in &places.chunk_by(|(v, _)| *v) {
                members[v as usize - 1] = cnf.any(&places.map(|&(_, holds)| holds).collect_vec());
            }
            let cells = line.iter().map(|&cell| cells[cell].clone()).collect();
            lines.push(LineBits { cells, members, broken: lines.len() >= 2 * n + 2 });
        }

        for v in 1..=size as i64 {
            let [rows, columns] = [&lines[..n], &lines[n..2 * n]].map(|family| {
                let bits = family.iter().map(|line| line.has(v)).enumerate();
                bits.filter(|&(_, bit)| bit != Bit::FALSE).collect_vec()
            });
            for family in [&rows, &columns] {
                cnf.exactly_one(&family.iter().map(|&(_, bit)| bit).collect_vec());
            }
            for (&(i, row), &(j, column)) in iproduct!(&rows, &columns) {
                let options = &options[n * i + j];
                let holds = options
                    .binary_search_by_key(&v, |&(v, _)| v)
                    .map_or(Bit::FALSE, |k| options[k].1);
                cnf.clause([!row, !column, holds]);
            }
        }
        Self { numbering, cells, lines }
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

/// Makes the variables of the numbering, and returns each cell's values with their bits. A variable
/// that the domain decides gets a unit clause, and the rest of the formula sees a constant.
fn direct_variables(
    cnf: &mut Cnf<'_>,
    numbering: &Numbering,
    domains: &[&[i64]],
) -> Vec<Vec<(i64, Bit)>> {
    let mut option = |domain: &[i64], value: i64| {
        let (bit, possible) = (cnf.fresh(), domain.binary_search(&value).is_ok());
        if possible && domain.len() > 1 {
            return Some((value, bit));
        }
        cnf.equate(bit, Bit::Const(possible));
        possible.then_some((value, Bit::TRUE))
    };
    let cells = numbering.windows.iter().zip(domains);
    cells
        .map(|(window, domain)| window.clone().filter_map(|v| option(domain, v)).collect())
        .collect()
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
