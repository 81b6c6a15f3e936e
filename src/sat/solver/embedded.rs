//! Puts a problem to the embedded solver, varisat.

use std::time::Instant;

use super::export::Draft;
use super::session::{Accepted, Finding, Proof, Session};
use crate::answer::{Answer, Engine, Outcome, Statistics};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::Pace;
use crate::sat::cnf::Size;
use crate::sat::encode::{Encoded, Encoder, Streamliner};
use crate::square::Square;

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
    let Some(mut session) = Session::new(formula, proof, seed, pace)? else { return Ok(None) };
    statistics.encode = start.elapsed();
    let finding = session.solve(&[])?;
    statistics.solve = start.elapsed() - statistics.encode;
    let closed = match finding {
        Finding::Square(square) => {
            return Ok(Some(Solved { outcome: Outcome::Sat(square), statistics, draft: None }));
        }
        Finding::Refuted => session.close(),
        Finding::Stopped => None,
    };
    // Only the winner of a race checks its proof.
    let Some(closed) = closed.filter(|_| pace.claim()) else { return Ok(None) };
    let Some(Accepted { proof_checked, draft }) = closed.check(pace.stop())? else {
        return Ok(None);
    };
    if proof_checked {
        statistics.check = start.elapsed() - statistics.encode - statistics.solve;
    }
    let not = if proof_checked { "" } else { "not " };
    let reason = format!("the solver refuted the formula, and its proof was {not}checked");
    Ok(Some(Solved { outcome: Outcome::Unsat { reason, proof_checked }, statistics, draft }))
}
