//! From a problem to CNF, and from a model back to a square. `encodings/` specifies the result.
//!
//! A formula is a function of the problem and the [`Encoder`] alone: no seed enters it. The
//! encoder shares no code with the checker, not even the groups of a rule, so a slip in one is
//! caught by the other. It takes the problem as values, domains, equations and conditions.

mod automaton;
mod conditions;
mod grid;
mod ledger;
mod network;
mod numbering;
mod size;
mod streamline;
#[cfg(test)]
mod tests;

pub(crate) use grid::cell_name;
pub(crate) use numbering::{Numbering, Window};
pub(crate) use size::Load;
pub use streamline::Streamliner;

use std::fmt;
use std::ops::Range;

use indexmap::IndexMap;
use itertools::Itertools;

use super::cnf::{Cnf, Int, Names, Section, Size};
use crate::analysis::propagation::Domains;
use crate::analysis::symmetry::Symmetries;
use crate::answer::Family;
use crate::macros::{builders, named};
use crate::model::problem::Problem;
use crate::model::problem::equations::{R, Target};
use crate::model::square::statement::Measure;
use crate::run::budget::Budget;
use grid::Grid;
use network::Sorter;
use numbering::Ranks;

/// How "this line has residuum r" is written in CNF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// An insertion network on "this value is on the line", the gaps between its outputs, and adders.
    /// Where many groups cross, the cells go through comparators too.
    #[default]
    Network,
    /// An automaton that reads the line's values from n² down. Best at extreme residua.
    Automaton,
    /// The textbook design: the cells go through Batcher's network, and nothing else sorts them.
    Comparators,
}

named!(Encoding, "encoding", "network" => Network, "automaton" => Automaton,
    "comparators" => Comparators);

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
    /// Add redundant clauses at the least and greatest residua, and narrow the domains of blanks by
    /// propagating the given cells. On by default.
    pub ledger: bool,
    /// Refuse a formula whose solvers are predicted to need more bytes than this. The default is
    /// the memory that this process can have.
    pub memory_limit: Option<u64>,
    /// Leave out the cell variables beyond a domain's ends. Dumps and proofs have them all.
    pub(crate) trim: bool,
}

builders!(Encoder {
    with_encoding(encoding: Encoding),
    with_break_symmetry(break_symmetry: bool),
    with_ledger(ledger: bool),
    with_memory_limit(memory_limit: impl Into<Option<u64>>),
});

impl Default for Encoder {
    fn default() -> Self {
        Self {
            encoding: Encoding::default(),
            break_symmetry: true,
            ledger: true,
            memory_limit: None,
            trim: false,
        }
    }
}

/// What is known of a formula once all its clauses are out.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub order: usize,
    pub size: Size,
    /// The number of symmetries that are broken.
    pub squares_per_model: usize,
    pub grid: Grid,
    /// The indices of the variables that each group has to itself: rows, columns, then the others.
    /// Any later ones are the ledger's.
    pub groups: Vec<Range<usize>>,
    /// Whether long runs between restarts suit it, as they do most sorting networks.
    pub patient: bool,
    /// Whether the solver has a total to choose, such as a free residuum.
    pub has_open_total: bool,
    pub sections: Vec<Section>,
    /// Empty unless they were recorded.
    pub names: Names,
}

impl Encoder {
    /// The symmetries that the formula breaks.
    pub(crate) fn symmetries(&self, problem: &Problem, budget: &Budget<'_>) -> Option<Symmetries> {
        if self.break_symmetry {
            Symmetries::of(problem, budget)
        } else {
            Some(Symmetries::trivial(problem.order))
        }
    }

    /// Whether the formula has the ledger's clauses.
    pub(crate) fn keeps_ledger(&self, problem: &Problem) -> bool {
        self.ledger
            && ledger::applies(problem)
            && (problem.order.is_multiple_of(2) || self.encoding != Encoding::Automaton)
    }

    pub(crate) fn method(&self, problem: &Problem, streamliner: Option<Streamliner>) -> String {
        method(self.encoding, self.keeps_ledger(problem), streamliner)
    }

