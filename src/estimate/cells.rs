//! The stages for a square whose lines are held in place, by given cells or a side constraint. Each
//! fills the blanks up to the next one that finishes a line.

use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;

use super::filter::{Arrangement, Stages, Thresholds, draw};
use crate::problem::demand::Demand;
use crate::problem::{Domains, Problem};

/// An arrangement has the given values, and then the blanks' in the order in which they are filled.
pub(super) struct Cells {
    start: Vec<u16>,
    stages: Vec<Stage>,
    thresholds: Thresholds,
}

struct Stage {
    places: Range<usize>,
    /// With the places of their cells, and their totals.
    demands: Vec<(Demand, Vec<usize>, Option<i64>)>,
}

impl Cells {
    /// The problem must have a residuum, and `blanks` are its blank cells in a good order.
    pub fn new(problem: &Problem, blanks: &[usize]) -> Self {
        let (size, domains) = (problem.size(), Domains::plain(problem));
        let given = (0..size).filter(|&cell| problem.given(cell).is_some()).collect_vec();
        let mut place = vec![0; size];
        given.iter().chain(blanks).enumerate().for_each(|(k, &cell)| place[cell] = k);
        let start = given.iter().chain(blanks.first()).flat_map(|&cell| domains.of(cell));

        let placed = problem.demands().map(|demand| {
            let places = demand.cells(problem.order).iter().map(|&cell| place[cell]).collect_vec();
            let end = places.iter().fold(given.len(), |end, place| end.max(place + 1));
            (end, (demand, places, demand.total(problem)))
        });
        let mut filled = given.len();
        let stages = placed.into_group_map().into_iter().sorted_by_key(|(end, _)| *end);
        let stages = stages.map(|(end, demands)| Stage {
            places: std::mem::replace(&mut filled, end)..end,
            demands,
        });
        Self {
            start: start.map(|&value| value as u16).collect(),
            stages: stages.collect(),
            thresholds: Thresholds::new(size),
        }
    }
}

impl Stages for Cells {
    fn start(&self) -> Vec<u16> {
        self.start.clone()
    }

    fn varieties(&self) -> Vec<f64> {
        let variety = |stage: &Stage| {
            stage.places.clone().map(|place| (self.start.len() - place) as f64).product()
        };
        self.stages.iter().map(variety).collect()
    }

    fn attempt(&mut self, stage: usize, arrangement: &mut Arrangement, rng: &mut Rng) -> bool {
        let Stage { places, demands } = &self.stages[stage];
        draw(arrangement, places.clone(), rng);
        demands.iter().all(|(demand, places, total)| {
            let values = places.iter().map(|&place| arrangement[place]);
            *total
                == Some(match demand {
                    Demand::Residuum(_) => self.thresholds.residuum(values),
                    Demand::Sum(_) | Demand::Opposite(_) => values.map(i64::from).sum(),
                })
        })
    }
}
