//! Hints: which entries of a partial square cannot be right, or else the easiest next step.

use itertools::Itertools;

use super::levels::forced_moves;
use super::mistakes::{
    conflict_of, conflicting_entries, with_entries, wrong_entries, wrong_totals,
};
use super::{check_order, explanation, lost_square, square_of};
use crate::analysis::deduction::{Board, DeadEnd, Move};
use crate::analysis::supposition::MAX_MOVES;
use crate::answer::{Hint, Level, Standing, Step};
use crate::error::Error;
use crate::model::problem::{Demand, Problem};
use crate::model::square::{BLANK, Square};
use crate::run::stop::Stop;

/// The next step for a problem's given cells and any `entries`, in which [`Problem::blank`] is a blank. The problem is
/// trusted if it has a square, so then only entries are called wrong.
///
/// ```
/// use subsq_sat::{Problem, Stop, hint};
///
/// let problem = Problem::completing("6 9 0\n3 0 0\n0 0 0".parse()?)?.with_residuum(5);
/// let step = &hint(&problem, None, &Stop::new())?.steps[0];
/// assert_eq!((step.row, step.column, step.value), (1, 3, 2));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] beyond order 12, or for entries of another order; and those of
/// [`solve`](crate::solve).
pub fn hint(problem: &Problem, entries: Option<&Square>, stop: &Stop) -> Result<Hint, Error> {
    advise(problem, entries, 1, stop)
}

/// The same as [`hint`], with all the steps that are left.
///
/// # Errors
///
/// Those of [`hint`].
pub fn explain(problem: &Problem, entries: Option<&Square>, stop: &Stop) -> Result<Hint, Error> {
    advise(problem, entries, usize::MAX, stop)
}

fn advise(
    problem: &Problem,
    entries: Option<&Square>,
    most: usize,
    stop: &Stop,
) -> Result<Hint, Error> {
    check_order(problem)?;
    if let Some(order) = entries.map(Square::order).filter(|&order| order != problem.order) {
        let own = problem.order;
        return Err(Error::Invalid(format!(
            "the entries have order {order}, and the problem {own}"
        )));
    }
    let mut hint = Hint {
        problem: problem.clone(),
        given: problem.partial_square(),
        status: Standing::Wrong,
        steps: Vec::new(),
        wrong: Vec::new(),
        message: String::new(),
    };
    let entries = entries.map(|entries| problem.with_marked_blanks(entries.clone()));
    match fill_in(&mut hint, entries.as_ref().map_or(&[], Square::cells), most, stop) {
        Err(Error::Stopped(reason)) => {
            (hint.status, hint.message) = (Standing::Unknown, format!("unknown; {reason}"));
        }
        result => result?,
    }
    Ok(Hint { given: problem.for_the_api(hint.given), ..hint })
}

fn fill_in(hint: &mut Hint, entries: &[i64], most: usize, stop: &Stop) -> Result<(), Error> {
    let problem = &hint.problem.clone();
    let Some(mut solution) = square_of(problem, stop)? else {
        return blame_the_problem(hint, stop);
    };
    let mut board = Board::new(problem, &[]);
    let entered = with_entries(problem, entries);
    let mut mistakes = wrong_entries(problem, entries, &solution, stop)?;
    mistakes.splice(..0, wrong_totals(problem, &entered, &mistakes));
    if mistakes.is_empty()
        && entered.iter().zip(solution.cells()).any(|(&own, &it)| own != BLANK && own != it)
    {
        let entered = &problem.with_given(Square::new(entered.clone())?);
        match square_of(entered, stop)? {
            Some(other) => solution = other,
            None => mistakes.push(conflicting_entries(problem, entered, stop)?),
        }
    }
    let wrong = mistakes.iter().flat_map(|it| &it.cells).copied().sorted().dedup().collect_vec();
    for (cell, &value) in entered.iter().enumerate() {
        if value != BLANK && !wrong.contains(&cell) {
            board.put((cell, value));
        }
    }
    hint.given = board.square();
    if !mistakes.is_empty() {
        hint.wrong = wrong.into_iter().map(|cell| solution.place(cell)).collect();
        hint.message = mistakes.iter().map(|it| &it.message).join("; ");
        return Ok(());
    }
    while !board.is_full() && hint.steps.len() < most {
        let step = next_step(&board, &solution, stop)?;
        let cell = (step.row - 1) * problem.order + step.column - 1;
        if step.value != solution.cells()[cell] {
            return Err(lost_square());
        }
        board.put((cell, step.value));
        hint.given = board.square();
        hint.steps.push(step);
    }
    (hint.status, hint.message) = if board.is_full() {
        (Standing::Solved, "solved, and verified".into())
    } else {
        (Standing::Open, "all is well so far".into())
    };
    Ok(())
}

/// The problem has no square whatever is entered, so its own given cells are in question.
fn blame_the_problem(hint: &mut Hint, stop: &Stop) -> Result<(), Error> {
    let conflict = conflict_of(&hint.problem, stop)?;
    for demand in &conflict.demands {
        if let &Demand::Given { row, column, .. } = demand {
            hint.wrong.push((row, column));
        }
    }
    let totals = wrong_totals(&hint.problem, hint.given.cells(), &[]);
    let totals: String = totals.iter().map(|it| format!("{}; ", it.message)).collect();
    hint.message = format!("{totals}the given cells and the rules have no solution; {conflict}");
    Ok(())
}

/// The easiest step towards a solution that the board is known to have.
fn next_step(board: &Board<'_>, solution: &Square, stop: &Stop) -> Result<Step, Error> {
    let problem = board.problem;
    let step = |cell: usize, value: i64, level: Option<Level>, why: String| {
        let ((row, column), place) = (solution.place(cell), problem.place(cell));
        let verb = if level.is_some() { "goes" } else { "can go" };
        Step { row, column, value, level, message: format!("{value} {verb} in {place}: {why}") }
    };
    if let Some(((cell, value), level, why)) =
        deduction(board, solution).map_err(|_| lost_square())?
    {
        return Ok(step(cell, value, Some(level), why));
    }
    let mut choices = board.candidates().map_err(|_| lost_square())?;
    choices.sort_by_key(|(_, values)| values.len());
    let (cell, values) = &choices[0];
    let (value, so_far) = (solution.cells()[*cell], problem.with_given(board.square()));
    for others in [i64::MIN..=value - 1, value + 1..=i64::MAX] {
        if let Some(other) = so_far.with_cell_in(*cell, others)
            && square_of(&other, stop)?.is_some()
        {
            let why = "more than one square fits, so this is a choice".into();
            return Ok(step(*cell, value, None, why));
        }
    }
    let others = values.iter().copied().filter(|&other| other != value).collect_vec();
    let why = format!(
        "no short argument is left, but a search finds no solution with {} there",
        explanation::either(&others)
    );
    Ok(step(*cell, value, Some(Level::Expert), why))
}

/// The easiest move that needs no search, with its level and its reason.
fn deduction(
    board: &Board<'_>,
    solution: &Square,
) -> Result<Option<(Move, Level, String)>, DeadEnd> {
    for level in [Level::Easy, Level::Medium] {
        if let Some(&forced) = forced_moves(board, level)?.first() {
            return Ok(Some((forced, level, explanation::forced(board, forced)?)));
        }
    }
    for most in 0..=MAX_MOVES {
        if let Some(found) = board.supposition(solution.cells(), most)? {
            return Ok(Some((
                found.conclusion,
                Level::Hard,
                explanation::supposed(board, &found)?,
            )));
        }
    }
    Ok(None)
}
