//! A problem as a user states it: a file, given cells, and flags that add to both.

use std::io::Read;
use std::num::NonZero;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::format::Reader;
use crate::format::problem_file;
use crate::format::puzzle_file::PuzzleRules;
use crate::model::problem::{Problem, ProblemBuilder};
use crate::model::square::{LineKind, Rule, Square, Total};

/// The parts of a problem as plain data, which [`build`](Self::build) checks and puts together. Each
/// part means what the method of [`ProblemBuilder`] with its name does.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the builder explains those")]
pub struct ProblemSpec {
    /// A file or given cells imply it.
    pub order: Option<usize>,
    /// The text of a problem file, to which the other parts add.
    pub file: Option<String>,
    pub residuum: Option<i64>,
    pub lines: Option<Vec<LineKind>>,
    pub values: Option<Values>,
    pub cells: Option<String>,
    pub rules: Vec<RuleSpec>,
    pub additive: bool,
    pub associated: bool,
    pub pandiagonal: bool,
    #[cfg_attr(test, ts(type = "(number | null)[][]"))]
    pub given: Option<Square>,
    pub margins: Vec<i64>,
    pub puzzles: Vec<PuzzleRules>,
    /// What had to be assumed in reading the given cells.
    pub assumption: Option<String>,
}

/// The values of a problem.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Values {
    /// Such as `odd primes below 200`.
    Words(String),
    /// Each of them.
    Numbers(Vec<i64>),
}

/// The keys of a `[[rule]]` in a problem file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`Rule` explains those")]
pub struct RuleSpec {
    pub on: Vec<LineKind>,
    /// The top row, the left column and the order.
    pub within: Option<(usize, usize, usize)>,
    pub map: Option<String>,
    pub sum: Option<Total>,
    pub residuum: Option<Total>,
    pub increasing: bool,
    pub decreasing: bool,
}

impl ProblemSpec {
    /// Takes [`file`](Self::file) from a stream, which may be compressed or in UTF-16.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] if it is too long or no text; [`Error::Io`] if it cannot be read.
    pub fn read_file(&mut self, input: impl Read) -> Result<(), Error> {
        self.file = Some(problem_file::read_text(input)?);
        Ok(())
    }

    /// Takes the given cells from a stream, with the totals in their margins and the rules of a puzzle.
    /// `number` chooses among several. Returns what had to be assumed, to tell the user.
    ///
    /// # Errors
    ///
    /// Those of [`Reader::only`] or [`Reader::numbered`].
    pub fn read_given(
        &mut self,
        input: impl Read,
        number: Option<NonZero<usize>>,
    ) -> Result<Option<String>, Error> {
        let mut reader = Reader::partial(input, self.known_order()).with_blank(self.known_blank());
        self.given = Some(match number {
            Some(number) => reader.numbered(number)?,
            None => reader.only()?,
        });
        self.margins = reader.take_totals();
        Ok(self.take_from(&mut reader))
    }

    /// Reads a pupil's entries, and takes the rules of their puzzle. `number` chooses among several, if
    /// there are several. Also returns what had to be assumed.
    ///
    /// # Errors
    ///
    /// Those of [`Self::read_given`].
    pub fn read_entries(
        &mut self,
        input: impl Read,
        number: Option<NonZero<usize>>,
    ) -> Result<(Square, Option<String>), Error> {
        let mut reader = Reader::partial(input, self.known_order()).with_blank(self.known_blank());
        let entries = match number {
            Some(number) => reader.numbered_or_only(number)?,
            None => reader.only()?,
        };
        self.order = self.known_order().or(Some(entries.order()));
        Ok((entries, self.take_from(&mut reader)))
    }

    /// Adds to [`assumption`](Self::assumption).
    pub fn assume(&mut self, assumption: Option<&str>) {
        let all = self.assumption.take().into_iter().chain(assumption.map(String::from));
        self.assumption = all.reduce(|first, second| format!("{first}; {second}"));
    }

