//! The stages for a square whose lines are held in place, by given cells or a side constraint. Each
//! fills the blanks up to the next one that finishes a line.

use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;

use super::particle_filter::{Arrangement, Stages, Thresholds, draw};
use crate::analysis::propagation::Domains;
use crate::model::problem::Problem;
use crate::model::square::statement::Measure;

/// An arrangement has the given values, and then the blanks' in the order in which they are filled.
pub(super) struct Cells {
    start: Vec<u16>,
    stages: Vec<Stage>,
    thresholds: Thresholds,
}

struct Stage {
    places: Range<usize>,
    /// The equations that it finishes, with the places of their cells, and their totals.
    equations: Vec<(Measure, Vec<usize>, Option<i64>)>,
}

impl Cells {
    /// The problem must have a residuum, and `blanks` are its blank cells in a good order.
    pub fn new(problem: &Problem, blanks: &[usize]) -> Self {
        let (size, domains) = (problem.size(), Domains::plain(problem));
        let given = (0..size).filter(|&cell| problem.given(cell).is_some()).collect_vec();
        let mut place = vec![0; size];
        for (k, &cell) in given.iter().chain(blanks).enumerate() {
            place[cell] = k;
        }
        let start = given.iter().chain(blanks.first()).flat_map(|&cell| domains.of(cell));

        let placed = problem.system().equations.iter().map(|equation| {
            let places = equation.cells.iter().map(|&cell| place[cell]).collect_vec();
            let end = places.iter().fold(given.len(), |end, place| end.max(place + 1));
            (end, (equation.measure, places, problem.total(equation.target)))
        });
        let mut filled = given.len();
        let stages = placed.into_group_map().into_iter().sorted_by_key(|(end, _)| *end);
        let stages = stages.map(|(end, equations)| Stage {
            places: std::mem::replace(&mut filled, end)..end,
            equations,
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
        let Stage { places, equations } = &self.stages[stage];
        draw(arrangement, places.clone(), rng);
        equations.iter().all(|(measure, places, total)| {
            let values = places.iter().map(|&place| arrangement[place]);
            *total
                == Some(match measure {
                    Measure::Residuum => self.thresholds.residuum(values),
                    Measure::Sum => values.map(i64::from).sum(),
                })
        })
    }
}
