//! Predicts the memory that a formula needs, to refuse one that is too large.

use std::cell::Cell;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::conditions::numbered_totals;
use super::network::Sorter;
use super::{Encoder, Encoding, Streamliner};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::problem::conditions::Condition;
use crate::model::problem::equations::{Equation, Target};
use crate::model::square::statement::Measure;
use crate::run::memory::{self, ALWAYS_FITS};
use crate::run::stop::Stop;
use crate::sat::cnf::{Cnf, WIDE, merge_exchange};

/// Bytes for each clause and for each variable, fitted at orders 8 to 14: in the encoder's copy, in
/// a solver, and in a proof checker.
const IN_FORMULA: Amount = [15.0, 0.0];
const IN_SOLVER: Amount = [45.0, 290.0];
const IN_CHECKER: Amount = [65.0, 1050.0];

/// Something for clauses, and for variables.
type Amount = [f64; 2];

/// Where they are not counted, there is a variable for every five clauses or more.
fn roughly(clauses: f64) -> Amount {
    [clauses, clauses / 5.0]
}

/// The process with no formula.
const BASE: f64 = (8 << 20) as f64;

/// Up to this many clauses they are counted, which takes about a second at most.
const COUNTABLE: f64 = 5e7;

/// No adder is built for a total with more values.
const MAX_TOTALS: usize = 1 << 22;

/// varisat cannot address more clauses than about this, whatever the memory.
const MAX_CLAUSES: f64 = 5e8;

/// A dump with more could have more variables than a literal can name.
const MAX_DUMPED: f64 = 1e9;

/// What holds a formula at one time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    formulas: usize,
    solvers: usize,
    checkers: usize,
}

impl Load {
    /// Solvers with a formula each.
    pub fn racing(solvers: usize) -> Self {
        Self { formulas: solvers, solvers, checkers: 0 }
    }

    /// Solvers that share a formula, each with a checker beside it if `checked`.
    pub fn enumerating(solvers: usize, checked: bool) -> Self {
        Self { formulas: 1, solvers, checkers: if checked { solvers } else { 0 } }
    }

    /// The same, unless arithmetic expects a refutation: its checker takes one solver's place.
    pub fn checking(self, problem: &Problem, checked: bool) -> Self {
        let checkers = usize::from(checked && problem.excluded().is_some());
        Self { solvers: self.solvers.saturating_sub(checkers), checkers, ..self }
    }

    fn bytes(self, [clauses, variables]: Amount) -> u64 {
        let holders =
            [(self.formulas, IN_FORMULA), (self.solvers, IN_SOLVER), (self.checkers, IN_CHECKER)];
        let bytes =
            holders.map(|(count, each)| count as f64 * (clauses * each[0] + variables * each[1]));
        (BASE + bytes.iter().sum::<f64>()) as u64
    }
}

impl Encoder {
    /// Refuses a formula that would not fit in memory, or a streamliner that does not suit the order.
    /// Once `stop` is raised there is no telling, and no formula will be built.
    pub(crate) fn check_size(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        load: Load,
        stop: &Stop,
    ) -> Result<(), Error> {
        if let Some(assumed) = streamliner {
            assumed.check(problem.order)?;
        }
        if !problem.prepare(stop) {
            return Ok(());
        }
        let at_most = load.bytes(roughly(self.predicted_clauses(problem)));
        let limit = match self.memory_limit {
            Some(limit) => limit,
            None if at_most <= ALWAYS_FITS => return Ok(()),
            None => memory::available(),
        };
        let limit = limit.min(load.bytes(roughly(MAX_CLAUSES)));
        if at_most <= limit && limit < u64::MAX {
            return Ok(());
        }
        let size = self.size(problem, streamliner, stop);
        match load.bytes(size) {
            bytes if bytes < limit || stop.is_raised() && size[0] < MAX_CLAUSES => Ok(()),
            bytes => Err(Error::TooLarge { clauses: size[0], bytes, limit }),
        }
    }

