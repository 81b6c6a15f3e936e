//! Puts a problem to the embedded solver, varisat.
//!
//! On several threads, differently seeded solvers first race through an opening. If none gets an
//! answer, the first to finish [splits](super::split) the formula, and all share the cubes.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::conquer::{CUBES_PER_WORKER, Conquest, Queue};
use super::export::Draft;
use super::session::{Accepted, Finding, Proof, Session};
use super::split::Opening;
use crate::answer::{Answer, Engine, Outcome, Statistics};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::pace::Pace;
use crate::run::threads::lock;
use crate::sat::encode::{Encoded, Encoder, Streamliner};
use crate::square::Square;

/// What the solvers of one race share.
pub(crate) struct Team {
    pub size: usize,
    queue: Mutex<Option<Arc<Queue>>>,
}

impl Team {
    pub fn new(size: usize) -> Self {
        Self { size, queue: Mutex::default() }
    }

    /// The cubes that come of the opening that ends first.
    fn queue(&self, opening: &Opening, pace: &dyn Pace) -> Result<Arc<Queue>, Error> {
        pace.let_others_catch_up(&|| false);
        let mut shared = lock(&self.queue);
        if let Some(queue) = &*shared {
            return Ok(Arc::clone(queue));
        }
        let split = opening.split(CUBES_PER_WORKER * self.size)?;
        Ok(Arc::clone(shared.insert(Arc::new(Queue::new(split.cubes().to_vec())))))
    }
}

/// Encodes and solves the problem, as one runner of a race.
pub(crate) fn answer(
    problem: &Problem,
    encoder: &Encoder,
    proof: Proof<'_>,
    seed: u64,
    team: &Team,
    pace: &dyn Pace,
) -> Result<Option<Answer>, Error> {
    let start = Instant::now();
    let Some(formula) = encoder.formula(problem, &|| pace.advance(0)) else { return Ok(None) };
    let encoding = start.elapsed();
    // A proof file holds the work of one solver.
    let solved = if team.size == 1 || matches!(proof, Proof::Checked(Some(_))) {
        solve(&formula, proof, seed, pace, |_| true)?
    } else {
        solve_together(&formula, proof, seed, team, pace)?
    };
    let Some(Solved { outcome, solver, mut statistics, draft }) = solved else { return Ok(None) };
    statistics.encode += encoding;
    let method = format!("{}, {solver}", encoder.method(problem, None));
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
    pace: &dyn Pace,
) -> Result<Option<Square>, Error> {
    let Some(formula) = encoder.narrowed(problem, streamliner, &|| pace.advance(0)) else {
        return Ok(None);
    };
    let Some(mut session) = Session::new(&formula, Proof::Unchecked, seed, pace)? else {
        return Ok(None);
    };
    match session.solve(&[])? {
        Finding::Square(square) => Ok(Some(square)),
        Finding::Refuted | Finding::Stopped => Ok(None),
    }
}

/// What the solver made of a formula. A square is not yet verified.
pub(in crate::sat) struct Solved {
    pub outcome: Outcome,
    /// How it was solved, for an answer's method.
    solver: String,
    statistics: Statistics,
    draft: Option<Draft>,
}

/// Solves a formula, as one runner of a race. `listener` gets the proof, and can stop the solver.
pub(in crate::sat) fn solve(
    formula: &Encoded,
    proof: Proof<'_>,
    seed: u64,
    pace: &dyn Pace,
    listener: impl FnMut(&[u8]) -> bool,
) -> Result<Option<Solved>, Error> {
    let (start, mut statistics) = (Instant::now(), formula.shape.statistics());
    let Some(mut session) = Session::overheard(formula, proof, seed, pace, listener)? else {
        return Ok(None);
    };
    let solver = "varisat".into();
    statistics.encode = start.elapsed();
    let finding = session.solve(&[])?;
    statistics.solve = start.elapsed() - statistics.encode;
    match finding {
        Finding::Square(square) => {
            return Ok(Some(Solved {
                outcome: Outcome::Sat(square),
                solver,
                statistics,
                draft: None,
            }));
        }
        Finding::Stopped => return Ok(None),
        Finding::Refuted => {}
    }
    let Some(closed) = session.close() else { return Ok(None) };
    // Only the winner of a race checks its proof.
    if !pace.claim() {
        return Ok(None);
    }
    let Some(Accepted { proof_checked, draft }) = closed.check(pace.stop())? else {
        return Ok(None);
    };
    if proof_checked {
        statistics.check = start.elapsed() - statistics.encode - statistics.solve;
    }
    let not = if proof_checked { "" } else { "not " };
    let reason = format!("the solver refuted the formula, and its proof was {not}checked");
    Ok(Some(Solved {
        outcome: Outcome::Unsat { reason, proof_checked },
        solver,
        statistics,
        draft,
    }))
}

fn solve_together(
    formula: &Encoded,
    proof: Proof<'_>,
    seed: u64,
    team: &Team,
    pace: &dyn Pace,
) -> Result<Option<Solved>, Error> {
    let (start, opening) = (Instant::now(), Opening::new(formula));
    let solved = solve(formula, proof, seed, pace, |bytes| opening.hear(bytes))?;
    if solved.is_some() || !pace.advance(0) {
        return Ok(solved);
    }
    let queue = team.queue(&opening, pace)?;
    let outcome = match queue.work_off(formula, proof, seed, pace)? {
        None => return Ok(None),
        Some(Conquest::Square(square)) => Outcome::Sat(square),
        Some(Conquest::AllRefuted { proof_checked }) => {
            Outcome::refuted_by_cubes(queue.len(), proof_checked)
        }
    };
    let statistics = Statistics { solve: start.elapsed(), ..formula.shape.statistics() };
    let solver = format!("varisat on {} cubes", queue.len());
    Ok(Some(Solved { outcome, solver, statistics, draft: None }))
}
