//! Which engine answers which question.

mod build;
mod options;
mod spectrum;

pub use build::{construct, construct_from};
pub use options::{Options, Strategy};
pub use spectrum::spectrum;

use crate::anneal;
use crate::answer::{Answer, Engine, Method, Outcome};
use crate::count::{CountOptions, count};
use crate::error::Error;
use crate::problem::Problem;
use crate::run::race::{Pace, Runner, race};
use crate::run::staged::StagedFile;
use crate::run::stop::Stop;
use crate::sat::solver::{embedded, outside};

/// Up to this order only the solver answers, so that a "none" has a checked proof.
const TINY: usize = 3;

/// Up to this order the SAT pipeline goes first; beyond it, constructions and annealing do.
const SMALL: usize = 8;

/// How long the first engine has to itself, in race time: about a second. Given cells can
/// make a small problem hard for the solver, so they shorten it.
const HEAD_START: u64 = 1_000_000_000;
const HEAD_START_WITH_GIVEN: u64 = HEAD_START / 8;

/// Finds a verified square, shows that there is none, or says "unknown" once `stop` is raised.
pub fn solve(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    decide(problem, options, problem.order <= SMALL, stop)
}

/// The policy of [`Strategy::Auto`], and what overrides it.
fn decide(
    problem: &Problem,
    options: &Options,
    sat_first: bool,
    stop: &Stop,
) -> Result<Answer, Error> {
    options.validate()?;
    if options.strategy == Strategy::Anneal {
        return by_annealing(problem, options, stop);
    }
    if options.strategy == Strategy::Sat || options.proof.is_some() || problem.order <= TINY {
        return by_sat(problem, options, stop);
    }
    if let Some(reason) = problem.excluded() {
        let outcome = Outcome::Unsat { reason, proof_checked: false };
        return Answer::new(problem, Engine::Arithmetic, "a proved rule", outcome);
    }
    if options.solver.is_some() {
        return by_sat(problem, options, stop);
    }
    // Neither search is any good at pandiagonal squares, even small ones.
    if (!sat_first || problem.pandiagonal)
        && let Some(answer) = build::matching(problem, options.seed)?
    {
        return Ok(answer);
    }
    if let Some(answer) = by_count(problem, stop)? {
        return Ok(answer);
    }
    by_both(problem, options, sat_first, stop)
}

/// Races SAT against annealing, as far as each can take the problem.
fn by_both(
    problem: &Problem,
    options: &Options,
    sat_first: bool,
    stop: &Stop,
) -> Result<Answer, Error> {
    let lead = if problem.given.is_some() { HEAD_START_WITH_GIVEN } else { HEAD_START };
    let (leader, sat_delay, anneal_delay) =
        if sat_first { (Engine::Sat, 0, lead) } else { (Engine::Anneal, lead, 0) };
    if problem.order > anneal::MAX_ORDER || anneal::futile(problem).is_some() {
        return by_sat(problem, options, stop);
    }
    // Nobody asked for a formula that fills the machine, so it gets a quarter.
    let fits = options.encoder.check_size(problem, 4 * options.threads).is_ok();
    let mut runners = if fits { sat_runners(problem, options, sat_delay) } else { Vec::new() };
    runners.extend(annealers(problem, options, anneal_delay));
    finish(problem, runners, leader, options, stop)
}

fn by_sat(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    if let Some(command) = &options.solver {
        return outside::solve(problem, &options.encoder, command, stop);
    }
    options.encoder.check_size(problem, options.threads)?;
    if let Some(proof) = &options.proof {
        StagedFile::probe(&proof.path)?;
    }
    finish(problem, sat_runners(problem, options, 0), Engine::Sat, options, stop)
}

fn by_annealing(problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
    if problem.order > anneal::MAX_ORDER {
        return Err(Error::Invalid(format!(
            "annealing takes orders up to {}; beyond that there are only the constructions",
            anneal::MAX_ORDER
        )));
    }
    match anneal::futile(problem) {
        None => finish(problem, annealers(problem, options, 0), Engine::Anneal, options, stop),
        Some(why) => {
            let reason = format!("annealing never refutes, and did not start ({why})");
            Answer::new(problem, Engine::Anneal, "no search", Outcome::Unknown { reason })
        }
    }
}

/// Additive squares of order 5 are counted in milliseconds, where the solver takes too long.
fn by_count(problem: &Problem, stop: &Stop) -> Result<Option<Answer>, Error> {
    let options = CountOptions { threads: 1, ..CountOptions::default() };
    if problem.order != 5 || !problem.additive || options.method_for(problem)? != Method::Series {
        return Ok(None);
    }
    let counted = count(problem, &options, stop, |_| {})?;
    let outcome = Outcome::Unsat {
        reason: "an exhaustive count found no square".into(),
        proof_checked: false,
    };
    let none = counted.complete && counted.all == 0;
    none.then(|| Answer::new(problem, Engine::Count, "series", outcome)).transpose()
}

fn sat_runners<'a>(
    problem: &'a Problem,
    options: &'a Options,
    delay: u64,
) -> Vec<Runner<'a, Answer>> {
    runners(options, delay, |seed, pace| embedded::solve(problem, options, seed, pace))
}

fn annealers<'a>(
    problem: &'a Problem,
    options: &'a Options,
    delay: u64,
) -> Vec<Runner<'a, Answer>> {
    runners(options, delay, |seed, pace| anneal::solve(problem, seed, pace))
}

/// One runner for each thread, each with a seed of its own, that starts at race time `delay`.
fn runners<'a>(
    options: &Options,
    delay: u64,
    search: impl Fn(u64, &Pace<'_>) -> Result<Option<Answer>, Error> + Copy + Send + 'a,
) -> Vec<Runner<'a, Answer>> {
    let mut seeds = fastrand::Rng::with_seed(options.seed);
    let runner = |seed: u64| -> Runner<'a, Answer> {
        Box::new(move |pace| if pace.advance(delay) { search(seed, pace) } else { Ok(None) })
    };
    (0..options.threads).map(|_| runner(seeds.u64(..))).collect()
}

/// The race's winner, or else "unknown" in the name of the engine that led.
fn finish(
    problem: &Problem,
    runners: Vec<Runner<'_, Answer>>,
    leader: Engine,
    options: &Options,
    stop: &Stop,
) -> Result<Answer, Error> {
    if let Some(answer) = race(runners, options.threads, stop)? {
        return Ok(answer);
    }
    let outcome = match stop.is_raised() {
        true => Outcome::stopped(stop),
        false => Outcome::Unknown {
            reason: "the search ended with no square, and proves nothing".into(),
        },
    };
    Answer::new(problem, leader, "unfinished search", outcome)
}
