//! Unit propagation before loading, which costs a small part of what varisat takes to load a clause.
//!
//! It only chooses clauses, and changes none. So a slip here cannot give a wrong "none": any part of
//! a formula that is refuted refutes it.

use varisat::Lit;

use crate::sat::cnf::Clauses;

/// The end of a list of watches.
const END: u32 = u32::MAX;

/// The clauses from which unit propagation alone derives a conflict, if it does.
pub(super) fn refuting_part(formula: &Clauses, variables: usize) -> Option<Clauses> {
    if formula.iter().all(|clause| clause.len() > 1) {
        return None;
    }
    let clauses: Vec<&[Lit]> = formula.iter().collect();
    let mut propagation = Propagation {
        is_true: vec![false; 2 * variables],
        reasons: Clauses::default(),
        pending: Vec::new(),
        first: vec![END; 2 * variables],
        watches: Vec::with_capacity(2 * clauses.len()),
    };
    for &clause in &clauses {
        for lit in [clause[0], clause[clause.len() - 1]] {
            let next = propagation.first[lit.code()];
            propagation.first[lit.code()] = propagation.watches.len() as u32;
            propagation.watches.push(Watch { lit, next });
        }
        if let [unit] = *clause
            && !propagation.derive(unit, clause)
        {
            return Some(propagation.reasons);
        }
    }
    while let Some(lit) = propagation.pending.pop() {
        if !propagation.falsify(!lit, &clauses) {
            return Some(propagation.reasons);
        }
    }
    None
}

struct Propagation {
    /// By literal.
    is_true: Vec<bool>,
    reasons: Clauses,
    /// True literals whose consequences are still to be drawn.
    pending: Vec<Lit>,
    /// By literal, the start of its list of watches.
    first: Vec<u32>,
    /// Clause k has the watches 2k and 2k + 1.
    watches: Vec<Watch>,
}

#[derive(Clone, Copy)]
struct Watch {
    lit: Lit,
    next: u32,
}

impl Propagation {
    /// Makes a literal true, and says whether that is free of conflict.
    fn derive(&mut self, lit: Lit, reason: &[Lit]) -> bool {
        if !self.is_true[lit.code()] {
            self.is_true[lit.code()] = true;
            self.reasons.push(reason);
            self.pending.push(lit);
        }
        !self.is_true[(!lit).code()]
    }

    /// Moves the watches off a false literal, and says whether that is free of conflict.
    fn falsify(&mut self, lit: Lit, clauses: &[&[Lit]]) -> bool {
        let mut next = self.first[lit.code()];
        while next != END {
            let watch = next as usize;
            let (clause, other) = (clauses[watch / 2], self.watches[watch ^ 1].lit);
            next = self.watches[watch].next;
            if self.is_true[other.code()] {
                continue;
            }
            match clause.iter().find(|&&it| it != other && !self.is_true[(!it).code()]) {
                Some(&lit) => {
                    self.watches[watch] = Watch { lit, next: self.first[lit.code()] };
                    self.first[lit.code()] = watch as u32;
                }
                None if self.derive(other, clause) => {}
                None => return false,
            }
        }
        true
    }
}
