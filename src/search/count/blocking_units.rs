//! The units of work of a count by blocking clauses: one for each residuum and cube.
//!
//! Symmetries are broken, and each model is expanded into its images. Up to order 5, where no
//! constraint ties a value to a position, the formula also leaves the diagonals free. Rows and
//! columns can then be put in any order, which makes the search 36 times smaller at order 4, and
//! a model stands for those of its images whose diagonals are right.

use std::sync::{Arc, Mutex};

use itertools::Itertools;

use super::{CountOptions, UnitCounter};
use crate::analysis::symmetry::Symmetries;
use crate::answer::squares::{Verified, verified};
use crate::error::Error;
use crate::model::problem::{Kind, Problem};
use crate::model::square::{Line, Square, residuum as residuum_of};
use crate::run::budget::Budget;
use crate::run::stop::Stop;
use crate::run::stream::lazily;
use crate::run::threads::lock;
use crate::sat::blocking::{self, CellCube, cubes};
use crate::sat::encode::Load;
use crate::sat::recipe::{Encoded, Recipe};

/// Beyond this order, the (n!)² arrangements of a model's rows and columns are too many to try.
const MAX_FREE_ORDER: usize = 5;

const DIAGONALS: [Line; 2] = [Line::Diagonal(0), Line::AntiDiagonal(0)];

pub(super) struct BlockingCounter {
    problem: Problem,
    /// What the formula says: the problem, or that with free diagonals.
    encoded: Problem,
    /// One for each part.
    residua: Vec<Option<i64>>,
    recipe: Recipe,
    check_proof: bool,
    cubes: Vec<CellCube>,
    /// The formula in use, with the index of its part.
    latest: Mutex<Option<(usize, Arc<Encoded>)>>,
    symmetries: Symmetries,
}

/// The largest formula of a count, that of the middle residuum, and what holds it. There is none
/// if arithmetic leaves nothing to count.
pub(crate) fn heaviest(
    problem: &Problem,
    options: &CountOptions,
    threads: usize,
) -> Option<(Problem, Load)> {
    let is_by_residuum = problem.is_classic() && options.clauses.is_none();
    let middle = is_by_residuum.then_some(problem.size() as i64 / 2);
    let largest = problem.clone().with_residuum(problem.residuum.or(middle));
    let solvers = if options.plain && problem.residuum.is_some() { 1 } else { threads };
    problem.excluded().is_none().then(|| (largest, Load::enumerating(solvers, options.check_proof)))
}

pub(super) fn check_size(
    problem: &Problem,
    options: &CountOptions,
    threads: usize,
    stop: &Stop,
) -> Result<(), Error> {
    let heaviest = heaviest(problem, options, threads);
    heaviest.map_or(Ok(()), |(largest, load)| {
        options.recipe().encoder.check_size(&largest, None, load, stop)
    })
}

impl BlockingCounter {
    /// The problem must have passed [`check_size`]. `None` if it was stopped.
    pub fn new(
        problem: &Problem,
        residua: Vec<Option<i64>>,
        options: &CountOptions,
        split: bool,
        stop: &Stop,
    ) -> Option<Self> {
        let recipe = options.recipe();
        let encoder = recipe.encoder;
        let is_freed = encoder.break_symmetry
            && problem.kind() == Kind::PLAIN
            && problem.order <= MAX_FREE_ORDER;
        let encoded = if is_freed { problem.without_diagonals() } else { problem.clone() };
        let symmetries = match residua[..] {
            [] => Symmetries::trivial(problem.order),
            _ => encoder.symmetries(&encoded, &Budget::until(stop))?,
        };
        Some(Self {
            problem: problem.clone(),
            encoded,
            recipe,
            check_proof: options.check_proof,
            cubes: if split && !residua.is_empty() {
                cubes(problem, &symmetries)
            } else {
                vec![CellCube::new()]
            },
            residua,
            latest: Mutex::default(),
            symmetries,
        })
    }

    /// Units come residuum by residuum, so one formula at a time is kept.
    fn formula(&self, part: usize, stop: &Stop) -> Result<Arc<Encoded>, Error> {
        let mut latest = lock(&self.latest);
        if let Some((_, formula)) = latest.as_ref().filter(|&&(known, _)| known == part) {
            return Ok(Arc::clone(formula));
        }
        let problem = self.encoded.clone().with_residuum(self.residua[part]);
        let formula = self.recipe.formula(&problem, &|| !stop.is_raised())?;
        let formula = Arc::new(formula.ok_or_else(|| stop.error())?);
        *latest = Some((part, Arc::clone(&formula)));
        Ok(formula)
    }

    /// The squares that a model stands for.
    fn images(&self, model: &Square) -> Vec<Square> {
        let is_freed = self.problem.kind() != self.encoded.kind();
        let residuum = residuum_of(model.line(Line::Row(0)));
        let fits = |to: &[usize]| {
            let entries =
                |line: Line| line.cells(model.order()).map(|cell| model.cells()[to[cell]]);
            !is_freed || DIAGONALS.into_iter().all(|line| residuum_of(entries(line)) == residuum)
        };
        self.symmetries.images_where(model, fits).collect()
    }
}

impl UnitCounter for BlockingCounter {
    fn units(&self, _: usize) -> usize {
        self.cubes.len()
    }

    fn definition(&self, _: usize) -> Vec<u64> {
        let mut numbers = self.symmetries.definition(self.symmetries.base());
        for &(cell, value) in self.cubes.iter().flatten() {
            numbers.extend([cell as u64, value as u64]);
        }
        numbers
    }

    fn squares(self: Arc<Self>, part: usize, cube: usize, stop: Stop) -> Verified {
        lazily(move || {
            let [problem, encoded] = [&self.problem, &self.encoded]
                .map(|it| it.clone().with_residuum(self.residua[part]));
            let formula = self.formula(part, &stop)?;
            let models =
                blocking::models(formula, self.cubes[cube].clone(), self.check_proof, stop.clone());
            let images =
                verified(encoded, models, stop.clone()).map_ok(move |(it, _)| self.images(&it));
            Ok(verified(problem, images.flatten_ok(), stop))
        })
    }
}
