//! The embedded solver, varisat.
//!
//! varisat has no interrupt, no clock and no seed. Its proof stream stands in for the first two:
//! the bytes written measure its work, and a failed write ends its search. The order in which it
//! first meets the variables stands in for the seed.

use std::io::{self, Write};
use std::thread;
use std::time::Instant;

use itertools::Itertools;
use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Solver, Var};

use super::ProofFile;
use super::backlog::{Backlog, SPOOL_SIZE};
use super::export::Draft;
use crate::answer::{Answer, Engine, Outcome, Statistics};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::Pace;
use crate::sat::cnf::Size;
use crate::sat::encode::{Encoded, Encoder, Shape, Streamliner};
use crate::square::Square;

/// The unit of the Luby restarts with sorting networks, in conflicts. With varisat's own 128,
/// which suits the other formulas, restarts keep throwing away lines that are already right.
const NETWORK_RESTART_INTERVAL: u64 = 5000;

/// Race time for each byte of proof and for each clause loaded.
const WORK_PER_BYTE: u64 = 150;
const WORK_PER_CLAUSE: u64 = 100;

/// What is done with a refutation.
#[derive(Clone, Copy)]
pub(crate) enum Proof<'a> {
    /// The solver's word is taken.
    Unchecked,
    /// It is checked, and written to the file if there is one.
    Checked(Option<&'a ProofFile>),
}

/// Encodes and solves the problem, as one runner of a race.
pub(crate) fn answer(
    problem: &Problem,
    encoder: &Encoder,
    proof: Proof<'_>,
    seed: u64,
    pace: &Pace<'_>,
) -> Result<Option<Answer>, Error> {
    let start = Instant::now();
    let Some(formula) = encoder.formula(problem, &|| pace.advance(0)) else { return Ok(None) };
    let encoding = start.elapsed();
    let Some(Solved { outcome, mut statistics, draft }) = solve(&formula, proof, seed, pace)?
    else {
        return Ok(None);
    };
    statistics.encode += encoding;
    let method = format!("{}, varisat", encoder.method(problem, None));
    let answer = Answer::new(problem, Engine::Sat, method, outcome)?;
    let answer = Answer { statistics: Some(statistics), ..answer };
    Draft::deliver(draft, answer, pace.stop()).map(Some)
}

/// Looks for a square, not yet verified, under any streamliner. It has no way to say "none".
pub(crate) fn find(
    problem: &Problem,
    encoder: &Encoder,
    streamliner: Option<Streamliner>,
    seed: u64,
    pace: &Pace<'_>,
) -> Result<Option<Square>, Error> {
    let Some(formula) = encoder.narrowed(problem, streamliner, &|| pace.advance(0)) else {
        return Ok(None);
    };
    let mut solver = Solver::new();
    solver.write_proof(
        Tap(|bytes: &[u8]| pace.advance(bytes.len() as u64 * WORK_PER_BYTE)),
        varisat::ProofFormat::Varisat,
    );
    let loaded =
        load(&mut solver, &formula, seed, &|clauses| pace.advance(clauses * WORK_PER_CLAUSE))?;
    let found = loaded && solver.solve().is_ok_and(|satisfiable| satisfiable);
    found.then(|| model(&solver, &formula.shape)).transpose()
}

/// What the solver made of a formula. A square is not yet verified.
pub(in crate::sat) struct Solved {
    pub outcome: Outcome,
    statistics: Statistics,
    draft: Option<Draft>,
}

