//! The search for any problem: simulated annealing in sweeps up the values.
//!
//! A sweep offers each value a swap with the one that is a fixed number of places above it. The cost
//! is the sum of the squared errors, with two additions:
//!
//! - Each equation **remembers** its recent errors, so one that stays wrong pushes ever harder.
//! - Successive values in one group earn a bonus. Such a **lever** can be swapped with no harm to
//!   that group, and the last errors need many of those to wander until they cancel.
//!
//! Conditions that are not equations add their [penalties](super::penalties) to that cost.
//!
//! A run fixes the unknown totals, cools, and stays cold. One that fails is followed by a longer one.

use std::ops::Range;

use fastrand::Rng;
use fearless_simd::{Level, Simd, dispatch};

use super::initial_state::InitialState;
use super::lanes::{Lanes, Swap};
use super::penalties::Penalties;
use super::schedule::{FADING, FAR_DOUBLING, SLACKS, Schedule};
use super::target_totals::TargetTotals;
use crate::model::problem::Problem;
use crate::model::problem::equations::R;
use crate::model::square::Square;
use crate::run::budget::Budget;
use crate::run::pace::{Pace, pause};

/// The first run has this many swaps, but no fewer sweeps than that.
const FIRST_SWAPS: usize = 2_000_000;
const FIRST_SWEEPS: usize = 500;

/// It offers to pause after about this many.
const SWAPS_PER_TURN: usize = 1 << 15;

/// Each run is this many times as long as the last.
const GROWTH: f64 = 1.25;

/// Large errors call for long swaps, but a swap costs as much as it is long.
const MAX_LEAST_DISTANCE: i64 = 128;

/// The race time of a [`Budget`]'s steps between two looks.
const LOOK: u64 = 100_000;

/// The race time between looks at the clock. It runs at about a third of the real time, which gives
/// this search, the likeliest to answer, three shares of a core.
const STRIDE: usize = 1 << 14;

/// The bytes of one search.
pub(crate) fn memory(problem: &Problem) -> u64 {
    let (size, equations) = (problem.value_count(), InitialState::new(problem).equations.len());
    let conditions = problem.system().conditions.iter();
    let penalties: usize =
        conditions.map(|it| 128 + 2048 * it.totals().len().saturating_sub(1)).sum();
    Lanes::memory(size, equations) + (48 * size + 16 * equations + penalties) as u64
}

/// The problem must not be [`futile`](super::futile).
pub(crate) async fn search(problem: &Problem, rng: &mut Rng, pace: &dyn Pace) -> Option<Square> {
    search_with(Level::new(), problem, rng, pace).await
}

/// Every level of vector instructions gives the same square.
async fn search_with(
    level: Level,
    problem: &Problem,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> Option<Square> {
    let (start, budget) = (&InitialState::new(problem), &Budget::asking(|| pace.advance(LOOK)));
    let targets = TargetTotals::new(problem, start, rng, budget)?;
    let (places, schedule) = (&start.movable(), &Schedule::new(problem, &start.equations, rng));
    let mut sweeps = (FIRST_SWAPS / problem.value_count()).max(FIRST_SWEEPS) as f64;
    for run in 0.. {
        budget.spend(targets.work())?;
        let Some(totals) = targets.pick(run, rng) else { continue };
        // Every other run starts from a melted square, whose cycles would not survive any heat.
        let is_melted = run % 2 == 0 && start.suits_melting(totals[R]);
        let ranks =
            if is_melted { start.melted(totals[R], rng, pace)? } else { start.fill(rng)? };
        let errors = start.errors(&ranks, &totals, budget)?;
        let lanes = Lanes::new(problem, &start.equations, &ranks, &errors, budget)?;
        let doubling = if run % 3 == 1 { FAR_DOUBLING } else { schedule.doubling };
        let penalties = match problem.system().conditions[..] {
            [] => None,
            _ => Some(Penalties::new(problem, start.values(&ranks), budget)?),
        };
        let mut chain = MarkovChain {
            lanes,
            penalties,
            unit: 0.0,
            start,
            places,
            schedule,
            doubling,
            rng,
            pace,
            work: 0,
        };
        for (scale, share) in schedule.stages(!is_melted) {
            dispatch!(level, simd => chain.lanes.rescale(simd, scale));
            chain.unit = (scale * problem.value_step() as f32).powi(2);
            let mut left = (share * sweeps) as usize;
            while left > 0 && !chain.is_solved() {
                let some = left.min(1 + SWAPS_PER_TURN / problem.value_count());
                dispatch!(level, simd => chain.stage(simd, some))?;
                left -= some;
                pause(pace).await;
            }
            if chain.is_solved() {
                return Some(chain.lanes.square(problem.order));
            }
        }
        sweeps *= GROWTH;
    }
    None
}

struct MarkovChain<'a> {
    lanes: Lanes,
    penalties: Option<Penalties>,
    /// What a penalty of 1 adds to a price, at the current temperature.
    unit: f32,
    start: &'a InitialState<'a>,
    /// The ranks that may move, in increasing order.
    places: &'a [u32],
    schedule: &'a Schedule,
    doubling: f64,
    rng: &'a mut Rng,
    pace: &'a dyn Pace,
    /// Since the last look at the clock.
    work: usize,
}

