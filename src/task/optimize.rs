//! The best square: a search for any, and then for better ones until none is left.
//!
//! Each *probe* asks for a square from the bound up to some aim. A square lowers the best so far, and
//! "none" raises the bound. The aim starts at the bound, and runs ahead of it in doubling strides.
//! Where a probe outlasts its slice of time, the aims move on towards the best square, and the next
//! round has longer slices.
//!
//! Numbers here are *costs*: those of a maximum are negated.

use std::collections::BTreeSet;
use std::time::Duration;

use itertools::Itertools;

use super::conflict;
use super::plan::{Options, Strategy};
use super::solve::solve;
use super::solve::{SLICE_GROWTH, probe};
use crate::analysis::objective::{Objective, Quantity};
use crate::answer::{Answer, Optimum, Outcome};
use crate::error::{Error, listed};
use crate::model::problem::{FAR, Problem};
use crate::run::stop::Stop;

const FIRST_SLICE: Duration = Duration::from_secs(1);

/// A probe with many cases ends once so many have outlasted their slices.
const MAX_OPEN_CASES: usize = 3;

/// Finds the best square, with [`Answer::optimum`] to say how far that is proved. `improved` sees the
/// first square and each better one. Once `stop` is raised, the answer has the best so far.
///
/// Which of several equally good squares it gives can depend on the machine's speed.
///
/// ```
/// use subsq_sat::{Objective, Options, Problem, Stop, optimize};
///
/// let problem = Problem::builder(3).pool("odd primes below 200").build()?;
/// let objective = Objective::minimize("largest");
/// let answer = optimize(&problem, &objective, &Options::default(), &Stop::new(), |_| {})?;
/// assert!(answer.optimum.is_some_and(|it| it.optimal && it.value == [113]));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for an objective that the problem does not have, a proof file or a streamliner;
/// and those of [`solve`].
pub fn optimize(
    problem: &Problem,
    objective: &Objective,
    options: &Options,
    stop: &Stop,
    mut improved: impl FnMut(&Answer),
) -> Result<Answer, Error> {
    options.validate_for_an_objective()?;
    if options.why {
        conflict::check_order(problem)?;
        let mut best =
            optimize(problem, objective, &options.clone().with_why(false), stop, improved)?;
        return conflict::add_conflict(&mut best, options, stop, &|_, _| {}).map(|()| best);
    }
    let (quantities, options) = (objective.quantities(problem)?, &options.metered());
    let mut search = Search {
        objective,
        quantities: &quantities,
        options,
        stop,
        improved: &mut improved,
        best: solve(problem, options, stop)?,
        costs: Vec::new(),
        bounds: Vec::new(),
        grounds: ["arithmetic"].into(),
        was_late: false,
    };
    if matches!(search.best.outcome, Outcome::Unsat { .. }) || !problem.prepare(stop) {
        search.measure()?;
        return Ok(search.answer());
    }
    search.bounds.extend(search.span(problem, -FAR, FAR).map(|(least, _)| least));
    if search.best.square().is_some() {
        search.take(search.best.clone())?;
        search.settle_all(problem.clone())?;
    }
    Ok(search.answer())
}

struct Search<'a> {
    objective: &'a Objective,
    quantities: &'a [Quantity],
    options: &'a Options,
    stop: &'a Stop,
    improved: &'a mut dyn FnMut(&Answer),
    best: Answer,
    /// Of each quantity in the best square.
    costs: Vec<i64>,
    /// Of the quantities that are settled, and last of the one at hand.
    bounds: Vec<i64>,
    grounds: BTreeSet<&'static str>,
    /// Whether a probe of this round has outlasted its slice.
    was_late: bool,
}

enum Probe {
    Better,
    None,
    Open,
}

