//! The series counter's units of work.

use std::sync::Mutex;

use super::{Census, Part, Subtotal, lock};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::series::{Columns, Family, Instructions};
use crate::square::residuum;

/// One family for each residuum to be counted.
pub(super) struct SeriesCensus {
    families: Vec<Family>,
    /// Working memory that no thread is using.
    idle: Mutex<Vec<Columns>>,
}

impl SeriesCensus {
    pub fn new(problem: &Problem, parts: &[Part]) -> Self {
        let sum = problem.magic_sum() as i64;
        let family = |part: &Part| {
            Family::new(problem.order, |line| {
                (!problem.additive || line.iter().sum::<i64>() == sum)
                    && residuum(line.iter().copied()) == i128::from(part.residuum)
            })
        };
        Self { families: parts.iter().map(family).collect(), idle: Mutex::default() }
    }
}

impl Census for SeriesCensus {
    fn units(&self, part: usize) -> usize {
        self.families[part].starts.len()
    }

    /// A unit takes milliseconds, so it is never cut short.
    fn count(&self, part: usize, unit: usize, _: &Stop) -> Result<Subtotal, Error> {
        let family = &self.families[part];
        let idle = lock(&self.idle).pop();
        let mut columns = idle.unwrap_or_else(|| Columns::new(family.order, Instructions::best()));
        let squares = family.count(family.starts[unit], &mut columns);
        lock(&self.idle).push(columns);
        Ok(Subtotal { squares, complete: true })
    }
}
