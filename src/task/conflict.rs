//! A minimal conflict, by deletion: a demand goes if the others still have no square.
//!
//! If arithmetic gives the reason for "none", the first pass keeps only the demands that this very
//! reason needs. So the conflict explains the reason, and is not some other one.
//!
//! Demands are tried in batches, which double after a success and halve after a failure. One that
//! leaves a square when it goes alone is needed, and stays so as others go. Where a probe outlasts its
//! slice of time, the demand waits for the next round, which has longer slices.

use std::time::Duration;

use itertools::Itertools;

use super::plan::{Options, Strategy};
use super::solve::{SLICE_GROWTH, probe};
use crate::answer::{Answer, Conflict};
use crate::error::Error;
use crate::model::problem::{Demand, Demands, Problem};
use crate::run::stop::Stop;

const FIRST_SLICE: Duration = Duration::from_millis(250);

/// Beyond this order, the problems with fewer lines are out of any engine's reach.
const MAX_ORDER: usize = 32;

/// Refuses a problem that is too large to be explained, before it is solved.
pub(crate) fn check_order(problem: &Problem) -> Result<(), Error> {
    if problem.order > MAX_ORDER {
        let message = format!("the search for a conflict is limited to order {MAX_ORDER}");
        return Err(Error::Invalid(message));
    }
    Ok(())
}

/// Adds a conflict to an answer of "none", and shrinks it until it is minimal or `stop` is raised.
/// After each test, `progress` gets the number of its demands, and of those shown to be needed.
pub(crate) fn add_conflict(
    answer: &mut Answer,
    options: &Options,
    stop: &Stop,
    progress: &dyn Fn(usize, usize),
) -> Result<(), Error> {
    let Some(ground) = answer.ground() else { return Ok(()) };
    let demands = Demands::of(&answer.problem);
    let is_kept = vec![true; demands.parts.len()];
    let mut deletion = Deletion { demands, is_kept, needed: 0, ground, stop, progress };
    if let Some(stated) = answer.problem.exclusion().filter(|_| options.strategy == Strategy::Auto)
    {
        deletion.pass(deletion.kept(), |fewer| {
            let is_alike = fewer.exclusion().is_some_and(|it| it.groups == stated.groups);
            Ok(if is_alike { Test::Refuted("arithmetic") } else { Test::Undecided })
        })?;
    }
    let (mut undecided, mut slice, mut residuum) = (deletion.kept(), FIRST_SLICE, None);
    while !undecided.is_empty() && !stop.is_raised() {
        undecided = deletion.pass(undecided, |fewer| {
            let answer = decide(fewer, &mut residuum, options, stop, slice)?;
            Ok(match answer.ground() {
                Some(ground) => Test::Refuted(ground),
                None if answer.is_unknown() => Test::Undecided,
                None => Test::Solved,
            })
        })?;
        slice = slice.saturating_mul(SLICE_GROWTH);
    }
    let Deletion { demands, is_kept, ground, .. } = deletion;
    let kept = demands.parts.iter().zip(&is_kept).filter(|&(_, &is_kept)| is_kept);
    answer.conflict = Some(Conflict {
        demands: kept.map(|(part, _)| part.demand.clone()).collect(),
        minimal: undecided.is_empty(),
        problem: demands.restated(&is_kept),
        ground: ground.into(),
    });
    Ok(())
}

/// What became of a problem with fewer demands.
enum Test {
    /// It has no square, on this ground.
    Refuted(&'static str),
    Solved,
    Undecided,
}

struct Deletion<'a> {
    demands: Demands<'a>,
    is_kept: Vec<bool>,
    needed: usize,
    /// How it is known that the demands that are kept have no square.
    ground: &'static str,
    stop: &'a Stop,
    progress: &'a dyn Fn(usize, usize),
}

impl Deletion<'_> {
    /// With the groups gone first, cells have nothing left to clash with, and go in large batches.
    fn kept(&self) -> Vec<usize> {
        let turn = |&index: &usize| match self.demands.parts[index].demand {
            Demand::Group { .. } | Demand::Line { .. } => 0,
            Demand::Given { .. } | Demand::Limit { .. } => 1,
            Demand::Residuum { .. } => 2,
        };
        self.is_kept.iter().positions(|&is_kept| is_kept).sorted_by_key(turn).collect()
    }

    /// Tries to drop each of some demands, and returns those that are left undecided.
    fn pass(
        &mut self,
        mut untried: Vec<usize>,
        mut test: impl FnMut(&Problem) -> Result<Test, Error>,
    ) -> Result<Vec<usize>, Error> {
        let (mut undecided, mut size) = (Vec::new(), 1);
        while !untried.is_empty() && !self.stop.is_raised() {
            size = size.min(untried.len());
            let mut fewer = self.is_kept.clone();
            for &index in &untried[..size] {
                fewer[index] = false;
            }
            match test(&self.demands.restated(&fewer))? {
                Test::Refuted(ground) => {
                    (self.is_kept, self.ground) = (fewer, ground);
                    untried.drain(..size);
                    size *= 2;
                }
                _ if size > 1 => size /= 2,
                Test::Solved => {
                    untried.remove(0);
                    self.needed += 1;
                }
                Test::Undecided => undecided.push(untried.remove(0)),
            }
            (self.progress)(self.is_kept.iter().filter(|&&is_kept| is_kept).count(), self.needed);
        }
        undecided.append(&mut untried);
        Ok(undecided)
    }
}

/// A problem is far quicker to search for one residuum than for all. Its neighbours have squares for
/// much the same ones, so that of the `last` square goes first.
fn decide(
    problem: &Problem,
    last: &mut Option<i64>,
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