    /// Refuses a dump that could not be written. Its clauses are never held, so that takes only a few
    /// words for each cell variable, and the automaton's states for one line. Any names are held.
    pub(crate) fn check_dump(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        with_names: bool,
        stop: &Stop,
    ) -> Result<(), Error> {
        if let Some(assumed) = streamliner {
            assumed.check(problem.order)?;
        }
        if !problem.prepare(stop) {
            return Ok(());
        }
        let (mut clauses, mut variables) =
            (self.predicted_clauses(problem), cell_variables(problem));
        if clauses > COUNTABLE {
            clauses = self.size(problem, streamliner, stop)[0];
            variables = variables.min(clauses);
        }
        let states =
            if self.encoding == Encoding::Automaton { clauses / problem.order as f64 } else { 0.0 };
        let names = if with_names { 100.0 * roughly(clauses)[1] } else { 0.0 };
        let bytes = (BASE + 64.0 * variables + 6.0 * states + names) as u64;
        let limit = self.memory_limit.unwrap_or_else(memory::available);
        if clauses > MAX_DUMPED {
            Err(Error::Invalid(format!(
                "the formula would have about {clauses:.1e} clauses, over the limit of {MAX_DUMPED:.0e} for a dump"
            )))
        } else if bytes > limit {
            Err(Error::TooLarge { clauses, bytes, limit })
        } else {
            Ok(())
        }
    }

    /// The bytes that the process will hold once the formula is loaded.
    pub(crate) fn memory(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        load: Load,
        stop: &Stop,
    ) -> u64 {
        load.bytes(self.size(problem, streamliner, stop))
    }

    /// Counted where that is quick. Narrow domains and scattered values have no closed form, so a
    /// count that gets too long is taken for a part of a larger one.
    fn size(&self, problem: &Problem, streamliner: Option<Streamliner>, stop: &Stop) -> Amount {
        let (predicted, size) = (self.predicted_clauses(problem), problem.size() as f64);
        if 2.0 * problem.order as f64 * size > COUNTABLE {
            return roughly(predicted);
        }
        let variables = self.numbering(problem, streamliner).len() as f64;
        let is_dense = problem.is_normal() && 4.0 * variables > cell_variables(problem);
        if predicted > COUNTABLE && (is_dense || 7.0 * variables > COUNTABLE) {
            return roughly(predicted);
        }
        let mut totals = 0.0;
        for unknown in 0..problem.system().unknowns.len() {
            if problem.total(Target::Unknown(unknown)).is_none() && !stop.is_raised() {
                let values = problem.candidates(unknown).take(MAX_TOTALS + 1).count();
                totals += values as f64;
                // A total with this many values is too large by itself.
                if values > MAX_TOTALS || totals > COUNTABLE {
                    return roughly(predicted.max(MAX_CLAUSES));
                }
            }
        }
        if numbered_totals(problem).any(|total| problem.span_of(total) > MAX_TOTALS as i64) {
            return roughly(predicted.max(MAX_CLAUSES));
        }
        let clauses = Cell::new(0.0);
        let proceed = || clauses.get() <= COUNTABLE && !stop.is_raised();
        let mut sink = |_: &[varisat::Lit]| clauses.update(|count| count + 1.0);
        match self.encode(problem, streamliner, &mut Cnf::new(&mut sink, &proceed)) {
            Some(shape) => [clauses.get(), shape.size.variables as f64],
            None if stop.is_raised() => roughly(clauses.get()),
            None => roughly((predicted * variables / cell_variables(problem)).max(2.0 * COUNTABLE)),
        }
    }

    /// The same encoder with an equal share of the memory, for one of several searches at a time.
    pub(crate) fn sharing_memory(self, searches: usize) -> Self {
        let limit = self.memory_limit.unwrap_or_else(memory::available);
        Self { memory_limit: Some(limit / searches as u64), ..self }
    }

