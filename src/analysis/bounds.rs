//! Residua that arithmetic rules out. `docs/mathematics.md` proves each rule.
//!
//! Stored counts number their units from the middle residuum outwards. So a new rule may exclude
//! only the outermost residua that were open, or all of them.
//!
//! [Elimination](super::parity) finds the parity arguments. Their closed forms here serve the orders
//! that are too large for that, and the numbering of those units.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::propagation::Domains;
use crate::error::quote;
use crate::model::problem::derived::Exclusion;
use crate::model::problem::equations::{Equation, R};
use crate::model::problem::{Presets, Problem};
use crate::run::threads::lock;

/// A reason why a residuum is impossible.
#[derive(Clone, Copy)]
enum Bound {
    OddOrder,
    Cycles { least: i64 },
    Minima { least: i64 },
    Complement { greatest: i64 },
    Thresholds { greatest: i64 },
    MagicSum,
    MiddleRow,
    BrokenDiagonals,
    Quadrants,
}

impl Problem {
    /// Why parity, a proved bound or the cells leave this problem without a solution, if they do.
    ///
    /// Classical problems of orders below 4 get `None`: they are left to the solver, whose refutation
    /// can be checked.
    pub fn excluded(&self) -> Option<String> {
        if self.is_classic() && self.order < 4 {
            return None;
        }
        Some(self.exclusion()?.reason)
    }

    /// The same at any order, with the groups to blame.
    pub(crate) fn exclusion(&self) -> Option<Exclusion> {
        let known = &self.derived.exclusions;
        if let Some(exclusion) = lock(known).get(&self.residuum) {
            return exclusion.clone();
        }
        let exclusion = self
            .excluded_by_statement()
            .or_else(|| self.excluded_by_cells())
            .or_else(|| self.excluded_by_parity(self.residuum).map(Exclusion::from))
            .or_else(|| self.excluded_by_rule().map(Exclusion::from));
        lock(known).insert(self.residuum, exclusion.clone());
        exclusion
    }

    fn excluded_by_cells(&self) -> Option<Exclusion> {
        if self.kind().is_blank() {
            return None;
        }
        let clash = match Domains::narrowed(self) {
            Ok(_) if self.residuum.is_some() => return None,
            Ok(domains) => self.at(domains.totals[R]?).excluded_by_rule()?.into(),
            Err(clash) => clash,
        };
        let given = if self.given.is_some() { "given " } else { "" };
        Some(Exclusion { reason: format!("{given}cells: {}", clash.reason), ..clash })
    }

    /// What only a problem of the user's own can get wrong.
    fn excluded_by_statement(&self) -> Option<Exclusion> {
        if self.is_classic() {
            return None;
        }
        let (unfilled, system) =
            (self.derived.unfilled.get_or_init(|| self.unfilled()), self.system());
        if let Some(reason) = unfilled.as_ref().or(system.clash.as_ref()) {
            return Some(reason.clone().into());
        }
        // The groups of a rule are much alike, and a sum's reach takes time.
        let kind = |it: &Equation| (it.cells.len(), it.measure, it.target);
        for equation in system.equations.iter().dedup_by(|a, b| kind(a) == kind(b)) {
            if let Some(total) = self.total(equation.target)
                && !self.may_reach(equation, total)
            {
                let (name, measure) = (system.name(equation.origin), equation.measure);
                let reason = format!("range: no values give {name} the {measure} {total}");
                return Some(Exclusion::new(reason, &[equation]));
            }
        }
        if let Some(reason) = self.excluded_by_covers() {
            return Some(reason.into());
        }
        if let Some(exclusion) = self.excluded_by_conditions() {
            return Some(exclusion);
        }
        for (unknown, name) in system.unknowns.iter().enumerate() {
            if self.common_reach(unknown).is_empty() {
                let name = quote(name);
                return Some(format!("range: no number fits all groups that have {name}").into());
            }
        }
        None
    }

    /// Why no matching gives each cell a value of its domain, if none does.
    fn unfilled(&self) -> Option<String> {
        let cells = Domains::plain(self).fill(&mut fastrand::Rng::with_seed(0)).err()?;
        let (first, count) = (self.place(cells[0]), cells.len());
        if count > 1 {
            let values = count - 1;
            return Some(format!(
                "cells: {count} cells, such as {first}, have only {values} values between them"
            ));
        }
        let allowed = quote(&self.stated.cells[&cells[0]].to_string());
        Some(format!("cells: {first} has no possible value, since none that is left is {allowed}"))
    }

    fn excluded_by_rule(&self) -> Option<String> {
        if let Some(residuum) = self.residuum {
            return self.rule_against(residuum).map(|rule| self.explain(rule));
        }
        let size = self.size() as i64;
        if (1..=size).any(|residuum| self.rule_against(residuum).is_none()) {
            return None;
        }
        // Only the parity rules can exclude everything, so two neighbours show all the reasons.
        let explain = |residuum: i64| self.rule_against(residuum).map(|rule| self.explain(rule));
        Some(match (explain(size / 2)?, explain(size / 2 + 1)?) {
            (even, odd) if even == odd => even,
            (even, odd) => format!("for an even residuum, {even}; for an odd one, {odd}"),
        })
    }

