//! Picks the construction for an order and a residuum.

use itertools::Itertools;

use super::circulant::circulant;
use super::paper::{blocks, rotated};
use super::sawtooth::sawtooth;
use super::{pandiagonal, tiles, triples};
use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::model::problem::{Kind, Presets, Problem};
use crate::model::square::{Line, Square, residuum};
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::sat::encode::Streamliner;
use crate::sat::recipe::Recipe;
use crate::sat::solver::embedded;

const PROPOSITION_2: &str = "Proposition 2";
const TILES: &str = "tiles of consecutive values";

/// Builds a verified square of any order but 2, in time and memory linear in its cells. For some orders,
/// the SAT solver first finds a small square to build from.
///
/// Left free, the residuum is (n² + 1) / 2 for an odd order, 2n for an order 4k, and n² / 2 for an
/// order 4k + 2. Seed 0 gives the construction in its plain form, and other seeds give variants.
/// A residuum out of reach is an [`Error::NoConstruction`] that lists those within it.
///
/// ```
/// assert_eq!(subsq_sat::construct(10, None, 0)?.residuum, Some(50));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NoConstruction`] if none reaches the residuum, and [`Error::Invalid`] for an order
/// beyond the limit.
pub fn construct(order: usize, residuum: Option<i64>, seed: u64) -> Result<Answer, Error> {
    construct_for(&Problem::new(order)?.with_residuum(residuum), seed)
}

/// The same for a problem, which may ask for an additive, associated or pandiagonal square.
///
/// # Errors
///
/// [`Error::NoConstruction`] if none reaches the residuum of a plain problem, and
/// [`Error::Invalid`] if none fits another.
pub fn construct_for(problem: &Problem, seed: u64) -> Result<Answer, Error> {
    let order = problem.order;
    let why = match matching(problem, seed, &Stop::new())? {
        Some((square, method)) => {
            return Answer::new(problem, Engine::Construction, method, Outcome::Sat(square));
        }
        None if problem.kind() == Kind::PLAIN => {
            return Err(Error::NoConstruction { order, reached: reached(order)? });
        }
        None if problem.kind().is_blank() => "none is known",
        None => "they take no other lines, values, given or limited cells, or rules",
    };
    Err(Error::Invalid(format!("no construction fits {problem}: {why}; solve it instead")))
}

/// A square of an order 4k that solves the problem, built from a square of order 4 by Proposition 2.
///
/// # Errors
///
/// [`Error::Invalid`] if the orders or the residuum do not fit, and [`Error::Rejected`] if the base
/// or the result is no solution.
pub fn construct_on(base: &Square, problem: &Problem) -> Result<Answer, Error> {
    let order = problem.order;
    let square = blocks(base, order)?;
    let reached = Problem::new(4)?.verify(base)? * (order as i64 / 4);
    if problem.residuum.is_some_and(|residuum| residuum != reached) {
        return Err(Error::Invalid(format!(
            "at order {order}, this base square gives residuum {reached}"
        )));
    }
    Answer::new(&problem.at(reached), Engine::Construction, PROPOSITION_2, Outcome::Sat(square))
}

/// A solution and the name of its construction, if one has the problem's order, residuum and
/// properties.
pub(crate) fn matching(
    problem: &Problem,
    seed: u64,
    stop: &Stop,
) -> Result<Option<(Square, &'static str)>, Error> {
    let Kind::Blank(presets) = problem.kind() else { return Ok(None) };
    let (order, Presets { additive, associated, pandiagonal }) = (problem.order, presets);
    let (n, plain) = (order as i64, problem.kind() == Kind::PLAIN);
    let reaches = |residuum: i64| problem.residuum.is_none_or(|asked| asked == residuum);
    let middle = reaches((n * n + 1) / 2);
    let tiled = order % 2 == 0 && order >= 8 && !associated && !pandiagonal;
    let shuffled = |square: Square| {
        if seed == 0 { square } else { square.reordered(&centrosymmetric(square.order(), seed)) }
    };
    let (square, name) = match order % 4 {
        _ if order == 2 => return Ok(None),
        1 | 3 if !middle => return Ok(None),
        1 | 3 if plain => (Some(odd(order, seed)), "Proposition 1"),
        1 | 3 if order % 3 != 0 && !additive => {
            (Some(pandiagonal::odd(&centrosymmetric(order, seed))), "orthogonal Latin squares")
        }
        1 | 3 if order >= 7 && !pandiagonal => (Some(shuffled(sawtooth(order))), "sawtooth bands"),
        1 | 3 if order >= 15 && !additive && !associated => {
            (Some(shifted(&triples::square(order), seed)), "triples of places")
        }
        0 | 2 if pandiagonal && !additive && !associated => {
            (even_pandiagonal(problem, seed, stop)?, "spread quadruples")
        }
        2 if plain && middle => (Some(shuffled(circulant(order))), "circulant tiles"),
        _ if tiled && plain && problem.residuum == Some(*problem.bounds().start()) => {
            (Some(shuffled(tiles::lowest(order))), TILES)
        }
        _ if tiled
            && (additive || problem.residuum.is_some())
            && reaches(tiles::additive_residuum(n)) =>
        {
            (Some(shuffled(tiles::additive(order))), TILES)
        }
        // Order 6 has too few tiles for a rule.
        2 if plain && order == 6 && reaches(5) => {
            (base(problem, Some(Streamliner::Tiles), seed, stop)?, TILES)
        }
        0 if !additive && !pandiagonal && problem.residuum.is_none_or(|r| r % (n / 4) == 0) => {
            let small = Problem::new(4)?
                .with_presets(presets)
                .at(problem.residuum.unwrap_or(2 * n) / (n / 4));
            let built = base(&small, None, seed, stop)?.map(|base| blocks(&shuffled(base), order));
            (built.transpose()?, PROPOSITION_2)
        }
        _ => return Ok(None),
    };
    Ok(square.map(|square| (square, name)))
}

