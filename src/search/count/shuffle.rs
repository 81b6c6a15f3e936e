//! All squares in a uniformly random order, where they can be gone through quickly.
//!
//! The series engine first collects their orbits, which are far fewer. That numbers the squares, and a
//! Fisher–Yates shuffle then draws one number after another.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;
use itertools::Itertools;

use super::{CountOptions, parts};
use crate::answer::squares::{Verified, verified};
use crate::model::problem::Problem;
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::search::series::{self, Effort, Orbit, ResumePoint, Series};

/// The work that collecting may take, in series or values looked at: about a second's worth. It is
/// counted and not timed, so that a seed gives the same list on any machine.
const MAX_WORK: u64 = 1 << 28;

/// What each orbit adds to that, which also limits their memory.
const WORK_PER_ORBIT: usize = 1 << 9;

/// The collection is given up early if it is not on course to finish once this share of the work is done.
const TRIAL_SHARE: f64 = 1.0 / 32.0;

/// An orbit of a part, and the number of squares in all orbits before it.
struct Numbered {
    first: u64,
    part: usize,
    orbit: Orbit,
}

/// `None` if the squares cannot be gone through quickly, or if `stop` is raised first.
pub(crate) fn shuffled(problem: &Problem, seed: u64, stop: &Stop) -> Option<Verified> {
    let (series, orbits, total) = collect(problem, stop)?;
    // Only the places of the shuffle that no longer hold their own number are kept.
    let (mut rng, mut moved) = (Rng::with_seed(seed), HashMap::new());
    let squares = (0..total).map(move |place| {
        let drawn = rng.u64(place..total);
        let displaced = moved.remove(&place).unwrap_or(place);
        let number = if drawn == place {
            displaced
        } else {
            moved.insert(drawn, displaced).unwrap_or(drawn)
        };
        let Numbered { first, part, orbit } =
            &orbits[orbits.partition_point(|it| it.first <= number) - 1];
        Ok(series.squares_of(*part, orbit.clone()).swap_remove((number - first) as usize))
    });
    Some(verified(problem.clone(), squares, stop.clone()))
}

/// The orbits that have squares, and the number of all those.
fn collect(problem: &Problem, stop: &Stop) -> Option<(Series, Vec<Numbered>, u64)> {
    if !series::counts(problem) || series::effort(problem) != Effort::Quick {
        return None;
    }
    let (work, share_done) = (Cell::new(0), Cell::new(0.0));
    let proceed = &|more: usize| {
        work.update(|work| work + more as u64);
        let allowed = (TRIAL_SHARE + 1.5 * share_done.get()).min(1.0);
        work.get() as f64 <= allowed * MAX_WORK as f64 && !stop.is_raised()
    };
    let residua = parts(problem, &CountOptions::default(), false)
        .iter()
        .map(|part| part.residuum)
        .collect_vec();
    let series = Series::new(problem, &residua, true, proceed)?;
    let of_part = |part: usize| (0..series.units(part)).map(move |unit| (part, unit));
    let mut units = (0..residua.len()).flat_map(of_part).collect_vec();
    // In a mixed order, the first units are typical of all.
    Rng::with_seed(0).permute(&mut units);
    let (mut orbits, mut total) = (Vec::new(), 0);
    for (done, &(part, unit)) in units.iter().enumerate() {
        share_done.set(done as f64 / units.len() as f64);
        let flow = series.visit(part, unit, &mut ResumePoint::new(), proceed, &mut |orbit| {
            let size = series.size_of(part, &orbit);
            if size > 0 {
                orbits.push(Numbered { first: total, part, orbit });
                total += size;
            }
            if proceed(WORK_PER_ORBIT) { Continue(()) } else { Break(()) }
        });
        if flow.is_break() || !proceed(series.work_per_unit(part)) {
            return None;
        }
    }
    Some((series, orbits, total))
}