/// Solves a formula, as one runner of a race.
pub(in crate::sat) fn solve(
    formula: &Encoded,
    proof: Proof<'_>,
    seed: u64,
    pace: &Pace<'_>,
) -> Result<Option<Solved>, Error> {
    let (start, Size { variables, clauses }) = (Instant::now(), formula.shape.size);
    let mut statistics = Statistics { variables, clauses, ..Statistics::default() };
    thread::scope(|scope| {
        let mut backlog = match proof {
            Proof::Unchecked => None,
            Proof::Checked(file) => {
                Some(Backlog::new(scope, &formula.clauses, file, SPOOL_SIZE, pace.stop()))
            }
        };
        let mut solver = Solver::new();
        let tap = Tap(|bytes: &[u8]| {
            backlog.as_mut().map(|backlog| backlog.push(bytes));
            pace.advance(bytes.len() as u64 * WORK_PER_BYTE)
        });
        solver.write_proof(tap, varisat::ProofFormat::Varisat);
        if !load(&mut solver, formula, seed, &|clauses| pace.advance(clauses * WORK_PER_CLAUSE))? {
            return Ok(None);
        }
        statistics.encode = start.elapsed();
        // The tap is the only source of errors, so an error means "told to stop".
        let Ok(satisfiable) = solver.solve() else { return Ok(None) };
        statistics.solve = start.elapsed() - statistics.encode;
        if solver.close_proof().is_err() || !pace.claim() {
            return Ok(None);
        }
        if satisfiable {
            let outcome = Outcome::Sat(model(&solver, &formula.shape)?);
            return Ok(Some(Solved { outcome, statistics, draft: None }));
        }
        drop(solver);
        let proof_checked = backlog.is_some();
        let draft = match backlog.map(Backlog::check).transpose() {
            Err(_) if pace.stop().is_raised() => return Ok(None),
            verdict => verdict?.flatten(),
        };
        if proof_checked {
            statistics.check = start.elapsed() - statistics.encode - statistics.solve;
        }
        let not = if proof_checked { "" } else { "not " };
        let reason = format!("the solver refuted the formula, and its proof was {not}checked");
        Ok(Some(Solved { outcome: Outcome::Unsat { reason, proof_checked }, statistics, draft }))
    })
}

/// Configures a new solver and loads the formula. `proceed` hears of each batch of clauses, and
/// can call the loading off.
pub(crate) fn load<Scope>(
    solver: &mut Solver<'_>,
    formula: &Encoded<Scope>,
    seed: u64,
    proceed: &dyn Fn(u64) -> bool,
) -> Result<bool, Error> {
    const BATCH: usize = 1 << 14;
    let mut settings = SolverConfigUpdate::new();
    settings.luby_restart_interval_scale =
        formula.shape.patient.then_some(NETWORK_RESTART_INTERVAL);
    solver.config(&settings).map_err(|error| Error::Unconfirmed(error.to_string()))?;

    // A tautology introduces a variable and leaves no trace in the formula or the proof.
    for var in introduction_order(&formula.shape, seed) {
        solver.add_clause(&[var.positive(), var.negative()]);
    }
    for (index, clause) in formula.clauses.iter().enumerate() {
        if index % BATCH == 0 && !proceed(BATCH as u64) {
            return Ok(false);
        }
        solver.add_clause(clause);
    }
    Ok(true)
}

/// varisat first decides the variables that it met last. In this order it fills one group after
/// the other, and the diagonals first, while they still have a free choice of values. The seed
/// shuffles the rows and columns, and the order in which each group is offered the values.
fn introduction_order(shape: &Shape, seed: u64) -> Vec<Var> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut groups = Vec::new();
    for (group, own) in shape.grid.groups.values().zip(&shape.groups) {
        let mut members = group.members.iter().filter_map(|bit| bit.var()).collect_vec();
        rng.shuffle(&mut members);
        groups.push(own.clone().map(Var::from_index).chain(members).collect_vec());
    }
    let (rows, others) = groups.split_at_mut(shape.order);
    rng.shuffle(rows);
    rng.shuffle(&mut others[..shape.order]);

    let mut is_in_a_group = vec![false; shape.size.variables];
    for var in groups.iter().flatten() {
        is_in_a_group[var.index()] = true;
    }
    let all = (0..shape.size.variables).map(Var::from_index);
    all.filter(|var| !is_in_a_group[var.index()]).chain(groups.into_iter().flatten()).collect()
}

/// The square in the solver's model.
pub(crate) fn model(solver: &Solver<'_>, shape: &Shape) -> Result<Square, Error> {
    let mut truth = vec![false; shape.grid.numbering.len()];
    for lit in solver.model().unwrap_or_default() {
        if let Some(value) = truth.get_mut(lit.index()) {
            *value = lit.is_positive();
        }
    }
    shape.grid.numbering.decode(|var| truth[var.index()])
}

/// A proof writer that shows each chunk to a function, and fails when that returns false.
pub(crate) struct Tap<F>(pub F);

impl<F: FnMut(&[u8]) -> bool> Write for Tap<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if (self.0)(bytes) { Ok(bytes.len()) } else { Err(io::Error::other("stopped")) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
