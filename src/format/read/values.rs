//! What a square's values say of whether it was read as it was meant.

use itertools::{Itertools, equal};

use crate::model::square::{Line, Square};

/// The share of 1…n², or of 0…n² − 1, that a square holds. For a partial square it is 1 if the
/// given values differ and are in range, and otherwise 0.
pub(super) fn share(square: &Square, blanks: bool) -> f64 {
    let size = square.cells().len();
    let mut seen = vec![false; size + 1];
    for &value in square.cells().iter().filter(|&value| (0..=size as i64).contains(value)) {
        seen[value as usize] = true;
    }
    let held = seen[1..].iter().filter(|&&seen| seen).count();
    if blanks {
        f64::from(held == square.cells().iter().filter(|&&value| value != 0).count())
    } else {
        (held + usize::from(seen[0] && !seen[size])) as f64 / size as f64
    }
}

/// An edge of a square that looks like labels or totals, as it would if a row or column were lost.
pub(super) fn marginal_edge(square: &Square) -> Option<Line> {
    let last = square.order() - 1;
    [Line::Row(0), Line::Column(0), Line::Row(last), Line::Column(last)].into_iter().find(|&line| {
        let steps = square.line(line).dedup().collect_vec();
        let counts = steps.len() >= last.max(3) && is_numbering(&steps);
        last > 1 && (counts || steps.len() == 1 && steps[0] != 0)
    })
}

/// 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn is_numbering(numbers: &[i64]) -> bool {
    [0, 1].into_iter().any(|from| equal(numbers.iter().copied(), from..from + numbers.len() as i64))
}
