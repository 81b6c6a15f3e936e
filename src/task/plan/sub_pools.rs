//! Searches parts of a pool, since a square of a part is a square of the whole.
//!
//! The parts are [windows](Problem::windows) of growing size, and the
//! [sets](Problem::sets_with_the_sum) that have any sum which the rules demand. Each round gives the
//! parts that are still open twice the work of the last, and takes on new ones until another stays open.

use std::ops::ControlFlow::{self, Break, Continue};

use fastrand::Rng;
use itertools::Itertools;

use super::step::Step;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::pace::{Allowance, Pace, pause};
use crate::search::anneal::sweeps;
use crate::search::series::{self, Effort};

/// The work that each search gets in the first round, and that of setting one up, in rough nanoseconds.
const FIRST_WORK: u64 = 40_000_000;
const SET_UP: u64 = 1_000_000;

/// Up to this order, tables make the search over whole lines far quicker than its estimate.
const MAX_ORDER_WITH_TABLES: usize = 5;

pub(super) enum Finding {
    /// Not yet verified, with the step that found it.
    Square(Square, Step),
    /// The parts that have no square are known to hold every square.
    None,
    Nothing,
}

/// Whether a problem has parts that are much smaller than the whole.
pub(super) fn applies(problem: &Problem) -> bool {
    problem.is_pool() && (problem.value_count() > 2 * problem.size() || problem.fixes_the_sum())
}

pub(super) async fn search(problem: &Problem, rng: &mut Rng, pace: &dyn Pace) -> Finding {
    let (mut sets, has_all_sets) = problem.sets_with_the_sum();
    let windows = if has_all_sets { Vec::new() } else { problem.windows(rng) };
    let has_all_values = windows.last().is_some_and(|last| *last == problem.usable_values());
    // Some of many sets would only delay a window that covers them all.
    sets.truncate(if has_all_sets { usize::MAX } else { windows.len() });
    let mut parts =
        windows.into_iter().interleave(sets).map(|it| problem.with_values_for_blanks(&it));
    let (mut open, mut work) = (Vec::new(), FIRST_WORK);
    loop {
        let wanted = open.len() + 1;
        let mut earlier = std::mem::take(&mut open).into_iter();
        while open.len() < wanted
            && let Some(part) = earlier.next().or_else(|| parts.next())
        {
            match try_part(&part, work, rng, pace).await {
                Break(Some((square, step))) => return Finding::Square(square, step),
                Break(None) => open.push(part),
                Continue(()) => {}
            }
            if !pace.advance(SET_UP) {
                return Finding::Nothing;
            }
            pause(pace).await;
        }
        if open.is_empty() {
            return if has_all_sets || has_all_values { Finding::None } else { Finding::Nothing };
        }
        work = work.saturating_mul(2);
    }
}

/// Breaks with a square, or with nothing if the work runs out. If it does not break, there is no square.
async fn try_part(
    part: &Problem,
    work: u64,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> ControlFlow<Option<(Square, Step)>> {
    if !part.prepare(pace.stop()) {
        return Break(None);
    } else if part.exclusion().is_some() {
        return Continue(());
    }
    let effort = if series::searches(part) { Some(series::effort(part)) } else { None };
    if effort.is_some_and(|it| it != Effort::Hopeless || part.order <= MAX_ORDER_WITH_TABLES) {
        match series::search(part, rng, &Allowance::new(pace, work)).await {
            Break(None) => {}
            decided => return decided.map_break(|square| square.map(|it| (it, Step::SomeLines))),
        }
    }
    if effort == Some(Effort::Quick) && !part.kind().is_blank()
        || !pace.stop().allows(sweeps::memory(part))
    {
        return Break(None);
    }
    let square = sweeps::search(part, rng, &Allowance::new(pace, work)).await;
    Break(square.map(|it| (it, Step::Sweeps)))
}
