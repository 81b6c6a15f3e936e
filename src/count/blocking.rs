//! Enumeration by SAT, for any problem.
//!
//! The formula for one residuum is split into cubes: all ways to fill the first few blank cells,
//! so they are disjoint and cover everything. Each cube gets a fresh solver, which finds a model,
//! has its square verified, is told to avoid that square, and goes on until no model is left.
//!
//! Symmetries are broken, and each model is expanded into its images. Up to order 5, where no
//! constraint ties a value to a position, the formula also leaves the diagonals free. Rows and
//! columns can then be put in any order, which makes the search 36 times smaller at order 4, and
//! a model stands for those of its images whose diagonals are right.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};
use varisat_checker::{CheckedProofStep, CheckerData, ProofProcessor};

use super::{Census, CountOptions, Part, Subtotal};
use crate::error::Error;
use crate::problem::{Problem, Symmetries};
use crate::run::stop::Stop;
use crate::sat::encode::{Encoder, Formula, holds};
use crate::sat::solver::embedded::{Tap, load, model};
use crate::square::Square;

/// Beyond this order, the (n!)² arrangements of a model's rows and columns are too many to try.
const MAX_FREE_ORDER: usize = 5;

/// Values for some cells: (cell, value).
type Cube = Vec<(usize, usize)>;

pub(super) struct BlockingCensus {
    problem: Problem,
    /// One for each part.
    residua: Vec<u64>,
    encoder: Encoder,
    check_proof: bool,
    cubes: Vec<Cube>,
    /// The formula in use, with the index of its part.
    latest: Mutex<Option<(usize, Arc<Formula>)>>,
    symmetries: Symmetries,
}

/// Refuses a problem whose largest formula, that of the middle residuum, would not fit in memory.
pub(super) fn check_size(problem: &Problem, options: &CountOptions) -> Result<(), Error> {
    let largest = problem.at(problem.residuum.unwrap_or(problem.size() as u64 / 2));
    match problem.excluded() {
        Some(_) => Ok(()),
        None => options.encoder.check_size(&largest, options.threads),
    }
}

impl BlockingCensus {
    /// The problem must have passed [`check_size`].
    pub fn new(problem: &Problem, parts: &[Part], options: &CountOptions, split: bool) -> Self {
        let mut encoder = options.effective_encoder();
        encoder.free_diagonals =
            encoder.break_symmetry && problem.is_plain() && problem.order <= MAX_FREE_ORDER;
        let symmetries = match parts {
            [] => Symmetries::trivial(problem.order),
            _ => encoder.symmetries(problem),
        };
        Self {
            problem: problem.clone(),
            residua: parts.iter().map(|part| part.residuum).collect(),
            encoder,
            check_proof: options.check_proof,
            cubes: if split && !parts.is_empty() {
                cubes(problem, &symmetries)
            } else {
                vec![Cube::new()]
            },
            latest: Mutex::default(),
            symmetries,
        }
    }

    /// Shows `found` each verified square of a cube, and its residuum. Returns whether that was all.
    pub fn enumerate(
        &self,
        part: usize,
        cube: usize,
        stop: &Stop,
        mut found: impl FnMut(Square, u64) -> ControlFlow<()>,
    ) -> Result<bool, Error> {
        let residuum = self.residua[part];
        let problem = &self.problem.at(residuum);
        let Some(formula) = self.formula(part, stop) else { return Ok(false) };
        let variable = |cell: usize, value: usize| holds(problem.size(), cell, value);

        let refuted = Cell::new(false);
        let mut watch = Watch { stop, refuted: &refuted };
        let mut solver = Solver::new();
        if self.check_proof {
            solver.add_proof_processor(&mut watch);
        } else {
            solver.write_proof(Tap(|_: &[u8]| !stop.is_raised()), ProofFormat::Varisat);
        }
        if !load(&mut solver, &formula, 0, &|_| !stop.is_raised())? {
            return Ok(false);
        }
        // As unit clauses, the cube would have varisat and its checker sweep the formula again and again.
        solver.assume(
            &self.cubes[cube]
                .iter()
                .map(|&(cell, value)| variable(cell, value).positive())
                .collect_vec(),
        );
        loop {
            match solver.solve() {
                Ok(true) => {}
                Ok(false) if refuted.get() || !self.check_proof => return Ok(true),
                _ if stop.is_raised() => return Ok(false),
                Ok(false) => {
                    return Err(Error::Unconfirmed(
                        "no proof that a cube has no more squares".into(),
                    ));
                }
                Err(error) => return Err(Error::Unconfirmed(error.to_string())),
            }
            let square = model(&solver, problem)?;
            let differs = square
                .cells()
                .iter()
                .enumerate()
                .map(|(cell, &value)| variable(cell, value as usize).negative());
            solver.add_clause(&differs.collect::<Vec<Lit>>());
            if !self.encoder.free_diagonals {
                problem.verify(&square)?;
            }
            for image in self.symmetries.images(&square, residuum) {
                problem.verify(&image)?;
                if found(image, residuum).is_break() {
                    return Ok(false);
                }
            }
        }
    }

