//! The part that both encodings share: the cells hold each value once.
//!
//! Nothing here depends on what the values are, only on their ranks 1…N. Each cell is an
//! order-encoded rank on its domain, channelled to one variable for each rank. A further bit says
//! that a rank is in a group. Each rank lies in exactly one row and one column, and those two name
//! its cell. A pool has more ranks, and each lies in at most one.

use std::fmt;

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};

use super::conditions::numbered_totals;
use super::numbering::{Numbering, Ranks, within};
use crate::answer::Family;
use crate::model::problem::Problem;
use crate::model::square::statement::Measure;
use crate::sat::cnf::{Bit, Cnf, Int, Name};

/// A group of cells as an encoding sees it.
#[derive(Clone, Debug)]
pub(crate) struct GroupBits {
    pub name: Name,
    pub cells: Vec<Int>,
    /// `members[v - 1]` says that the rank v is in the group.
    pub members: Vec<Bit>,
}

impl GroupBits {
    /// The greatest rank.
    pub fn size(&self) -> i64 {
        self.members.len() as i64
    }

    pub fn has(&self, rank: i64) -> Bit {
        self.members[rank as usize - 1]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub numbering: Numbering,
    pub cells: Vec<Int>,
    /// The rows, the columns, then any other group that has a residuum, by their cells.
    pub groups: IndexMap<Vec<usize>, GroupBits>,
}

impl Grid {
    /// `None` if the formula was called off.
    pub(super) fn new(
        cnf: &mut Cnf<'_>,
        problem: &Problem,
        domains: &Ranks<'_>,
        numbering: Numbering,
    ) -> Option<Self> {
        let (n, size) = (problem.order, problem.value_count());
        let domain = |(cell, window)| within(&domains.of(cell), window).to_vec();
        let domains = numbering.windows.iter().enumerate().map(domain).collect_vec();
        cnf.begin(Family::CellValues);
        let options = direct_variables(cnf, problem, &numbering, &domains);
        cnf.begin(Family::CellOrder);
        let mut cells = Vec::new();
        for (cell, domain) in domains.iter().enumerate() {
            cells.push(cnf.int_among(domain, cnf.name_of_rank(cell_name(cell, n))));
        }
        cnf.begin(Family::Channelling);
        for (cell, options) in cells.iter().zip(&options) {
            for &(v, holds) in options {
                cnf.equate_and(holds, cell.at_least(v), cell.at_most(v));
            }
        }

        let rows = (0..n).map(|i| (0..n).map(|j| n * i + j).collect_vec()).collect_vec();
        let columns = (0..n).map(|j| (0..n).map(|i| n * i + j).collect_vec()).collect_vec();
        let of_equations = problem.system().equations.iter().map(|it| (it.measure, &it.cells));
        let totals = of_equations.chain(numbered_totals(problem).map(|it| (it.measure, &it.cells)));
        let residua = totals.filter(|&(measure, _)| measure == Measure::Residuum);
        let lines = rows.iter().chain(&columns).map(Vec::as_slice);
        let mut groups = IndexMap::new();
        cnf.begin(Family::Membership);
        for group in lines.chain(residua.map(|(_, cells)| &cells[..])).unique() {
            if !cnf.poll() {
                return None;
            }
            let (name, mut members) = (cnf.name(group_name(group, n)), vec![Bit::FALSE; size]);
            let places = group.iter().flat_map(|&cell| &options[cell]).sorted_by_key(|(v, _)| v);
            for (v, places) in &places.chunk_by(|(v, _)| *v) {
                let places = places.map(|&(_, holds)| holds).collect_vec();
                members[v as usize - 1] =
                    cnf.any(&places, format_args!("has({name},{})=0", problem.value(v)));
            }
            let cells = group.iter().map(|&cell| cells[cell].clone()).collect();
            groups.insert(group.to_vec(), GroupBits { name, cells, members });
        }

        cnf.begin(Family::AllDifferent);
        let families =
            [rows, columns].map(|lines| lines.iter().map(|line| &groups[line]).collect_vec());
        for v in 1..=size as i64 {
            let [rows, columns] = families.each_ref().map(|family| {
                let bits = family.iter().map(|line| line.has(v)).enumerate();
                bits.filter(|&(_, bit)| bit != Bit::FALSE).collect_vec()
            });
            for family in [&rows, &columns] {
                let bits = family.iter().map(|&(_, bit)| bit).collect_vec();
                if !problem.is_pool() {
                    cnf.clause(bits.iter().copied());
                }
                cnf.at_most_one(&bits);
            }
            for (&(i, row), &(j, column)) in iproduct!(&rows, &columns) {
                let options = &options[n * i + j];
                let holds = options
                    .binary_search_by_key(&v, |&(v, _)| v)
                    .map_or(Bit::FALSE, |k| options[k].1);
                cnf.clause([!row, !column, holds]);
            }
        }
        Some(Self { numbering, cells, groups })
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
    problem: &Problem,
    numbering: &Numbering,
    domains: &[Vec<i64>],
) -> Vec<Vec<(i64, Bit)>> {
    let mut option = |cell: usize, rank: i64| {
        let (name, domain) = (cell_name(cell, problem.order), &domains[cell]);
        let bit = cnf.fresh(format_args!("{name}={}", problem.value(rank)));
        let possible = domain.binary_search(&rank).is_ok();
        if possible && domain.len() > 1 {
            return Some((rank, bit));
        }
        cnf.equate(bit, Bit::Const(possible));
        possible.then_some((rank, Bit::TRUE))
    };
    let cells = numbering.windows.iter().enumerate();
    cells.map(|(cell, window)| window.clone().filter_map(|v| option(cell, v)).collect()).collect()
}

pub(crate) fn cell_name(cell: usize, n: usize) -> impl fmt::Display {
    fmt::from_fn(move |f| write!(f, "cell({},{})", cell / n + 1, cell % n + 1))
}

/// Such as `row3`, or `{r1c1,r2c3}` for a group that is no row, column or diagonal.
pub(super) fn group_name(cells: &[usize], n: usize) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let places = || cells.iter().map(|cell| (cell / n + 1, cell % n + 1));
        let is_line =
            |on_it: &dyn Fn((usize, usize)) -> bool| cells.len() == n && places().all(on_it);
        let (row, column) = (cells[0] / n + 1, cells[0] % n + 1);
        if is_line(&|(i, _)| i == row) {
            write!(f, "row{row}")
        } else if is_line(&|(_, j)| j == column) {
            write!(f, "column{column}")
        } else if is_line(&|(i, j)| i == j) {
            write!(f, "diagonal")
        } else if is_line(&|(i, j)| i + j == n + 1) {
            write!(f, "antidiagonal")
        } else {
            write!(f, "{{{}}}", places().map(|(i, j)| format!("r{i}c{j}")).format(","))
        }
    })
}
