//! Parity arguments, found by Gaussian elimination over GF(2). Clause learning does not find them.
//!
//! Signs do not matter modulo 2, so each equation says whether its group has an odd number of odd
//! cells. Two arguments follow:
//!
//! - Some of these facts add up to 0 = 1. Such a combination is [checked](check) before it is shown.
//! - Few patterns of odd cells meet all facts, and none has as many as there are odd values.

mod check;
mod elimination;

use itertools::Itertools;

use super::equations::{R, Target};
use super::{Domains, Problem};
use crate::square::statement::Measure;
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
    pub(super) fn excluded_by_parity(&self, residuum: Option<u64>) -> Option<String> {
        if self.order > MAX_ORDER || self.system().equations.len() > MAX_EQUATIONS {
            return None;
        }
        let case = residuum.map_or(2, |residuum| residuum as usize % 2);
        self.derived.parity[case].get_or_init(|| self.argue(residuum.map(|r| r % 2 == 1))).clone()
    }

    fn argue(&self, odd_residuum: Option<bool>) -> Option<String> {
        let (size, facts) = (self.size(), self.facts(odd_residuum));
        let case = match odd_residuum {
            Some(true) => "with an odd residuum, ",
            Some(false) => "with an even residuum, ",
            None => "",
        };
        match eliminate(&facts, size + self.system().unknowns.len()) {
            Err(combination) => {
                let chosen = combination.iter().map(|&k| &facts[k]).collect_vec();
                let mut names =
                    chosen.iter().map(|fact| &fact.name).filter(|name| !name.is_empty());
                let shown = names.by_ref().take(SHOWN).join("; ");
                let more = Some(names.count())
                    .filter(|&more| more > 0)
                    .map(|more| format!("; {more} more"));
                check::is_contradiction(&chosen).then(|| {
                    format!(
                        "parity: a residuum has the parity of its line's sum. These count every cell an even \
                         number of times, yet {case}their totals add up to an odd number: {shown}{}",
                        more.unwrap_or_default()
                    )
                })
            }
            Ok(mut space) => {
                // An unknown that no equation has is free, but makes no other pattern.
                space.basis.retain(|change| (0..size).any(|cell| change.has(cell)));
                let (odd, dimension) =
                    (self.values().filter(|value| value % 2 == 1).count(), space.basis.len());
                (dimension <= MAX_DIMENSION && !space.has_weight(size, odd)).then(|| {
                    format!(
                        "parity: a residuum has the parity of its line's sum, and {case}that leaves \
                         2^{dimension} patterns of odd cells. None has {odd}, the number of odd values"
                    )
                })
            }
        }
    }

    fn facts(&self, odd_residuum: Option<bool>) -> Vec<Fact> {
        let (size, mut facts) = (self.size(), Vec::new());
        let all = self.values().sum::<i64>();
        facts.push(Fact {
            variables: (0..size).collect(),
            is_odd: all % 2 == 1,
            name: format!("all cells, with sum {all}"),
        });
        if let Some(is_odd) = odd_residuum {
            facts.push(Fact { variables: vec![size + R], is_odd, name: String::new() });
        }
        for equation in &self.system().equations {
            let (mut variables, mut name, mut is_odd) =
                (equation.cells.to_vec(), self.system().name(equation.origin), false);
            match equation.target {
                Target::Number(total) => {
                    (name, is_odd) =
                        (format!("{name}, with {} {total}", equation.measure), total % 2 == 1)
                }
                Target::Unknown(unknown) => {
                    variables.push(size + unknown);
                    if unknown != R || equation.measure == Measure::Sum {
                        name = format!(
                            "{name}, with {} {:.60}",
                            equation.measure,
                            self.system().unknowns[unknown]
                        );
                    }
                }
            }
            facts.push(Fact { variables, is_odd, name });
        }
        let domains = Domains::plain(self);
        for cell in 0..size {
            if let Ok(is_odd) =
                domains.of(cell).iter().map(|value| value % 2 == 1).all_equal_value()
            {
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