impl MarkovChain<'_> {
    #[inline(always)]
    fn is_solved(&self) -> bool {
        self.lanes.is_solved() && self.penalties.as_ref().is_none_or(Penalties::is_solved)
    }

    /// Sweeps at one temperature, unless the square is solved. `None` if the race is over.
    #[inline(always)]
    fn stage<S: Simd>(&mut self, simd: S, sweeps: usize) -> Option<()> {
        for _ in 0..sweeps {
            if self.is_solved() {
                break;
            }
            let distance = self.distance();
            // Longer sweeps change too little to count as time passing.
            if distance == 1 {
                self.lanes.remember(simd, FADING, self.schedule.learning);
                self.penalties.iter_mut().for_each(Penalties::remember);
            }
            self.sweep(simd, distance)?;
            self.spend(16)?;
        }
        Some(())
    }

    /// Mostly as short as the errors allow, and now and then far longer.
    #[inline(always)]
    fn distance(&mut self) -> usize {
        let least = self.lanes.mean_error() / self.schedule.near_error;
        let mut least = least.clamp(1, MAX_LEAST_DISTANCE) as u32;
        while (least as usize) < self.places.len() / 2 && self.rng.f64() < self.doubling {
            least *= 2;
        }
        self.rng.u32(least..2 * least) as usize
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work < STRIDE || self.pace.advance(std::mem::take(&mut self.work) as u64))
            .then_some(())
    }

    /// Offers each place a swap with the one that is `distance` further.
    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, distance: usize) -> Option<()> {
        let width = self.lanes.width();
        let (mut place, end) = (0, self.places.len().saturating_sub(distance));
        let (work, turn) = (
            width * (2 + distance) + if self.penalties.is_some() { 16 } else { 0 },
            self.rng.u16(..) as usize,
        );
        while place < end && !self.is_solved() {
            let offers =
                ProposedSwaps { places: place..end.min(place + 1 + STRIDE / work), distance, turn };
            // With these few cases spelt out, most sweeps run in a loop of straight code.
            let (next, is_taken) = match (self.start.mirror(), width) {
                _ if self.penalties.is_some() => self.first_taken_with_penalties(simd, offers),
                (None, 1) => self.first_taken(simd, offers, 1, None),
                (None, 2) => self.first_taken(simd, offers, 2, None),
                (mirror, _) => self.first_taken(simd, offers, width, mirror),
            };
            if is_taken {
                self.make(simd, self.swap_at(next - 1, distance));
            }
            self.spend(work * (next - place))?;
            place = next;
        }
        Some(())
    }

    /// Goes through some offers until one passes the Metropolis rule. Gives the next place, and
    /// whether one did.
    #[inline(always)]
    fn first_taken<S: Simd>(
        &self,
        simd: S,
        ProposedSwaps { places, distance, turn }: ProposedSwaps,
        width: usize,
        mirror: Option<usize>,
    ) -> (usize, bool) {
        for place in places.clone() {
            let price = self.price(simd, self.swap_at(place, distance), width, mirror);
            if price <= self.schedule.slacks[(turn + place) % SLACKS] {
                return (place + 1, true);
            }
        }
        (places.end, false)
    }

    /// The same where there are penalties. Those of a swap that passes are already changed.
    #[inline(always)]
    fn first_taken_with_penalties<S: Simd>(
        &mut self,
        simd: S,
        ProposedSwaps { places, distance, turn }: ProposedSwaps,
    ) -> (usize, bool) {
        let mirror = self.start.mirror();
        for place in places.clone() {
            let (a, b) = self.swap_at(place, distance);
            let price = self.price(simd, (a, b), self.lanes.width(), mirror);
            let (slack, (x, y)) =
                (self.schedule.slacks[(turn + place) % SLACKS], self.cells((a, b)));
            let mirrored =
                mirror.filter(|&sum| a + b < sum).map(|sum| self.cells((sum - b, sum - a)));
            let is_allowed = price < i32::MAX && self.allows((a, b));
            let Some(penalties) = self.penalties.as_mut().filter(|_| is_allowed) else { continue };
            // Penalties take longer to work out, and can make up for the price only if they can fall.
            if price > slack && !(penalties.involves(x) || penalties.involves(y)) {
                continue;
            }
            let change = penalties.swap(x, y) + mirrored.map_or(0.0, |(x, y)| penalties.swap(x, y));
            if price as f32 + self.unit * change <= slack as f32 {
                penalties.keep();
                return (place + 1, true);
            }
            penalties.undo();
        }
        (places.end, false)
    }

    /// What a swap and any mirror image add to the cost of the equations, or the greatest number if it
    /// is not to be made.
    #[inline(always)]
    fn price<S: Simd>(&self, simd: S, (a, b): Swap, width: usize, mirror: Option<usize>) -> i32 {
        let (lanes, bonus) = (&self.lanes, self.schedule.bonus);
        match mirror {
            None if a + 1 == b => lanes.price(simd, width, &[(a, a + 1)], bonus),
            // The two swaps mirror each other, so the cost moves in double steps.
            Some(sum) if 2 * b < sum => {
                lanes.price(simd, width, &[(a, b), (sum - b, sum - a)], bonus) / 2
            }
            Some(sum) if a + b != sum => i32::MAX,
            _ => lanes.price(simd, width, &[(a, b)], bonus),
        }
    }

    #[inline(always)]
    fn cells(&self, (a, b): Swap) -> (usize, usize) {
        (self.lanes.cell_of(a), self.lanes.cell_of(b))
    }

    /// Whether the domains of both cells allow a swap.
    #[inline(always)]
    fn allows(&self, (a, b): Swap) -> bool {
        let (x, y) = self.cells((a, b));
        self.start.allows(x, b) && self.start.allows(y, a)
    }

    #[inline(always)]
    fn swap_at(&self, place: usize, distance: usize) -> Swap {
        (self.places[place] as usize, self.places[place + distance] as usize)
    }

    /// Makes a swap, and its mirror image if it has one, unless a cell's domain forbids it.
    #[inline(always)]
    fn make<S: Simd>(&mut self, simd: S, (a, b): Swap) {
        if self.allows((a, b)) {
            self.lanes.swap(simd, (a, b));
            if let Some(sum) = self.start.mirror().filter(|&sum| a + b != sum) {
                self.lanes.swap(simd, (sum - b, sum - a));
            }
        }
    }
}

/// A stretch of a sweep.
struct ProposedSwaps {
    places: Range<usize>,
    distance: usize,
    /// Where the sweep starts among the slacks.
    turn: usize,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::scheduler::interleave;
    use crate::run::stop::Stop;

    #[test]
    fn the_portable_path_gives_the_same_squares() {
        let spaced = Problem::builder(7).values((1..=49).map(|k| 1000 * (k + k / 3))).build();
        let problems = [
            spaced.unwrap(),
            Problem::new(8).unwrap().with_residuum(30).with_associated(true),
            Problem::new(9).unwrap().with_additive(true),
            Problem::new(50).unwrap().without_diagonals(),
        ];
        for problem in problems {
            let [best, portable] = [Level::new(), Level::baseline()].map(|level| {
                let search = interleave(&[0], &Stop::new(), async |_, pace| {
                    Ok(search_with(level, &problem, &mut Rng::with_seed(1), pace).await)
                });
                search.unwrap()
            });
            assert_eq!(best, portable);
            problem.verify(&best.unwrap()).unwrap();
        }
    }
}
