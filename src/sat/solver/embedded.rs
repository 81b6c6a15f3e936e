//! Puts a problem to the embedded solver, varisat.
//!
//! On one thread it [restarts](super::restarts) where squares are plentiful. On several threads,
//! differently seeded solvers first race through a short search. If none gets an answer,
//! the first to finish [splits](super::cubes) the formula, and all share the cubes.

use std::sync::{Arc, Mutex};

use super::conquer::{CUBES_PER_WORKER, Queue};
use super::cubes::InitialSearch;
use super::restarts::Restarts;
use super::session::{Finding, Proof, Session, work};
use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::pace::Pace;
use crate::run::threads::lock;
use crate::sat::encode::Streamliner;
use crate::sat::proof::export::PendingProof;
use crate::sat::recipe::Recipe;

/// What the solvers of one race share.
pub(crate) struct Portfolio {
    pub size: usize,
    queue: Mutex<Option<Arc<Queue>>>,
}

impl Portfolio {
    pub fn new(size: usize) -> Self {
        Self { size, queue: Mutex::default() }
    }

    /// The cubes that come of the opening that ends first.
    fn queue(&self, opening: &InitialSearch, pace: &dyn Pace) -> Result<Arc<Queue>, Error> {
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
    recipe: &Recipe,
    proof: Proof<'_>,
    seed: u64,
    portfolio: &Portfolio,
    pace: &dyn Pace,
) -> Result<Option<Answer>, Error> {
    let Some(formula) = recipe.formula(problem, &|| pace.advance(0))? else { return Ok(None) };
    // A proof file holds the work of one solver.
    let is_alone = portfolio.size == 1 || matches!(proof, Proof::Checked(Some(_)));
    let opening = InitialSearch::new(&formula);
    let restarts = Restarts::new(problem, formula.shape.size.clauses);
    let listener = |bytes: &[u8]| {
        let goes_on = if is_alone { restarts.advance(work(bytes)) } else { opening.hear(bytes) };
        goes_on && pace.advance(work(bytes))
    };
    let load = |seed| Session::overheard(&formula, proof, seed, pace, listener);
    let Some(mut session) = load(seed)? else { return Ok(None) };
    let mut method = format!("{}, varisat", recipe.encoder.method(problem, None));
    let (mut finding, mut pending) = (session.solve(&[])?, PendingProof::default());
    let mut later_seeds = fastrand::Rng::with_seed(seed);
    while matches!(finding, Finding::Stopped) && restarts.restart() {
        drop(session);
        let Some(fresh) = load(later_seeds.u64(..))? else { return Ok(None) };
        session = fresh;
        finding = session.solve(&[])?;
    }
    let outcome = match finding {
        Finding::Square(square) => Outcome::Sat(square),
        Finding::Refuted => {
            // Only the winner of a race checks its proof.
            let Some(proved) = session.confirm(pace.stop(), || pace.claim())? else {
                return Ok(None);
            };
            pending = proved;
            Outcome::refuted(proof.is_checked())
        }
        Finding::Stopped if is_alone || !pace.advance(0) => return Ok(None),
        Finding::Stopped => {
            drop(session);
            let queue = portfolio.queue(&opening, pace)?;
            let finding = queue.work_off(&formula, proof, seed, pace)?;
            method += &format!(" on {} cubes", queue.len());
            match finding {
                Some(Finding::Square(square)) => Outcome::Sat(square),
                Some(Finding::Refuted) => {
                    Outcome::refuted_by_cubes(queue.len(), proof.is_checked())
                }
                Some(Finding::Stopped) | None => return Ok(None),
            }
        }
    };
    let answer = Answer::new(problem, Engine::Sat, method, outcome)?;
    pending.deliver(answer, pace.stop()).map(Some)
}

/// Looks for a square, not yet verified, under any streamliner. It has no way to say "none".
pub(crate) fn find(
    problem: &Problem,
    recipe: &Recipe,
    streamliner: Option<Streamliner>,
    seed: u64,
    pace: &dyn Pace,
) -> Result<Option<Square>, Error> {
    let Some(formula) = recipe.narrowed(problem, streamliner, &|| pace.advance(0))? else {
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
