//! Gaussian elimination over GF(2).

use super::Fact;

#[derive(Clone)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    fn new(length: usize, ones: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; length.div_ceil(64)];
        for k in ones {
            words[k / 64] ^= 1 << (k % 64);
        }
        Self(words)
    }

    pub fn has(&self, k: usize) -> bool {
        self.0[k / 64] >> (k % 64) & 1 == 1
    }

    fn add(&mut self, other: &Self) {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word ^= other;
        }
    }
}

/// All solutions: one of them, plus any sum of the basis.
pub(super) struct Space {
    solution: Bits,
    pub basis: Vec<Bits>,
}

impl Space {
    /// Whether a solution has this many ones among its first variables. They come in Gray code order.
    pub fn has_weight(&self, variables: usize, weight: usize) -> bool {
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
pub(super) fn eliminate(facts: &[Fact], variables: usize) -> Result<Space, Vec<usize>> {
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
