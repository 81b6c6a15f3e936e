//! Puzzles, and hints for them.

use std::fmt;

use serde::Serialize;

use crate::macros::named;
use crate::model::problem::Problem;
use crate::model::square::Square;

/// The deductions that a puzzle needs. Those of the level below do not solve it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Level {
    /// Some line or group always has one blank that only one unused value fits.
    #[default]
    Easy,
    /// It also takes lines that cross or have two blanks, or a value with one place left.
    Medium,
    /// It takes trying things out, and has no given cell to spare.
    Hard,
}

named!(Level, "level", "easy" => Easy, "medium" => Medium, "hard" => Hard);

/// A problem with exactly one square. It serialises to the JSON object that the command prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Puzzle {
    /// The problem, with its residuum and the given cells.
    pub problem: Problem,
    /// Those cells, with [`Problem::blank`] for a blank.
    pub given: Square,
    /// The solution, which has passed the checker.
    pub square: Square,
    /// What it takes to solve.
    pub level: Level,
    /// How it is known that there is no other: "deduction" or "an exhaustive search".
    pub ground: String,
    /// The whole solution, if that was asked for.
    pub steps: Vec<Step>,
}

/// The puzzles of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Puzzles {
    /// The question.
    pub problem: Problem,
    /// No two are rotations or reflections of each other.
    pub puzzles: Vec<Puzzle>,
    /// Whether they are as many as were asked for, or it is proved that there are no more.
    pub complete: bool,
    /// Why they are fewer.
    pub reason: Option<String>,
    /// Whether text, CSV and a workbook get the solutions too.
    pub key: bool,
}

/// One cell of a solution, and the reason for it. It displays as that reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Step {
    /// From 1.
    pub row: usize,
    /// From 1.
    pub column: usize,
    /// What the cell holds.
    pub value: i64,
    /// The least level that has this deduction. `None` if other squares have another value there.
    pub level: Option<Level>,
    /// All that in words, with the arithmetic.
    pub message: String,
}

/// What can be said of a partial square. It serialises to the JSON object that the command prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hint {
    /// The question, without the entries.
    pub problem: Problem,
    /// The given cells and the entries, less any that are wrong, and with the steps taken.
    pub given: Square,
    /// What it comes to.
    pub status: Standing,
    /// The next step, or all that are left.
    pub steps: Vec<Step>,
    /// The row and column, from 1, of each cell to blame if there is no square.
    pub wrong: Vec<(usize, usize)>,
    /// All that but the steps, in words.
    pub message: String,
}

/// Where a partial square stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Standing {
    /// It can be completed.
    Open,
    /// It is full, and has passed the checker.
    Solved,
    /// It cannot be completed.
    Wrong,
    /// The search was stopped.
    Unknown,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Display for Puzzle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}, with one solution by {}", self.problem, self.level, self.ground)
    }
}
