//! From a problem to CNF, and from a model back to a square. `encodings/` specifies the result.
//!
//! A formula is a function of the problem and the [`Encoder`] alone: no seed enters it. The
//! encoder shares no code with the checker, not even the list of lines, so a slip in one is caught
//! by the other. Only the cells' domains come from outside.

mod automaton;
mod grid;
mod ledger;
mod network;
mod numbering;
mod sides;
mod size;
mod streamline;
#[cfg(test)]
mod tests;

pub(crate) use numbering::{Numbering, Window};
pub(crate) use size::Load;
pub use streamline::Streamliner;

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use varisat::Lit;

use crate::problem::{Domains, Problem, Symmetries};
use crate::sat::cnf::{Clauses, Cnf, Int, Size};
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

/// How a formula is named in an answer's method.
pub(crate) fn method(
    encoding: impl fmt::Display,
    ledger: bool,
    streamliner: Option<impl fmt::Display>,
) -> String {
    match streamliner {
        Some(name) => format!("{encoding} encoding under the streamliner {name}"),
        None if ledger => format!("{encoding} encoding with the ledger"),
        None => format!("{encoding} encoding"),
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
    /// At an edge of the spectrum, add the reasoning behind the bounds as redundant clauses, and
    /// narrow the blanks of lines that are nearly given. On by default.
    pub ledger: bool,
    /// Refuse a formula whose solvers are predicted to need more bytes than this. The default is
    /// the memory that this process can have.
    pub memory_limit: Option<u64>,
    /// Leave the diagonals unconstrained, and break the far larger symmetry that this gives.
    pub(crate) free_diagonals: bool,
    /// Leave out the cell variables beyond a domain's ends. Dumps and proofs have them all.
    pub(crate) trim: bool,
}

impl Default for Encoder {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            break_symmetry: true,
            ledger: true,
            memory_limit: None,
            free_diagonals: false,
            trim: false,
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
    /// Any later ones are the ledger's.
    pub lines: Vec<Range<usize>>,
    /// Whether long runs between restarts suit it, as they do most sorting networks.
    pub patient: bool,
}

/// Marks a formula that has a model for every square, up to symmetry.
#[derive(Debug)]
pub(crate) enum Complete {}

/// Marks one that may have lost squares to a streamliner. Nothing that refutes, proves or counts
/// takes it.
#[derive(Debug)]
pub(crate) enum Narrowed {}

/// A formula in memory.
#[derive(Debug)]
pub(crate) struct Encoded<Scope = Complete> {
    scope: PhantomData<Scope>,
    pub clauses: Clauses,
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

    /// Whether the formula has the ledger's clauses.
    pub(crate) fn keeps_ledger(&self, problem: &Problem) -> bool {
        self.ledger
            && ledger::applies(problem)
            && (problem.order.is_multiple_of(2) || self.encoding == Encoding::Network)
    }

    pub(crate) fn method(&self, problem: &Problem, streamliner: Option<Streamliner>) -> String {
        method(self.encoding, self.keeps_ledger(problem), streamliner)
    }

    /// A clash among the given cells is left for the solver to find, so that its proof shows it.
    fn domains(&self, problem: &Problem) -> Domains {
        let narrowed = self.ledger.then(|| Domains::narrowed(problem).ok());
        narrowed.flatten().unwrap_or_else(|| Domains::plain(problem))
    }

    /// The cell variables that the formula starts with.
    pub(crate) fn numbering(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
    ) -> Numbering {
        self.numbering_within(problem, streamliner, &self.domains(problem))
    }

    fn numbering_within(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        domains: &Domains,
    ) -> Numbering {
        let numbering = match streamliner {
            Some(streamliner) => Numbering::new(streamliner.windows(problem.order)),
            None => Numbering::full(problem.size()),
        };
        if self.trim { numbering.trimmed(domains) } else { numbering }
    }

    /// Sends the formula's clauses to `sink`. Before each line it asks `proceed`, and gives up
    /// with `None` if told to.
    pub(in crate::sat) fn stream(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        sink: &mut dyn FnMut(&[Lit]),
        proceed: &dyn Fn() -> bool,
    ) -> Option<Shape> {
        let (cnf, n) = (&mut Cnf::new(sink), problem.order);
        let problem =
            &streamliner.map_or_else(|| problem.clone(), |assumed| assumed.narrow(problem));
        let domains = &self.domains(problem);
        let grid =
            Grid::new(cnf, problem, domains, self.numbering_within(problem, streamliner, domains));
        if problem.associated {
            sides::associated(cnf, &grid);
        }
        // Windows leave no symmetry, and say more than the ledger could.
        let whole = streamliner.is_none_or(|assumed| assumed == Streamliner::Associated);
        if whole {
            for (less, greater) in self.symmetries(problem).inequalities() {
                cnf.precedes(&grid.cells[less], 1, &grid.cells[greater]);
            }
        }
        let residuum = match problem.residuum {
            // The cap only keeps the arithmetic in range: it is far beyond any line's reach.
            Some(residuum) => Int::constant(residuum.min(u32::MAX.into()) as i64),
            None => cnf.int(1..=grid.size()),
        };
        // At an edge, the difficulty lies in which values share a line, and not in their cells.
        let comparators = !(whole && problem.is_extreme() && problem.is_plain());
        let constrained = if self.free_diagonals { 2 * n } else { grid.lines.len() };
        let (mut lines, mut sorted) = (Vec::new(), Vec::new());
        for line in &grid.lines[..constrained] {
            proceed().then_some(())?;
            let first = cnf.size().variables;
            match self.encoding {
                Encoding::Network => {
                    let entries = network::sort(cnf, line, comparators);
                    network::add_gaps(cnf, &entries, grid.size(), &residuum);
                    sorted.push(entries);
                }
                Encoding::Automaton => automaton::constrain(cnf, line, &residuum),
            }
            if problem.additive && !line.broken {
                sides::additive(cnf, line);
            }
            lines.push(first..cnf.size().variables);
        }
        if whole && self.keeps_ledger(problem) {
            ledger::keep(cnf, &grid, &sorted, &residuum);
        }
        let patient = comparators
            && self.encoding == Encoding::Network
            && streamliner != Some(Streamliner::Octets);
        Some(Shape { order: n, size: cnf.size(), grid, lines, patient })
    }

    /// The formula in memory, unless `proceed` said to give up.
    pub(crate) fn formula(&self, problem: &Problem, proceed: &dyn Fn() -> bool) -> Option<Encoded> {
        self.collect(problem, None, proceed)
    }

    /// The same, for a search that only finds.
    pub(crate) fn narrowed(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        proceed: &dyn Fn() -> bool,
    ) -> Option<Encoded<Narrowed>> {
        self.collect(problem, streamliner, proceed)
    }

    fn collect<Scope>(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        proceed: &dyn Fn() -> bool,
    ) -> Option<Encoded<Scope>> {
        let mut clauses = Clauses::default();
        let shape =
            self.stream(problem, streamliner, &mut |clause| clauses.push(clause), proceed)?;
        Some(Encoded { scope: PhantomData, clauses, shape })
    }
}
