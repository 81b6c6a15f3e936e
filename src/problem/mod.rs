//! The question as data, what arithmetic says of it, and its symmetries.

mod bounds;
pub(crate) mod demand;
mod domains;
mod symmetry;

pub(crate) use domains::Domains;
pub(crate) use symmetry::Symmetries;

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::square::{Rules, Square, check_order};

/// A question about the normal squares of subtraction of one order.
///
/// ```
/// let problem = subsq_sat::Problem::new(4)?.with_residuum(8).with_associated(true);
/// assert_eq!(problem.to_string(), "order 4, residuum 8, associated");
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) order: usize,
    pub(crate) residuum: Option<u64>,
    pub(crate) additive: bool,
    pub(crate) associated: bool,
    pub(crate) pandiagonal: bool,
    pub(crate) given: Option<Square>,
    pub(crate) assumption: Assumption,
}

/// What was assumed in reading a problem. It goes wherever the problem goes, but is no part of it:
/// any two are equal.
#[derive(Clone, Debug, Default, Eq, Serialize, Deserialize)]
pub(crate) struct Assumption(pub Option<String>);

impl Assumption {
    fn is_none(&self) -> bool {
        self.0.is_none()
    }
}

impl PartialEq for Assumption {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Problem {
    /// Squares of this order, with any residuum.
    pub fn new(order: usize) -> Result<Self, Error> {
        check_order(order)?;
        Ok(Self {
            order,
            residuum: None,
            additive: false,
            associated: false,
            pandiagonal: false,
            given: None,
            assumption: Assumption::default(),
        })
    }

    /// Squares that complete a partial one, in which 0 is a blank. The other entries must be
    /// different values of 1…n².
    pub fn completing(given: Square) -> Result<Self, Error> {
        let size = given.cells().len();
        let mut seen = vec![false; size + 1];
        for (cell, &value) in given.cells().iter().enumerate().filter(|&(_, &value)| value != 0) {
            let wrong = match usize::try_from(value).ok().and_then(|v| seen.get_mut(v)) {
                None => format!("is outside 1 to {size}"),
                Some(true) => "is given twice".to_owned(),
                Some(seen) => {
                    *seen = true;
                    continue;
                }
            };
            let (row, column) = given.place(cell);
            return Err(Error::Invalid(format!("row {row}, column {column}: {value} {wrong}")));
        }
        let problem = Self::new(given.order())?;
        Ok(Self { given: seen.contains(&true).then_some(given), ..problem })
    }

    /// Demands this residuum; `None` leaves it free.
    #[must_use]
    pub fn with_residuum(self, residuum: impl Into<Option<u64>>) -> Self {
        Self { residuum: residuum.into(), ..self }
    }

    /// Demands an ordinary magic square as well.
    #[must_use]
    pub fn with_additive(self, additive: bool) -> Self {
        Self { additive, ..self }
    }

    /// Demands that cells opposite through the centre sum to n² + 1.
    #[must_use]
    pub fn with_associated(self, associated: bool) -> Self {
        Self { associated, ..self }
    }

    /// Demands the residuum of the broken diagonals too.
    #[must_use]
    pub fn with_pandiagonal(self, pandiagonal: bool) -> Self {
        Self { pandiagonal, ..self }
    }

    /// Records what had to be assumed in reading the problem, such as a
    /// [`Reader::take_assumption`](crate::format::Reader::take_assumption). Every answer repeats it.
    #[must_use]
    pub fn with_assumption(self, assumption: Option<String>) -> Self {
        Self { assumption: Assumption(assumption), ..self }
    }

    /// What had to be assumed in reading the problem.
    pub fn assumption(&self) -> Option<&str> {
        self.assumption.0.as_deref()
    }

    /// The order n.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The residuum demanded, if any.
    pub fn residuum(&self) -> Option<u64> {
        self.residuum
    }

    /// What the checker holds a solution to.
    pub fn rules(&self) -> Rules {
        Rules {
            order: Some(self.order),
            residuum: self.residuum.map(i128::from),
            allow_non_normal: false,
            additive: self.additive,
            associated: self.associated,
            pandiagonal: self.pandiagonal,
            given: self.given.clone(),
        }
    }

    /// Puts a square through the core checker, and returns its residuum if it is a solution.
    pub fn verify(&self, square: &Square) -> Result<u64, Error> {
        let report = square.check(&self.rules());
        match report.residuum {
            Some(residuum) if report.is_valid() => Ok(residuum as u64),
            _ => Err(Error::Rejected(report.faults)),
        }
    }

