//! Which of the classical problems a problem is, if any. That goes by its equations, and not by the
//! words that stated it.

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;

use super::equations::{R, System, Target};
use super::groups::Family;
use super::{Presets, Problem};
use crate::model::square::statement::{LineKind, Measure, Rule};
use crate::run::budget::unlimited;

/// What the plan and the special engines go by. A proof may rest on this, and on nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A normal square with these side constraints.
    Blank(Presets),
    /// The same, with given cells.
    Partial(Presets),
    /// Any other. If it holds 1…N and every row and column has the residuum, these side constraints
    /// follow from it. There are none unless the diagonals have the residuum too.
    Own(Option<Presets>),
}

impl Kind {
    pub const PLAIN: Self = Self::Blank(Presets::NONE);
    pub const ADDITIVE: Self = Self::Blank(Presets { additive: true, ..Presets::NONE });
    pub const PANDIAGONAL: Self = Self::Blank(Presets { pandiagonal: true, ..Presets::NONE });

    pub fn is_blank(self) -> bool {
        matches!(self, Self::Blank(_))
    }

    /// Its side constraints, if those and given cells are all that it asks.
    pub fn presets(self) -> Option<Presets> {
        match self {
            Self::Blank(presets) | Self::Partial(presets) => Some(presets),
            Self::Own(_) => None,
        }
    }

    /// Those that hold in all its squares, if the proofs of the bounds apply to it.
    pub fn implied(self) -> Option<Presets> {
        match self {
            Self::Own(implied) => implied,
            _ => self.presets(),
        }
    }

    pub(super) fn of(problem: &Problem) -> Self {
        let classic = if problem.given.is_some() { Self::Partial } else { Self::Blank };
        if problem.stated.is_usual() {
            return classic(problem.presets());
        } else if !problem.is_normal() {
            return Self::Own(None);
        }
        let (n, size, mut equations) = (problem.order, problem.size(), Equations::of(problem));
        let (r, sum) = (Target::Unknown(R), |sum: usize| Target::Number(sum as i64));
        let lines = |kinds: &[LineKind]| {
            kinds.iter().map(|&kind| Family::of_lines(kind, None, n, &|_| true)).collect()
        };
        if !equations.take(lines(&LineKind::USUAL[..2]), Measure::Residuum, r) {
            return Self::Own(None);
        } else if !equations.take(lines(&[LineKind::Diagonals]), Measure::Residuum, r) {
            return Self::Own(Some(Presets::NONE));
        }
        let opposites = vec![Family::of_opposites(n, &|_| true)];
        let presets = Presets {
            additive: equations.take(
                lines(&LineKind::USUAL),
                Measure::Sum,
                sum(problem.magic_sum()),
            ),
            associated: equations.take(opposites, Measure::Sum, sum(size + 1)),
            // Up to order 2, the broken diagonals are the unbroken ones.
            pandiagonal: n > 2
                && equations.take(lines(&[LineKind::BrokenDiagonals]), Measure::Residuum, r),
        };
        if presets.associated && n % 2 == 1 {
            equations.take(vec![Family::of_centre(n)], Measure::Sum, sum(size.div_ceil(2)));
        }
        let has_conditions = !problem.stated.rules.iter().all(Rule::has_only_equations);
        if equations.left.is_empty()
            && !(equations.has_others || has_conditions || problem.limits_cells())
        {
            return classic(presets);
        }
        Self::Own(Some(presets))
    }
}

type Key = (Arc<[usize]>, Measure, Target);

/// The equations of a problem that might be classical.
struct Equations {
    all: HashSet<Key>,
    /// Those that no side constraint has accounted for.
    left: HashSet<Key>,
    has_others: bool,
}

impl Equations {
    /// Only those are ever held, since this cannot be called off.
    fn of(problem: &Problem) -> Self {
        let (size, has_others) = (problem.size(), Cell::new(false));
        let may_be_classical = |cells: &[usize]| {
            let is_central = cells.len() <= 2 && cells[0] + cells[cells.len() - 1] == size - 1;
            has_others.update(|others| others || !(is_central || cells.len() == problem.order));
            is_central || cells.len() == problem.order
        };
        let system = unlimited(|budget| System::new(problem, &may_be_classical, budget));
        let sums = [problem.magic_sum(), size + 1, size.div_ceil(2)];
        let mut all = HashSet::new();
        for equation in system.equations {
            let is_a_sum = |&sum: &usize| equation.target == Target::Number(sum as i64);
            if equation.target == Target::Unknown(R) || sums.iter().any(is_a_sum) {
                all.insert((equation.cells, equation.measure, equation.target));
            } else {
                has_others.set(true);
            }
        }
        Self { left: all.clone(), all, has_others: has_others.get() || system.clash.is_some() }
    }

    /// Accounts for an equation on each of some groups, if all of those are there.
    fn take(&mut self, families: Vec<Family>, measure: Measure, target: Target) -> bool {
        let groups = families.into_iter().flat_map(|family| family.groups);
        let wanted: HashSet<Key> = groups.map(|group| (group.cells, measure, target)).collect();
        let is_there = !wanted.is_empty() && wanted.is_subset(&self.all);
        if is_there {
            self.left.retain(|equation| !wanted.contains(equation));
        }
        is_there
    }
}
