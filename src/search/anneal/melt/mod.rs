//! Melts a square from the nearer edge of the spectrum.
//!
//! Near an edge the values must lie in short [cycles], which cooling a random square never finds. So
//! this starts with the cycles, and lets in just enough disorder for the residuum.
//!
//! 1. **[Blur](blur)** the cycles until the lines have the residuum on average.
//! 2. **Sweep.** Neighbouring values trade places wherever that lowers the squared errors.
//! 3. **Mend.** The same moves, at a falling temperature and mostly on wrong lines, clear the rest.
//!
//! The last errors are the hard part, since a move changes four lines and mends one or two. So the blur
//! leaves *levers*: neighbouring values on one line, which the sweeps keep together. A lever moves an
//! error between just two lines, and errors wander along the levers until they meet and cancel.

pub(super) mod blur;
mod cycles;
mod ladder;

use fastrand::Rng;

use super::accepts;
use crate::model::problem::{Kind, Problem};
use crate::model::square::Square;
use crate::run::pace::{Pace, pause};
use crate::run::random::PortableRng;
use blur::Blur;
use ladder::{Goal, Ladder};

/// The moves between looks at the clock, the temperature and the wrong lines, and the race time of one.
const STRIDE: usize = 256;
const WORK_PER_MOVE: u64 = 30;

/// The moves of the first run: so many, and so many more for each cell. Each run is half as long again.
const FIRST_RUN: [usize; 2] = [30_000, 30];

/// The edges need the hot start. The first run of a large order does without, which is far quicker.
const HOT: f64 = 0.5;
const WARM: f64 = 0.2;
const COLD: f64 = 0.12;
const COLD_WITH_SUMS: f64 = 0.25;

/// Out of 256 moves, how many start from a wrong line.
const FOCUSED: u8 = 192;
const FOCUSED_WITH_SUMS: u8 = 64;

/// Whether the problem is a plain or an additive one, with room for the cycles.
pub(crate) fn applies(problem: &Problem) -> bool {
    problem.order >= 7 && matches!(problem.kind(), Kind::PLAIN | Kind::ADDITIVE)
}

/// The bytes of one search.
pub(crate) fn memory(problem: &Problem) -> u64 {
    128 * problem.size() as u64
}

/// The problem must not be [`futile`](super::futile).
pub(crate) async fn search(problem: &Problem, rng: &mut Rng, pace: &dyn Pace) -> Option<Square> {
    let (n, size, residuum) = (problem.order, problem.size(), *problem.open_residua().first()?);
    let goal = Goal {
        order: n,
        residuum,
        sum: (problem.kind() != Kind::PLAIN).then(|| problem.magic_sum() as i64),
    };
    let mut moves = FIRST_RUN[0] + FIRST_RUN[1] * size;
    let mut hot = (32.0 / n as f64).clamp(WARM, HOT);
    loop {
        let Blur { cells, levers } = blur::start(n, residuum, rng, pace)?;
        let mut ladder = Ladder::new(goal, &cells);
        sweep(&mut ladder, &levers, pace)?;
        if mend(&mut ladder, goal, moves, hot, rng, pace).await? {
            return Some(ladder.square());
        }
        (moves, hot) = (moves + moves / 2, HOT);
    }
}

/// Goes up and down the ladder while that lowers the cost by much. A lever moves as a whole.
fn sweep(ladder: &mut Ladder, levers: &[usize], pace: &dyn Pace) -> Option<()> {
    let size = levers.len();
    let is_lever = |ladder: &Ladder, place: usize| {
        place + 1 < size && levers[ladder.cell_at(place)] == ladder.cell_at(place + 1)
    };
    for round in 0.. {
        let before = ladder.cost();
        for k in 0..size - 1 {
            let place = if round % 2 == 0 { k } else { size - 2 - k };
            let (below, above) =
                (place > 0 && is_lever(ladder, place - 1), is_lever(ladder, place + 1));
            if !below && !above {
                if ladder.price(place) < 0 {
                    ladder.trade(place);
                }
            } else if below != above {
                let (cost, second) = (ladder.cost(), if below { place - 1 } else { place + 1 });
                ladder.trade(place);
                let is_better = ladder.cost() + ladder.price(second) < cost;
                ladder.trade(if is_better { second } else { place });
            }
        }
        if !pace.advance(size as u64 * WORK_PER_MOVE / 2) {
            return None;
        }
        if ladder.cost() >= before - before / 200 {
            break;
        }
    }
    Some(())
}

/// Anneals for this many moves, and says whether the square is right.
async fn mend(
    ladder: &mut Ladder,
    goal: Goal,
    moves: usize,
    hot: f64,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> Option<bool> {
    let (n, mut wrong) = (goal.order, Vec::new());
    let (cold, focus) =
        if goal.sum.is_some() { (COLD_WITH_SUMS, FOCUSED_WITH_SUMS) } else { (COLD, FOCUSED) };
    let strides = moves / STRIDE.max(n);
    for stride in 0..strides {
        let temperature = hot * (cold / hot).powf(stride as f64 / strides as f64);
        ladder.wrong_lines(&mut wrong);
        for _ in 0..STRIDE.max(n) {
            if ladder.cost() == 0 {
                return Some(true);
            }
            let place = if rng.u8(..) < focus {
                let place = ladder.place_on(wrong[rng.below(wrong.len())], rng.below(n));
                place.saturating_sub(rng.below(2)).min(n * n - 2)
            } else {
                rng.below(n * n - 1)
            };
            if accepts(ladder.price(place), temperature, rng) {
                ladder.trade(place);
            }
        }
        if !pace.advance(STRIDE.max(n) as u64 * WORK_PER_MOVE) {
            return None;
        }
        pause(pace).await;
    }
    Some(ladder.cost() == 0)
}
