//! Puzzles, and hints for them.

use std::fmt;

use serde::Serialize;

use crate::error::Error;
use crate::macros::{builders, named};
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
    /// It also takes a supposition that leads to a contradiction within three forced steps.
    Hard,
    /// It takes a longer search.
    Expert,
}

named!(Level, "level", "easy" => Easy, "medium" => Medium, "hard" => Hard, "expert" => Expert);

impl Level {
    /// From the easiest up.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> {
        Self::NAMES.iter().map(|&(_, level)| level)
    }
}

/// Which [`puzzles`](crate::puzzles) to make. The same problem and options give the same ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PuzzleOptions {
    /// The default is easy.
    pub level: Level,
    /// More levels, for puzzles that get harder as they go. Each level has an equal share.
    pub further_levels: Vec<Level>,
    /// How many, up to 1,000. The default is 1.
    pub limit: usize,
    /// The most blanks that a puzzle may have. It may then be easier than its level.
    pub blanks: Option<usize>,
    /// Another seed gives other puzzles.
    pub seed: u64,
    /// Give each its [steps](Puzzle::steps).
    pub explain: bool,
    /// Write the solutions in text, CSV and a workbook too. JSON and sheets for print always have them.
    pub key: bool,
    /// The heading of a sheet, of up to 200 characters.
    pub title: Option<String>,
}

builders!(PuzzleOptions {
    with_level(level: Level),
    with_further_levels(further_levels: impl Into<Vec<Level>>),
    with_limit(limit: usize),
    with_blanks(blanks: impl Into<Option<usize>>),
    with_seed(seed: u64),
    with_explain(explain: bool),
    with_key(key: bool),
    with_title(title: impl Into<Option<String>>),
});

impl Default for PuzzleOptions {
    fn default() -> Self {
        let (level, further_levels, blanks, title) = Default::default();
        Self { level, further_levels, limit: 1, blanks, seed: 0, explain: false, key: false, title }
    }
}

impl PuzzleOptions {
    pub(crate) fn check(&self) -> Result<(), Error> {
        const MAX_PUZZLES: usize = 1000;
        const MAX_TITLE: usize = 200;
        let levels = self.levels().len();
        Err(Error::Invalid(if !(1..=MAX_PUZZLES).contains(&self.limit) {
            format!("one run makes from 1 to {MAX_PUZZLES} puzzles")
        } else if self.limit < levels {
            format!("{levels} levels need a --limit of at least {levels} puzzles")
        } else if self.blanks == Some(0) {
            "a puzzle needs at least 1 blank".into()
        } else if self.title.as_ref().is_some_and(|title| title.chars().count() > MAX_TITLE) {
            format!("a title has at most {MAX_TITLE} characters")
        } else {
            return Ok(());
        }))
    }

    /// Each level once, from the easiest up.
    pub(crate) fn levels(&self) -> Vec<Level> {
        Level::all().filter(|it| *it == self.level || self.further_levels.contains(it)).collect()
    }

    /// The level of each puzzle in turn.
    pub(crate) fn level_of_each(&self) -> impl Iterator<Item = Level> {
        let levels = self.levels();
        (0..self.limit).map(move |index| levels[index * levels.len() / self.limit])
    }
}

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
    /// The deductions that it needs.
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
    /// What they were made with. A sheet shows the title, and how to make it again.
    pub(crate) options: PuzzleOptions,
}

impl Puzzles {
    pub(crate) fn new(problem: &Problem, options: &PuzzleOptions, puzzles: Vec<Puzzle>) -> Self {
        let (problem, key, options) = (problem.clone(), options.key, options.clone());
        Self { problem, puzzles, complete: true, reason: None, key, options }
    }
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
    /// The step and its reason in words, with the arithmetic.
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
    /// Whether the square can be completed.
    pub status: Standing,
    /// The next step, or all that are left.
    pub steps: Vec<Step>,
    /// The row and column, from 1, of each cell to blame if there is no square.
    pub wrong: Vec<(usize, usize)>,
    /// The status in words, with any mistakes.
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
