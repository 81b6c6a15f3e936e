//! Builds a problem's formula, with any clauses of the user's.

use std::marker::PhantomData;
use std::sync::Arc;

use varisat::Lit;

use super::added::AddedClauses;
use super::cnf::{Clauses, Cnf};
use super::encode::{Encoder, Shape, Streamliner};
use super::meter::{Meter, Phase};
use crate::error::Error;
use crate::model::problem::Problem;

/// How a formula is made from a problem, and where its statistics go.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recipe {
    pub encoder: Encoder,
    pub added: Option<AddedClauses>,
    /// Whether the names of the variables are recorded.
    pub names: bool,
    pub meter: Meter,
}

/// Marks a formula that has a model for every square, up to symmetry.
#[derive(Clone, Debug)]
pub(crate) enum Complete {}

/// Marks one that may have lost squares to a streamliner. Nothing that refutes, proves or counts
/// takes it.
#[derive(Debug)]
pub(crate) enum Narrowed {}

/// A formula in memory.
#[derive(Clone, Debug)]
pub(crate) struct Encoded<Scope = Complete> {
    scope: PhantomData<Scope>,
    pub clauses: Arc<Clauses>,
    pub shape: Shape,
    /// Where its solvers report.
    pub meter: Meter,
}

impl Encoded {
    pub fn push(&mut self, clause: &[Lit]) {
        Arc::make_mut(&mut self.clauses).push(clause);
        self.shape.size.clauses += 1;
    }
}

impl From<Encoder> for Recipe {
    fn from(encoder: Encoder) -> Self {
        Self { encoder, ..Self::default() }
    }
}

impl Recipe {
    /// A user's clauses need not be symmetric, and they rely on the numbers that a dump gives the
    /// variables. So with such clauses, no symmetry is broken and no variable is left out.
    pub fn new(mut encoder: Encoder, added: Option<&AddedClauses>, meter: Option<&Meter>) -> Self {
        if added.is_some() {
            (encoder.break_symmetry, encoder.trim) = (false, false);
        }
        let meter = meter.cloned().unwrap_or_default();
        Self { encoder, added: added.cloned(), names: false, meter }
    }

    pub fn added_clauses(&self) -> Option<usize> {
        self.added.as_ref().map(AddedClauses::len)
    }

    /// Sends the formula's clauses to `sink`. Now and then it asks `proceed`, and gives up
    /// with `None` if told to.
    pub(super) fn stream(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        sink: &mut dyn FnMut(&[Lit]),
        proceed: &dyn Fn() -> bool,
    ) -> Result<Option<Shape>, Error> {
        self.meter.stopwatch().time(Phase::Encode, || {
            let cnf = &mut Cnf::new(sink, proceed);
            if self.names {
                cnf.record_names(problem.values());
            }
            let Some(mut shape) = self.encoder.encode(problem, streamliner, cnf) else {
                return Ok(None);
            };
            if let Some(added) = &self.added {
                added.append_to(cnf)?;
                (shape.size, shape.sections) = (cnf.size(), cnf.sections());
            }
            shape.names = cnf.take_names();
            self.meter.record(&shape);
            Ok(Some(shape).filter(|_| !cnf.is_halted()))
        })
    }

    /// The formula in memory, unless `proceed` said to give up.
    pub fn formula(
        &self,
        problem: &Problem,
        proceed: &dyn Fn() -> bool,
    ) -> Result<Option<Encoded>, Error> {
        self.collect(problem, None, proceed)
    }

    /// The same, for a search that only finds.
    pub fn narrowed(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        proceed: &dyn Fn() -> bool,
    ) -> Result<Option<Encoded<Narrowed>>, Error> {
        self.collect(problem, streamliner, proceed)
    }

    fn collect<Scope>(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        proceed: &dyn Fn() -> bool,
    ) -> Result<Option<Encoded<Scope>>, Error> {
        let mut clauses = Clauses::default();
        let shape =
            self.stream(problem, streamliner, &mut |clause| clauses.push(clause), proceed)?;
        let (clauses, meter) = (Arc::new(clauses), self.meter.clone());
        Ok(shape.map(|shape| Encoded { scope: PhantomData, clauses, shape, meter }))
    }
}