    /// The leading terms of the number of clauses, erring on the high side.
    pub(super) fn predicted_clauses(&self, problem: &Problem) -> f64 {
        let (n, size) = (problem.order, problem.value_count() as f64);
        let grid = 6.0 * cell_variables(problem);
        // The equations of a huge square are not worth listing to see that it is too large.
        if 2.0 * n as f64 * size > COUNTABLE {
            let residuum = problem.residuum.map(|r| r as f64);
            return grid
                + problem.usual_lines() as f64 * self.residuum_clauses(n, size, size, residuum);
        }
        // Sums of scattered values have as many values as those of all numbers up to the greatest.
        let spread = problem.value_span() as f64;
        let kind = |it: &Equation| (it.measure, it.cells.len(), problem.total(it.target));
        let mut kinds = BTreeMap::new();
        let of_conditions = numbered_totals(problem).map(|it| (it.measure, it.cells.len(), None));
        let all = problem.system().equations.iter().map(kind).chain(of_conditions);
        for (count, kind) in all.dedup_with_count() {
            *kinds.entry(kind).or_insert(0) += count;
        }
        let has_comparators =
            matches!(Sorter::of(self.encoding, problem), Some(Sorter::Cells | Sorter::Both));
        let comparing =
            |cells: usize| if has_comparators { comparator_clauses(cells, size) } else { 0.0 };
        let clauses = kinds.into_iter().map(|((measure, cells, total), count)| {
            let (k, total) =
                (cells as f64, total.filter(|_| problem.is_normal()).map(|it| it as f64));
            count as f64
                * match measure {
                    Measure::Residuum => {
                        comparing(cells) + self.residuum_clauses(cells, size, spread, total)
                    }
                    Measure::Sum if cells <= 2 && total.is_some() => 4.0 * size,
                    Measure::Sum if size as usize > WIDE && total.is_some() => {
                        5.0 * (k * spread).powf(1.5)
                    }
                    Measure::Sum => (k * spread).powi(2),
                }
        });
        let conditions = problem.system().conditions.iter().map(|condition| match condition {
            // A range leaves a value few runs of wrong partners, but a property leaves it many.
            Condition::Among(_, set) if set.0.iter().all(|term| term.properties.is_empty()) => {
                2.0 * size * (2.0 * set.0.len() as f64 + 1.0).min(size)
            }
            Condition::Among(..) => size * size,
            Condition::Different(totals) => {
                (totals.len() as f64).powi(2) * spread * totals[0].cells.len() as f64
            }
            Condition::Less(..) => size,
        });
        grid + clauses.sum::<f64>() + conditions.sum::<f64>()
    }

    /// For one group, among `size` values that span `spread` steps.
    fn residuum_clauses(&self, cells: usize, size: f64, spread: f64, residuum: Option<f64>) -> f64 {
        let n = cells as f64;
        // The smaller of the two sums of gaps, which both encodings' sizes follow.
        let r = residuum.map_or(spread, |r| r.min(size - r).max(1.0));
        let own = match self.encoding {
            Encoding::Network | Encoding::Comparators => {
                let r = if r > WIDE as f64 + n && spread == size { 4.5 * r.sqrt() } else { r };
                n * r * spread * if residuum.is_some() { 1.0 } else { 1.1 }
            }
            Encoding::Automaton if residuum.is_none() => 3.0 * n * size * spread,
            Encoding::Automaton => 6.0 * n * (r + 1.0) * (size + 1.0 - r),
        };
        5.0 * n * size + own
    }
}

/// One for each cell and value.
fn cell_variables(problem: &Problem) -> f64 {
    problem.size() as f64 * problem.value_count() as f64
}

/// For one group, among `size` values.
fn comparator_clauses(cells: usize, size: f64) -> f64 {
    let comparators = merge_exchange(cells.min(4096)).len() as f64;
    6.0 * comparators * (cells as f64 / 4096.0).max(1.0) * size
}
