//! The engine for whole lines: it finds, lists and counts exact covers by series. It shares no
//! search code with SAT, so that each checks the other.
//!
//! A *series* is a set of n values that can form a line. With no given cell, lines are chosen first
//! and placed afterwards ([`family`]); up to order 5, a kernel counts the columns and diagonals
//! without building them ([`columns`], [`diagonals`]). Given cells hold the lines in place
//! ([`completion`]).

mod columns;
mod completion;
mod covers;
mod diagonals;
mod family;
mod kernel;
mod layout;
mod packing;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, OnceLock, PoisonError};

use fastrand::Rng;

use crate::problem::Problem;
use crate::run::race::Pace;
use crate::square::Square;
use columns::Columns;
use completion::{Choices, Completion, MAX_BLANKS};
use family::{Family, MAX_COUNTED};
use kernel::Instructions;

/// Hears of the work done, in series or values looked at, and says whether to go on.
pub(crate) type Proceed<'a> = &'a dyn Fn(usize) -> bool;

/// The work that is reported at a time.
const BATCH: usize = 1 << 16;

/// Race time for each of those.
const WORK_PER_SERIES: u64 = 4;

/// The problems that the engine goes through whole, in words.
pub(crate) const REACH: &str =
    "orders up to 5, additive order 6, and given cells with up to 1024 blanks";

/// Whether the engine can count and list the problem's squares.
pub(crate) fn counts(problem: &Problem) -> bool {
    match problem.given {
        Some(_) => problem.blanks() <= MAX_BLANKS,
        None => problem.order < MAX_COUNTED || problem.order == MAX_COUNTED && problem.additive,
    }
}

/// Whether it can search for one.
pub(crate) fn searches(problem: &Problem) -> bool {
    counts(problem)
        || problem.order <= layout::MAX_ORDER && problem.additive && problem.is_plain_or_additive()
}

/// For a problem with given cells that it [`counts`], about how many values it tries for a residuum.
pub(crate) fn effort(problem: &Problem) -> Option<f64> {
    problem.given.as_ref().map(|given| Completion::new(problem, given).effort())
}

/// The blank cells, in an order that finishes one line after another.
pub(crate) fn filling_order(problem: &Problem) -> Vec<usize> {
    let empty = Square::from_fn(problem.order, |_, _| 0);
    Completion::new(problem, problem.given.as_ref().unwrap_or(&empty)).cells().collect()
}

/// The engine, set up for some residua of a problem: the *parts*, each of numbered units.
pub(crate) struct Series {
    problem: Problem,
    parts: Parts,
    /// Working memory of the kernel that no thread is using.
    idle: Mutex<Vec<Columns>>,
}

enum Parts {
    Free(Vec<Family>),
    /// A part has no residuum if a full line rules it out.
    Given(Completion, Vec<(Option<u64>, OnceLock<Option<Choices>>)>),
    /// Order 1 has no two lines that cross.
    Single(Vec<u64>),
}

impl Series {
    /// `None` if `proceed` called it off.
    pub fn new(problem: &Problem, residua: &[u64], proceed: Proceed<'_>) -> Option<Self> {
        let sum = problem.additive.then(|| problem.magic_sum() as i64);
        let family = |&r: &u64| {
            Some(Family::new(
                problem,
                family::series(problem.order, r.min(u32::MAX.into()) as i64, sum, proceed)?,
            ))
        };
        let parts = match &problem.given {
            _ if problem.order == 1 => Parts::Single(residua.to_vec()),
            None => Parts::Free(residua.iter().map(family).collect::<Option<_>>()?),
            Some(given) => {
                let likely = problem.likely_residua();
                let part = |&r: &u64| (likely.contains(&r).then_some(r), OnceLock::new());
                Parts::Given(Completion::new(problem, given), residua.iter().map(part).collect())
            }
        };
        Some(Self { problem: problem.clone(), parts, idle: Mutex::default() })
    }

