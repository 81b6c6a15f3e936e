//! Streamliners: extra assumptions that make a square easier to find (Gomes and Sellmann, 2004).
//!
//! A square that is found under one is a square. A refutation under one says nothing.

use itertools::iproduct;

use super::numbering::Window;
use crate::error::Error;
use crate::macros::named;
use crate::model::problem::{Kind, Problem};
use crate::model::square::ordinary;

/// An extra assumption for a search. Below, m = n / 2. `encodings/streamliners.md` specifies each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Streamliner {
    /// Each 2 × 2 block holds four consecutive values: for low residua.
    Tiles,
    /// The same, with the blocks placed as an ordinary magic square: for additive squares.
    MagicTiles,
    /// Tiles, with the n greatest and the n least values spread over all lines: for high residua.
    Frame,
    /// The cells {i, i + m} × {j, j + m} hold four consecutive values: for pandiagonal squares.
    Quadruples,
    /// Two such quadruples share eight consecutive values, which reaches more orders and residua.
    Octets,
    /// Each line has one value from each band of n.
    LatinBands,
    /// Cells opposite through the centre sum to n² + 1.
    Associated,
}

named!(Streamliner, "streamliner",
    "tiles" => Tiles, "magic-tiles" => MagicTiles, "frame" => Frame, "quadruples" => Quadruples,
    "octets" => Octets, "latin-bands" => LatinBands, "associated" => Associated);

impl Streamliner {
    /// Refuses an order for which the assumption makes no sense.
    pub(crate) fn check(self, n: usize) -> Result<(), Error> {
        let (fits, needs) = match self {
            Self::Tiles | Self::Frame | Self::Quadruples | Self::Octets => {
                (n.is_multiple_of(2), "an even order")
            }
            Self::MagicTiles => (n.is_multiple_of(2) && n != 4, "an even order other than 4"),
            Self::LatinBands => (matches!(n % 6, 1 | 5), "an order coprime to 6"),
            Self::Associated => (n % 4 != 2, "an order other than 4k + 2"),
        };
        if !fits {
            return Err(Error::Invalid(format!("the streamliner {self} needs {needs}, not {n}")));
        }
        Ok(())
    }

    /// Whether the problem is of the kind that the assumption is made for, and its residuum in reach.
    /// Constructions and annealing are quicker at all that the others reach.
    pub(crate) fn suits(self, problem: &Problem) -> bool {
        let n = problem.order as i64;
        let is = |test: &dyn Fn(i64) -> bool| problem.residuum.is_none_or(test);
        let only = |kind: Kind| problem.kind() == kind;
        // A tile's gaps average 2 at most.
        self.check(problem.order).is_ok()
            && match self {
                Self::MagicTiles => only(Kind::ADDITIVE) && is(&|r| r <= n),
                Self::Quadruples => {
                    only(Kind::PANDIAGONAL) && n % 6 == 0 && is(&|r| r == 5 * n / 6)
                }
                Self::Octets => only(Kind::PANDIAGONAL) && is(&|r| r <= 2 * n),
                _ => false,
            }
    }

    /// The problem with any side constraint that is assumed.
    pub(super) fn narrow(self, problem: &Problem) -> Problem {
        if self == Self::Associated {
            problem.clone().with_associated(true)
        } else {
            problem.clone()
        }
    }

    /// The ranks that are assumed for each cell.
    pub(super) fn windows(self, n: usize) -> Vec<Window> {
        let (m, size) = (n / 2, n * n);
        let window = |(i, j): (usize, usize)| {
            let (width, rank) = match self {
                Self::Tiles => (4, i / 2 * m + j / 2),
                Self::MagicTiles => (4, ordinary(m, i / 2, j / 2)),
                Self::Frame => return frame(n, i, j),
                Self::Quadruples => (4, i % m * m + j % m),
                Self::Octets => (8, (i % m * m + j % m) / 2),
                Self::LatinBands => (n, (i + 2 * j) % n),
                Self::Associated => (size, 0),
            };
            (width * rank + 1) as i64..=(width * (rank + 1)).min(size) as i64
        };
        iproduct!(0..n, 0..n).map(window).collect()
    }
}

/// The tiles are folded, so that both diagonals pass through those with shift 0 or 1, which get
/// neighbouring values. One tile in each row and column has the extreme values instead.
fn frame(n: usize, row: usize, column: usize) -> Window {
    let m = n / 2;
    let unfold = |k: usize, shift: usize| if k < m { k } else { (n - 1 - k + shift) % m };
    let (i, j) = (unfold(row, 0), unfold(column, 1));
    let shift = (m + j - i) % m;
    let is_extreme = |shift: usize, i: usize| (2 * i + shift).is_multiple_of(m);
    if is_extreme(shift, i) {
        let high = (row < m) ^ (column < m) ^ (i == 0);
        let below = if high { n * n - n } else { 0 };
        return (below + 1) as i64..=(below + n) as i64;
    }
    let before = iproduct!(0..m, 0..m).take(shift * m + i);
    let below = n + 4 * before.filter(|&(shift, i)| !is_extreme(shift, i)).count();
    (below + 1) as i64..=(below + 4) as i64
}
