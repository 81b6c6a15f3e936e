//! Runs a plan to the first answer.
//!
//! A step that must run to its end closes a *heat*. The steps of a heat race, each starting when
//! the head starts of those before it are over, and the next heat runs only if none answered.

use super::step::{Attempt, Found, Step, Work};
use super::table::{Plan, Task, plan};
use super::{Options, Strategy};
use crate::anneal;
use crate::answer::{Answer, Engine, Outcome, Shard, ShardAnswer};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::{Runner, race};
use crate::run::stop::Stop;
use crate::sat::solver::embedded::Team;
use crate::sat::solver::session::Proof;
use crate::sat::solver::shard;
use crate::sat::solver::split::MAX_CUBES;

/// Finds a verified square, shows that there is none, or says "unknown" once `stop` is raised.
///
/// ```
/// use subsq_sat::{Options, Outcome, Problem, Stop, solve};
///
/// let problem = Problem::new(4)?.with_residuum(3);
/// let options = Options::default().with_strategy(subsq_sat::Strategy::Sat);
/// let answer = solve(&problem, &options, &Stop::new())?;
/// assert!(matches!(answer.outcome, Outcome::Unsat { proof_checked: true, .. }));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for options that contradict each other; [`Error::TooLarge`] if a formula
/// would not fit in memory; [`Error::Solver`] if an outside one fails; [`Error::File`] or
/// [`Error::ProofLost`] if the proof cannot be written; [`Error::Unconfirmed`] or
/// [`Error::Rejected`] if a proof or a square fails its check.
pub fn solve(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    options.validate()?;
    if !problem.prepare(stop) {
        return Plan::after_the_stop(problem, options).run(problem, options, stop);
    }
    plan(problem, Task::Solve(options))?.run(problem, options, stop)
}

/// Searches one of several parts of a problem with the embedded solver, on a machine of its own.
/// [`merge_results`](crate::merge_results) joins the parts into an answer. All must run with the
/// same problem, [`Options::encoder`] and release; seeds and threads may differ.
///
/// ```
/// use subsq_sat::{Merged, Options, Problem, Shard, Stop, merge_results, solve_shard};
///
/// let (problem, options) = (Problem::new(3)?.with_residuum(4), Options::default());
/// let mut files = Vec::new();
/// for index in 0..2 {
///     let result = solve_shard(&problem, &options, Shard::new(index, 2)?, &Stop::new())?;
///     assert!(result.is_finished() && result.answer.is_unknown());
///     files.push(serde_json::to_vec(&result).expect("it is JSON"));
/// }
/// let merged = merge_results(files.iter().map(|file| ("a shard".into(), &file[..])))?;
/// assert!(matches!(merged, Merged::Answer(answer) if !answer.is_unknown()));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for annealing, a streamliner, an outside solver, a proof file or over 16,384
/// shards; [`Error::TooLarge`] if a formula would not fit in memory; [`Error::Unconfirmed`] or
/// [`Error::Rejected`] if a proof or a square fails its check.
pub fn solve_shard(
    problem: &Problem,
    options: &Options,
    shard: Shard,
    stop: &Stop,
) -> Result<ShardAnswer, Error> {
    options.validate_for_a_shard()?;
    if shard.count > MAX_CUBES {
        return Err(Error::Invalid(format!("a search has at most {MAX_CUBES} shards")));
    }
    let encoder = options.embedded();
    encoder.check_size(problem, None, options.load(problem), stop)?;
    let proof = if options.check_proof { Proof::Checked(None) } else { Proof::Unchecked };
    shard::answer(problem, &encoder, proof, shard, &options.seeds(), stop)
}

impl Plan {
    pub(super) fn run(
        &self,
        problem: &Problem,
        options: &Options,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        let mut leader = None;
        for heat in self.steps.split_inclusive(|step| step.head_start.is_none()) {
            let seeds = options.seeds();
            let team = Team::new(seeds.len());
            let runners = runners(heat, problem, options, &seeds, &team);
            if let Some(answer) = race(runners, options.threads, stop)? {
                return Ok(answer);
            }
            leader = Some(heat[0].engine);
            if stop.is_raised() {
                break;
            }
        }
        let is_late = stop.is_raised() && !problem.kind().is_blank();
        let was_idle = leader.is_none() && options.strategy == Strategy::Anneal && !is_late;
        let (method, reason) = match was_idle.then(|| anneal::futile(problem)).flatten() {
            Some(why) => {
                ("no search", format!("annealing never refutes, and did not start ({why})"))
            }
            _ if stop.is_raised() => ("unfinished search", stop.reason().into()),
            _ if options.streamliner.is_some() => (
                "unfinished search",
                "no square was found under the streamliner, which says nothing about the problem"
                    .into(),
            ),
            _ => {
                ("unfinished search", "the search ended with no square, and proves nothing".into())
            }
        };
        Answer::new(problem, leader.unwrap_or(Engine::Anneal), method, Outcome::Unknown { reason })
    }
}

fn runners<'a>(
    heat: &'a [Step],
    problem: &'a Problem,
    options: &'a Options,
    seeds: &[u64],
    team: &'a Team,
) -> Vec<Runner<'a, Answer>> {
    let (mut runners, mut delay) = (Vec::<Runner<'a, Answer>>::new(), 0);
    for step in heat {
        let seeds = if step.seeded { seeds } else { &seeds[..1] };
        for (runner, &seed) in seeds.iter().enumerate() {
            // The first step gets its turn even after the stop: arithmetic takes no time.
            runners.push(Box::new(move |pace| {
                if delay > 0 && !pace.advance(delay) {
                    return Ok(None);
                }
                perform(step, &Attempt { problem, options, runner, seed, team, pace })
            }));
        }
        delay += step.head_start.unwrap_or_default().as_nanos() as u64;
    }
    runners
}

fn perform(step: &Step, attempt: &Attempt<'_>) -> Result<Option<Answer>, Error> {
    let found = match step.work {
        Work::Decide(decide) => return decide(attempt),
        Work::Find(find) => find(attempt)?,
        Work::Assume(streamliner) => attempt.assume(streamliner)?,
        Work::Count(_) => None,
    };
    // Checking a huge square takes most of a second, and so does showing it.
    let is_late = || attempt.problem.order > anneal::MAX_ORDER && attempt.pace.stop().is_raised();
    let Some(Found { square, method }) = found else { return Ok(None) };
    if is_late() {
        return Ok(None);
    }
    let method = method.unwrap_or(step.name.into());
    let answer = Answer::new(attempt.problem, step.engine, method, Outcome::Sat(square))?;
    Ok(if is_late() { None } else { Some(answer) })
}