    /// A clash among the given cells is left for the solver to find, so that its proof shows it.
    fn domains<'a>(&self, problem: &'a Problem) -> Ranks<'a> {
        let narrowed = self.ledger.then(|| Domains::narrowed(problem).ok());
        Ranks(problem, narrowed.flatten().unwrap_or_else(|| Domains::plain(problem)))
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
        domains: &Ranks<'_>,
    ) -> Numbering {
        let numbering = match streamliner {
            Some(streamliner) => Numbering::new(problem, streamliner.windows(problem.order)),
            None => Numbering::full(problem),
        };
        if self.trim { numbering.trimmed(domains) } else { numbering }
    }

    /// Writes the problem's formula, unless that is called off.
    pub(in crate::sat) fn encode(
        &self,
        problem: &Problem,
        streamliner: Option<Streamliner>,
        cnf: &mut Cnf<'_>,
    ) -> Option<Shape> {
        let (budget, n) = (&cnf.budget(), problem.order);
        problem.prepare_within(budget)?;
        let problem =
            &streamliner.map_or_else(|| problem.clone(), |assumed| assumed.narrow(problem));
        let domains = &self.domains(problem);
        let grid =
            Grid::new(cnf, problem, domains, self.numbering_within(problem, streamliner, domains))?;
        // Windows leave no symmetry, and say more than the ledger could.
        let whole = streamliner.is_none_or(|assumed| assumed == Streamliner::Associated);
        let symmetries =
            if whole { self.symmetries(problem, budget)? } else { Symmetries::trivial(n) };
        cnf.begin(Family::SymmetryBreaking);
        for (less, greater) in symmetries.inequalities() {
            cnf.precedes(&grid.cells[less], 1, &grid.cells[greater]);
        }
        let equations = &problem.system().equations;
        let totals = totals(cnf, problem)?;
        let sorter = Sorter::of(self.encoding, problem);

        let numbers = conditions::encode(cnf, problem, &grid)?;

        let mut groups: IndexMap<&[usize], Vec<(Measure, &Int)>> =
            grid.groups.keys().map(|cells| (&cells[..], Vec::new())).collect();
        let of_equations = equations.iter().map(|it| (&it.cells, it.measure, &totals[&it.target]));
        let of_conditions =
            numbers.iter().map(|((cells, measure), total)| (cells, *measure, total));
        for (cells, measure, total) in of_equations.chain(of_conditions) {
            budget.spend(16 + cells.len())?;
            groups.entry(cells).or_default().push((measure, total));
        }
        let (mut ranges, mut sorted) = (Vec::new(), Vec::new());
        for (cells, equations) in groups {
            let first = cnf.size().variables;
            let has_residuum = equations.iter().any(|&(measure, _)| measure == Measure::Residuum);
            let ranks = match sorter.filter(|_| has_residuum) {
                Some(sorter) => network::sort(cnf, &grid.groups[cells], sorter),
                None => cells.iter().map(|&cell| grid.cells[cell].clone()).collect(),
            };
            // A sum takes the sorted entries too: what is learned of it then holds in every
            // arrangement of the cells.
            let entries = ranks.iter().map(|it| it.map(|rank| problem.value(rank))).collect_vec();
            for (measure, total) in equations {
                match (measure, sorter) {
                    (Measure::Sum, _) => {
                        cnf.begin(Family::Addition);
                        cnf.sum(&entries, total);
                    }
                    (Measure::Residuum, Some(_)) => {
                        network::add_gaps(cnf, problem, &grid.groups[cells].name, &entries, total);
                    }
                    (Measure::Residuum, None) => {
                        automaton::constrain(cnf, problem, &grid.groups[cells], total);
                    }
                }
                if !cnf.poll() {
                    return None;
                }
            }
            ranges.push(first..cnf.size().variables);
            if sorter.is_some() && has_residuum && ranges.len() <= 2 * n {
                sorted.push(ranks);
            }
        }
        if whole && self.keeps_ledger(problem) {
            ledger::keep(cnf, &grid, &sorted, &totals[&Target::Unknown(R)]);
        }
        let is_at_an_edge = whole && problem.is_extreme() && sorter != Some(Sorter::Both);
        let patient =
            sorter.is_some() && !is_at_an_edge && streamliner != Some(Streamliner::Octets);
        let has_open_total = totals.values().any(|total| total.low() < total.high());
        let shape = Shape {
            order: n,
            size: cnf.size(),
            squares_per_model: symmetries.len(),
            grid,
            groups: ranges,
            patient,
            has_open_total,
            sections: cnf.sections(),
            names: Names::new(),
        };
        (!cnf.is_halted()).then_some(shape)
    }
}

/// A number for each total: a constant, or new variables that all its equations share.
fn totals(cnf: &mut Cnf<'_>, problem: &Problem) -> Option<IndexMap<Target, Int>> {
    cnf.begin(Family::Totals);
    let mut totals = IndexMap::new();
    for target in problem.system().equations.iter().map(|it| it.target).dedup().unique() {
        let number = match (problem.total(target), target) {
            (Some(total), _) | (_, Target::Number(total)) => Int::constant(total),
            (None, Target::Unknown(unknown)) => {
                let name = cnf.name(format_args!("total({})", problem.system().unknowns[unknown]));
                cnf.int_among(&problem.candidates(unknown).collect_vec(), name)
            }
        };
        totals.insert(target, number);
        if !cnf.poll() {
            return None;
        }
    }
    Some(totals)
}
