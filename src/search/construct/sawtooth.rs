//! Additive and associated squares of every odd order from 7 up, with residuum (n² + 1) / 2.
//!
//! Rows, columns, bands and places count from −h to h, where n = 2h + 1. Each wrapped anti-diagonal
//! d = i + j holds one band of n values, and its places follow a sawtooth in u = j − i. The
//! anti-diagonals form groups whose places cancel along every row and column, and all bands of a
//! group have the same sign in the alternating sum.

use crate::model::square::Square;

/// The place on an anti-diagonal d > 0 is the residue of `slope` · (u + `shift`) / 8.
#[derive(Clone, Copy)]
struct Tooth {
    slope: i64,
    shift: i64,
}

pub(super) fn sawtooth(order: usize) -> Square {
    let (n, h) = (order as i64, order as i64 / 2);
    let tooth = |slope: i64, shift: i64| Tooth { slope, shift };
    let (evens, odds) = (h / 2, h - h / 2);
    // The teeth for d = 0, 1, …, h, of which the even bands take the first. A group of three or five
    // about the centre, and one of three beyond, leave an even number for the groups of four.
    let mut teeth = match evens % 2 {
        1 => vec![tooth(-4, 0), tooth(2, 0)],
        _ => vec![tooth(-4, 0), tooth(1, 2), tooth(1, -1)],
    };
    let fill_to = |last: i64, teeth: &mut Vec<Tooth>| {
        for d in (teeth.len() as i64..last).step_by(2) {
            teeth.extend([tooth(1, d + 1), tooth(-1, d)]);
        }
    };
    fill_to(evens, &mut teeth);
    if odds % 2 == 1 {
        teeth.extend([tooth(2, 0), tooth(-4, 0), tooth(2, 0)]);
    }
    fill_to(h, &mut teeth);

    let residue = |x: i64| (x + h).rem_euclid(n) - h;
    let eighth = residue((h + 1).pow(3));
    Square::from_fn(order, |i, j| {
        let (d, u) = (residue((i + j) as i64 - 2 * h), j as i64 - i as i64);
        let Tooth { slope, shift } = teeth[d.unsigned_abs() as usize];
        let band = if d.abs() <= evens { 2 * d.abs() } else { 2 * (d.abs() - evens) - 1 };
        n * band * d.signum() + residue(slope * (u + shift * d.signum()) * eighth) + (n * n + 1) / 2
    })
}