    /// The number of cells, N = n².
    pub(crate) fn size(&self) -> usize {
        self.order * self.order
    }

    /// The sum of each line of an additive square.
    pub(crate) fn magic_sum(&self) -> usize {
        self.order * (self.size() + 1) / 2
    }

    /// The value given for a cell.
    pub(crate) fn given(&self, cell: usize) -> Option<usize> {
        let value = self.given.as_ref()?.cells()[cell];
        (value != 0).then_some(value as usize)
    }

    /// The number of cells that are not given.
    pub(crate) fn blanks(&self) -> usize {
        self.given
            .as_ref()
            .map_or(self.size(), |given| given.cells().iter().filter(|&&value| value == 0).count())
    }

    /// The same problem with one residuum demanded.
    pub(crate) fn at(&self, residuum: u64) -> Self {
        self.clone().with_residuum(residuum)
    }

    /// Whether there is no side constraint.
    pub(crate) fn is_plain(&self) -> bool {
        !self.additive && self.is_plain_or_additive()
    }

    /// Whether the only constraints are on the values that each unbroken line holds.
    pub(crate) fn is_plain_or_additive(&self) -> bool {
        !(self.associated || self.pandiagonal || self.given.is_some())
    }

    /// Whether the broken diagonals are the one side constraint.
    pub(crate) fn is_only_pandiagonal(&self) -> bool {
        self.pandiagonal && !(self.additive || self.associated || self.given.is_some())
    }

    /// The names of the side constraints other than given cells.
    pub(crate) fn properties(&self) -> impl Iterator<Item = &'static str> {
        [
            (self.additive, "additive"),
            (self.associated, "associated"),
            (self.pandiagonal, "pandiagonal"),
        ]
        .into_iter()
        .filter_map(|(demanded, name)| demanded.then_some(name))
    }

    /// The keys that the JSON of every answer has for its problem, beside the order and residuum.
    pub(crate) fn json_keys(&self) -> Vec<(&'static str, serde_json::Value)> {
        let mut keys: Vec<_> = self.properties().map(|name| (name, true.into())).collect();
        keys.extend(self.assumption().map(|text| ("assumption", text.into())));
        keys
    }

    /// The residuum whose solutions are the complements, x → N + 1 − x, of those for `residuum`,
    /// where it is another one.
    pub(crate) fn complementary(&self, residuum: u64) -> Option<u64> {
        let other = (self.size() as u64 + 1).checked_sub(residuum)?;
        (self.order % 2 == 1 && self.given.is_none() && other != residuum).then_some(other)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "order {}", self.order)?;
        if let Some(residuum) = self.residuum {
            write!(f, ", residuum {residuum}")?;
        }
        self.properties().try_for_each(|name| write!(f, ", {name}"))?;
        match self.size() - self.blanks() {
            0 => Ok(()),
            1 => write!(f, ", 1 given cell"),
            count => write!(f, ", {count} given cells"),
        }
    }
}

/// A problem as stored files hold it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct StoredProblem {
    pub order: usize,
    pub residuum: Option<u64>,
    pub additive: bool,
    pub associated: bool,
    pub pandiagonal: bool,
    pub given: Option<Vec<i64>>,
    #[serde(default, skip_serializing_if = "Assumption::is_none")]
    pub assumption: Assumption,
}

impl From<&Problem> for StoredProblem {
    fn from(problem: &Problem) -> Self {
        let &Problem { order, residuum, additive, associated, pandiagonal, .. } = problem;
        let given = problem.given.as_ref().map(|given| given.cells().to_vec());
        let assumption = problem.assumption.clone();
        Self { order, residuum, additive, associated, pandiagonal, given, assumption }
    }
}

impl TryFrom<StoredProblem> for Problem {
    type Error = Error;

    fn try_from(stored: StoredProblem) -> Result<Self, Error> {
        let StoredProblem { order, residuum, additive, associated, pandiagonal, given, assumption } =
            stored;
        let base = match given {
            Some(cells) => Self::completing(Square::new(cells)?)?,
            None => Self::new(order)?,
        };
        if base.order != order {
            return Err(Error::Invalid(format!("the given cells are not of order {order}")));
        }
        Ok(Self { residuum, additive, associated, pandiagonal, assumption, ..base })
    }
}
