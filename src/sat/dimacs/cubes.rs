//! Dumps in iCNF: the clauses, and then a line `a … 0` for each cube.

use std::io::Write;

use super::checksum::Checksum;
use super::header::{self, Purpose};
use super::{measured, write_held};
use crate::answer::Statistics;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::encode::{Encoder, Load};
use crate::sat::recipe::Recipe;
use crate::sat::solver::cubes::{MAX_CUBES, Split};

/// Writes the problem's formula as iCNF, split into this many cubes, which are proved to cover all
/// cases. CaDiCaL solves them in turn, and [`decode`](super::decode) reads its answer.
///
/// Finding the cubes takes a short search, so the formula must fit in memory. Returns its size, or
/// `None` if `stop` cut the dump short.
///
/// # Errors
///
/// [`Error::Invalid`] unless there are 1 to 16,384 cubes; [`Error::TooLarge`] if a formula would
/// not fit in memory; [`Error::Io`] if a write fails.
pub fn write_cubes(
    problem: &Problem,
    encoder: &Encoder,
    cubes: usize,
    out: impl Write,
    stop: &Stop,
) -> Result<Option<Statistics>, Error> {
    measured(encoder, |recipe| dump(problem, recipe, cubes, out, stop))
}

/// The same for any recipe. It says whether the dump was complete before `stop`.
pub(crate) fn dump(
    problem: &Problem,
    recipe: &Recipe,
    cubes: usize,
    out: impl Write,
    stop: &Stop,
) -> Result<bool, Error> {
    if !(1..=MAX_CUBES).contains(&cubes) {
        return Err(Error::Invalid(format!("a formula has from 1 to {MAX_CUBES} cubes")));
    }
    recipe.encoder.check_size(problem, None, Load::racing(1), stop)?;
    let Some(formula) = recipe.formula(problem, &|| !stop.is_raised())? else { return Ok(false) };
    let Some(split) = Split::of(&formula, cubes, stop)? else { return Ok(false) };
    let statement = header::statement(problem, recipe, None);
    let checksum = Checksum::of(&statement, &formula.clauses, split.cubes());
    write_held(problem, recipe, &formula, checksum, Purpose::Conquering(split.cubes()), out, stop)
}
