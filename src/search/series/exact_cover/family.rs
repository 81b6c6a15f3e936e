//! The squares of one residuum with no given cell, whose lines can stand anywhere.
//!
//! 1. The rows are an exact cover of 1…N by series.
//! 2. The columns are an exact cover by the series that meet each row once.
//! 3. The diagonals are two series that meet each row and column once, and pair off the rows.
//!
//! `docs/counting.md` says why each such choice stands for a fixed number of squares.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;
use itertools::Itertools;

use super::covers::{Covers, Mask, Transversals, keep, next_lines};
use super::placement::{Placement, Reorderings};
use crate::model::problem::Presets;
use crate::run::random::PortableRng;
use crate::search::series::counting_kernel::Columns;
use crate::search::series::counting_kernel::packing;
use crate::search::series::counting_kernel::packing::MAX_ORDER;
use crate::search::series::{Proceed, ResumePoint};

/// Beyond this order the squares are not all gone through, so one search takes the place of units.
pub(in crate::search::series) const MAX_COUNTED: usize = 6;

pub(in crate::search::series) struct Family {
    pub order: usize,
    pub presets: Presets,
    /// Sorted by least value.
    pub series: Vec<Mask>,
    /// The same for the kernel, if it takes the problem.
    packed: Option<Vec<packing::Packed>>,
    /// Whether a square also stands for its complement.
    pub mirrored: bool,
    reorderings: Reorderings,
    /// The units of work: the first two rows. Stored counts rely on their order.
    pub starts: Vec<[Mask; 2]>,
}

impl Family {
    /// The squares, of an order from 2 up, whose lines are these series.
    pub fn new(n: usize, presets: Presets, mut series: Vec<Mask>) -> Self {
        series.sort_unstable_by_key(|&mask| (mask.trailing_zeros(), mask));
        let mut starts = Vec::new();
        if n > MAX_COUNTED {
            starts.push([0, 0]);
        } else {
            for &first in next_lines(&series, 0).0 {
                let seconds =
                    next_lines(&series, first).0.iter().filter(|&second| second & first == 0);
                starts.extend(seconds.map(|&second| [first, second]));
            }
        }
        let packed = (n <= MAX_ORDER && !presets.associated)
            .then(|| series.iter().map(|&mask| mask as _).collect());
        Self {
            order: n,
            presets,
            series,
            packed,
            mirrored: n == MAX_COUNTED,
            reorderings: Reorderings::new(n),
            starts,
        }
    }

    /// Puts the series for each least value in a random order.
    pub fn shuffle(&mut self, rng: &mut Rng) {
        for run in self.series.chunk_by_mut(|a, b| a.trailing_zeros() == b.trailing_zeros()) {
            rng.permute(run);
        }
    }

    /// The number of squares of a unit, if the kernel takes the problem.
    pub fn count(&self, unit: usize, columns: &mut Columns) -> Option<u64> {
        let (series, n) = (self.packed.as_ref()?, self.order);
        let (start, mut transversals) =
            (self.starts[unit].map(|mask| mask as _), Transversals::new(n));
        let later = next_lines(series, start[0]).1;
        let _ = Covers::new(n, |_| 0, |_| true).search(later, &start, |_| true, &mut |rows| {
            columns.count(rows, transversals.of(series, rows));
            Continue(())
        });
        // The kernel leaves out the transposes.
        Some(2 * columns.take())
    }

