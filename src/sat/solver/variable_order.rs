//! The order in which varisat meets the variables. It first decides those that it met last.
//!
//! We have it fill one group after the other, and the diagonals first, while they still have a free
//! choice of values. The seed shuffles the rows, the columns, and the order in which a group is
//! offered the values.

use itertools::Itertools;
use varisat::Var;

use crate::run::random::PortableRng;
use crate::sat::encode::Shape;

pub(super) fn introduction_order(shape: &Shape, seed: u64) -> Vec<Var> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (mut groups, mut scattered) = (Vec::new(), Vec::new());
    for (group, own) in shape.grid.groups.values().zip(&shape.groups) {
        let mut members = group.members.iter().filter_map(|bit| bit.var()).collect_vec();
        // The first full group would fix an open total at a chance value, so then all groups are
        // filled at once.
        if shape.has_open_total {
            scattered.append(&mut members);
        }
        rng.permute(&mut members);
        groups.push(own.clone().map(Var::from_index).chain(members).collect_vec());
    }
    for rows_or_columns in groups.chunks_mut(shape.order).take(2) {
        rng.permute(rows_or_columns);
    }
    rng.permute(&mut scattered);
    let last = [groups.concat(), scattered].concat();

    let mut is_last = vec![false; shape.size.variables];
    for var in &last {
        is_last[var.index()] = true;
    }
    let all = (0..shape.size.variables).map(Var::from_index);
    all.filter(|var| !is_last[var.index()]).chain(last).collect()
}
