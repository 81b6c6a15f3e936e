//! Squares, their lines and the core checker. Nothing here knows of SAT.

mod check;
mod fault;
pub(crate) mod groups;
mod line;
pub(crate) mod number_set;
mod ordinary;
pub(crate) mod statement;
mod total;

pub use check::{Report, Rules};
pub use fault::Fault;
pub use line::{Line, residuum};
pub use number_set::NumberSet;
pub(crate) use ordinary::ordinary;
pub use statement::{LineKind, Rule};
pub use total::Total;

use crate::error::Error;

/// The largest order that is built, read or searched for.
pub const MAX_ORDER: usize = 4096;

/// A blank, in every partial square but those that the API takes and gives.
pub(crate) const BLANK: i64 = Square::BLANK;

/// Refuses an order outside `1..=MAX_ORDER`.
pub(crate) fn check_order(order: usize) -> Result<(), Error> {
    match order {
        1..=MAX_ORDER => Ok(()),
        _ => Err(Error::Invalid(format!(
            "order {order} is outside the supported range, 1 to {MAX_ORDER}"
        ))),
    }
}

/// An n × n array of integers. [`Square::check`] says whether it is magic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Square {
    order: usize,
    cells: Vec<i64>,
}

impl Square {
    /// A blank in a partial square. So is 0, unless that is one of the problem's values.
    pub const BLANK: i64 = i64::MIN;

    /// The square with these cells, listed row by row.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless their number is the square of an order from 1 to [`MAX_ORDER`].
    pub fn new(cells: Vec<i64>) -> Result<Self, Error> {
        let order = cells.len().isqrt();
        if order * order != cells.len() {
            let count = cells.len();
            return Err(Error::Invalid(format!("{count} numbers do not fill a square")));
        }
        check_order(order)?;
        Ok(Self { order, cells })
    }

    /// The square whose entry in row `i` and column `j`, both from 0, is `entry(i, j)`.
    pub(crate) fn from_fn(order: usize, mut entry: impl FnMut(usize, usize) -> i64) -> Self {
        let mut cells = Vec::with_capacity(order * order);
        for i in 0..order {
            cells.extend((0..order).map(|j| entry(i, j)));
        }
        Self { order, cells }
    }

    /// The number of rows.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The entries, row by row.
    pub fn cells(&self) -> &[i64] {
        &self.cells
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[i64]> {
        self.cells.chunks(self.order)
    }

    /// The entries of a line. Its index is taken modulo the order.
    pub fn line(&self, line: Line) -> impl Iterator<Item = i64> {
        line.cells(self.order).map(|cell| self.cells[cell])
    }

    /// The entry in row `i` and column `j`, both from 0.
    pub(crate) fn at(&self, i: usize, j: usize) -> i64 {
        self.cells[i * self.order + j]
    }

    /// The same square with one entry written as another wherever it occurs.
    pub(crate) fn replacing(mut self, old: i64, new: i64) -> Self {
        self.cells.iter_mut().filter(|value| **value == old).for_each(|value| *value = new);
        self
    }

    /// The square in which row and column `from[k]` have become row and column k.
    pub(crate) fn reordered(&self, from: &[usize]) -> Self {
        Self::from_fn(self.order, |i, j| self.at(from[i], from[j]))
    }

    /// Its 8 rotations and reflections, itself first.
    pub(crate) fn turned(&self) -> impl Iterator<Item = Self> {
        (0..8).map(|orientation| self.oriented(orientation))
    }

    /// One of those, from 0 to 7.
    pub(crate) fn oriented(&self, orientation: usize) -> Self {
        let [transposed, down, across] = [4, 2, 1].map(|bit| orientation & bit != 0);
        let flip = |k: usize, flipped: bool| if flipped { self.order - 1 - k } else { k };
        Self::from_fn(self.order, |i, j| {
            let (i, j) = if transposed { (j, i) } else { (i, j) };
            self.at(flip(i, down), flip(j, across))
        })
    }

    /// The image of a normal square under x → n² + 1 − x.
    pub(crate) fn complement(&self) -> Self {
        let mirror = self.cells.len() as i64 + 1;
        Self::from_fn(self.order, |i, j| mirror - self.at(i, j))
    }

    /// Whether this is the Frénicle standard form among its 8 rotations and reflections: the
    /// least corner is top left, and its right neighbour is less than the one below it.
    pub(crate) fn is_standard(&self) -> bool {
        let last = self.order - 1;
        let corners = [(0, last), (last, 0), (last, last)];
        last == 0
            || corners.iter().all(|&(i, j)| self.at(0, 0) < self.at(i, j))
                && self.at(0, 1) < self.at(1, 0)
    }
}

/// A square serialises as the list of its rows.
impl serde::Serialize for Square {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.rows())
    }
}

/// A null is a blank.
impl<'de> serde::Deserialize<'de> for Square {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let rows = Vec::<Vec<Option<i64>>>::deserialize(input)?;
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err(serde::de::Error::custom(
                "a square has as many entries in a row as it has rows",
            ));
        }
        let cells = rows.into_iter().flatten().map(|entry| entry.unwrap_or(BLANK));
        Self::new(cells.collect()).map_err(serde::de::Error::custom)
    }
}