    /// Shows `found` the placements whose [reorderings](Self::reordered) stand for the squares of a
    /// unit.
    ///
    /// Of a square and its transpose, the unit has the one whose row through 1 is the lesser mask. If
    /// complements count too, the mirror images of the row and column through N take part in that
    /// choice.
    ///
    /// The resume point has the number of choices of rows that are done. Up to [`MAX_COUNTED`], each is
    /// finished even if `proceed` says no.
    pub fn visit(
        &self,
        unit: usize,
        resume_point: &mut ResumePoint,
        proceed: Proceed<'_>,
        found: &mut dyn FnMut(Placement) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (n, associated, [first, second]) =
            (self.order, self.presets.associated, self.starts[unit]);
        let (top, start) =
            (1 << (n * n - 1), if first == 0 { Vec::new() } else { vec![first, second] });
        let mirror = |mask: Mask| mask.reverse_bits() >> (Mask::BITS as usize - n * n);
        let partner = |mask: Mask| if associated { mirror(mask) } else { 0 };
        let image = |mask: Mask| (self.mirrored && mask & top != 0).then(|| mirror(mask));
        let allowed = |mask: Mask| {
            (mask & 1 == 0 || mask >= first) && image(mask).is_none_or(|image| image >= first)
        };
        if !start.iter().all(|&line| allowed(line)) {
            return Continue(());
        }

        let (mut transversals, mut diagonals) = (Transversals::new(n), Vec::new());
        let (done, mut met, goes_on) = (resume_point.pop().unwrap_or(0), 0, Cell::new(true));
        let report = |work: usize| {
            goes_on.set(proceed(work));
            goes_on.get() || n <= MAX_COUNTED
        };
        let mut columns = Covers::new(n, partner, report);
        let flow =
            Covers::new(n, partner, proceed).search(&self.series, &start, allowed, &mut |rows| {
                met += 1;
                if met <= done {
                    return Continue(());
                }
                let across = transversals.of(&self.series, rows);
                columns.search(across, &[], allowed, &mut |columns| {
                    let crosses = |mask: Mask| {
                        columns.iter().fold(true, |all, line| all & (mask & line != 0))
                    };
                    keep(across, &mut diagonals, |mask| {
                        crosses(mask) & (!associated || mask == mirror(mask))
                    });
                    for pair in diagonals.iter().copied().array_combinations() {
                        // On a tie, the complement is met as a square of its own.
                        let tied =
                            rows.iter().chain(columns).any(|&line| image(line) == Some(first));
                        let Some(placement) =
                            Placement::new(rows, columns, pair, self.mirrored && !tied)
                        else {
                            continue;
                        };
                        found(placement)?;
                    }
                    Continue(())
                })?;
                if goes_on.get() { Continue(()) } else { Break(()) }
            });
        resume_point.push(met);
        flow
    }

    /// Those that meet the side constraints which depend on where the lines stand.
    pub fn reordered(&self, placement: &Placement) -> impl Iterator<Item = Placement> {
        self.reorderings.of(placement).filter(|placed| self.fits(placed))
    }

    fn fits(&self, placement: &Placement) -> bool {
        let is_series = |mask: Mask| next_lines(&self.series, !mask).0.contains(&mask);
        (!self.presets.associated || placement.is_associated())
            && (!self.presets.pandiagonal || placement.broken_diagonals().all(is_series))
    }
}

/// The sets of n values that have this residuum, and any sum that is asked for.
pub(in crate::search::series) fn series(
    n: usize,
    residuum: i64,
    sum: Option<i64>,
    proceed: Proceed<'_>,
) -> Option<Vec<Mask>> {
    let mut series = Vec::new();
    for top in 1..=(n * n) as i64 {
        descend(n as i64, top, residuum, sum, 0, &mut series);
        if !proceed(series.len()) {
            return None;
        }
    }
    Some(series)
}

/// Lists the ways to add `count` values with this residuum and sum, of which `top` is the greatest.
fn descend(
    count: i64,
    top: i64,
    residuum: i64,
    sum: Option<i64>,
    chosen: Mask,
    series: &mut Vec<Mask>,
) {
    let (count, residuum, sum, chosen) =
        (count - 1, top - residuum, sum.map(|sum| sum - top), chosen | 1 << (top - 1));
    let triangle = count * (count + 1) / 2;
    if sum.is_some_and(|sum| sum < triangle || sum > count * top - triangle) {
        return;
    }
    if count == 0 {
        if residuum == 0 {
            series.push(chosen);
        }
        return;
    }
    // A residuum is positive, and never more than the greatest entry.
    if residuum <= 0 {
        return;
    }
    for next in residuum.max(count)..top {
        descend(count, next, residuum, sum, chosen, series);
    }
}
