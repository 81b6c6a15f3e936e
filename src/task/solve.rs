//! Runs a plan to the first answer.
//!
//! A step that must run to its end closes a *stage*. The steps of a stage take turns, each from
//! when the head starts of those before it are over, and the next stage runs only if none answered.
//! Each thread runs the whole stage, with a seed of its own.

use super::conflict;
use super::plan::selection::{Plan, Task, plan};
use super::plan::step::{Attempt, Step};
use super::plan::table::{HeadStart, Purpose};
use super::plan::{Options, Strategy};
use crate::answer::{Answer, Engine, Outcome, Shard, ShardAnswer};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::run::race::race;
use crate::run::scheduler::interleave;
use crate::run::stop::Stop;
use crate::sat::solver::cubes::MAX_CUBES;
use crate::sat::solver::embedded::Portfolio;
use crate::sat::solver::shard;
use crate::search::anneal;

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
    if options.why {
        conflict::check_order(problem)?;
    }
    let plan = if problem.prepare(stop) {
        plan(problem, Task::Solve(options))?
    } else {
        Plan::after_the_stop(problem, options)
    };
    let mut answer = plan.run(problem, options, stop)?;
    if options.why {
        conflict::add_conflict(&mut answer, options, stop, &|_, _| {})?;
    }
    Ok(answer)
}

/// Each round of probes has this many times as long for each as the last.
pub(super) const SLICE_GROWTH: u32 = 4;

/// Decides one of the many problems that a question about another comes to. It writes no proof.
pub(crate) fn probe(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    let options = &options.clone().with_proof(None);
    if !problem.prepare(stop) {
        return Plan::after_the_stop(problem, options).run(problem, options, stop);
    }
    Plan::for_purpose(problem, options, Purpose::Probe)?.run(problem, options, stop)
}

/// Finds one of many squares of a problem that is prepared, by whichever engine is the fastest.
pub(super) fn sample(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    Plan::for_purpose(problem, options, Purpose::OneOfMany)?.run(problem, options, stop)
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
    let recipe = options.metered().embedded();
    recipe.encoder.check_size(problem, None, options.load(problem), stop)?;
    shard::answer(problem, &recipe, options.proof_handling()?, shard, &options.seeds(), stop)
}

impl Plan {
    pub(super) fn run(
        &self,
        problem: &Problem,
        options: &Options,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        let options = &options.metered();
        let (mut result, recipe) = (self.run_stages(problem, options, stop), options.recipe());
        let answer = match &mut result {
            Ok(answer) => answer,
            Err(Error::ProofLost { answer, .. }) => answer,
            Err(_) => return result,
        };
        (answer.added_clauses, answer.statistics) =
            (recipe.added_clauses(), recipe.meter.reading());
        result
    }

    fn run_stages(
        &self,
        problem: &Problem,
        options: &Options,
        stop: &Stop,
    ) -> Result<Answer, Error> {
        let mut leader = None;
        for stage in self.steps.split_inclusive(|(_, head_start)| head_start.is_none()) {
            if let Some(answer) = run_stage(stage, problem, options, stop)? {
                return Ok(answer);
            }
            leader = Some(stage[0].0.names().0);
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
            _ => ("unfinished search", "the search found no square, but there may be one".into()),
        };
        Answer::new(problem, leader.unwrap_or(Engine::Anneal), method, Outcome::Unknown { reason })
    }
}

fn run_stage(
    stage: &[(Step, HeadStart)],
    problem: &Problem,
    options: &Options,
    stop: &Stop,
) -> Result<Option<Answer>, Error> {
    let mut starts = vec![0];
    for head_start in stage.iter().filter_map(|(_, head_start)| *head_start) {
        starts.push(starts[starts.len() - 1] + head_start.as_nanos() as u64);
    }
    let mut seeds = options.seeds();
    if options.solver.is_some() || matches!(stage[0].0, Step::Arithmetic | Step::Construction) {
        seeds.truncate(1);
    }
    let portfolio = &Portfolio::new(seeds.len());
    race(seeds.len(), stop, |lane, thread| {
        interleave(&starts, thread, async |index, pace| {
            let attempt = Attempt { problem, options, lane, seed: seeds[lane], portfolio, pace };
            attempt.take(stage[index].0).await
        })
    })
}
