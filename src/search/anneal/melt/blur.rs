//! A square whose rows and columns have a residuum on average, made by blurring short cycles.
//!
//! Each cell's key is its cycle's number plus some noise, and the values go by the keys. The mean
//! residuum moves steadily from the edge to the middle as the noise grows, so a bisection sets it.

use fastrand::Rng;

use super::cycles;
use crate::run::pace::Pace;

/// The cells of each line that are in a lever, and their greatest share.
const LEVERED: f64 = 16.0;
const MOST_LEVERED: f64 = 0.4;

/// Race time for sorting one cell.
const WORK_PER_CELL: u64 = 50;

pub(in crate::search::anneal) struct Blur {
    /// In the order of their values.
    pub cells: Vec<u32>,
    /// For each cell, the other end of its lever, or else itself.
    pub levers: Vec<usize>,
}

/// The order must be 6 or more. `None` if the race is over.
pub(in crate::search::anneal) fn start(
    n: usize,
    residuum: i64,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> Option<Blur> {
    let size = n * n;
    let is_high = 2 * residuum > size as i64 + 1;
    let cycles = match (n % 2, is_high) {
        (0, false) => cycles::tiles(n, rng),
        (0, true) => cycles::frame(n, rng),
        // The complement of an odd order's low edge is its high edge.
        (_, true) => cycles::odd(n, rng).into_iter().rev().collect(),
        (_, false) => cycles::odd(n, rng),
    };
    let mut noises: Vec<f64> = (0..size).map(|_| rng.f64()).collect();
    let (mut numbers, mut levers) = (vec![0.0; size], Vec::from_iter(0..size));
    let share = (LEVERED / n as f64).min(MOST_LEVERED);
    for (number, cycle) in cycles.into_iter().enumerate() {
        for &cell in &cycle {
            numbers[cell] = number as f64;
        }
        // Two mates in a tile with the same noise stay neighbours.
        for [a, b] in if rng.bool() { [[0, 1], [2, 3]] } else { [[0, 2], [1, 3]] } {
            if cycle.len() == 4 && rng.f64() < share {
                let (a, b) = (cycle[a], cycle[b]);
                (noises[b], levers[a], levers[b]) = (noises[a], b, a);
            }
        }
    }

    let sorted = |width: f64| {
        let key = |cell: usize| ((numbers[cell] + width * noises[cell]).to_bits(), cell as u32);
        let mut keys: Vec<(u64, u32)> = (0..size).map(key).collect();
        keys.sort_unstable();
        keys.into_iter().map(|(_, cell)| cell).collect::<Vec<u32>>()
    };
    let [mut narrow, mut wide] = [0.5, 64.0 * size as f64];
    for _ in 0..12 {
        let width = f64::sqrt(narrow * wide);
        if (total(n, &sorted(width)) > 2 * n as i64 * residuum) == is_high {
            narrow = width;
        } else {
            wide = width;
        }
        if !pace.advance(size as u64 * WORK_PER_CELL) {
            return None;
        }
    }
    Some(Blur { cells: sorted(narrow), levers })
}

/// The residua of all rows and columns, added up.
fn total(n: usize, cells: &[u32]) -> i64 {
    let mut residua = vec![0; 2 * n];
    for (&cell, value) in cells.iter().zip(1..) {
        for line in [cell as usize / n, n + cell as usize % n] {
            residua[line] = value - residua[line];
        }
    }
    residua.iter().sum()
}
