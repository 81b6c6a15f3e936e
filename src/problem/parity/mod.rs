//! Parity arguments, found by Gaussian elimination over GF(2). Clause learning does not find them.
//!
//! Signs do not matter modulo 2, so each equation says whether its group has an odd number of odd
//! cells. Two arguments follow:
//!
//! - Some of these facts add up to 0 = 1. Such a combination is [checked](check) before it is shown.
//! - Few patterns of odd cells meet all facts, and none has as many as there are odd values.

mod check;

use itertools::Itertools;

use super::equations::{R, Target};
use super::{Domains, Problem};
use crate::square::statement::Measure;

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

#[derive(Clone)]
struct Bits(Vec<u64>);

impl Bits {
    fn new(length: usize, ones: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; length.div_ceil(64)];
        for k in ones {
            words[k / 64] ^= 1 << (k % 64);
        }
        Self(words)
    }

    fn has(&self, k: usize) -> bool {
        self.0[k / 64] >> (k % 64) & 1 == 1
    }

    fn add(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word ^= other;
        }
    }
}

/// All solutions: one of them, plus any sum of the basis.
struct Space {
    solution: Bits,
    basis: Vec<Bits>,
}

impl Space {
    /// Whether a solution has this many ones among its first variables. They come in Gray code order.
    fn has_weight(&self, variables: usize, weight: usize) -> bool {
        let (mask, mut pattern) = (Bits::new(variables, 0..variables), self.solution.clone());
        (0..1_usize << self.basis.len()).any(|step| {
            if step > 0 {
                pattern.add(&self.basis[step.trailing_zeros() as usize]);
            }
            let ones = pattern.0.iter().zip(&mask.0).map(|(word, mask)| (word & mask).count_ones());
            ones.sum::<u32>() as usize == weight
        })
    }
}

/// The solutions of the facts, or else the indices of some that contradict each other.
fn eliminate(facts: &[Fact], variables: usize) -> Result<Space, Vec<usize>> {
    // A row has the variables, then the right-hand side, then the facts that it is the sum of.
    let (side, length) = (variables, variables + 1 + facts.len());
    let mut pivots: Vec<(usize, Bits)> = Vec::new();
    for (index, fact) in facts.iter().enumerate() {
        let ones = fact.variables.iter().copied().chain(fact.is_odd.then_some(side));
        let mut row = Bits::new(length, ones.chain([side + 1 + index]));
        for (variable, pivot) in &pivots {
            if row.has(*variable) {
                row.add(pivot);
            }
        }
        match (0..variables).find(|&variable| row.has(variable)) {
            Some(variable) => {
                for (_, pivot) in pivots.iter_mut().filter(|(_, pivot)| pivot.has(variable)) {
                    pivot.add(&row);
                }
                pivots.push((variable, row));
            }
            None if row.has(side) => {
                return Err((0..facts.len()).filter(|k| row.has(side + 1 + k)).collect());
            }
            None => {}
        }
    }
    let depending_on = |column: usize| {
        pivots.iter().filter(move |(_, row)| row.has(column)).map(|&(variable, _)| variable)
    };
    let free =
        (0..variables).filter(|&variable| pivots.iter().all(|&(pivot, _)| pivot != variable));
    Ok(Space {
        solution: Bits::new(variables, depending_on(side)),
        basis: free.map(|free| Bits::new(variables, depending_on(free).chain([free]))).collect(),
    })
}
