//! An unbiased estimate of the chance that a random arrangement passes a series of tests.
//!
//! A population of arrangements has passed the tests so far. The next *stage* draws one of them,
//! shuffles it in a way that keeps those tests passed, and applies its own. The hits are the next
//! population, and the rates of the stages multiply. A stage draws until it has one hit more than it
//! keeps, and leaves that last draw out, which makes its rate unbiased: the alive particle filter.

use fastrand::Rng;

use crate::run::random::PortableRng;
use crate::run::stop::Stop;

/// The arrangements that a stage keeps.
const POPULATION: usize = 128;

/// A stage gives up after this many draws, with the hits that it has.
const MAX_DRAWS: usize = 2048 * POPULATION;

/// Values, or whatever else the stages keep.
pub(super) type Arrangement = [u16];

pub(super) trait Stages {
    /// Any arrangement: the first stages shuffle all that they test.
    fn start(&self) -> Vec<u16>;

    /// For each stage, how many different results its shuffle can have, or more.
    fn varieties(&self) -> Vec<f64>;

    /// Shuffles an arrangement for a stage, and says whether it passes.
    fn attempt(&mut self, stage: usize, arrangement: &mut Arrangement, rng: &mut Rng) -> bool;
}

/// The logarithm of one run's estimate, which may be that of 0. `None` if it was stopped.
pub(super) fn ln_chance(stages: &mut impl Stages, rng: &mut Rng, stop: &Stop) -> Option<f64> {
    let (mut population, mut hits, mut ln) = (stages.start(), Vec::new(), 0.0);
    let length = population.len();
    for (stage, variety) in stages.varieties().into_iter().enumerate() {
        if stop.is_raised() {
            return None;
        }
        // More draws than this would only meet the same arrangements again.
        let size = population.len() / length;
        let (most, mut draws) = (MAX_DRAWS.min((2.0 * variety * size as f64) as usize), 0);
        hits.clear();
        while draws < most {
            let parent = &mut population[length * rng.below(size)..][..length];
            if stages.attempt(stage, parent, rng) {
                if hits.len() == POPULATION * length {
                    break;
                }
                hits.extend_from_slice(parent);
            }
            draws += 1;
        }
        ln += ((hits.len() / length) as f64 / draws as f64).ln();
        if hits.is_empty() {
            break;
        }
        std::mem::swap(&mut population, &mut hits);
    }
    Some(ln)
}

/// Makes the entries at `places` a uniformly random choice from those and all later ones.
pub(super) fn draw(entries: &mut [u16], places: std::ops::Range<usize>, rng: &mut Rng) {
    for place in places {
        entries.swap(place, place + rng.u32(..(entries.len() - place) as u32) as usize);
    }
}

/// Takes the residuum of some values, with no sorting.
pub(super) struct Thresholds {
    /// Bit v − 1 stands for v. All are clear between two uses.
    words: Vec<u64>,
}

impl Thresholds {
    pub fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)] }
    }

    /// The number of thresholds that an odd number of the values reach.
    #[inline]
    pub fn residuum(&mut self, values: impl Iterator<Item = u16>) -> i64 {
        for value in values {
            self.words[usize::from(value - 1) / 64] |= 1 << ((value - 1) % 64);
        }
        let (mut above, mut odd) = (0_u64, 0);
        for word in self.words.iter_mut().rev() {
            let parities = [1, 2, 4, 8, 16, 32]
                .iter()
                .fold(std::mem::take(word), |bits, shift| bits ^ bits >> shift)
                ^ above;
            odd += parities.count_ones();
            above = (parities & 1).wrapping_neg();
        }
        odd.into()
    }
}
