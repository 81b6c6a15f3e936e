//! The engine for whole lines: it finds, lists and counts exact covers by series. It shares no
//! search code with SAT, so that each checks the other.
//!
//! A *series* is a set of n values that can form a line. There are three searches, because they
//! can take different things for granted:
//!
//! | search | takes | since |
//! | --- | --- | --- |
//! | [`exact_cover`] | blank squares up to order 8 | no line is tied to a place, one choice of sets stands for 32 squares or more |
//! | [`counting_kernel`] | the same up to order 5, only to count | a count needs no square, it tests 64 choices of columns at once |
//! | [`backtracking`] | given cells and problem files | those tie the groups to their places, it must fill cell by cell |
//!
//! [`Series`] picks among them. The tests compare the first two, unit by unit.

mod backtracking;
mod counting_kernel;
mod exact_cover;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::{Mutex, OnceLock};

use fastrand::Rng;
use fearless_simd::Level;
use itertools::Itertools;
use num_traits::PrimInt;

use crate::analysis::symmetry::Symmetries;
use crate::model::problem::{Kind, Problem};
use crate::model::square::Square;
use crate::run::budget::{Budget, unlimited};
use crate::run::pace::{Pace, pause};
use crate::run::random::PortableRng;
use crate::run::threads::lock;
use backtracking::{Choices, Completion, MAX_BLANKS, cell_order};
use counting_kernel::{Columns, packing};
use exact_cover::{Family, MAX_COUNTED, Placement};

/// Hears of the work done, in series or values looked at, and says whether to go on.
pub(crate) type Proceed<'a> = &'a dyn Fn(usize) -> bool;

/// Where a visit to a unit goes on after `Proceed` has said no. It starts out empty.
pub(crate) type ResumePoint = Vec<usize>;

/// The search cell by cell is far quicker with up to this many values.
pub(crate) const MAX_VALUES_WITH_TABLES: usize = 64;

/// The work that is reported at a time.
const BATCH: usize = 1 << 16;

/// Race time for each of those.
const WORK_PER_SERIES: u64 = 4;

/// The problems that the engine goes through whole, in words.
pub(crate) const REACH: &str =
    "orders up to 5, additive order 6, and given cells or problem files with up to 1024 blanks";

/// Whether the engine can count and list the problem's squares.
pub(crate) fn counts(problem: &Problem) -> bool {
    match problem.kind() {
        Kind::Partial(_) | Kind::Own(_) => problem.blanks() <= MAX_BLANKS,
        Kind::Blank(presets) => {
            problem.order < MAX_COUNTED || problem.order == MAX_COUNTED && presets.additive
        }
    }
}

/// Whether it can search for one.
pub(crate) fn searches(problem: &Problem) -> bool {
    counts(problem) || problem.order <= exact_cover::MAX_ORDER && problem.kind() == Kind::ADDITIVE
}

/// How long it takes to go through one residuum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Seconds.
    Quick,
    Long,
    Hopeless,
}

/// That of a problem that it [`counts`]. Where even judging that takes long, so does the search.
pub(crate) fn effort(problem: &Problem) -> Effort {
    const STEPS: u64 = 1 << 25;
    if problem.kind().is_blank() {
        return Effort::Quick;
    }
    let symmetries = symmetries(problem, true, &Budget::of(STEPS));
    let symmetries = symmetries.unwrap_or_else(|| Symmetries::trivial(problem.order));
    match Completion::new(problem, symmetries, &Budget::of(STEPS)).map(|it| it.tries()) {
        Some(..=1e9) => Effort::Quick,
        Some(..=1e14) | None => Effort::Long,
        Some(_) => Effort::Hopeless,
    }
}

/// The blank cells, in an order that finishes one line after another.
pub(crate) fn filling_order(problem: &Problem) -> Vec<usize> {
    unlimited(|it| cell_order::filling_order(problem, &cell_order::open_groups(problem, it)?, it))
}

/// Those that a search cell by cell may break. Stored counts of classical problems have none.
fn symmetries(problem: &Problem, wanted: bool, budget: &Budget<'_>) -> Option<Symmetries> {
    if wanted && !problem.is_classic() {
        Symmetries::of(problem, budget)
    } else {
        Some(Symmetries::trivial(problem.order))
    }
}

fn bits<M: PrimInt>(mut mask: M) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (!mask.is_zero()).then(|| mask.trailing_zeros() as usize)?;
        mask = mask & (mask - M::one());
        Some(least)
    })
}