    /// Units come residuum by residuum, so one formula at a time is kept.
    fn formula(&self, part: usize, stop: &Stop) -> Option<Arc<Formula>> {
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.as_ref().is_none_or(|&(known, _)| known != part) {
            let formula = self
                .encoder
                .formula(&self.problem.at(self.residua[part]), &|| !stop.is_raised())?;
            *latest = Some((part, Arc::new(formula)));
        }
        latest.as_ref().map(|(_, formula)| Arc::clone(formula))
    }
}

impl Census for BlockingCensus {
    fn units(&self, _: usize) -> usize {
        self.cubes.len()
    }

    fn count(&self, part: usize, unit: usize, stop: &Stop) -> Result<Subtotal, Error> {
        let mut squares = 0;
        let complete = self.enumerate(part, unit, stop, |_, _| {
            squares += 1;
            ControlFlow::Continue(())
        })?;
        Ok(Subtotal { squares, complete })
    }
}

/// Fills the first blank cells of the symmetries' base in every way that repeats no value and respects
/// the broken symmetries. It stops at 2N cubes, or at a quarter of the blanks.
///
/// Checkpoints and shards number the cubes in this order: changing it needs a new record format.
fn cubes(problem: &Problem, symmetries: &Symmetries) -> Vec<Cube> {
    let size = problem.size();
    let blanks = symmetries.base().filter(|&cell| problem.given(cell).is_none()).collect_vec();
    let given = (0..size).filter_map(|cell| problem.given(cell)).collect_vec();
    let inequalities = symmetries.inequalities();

    let mut cubes = vec![Cube::new()];
    for &cell in blanks.iter().take(blanks.len() / 4) {
        if cubes.len() >= 2 * size {
            break;
        }
        let greater = inequalities.iter().filter(|&&(less, _)| less == cell).count();
        let fits = |cube: &Cube, value: usize| {
            cube.iter().all(|&(earlier, taken)| {
                taken < value || taken > value && !inequalities.contains(&(earlier, cell))
            })
        };
        cubes = cubes
            .iter()
            .cartesian_product((1..=size - greater).filter(|value| !given.contains(value)))
            .filter(|&(cube, value)| fits(cube, value))
            .map(|(cube, value)| [&cube[..], &[(cell, value)]].concat())
            .collect();
    }
    cubes
}

/// Sees each step that varisat's checker accepts while the solver runs. It notes the refutation
/// of the cube, and ends the search when told to stop.
struct Watch<'a> {
    stop: &'a Stop,
    refuted: &'a Cell<bool>,
}

impl ProofProcessor for Watch<'_> {
    fn process_step(
        &mut self,
        step: &CheckedProofStep<'_>,
        _: CheckerData<'_, '_>,
    ) -> anyhow::Result<()> {
        match step {
            CheckedProofStep::AtClause { clause: [], .. }
            | CheckedProofStep::FailedAssumptions { .. } => self.refuted.set(true),
            CheckedProofStep::AtClause { .. } => anyhow::ensure!(!self.stop.is_raised(), "stopped"),
            _ => {}
        }
        Ok(())
    }
}
