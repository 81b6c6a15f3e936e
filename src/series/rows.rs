//! Finds every way to complete the rows: an exact cover of 1…N by series.
//!
//! Each new row holds the least value still missing, so each set of rows is met once.

use super::columns::Columns;
use super::packing::{MAX_ORDER, Mask};

/// Splits series, sorted by least value, into those that can be the next row after `used` values
/// and those that can come later.
pub(super) fn next_rows(series: &[Mask], used: Mask) -> (&[Mask], &[Mask]) {
    let least = used.trailing_ones();
    let series = &series[series.partition_point(|mask| mask.trailing_zeros() < least)..];
    series.split_at(series.partition_point(|mask| mask.trailing_zeros() == least))
}

/// A depth-first search over rows that hands each complete set to [`Columns`].
pub(super) struct Rows<'a> {
    order: usize,
    rows: Vec<Mask>,
    /// `transversals[k]` are the series that meet each of the first k rows once. Most choices of
    /// rows lead nowhere, so these are brought up to date only for a complete set.
    transversals: [Vec<Mask>; MAX_ORDER],
    /// The greatest k for which they are up to date.
    current: usize,
    /// Room for the series that each row leaves open.
    open: [Vec<Mask>; MAX_ORDER],
    columns: &'a mut Columns,
}

impl<'a> Rows<'a> {
    /// Visits every set of rows that starts with these two.
    pub fn search(
        order: usize,
        series: &[Mask],
        [first, second]: [Mask; 2],
        columns: &'a mut Columns,
    ) {
        let rows = vec![first, second];
        let mut this = Self {
            order,
            rows,
            transversals: Default::default(),
            current: 0,
            open: Default::default(),
            columns,
        };
        this.transversals[0] = series.to_vec();
        let mut open = Vec::new();
        keep(next_rows(series, first).1, &mut open, |mask| mask & (first | second) == 0);
        this.extend(&open, first | second);
    }

    /// `open` are the series that avoid the `used` values.
    fn extend(&mut self, open: &[Mask], used: Mask) {
        let depth = self.rows.len();
        if depth == self.order {
            return self.visit();
        }
        let (next, later) = next_rows(open, used);
        let mut still_open = std::mem::take(&mut self.open[depth]);
        for &row in next {
            keep(later, &mut still_open, |mask| mask & row == 0);
            if still_open.len() >= self.order - depth - 1 {
                self.current = self.current.min(depth);
                self.rows.push(row);
                self.extend(&still_open, used | row);
                self.rows.pop();
            }
        }
        self.open[depth] = still_open;
    }

    fn visit(&mut self) {
        // What meets each other row once meets the last one once.
        let last = self.order - 1;
        for k in self.current..last {
            let (known, next) = self.transversals.split_at_mut(k + 1);
            keep(&known[k], &mut next[0], |mask| is_single(mask & self.rows[k]));
        }
        self.current = last;
        self.columns.count(&self.rows, &self.transversals[last]);
    }
}

fn is_single(mask: Mask) -> bool {
    mask ^ mask.wrapping_sub(1) > mask.wrapping_sub(1)
}

/// A filter with no branch to mispredict.
fn keep(masks: &[Mask], kept: &mut Vec<Mask>, wanted: impl Fn(Mask) -> bool) {
    kept.resize(masks.len(), 0);
    let (room, mut count) = (&mut kept[..], 0);
    for &mask in masks {
        room[count] = mask;
        count += usize::from(wanted(mask));
    }
    kept.truncate(count);
}