/// The engine, set up for some residua of a problem: the *parts*, each of numbered units.
pub(crate) struct Series {
    pub problem: Problem,
    /// For each part: its residuum, or none for all.
    pub residua: Vec<Option<i64>>,
    parts: Parts,
    /// Working memory of the kernel that no thread is using.
    idle: Mutex<Vec<Columns>>,
}

enum Parts {
    Free(Vec<Family>),
    /// A part has no choices if a full line rules it out.
    Held(Box<Completion>, Vec<Option<OnceLock<Option<Choices>>>>),
    /// Order 1 has no two lines that cross.
    Single,
}

/// What stands for some squares, and takes far less room.
#[derive(Clone)]
pub(crate) enum Orbit {
    Placed(Placement),
    /// With its residuum.
    Filled(Square, i64),
}

impl Series {
    /// A classical problem needs a residuum for each part. `None` if `proceed` called it off.
    pub fn new(
        problem: &Problem,
        residua: &[Option<i64>],
        break_symmetry: bool,
        proceed: Proceed<'_>,
    ) -> Option<Self> {
        let presets = problem.kind().presets().unwrap_or_default();
        let sum = presets.additive.then(|| problem.magic_sum() as i64);
        let family = |r: &Option<i64>| {
            let r = r.unwrap_or(0).clamp(0, u32::MAX.into());
            Some(Family::new(
                problem.order,
                presets,
                exact_cover::series(problem.order, r, sum, proceed)?,
            ))
        };
        let parts = if problem.order == 1 && problem.is_classic() {
            Parts::Single
        } else if problem.kind().is_blank() {
            Parts::Free(residua.iter().map(family).collect::<Option<_>>()?)
        } else {
            // With its residuum free, a problem of the user's own may have billions.
            let mut likely = HashSet::new();
            if residua.iter().any(Option::is_some) {
                likely.extend(problem.likely_residua());
            }
            let part = |r: &Option<i64>| r.is_none_or(|r| likely.contains(&r)).then(OnceLock::new);
            let budget = &Budget::asking(|| proceed(0));
            let symmetries = symmetries(problem, break_symmetry, budget)?;
            let completion = Completion::new(problem, symmetries, budget)?;
            Parts::Held(completion.into(), residua.iter().map(part).collect())
        };
        Some(Self {
            problem: problem.clone(),
            residua: residua.into(),
            parts,
            idle: Mutex::default(),
        })
    }

    pub fn units(&self, part: usize) -> usize {
        match &self.parts {
            Parts::Free(families) => families[part].starts.len(),
            Parts::Held(completion, parts) => {
                parts[part].as_ref().map_or(0, |_| completion.units())
            }
            Parts::Single => usize::from(self.residua[part] == Some(1)),
        }
    }

    /// Numbers that settle which squares each unit of a part has.
    pub fn definition(&self, part: usize) -> Vec<u64> {
        match &self.parts {
            Parts::Free(families) => families[part].starts.concat(),
            Parts::Held(completion, _) => completion.definition(),
            Parts::Single => Vec::new(),
        }
    }

    /// The squares in a unit by their residuum, and whether `proceed` let it be counted to its end.
    pub fn count(
        &self,
        part: usize,
        unit: usize,
        proceed: Proceed<'_>,
    ) -> (BTreeMap<i64, u64>, bool) {
        let (mut squares, own) = (BTreeMap::new(), self.residua[part].unwrap_or(0));
        if let Parts::Free(families) = &self.parts
            && let Some(all) = self.by_kernel(&families[part], unit)
        {
            return ([(own, all)].into(), true);
        }
        let flow = self.visit(part, unit, &mut ResumePoint::new(), proceed, &mut |orbit| {
            let residuum = if let Orbit::Filled(_, residuum) = orbit { residuum } else { own };
            *squares.entry(residuum).or_default() += self.size_of(part, &orbit);
            Continue(())
        });
        (squares, flow.is_continue())
    }

    /// The number of squares that an orbit stands for.
    pub fn size_of(&self, part: usize, orbit: &Orbit) -> u64 {
        match (orbit, &self.parts) {
            (Orbit::Placed(placement), Parts::Free(families)) => {
                families[part].reordered(placement).map(|it| it.weight()).sum()
            }
            (Orbit::Filled(..), Parts::Held(completion, _)) => completion.symmetries.len() as u64,
            _ => 1,
        }
    }

    /// The squares of an orbit, not yet verified.
    pub fn squares_of(&self, part: usize, orbit: Orbit) -> Vec<Square> {
        match (orbit, &self.parts) {
            (Orbit::Placed(placement), Parts::Free(families)) => {
                families[part].reordered(&placement).flat_map(Placement::squares).collect()
            }
            (Orbit::Filled(square, _), Parts::Held(completion, _)) => {
                completion.symmetries.images(&square).collect()
            }
            _ => vec![Square::from_fn(1, |_, _| 1)],
        }
    }

