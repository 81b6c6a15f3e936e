//! From a problem to CNF, and from a model back to a square. `encodings/` specifies the result.
//!
//! A formula is a function of the problem and the [`Encoder`] alone: no seed enters it. The
//! encoder shares no code with the checker, not even the list of lines, so a slip in one is caught
//! by the other.

mod automaton;
mod grid;
mod network;
mod sides;
mod size;
#[cfg(test)]
mod tests;

pub(crate) use grid::{decode, holds};
pub(crate) use size::Load;

use std::fmt;
use std::ops::Range;

use varisat::{CnfFormula, ExtendFormula, Lit};

use crate::problem::{Problem, Symmetries};
use crate::sat::cnf::{Cnf, Int, Size};
use grid::Grid;

/// How "this line has residuum r" is written in CNF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// A sorting network, the gaps between its outputs, and adders.
    #[default]
    Network,
    /// An automaton that reads the line's values from n² down. Best at extreme residua.
    Automaton,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Network => "network",
            Self::Automaton => "automaton",
        })
    }
}

/// The choices that, with a problem, determine its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoder {
    /// How each line's residuum is written.
    pub encoding: Encoding,
    /// Keep only one square of each orbit under the problem's symmetries. On by default.
    pub break_symmetry: bool,
    /// Refuse a formula whose solvers are predicted to need more bytes than this. The default is
    /// the memory that this process can have.
    pub memory_limit: Option<u64>,
    /// Leave the diagonals unconstrained, and break the far larger symmetry that this gives.
    pub(crate) free_diagonals: bool,
}

impl Default for Encoder {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            break_symmetry: true,
            memory_limit: None,
            free_diagonals: false,
        }
    }
}

/// What is known of a formula once all its clauses are out.
#[derive(Debug)]
pub(crate) struct Shape {
    pub order: usize,
    pub size: Size,
    pub grid: Grid,
    /// The indices of the variables that each line has to itself: rows, columns, diagonals.
    pub lines: Vec<Range<usize>>,
}

/// A formula in memory.
#[derive(Debug)]
pub(crate) struct Encoded {
    pub encoding: Encoding,
    pub clauses: CnfFormula,
    pub shape: Shape,
}

impl Encoder {
    /// The symmetries that the formula breaks.
    pub(crate) fn symmetries(&self, problem: &Problem) -> Symmetries {
        match self.break_symmetry {
            true if self.free_diagonals => Symmetries::without_diagonals(problem.order),
            true => Symmetries::of(problem),
            false => Symmetries::trivial(problem.order),
        }
    }

    /// Sends the formula's clauses to `sink`. Before each line it asks `proceed`, and gives up
    /// with `None` if told to.
    pub(crate) fn stream(
        &self,
        problem: &Problem,
        sink: &mut dyn FnMut(&[Lit]),
        proceed: &dyn Fn() -> bool,
    ) -> Option<Shape> {
        let cnf = &mut Cnf::new(sink);
        let grid = Grid::new(cnf, problem);
        for (less, greater) in self.symmetries(problem).inequalities() {
            cnf.precedes(&grid.cells[less], 1, &grid.cells[greater]);
        }
        if problem.associated {
            sides::associated(cnf, &grid);
        }
        let residuum = match problem.residuum {
            // The cap only keeps the arithmetic in range: it is far beyond any line's reach.
            Some(residuum) => Int::constant(residuum.min(u32::MAX.into()) as i64),
            None => cnf.int(1..=grid.size()),
        };
        let constrained = if self.free_diagonals { 2 * problem.order } else { grid.lines.len() };
        let mut lines = Vec::new();
        for line in &grid.lines[..constrained] {
            proceed().then_some(())?;
            let first = cnf.size().variables;
            match self.encoding {
                Encoding::Network => network::constrain(cnf, line, &residuum),
                Encoding::Automaton => automaton::constrain(cnf, line, &residuum),
            }
            if problem.additive && !line.broken {
                sides::additive(cnf, line);
            }
            lines.push(first..cnf.size().variables);
        }
        Some(Shape { order: problem.order, size: cnf.size(), grid, lines })
    }

    /// The formula in memory, unless `proceed` said to give up.
    pub(crate) fn formula(&self, problem: &Problem, proceed: &dyn Fn() -> bool) -> Option<Encoded> {
        let mut clauses = CnfFormula::new();
        let shape = self.stream(problem, &mut |clause| clauses.add_clause(clause), proceed)?;
        Some(Encoded { encoding: self.encoding, clauses, shape })
    }
}
