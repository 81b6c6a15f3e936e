//! Decides every residuum of an order.
//!
//! The residua are taken in rounds, with a time limit on each that triples from round to round, so
//! a hard one never keeps the others waiting. For an odd order, the answer for r also settles
//! N + 1 − r.

use std::collections::BTreeMap;
use std::time::Duration;

use super::plan::selection::{Plan, TINY, Task, plan};
use super::plan::{Options, Strategy};
use crate::answer::{Answer, Outcome, Spectrum};
use crate::error::Error;
use crate::model::problem::equations::R;
use crate::model::problem::{FAR, Problem};
use crate::run::stop::Stop;
use crate::run::threads::{affordable, each};

/// A spectrum holds up to N squares of N cells.
const MAX_ORDER: usize = 64;

const FIRST_LIMIT: Duration = Duration::from_secs(3);

/// Answers the problem for each residuum, `options.threads` at a time, until all are decided or
/// `stop` is raised. `decided` is called for each one that is.
///
/// ```
/// use subsq_sat::{Options, Problem, Stop, spectrum};
///
/// let all = spectrum(&Problem::new(3)?, &Options::default(), &Stop::new(), |_| {})?;
/// let found = all.residua.iter().filter(|answer| answer.square().is_some());
/// assert!(found.map(|answer| answer.residuum).eq([Some(5)]));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`solve`](crate::solve), and [`Error::Invalid`] for an order above 64, a proof file, or
/// a problem whose residuum is demanded or that has none.
pub fn spectrum(
    problem: &Problem,
    options: &Options,
    stop: &Stop,
    decided: impl Fn(&Answer) + Sync,
) -> Result<Spectrum, Error> {
    options.validate()?;
    let is_for_one_formula = options.proof.is_some() || options.clauses.is_some();
    if problem.order > MAX_ORDER || problem.residuum.is_some() || is_for_one_formula {
        return Err(Error::Invalid(format!(
            "a spectrum takes an order up to {MAX_ORDER}, no residuum, no proof file and no added clauses"
        )));
    }
    let (least, greatest) = ends(problem, stop)?;
    // A tiny order's every "none" gets a proof of its own.
    let is_paired = |r: i64| problem.order > TINY && problem.at(r).excluded().is_none();
    let mirror = |r: i64| problem.mirror(r).filter(|_| is_paired(r));
    let mut open: Vec<i64> =
        (least..=greatest).filter(|&r| !(problem.is_mirrored(r) && is_paired(r))).collect();
    // From the easy middle outwards. What arithmetic excludes is instant if it may answer, and
    // otherwise the hardest of all.
    let arithmetic = options.strategy == Strategy::Auto;
    open.sort_by_cached_key(|&r| {
        (
            (!stop.is_raised() && problem.at(r).excluded().is_some()) != arithmetic,
            r.abs_diff((least - 1 + greatest) / 2),
        )
    });

    let options = &Options { threads: affordable(options.threads), ..options.clone() };
    let mut answers = BTreeMap::new();
    let mut round = options.clone();
    let mut limit = FIRST_LIMIT;
    while !open.is_empty() {
        // The last few residua share all threads between them.
        round.threads = (options.threads / open.len()).max(1);
        round.encoder = options.encoder.sharing_memory(options.threads.min(open.len()));
        let attempt = |r: i64, stop: &Stop| {
            let slice = stop.after(limit);
            let problem = &problem.at(r);
            let plan = if stop.is_raised() {
                Plan::after_the_stop(problem, &round)
            } else {
                plan(problem, Task::Spectrum(&round))?
            };
            let answer = plan.run(problem, &round, &slice)?;
            let again = answer.is_unknown() && slice.is_raised() && !stop.is_raised();
            let mirrored = mirror(r).map(|other| complement(&answer, other)).transpose()?;
            let pair: Vec<Answer> = mirrored.into_iter().chain([answer]).collect();
            for answer in pair.iter().filter(|answer| !answer.is_unknown()) {
                decided(answer);
            }
            Ok((r, again, pair))
        };
        for (r, again, pair) in each(open.clone().into_iter(), options.threads, stop, attempt)? {
            open.retain(|&other| other != r || again);
            answers.extend(pair.into_iter().map(|answer| (answer.residuum, answer)));
        }
        limit = limit.saturating_mul(3);
        // Annealing should not retrace its steps.
        round.seed = round.seed.wrapping_add(u64::from(options.strategy != Strategy::Sat));
    }
    Ok(Spectrum { problem: problem.clone(), residua: answers.into_values().collect() })
}

/// The spectrum runs from 1 to the greatest value. It goes further if some values are not positive, or
/// if a rule also takes the residuum for a sum.
fn ends(problem: &Problem, stop: &Stop) -> Result<(i64, i64), Error> {
    const MOST: i64 = MAX_ORDER.pow(2) as i64;
    let too_long = |why: String| {
        let limit = format!("that is over the limit of {MOST} residua");
        Err(Error::Invalid(format!(
            "a spectrum runs up to {why}, and {limit}; solve for single ones"
        )))
    };
    let greatest = problem.greatest_value().max(1);
    if !problem.has_residuum() {
        let why = "no line has it, and no rule gives a group the total \"r\"";
        return Err(Error::Invalid(format!(
            "a spectrum needs a problem with a residuum, but {why}"
        )));
    } else if greatest > MOST {
        return too_long(format!("the greatest value, {greatest}"));
    } else if problem.stated.is_usual() || !problem.prepare(stop) {
        return Ok((1, greatest));
    }
    for far in [-FAR..=-MOST - 1, MOST + 1..=FAR] {
        if let Some(residuum) = problem.candidates_in(R, far).next() {
            return too_long(format!("a residuum of {residuum} or beyond"));
        }
    }
    let open = problem.open_residua().into_iter();
    Ok(open.fold((1, greatest), |(least, greatest), r| (least.min(r), greatest.max(r))))
}

/// What an answer says of the complementary residuum.
fn complement(answer: &Answer, residuum: i64) -> Result<Answer, Error> {
    let source = answer.residuum.unwrap_or_default();
    let outcome = match &answer.outcome {
        Outcome::Sat(square) => Outcome::Sat(square.complement()),
        Outcome::Unsat { reason, proof_checked } => {
            let reason = format!("its complement would have residuum {source}, where {reason}");
            Outcome::Unsat { reason, proof_checked: *proof_checked }
        }
        unknown @ Outcome::Unknown { .. } => unknown.clone(),
    };
    let method = format!("complement of residuum {source}, by {}", answer.method);
    let mirrored = Answer::new(&answer.problem.at(residuum), answer.engine, method, outcome)?;
    Ok(Answer { name: answer.name, statistics: answer.statistics, ..mirrored })
}