    /// Shows `found` the orbits of a unit, until that or `proceed` breaks.
    pub fn visit(
        &self,
        part: usize,
        unit: usize,
        resume_point: &mut ResumePoint,
        proceed: Proceed<'_>,
        found: &mut dyn FnMut(Orbit) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match &self.parts {
            Parts::Free(families) => {
                let family = &families[part];
                // Pandiagonal squares are so rare that the kernel is worth asking first.
                if family.presets.pandiagonal && self.by_kernel(family, unit) == Some(0) {
                    return Continue(());
                }
                family.visit(unit, resume_point, proceed, &mut |it| found(Orbit::Placed(it)))
            }
            Parts::Held(completion, parts) => {
                let choices = || completion.choices(self.residua[part]);
                let Some(Some(choices)) = parts[part].as_ref().map(|it| it.get_or_init(choices))
                else {
                    return Continue(());
                };
                completion.visit(choices, unit, resume_point, proceed, &mut |square, residuum| {
                    found(Orbit::Filled(square, residuum))
                })
            }
            Parts::Single => found(Orbit::Filled(Square::from_fn(1, |_, _| 1), 1)),
        }
    }

    /// The work of starting a unit, which [`visit`](Self::visit) does not report.
    pub fn work_per_unit(&self, part: usize) -> usize {
        match &self.parts {
            Parts::Held(..) => self.problem.size(),
            Parts::Free(families) => {
                let size = families[part].series.len();
                // The kernel tests pandiagonal units first.
                if families[part].presets.pandiagonal { size * size / 100 } else { size }
            }
            Parts::Single => 0,
        }
    }

    /// Puts the choices within the first part's units in a random order.
    fn shuffle(&mut self, rng: &mut Rng) {
        match &mut self.parts {
            Parts::Held(completion, parts) => {
                let mut choices = completion.choices_for_a_search(self.residua[0]);
                if let Some(choices) = &mut choices {
                    choices.shuffle(rng);
                }
                parts[0] = choices.map(|choices| Some(choices).into());
            }
            Parts::Free(families) => families[0].shuffle(rng),
            Parts::Single => {}
        }
    }

    fn by_kernel(&self, family: &Family, unit: usize) -> Option<u64> {
        let (order, pandiagonal) = (family.order, family.presets.pandiagonal);
        if order > packing::MAX_ORDER {
            return None;
        }
        let idle = || lock(&self.idle);
        let columns = idle().pop();
        let mut columns = columns.unwrap_or_else(|| Columns::new(order, pandiagonal, Level::new()));
        let squares = family.count(unit, &mut columns);
        idle().push(columns);
        squares
    }
}

/// Goes through the squares of a problem that it [`searches`] in a random order, and breaks with the
/// first, or with nothing if told to stop. If it does not break, there is no square.
pub(crate) async fn search(
    problem: &Problem,
    rng: &mut Rng,
    pace: &dyn Pace,
) -> ControlFlow<Option<Square>> {
    let proceed = &|work: usize| pace.advance(work as u64 * WORK_PER_SERIES);
    let parts = if problem.is_classic() {
        problem.likely_residua().into_iter().map(Some).collect()
    } else {
        vec![problem.residuum]
    };
    for residuum in parts {
        let Some(mut series) = Series::new(problem, &[residuum], true, proceed) else {
            return Break(None);
        };
        series.shuffle(rng);
        let work_per_unit = series.work_per_unit(0);
        let (mut units, mut first) = ((0..series.units(0)).collect_vec(), None);
        rng.permute(&mut units);
        // A unit of free lines is short, or else cannot be taken up again.
        let can_pause = matches!(series.parts, Parts::Held(..));
        let in_turn = &|work: usize| proceed(work) && !(can_pause && pace.is_ahead());
        let mut resume_point = ResumePoint::new();
        while let Some(&unit) = units.last() {
            let mut keep = |orbit: Orbit| {
                first = series.squares_of(0, orbit).into_iter().next();
                if first.is_some() { Break(()) } else { Continue(()) }
            };
            if series.visit(0, unit, &mut resume_point, in_turn, &mut keep).is_continue() {
                units.pop();
                resume_point.clear();
            }
            if first.is_some() || !proceed(work_per_unit) {
                return Break(first);
            }
            pause(pace).await;
        }
    }
    Continue(())
}
