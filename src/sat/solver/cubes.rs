//! Splits a formula into cubes: conjunctions of literals, one of which holds in every model.
//!
//! A short search, the *opening*, shows which variables the solver keeps learning about. The cubes
//! assign those in every way, as the leaves of a decision tree (Heule et al.'s cube and conquer,
//! with clause learning in place of look-ahead). A refutation seldom depends on where a value
//! stands, so cubes on cells would repeat most of it in each.

use std::cell::RefCell;
use std::collections::VecDeque;

use itertools::Itertools;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver, Var};
use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

use super::session::{Proof, Session};
use crate::error::Error;
use crate::run::stop::Stop;
use crate::sat::cnf::Clauses;
use crate::sat::proof::buffer::{IN_MEMORY, ProofBuffer};
use crate::sat::proof::check::Claim;
use crate::sat::recipe::Encoded;

/// The most cubes of one formula. The proof that they cover all cases takes quadratic time.
pub(crate) const MAX_CUBES: usize = 1 << 14;

/// The bytes of proof that are kept of an opening: about half a second's worth.
const SAMPLE: usize = 4 << 20;

/// An opening lasts this many bytes longer for each clause, so that it outweighs the loading.
const BYTES_PER_CLAUSE: usize = 8;

pub(crate) type Cube = Vec<Lit>;

/// Cubes that have been proved to cover all cases.
pub(in crate::sat) struct Split(Vec<Cube>);

impl Split {
    /// So many cubes, unless the formula has too few variables, or `stop` comes first. They depend
    /// on the formula alone.
    pub fn of(formula: &Encoded, count: usize, stop: &Stop) -> Result<Option<Self>, Error> {
        let opening = InitialSearch::new(formula);
        let listener = |bytes: &[u8]| opening.hear(bytes) && !stop.is_raised();
        if let Some(mut session) = Session::overheard(formula, Proof::Unchecked, 0, stop, listener)?
        {
            session.solve(&[])?;
        }
        if stop.is_raised() {
            return Ok(None);
        }
        opening.split(count).map(Some)
    }

    /// Accepts the cubes if the clauses "not this cube" have a checked refutation.
    fn covering(cubes: Vec<Cube>) -> Result<Self, Error> {
        if cubes.iter().any(Vec::is_empty) {
            return Ok(Self(cubes));
        }
        let (mut outside, mut proof) = (Clauses::default(), Vec::new());
        let mut solver = Solver::new();
        solver.write_proof(&mut proof, ProofFormat::Varisat);
        for cube in &cubes {
            let clause = cube.iter().map(|&lit| !lit).collect_vec();
            outside.push(&clause);
            solver.add_clause(&clause);
        }
        if !matches!(solver.solve(), Ok(false)) {
            return Err(Error::Unconfirmed("the cubes do not cover all cases".into()));
        }
        drop(solver);
        let mut claim = Claim::default();
        claim.refute(&[]);
        let mut proof_buffer = ProofBuffer::new(outside.into(), None, IN_MEMORY, &Stop::new());
        proof_buffer.push(&proof);
        proof_buffer.check(&claim)?;
        Ok(Self(cubes))
    }

    /// Neighbours share most of their literals, and so most of what is learned.
    pub fn cubes(&self) -> &[Cube] {
        &self.0
    }
}

/// Listens to the start of a search.
pub(super) struct InitialSearch {
    variables: usize,
    length: usize,
    /// The start of the proof, and the bytes heard in all.
    heard: RefCell<(Vec<u8>, usize)>,
}

impl InitialSearch {
    pub fn new(formula: &Encoded) -> Self {
        let size = formula.shape.size;
        let length = SAMPLE + BYTES_PER_CLAUSE * size.clauses;
        Self { variables: size.variables, length, heard: RefCell::default() }
    }

    /// Takes the next piece of the proof, and says whether the opening goes on.
    pub fn hear(&self, bytes: &[u8]) -> bool {
        let (sample, total) = &mut *self.heard.borrow_mut();
        // A proof starts by naming each variable twice.
        if sample.len() < SAMPLE + 12 * self.variables {
            sample.extend_from_slice(bytes);
        }
        *total += bytes.len();
        *total < self.length
    }

    /// A tree with `count` leaves, which takes the busiest variable first.
    pub fn split(&self, count: usize) -> Result<Split, Error> {
        let variables = self.busiest_variables();
        let mut leaves = VecDeque::from([Cube::new()]);
        while leaves.len() < count.min(MAX_CUBES)
            && let Some(&var) = variables.get(leaves[0].len())
            && let Some(leaf) = leaves.pop_front()
        {
            for lit in [var.negative(), var.positive()] {
                leaves.push_back([&leaf[..], &[lit]].concat());
            }
        }
        Split::covering(leaves.into_iter().sorted().collect())
    }

    /// All variables. A literal scores 1/k for each learned clause of k literals that has it. A
    /// variable scores the product of its two, since both branches should get easier.
    fn busiest_variables(&self) -> Vec<Var> {
        let mut scores = vec![0.0; 2 * self.variables];
        let (sample, _) = &*self.heard.borrow();
        let (mut parser, mut rest) = (Parser::default(), &sample[..]);
        // The sample ends in the middle of a step.
        while let Ok(step) = parser.parse_step(&mut rest) {
            if let ProofStep::AtClause { clause, redundant: true, .. } = step {
                for lit in clause {
                    scores[lit.code()] += 1.0 / clause.len() as f64;
                }
            }
        }
        let score = |var: &Var| scores[var.positive().code()] * scores[var.negative().code()];
        let variables = (0..self.variables).map(Var::from_index);
        variables.sorted_by(|a, b| score(b).total_cmp(&score(a))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::problem::Problem;
    use crate::sat::recipe::Recipe;

    #[test]
    fn cubes_cover_all_cases_only_if_none_is_missing() {
        let problem = Problem::new(4).unwrap().with_residuum(3);
        let formula = Recipe::default().formula(&problem, &|| true).unwrap().unwrap();
        for count in [1, 2, 3, 13, 64] {
            let split = Split::of(&formula, count, &Stop::new()).unwrap().unwrap();
            assert_eq!(split.cubes().len(), count);
            for missing in 0..count {
                let mut cubes = split.cubes().to_vec();
                cubes.remove(missing);
                assert!(Split::covering(cubes).is_err());
            }
        }
    }
}
