//! The engines that find or refute, in the order in which they get a question. Each says for itself
//! whether the question is one of its own.

use std::cell::OnceCell;
use std::time::Duration;

use super::step::{self, Step};
use super::{Options, Strategy};
use crate::anneal::{self, melt};
use crate::error::Error;
use crate::problem::{Kind, Presets, Problem};
use crate::sat::encode::Streamliner;
use crate::series::{self, Effort};

const ENGINES: [fn(&Question<'_>) -> Vec<Step>; 9] = [
    arithmetic,
    outside_solver,
    construction,
    whole_lines_first,
    one_band,
    streamliners,
    melting,
    associated_swaps,
    general_searches,
];

/// Up to this order only the solver searches, so that a "none" has a checked proof.
pub(super) const TINY: usize = 3;

/// Up to this order the SAT pipeline goes first; beyond it, constructions and annealing do.
const SMALL: usize = 8;

/// The same for a spectrum, whose many easy residua annealing settles far sooner.
const SMALL_IN_A_SPECTRUM: usize = 4;

/// How long a search has to itself before the next one joins in.
const HEAD_START: Duration = Duration::from_secs(1);
const SHORT_HEAD_START: Duration = Duration::from_millis(125);

/// A problem, and what the options leave open for it.
pub(super) struct Question<'a> {
    problem: &'a Problem,
    options: &'a Options,
    is_small: bool,
    /// Whether searches other than the solver may run.
    may_search: bool,
    is_quick: OnceCell<bool>,
}

impl<'a> Question<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, in_a_spectrum: bool) -> Self {
        let is_small = problem.order <= if in_a_spectrum { SMALL_IN_A_SPECTRUM } else { SMALL };
        let mut question =
            Self { problem, options, is_small, may_search: false, is_quick: OnceCell::new() };
        question.may_search = (question.is_free() || options.strategy == Strategy::Anneal)
            && problem.order <= anneal::MAX_ORDER
            && anneal::futile(problem).is_none();
        question
    }

    /// Whether something other than a solver may say "none".
    fn is_auto(&self) -> bool {
        self.options.strategy == Strategy::Auto && self.options.proof.is_none()
    }

    /// Whether any engine may answer.
    fn is_free(&self) -> bool {
        self.is_auto() && self.options.solver.is_none() && self.problem.order > TINY
    }

    /// Whether whole lines get through the problem in seconds.
    fn is_quick(&self) -> bool {
        let is_quick = || series::effort(self.problem) == Effort::Quick;
        self.suits_series() && *self.is_quick.get_or_init(is_quick)
    }

    /// For a plain square, other searches are better than whole lines.
    fn suits_series(&self) -> bool {
        self.may_search && self.problem.kind() != Kind::PLAIN && series::searches(self.problem)
    }

    /// With cells or rules of the user's own, any search may turn out to be the best. Broken
    /// diagonals make even a small problem hard for the solver.
    fn head_start(&self) -> Duration {
        match self.problem.kind() {
            Kind::Blank(presets) if !(presets.pandiagonal && self.suits_series()) => HEAD_START,
            _ => SHORT_HEAD_START,
        }
    }

    /// The step if it is wanted, with a head start over the next.
    fn racing(&self, wanted: bool, step: Step) -> Vec<Step> {
        if wanted { vec![step.leading_by(self.head_start())] } else { Vec::new() }
    }
}

/// The steps that find a square or show that there is none.
pub(super) fn deciding(question: &Question<'_>) -> Result<Vec<Step>, Error> {
    let Question { problem, options, .. } = question;
    options.validate()?;
    if options.strategy == Strategy::Anneal && problem.order > anneal::MAX_ORDER {
        return Err(Error::Invalid(format!(
            "annealing takes orders up to {}; beyond that there are only the constructions",
            anneal::MAX_ORDER
        )));
    }
    let mut steps: Vec<Step> = match options.streamliner {
        Some(streamliner) => {
            streamliner.check(problem.order)?;
            vec![Step { seeded: options.solver.is_none(), ..step::assuming(streamliner) }]
        }
        None => ENGINES.iter().flat_map(|engine| engine(question)).collect(),
    };
    if let Some(last) = steps.last_mut() {
        last.head_start = None;
    }
    Ok(steps)
}

