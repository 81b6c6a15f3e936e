//! Anneals the one band from which a pandiagonal square of order 2m is made.
//!
//! The offsets 0…4m − 1 are shared among m shapes of 2 × 2. Their gaps must add up to the residuum
//! in the top and the bottom rows, the left and the right columns, and on both diagonals.

use fastrand::Rng;
use itertools::Itertools;

use super::accepts;
use crate::model::problem::{Kind, Problem};
use crate::run::pace::{Pace, pause};
use crate::run::random::PortableRng;

const STRIDE: u64 = 1024;
const WORK_PER_STEP: u64 = 40;

/// The temperature follows the root of the cost, down to this.
const COLD: f64 = 2.5;

/// If one band can make the square: its number of shapes, the copies that are spread along each
/// side, and the residuum of a copy.
pub(crate) fn band(problem: &Problem) -> Option<(usize, usize, i64)> {
    let (n, r) = (problem.order, problem.residuum?);
    let m = (5..=n / 2).rev().find(|&m| n.is_multiple_of(2 * m) && matches!(m % 6, 1 | 5))?;
    let copies = (n / 2 / m) as i64;
    // A band's six sums add up to at least 10 for each shape, and to less than 10 m².
    let sums = (10 * m) as i64..(10 * m * m) as i64;
    let fits = r % (2 * copies) == 0 && sums.contains(&(r / copies).saturating_mul(6));
    (fits && problem.kind() == Kind::PANDIAGONAL).then_some((m, copies as usize, r / copies))
}

/// The shapes, each listed row by row.
pub(crate) async fn search(
    m: usize,
    residuum: i64,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> Option<Vec<[usize; 4]>> {
    let mut offsets = (0..4 * m).collect_vec();
    rng.permute(&mut offsets);
    let mut errors = [-residuum; 6];
    for shape in 0..m {
        enter(&mut errors, &offsets, shape, 1);
    }
    let cost = |errors: &[i64; 6]| errors.iter().map(|error| error * error).sum::<i64>();
    while pace.advance(STRIDE * WORK_PER_STEP) {
        pause(pace).await;
        for _ in 0..STRIDE {
            if cost(&errors) == 0 {
                return Some(offsets.as_chunks().0.to_vec());
            }
            let (a, b, mut next) = (rng.below(4 * m), rng.below(4 * m), errors);
            let touched = [a / 4, b / 4].into_iter().dedup();
            for shape in touched.clone() {
                enter(&mut next, &offsets, shape, -1);
            }
            offsets.swap(a, b);
            for shape in touched {
                enter(&mut next, &offsets, shape, 1);
            }
            let temperature = (cost(&errors) as f64).sqrt().max(COLD);
            if accepts(cost(&next) - cost(&errors), temperature, rng) {
                errors = next;
            } else {
                offsets.swap(a, b);
            }
        }
    }
    None
}

/// Adds a shape's six gaps to the errors, or takes them off.
fn enter(errors: &mut [i64; 6], offsets: &[usize], shape: usize, sign: i64) {
    for (error, [a, b]) in
        errors.iter_mut().zip(offsets[4 * shape..][..4].iter().array_combinations())
    {
        *error += sign * a.abs_diff(*b) as i64;
    }
}