/// The residua for which [`matching`] has a plain square.
fn reached(order: usize) -> Result<Vec<i64>, Error> {
    let n = order as i64;
    let mut reached = match order % 4 {
        _ if order == 2 => Vec::new(),
        0 => {
            let small = Problem::new(4)?;
            let scaled = |r: i64| {
                Ok::<_, Error>(base(&small.at(r), None, 0, &Stop::new())?.map(|_| r * (n / 4)))
            };
            (1..=16).filter_map(|r| scaled(r).transpose()).collect::<Result<_, _>>()?
        }
        _ => vec![(n * n + 1) / 2],
    };
    if order.is_multiple_of(2) && order >= 6 {
        reached.extend([*Problem::new(order)?.bounds().start(), tiles::additive_residuum(n)]);
    }
    Ok(reached.into_iter().sorted().dedup().collect())
}

/// A pandiagonal square that is spread from a smaller one.
fn even_pandiagonal(problem: &Problem, seed: u64, stop: &Stop) -> Result<Option<Square>, Error> {
    let n = problem.order;
    // The solver finds the orders 8 and 12, with the residuum that it is quickest at.
    let mut searched = [(12, 10, Streamliner::Quadruples), (8, 8, Streamliner::Octets)].into_iter();
    let small = match (
        pandiagonal::least_band_count(n),
        searched.find(|&(order, ..)| n.is_multiple_of(order)),
    ) {
        (Some(m), _) => Some(pandiagonal::even(&pandiagonal::shapes(m))),
        (None, Some((order, r, assumed)))
            if problem.residuum.is_none_or(|asked| asked == r * (n / order) as i64) =>
        {
            base(&Problem::new(order)?.with_pandiagonal(true).at(r), Some(assumed), seed, stop)?
        }
        _ if n.is_multiple_of(18) => Some(pandiagonal::even(pandiagonal::NINE)),
        _ => None,
    };
    let square = small.map(|small| shifted(&pandiagonal::spread(&small, n / small.order()), seed));
    let first_row = |square: &Square| residuum(square.line(Line::Row(0)));
    Ok(square
        .filter(|square| problem.residuum.is_none_or(|asked| first_row(square) == asked.into())))
}

/// A pandiagonal square stays one if it is moved round the torus.
fn shifted(square: &Square, seed: u64) -> Square {
    let n = square.order();
    let [down, right] = [seed, seed / n as u64].map(|by| (by % n as u64) as usize);
    Square::from_fn(n, |i, j| square.at((i + down) % n, (j + right) % n))
}

/// A small square from the solver.
fn base(
    problem: &Problem,
    streamliner: Option<Streamliner>,
    seed: u64,
    stop: &Stop,
) -> Result<Option<Square>, Error> {
    if problem.excluded().is_some() {
        return Ok(None);
    }
    let seed = fastrand::Rng::with_seed(seed).u64(..);
    embedded::find(problem, &Recipe::default(), streamliner, seed, stop)
}

/// Proposition 1, with the permutations that the seed picks.
fn odd(order: usize, seed: u64) -> Square {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut permutation = || {
        let mut others: Vec<usize> = (0..order).filter(|&k| k != order / 2).collect();
        if seed != 0 {
            rng.permute(&mut others);
        }
        others.insert(order / 2, order / 2);
        others
    };
    rotated(&permutation(), &permutation(), seed != 0 && rng.bool())
}

/// A seeded permutation that commutes with reversal; for seed 0, the identity.
fn centrosymmetric(n: usize, seed: u64) -> Vec<usize> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut permutation: Vec<usize> = (0..n).collect();
    for k in (0..n / 2).filter(|_| seed != 0) {
        let other = rng.below(k + 1);
        let other = if rng.bool() { other } else { n - 1 - other };
        permutation.swap(k, other);
        if k + other != n - 1 {
            permutation.swap(n - 1 - k, n - 1 - other);
        }
    }
    permutation
}
