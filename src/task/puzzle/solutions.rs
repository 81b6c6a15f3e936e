//! The squares that puzzles are made of, each unlike the last.

use fastrand::Rng;

use crate::error::Error;
use crate::model::problem::{Kind, Problem};
use crate::model::square::Square;
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::search::construct::catalogue;
use crate::search::count::CountOptions;
use crate::task::list::squares;
use crate::task::plan::{Options, Strategy};
use crate::task::solve::solve;

type Varied<'a> = Box<dyn Iterator<Item = Result<Square, Error>> + 'a>;

/// If they come to an end, they are all that the problem has.
///
/// Where squares abound, each is annealed from a random one: the variants of a construction look much
/// alike, and a pupil would soon see the pattern.
pub(super) fn varied_squares<'a>(
    problem: &'a Problem,
    seed: u64,
    stop: &'a Stop,
) -> Result<Varied<'a>, Error> {
    let abound = match problem.kind() {
        _ if problem.order <= 4 || problem.excluded().is_some() => false,
        Kind::PLAIN => true,
        Kind::Blank(presets) if !presets.pandiagonal && !presets.additive => {
            catalogue::matching(problem, 0, stop)?.is_some()
        }
        _ => false,
    };
    if !abound {
        let listing = CountOptions::default().with_threads(1).with_seed(seed);
        return Ok(Box::new(squares(problem, &listing, stop)?));
    }
    // A free residuum is drawn from the middle half, where squares are the least orderly.
    let (mut rng, open) = (Rng::with_seed(seed), problem.open_residua());
    let is_drawn = problem.kind() == Kind::PLAIN && problem.residuum.is_none();
    Ok(Box::new(std::iter::repeat_with(move || {
        let drawn = is_drawn.then(|| open[open.len() / 4 + rng.below(open.len().div_ceil(2))]);
        let options = Options::default().with_strategy(Strategy::Anneal).with_seed(rng.u64(..));
        let answer =
            solve(&problem.clone().with_residuum(drawn.or(problem.residuum)), &options, stop)?;
        answer.square().cloned().ok_or_else(|| stop.error())
    })))
}
