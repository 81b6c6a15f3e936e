//! A minimal conflict, by deletion: a demand goes if the others still have no square.
//!
//! Demands are tried in batches, which double after a success and halve after a failure. One that
//! leaves a square when it goes alone is needed, and stays so as others go. Where a probe outlasts its
//! slice of time, the demand waits for the next round, which has longer slices.

use std::time::Duration;

use itertools::Itertools;

use super::Options;
use super::solving::{SLICE_GROWTH, probe};
use crate::answer::{Answer, Conflict};
use crate::error::Error;
use crate::problem::{Demand, Demands, Problem};
use crate::run::stop::Stop;

const FIRST_SLICE: Duration = Duration::from_millis(250);

/// Beyond this order, the problems with fewer lines are out of any engine's reach.
pub(super) const MAX_ORDER: usize = 32;

/// Shrinks a problem that has no square, on this `ground`, until that is minimal or `stop` is raised.
pub(super) fn conflict(
    problem: &Problem,
    mut ground: &'static str,
    options: &Options,
    stop: &Stop,
) -> Result<Conflict, Error> {
    let demands = Demands::of(problem);
    let mut is_kept = vec![true; demands.parts.len()];
    // With the groups gone first, cells have nothing left to clash with, and go in large batches.
    let turn = |&index: &usize| match demands.parts[index].demand {
        Demand::Group { .. } | Demand::Line { .. } => 0,
        Demand::Given { .. } | Demand::Limit { .. } => 1,
        Demand::Residuum { .. } => 2,
    };
    let mut doubtful = (0..is_kept.len()).sorted_by_key(turn).collect_vec();
    let (mut slice, mut residuum) = (FIRST_SLICE, None);
    while !doubtful.is_empty() && !stop.is_raised() {
        let (mut untried, mut size) = (std::mem::take(&mut doubtful), 1);
        while !untried.is_empty() && !stop.is_raised() {
            size = size.min(untried.len());
            let mut fewer = is_kept.clone();
            for &index in &untried[..size] {
                fewer[index] = false;
            }
            let answer = decide(&demands.restated(&fewer), &mut residuum, options, stop, slice)?;
            if let Some(new_ground) = answer.ground() {
                (is_kept, ground) = (fewer, new_ground);
                untried.drain(..size);
                size *= 2;
            } else if size > 1 {
                size /= 2;
            } else {
                let index = untried.remove(0);
                doubtful.extend(answer.is_unknown().then_some(index));
            }
        }
        doubtful.append(&mut untried);
        slice = slice.saturating_mul(SLICE_GROWTH);
    }
    let kept = demands.parts.iter().zip(&is_kept).filter(|&(_, &is_kept)| is_kept);
    Ok(Conflict {
        demands: kept.map(|(part, _)| part.demand.clone()).collect(),
        minimal: doubtful.is_empty(),
        problem: demands.restated(&is_kept),
        ground: ground.into(),
    })
}

/// A problem is far quicker to search for one residuum than for all. Its neighbours have squares for
/// much the same ones, so that of the `last` square goes first.
fn decide(
    problem: &Problem,
    last: &mut Option<u64>,
    options: &Options,
    stop: &Stop,
    slice: Duration,
) -> Result<Answer, Error> {
    if problem.residuum.is_none() && last.is_some() {
        let answer = probe(&problem.clone().with_residuum(*last), options, &stop.after(slice / 2))?;
        if answer.square().is_some() {
            return Ok(answer);
        }
    }
    let answer = probe(problem, options, &stop.after(slice))?;
    if let Some(square) = answer.square() {
        *last = Some(problem.verify(square)?);
    }
    Ok(answer)
}
