//! Picks the construction for an order and a residuum.

use super::circulant::circulant;
use super::pandiagonal::pandiagonal;
use super::paper::{blocks, rotated};
use super::tiles::consecutive;
use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::alone;
use crate::run::stop::Stop;
use crate::sat::encode::Encoder;
use crate::sat::solver::embedded::{self, Proof};
use crate::square::Square;

const PROPOSITION_2: &str = "Proposition 2";

/// Builds a verified square of any order but 2, in time and memory linear in its cells.
///
/// Left free, the residuum is (n² + 1) / 2 for an odd order, 2n for an order 4k, and n² / 2 for an
/// order 4k + 2. Seed 0 gives the construction in its plain form, and other seeds give variants.
/// A residuum out of reach is an [`Error::NoConstruction`] that lists those within it.
pub fn construct(order: usize, residuum: Option<u64>, seed: u64) -> Result<Answer, Error> {
    let problem = Problem::new(order)?.with_residuum(residuum);
    match matching(&problem, seed)? {
        Some((square, method)) => {
            Answer::new(&problem, Engine::Construction, method, Outcome::Sat(square))
        }
        None => Err(Error::NoConstruction { order, reached: reached(order)? }),
    }
}

/// Builds a square of an order 4k from this order-4 square.
pub fn construct_from(base: &Square, order: usize, residuum: Option<u64>) -> Result<Answer, Error> {
    let square = blocks(base, order)?;
    let reached = Problem::new(4)?.verify(base)? * (order as u64 / 4);
    if residuum.is_some_and(|residuum| residuum != reached) {
        return Err(Error::Invalid(format!(
            "at order {order}, this base square gives residuum {reached}"
        )));
    }
    Answer::new(
        &Problem::new(order)?.at(reached),
        Engine::Construction,
        PROPOSITION_2,
        Outcome::Sat(square),
    )
}

/// A solution and the name of its construction, if one has the problem's order, residuum and
/// properties.
pub(crate) fn matching(
    problem: &Problem,
    seed: u64,
) -> Result<Option<(Square, &'static str)>, Error> {
    let (order, n) = (problem.order, problem.order as u64);
    let reaches = |residuum: u64| problem.residuum.is_none_or(|asked| asked == residuum);
    Ok(Some(match order % 4 {
        _ if order == 2 || problem.additive || problem.given.is_some() => return Ok(None),
        _ if !problem.is_plain() && matches!(order % 6, 1 | 5) && reaches((n * n).div_ceil(2)) => {
            (pandiagonal(&centrosymmetric(order, seed)), "orthogonal Latin squares")
        }
        _ if !problem.is_plain() => return Ok(None),
        1 | 3 if reaches((n * n).div_ceil(2)) => (odd(order, seed), "Proposition 1"),
        2 if reaches(n * n / 2) => (shuffled(&circulant(order), seed), "circulant tiles"),
        2 if reaches(n - 1) => (shuffled(&consecutive(order), seed), "tiles of consecutive values"),
        0 if problem.residuum.is_none_or(|asked| asked % (n / 4) == 0) => {
            match base(problem.residuum.unwrap_or(2 * n) / (n / 4), seed)? {
                Some(base) => (blocks(&shuffled(&base, seed), order)?, PROPOSITION_2),
                None => return Ok(None),
            }
        }
        _ => return Ok(None),
    }))
}

/// The residua for which [`matching`] has a square.
fn reached(order: usize) -> Result<Vec<u64>, Error> {
    let n = order as u64;
    Ok(match order % 4 {
        _ if order == 2 => Vec::new(),
        2 => vec![n - 1, n * n / 2],
        0 => {
            let scaled = |r: u64| Ok::<_, Error>(base(r, 0)?.map(|_| r * (n / 4)));
            (1..=16).filter_map(|r| scaled(r).transpose()).collect::<Result<_, _>>()?
        }
        _ => vec![(n * n).div_ceil(2)],
    })
}

/// An order-4 square from the solver, which takes milliseconds.
fn base(residuum: u64, seed: u64) -> Result<Option<Square>, Error> {
    let (problem, seed) = (Problem::new(4)?.at(residuum), fastrand::Rng::with_seed(seed).u64(..));
    if problem.excluded().is_some() {
        return Ok(None);
    }
    let answer = alone(&Stop::new(), |pace| {
        embedded::answer(&problem, &Encoder::default(), Proof::Unchecked, seed, pace)
    })?;
    Ok(answer.and_then(|answer| answer.square().cloned()))
}

/// Proposition 1, with the permutations that the seed picks.
fn odd(order: usize, seed: u64) -> Square {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut permutation = || {
        let mut others: Vec<usize> = (0..order).filter(|&k| k != order / 2).collect();
        if seed != 0 {
            rng.shuffle(&mut others);
        }
        others.insert(order / 2, order / 2);
        others
    };
    rotated(&permutation(), &permutation(), seed != 0 && rng.bool())
}

/// The square with its rows and columns reordered alike.
fn shuffled(square: &Square, seed: u64) -> Square {
    square.reordered(&centrosymmetric(square.order(), seed))
}

/// A seeded permutation that commutes with reversal; for seed 0, the identity.
fn centrosymmetric(n: usize, seed: u64) -> Vec<usize> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut permutation: Vec<usize> = (0..n).collect();
    for k in (0..n / 2).filter(|_| seed != 0) {
        let other = rng.usize(..=k);
        let other = if rng.bool() { other } else { n - 1 - other };
        permutation.swap(k, other);
        if k + other != n - 1 {
            permutation.swap(n - 1 - k, n - 1 - other);
        }
    }
    permutation
}
