//! Puzzles, hints and partial squares. Each is a puzzle file, which reads back with its rules.

use serde::Serialize;

use super::{ProblemKeys, serialize_as};
use crate::answer::{Hint, Level, Puzzle, Puzzles, Standing, Step};
use crate::format::puzzle_file::PUZZLE_FORMAT;
use crate::model::problem::Problem;
use crate::model::square::Square;

serialize_as!(Puzzle => PuzzleJson<'_>);
serialize_as!(Puzzles => PuzzlesJson<'_>);
serialize_as!(Hint => HintJson<'_>);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PuzzleKeys {
    format: u64,
    order: usize,
    residuum: Option<i64>,
    #[serde(flatten)]
    problem: ProblemKeys,
}

impl From<&Problem> for PuzzleKeys {
    fn from(problem: &Problem) -> Self {
        let Problem { order, residuum, .. } = *problem;
        Self { format: PUZZLE_FORMAT, order, residuum, problem: problem.into() }
    }
}

/// The rows of a partial square. A blank is 0, or null where 0 is a value.
type Rows = Vec<Vec<Option<i64>>>;

fn rows(partial: &Square) -> Rows {
    let entry = |&value: &i64| Some(value).filter(|&value| value != Square::BLANK);
    partial.rows().map(|row| row.iter().map(entry).collect()).collect()
}

#[derive(Serialize)]
pub(crate) struct PartialSquare {
    #[serde(flatten)]
    rules: PuzzleKeys,
    given: Rows,
}

impl From<&Problem> for PartialSquare {
    fn from(problem: &Problem) -> Self {
        Self { rules: problem.into(), given: rows(&problem.for_the_api(problem.partial_square())) }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Puzzle"))]
pub(crate) struct PuzzleJson<'a> {
    #[serde(flatten)]
    rules: PuzzleKeys,
    level: Level,
    given: Rows,
    square: &'a Square,
    ground: &'a str,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    steps: &'a [Step],
}

impl<'a> From<&'a Puzzle> for PuzzleJson<'a> {
    fn from(Puzzle { problem, given, square, level, ground, steps }: &'a Puzzle) -> Self {
        Self { rules: problem.into(), level: *level, given: rows(given), square, ground, steps }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Puzzles"))]
pub(crate) struct PuzzlesJson<'a> {
    puzzles: Vec<PuzzleJson<'a>>,
    complete: bool,
    reason: Option<&'a str>,
    key: bool,
}

impl<'a> From<&'a Puzzles> for PuzzlesJson<'a> {
    fn from(made: &'a Puzzles) -> Self {
        Self {
            puzzles: made.puzzles.iter().map(Into::into).collect(),
            complete: made.complete,
            reason: made.reason.as_deref(),
            key: made.key,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Hint"))]
pub(crate) struct HintJson<'a> {
    #[serde(flatten)]
    rules: PuzzleKeys,
    status: Standing,
    message: &'a str,
    steps: &'a [Step],
    wrong: &'a [(usize, usize)],
    given: Rows,
}

impl<'a> From<&'a Hint> for HintJson<'a> {
    fn from(Hint { problem, given, status, steps, wrong, message }: &'a Hint) -> Self {
        Self { rules: problem.into(), status: *status, message, steps, wrong, given: rows(given) }
    }
}
