//! Gaussian elimination over GF(2).

use std::collections::HashMap;

use fixedbitset::FixedBitSet as Bits;

use super::Fact;

/// Whatever stands twice among the `ones` cancels.
fn bits(length: usize, ones: impl IntoIterator<Item = usize>) -> Bits {
    let mut bits = Bits::with_capacity(length);
    for k in ones {
        bits.toggle(k);
    }
    bits
}

/// Each row gives one variable, its pivot, as a sum of later ones that are free.
pub(super) struct Reduced {
    variables: usize,
    pivots: Vec<(usize, Bits)>,
}

impl Reduced {
    /// What the solutions are on the first variables.
    pub fn patterns(&self, length: usize) -> Patterns {
        let pattern = |column: usize| {
            let depending = self.pivots.iter().filter(|(_, row)| row.contains(column));
            let ones = depending.map(|&(pivot, _)| pivot).chain([column]);
            bits(length, ones.filter(|&variable| variable < length))
        };
        let mut basis = Vec::new();
        for variable in 0..self.variables {
            if self.pivots.iter().all(|&(pivot, _)| pivot != variable) {
                basis.push(pattern(variable));
            }
        }
        // An unknown that no equation has is free, but makes no other pattern.
        basis.retain(|change| !change.is_clear());
        Patterns { first: pattern(self.variables), basis }
    }

    /// The rows that have no variable before `start`, with the variables counted from there: for
    /// each pivot, its right-hand side and its other variables.
    pub fn ties(&self, start: usize) -> HashMap<usize, (bool, Vec<usize>)> {
        let mut ties = HashMap::new();
        for (pivot, row) in self.pivots.iter().filter(|&&(pivot, _)| pivot >= start) {
            let others = (pivot + 1..self.variables).filter(|&other| row.contains(other));
            let others = others.map(|other| other - start).collect();
            ties.insert(pivot - start, (row.contains(self.variables), others));
        }
        ties
    }
}

/// One pattern, plus any sum of the basis.
pub(super) struct Patterns {
    first: Bits,
    basis: Vec<Bits>,
}

impl Patterns {
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Whether a pattern has this many ones. They come in Gray code order.
    pub fn has_weight(&self, weight: usize) -> bool {
        let mut pattern = self.first.clone();
        (0..1_usize << self.basis.len()).any(|step| {
            if step > 0 {
                pattern ^= &self.basis[step.trailing_zeros() as usize];
            }
            pattern.count_ones(..) == weight
        })
    }
}

/// The facts in reduced form, or else the indices of some that contradict each other.
pub(super) fn eliminate(facts: &[Fact], variables: usize) -> Result<Reduced, Vec<usize>> {
    // A row has the variables, then the right-hand side, then the facts that it is the sum of.
    let (side, length) = (variables, variables + 1 + facts.len());
    let mut pivots: Vec<(usize, Bits)> = Vec::new();
    for (index, fact) in facts.iter().enumerate() {
        let ones = fact.variables.iter().copied().chain(fact.is_odd.then_some(side));
        let mut row = bits(length, ones.chain([side + 1 + index]));
        for (variable, pivot) in &pivots {
            if row.contains(*variable) {
                row ^= pivot;
            }
        }
        match row.minimum().filter(|&variable| variable < variables) {
            Some(variable) => {
                for (_, pivot) in pivots.iter_mut().filter(|(_, pivot)| pivot.contains(variable)) {
                    *pivot ^= &row;
                }
                pivots.push((variable, row));
            }
            None if row.contains(side) => {
                return Err((0..facts.len()).filter(|k| row.contains(side + 1 + k)).collect());
            }
            None => {}
        }
    }
    Ok(Reduced { variables, pivots })
}
