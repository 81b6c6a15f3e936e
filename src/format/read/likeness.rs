//! What a square's values say of whether it was read as it was meant.

use itertools::{Itertools, equal};

use crate::square::{Line, Square};

/// The likeness of a normal square, and the least that counts as looking like one.
pub(super) const NORMAL: usize = 1 << 30;
const LIKELY: usize = NORMAL / 4 * 3;

/// The mean share of 1…n² that the squares hold, or 0 if that is less than [`LIKELY`].
pub(super) fn likeness(squares: &[Square], blanks: bool) -> usize {
    let shares = squares.iter().map(if blanks { consistency } else { share });
    let mean = shares.map(|share| share as u64).sum::<u64>() / squares.len().max(1) as u64;
    if mean as usize >= LIKELY { mean as usize } else { 0 }
}

/// The share of 1…n², or of 0…n² − 1, that a square holds.
fn share(square: &Square) -> usize {
    let size = square.cells().len();
    let mut seen = vec![false; size + 1];
    for &value in square.cells().iter().filter(|&value| (0..=size as i64).contains(value)) {
        seen[value as usize] = true;
    }
    let count = seen.iter().filter(|&&seen| seen).count() - usize::from(seen[0] && seen[size]);
    (count as u64 * NORMAL as u64 / size as u64) as usize
}

/// Whether a partial square could be part of a normal one: all or nothing.
fn consistency(square: &Square) -> usize {
    let mut given = square.cells().iter().filter(|&&value| value != 0);
    let range = 1..=square.cells().len() as i64;
    if given.clone().all(|value| range.contains(value)) && given.all_unique() { NORMAL } else { 0 }
}

/// An edge of a square that looks like a margin, which it may be if a row or column was lost.
pub(super) fn marginal_edge(square: &Square) -> Option<Line> {
    let last = square.order() - 1;
    [Line::Row(0), Line::Column(0), Line::Row(last), Line::Column(last)].into_iter().find(|&line| {
        let entries = square.line(line).collect_vec();
        let steps = entries.iter().copied().dedup().collect_vec();
        last > 1
            && (steps.len() >= last.max(3) && is_numbering(&steps)
                || steps.len() == 1 && steps[0] != 0)
    })
}

/// 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn is_numbering(numbers: &[i64]) -> bool {
    [0, 1].into_iter().any(|from| equal(numbers.iter().copied(), from..from + numbers.len() as i64))
}
