//! The series engine's units of work.

use std::cell::RefCell;
use std::ops::ControlFlow::Continue;
use std::sync::Arc;

use itertools::Itertools;

use super::{Subtotal, UnitCounter};
use crate::answer::squares::{Verified, verified};
use crate::error::Error;
use crate::run::stop::Stop;
use crate::run::stream::stream;
use crate::search::series::{ResumePoint, Series};

impl UnitCounter for Series {
    fn units(&self, part: usize) -> usize {
        Self::units(self, part)
    }

    fn definition(&self, part: usize) -> Vec<u64> {
        Self::definition(self, part)
    }

    /// The search is left as soon as it reports its work with some orbits in hand.
    fn squares(self: Arc<Self>, part: usize, unit: usize, stop: Stop) -> Verified {
        let (problem, own) = (self.problem.clone().with_residuum(self.residua[part]), stop.clone());
        let (mut resume_point, mut is_done) = (ResumePoint::new(), false);
        let series = Arc::clone(&self);
        let batches = stream(move || {
            if is_done {
                return Ok(None);
            } else if own.is_raised() {
                return Err(own.error());
            }
            let batch = RefCell::new(Vec::new());
            let proceed = |_| batch.borrow().is_empty() && !own.is_raised();
            let flow = series.visit(part, unit, &mut resume_point, &proceed, &mut |orbit| {
                batch.borrow_mut().push(orbit);
                Continue(())
            });
            is_done = flow.is_continue();
            Ok(Some(batch.into_inner()))
        });
        let orbits = batches.flatten_ok().map_ok(move |orbit| self.squares_of(part, orbit));
        verified(problem, orbits.flatten_ok(), stop)
    }

    fn count(self: Arc<Self>, part: usize, unit: usize, stop: &Stop) -> Result<Subtotal, Error> {
        let (squares, complete) = Self::count(&self, part, unit, &|_| !stop.is_raised());
        Ok(Subtotal { squares, complete })
    }
}
