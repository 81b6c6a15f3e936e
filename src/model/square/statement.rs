//! What a user states beyond the usual square: other lines, values, limits on cells, and rules.
//!
//! This is data alone. The checker and the engines each work out for themselves which cells a rule
//! speaks of.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{NumberSet, Total};
use crate::error::{Error, unknown};

/// The name of the unknown that is the square's residuum.
pub(crate) const RESIDUUM: &str = "r";

/// A kind of line, of the whole square or of one within it. A [`Rule`] also takes the three kinds of pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", try_from = "String")]
#[non_exhaustive]
pub enum LineKind {
    /// All rows.
    Rows,
    /// All columns.
    Columns,
    /// The main diagonal and the anti-diagonal.
    Diagonals,
    /// The other diagonals, which wrap around.
    BrokenDiagonals,
    /// Each pair of cells that share a side.
    Neighbours,
    /// Each pair of cells that share a side or a corner.
    KingMoves,
    /// Each pair of cells that are a knight's move apart.
    KnightMoves,
}

impl LineKind {
    pub(crate) const USUAL: [Self; 3] = [Self::Rows, Self::Columns, Self::Diagonals];
    pub(crate) const LINES: [Self; 4] =
        [Self::Rows, Self::Columns, Self::Diagonals, Self::BrokenDiagonals];
    pub(crate) const ALL: [Self; 7] = [
        Self::Rows,
        Self::Columns,
        Self::Diagonals,
        Self::BrokenDiagonals,
        Self::Neighbours,
        Self::KingMoves,
        Self::KnightMoves,
    ];

    /// Reads kinds with commas between them, or `none`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] names a word that is no kind.
    pub fn parse_list(text: &str) -> Result<Vec<Self>, Error> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Vec::new());
        }
        text.split(',').map(str::parse).collect()
    }

    pub(crate) fn is_a_line(self) -> bool {
        Self::LINES.contains(&self)
    }

    /// The number of its groups in a square of order `n`, and of the cells in each.
    pub(crate) fn groups_at(self, n: usize) -> (usize, usize) {
        let (less_one, less_two) = (n.saturating_sub(1), n.saturating_sub(2));
        match self {
            Self::Rows | Self::Columns => (n, n),
            Self::Diagonals => (2, n),
            Self::BrokenDiagonals => (2 * less_one, n),
            Self::Neighbours => (2 * n * less_one, 2),
            Self::KingMoves => (2 * (n + less_one) * less_one, 2),
            Self::KnightMoves => (4 * less_one * less_two, 2),
        }
    }

    /// Whether a square of this order has such a group.
    pub(crate) fn occurs_at(self, order: usize) -> bool {
        self.groups_at(order).0 > 0
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rows => "rows",
            Self::Columns => "columns",
            Self::Diagonals => "diagonals",
            Self::BrokenDiagonals => "broken-diagonals",
            Self::Neighbours => "neighbours",
            Self::KingMoves => "king-moves",
            Self::KnightMoves => "knight-moves",
        }
    }
}

/// Reads a name such as `rows`, `broken-diagonals` or `knight-moves`.
impl FromStr for LineKind {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let name = word.trim().to_lowercase().replace(['_', ' '], "-").replace("bors", "bours");
        let kind = Self::ALL.into_iter().find(|kind| kind.name() == name);
        kind.ok_or_else(|| {
            Error::Invalid(unknown("kind of line", word, &Self::ALL.map(Self::name)))
        })
    }
}

impl TryFrom<String> for LineKind {
    type Error = Error;

    fn try_from(word: String) -> Result<Self, Error> {
        word.parse()
    }
}

/// What is taken of a group's entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Measure {
    Residuum,
    Sum,
}

impl Measure {
    pub fn of(self, entries: impl IntoIterator<Item = i64>) -> i128 {
        match self {
            Self::Residuum => super::residuum(entries),
            Self::Sum => entries.into_iter().map(i128::from).sum(),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Sum { "sum" } else { "residuum" })
    }
}

/// Some groups of cells, and what is demanded of each: a sum, a residuum, or that its cells rise or fall.
///
/// ```
/// use subsq_sat::{LineKind, Rule};
///
/// let inner = Rule::on([LineKind::Rows, LineKind::Columns]).within(2, 2, 4).residuum("inner");
/// let corners = Rule::map("a . a \n . . . \n a . a").sum(20);
/// let apart = Rule::on([LineKind::Neighbours]).residuum("2..15");
/// let rising = Rule::on([LineKind::Rows]).sum([8, 15, 22]).increasing();
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub(crate) on: Vec<LineKind>,
    pub(crate) within: Option<Within>,
    /// A line for each row, with one space between its words.
    pub(crate) map: Option<Arc<str>>,
    pub(crate) preset: Option<Preset>,
    pub(crate) sum: Option<Total>,
    pub(crate) residuum: Option<Total>,
    pub(crate) increasing: bool,
    pub(crate) decreasing: bool,
}