/// The step if it is wanted, to run to its end before the next.
fn alone(wanted: bool, step: Step) -> Vec<Step> {
    if wanted { vec![step] } else { Vec::new() }
}

fn arithmetic(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    alone(question.is_auto() && (problem.order > TINY || !problem.is_classic()), step::ARITHMETIC)
}

fn outside_solver(question: &Question<'_>) -> Vec<Step> {
    alone(question.options.solver.is_some(), step::OUTSIDE_SOLVER)
}

/// No search is any good at side constraints, even on small squares.
fn construction(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    let is_worth_it = !question.is_small || problem.order > 4 && problem.kind() != Kind::PLAIN;
    alone(question.is_free() && problem.kind().is_blank() && is_worth_it, step::CONSTRUCTION)
}

/// Here whole lines take seconds, where the solver takes too long.
fn whole_lines_first(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    let is_between = matches!(problem.order, 5 | 6) && problem.kind().is_blank();
    alone(question.is_free() && is_between && question.is_quick(), step::ALL_LINES)
}

fn one_band(question: &Question<'_>) -> Vec<Step> {
    question
        .racing(question.may_search && step::one_band(question.problem).is_some(), step::ONE_BAND)
}

fn streamliners(question: &Question<'_>) -> Vec<Step> {
    let wanted = question.is_free() && question.problem.order > 4;
    let suited = Streamliner::PLANNED.into_iter().filter(|it| wanted && it.suits(question.problem));
    suited.flat_map(|streamliner| question.racing(true, step::assuming(streamliner))).collect()
}

fn solver(question: &Question<'_>) -> Vec<Step> {
    let Options { strategy, solver, .. } = question.options;
    let step = if question.may_search { step::VARISAT_IF_IT_FITS } else { step::VARISAT };
    question.racing(*strategy != Strategy::Anneal && solver.is_none(), step)
}

/// The three that take any problem. The solver goes first on a small one that is plain, or so tight
/// that it may well have no square. Elsewhere the others find one far sooner.
fn general_searches(question: &Question<'_>) -> Vec<Step> {
    let Question { problem, is_small, .. } = question;
    let is_tight = question.is_quick() && (problem.is_classic() || problem.order <= 4);
    let wanted = question.may_search && !is_tight && melting(question).is_empty();
    let (solver, lines) = (solver(question), whole_lines(question));
    let swaps = question.racing(wanted, step::SWAPS);
    if *is_small && (problem.kind() == Kind::PLAIN || problem.order <= 4 || is_tight) {
        [solver, lines, swaps].concat()
    } else {
        [lines, swaps, solver].concat()
    }
}

/// A square with many blanks is left to annealing, unless it is small.
fn whole_lines(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    let is_filled =
        5 * problem.blanks() <= 3 * problem.size() || !problem.is_classic() && problem.order <= 5;
    let wanted = question.suits_series()
        && (is_filled || question.is_quick())
        && whole_lines_first(question).is_empty();
    question.racing(wanted, if question.is_auto() { step::ALL_LINES } else { step::SOME_LINES })
}

/// Association halves the number of pandiagonal equations.
fn associated_swaps(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    let is_halved = |presets: Presets| presets.pandiagonal && !presets.associated;
    let wanted = question.may_search
        && problem.order > 6
        && matches!(problem.kind(), Kind::Blank(presets) if is_halved(presets))
        && problem.clone().with_associated(true).excluded().is_none();
    alone(wanted, step::ASSOCIATED_SWAPS.leading_by(5 * question.head_start()))
}

/// On a small plain square the solver is quick, except at the edges. Elsewhere no other search comes
/// close to melting, so it has a long head start.
fn melting(question: &Question<'_>) -> Vec<Step> {
    let problem = question.problem;
    let is_due = !question.is_small || problem.kind() != Kind::PLAIN || problem.is_extreme();
    alone(
        question.may_search && melt::applies(problem) && is_due,
        step::MELTING.leading_by(5 * HEAD_START),
    )
}
