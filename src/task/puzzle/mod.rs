//! Puzzles and hints, on the [deductions](crate::analysis::deduction) of a person and the searches of
//! the plan.

mod explanation;
mod generator;
mod hints;
mod mistakes;
mod solutions;

pub use generator::{PuzzleOptions, puzzles, restore_puzzles};
pub use hints::{explain, hint};

use super::plan::Options;
use super::solve::probe;
use crate::analysis::deduction::{Board, DeadEnd, Deduction};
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

/// Takes the steps of a level until none is left, and notes them.
fn deduce(board: &mut Board<'_>, level: Level, taken: &mut Vec<Deduction>) -> Result<(), DeadEnd> {
    loop {
        let step = if level == Level::Easy { board.easy_step()? } else { board.medium_step()? };
        let Some(step) = step else { return Ok(()) };
        board.put(step.cell, step.value);
        taken.push(step);
    }
}

/// A square of a problem, or `None` if it has none.
fn square_of(problem: &Problem, stop: &Stop) -> Result<Option<Square>, Error> {
    let mut board = Board::new(problem, &[]);
    if deduce(&mut board, Level::Medium, &mut Vec::new()).is_err() {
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
