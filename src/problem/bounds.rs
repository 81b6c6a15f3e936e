//! Residua that arithmetic rules out. `docs/mathematics.md` proves each rule.
//!
//! Stored counts number their units from the middle residuum outwards. So a new rule may exclude
//! only the outermost residua that were open, or all of them.

use std::ops::RangeInclusive;

use super::{Domains, Problem};

/// A reason why a residuum is impossible.
#[derive(Clone, Copy)]
enum Rule {
    OddOrder,
    Cycles { least: u64 },
    Minima { least: u64 },
    Complement { greatest: u64 },
    Thresholds { greatest: u64 },
    MagicSum,
    MiddleRow,
    BrokenDiagonals,
    Quadrants,
}

impl Problem {
    /// Why parity, a proved bound or the given cells leave this problem without a solution, if it does.
    ///
    /// Orders below 4 get `None`: they are left to the solver, whose refutation can be checked.
    pub fn excluded(&self) -> Option<String> {
        self.excluded_by_rule().or_else(|| {
            self.given.as_ref().filter(|_| self.order >= 4)?;
            let clash = Domains::narrowed(self)
                .err()
                .or_else(|| self.at(self.full_lines().next()?.1).excluded_by_rule());
            clash.map(|why| format!("given cells: {why}"))
        })
    }

    fn excluded_by_rule(&self) -> Option<String> {
        if let Some(residuum) = self.residuum {
            return self.rule_against(residuum).map(|rule| self.explain(rule));
        }
        let size = self.size() as u64;
        if (1..=size).any(|residuum| self.rule_against(residuum).is_none()) {
            return None;
        }
        // Only the parity rules can exclude everything, so two neighbours show all the reasons.
        let explain = |residuum: u64| self.rule_against(residuum).map(|rule| self.explain(rule));
        Some(match (explain(size / 2)?, explain(size / 2 + 1)?) {
            (even, odd) if even == odd => even,
            (even, odd) => format!("for an even residuum, {even}; for an odd one, {odd}"),
        })
    }

    /// The residua that are asked for and not excluded, from the middle outwards: the likeliest
    /// to have squares come first.
    pub(crate) fn open_residua(&self) -> Vec<u64> {
        let size = self.size() as u64;
        let asked = self.residuum.map_or(1..=size, |r| r..=r);
        let mut open: Vec<u64> = asked.filter(|&r| self.rule_against(r).is_none()).collect();
        open.sort_by_key(|&r| r.abs_diff(size.div_ceil(2)));
        open
    }

    /// The proved bounds on the residuum, for an order from 4 up.
    pub(crate) fn bounds(&self) -> RangeInclusive<u64> {
        let (n, size) = (self.order as u64, self.size() as u64);
        match n % 2 {
            0 => (3 * n).div_ceil(4)..=size + 1 - 3 * n / 2 - (n - 2).div_ceil(4),
            _ => (3 * n - 1) / 2..=size + 1 - (3 * n - 1) / 2,
        }
    }

    /// Whether the residuum is at one of the bounds or beyond.
    pub(crate) fn is_extreme(&self) -> bool {
        self.order >= 4
            && self
                .residuum
                .is_some_and(|r| r <= *self.bounds().start() || r >= *self.bounds().end())
    }

    fn rule_against(&self, r: u64) -> Option<Rule> {
        let (n, size) = (self.order as u64, self.size() as u64);
        if n < 4 {
            return None;
        }
        let (least, greatest) = self.bounds().into_inner();
        let has_magic_sum = self.additive || self.associated;
        let rules = [
            (self.associated && n % 4 == 2, Rule::Quadrants),
            (n % 2 == 1 && r.is_multiple_of(2), Rule::OddOrder),
            (n % 2 == 0 && r < least, Rule::Cycles { least }),
            (r < least, Rule::Minima { least }),
            (n % 2 == 1 && r > greatest, Rule::Complement { greatest }),
            (r > greatest, Rule::Thresholds { greatest }),
            (has_magic_sum && r % 2 != self.magic_sum() as u64 % 2, Rule::MagicSum),
            (self.associated && n % 2 == 1 && r != size.div_ceil(2), Rule::MiddleRow),
            (self.pandiagonal && n % 4 == 2 && r % 2 == 1, Rule::BrokenDiagonals),
        ];
        rules.into_iter().find_map(|(applies, rule)| applies.then_some(rule))
    }

    fn explain(&self, rule: Rule) -> String {
        let n = self.order;
        match rule {
            Rule::OddOrder => "parity: a residuum has the parity of its line's sum, and the rows of an odd \
                 order add up to an odd number, so the residuum must be odd".into(),
            Rule::Cycles { least } => format!(
                "lower bound: the values that rows and columns pair up form cycles of four or more, \
                 so order {n} needs a residuum of at least {least}"
            ),
            Rule::Minima { least } => format!(
                "lower bound: the least entry of some row is {n} or more, and the other entries \
                 leave gaps, so order {n} needs a residuum of at least {least}"
            ),
            Rule::Complement { greatest } => format!(
                "upper bound: the complement of such a square would break the lower bound, so \
                 order {n} allows a residuum of at most {greatest}"
            ),
            Rule::Thresholds { greatest } => format!(
                "upper bound: counting the thresholds that an odd number of each row's and \
                 column's entries reach, order {n} allows a residuum of at most {greatest}"
            ),
            Rule::MagicSum => format!(
                "parity: a residuum has the parity of its line's sum, and the main diagonal's is {}",
                self.magic_sum()
            ),
            Rule::MiddleRow => format!(
                "complement: the middle row of an associated square is its own complement, so its \
                 residuum is {}",
                self.size().div_ceil(2)
            ),
            Rule::BrokenDiagonals => "parity: every other row, column and broken diagonal together cover \
                 each cell twice or not at all, so a pandiagonal square of an order 4k + 2 needs an \
                 even residuum".into(),
            Rule::Quadrants => "parity: in an associated square two opposite quadrants have sums of the same \
                 parity, and together (n/2)²(n² + 1), which is odd for an order 4k + 2".into(),
        }
    }
}
