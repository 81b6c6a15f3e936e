//! What the SAT engine did: the size of its formula, its conflicts and its times.

use std::fmt;
use std::time::Duration;

use crate::macros::named;

/// A family of constraints. Each variable and each clause of a formula belongs to exactly one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Family {
    /// The variables "this cell holds this value", and unit clauses for those that are decided.
    CellValues,
    /// The order encoding of each cell.
    CellOrder,
    /// The link between those two encodings of a cell.
    Channelling,
    /// The variables "this value lies in this group".
    Membership,
    /// No value is used twice.
    AllDifferent,
    /// The inequalities that keep one square of each set of symmetric ones.
    SymmetryBreaking,
    /// The totals that are left for the solver to choose.
    Totals,
    /// Sets for the totals of pairs, different totals, and order between cells.
    Conditions,
    /// The sorted entries of each group.
    Sorting,
    /// The gaps between sorted entries, and all sums.
    Addition,
    /// The automaton that reads each group.
    Automaton,
    /// Clauses that follow from the others, but shorten the search.
    Redundant,
    /// The user's own variables and clauses.
    Added,
}

named!(Family, "family",
    "cell_values" => CellValues, "cell_order" => CellOrder, "channelling" => Channelling,
    "membership" => Membership, "all_different" => AllDifferent,
    "symmetry_breaking" => SymmetryBreaking, "totals" => Totals, "conditions" => Conditions,
    "sorting" => Sorting,
    "addition" => Addition, "automaton" => Automaton, "redundant" => Redundant, "added" => Added);

/// The part of a formula that belongs to one family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct FamilySize {
    /// The family.
    pub name: Family,
    /// The variables that it introduces.
    pub variables: usize,
    /// Its clauses.
    pub clauses: usize,
}

/// The size of a formula, and the work that SAT solvers spent on it. It displays as the table that
/// `--stats` prints.
///
/// If a run builds several formulas, the sizes are those of the largest. The conflicts and the times
/// are added up over all formulas and threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The formula's variables.
    pub variables: usize,
    /// The formula's clauses.
    pub clauses: usize,
    /// The conflicts of the embedded solver. They are counted only if
    /// [`Options::statistics`](crate::Options::statistics) asks for that.
    pub conflicts: Option<u64>,
    /// The time for encoding, and for loading or writing the clauses.
    pub encode: Duration,
    /// The time of the solver's search.
    pub solve: Duration,
    /// The time for storing and checking proofs.
    pub check: Duration,
    /// The variables and the clauses of each family.
    pub(crate) by_family: [(usize, usize); Family::NAMES.len()],
    /// Whether the user asked for these figures, so that they belong in the JSON form of a result.
    pub(crate) is_requested: bool,
}

impl Statistics {
    /// The families that occur in the formula. Their sizes add up to the totals.
    pub fn families(&self) -> impl Iterator<Item = FamilySize> {
        let sizes = Family::NAMES.iter().map(|&(_, name)| {
            let (variables, clauses) = self.by_family[name as usize];
            FamilySize { name, variables, clauses }
        });
        sizes.filter(|size| size.variables + size.clauses > 0)
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.clauses == 0 {
            write!(f, "formula: none was built")?;
        } else {
            writeln!(f, "formula: {} variables, {} clauses", self.variables, self.clauses)?;
            write!(f, "  {:17} {:>10} {:>11}", "family", "variables", "clauses")?;
        }
        for FamilySize { name, variables, clauses } in self.families() {
            write!(f, "\n  {:17} {variables:>10} {clauses:>11}", name.to_string())?;
        }
        if let Some(conflicts) = self.conflicts.filter(|_| self.clauses > 0) {
            write!(f, "\nconflicts: {conflicts}")?;
        }
        let times = [("encode", self.encode), ("solve", self.solve), ("check", self.check)];
        for (phase, time) in times.into_iter().filter(|(_, time)| !time.is_zero()) {
            write!(f, "\n{phase} time: {:.3} s", time.as_secs_f64())?;
        }
        Ok(())
    }
}
