//! Additive squares, by drawing whole lines.
//!
//! Swaps rarely meet two equations on every line at once. But few sets of n values have both the
//! magic sum and the residuum, so we list them all, in random order. From those we pick rows, then
//! columns that meet each row once, then two diagonals that fit.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::RangeInclusive;

use fastrand::Rng;
use itertools::Itertools;

use crate::problem::Problem;
use crate::run::race::Pace;
use crate::square::Square;

/// A set of values: bit v − 1 stands for v.
type Mask = u64;

const WORK_PER_SERIES: u64 = 3;

/// Breaks with the square, or with nothing if told to stop.
type Search = ControlFlow<Option<Square>>;

/// Order 1 has no two diagonals, and the masks hold no more than order 8.
pub(crate) fn applies(problem: &Problem) -> bool {
    (2..=8).contains(&problem.order) && problem.additive && problem.is_plain_or_additive()
}

/// Tries each residuum to its end, so if it does not break, there is no square.
pub(crate) fn search(problem: &Problem, rng: &mut Rng, pace: &Pace<'_>) -> Search {
    let n = problem.order;
    problem.open_residua().into_iter().try_for_each(|residuum| {
        let mut series = Vec::new();
        for top in 1..=problem.size() as i64 {
            descend(
                n as i64,
                top..=top,
                problem.magic_sum() as i64,
                residuum as i64,
                0,
                &mut series,
            );
            tick(pace, series.len())?;
        }
        rng.shuffle(&mut series);
        covers(n, &series, &mut Vec::new(), pace, &mut |rows| {
            tick(pace, series.len())?;
            let across = transversals(&series, rows);
            covers(n, &across, &mut Vec::new(), pace, &mut |columns| {
                let mut pairs = transversals(&across, columns).into_iter().array_combinations();
                pairs
                    .find_map(|diagonals| arrange(rows, columns, diagonals))
                    .map_or(Continue(()), |square| Break(Some(square)))
            })
        })
    })
}

fn tick(pace: &Pace<'_>, series: usize) -> Search {
    if pace.advance(series as u64 * WORK_PER_SERIES) { Continue(()) } else { Break(None) }
}

/// Lists the ways to add `count` more values with this sum and residuum, the largest from `tops`.
fn descend(
    count: i64,
    tops: RangeInclusive<i64>,
    sum: i64,
    residuum: i64,
    chosen: Mask,
    series: &mut Vec<Mask>,
) {
    let (low, high) = tops.into_inner();
    // A residuum is never more than the largest entry.
    for top in low.max(residuum).max(count)..=high.min(sum) {
        let (count, sum, residuum, chosen) =
            (count - 1, sum - top, top - residuum, chosen | 1 << (top - 1));
        let triangle = count * (count + 1) / 2;
        if count == 0 && sum == 0 && residuum == 0 {
            series.push(chosen);
        } else if count > 0
            && (triangle..=count * top - triangle).contains(&sum)
            && (1..=sum).contains(&residuum)
        {
            descend(count, sum / count..=top - 1, sum, residuum, chosen, series);
        }
    }
}

/// Visits each way to extend `chosen` to n disjoint series. It branches on the value that the
/// fewest series hold.
fn covers(
    n: usize,
    open: &[Mask],
    chosen: &mut Vec<Mask>,
    pace: &Pace<'_>,
    visit: &mut dyn FnMut(&[Mask]) -> Search,
) -> Search {
    if chosen.len() == n {
        return visit(chosen);
    }
    let used: Mask = chosen.iter().sum();
    let missing = (0..n * n).map(|v| 1 << v).filter(|value| used & value == 0);
    let rarest = missing
        .min_by_key(|value| open.iter().filter(|&series| series & value != 0).count())
        .unwrap_or(0);
    for &series in open.iter().filter(|&series| series & rarest != 0) {
        tick(pace, open.len())?;
        let rest = open.iter().copied().filter(|other| other & series == 0).collect_vec();
        chosen.push(series);
        covers(n, &rest, chosen, pace, visit)?;
        chosen.pop();
    }
    Continue(())
}

/// The series that meet each of the n disjoint lines, and so meet each once.
fn transversals(series: &[Mask], lines: &[Mask]) -> Vec<Mask> {
    series
        .iter()
        .copied()
        .filter(|mask| lines.iter().fold(true, |all, line| all & (mask & line != 0)))
        .collect()
}

/// Orders the rows and columns so that the two series become the diagonals, if that can be done.
fn arrange(rows: &[Mask], columns: &[Mask], [main, anti]: [Mask; 2]) -> Option<Square> {
    let n = rows.len();
    let crossing =
        |lines: &[Mask], value: Mask| lines.iter().copied().find(|line| line & value != 0);
    // The opposite row has the main diagonal in the column where this one has the other.
    let opposite = |row: Mask| crossing(rows, crossing(columns, row & anti)? & main);
    let mut placed = vec![0; n];
    let mut pairs = 0;
    for &row in rows {
        let other = opposite(row)?;
        if opposite(other)? != row || (other == row && (n.is_multiple_of(2) || placed[n / 2] != 0))
        {
            return None;
        } else if other == row {
            placed[n / 2] = row;
        } else if row < other {
            (placed[pairs], placed[n - 1 - pairs]) = (row, other);
            pairs += 1;
        }
    }
    let columns: Vec<Mask> =
        placed.iter().map(|row| crossing(columns, row & main)).collect::<Option<_>>()?;
    Some(Square::from_fn(n, |i, j| i64::from((placed[i] & columns[j]).trailing_zeros()) + 1))
}
