//! What a puzzle file says of its problem, and how that joins what the user asks.

pub(crate) mod record;

use serde::{Deserialize, Serialize};

use super::migration::puzzles::Omitted;
use crate::error::Error;
use crate::model::problem::{Presets, Problem, ProblemBuilder};
use crate::model::square::statement::LineKind;

/// The version of puzzle files. Files of the first had no version, and stated their rules only in words.
pub(crate) const PUZZLE_FORMAT: u64 = 2;

/// The residuum, values and rules that a puzzle file states for one of its puzzles.
/// [`Reader::puzzle_rules`](crate::format::Reader::puzzle_rules) finds them, and
/// [`ProblemBuilder::puzzle`] restores them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PuzzleRules {
    pub(crate) order: Option<usize>,
    pub(crate) residuum: Option<i64>,
    pub(crate) presets: Presets,
    /// A problem file with all else. With none, the values are 1…n² unless they are omitted.
    pub(crate) file: Option<String>,
    /// The lines that have the residuum, if words name them.
    pub(crate) lines: Option<Vec<LineKind>>,
    pub(crate) omitted: Omitted,
}

impl PuzzleRules {
    /// Whether 0 is one of the puzzle's values.
    pub(crate) fn has_zero(&self) -> bool {
        self.file.as_deref().is_some_and(super::problem_file::has_zero)
    }

    pub(crate) fn of(problem: &Problem) -> Self {
        // The grid holds the given cells.
        let file = (!problem.stated.is_usual()).then(|| {
            let bare = Problem { given: None, ..problem.clone() }.with_presets(Presets::NONE);
            bare.with_residuum(None).file()
        });
        let (order, residuum) = (Some(problem.order), problem.residuum);
        Self { order, residuum, presets: problem.presets(), file, ..Self::default() }
    }
}

impl ProblemBuilder {
    /// Adds what a puzzle file states. Call it after the other parts are set. They may repeat the
    /// puzzle's rules or add to them, but not contradict them.
    #[must_use]
    pub fn puzzle(self, rules: &PuzzleRules) -> Self {
        if self.fault.is_some() {
            return self;
        }
        let order = self.order;
        self.restore(rules).unwrap_or_else(|error| Self::new(order).fail(error.to_string()))
    }

    /// Joins a puzzle's parts to those that are set.
    fn restore(mut self, puzzle: &PuzzleRules) -> Result<Self, Error> {
        let damaged = |error| Error::Invalid(format!("the puzzle's rules are damaged: {error}"));
        let own = match &puzzle.file {
            Some(file) => Self::read(file.as_bytes()).map_err(damaged)?,
            None => Self::new(puzzle.order.unwrap_or(self.order)),
        };
        let conflict = |what: String| Err(Error::Invalid(format!("the puzzle has {what}")));
        if own.order != self.order {
            return conflict(format!("order {}, not {}", own.order, self.order));
        }
        if let Some((stated, asked)) = puzzle.residuum.zip(self.residuum)
            && stated != asked
        {
            return conflict(format!("residuum {stated}, which conflicts with residuum {asked}"));
        }
        self.residuum = self.residuum.or(puzzle.residuum);
        for name in puzzle.presets.names() {
            self.presets.demand(name);
        }
        puzzle.omitted.check_given_in(&self)?;

        let lines = own.lines.clone().or(puzzle.lines.clone()).unwrap_or(LineKind::USUAL.into());
        if !self.has_lines_like(&lines) {
            return conflict("its residuum on other lines than those asked for".into());
        }
        self.lines.get_or_insert(lines);
        if !puzzle.omitted.has_values {
            let values = own.values.unwrap_or_else(|| (1..=self.order.pow(2) as i64).collect());
            if *self.values.get_or_insert(values.clone()) != values {
                return conflict("other values than those asked for".into());
            }
        }
        for (cell, allowed) in own.cells.into_iter().flatten().filter(|it| it.1.single().is_none())
        {
            if *self.cells.get_or_insert_default().entry(cell).or_insert(allowed.clone()) != allowed
            {
                return conflict(format!(
                    "the limit {allowed} on a cell that is asked to have another"
                ));
            }
        }
        for rule in own.rules {
            if !self.rules.contains(&rule) {
                self = self.literal_rule(rule);
            }
        }
        Ok(self)
    }

    /// Whether any lines that are set come to the same as these. Rules may make up for some.
    fn has_lines_like(&self, lines: &[LineKind]) -> bool {
        let Some(asked) = &self.lines else { return true };
        let is_alike = |kind: &LineKind| {
            asked.contains(kind) == lines.contains(kind)
                || *kind == LineKind::BrokenDiagonals && self.presets.pandiagonal
        };
        LineKind::LINES.iter().all(is_alike)
            || lines == LineKind::USUAL && self.clone().build().is_ok_and(|it| it.is_classic())
    }
}