    /// The residua that are asked for and not excluded, from the middle outwards: the likeliest
    /// to have squares come first.
    pub(crate) fn open_residua(&self) -> Vec<i64> {
        let size = self.size() as i64;
        let mut open: Vec<i64> = match self.residuum {
            Some(residuum) => vec![residuum],
            None if self.is_classic() => (1..=size).collect(),
            None => self.candidates(R).collect(),
        };
        open.retain(|&r| self.is_open(r));
        open.sort_by_key(|&r| r.abs_diff((self.floor() + self.greatest_value() + 1) / 2));
        open
    }

    /// Whether the bounds and parity allow a residuum.
    pub(crate) fn is_open(&self, r: i64) -> bool {
        self.rule_against(r).is_none()
            && (self.is_classic() || self.excluded_by_parity(Some(r)).is_none())
    }

    /// Whether the proofs of the bounds apply: they need 1…N, and the residuum on rows and columns.
    pub(crate) fn has_bounds(&self) -> bool {
        self.order >= 4 && self.kind().implied().is_some()
    }

    /// The proved bounds on the residuum, where it has those.
    pub(crate) fn bounds(&self) -> RangeInclusive<i64> {
        let (n, size) = (self.order as i64, self.size() as i64);
        match n % 2 {
            0 => (3 * n + 3) / 4..=size + 1 - 3 * n / 2 - (n + 1) / 4,
            _ => (3 * n - 1) / 2..=size + 1 - (3 * n - 1) / 2,
        }
    }

    /// Whether the residuum is at one of the bounds or beyond.
    pub(crate) fn is_extreme(&self) -> bool {
        self.has_bounds()
            && self
                .residuum
                .is_some_and(|r| r <= *self.bounds().start() || r >= *self.bounds().end())
    }

    fn rule_against(&self, r: i64) -> Option<Bound> {
        let (n, size) = (self.order as i64, self.size() as i64);
        if !self.has_bounds() {
            return None;
        }
        let (least, greatest) = self.bounds().into_inner();
        let Presets { additive, associated, pandiagonal } = self.kind().implied()?;
        let has_magic_sum = additive || associated;
        let rules = [
            (associated && n % 4 == 2, Bound::Quadrants),
            (n % 2 == 1 && r % 2 == 0, Bound::OddOrder),
            (n % 2 == 0 && r < least, Bound::Cycles { least }),
            (r < least, Bound::Minima { least }),
            (n % 2 == 1 && r > greatest, Bound::Complement { greatest }),
            (r > greatest, Bound::Thresholds { greatest }),
            (has_magic_sum && r % 2 != self.magic_sum() as i64 % 2, Bound::MagicSum),
            (associated && n % 2 == 1 && 2 * r != size + 1, Bound::MiddleRow),
            (pandiagonal && n % 4 == 2 && r % 2 == 1, Bound::BrokenDiagonals),
        ];
        rules.into_iter().find_map(|(applies, rule)| applies.then_some(rule))
    }

    fn explain(&self, rule: Bound) -> String {
        let n = self.order;
        match rule {
            Bound::OddOrder => "parity: a residuum has the parity of its line's sum, and the rows of an odd \
                 order add up to an odd number, so the residuum must be odd".into(),
            Bound::Cycles { least } => format!(
                "lower bound: the values that rows and columns pair up form cycles of four or more, \
                 so order {n} needs a residuum of at least {least}"
            ),
            Bound::Minima { least } => format!(
                "lower bound: the least entry of some row is {n} or more, and the other entries \
                 leave gaps, so order {n} needs a residuum of at least {least}"
            ),
            Bound::Complement { greatest } => format!(
                "upper bound: the complement of such a square would break the lower bound, so \
                 order {n} allows a residuum of at most {greatest}"
            ),
            Bound::Thresholds { greatest } => format!(
                "upper bound: counting the thresholds that an odd number of each row's and \
                 column's entries reach, order {n} allows a residuum of at most {greatest}"
            ),
            Bound::MagicSum => format!(
                "parity: a residuum has the parity of its line's sum, and the main diagonal's is {}",
                self.magic_sum()
            ),
            Bound::MiddleRow => format!(
                "complement: the middle row of an associated square is its own complement, so its \
                 residuum is {}",
                self.size().div_ceil(2)
            ),
            Bound::BrokenDiagonals => "parity: every other row, column and broken diagonal together cover \
                 each cell twice or not at all, so a pandiagonal square of an order 4k + 2 needs an \
                 even residuum".into(),
            Bound::Quadrants => "parity: in an associated square two opposite quadrants have sums of the same \
                 parity, and together (n/2)²(n² + 1), which is odd for an order 4k + 2".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn elimination_finds_each_closed_parity_rule() {
        let flags = [false, true];
        for (order, additive, associated, pandiagonal) in iproduct!(4..=19, flags, flags, flags) {
            let problem = Problem::new(order).unwrap().with_presets(Presets {
                additive,
                associated,
                pandiagonal,
            });
            for r in [0, 1].map(|parity| (order * order / 2 + parity) as i64) {
                let is_closed = problem
                    .rule_against(r)
                    .is_some_and(|rule| problem.explain(rule).starts_with("parity"));
                assert!(
                    !is_closed || problem.excluded_by_parity(Some(r)).is_some(),
                    "{problem}, {r}"
                );
            }
        }
    }
}
