//! Collects the statistics of a run from all its encoders, solvers and checkers.

use std::cell::Cell;
use std::sync::{Arc, Mutex};

use varisat_internal_proof::binary_format::Parser;
use varisat_internal_proof::{DeleteClauseProof, ProofStep};
use web_time::Instant;

use super::encode::Shape;
use crate::answer::Statistics;
use crate::run::threads::lock;

/// The statistics so far. Clones share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meter(Arc<Mutex<Statistics>>);

#[derive(Clone, Copy)]
pub(super) enum Phase {
    Encode,
    Solve,
    Check,
    /// Time that is not ours, such as the turns of other searches.
    Other,
}

impl Meter {
    /// Counting conflicts takes a little time, so that is done only on request.
    pub fn new(is_requested: bool) -> Self {
        let conflicts = is_requested.then_some(0);
        Self(Arc::new(Mutex::new(Statistics { conflicts, is_requested, ..Statistics::default() })))
    }

    /// The statistics, if they were requested or a formula was built.
    pub fn reading(&self) -> Option<Statistics> {
        Some(*lock(&self.0)).filter(|it| it.is_requested || it.clauses > 0)
    }

    /// Notes the size of a formula, if it is the largest so far.
    pub(super) fn record(&self, shape: &Shape) {
        let statistics = &mut *lock(&self.0);
        if shape.size.clauses <= statistics.clauses {
            return;
        }
        (statistics.variables, statistics.clauses) = (shape.size.variables, shape.size.clauses);
        statistics.by_family = Default::default();
        for section in &shape.sections {
            let (variables, clauses) = &mut statistics.by_family[section.family as usize];
            *variables += section.end.variables - section.start.variables;
            *clauses += section.end.clauses - section.start.clauses;
        }
    }

    /// Notes that the formula goes to a solver whose conflicts we cannot see.
    pub(super) fn count_no_conflicts(&self) {
        lock(&self.0).conflicts = None;
    }

    pub(super) fn stopwatch(&self) -> Stopwatch {
        Stopwatch { meter: self.clone(), current: Cell::new((Phase::Other, Instant::now())) }
    }

    /// A counter for one solver, if conflicts are counted.
    pub(super) fn conflict_counter(&self) -> Option<ConflictCounter> {
        lock(&self.0).conflicts?;
        Some(ConflictCounter { meter: self.clone(), parser: Parser::default(), unread: Vec::new() })
    }
}

/// Times the work of one thread.
pub(super) struct Stopwatch {
    meter: Meter,
    /// The phase that is running, and since when.
    current: Cell<(Phase, Instant)>,
}

impl Stopwatch {
    /// Charges some work to a phase, except for the parts that a nested call charges to another.
    pub fn time<T>(&self, phase: Phase, work: impl FnOnce() -> T) -> T {
        let outer = self.switch_to(phase);
        let result = work();
        self.switch_to(outer);
        result
    }

    fn switch_to(&self, next: Phase) -> Phase {
        let now = Instant::now();
        let (ended, since) = self.current.replace((next, now));
        match ended {
            Phase::Encode => lock(&self.meter.0).encode += now - since,
            Phase::Solve => lock(&self.meter.0).solve += now - since,
            Phase::Check => lock(&self.meter.0).check += now - since,
            Phase::Other => {}
        }
        ended
    }
}

/// Counts conflicts in varisat's proof stream, since its API has no counters.
///
/// The stream derives one clause for each conflict. It also derives one whenever a clause is
/// shortened, and the deletion of the longer clause then says so.
pub(super) struct ConflictCounter {
    meter: Meter,
    parser: Parser,
    /// The start of a step whose end is still to come.
    unread: Vec<u8>,
}

impl ConflictCounter {
    pub fn read(&mut self, piece: &[u8]) {
        self.unread.extend_from_slice(piece);
        let (mut rest, mut read, mut change) = (&self.unread[..], 0, 0);
        while let Ok(step) = self.parser.parse_step(&mut rest) {
            read = self.unread.len() - rest.len();
            match step {
                ProofStep::AtClause { .. } => change += 1,
                ProofStep::DeleteClause { proof: DeleteClauseProof::Simplified, .. } => change -= 1,
                _ => {}
            }
        }
        self.unread.drain(..read);
        if let Some(conflicts) = &mut lock(&self.meter.0).conflicts {
            *conflicts = conflicts.saturating_add_signed(change);
        }
    }
}
