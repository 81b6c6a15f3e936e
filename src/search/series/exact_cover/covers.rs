//! Exact covers of 1…N by series, and the series that cross such a cover.
//!
//! A series is a bit mask, in which bit v − 1 stands for v. Lists of them are sorted by least value.
//! Each new line holds the least value still missing, so each cover is met once.

use std::ops::ControlFlow::{self, Break, Continue};

use num_traits::{PrimInt, WrappingSub};

use crate::search::series::{BATCH, bits};

/// A set of values: bit v − 1 stands for v.
pub(super) type Mask = u64;

/// Splits series into those that can be the next line after `used` values and those that can come
/// later.
pub(super) fn next_lines<M: PrimInt>(series: &[M], used: M) -> (&[M], &[M]) {
    let least = used.trailing_ones();
    let series = &series[series.partition_point(|mask| mask.trailing_zeros() < least)..];
    series.split_at(series.partition_point(|mask| mask.trailing_zeros() == least))
}

/// A depth-first search for covers.
pub(super) struct Covers<M, P, G> {
    order: usize,
    /// The line that must come with a given one, or 0.
    partner: P,
    /// Hears of the series that are looked at, and says whether to go on.
    proceed: G,
    work: usize,
    lines: Vec<M>,
    /// Room for the series that each line leaves open.
    open: Vec<Vec<M>>,
}

impl<M: PrimInt, P: Fn(M) -> M, G: Fn(usize) -> bool> Covers<M, P, G> {
    pub fn new(order: usize, partner: P, proceed: G) -> Self {
        Self {
            order,
            partner,
            proceed,
            work: 0,
            lines: Vec::new(),
            open: vec![Vec::new(); order + 1],
        }
    }

    /// Visits every cover that has the lines of `start`, and otherwise `allowed` series.
    pub fn search(
        &mut self,
        series: &[M],
        start: &[M],
        allowed: impl Fn(M) -> bool,
        visit: &mut impl FnMut(&[M]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let used = start.iter().fold(M::zero(), |used, &line| used | line);
        let mut open = std::mem::take(&mut self.open[self.order]);
        keep(series, &mut open, |mask| (mask & used).is_zero() & allowed(mask));
        for partner in start.iter().map(|&line| (self.partner)(line)).filter(|mask| !mask.is_zero())
        {
            open.retain(|&mask| leaves_whole(mask, partner));
        }
        self.lines.clear();
        self.lines.extend(start);
        self.report(10 * series.len())?;
        let unpaired = open.first().is_some_and(|&line| (self.partner)(line).is_zero());
        let flow = if open.len() <= Set::BITS as usize && unpaired {
            let all = Set::MAX >> (Set::BITS as usize - open.len());
            self.extend_among(&Few::new(&open), all, used, visit)
        } else {
            self.extend(&open, used, visit)
        };
        self.open[self.order] = open;
        flow
    }

    fn report(&mut self, work: usize) -> ControlFlow<()> {
        self.work += work;
        if self.work <= BATCH || (self.proceed)(std::mem::take(&mut self.work)) {
            Continue(())
        } else {
            Break(())
        }
    }

    /// `open` are the series that avoid the `used` values.
    fn extend(
        &mut self,
        open: &[M],
        used: M,
        visit: &mut impl FnMut(&[M]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let depth = self.lines.len();
        if depth == self.order {
            return visit(&self.lines);
        }
        let (next, later) = next_lines(open, used);
        self.report((next.len() + 1).saturating_mul(later.len()).min(1 << 30))?;
        let mut still_open = std::mem::take(&mut self.open[depth]);
        for &line in next {
            let partner = (self.partner)(line);
            keep(later, &mut still_open, |mask| {
                (mask & line).is_zero() & leaves_whole(mask, partner)
            });
            let reached = still_open.iter().fold(used | line, |reached, &mask| reached | mask);
            if reached.trailing_ones() as usize == self.order * self.order {
                self.lines.push(line);
                self.extend(&still_open, used | line, visit)?;
                self.lines.pop();
            }
        }
        self.open[depth] = still_open;
        Continue(())
    }

    /// The same, where filtering a list is one AND.
    fn extend_among(
        &mut self,
        few: &Few<'_, M>,
        open: Set,
        used: M,
        visit: &mut impl FnMut(&[M]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.lines.len() == self.order {
            return visit(&self.lines);
        }
        let next = |open: Set, used: M| open & few.holding[used.trailing_ones() as usize];
        for k in bits(next(open, used)) {
            let (line, still_open) = (few.series[k], open & !few.meeting[k]);
            if self.lines.len() + 1 == self.order || next(still_open, used | line) != 0 {
                self.lines.push(line);
                self.extend_among(few, still_open, used | line, visit)?;
                self.lines.pop();
            }
        }
        Continue(())
    }
}

/// Some of a few series, by their places in the list.
type Set = u128;

struct Few<'a, M> {
    series: &'a [M],
    /// By value.
    holding: [Set; 64],
    /// For each series, those that share a value with it.
    meeting: [Set; Set::BITS as usize],
}

impl<'a, M: PrimInt> Few<'a, M> {
    fn new(series: &'a [M]) -> Self {
        let mut few = Self { series, holding: [0; _], meeting: [0; _] };
        for (k, &mask) in series.iter().enumerate() {
            for value in bits(mask) {
                few.holding[value] |= 1 << k;
            }
        }
        for (meeting, &mask) in few.meeting.iter_mut().zip(series) {
            *meeting = bits(mask).fold(0, |all, value| all | few.holding[value]);
        }
        few
    }
}

fn leaves_whole<M: PrimInt>(mask: M, line: M) -> bool {
    (mask & line).is_zero() | (mask == line)
}

/// The series that meet each line of a cover once, kept from one cover to the next.
pub(super) struct Transversals<M> {
    lines: Vec<M>,
    /// `meeting[k]` are the series that meet each of the first k + 1 `lines` once.
    meeting: Vec<Vec<M>>,
}

impl<M: PrimInt + WrappingSub> Transversals<M> {
    pub fn new(order: usize) -> Self {
        Self { lines: vec![M::zero(); order - 1], meeting: vec![Vec::new(); order - 1] }
    }

    /// `series` must be the same in every call.
    pub fn of(&mut self, series: &[M], cover: &[M]) -> &[M] {
        // What meets each other line once meets the last one once.
        let last = self.lines.len();
        let known = self.lines.iter().zip(cover).take_while(|(old, new)| old == new).count();
        for (k, &line) in cover.iter().enumerate().take(last).skip(known) {
            let (earlier, later) = self.meeting.split_at_mut(k);
            keep(earlier.last().map_or(series, Vec::as_slice), &mut later[0], |mask| {
                is_single(mask & line)
            });
            self.lines[k] = line;
        }
        &self.meeting[last - 1]
    }
}

fn is_single<M: PrimInt + WrappingSub>(mask: M) -> bool {
    let below = mask.wrapping_sub(&M::one());
    mask ^ below > below
}

/// A filter with no branch to mispredict.
pub(super) fn keep<M: PrimInt>(masks: &[M], kept: &mut Vec<M>, wanted: impl Fn(M) -> bool) {
    kept.resize(masks.len(), M::zero());
    let (room, mut count) = (&mut kept[..], 0);
    for &mask in masks {
        room[count] = mask;
        count += usize::from(wanted(mask));
    }
    kept.truncate(count);
}
