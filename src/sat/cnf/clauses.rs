//! Clauses in memory, at four bytes for each literal and four for each clause.

use varisat::Lit;

#[derive(Clone, Debug, Default)]
pub(crate) struct Clauses {
    literals: Vec<Lit>,
    lengths: Vec<u32>,
}

impl Clauses {
    pub fn push(&mut self, clause: &[Lit]) {
        self.literals.extend_from_slice(clause);
        self.lengths.push(clause.len() as u32);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        let mut rest = &self.literals[..];
        self.lengths.iter().map_while(move |&length| rest.split_off(..length as usize))
    }
}
