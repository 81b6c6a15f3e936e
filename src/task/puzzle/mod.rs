//! Puzzles and hints, on the [deductions](crate::analysis::deduction) of a person and the searches of
//! the plan.

mod explanation;
mod generator;
mod hints;
mod levels;
mod mistakes;
mod solutions;

pub use generator::{puzzles, restore_puzzles};
pub use hints::{explain, hint};

use super::plan::Options;
use super::solve::probe;
use crate::analysis::deduction::Board;
use crate::answer::Level;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::stop::Stop;

/// No larger square fits on a page with room to write.
const MAX_ORDER: usize = 12;

fn check_order(problem: &Problem) -> Result<(), Error> {
    if problem.order > MAX_ORDER {
        let order = problem.order;
        return Err(Error::Invalid(format!(
            "order {order} is too large to be a puzzle; the limit is {MAX_ORDER}"
        )));
    }
    Ok(())
}

/// A square of a problem, or `None` if it has none.
fn square_of(problem: &Problem, stop: &Stop) -> Result<Option<Square>, Error> {
    let mut board = Board::new(problem, &[]);
    if levels::deduce(&mut board, Level::Medium).is_err() {
        return Ok(None);
    } else if board.is_full() {
        return Ok(problem.verify(&board.square()).ok().map(|_| board.square()));
    }
    let answer = probe(&problem.with_given(board.square()), &Options::default(), stop)?;
    if answer.is_unknown() {
        return Err(stop.error());
    }
    Ok(answer.square().cloned())
}

/// For deductions that rule out a square which is known to fit.
fn lost_square() -> Error {
    Error::Unconfirmed("the deductions lost a square".into())
}
