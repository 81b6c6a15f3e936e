//! The question, and what is worked out from it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use serde::{Deserialize, Serialize};

use super::Square;
use super::statement::{LineKind, Measure, Rule, Statement};

/// A question about the squares of subtraction of one order. [`Problem::builder`] and
/// [`Problem::from_toml`] state those that the methods here do not.
///
/// ```
/// let problem = subsq_sat::Problem::new(4)?.with_residuum(8).with_associated(true);
/// assert_eq!(problem.to_string(), "order 4, residuum 8, associated");
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) order: usize,
    pub(crate) residuum: Option<u64>,
    pub(crate) given: Option<Square>,
    pub(crate) presets: Presets,
    pub(crate) stated: Arc<Statement>,
    pub(crate) assumption: Option<String>,
    /// Worked out when first needed, and shared by the problems that differ only in the residuum.
    pub(crate) derived: Arc<Derived>,
}

#[derive(Debug, Default)]
pub(crate) struct Derived {
    pub content: OnceLock<Content>,
    pub system: OnceLock<System>,
    /// The values of each cell that has a limit.
    pub allowed: OnceLock<Vec<(usize, Vec<i64>)>>,
    pub value_step: OnceLock<i64>,
    /// Why the cells cannot all have a value, if that is so.
    pub unfilled: OnceLock<Option<String>>,
    /// What arithmetic excludes, for each residuum that has been asked about.
    pub exclusions: Mutex<HashMap<Option<u64>, Option<String>>>,
    /// With a residuum that is even, odd and free.
    pub parity: [OnceLock<Parity>; 3],
}

/// The unknowns whose parity follows from that of later ones, each with whether they all add up to
/// an odd number, and those others. Or else why parity leaves no square.
pub(crate) type Parity = Result<HashMap<usize, (bool, Vec<usize>)>, String>;

/// The classical side constraints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Presets {
    pub additive: bool,
    pub associated: bool,
    pub pandiagonal: bool,
}

/// What a problem's content has of the classical ones. A proof may rest on this, and on nothing else.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Content {
    /// Whether it holds 1…N, and every row and column has the residuum.
    pub has_rows_and_columns: bool,
    /// Those that it implies. There are none unless the diagonals have the residuum too.
    pub presets: Presets,
    /// Whether those and given cells are all that it asks.
    pub is_classic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    Number(i64),
    /// An index into [`System::unknowns`].
    Unknown(usize),
}

/// The sum or the residuum of some cells is its target.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// Positions row by row, in increasing order.
    pub cells: Arc<[usize]>,
    pub measure: Measure,
    pub target: Target,
    pub origin: Origin,
}

/// Which group of which rule an equation is about. There can be millions, so none holds its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// An index into [`System::rules`].
    pub rule: u16,
    /// `None` for a group of the rule's map.
    pub kind: Option<LineKind>,
    /// The line's place among its kind, or where the group's word starts in the map.
    pub place: u32,
}

#[derive(Debug)]
pub(crate) struct System {
    /// The first is that of the problem's `lines`.
    pub rules: Vec<Rule>,
    pub equations: Vec<Equation>,
    /// For each unknown, the indices of its equations.
    pub by_unknown: Vec<Vec<u32>>,
    /// Their names. The first is the square's residuum, even if no equation has it.
    pub unknowns: Vec<String>,
    /// Why counting leaves no solution, if it does.
    pub clash: Option<String>,
}