impl Search<'_> {
    /// Settles one quantity after another, each among the squares that are best in those before.
    fn settle_all(&mut self, mut problem: Problem) -> Result<(), Error> {
        for (index, quantity) in self.quantities.iter().enumerate() {
            self.bounds.resize(index + 1, -FAR);
            if !self.settle(&problem)? {
                break;
            }
            let value = self.oriented(self.costs[index]);
            if let Quantity::Cell(cell) = *quantity {
                problem =
                    problem.with_cell_in(cell, value..=value).expect("the best square has it");
            }
        }
        Ok(())
    }

    /// Brings the bound and the best square together in the quantity at hand, unless it is stopped.
    fn settle(&mut self, problem: &Problem) -> Result<bool, Error> {
        let (index, mut slice) = (self.bounds.len() - 1, FIRST_SLICE);
        // The least cost that this round has not yet aimed at, and how far beyond that it aims next.
        let (mut untried, mut stride) = (-FAR, 0);
        loop {
            let Some((bound, worst)) =
                self.span(problem, self.bounds[index], self.costs[index] - 1)
            else {
                self.bounds[index] = self.costs[index];
                return Ok(true);
            };
            self.bounds[index] = bound;
            if self.stop.is_raised() {
                return Ok(false);
            }
            let Some((next, _)) = self.span(problem, untried.max(bound), worst) else {
                // More time is no use to an engine that gave up.
                if !std::mem::take(&mut self.was_late) {
                    return Ok(false);
                }
                (untried, stride, slice) = (bound, 0, slice.saturating_mul(SLICE_GROWTH));
                continue;
            };
            let furthest = next + stride.min((worst - next) / 2);
            let aim = self.span(problem, next, furthest).map_or(next, |(_, last)| last);
            // The last probe has nothing to give way to.
            let limit = if bound == worst { Duration::MAX } else { slice };
            match self.probe(problem, bound, aim, limit)? {
                Probe::Better => {}
                Probe::None => (self.bounds[index], stride) = (aim + 1, 2 * (aim + 1 - next)),
                Probe::Open if bound == worst => return Ok(false),
                Probe::Open => (untried, stride) = (aim + 1, FAR),
            }
        }
    }

    fn probe(
        &mut self,
        problem: &Problem,
        bound: i64,
        aim: i64,
        limit: Duration,
    ) -> Result<Probe, Error> {
        let (low, high) = self.oriented_range(bound, aim);
        let (mut grounds, mut open) = (BTreeSet::new(), 0);
        for case in self.quantity().cases(problem, low, high, self.objective.is_maximum) {
            if self.stop.is_raised() || open == MAX_OPEN_CASES {
                return Ok(Probe::Open);
            }
            // Annealing has no step that would ask arithmetic.
            if self.options.strategy == Strategy::Anneal && case.excluded().is_some() {
                continue;
            }
            let slice = self.stop.after(limit);
            let answer = probe(&case, self.options, &slice)?;
            self.was_late |= slice.is_raised();
            if answer.square().is_some() {
                self.take(answer)?;
                return Ok(Probe::Better);
            }
            open += usize::from(answer.is_unknown());
            grounds.extend(answer.ground());
        }
        if open > 0 {
            return Ok(Probe::Open);
        }
        self.grounds.extend(grounds);
        Ok(Probe::None)
    }

    /// Takes the square of a narrower problem for the best, once it has passed as one of the user's.
    fn take(&mut self, found: Answer) -> Result<(), Error> {
        let checked = Answer::new(&self.best.problem, found.engine, found.method, found.outcome)?;
        self.best = Answer { name: found.name, ..checked };
        let before = std::mem::take(&mut self.costs);
        self.measure()?;
        if self.costs < self.bounds || !before.is_empty() && self.costs >= before {
            return Err(Error::Unconfirmed(
                "a square is outside the range that was asked for".into(),
            ));
        }
        let answer = self.answer();
        (self.improved)(&answer);
        Ok(())
    }

    fn measure(&mut self) -> Result<(), Error> {
        let Some(square) = self.best.square() else { return Ok(()) };
        for quantity in self.quantities {
            self.costs.push(self.oriented(quantity.of(square, &self.best.problem)?));
        }
        Ok(())
    }

    fn answer(&self) -> Answer {
        let numbers = |costs: &[i64]| costs.iter().map(|&cost| self.oriented(cost)).collect();
        let optimum = Optimum {
            objective: self.objective.clone(),
            value: numbers(&self.costs),
            bound: numbers(&self.bounds),
            optimal: !self.costs.is_empty() && self.costs == self.bounds,
            ground: listed(&self.grounds.iter().rev().collect_vec(), "and"),
        };
        let statistics = self.options.recipe().meter.reading();
        Answer { optimum: Some(optimum), statistics, ..self.best.clone() }
    }

    fn quantity(&self) -> &Quantity {
        &self.quantities[self.bounds.len().saturating_sub(1)]
    }

    /// The least and the greatest cost from one to another that arithmetic leaves the quantity at hand.
    fn span(&self, problem: &Problem, from: i64, to: i64) -> Option<(i64, i64)> {
        let (low, high) = self.oriented_range(from, to);
        let (low, high) = self.quantity().span(problem, low..=high)?;
        Some(self.oriented_range(low, high))
    }

    /// The cost of a number, or the number of a cost.
    fn oriented(&self, number: i64) -> i64 {
        if self.objective.is_maximum { -number } else { number }
    }

    fn oriented_range(&self, low: i64, high: i64) -> (i64, i64) {
        if self.objective.is_maximum { (-high, -low) } else { (low, high) }
    }
}