    /// The problem.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] names the line of the file that is wrong; [`Error::Invalid`] describes any
    /// other part that is wrong or contradicts another.
    pub fn build(self) -> Result<Problem, Error> {
        self.build_with([])
    }

    /// The same, with the parts of some more specifications added. Their orders and files are not used.
    ///
    /// # Errors
    ///
    /// Those of [`Self::build`].
    pub fn build_with(self, more: impl IntoIterator<Item = Self>) -> Result<Problem, Error> {
        let order = self.order.or(self.given.as_ref().map(Square::order));
        let mut builder = match (&self.file, order) {
            (Some(file), _) => ProblemBuilder::read(file.as_bytes())?,
            (None, Some(order)) => Problem::builder(order),
            (None, None) => {
                return Err(Error::Invalid(
                    "an order, given cells or a problem file is needed".into(),
                ));
            }
        };
        if let Some(order) = self.order.filter(|&order| order != builder.order()) {
            let own = builder.order();
            return Err(Error::Invalid(format!(
                "order {order} conflicts with order {own} in the file"
            )));
        }
        let mut last = Self::default();
        for mut spec in [self].into_iter().chain(more) {
            last.assume(spec.assumption.as_deref());
            last.puzzles.append(&mut spec.puzzles);
            builder = spec.add_to(builder);
        }
        builder = last.puzzles.iter().fold(builder, ProblemBuilder::puzzle);
        Ok(builder.build()?.with_assumption(last.assumption))
    }

    /// A file that cannot be read gives no order here, and its error when the problem is built.
    fn known_order(&self) -> Option<usize> {
        let of_file = || Some(ProblemBuilder::read(self.file.as_ref()?.as_bytes()).ok()?.order());
        self.order.or(self.given.as_ref().map(Square::order)).or_else(of_file)
    }

    /// What stands for a blank in a partial square, going by the parts so far. See
    /// [`Reader::with_blank`].
    pub fn known_blank(&self) -> i64 {
        let values = Self { order: Some(1), values: self.values.clone(), ..Self::default() };
        let has_zero = values.build().is_ok_and(|problem| problem.blank() != 0)
            || self.file.as_deref().is_some_and(problem_file::has_zero)
            || self.puzzles.iter().any(PuzzleRules::has_zero);
        if has_zero { Square::BLANK } else { 0 }
    }

    fn take_from(&mut self, reader: &mut Reader<impl Read>) -> Option<String> {
        self.puzzles.extend(reader.puzzle_rules().cloned());
        let assumption = reader.take_assumption();
        self.assume(assumption.as_deref());
        assumption
    }

    fn add_to(self, mut builder: ProblemBuilder) -> ProblemBuilder {
        builder = self.residuum.into_iter().fold(builder, ProblemBuilder::residuum);
        builder = self.lines.into_iter().fold(builder, ProblemBuilder::lines);
        builder = match self.values {
            Some(Values::Words(words)) => builder.pool(&words),
            Some(Values::Numbers(numbers)) => builder.values(numbers),
            None => builder,
        };
        builder = self.cells.as_deref().into_iter().fold(builder, ProblemBuilder::cells);
        builder = self.rules.into_iter().map(Rule::from).fold(builder, ProblemBuilder::rule);
        if self.additive {
            builder = builder.additive();
        }
        if self.associated {
            builder = builder.associated();
        }
        if self.pandiagonal {
            builder = builder.pandiagonal();
        }
        builder = self.given.into_iter().fold(builder, ProblemBuilder::given);
        self.margins.into_iter().fold(builder, ProblemBuilder::margin)
    }
}

impl From<RuleSpec> for Rule {
    fn from(spec: RuleSpec) -> Self {
        let rule = Self {
            map: spec.map.and_then(|grid| Self::map(&grid).map),
            sum: spec.sum,
            residuum: spec.residuum,
            increasing: spec.increasing,
            decreasing: spec.decreasing,
            ..Self::on(spec.on)
        };
        match spec.within {
            Some((top, left, order)) => rule.within(top, left, order),
            None => rule,
        }
    }
}
