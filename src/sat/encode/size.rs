//! Predicts the memory that a formula needs, to refuse one that is too large.

use std::cell::Cell;

use super::{Encoder, Encoding, Streamliner};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::memory::{self, ALWAYS_FITS};
use crate::sat::cnf::{WIDE, merge_exchange};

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
    /// Refuses a problem whose formula would not fit in memory.
    pub(crate) fn check_size(&self, problem: &Problem, load: Load) -> Result<(), Error> {
        self.check_size_under(problem, None, load)
    }

    /// The same for the formula under a streamliner, which must suit the order.
    pub(crate) fn check_size_under(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        load: Load,
    ) -> Result<(), Error> {
        streamliner.map(|assumed| assumed.check(problem.order)).transpose()?;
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
        let size = self.size(problem, streamliner);
        match load.bytes(size) {
            bytes if bytes < limit => Ok(()),
            bytes => Err(Error::TooLarge { clauses: size[0], bytes, limit }),
        }
    }

    /// Refuses a dump that could not be written. Its clauses are never held, so that takes only a few
    /// words for each cell variable, and the automaton's states for one line.
    pub(crate) fn check_dump(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
    ) -> Result<(), Error> {
        streamliner.map(|assumed| assumed.check(problem.order)).transpose()?;
        let (mut clauses, size) = (self.predicted_clauses(problem), problem.size() as f64);
        let mut variables = size * size;
        if streamliner.is_some() || problem.given.is_some() {
            clauses = self.size(problem, streamliner)[0];
            variables = variables.min(clauses);
        }
        let states =
            if self.encoding == Encoding::Automaton { clauses / problem.order as f64 } else { 0.0 };
        let bytes = (BASE + 64.0 * variables + 6.0 * states) as u64;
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
    ) -> u64 {
        load.bytes(self.size(problem, streamliner))
    }

    /// Counted where that is quick. Narrow domains have no closed form, so a count that gets too
    /// long is scaled up from the lines that it has done.
    fn size(&self, problem: &Problem, streamliner: Option<Streamliner>) -> Amount {
        let (predicted, size) = (self.predicted_clauses(problem), problem.size() as f64);
        let lines =
            if problem.pandiagonal { 4 * problem.order } else { 2 * problem.order + 2 } as f64;
        if lines * size > COUNTABLE {
            return roughly(predicted);
        }
        let variables = self.numbering(problem, streamliner).len() as f64;
        if predicted > COUNTABLE && (4.0 * variables > size * size || 7.0 * variables > COUNTABLE) {
            return roughly(predicted);
        }
        let (clauses, begun) = (Cell::new(0.0), Cell::new(0.0_f64));
        let proceed = || {
            begun.update(|lines| lines + 1.0);
            clauses.get() <= COUNTABLE
        };
        match self.stream(
            problem,
            streamliner,
            &mut |_| clauses.update(|count| count + 1.0),
            &proceed,
        ) {
            Some(shape) => [clauses.get(), shape.size.variables as f64],
            None => roughly(clauses.get() * lines / (begun.get() - 1.0).max(1.0)),
        }
    }

    /// The same encoder with an equal share of the memory, for one of several searches at a time.
    pub(crate) fn sharing_memory(self, searches: usize) -> Self {
        let limit = self.memory_limit.unwrap_or_else(memory::available);
        Self { memory_limit: Some(limit / searches as u64), ..self }
    }

    /// The leading terms of the number of clauses, erring on the high side.
    pub(super) fn predicted_clauses(&self, problem: &Problem) -> f64 {
        let (n, size) = (problem.order as f64, problem.size() as f64);
        let lines = if problem.pandiagonal { 4.0 * n } else { 2.0 * n + 2.0 };
        // The smaller of the two sums of gaps, which both encodings' sizes follow.
        let r = problem.residuum.map_or(size, |r| (r as f64).min(size - r as f64).max(1.0));
        let residuum = match self.encoding {
            Encoding::Network => {
                let comparators = merge_exchange(problem.order).len() as f64;
                let r = if r > WIDE as f64 + n { 4.5 * r.sqrt() } else { r };
                6.0 * comparators * size
                    + n * r * size * if problem.residuum.is_some() { 1.0 } else { 1.1 }
            }
            Encoding::Automaton if problem.residuum.is_none() => 3.0 * n * size * size,
            Encoding::Automaton => 6.0 * n * (r + 1.0) * (size + 1.0 - r),
        };
        let sum = match problem.additive {
            true if problem.size() > WIDE => 5.0 * (n * size).powf(1.5),
            true => n * n * size * size,
            false => 0.0,
        };
        6.0 * size * size + lines * (5.0 * n * size + residuum) + (2.0 * n + 2.0) * sum
    }
}
