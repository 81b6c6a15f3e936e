//! Enumeration by blocking clauses.
//!
//! A formula is split into cubes: all ways to fill the first few blank cells, so they are disjoint
//! and cover everything. Each cube gets a fresh solver, which finds a model, is told to avoid its
//! square, and goes on until no model is left.

use std::sync::Arc;

use itertools::Itertools;
use varisat::{Lit, Var};

use super::recipe::Encoded;
use super::solver::session::{Finding, Portable, Proof};
use crate::analysis::symmetry::Symmetries;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::stop::Stop;
use crate::run::stream::{Stream, lazily, stream};

/// Values for some cells: (cell, value).
pub(crate) type CellCube = Vec<(usize, i64)>;

/// The square of each model in a cube, not yet verified. With `check_proof`, the end of the stream
/// rests on a checked refutation of the rest.
pub(crate) fn models(
    formula: Arc<Encoded>,
    cube: CellCube,
    check_proof: bool,
    stop: Stop,
) -> Stream<Square> {
    lazily(move || {
        let numbering = formula.shape.grid.numbering.clone();
        let holds = |(cell, value): (usize, i64)| numbering.holds(cell, value).map(Var::positive);
        // A cube that leaves a cell's window has no square.
        let Some(cube) = cube.into_iter().map(holds).collect::<Option<Vec<Lit>>>() else {
            return Ok(stream(|| Ok(None)));
        };
        let proof = if check_proof { Proof::CheckedAlongside } else { Proof::Unchecked };
        let mut session = Portable::new(&formula, proof, 0, &stop)?;
        Ok(stream(move || match session.solve(&cube)? {
            Finding::Square(square) => {
                session.add_clause(&numbering.blocking_clause(&square));
                Ok(Some(square))
            }
            Finding::Refuted if session.confirm(&stop, || true)?.is_some() => Ok(None),
            Finding::Refuted | Finding::Stopped => Err(stop.error()),
        }))
    })
}

/// Whether blocking clauses would, as a rule, never finish: with more than 20 cells to choose,
/// or 25 with more equations, which thin the squares out. The spare values of a pool count as cells,
/// up to as many again.
pub(crate) fn is_endless(problem: &Problem) -> bool {
    let blanks = problem.blanks();
    let choices = blanks + blanks.min(problem.value_count() - problem.size());
    let is_thinned = || problem.system().equations.len() > problem.usual_lines();
    (choices > 25 || choices > 20 && !is_thinned()) && problem.excluded().is_none()
}

/// Fills the first blank cells of the symmetries' base in every way that repeats no value and respects
/// the broken symmetries. It stops at 2N cubes, or at a quarter of the blanks.
///
/// Checkpoints and shards number the cubes in this order: changing it needs a new record format.
pub(crate) fn cubes(problem: &Problem, symmetries: &Symmetries) -> Vec<CellCube> {
    let size = problem.size();
    let blanks = symmetries.base().filter(|&cell| problem.given(cell).is_none()).collect_vec();
    let given = (0..size).filter_map(|cell| problem.given(cell)).collect_vec();
    let inequalities = symmetries.inequalities();

    let mut cubes = vec![CellCube::new()];
    for &cell in blanks.iter().take(blanks.len() / 4) {
        if cubes.len() >= 2 * size {
            break;
        }
        let greater = inequalities.iter().filter(|&&(less, _)| less == cell).count();
        let fits = |cube: &CellCube, value: i64| {
            cube.iter().all(|&(earlier, taken)| {
                taken < value || taken > value && !inequalities.contains(&(earlier, cell))
            })
        };
        cubes = cubes
            .iter()
            .cartesian_product(
                (1..=(problem.value_count() - greater) as i64)
                    .map(|rank| problem.value(rank))
                    .filter(|value| !given.contains(value)),
            )
            .filter(|&(cube, value)| fits(cube, value))
            .map(|(cube, value)| [&cube[..], &[(cell, value)]].concat())
            .collect();
    }
    cubes
}