/// The flag that a rule comes from. The last two are both from `associated`, and have groups that
/// would need too large a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preset {
    Pandiagonal,
    Additive,
    Opposites,
    Centre,
}

/// A square within the square. Its top row and left column count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Within {
    pub top: usize,
    pub left: usize,
    pub order: usize,
}

impl fmt::Display for Within {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { top, left, order } = self;
        write!(f, "the square of order {order} at row {top}, column {left}")
    }
}

impl Rule {
    /// A rule on each line or pair of these kinds.
    pub fn on(kinds: impl IntoIterator<Item = LineKind>) -> Self {
        Self { on: kinds.into_iter().unique().collect(), ..Self::default() }
    }

    /// A rule on the groups in a grid of words, with a row on each line of the text. Cells with the
    /// same word are one group, and `.` is in none.
    pub fn map(grid: &str) -> Self {
        let rows = grid.lines().filter(|line| !line.trim().is_empty());
        let text = rows.map(|row| row.split_whitespace().join(" ")).join("\n");
        Self { map: Some(text.into()), ..Self::default() }
    }

    /// Takes the lines of a smaller square, whose top row and left column count from 1.
    #[must_use]
    pub fn within(self, top: usize, left: usize, order: usize) -> Self {
        Self { within: Some(Within { top, left, order }), ..self }
    }

    /// Demands this sum of each group.
    #[must_use]
    pub fn sum(self, total: impl Into<Total>) -> Self {
        Self { sum: Some(total.into()), ..self }
    }

    /// Demands this residuum of each group.
    #[must_use]
    pub fn residuum(self, total: impl Into<Total>) -> Self {
        Self { residuum: Some(total.into()), ..self }
    }

    /// Demands that the cells of each group increase in reading order.
    #[must_use]
    pub fn increasing(self) -> Self {
        Self { increasing: true, ..self }
    }

    /// Demands that the cells of each group decrease in reading order.
    #[must_use]
    pub fn decreasing(self) -> Self {
        Self { decreasing: true, ..self }
    }

    /// Whether all that it demands are equations.
    pub(crate) fn has_only_equations(&self) -> bool {
        let is_an_equation = |total: &Total| match total {
            Total::Number(_) | Total::Name(_) => true,
            Total::Set(_) | Total::Different | Total::Each(_) => false,
        };
        !(self.increasing || self.decreasing) && self.single_totals().all(is_an_equation)
    }

    /// Whether it has a total for each group, so that the order of its groups matters.
    pub(crate) fn has_a_list(&self) -> bool {
        self.totals().any(|(_, total)| matches!(total, Total::Each(_)))
    }

    /// Its totals, with those of any list one by one.
    pub(crate) fn single_totals(&self) -> impl Iterator<Item = &Total> {
        self.totals().flat_map(|(_, total)| total.items())
    }

    /// Whether it speaks of any cell in a square of this order.
    pub(crate) fn has_groups(&self, order: usize) -> bool {
        let order = self.within.map_or(order, |within| within.order);
        self.map.is_some() || self.on.iter().any(|kind| kind.occurs_at(order))
    }

    /// The word of each cell, if it has a map.
    pub(crate) fn words(&self) -> impl Iterator<Item = &str> + Clone {
        self.map.as_deref().unwrap_or_default().split_ascii_whitespace()
    }

    pub(crate) fn totals(&self) -> impl Iterator<Item = (Measure, &Total)> {
        let both = [(Measure::Residuum, &self.residuum), (Measure::Sum, &self.sum)];
        both.into_iter().filter_map(|(measure, total)| Some((measure, total.as_ref()?)))
    }
}

/// The unknowns that some rules name, with repeats.
pub(crate) fn names<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
) -> impl Iterator<Item = &'a str> {
    rules.into_iter().flat_map(Rule::single_totals).filter_map(Total::name)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Statement {
    /// The lines that have the square's residuum, each kind once and in order.
    pub lines: Vec<LineKind>,
    /// In increasing order, if they are not 1…n². A pool has more than n².
    pub values: Option<Vec<i64>>,
    /// By the cell's position, row by row.
    pub cells: BTreeMap<usize, NumberSet>,
    /// The user's own, and then those of the flags.
    pub rules: Vec<Rule>,
}

impl Statement {
    pub fn own_rules(&self) -> &[Rule] {
        &self.rules[..self.rules.partition_point(|rule| rule.preset.is_none())]
    }

    /// Whether it has nothing but what flags can say.
    pub fn is_usual(&self) -> bool {
        self.lines == LineKind::USUAL
            && self.values.is_none()
            && self.cells.is_empty()
            && self.own_rules().is_empty()
    }
}

impl Default for Statement {
    fn default() -> Self {
        let lines = LineKind::USUAL.into();
        Self { lines, values: None, cells: BTreeMap::new(), rules: Vec::new() }
    }
}
