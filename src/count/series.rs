//! The series engine's units of work.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::{Census, Collector, CountOptions, Part, Subtotal};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::series::Series;
use crate::square::Square;

pub(super) struct SeriesCensus {
    series: Series,
    problem: Problem,
    /// One for each part.
    residua: Vec<Option<u64>>,
}

impl SeriesCensus {
    /// `None` if it was stopped.
    pub fn new(
        problem: &Problem,
        parts: &[Part],
        options: &CountOptions,
        stop: &Stop,
    ) -> Option<Self> {
        let residua = parts.iter().map(|part| part.residuum).collect_vec();
        // The sets of a blank square are soon listed, and a stopped count should know its units.
        let proceed = |_| problem.kind().is_blank() || !stop.is_raised();
        let series = Series::new(problem, &residua, options.encoder.break_symmetry, &proceed)?;
        Some(Self { series, problem: problem.clone(), residua })
    }
}

impl Census for SeriesCensus {
    fn units(&self, part: usize) -> usize {
        self.series.units(part)
    }

    fn definition(&self, part: usize) -> Vec<u64> {
        self.series.definition(part)
    }

    fn enumerate(
        &self,
        part: usize,
        unit: usize,
        stop: &Stop,
        found: Collector<'_>,
    ) -> Result<bool, Error> {
        let (problem, mut fault) = (self.problem.clone().with_residuum(self.residua[part]), Ok(()));
        // Under many rules, one check can take longer than any search. Otherwise a look at the clock does.
        let (between_looks, mut seen) = (if problem.is_classic() { 256 } else { 1 }, 0_u64);
        let mut is_stopped = || {
            seen += 1;
            seen % between_looks == 0 && stop.is_raised()
        };
        let mut check = |square: Square| match problem.verify(&square) {
            Ok(_) if is_stopped() => ControlFlow::Break(()),
            Ok(residuum) => found(square, residuum),
            Err(rejected) => {
                fault = Err(rejected);
                ControlFlow::Break(())
            }
        };
        let flow =
            self.series.visit(part, unit, &mut Vec::new(), &|_| !stop.is_raised(), &mut check);
        fault?;
        Ok(flow.is_continue())
    }

    fn count(&self, part: usize, unit: usize, stop: &Stop) -> Result<Subtotal, Error> {
        let (squares, complete) = self.series.count(part, unit, &|_| !stop.is_raised());
        Ok(Subtotal { squares, complete })
    }
}
