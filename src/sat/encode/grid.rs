//! The part that both encodings share: the cells hold each value once.
//!
//! Nothing here depends on what the values are, only on their ranks 1…N. Each cell is an
//! order-encoded rank on its domain, channelled to one variable for each rank. A further bit says
//! that a rank is in a group. Each rank lies in exactly one row and one column, and those two name
//! its cell. A pool has more ranks, and each lies in at most one.

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};

use super::numbering::{Numbering, Ranks, within};
use crate::model::problem::Problem;
use crate::model::square::statement::Measure;
use crate::sat::cnf::{Bit, Cnf, Int};

/// A group of cells as an encoding sees it.
#[derive(Clone, Debug)]
pub(crate) struct GroupBits {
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
        let options = direct_variables(cnf, &numbering, &domains);
        let cells = domains.iter().map(|domain| cnf.int_among(domain)).collect_vec();
        for (cell, options) in cells.iter().zip(&options) {
            for &(v, holds) in options {
                cnf.equate_and(holds, cell.at_least(v), cell.at_most(v));
            }
        }

        let rows = (0..n).map(|i| (0..n).map(|j| n * i + j).collect_vec()).collect_vec();
        let columns = (0..n).map(|j| (0..n).map(|i| n * i + j).collect_vec()).collect_vec();
        let residua =
            problem.system().equations.iter().filter(|it| it.measure == Measure::Residuum);
        let lines = rows.iter().chain(&columns).map(Vec::as_slice);
        let mut groups = IndexMap::new();
        for group in lines.chain(residua.map(|it| &it.cells[..])).unique() {
            if !cnf.poll() {
                return None;
            }
            let mut members = vec![Bit::FALSE; size];
            let places = group.iter().flat_map(|&cell| &options[cell]).sorted_by_key(|(v, _)| v);
            for (v, places) in &places.chunk_by(|(v, _)| *v) {
                members[v as usize - 1] = cnf.any(&places.map(|&(_, holds)| holds).collect_vec());
            }
            let cells = group.iter().map(|&cell| cells[cell].clone()).collect();
            groups.insert(group.to_vec(), GroupBits { cells, members });
        }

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
    numbering: &Numbering,
    domains: &[Vec<i64>],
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