    pub fn units(&self, part: usize) -> usize {
        match &self.parts {
            Parts::Free(families) => families[part].starts.len(),
            Parts::Given(completion, parts) => parts[part].0.map_or(0, |_| completion.units()),
            Parts::Single(residua) => usize::from(residua[part] == 1),
        }
    }

    /// The number of squares in a unit, and whether `proceed` let it be counted to its end.
    pub fn count(&self, part: usize, unit: usize, proceed: Proceed<'_>) -> (u64, bool) {
        let mut squares = 0;
        let mut add = |more: u64| {
            squares += more;
            Continue(())
        };
        let flow = match &self.parts {
            Parts::Free(families) => match self.by_kernel(&families[part], unit) {
                Some(all) => add(all),
                None => families[part].visit(unit, proceed, &mut |layout| add(layout.weight())),
            },
            _ => self.visit(part, unit, proceed, &mut |_| add(1)),
        };
        (squares, flow.is_continue())
    }

    /// Shows `found` the squares of a unit, not yet verified, until that or `proceed` breaks.
    pub fn visit(
        &self,
        part: usize,
        unit: usize,
        proceed: Proceed<'_>,
        found: &mut dyn FnMut(Square) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match &self.parts {
            // Pandiagonal squares are so rare that the kernel is worth asking first.
            Parts::Free(families)
                if self.problem.pandiagonal && self.by_kernel(&families[part], unit) == Some(0) =>
            {
                Continue(())
            }
            Parts::Free(families) => families[part]
                .visit(unit, proceed, &mut |layout| layout.squares().try_for_each(&mut *found)),
            Parts::Given(completion, parts) => {
                let (residuum, choices) = &parts[part];
                let choices = choices.get_or_init(|| completion.choices((*residuum)?));
                choices
                    .iter()
                    .try_for_each(|choices| completion.visit(choices, Some(unit), proceed, found))
            }
            Parts::Single(_) => found(Square::from_fn(1, |_, _| 1)),
        }
    }

    fn by_kernel(&self, family: &Family, unit: usize) -> Option<u64> {
        let Problem { order, pandiagonal, .. } = self.problem;
        (order <= packing::MAX_ORDER).then_some(())?;
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let columns = idle().pop();
        let mut columns =
            columns.unwrap_or_else(|| Columns::new(order, pandiagonal, Instructions::best()));
        let squares = family.count(unit, &mut columns);
        idle().push(columns);
        squares
    }
}

/// Goes through the squares of a problem that it [`searches`] in a random order, and breaks with the
/// first, or with nothing if told to stop. If it does not break, there is no square.
pub(crate) fn search(
    problem: &Problem,
    rng: &mut Rng,
    pace: &Pace<'_>,
) -> ControlFlow<Option<Square>> {
    let proceed = &|work: usize| pace.advance(work as u64 * WORK_PER_SERIES);
    let mut first = None;
    let found = &mut |square: Square| {
        first = Some(square);
        Break(())
    };
    let flow = problem.likely_residua().into_iter().try_for_each(|residuum| {
        let Some(mut series) =
            Series::new(problem, &[residuum], proceed).filter(|_| proceed(problem.size()))
        else {
            return Break(());
        };
        let mut size = 0;
        match &mut series.parts {
            Parts::Given(completion, _) => {
                let Some(mut choices) = completion.choices(residuum) else { return Continue(()) };
                choices.ranks.iter_mut().for_each(|ranks| rng.shuffle(ranks));
                return completion.visit(&choices, None, proceed, found);
            }
            Parts::Free(families) => {
                families[0].shuffle(rng);
                size = families[0].series.len();
            }
            Parts::Single(_) => {}
        }
        (0..series.units(0)).try_for_each(|unit| {
            match proceed(if problem.pandiagonal { size * size / 100 } else { size }) {
                true => series.visit(0, unit, proceed, found),
                false => Break(()),
            }
        })
    });
    flow.map_break(|()| first)
}
