//! Searches parts of a pool, since a square of a part is a square of the whole.
//!
//! The parts are [windows](Problem::windows) of growing size, and the
//! [sets](Problem::sets_with_the_sum) that have any sum which the rules demand. Each round gives the
//! parts that are still open twice the work of the last, and takes on new ones until another stays open.

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;

use super::selection::TINY;
use super::step::Step;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::pace::{Allowance, Pace, pause};
use crate::search::anneal::sweeps;
use crate::search::series::{self, Effort};

/// The work that each search gets in the first round, and that of setting one up, in rough nanoseconds.
const FIRST_WORK: u64 = 40_000_000;
const SET_UP: u64 = 1_000_000;

/// One large set is as likely to have squares as the next, so sweeps stay with it this many times as long.
const SHARE_OF_A_LARGE_SET: u64 = 16;

/// Small windows are soon refuted, and then another of the same size is a better bet than a larger one.
const WINDOWS_OF_A_SIZE: usize = 6;

/// Up to this order, tables make the search over whole lines far quicker than its estimate.
const MAX_ORDER_WITH_TABLES: usize = 5;

pub(super) enum Finding {
    /// Not yet verified, with the step that found it.
    Square(Square, Step),
    /// The parts that have no square are known to hold every square.
    None,
    Nothing,
}

pub(super) async fn search(problem: &Problem, rng: &mut Rng, pace: &dyn Pace) -> Finding {
    let (parts, is_exhaustive) = parts(problem, rng);
    let (mut parts, mut open, mut work) = (parts.into_iter(), Vec::new(), FIRST_WORK);
    // Once a window stays open, the next must be a larger one. Sets have no value to spare.
    let mut open_window = 0;
    loop {
        let wanted = open.len() + 1;
        let mut earlier = std::mem::take(&mut open).into_iter();
        while open.len() < wanted {
            let new = || {
                parts.find(|values| values.len() == problem.blanks() || values.len() > open_window)
            };
            let Some(values) = earlier.next().or_else(new) else { break };
            let part = problem.with_values_for_blanks(&values);
            match try_part(&part, work, is_exhaustive, rng, pace).await {
                Break(Some((square, step))) => return Finding::Square(square, step),
                Break(None) => {
                    open_window = open_window.max(values.len());
                    open.push(values);
                }
                Continue(()) => {}
            }
            if !pace.advance(SET_UP) {
                return Finding::Nothing;
            }
            pause(pace).await;
        }
        if open.is_empty() {
            return if is_exhaustive { Finding::None } else { Finding::Nothing };
        }
        work = work.saturating_mul(2);
    }
}

/// The values for the blanks of each part, and whether every square is in one of the parts.
fn parts(problem: &Problem, rng: &mut Rng) -> (Vec<Vec<i64>>, bool) {
    let (sets, has_all_sets) = problem.sets_with_the_sum();
    let usable = problem.usable_values();
    if problem.order <= TINY && sets.len() > 1 && usable.len() <= series::MAX_VALUES_WITH_TABLES {
        // Going through so small a square takes hardly longer than setting up one set.
        return (vec![usable], true);
    } else if has_all_sets {
        return (sets, true);
    }
    let (mut parts, mut sets) = (Vec::new(), sets.into_iter());
    let mut size = grown(problem.blanks().max(2));
    while size + size / 4 < usable.len() {
        let windows = problem.windows(&usable, size, rng).into_iter().take(WINDOWS_OF_A_SIZE);
        parts.extend(windows.map(Vec::from).chain(sets.next()));
        size = grown(size);
    }
    let is_narrowed = (problem.blanks() + 1
        ..problem.value_count() - problem.size() + problem.blanks())
        .contains(&usable.len());
    parts.extend(is_narrowed.then_some(usable));
    (parts, is_narrowed)
}

/// Half as many again, but the sizes include the greatest for which the series engine has tables.
fn grown(size: usize) -> usize {
    let next = size + size / 2;
    if size < series::MAX_VALUES_WITH_TABLES {
        next.min(series::MAX_VALUES_WITH_TABLES)
    } else {
        next
    }
}

/// Breaks with a square, or with nothing if the work runs out. If it does not break, there is no square.
/// `is_needed` says that no easier part is to come.
async fn try_part(
    part: &Problem,
    work: u64,
    is_needed: bool,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> ControlFlow<Option<(Square, Step)>> {
    if !part.prepare(pace.stop()) {
        return Break(None);
    } else if part.exclusion().is_some() {
        return Continue(());
    }
    let effort = if series::searches(part) { Some(series::effort(part)) } else { None };
    let is_exhaustible =
        effort.is_some_and(|it| it != Effort::Hopeless || part.order <= MAX_ORDER_WITH_TABLES);
    if is_exhaustible {
        match series::search(part, rng, &Allowance::new(pace, work)).await {
            Break(None) => {}
            decided => return decided.map_break(|square| square.map(|it| (it, Step::SomeLines))),
        }
    }
    if effort == Some(Effort::Quick)
        || part.order <= TINY
        || !pace.stop().allows(sweeps::memory(part))
    {
        return Break(None);
    }
    let share =
        if is_exhaustible || part.is_pool() || !is_needed { 1 } else { SHARE_OF_A_LARGE_SET };
    let square = sweeps::search(part, rng, &Allowance::new(pace, work.saturating_mul(share))).await;
    Break(square.map(|it| (it, Step::Sweeps)))
}
