//! The policy: for each kind of problem, the steps that `auto` takes after arithmetic.
//!
//! A row has a step, how long it runs alone before it shares the processor with the next, and when it
//! applies. Sweeps count their work slowly, so they get about three times the time in their row.

use std::time::Duration;

use super::selection::TINY;
use super::step::Step::{self, *};
use crate::model::problem::{Kind, Presets, Problem};
use crate::sat::encode::Streamliner::{MagicTiles, Octets, Quadruples};
use crate::search::anneal::{band, melt};
use crate::search::series;
use crate::search::series::Effort;

/// How long a step has to itself before the next joins in. With `None`, that waits for its end.
pub(crate) type HeadStart = Option<Duration>;

pub(super) const TO_ITS_END: HeadStart = None;
const SHORT: HeadStart = Some(Duration::from_millis(125));
const USUAL: HeadStart = Some(Duration::from_secs(1));
const LONG: HeadStart = Some(Duration::from_secs(5));
const BRIEF: HeadStart = Some(Duration::from_millis(20));
const BAREST: HeadStart = Some(Duration::from_millis(5));

type Row = (Step, HeadStart, bool);

/// Up to this order the SAT pipeline may go first; beyond it, constructions and annealing do.
const SMALL: usize = 8;

/// The same where many squares are needed, which annealing finds far sooner.
const SMALL_AMONG_MANY: usize = 4;

/// Many probes have no square, so their pools are taken apart only beyond this many values.
const LARGE_POOL_IN_A_PROBE: usize = 128;

/// Why a problem is to be decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Asked,
    /// It is for a spectrum or a varied list, which need many squares.
    OneOfMany,
    /// It is one of the many that an optimum or a conflict comes to.
    Probe,
}

/// The steps that apply.
pub(super) fn steps(problem: &Problem, purpose: Purpose) -> Vec<(Step, HeadStart)> {
    let small = if purpose == Purpose::OneOfMany { SMALL_AMONG_MANY } else { SMALL };
    let is_small = problem.order <= small;
    let has_few_sets = problem.is_pool() && problem.sets_with_the_sum().1;
    let is_large_pool = problem.is_large_pool()
        && (purpose != Purpose::Probe || problem.value_count() > LARGE_POOL_IN_A_PROBE);
    let rows = match problem.kind() {
        _ if has_few_sets || is_large_pool => with_a_pool(problem, has_few_sets, purpose),
        Kind::PLAIN => plain(problem, is_small),
        Kind::Blank(presets) => with_side_constraints(problem, presets, is_small),
        Kind::Partial(_) | Kind::Own(_) if purpose == Purpose::Probe => probing(problem),
        Kind::Partial(_) | Kind::Own(_) => with_cells_or_rules(problem, is_small),
    };
    rows.into_iter().filter_map(|(step, lead, applies)| applies.then_some((step, lead))).collect()
}

/// On a small square the solver is quick, except at the edges. Elsewhere nothing comes close to
/// melting.
fn plain(problem: &Problem, is_small: bool) -> Vec<Row> {
    let melts = melt::applies(problem) && (!is_small || problem.is_extreme());
    vec![
        (Construction, TO_ITS_END, !is_small),
        (Melting, LONG, melts),
        (Sweeps, USUAL, !melts && !is_small),
        (Solver, USUAL, true),
        (Sweeps, USUAL, !melts && is_small),
    ]
}

/// No general search is any good at these, even on small squares. Up to order 6, whole lines take
/// seconds. Association halves the number of pandiagonal equations.
fn with_side_constraints(problem: &Problem, presets: Presets, is_small: bool) -> Vec<Row> {
    let (n, by_lines, melts) = (problem.order, series::searches(problem), melt::applies(problem));
    let is_halved = || problem.clone().with_associated(true).excluded().is_none();
    let solver_leads = is_small && by_lines;
    vec![
        (Construction, TO_ITS_END, n > 4),
        (AllLines, TO_ITS_END, by_lines && matches!(n, 5 | 6)),
        (OneBand, USUAL, band::band(problem).is_some()),
        (Assuming(MagicTiles), USUAL, n > 4 && MagicTiles.suits(problem)),
        (Assuming(Quadruples), USUAL, n > 4 && Quadruples.suits(problem)),
        (Assuming(Octets), USUAL, n > 4 && Octets.suits(problem)),
        (Melting, LONG, melts),
        (
            AssociatedSweeps,
            LONG,
            n > 6 && presets.pandiagonal && !presets.associated && is_halved(),
        ),
        (Solver, if presets.pandiagonal { SHORT } else { USUAL }, solver_leads),
        (AllLines, USUAL, by_lines && !matches!(n, 5 | 6)),
        (Sweeps, USUAL, !by_lines && !melts),
        (Solver, USUAL, !solver_leads),
    ]
}

/// Any search may turn out to be the best. The solver leads on a small problem that is so tight that
/// it may well have no square. One with many blanks is left to sweeps.
fn with_cells_or_rules(problem: &Problem, is_small: bool) -> Vec<Row> {
    let (n, by_lines) = (problem.order, series::searches(problem));
    let is_quick = by_lines && series::effort(problem) == Effort::Quick;
    let is_tight = is_quick && (problem.is_classic() || n <= 4);
    let is_filled = 5 * problem.blanks() <= 3 * problem.size() || !problem.is_classic() && n <= 5;
    let solver_leads = is_small && (is_tight || n <= 4);
    vec![
        (Solver, SHORT, solver_leads),
        (AllLines, SHORT, is_quick || by_lines && is_filled),
        (Sweeps, SHORT, !is_tight),
        (Solver, SHORT, !solver_leads),
    ]
}

/// Most probes take one of the searches only milliseconds, so none waits long.
fn probing(problem: &Problem) -> Vec<Row> {
    let by_lines = series::searches(problem);
    let is_quick = by_lines && series::effort(problem) == Effort::Quick;
    vec![
        (AllLines, BRIEF, is_quick),
        (Sweeps, BAREST, !is_quick),
        (Solver, BAREST, true),
        (AllLines, BAREST, by_lines && !is_quick),
    ]
}

/// A part of a large pool is usually far easier than the whole. The solver waits the longer the larger
/// its formula is, since nothing else runs while that is encoded.
fn with_a_pool(problem: &Problem, has_few_sets: bool, purpose: Purpose) -> Vec<Row> {
    let lead = if purpose == Purpose::Probe { BRIEF } else { SHORT };
    let before_the_solver =
        lead.map(|lead| lead * (problem.value_count() as u32 / 64).max(1).pow(2));
    let by_lines = series::searches(problem)
        && (problem.order <= 5 || series::effort(problem) == Effort::Quick);
    vec![
        (AllSubPools, if has_few_sets { LONG } else { lead }, true),
        (Sweeps, if by_lines { lead } else { before_the_solver }, problem.order > TINY),
        (AllLines, before_the_solver, by_lines),
        (Solver, TO_ITS_END, true),
    ]
}
