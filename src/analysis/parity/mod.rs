//! Parity arguments, found by Gaussian elimination over GF(2). Clause learning does not find them.
//!
//! Signs do not matter modulo 2, so each equation says whether its group has an odd number of odd
//! cells. Two arguments follow:
//!
//! - Some of these facts add up to 0 = 1. Such a combination is [checked](check) before it is shown.
//! - Few patterns of odd cells meet all facts, and none has as many as there are odd values.
//!
//! A pool does not say how many cells are odd, so the second argument stands aside there.
//!
//! If all values are odd, or all even, that says nothing. So "odd" here speaks of the lowest binary
//! digit in which the values differ.

mod check;
mod elimination;

use std::collections::HashMap;

use itertools::Itertools;

use super::propagation::Domains;
use crate::model::problem::Problem;
use crate::model::problem::conditions::Condition;
use crate::model::problem::derived::Parity;
use crate::model::problem::equations::{Equation, R, System, Target};
use crate::model::square::statement::Measure;
use elimination::eliminate;

/// Beyond this order, or this many equations, only the closed rules of the bounds apply.
const MAX_ORDER: usize = 32;
const MAX_EQUATIONS: usize = 2048;

/// Patterns are tried one by one up to this dimension.
const MAX_DIMENSION: usize = 22;

/// A combination names at most this many of its facts.
const SHOWN: usize = 80;

/// Some variables add up to an odd number, or to an even one. The cells come first, then the unknowns.
struct Fact {
    variables: Vec<usize>,
    is_odd: bool,
    name: String,
}

impl Problem {
    /// Why parity leaves no square with this residuum, or with any, if it does.
    pub(super) fn excluded_by_parity(&self, residuum: Option<i64>) -> Option<String> {
        self.parity(residuum).as_ref().err().cloned()
    }

    /// Whether parity allows an unknown this total. `totals` has those of all later unknowns.
    pub(crate) fn parity_allows(&self, unknown: usize, total: i64, totals: &[i64]) -> bool {
        let Ok(ties) = self.parity(self.residuum) else { return false };
        let Some((is_odd, others)) = ties.get(&unknown) else { return true };
        let odd_others = others.iter().filter(|&&other| self.is_odd(totals[other])).count();
        self.is_odd(total) == (is_odd ^ (odd_others % 2 == 1))
    }

    fn parity(&self, residuum: Option<i64>) -> &Parity {
        let odd_residuum = residuum.map(|r| self.is_odd(r));
        self.derived.parity[odd_residuum.map_or(2, usize::from)].get_or_init(|| {
            let has_a_parity =
                |it: &&Condition| matches!(it, Condition::Among(_, set) if set.is_odd().is_some());
            let System { equations, conditions, .. } = self.system();
            let facts = equations.len() + conditions.iter().filter(has_a_parity).count();
            if self.order > MAX_ORDER || facts > MAX_EQUATIONS {
                return Ok(HashMap::new());
            }
            self.argue(odd_residuum)
        })
    }

    /// The lowest binary digit in which the values differ: 1, 2, 4, …
    fn digit(&self) -> i64 {
        1 << self.value_step().trailing_zeros()
    }

    fn is_odd(&self, number: i64) -> bool {
        number.div_euclid(self.digit()) % 2 != 0
    }

    /// What the lower digits of a group's entries carry into that digit of its total.
    fn carry(&self, measure: Measure, cells: usize) -> i64 {
        match measure {
            Measure::Sum => cells as i64 * self.value(1).rem_euclid(self.digit()),
            Measure::Residuum => 0,
        }
    }

    fn argue(&self, odd_residuum: Option<bool>) -> Parity {
        let (size, facts) = (self.size(), self.facts(odd_residuum));
        let mut premise = String::from("parity: ");
        if self.digit() > 1 {
            premise += &format!("divide each value by {} and round down; then ", self.digit());
        }
        premise += "a residuum has the parity of its line's sum";
        let case = match odd_residuum {
            Some(true) => "with an odd residuum, ",
            Some(false) => "with an even residuum, ",
            None => "",
        };
        let rows = match eliminate(&facts, size + self.system().unknowns.len()) {
            Ok(rows) => rows,
            Err(combination) => {
                let chosen = combination.iter().map(|&k| &facts[k]).collect_vec();
                if !check::is_contradiction(&chosen) {
                    return Ok(HashMap::new());
                }
                return Err(format!(
                    "{premise}. These count every cell an even number of times, yet {case}their \
                     totals add up to an odd number: {}",
                    names(&chosen)
                ));
            }
        };
        let patterns = rows.patterns(size);
        let odd = self.values().filter(|&value| self.is_odd(value)).count();
        let dimension = patterns.dimension();
        if !self.is_pool() && dimension <= MAX_DIMENSION && !patterns.has_weight(odd) {
            return Err(format!(
                "{premise}, and {case}that leaves 2^{dimension} patterns of odd cells. None has \
                 {odd}, the number of odd values"
            ));
        }
        Ok(rows.ties(size))
    }

    fn facts(&self, odd_residuum: Option<bool>) -> Vec<Fact> {
        let (size, digit, mut facts) = (self.size(), self.digit(), Vec::new());
        if !self.is_pool() {
            let all = self.values().map(|value| value.div_euclid(digit)).sum::<i64>();
            facts.push(Fact {
                variables: (0..size).collect(),
                is_odd: all % 2 != 0,
                name: format!("all cells, with sum {all}"),
            });
        }
        if let Some(is_odd) = odd_residuum {
            facts.push(Fact { variables: vec![size + R], is_odd, name: String::new() });
        }
        for Equation { cells, measure, target, origin } in &self.system().equations {
            let (mut variables, mut name) = (cells.to_vec(), self.system().name(*origin));
            let carry = self.carry(*measure, cells.len()) / digit;
            let mut is_odd = carry % 2 == 1;
            match *target {
                Target::Number(total) => {
                    name += &format!(", with {measure} {}", total.div_euclid(digit) - carry);
                    is_odd ^= self.is_odd(total);
                }
                Target::Unknown(unknown) => {
                    variables.push(size + unknown);
                    if unknown != R || *measure == Measure::Sum {
                        name +=
                            &format!(", with {measure} {:.60}", self.system().unknowns[unknown]);
                    }
                    if carry > 0 {
                        name += &format!(" − {carry}");
                    }
                }
            }
            facts.push(Fact { variables, is_odd, name });
        }
        for condition in &self.system().conditions {
            match condition {
                Condition::Among(total, set) if let (Some(is_odd), 1) = (set.is_odd(), digit) => {
                    let (name, kind) = (self.system().name(total.origin), ["even", "odd"]);
                    let name =
                        format!("{name}, with an {} {}", kind[usize::from(is_odd)], total.measure);
                    facts.push(Fact { variables: total.cells.to_vec(), is_odd, name });
                }
                // An argument from fewer facts is still sound.
                Condition::Among(..) | Condition::Different(_) | Condition::Less(..) => {}
            }
        }
        let domains = Domains::plain(self);
        for cell in 0..size {
            let mut parities = domains.of(cell).iter().map(|&value| self.is_odd(value));
            if let Ok(is_odd) = parities.all_equal_value() {
                let name = format!(
                    "the {} cell in {}",
                    if is_odd { "odd" } else { "even" },
                    self.place(cell)
                );
                facts.push(Fact { variables: vec![cell], is_odd, name });
            }
        }
        facts
    }
}

fn names(facts: &[&Fact]) -> String {
    let mut names = facts.iter().map(|fact| &fact.name).filter(|name| !name.is_empty());
    let shown = names.by_ref().take(SHOWN).join("; ");
    match names.count() {
        0 => shown,
        more => format!("{shown}; {more} more"),
    }
}
