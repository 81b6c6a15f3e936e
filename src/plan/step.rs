//! The steps that a plan is made of: one for each way to put a question to an engine.

use std::fmt;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Duration;

use fastrand::Rng;

use super::Options;
use crate::anneal::{melt, shapes, sweeps};
use crate::answer::{Answer, Engine, Method, Outcome, SERIES_SEARCH};
use crate::construct::{choice, pandiagonal};
use crate::error::Error;
use crate::problem::{Kind, Problem};
use crate::run::race::Pace;
use crate::run::threads::affordable;
use crate::sat::encode::Streamliner;
use crate::sat::solver::embedded::{self, Team};
use crate::sat::solver::session::Proof;
use crate::series;
use crate::square::Square;

/// An engine's turn at a question.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub engine: Engine,
    pub name: &'static str,
    pub work: Work,
    /// How long it has to itself before the next step joins in, in race time. With `None`, the
    /// next one waits for its end.
    pub head_start: Option<Duration>,
    /// Whether each thread runs it with a seed of its own.
    pub seeded: bool,
}

/// What a step does. Its type says whether it may say "none".
#[derive(Clone, Copy, Debug)]
pub(super) enum Work {
    /// Gives a square or nothing, and so can never refute.
    Find(fn(&Attempt<'_>) -> Result<Option<Found>, Error>),
    /// The same, by a SAT solver under this assumption.
    Assume(Streamliner),
    /// Gives any answer, or passes.
    Decide(fn(&Attempt<'_>) -> Result<Option<Answer>, Error>),
    /// Goes through all squares.
    Count(Method),
}

/// One runner's try at a question.
pub(super) struct Attempt<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    /// Its place among the runners of its step.
    pub runner: usize,
    pub seed: u64,
    pub team: &'a Team,
    pub pace: &'a Pace<'a>,
}

/// A square, not yet verified, and how it was found, if the step's name does not say it all.
pub(super) struct Found {
    pub square: Square,
    pub method: Option<String>,
}

impl Step {
    const fn new(engine: Engine, name: &'static str, work: Work) -> Self {
        Self { engine, name, work, head_start: None, seeded: false }
    }

    const fn seeded(self) -> Self {
        Self { seeded: true, ..self }
    }

    /// The same step, with the next one joining in after this long.
    pub fn leading_by(self, head_start: Duration) -> Self {
        Self { head_start: Some(head_start), ..self }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let says = match self.work {
            Work::Find(_) | Work::Assume(_) => "never says none",
            Work::Decide(_) | Work::Count(_) => "may say none",
        };
        write!(f, "{} ({}", self.engine.name_for(self.name), self.name)?;
        if let Work::Assume(streamliner) = self.work {
            write!(f, " {streamliner}")?;
        }
        write!(f, "): {says}, ")?;
        match self.head_start {
            None => write!(f, "runs to its end"),
            Some(lead) => write!(f, "head start {} s", lead.as_secs_f64()),
        }
    }
}

pub(super) const ARITHMETIC: Step =
    Step::new(Engine::Arithmetic, "a proved rule", Work::Decide(by_arithmetic));

pub(super) const CONSTRUCTION: Step =
    Step::new(Engine::Construction, "one that fits", Work::Find(by_construction));

pub(super) const VARISAT: Step =
    Step::new(Engine::Sat, "varisat", Work::Decide(by_varisat)).seeded();

/// The same where other searches run too: it stays out if its formula is large.
pub(super) const VARISAT_IF_IT_FITS: Step = Step::new(
    Engine::Sat,
    "varisat",
    Work::Decide(|attempt| {
        let &Attempt { problem, options, runner, pace, .. } = attempt;
        match options.embedded().check_size(
            problem,
            None,
            Options::unasked_load(runner),
            pace.stop(),
        ) {
            Ok(()) => run_varisat(attempt),
            Err(_) => Ok(None),
        }
    }),
)
.seeded();

pub(super) const OUTSIDE_SOLVER: Step =
    Step::new(Engine::Sat, "outside solver", Work::Decide(by_outside_solver));

pub(super) const fn assuming(streamliner: Streamliner) -> Step {
    Step::new(Engine::Sat, "streamliner", Work::Assume(streamliner)).seeded()
}

pub(super) const BLOCKING: Step =
    Step::new(Engine::Count, "blocking clauses", Work::Count(Method::Blocking));

pub(super) const SERIES: Step = Step::new(Engine::Count, "series", Work::Count(Method::Series));

pub(super) const ALL_LINES: Step =
    Step::new(Engine::Count, "every choice of whole lines", Work::Decide(by_whole_lines)).seeded();

pub(super) const SOME_LINES: Step = Step::new(
    Engine::Anneal,
    SERIES_SEARCH,
    Work::Find(|attempt| {
        attempt.randomised(|problem, rng, pace| series::search(problem, rng, pace).break_value()?)
    }),
)
.seeded();

pub(super) const SWAPS: Step = Step::new(
    Engine::Anneal,
    "simulated annealing over swaps",
    Work::Find(|attempt| attempt.within(sweeps::memory, sweeps::search)),
)
.seeded();

pub(super) const ASSOCIATED_SWAPS: Step = Step::new(
    Engine::Anneal,
    "simulated annealing under the streamliner associated",
    Work::Find(|attempt| {
        attempt.within(sweeps::memory, |problem, rng, pace| {
            sweeps::search(&problem.clone().with_associated(true), rng, pace)
        })
    }),
)
.seeded();

pub(super) const MELTING: Step = Step::new(
    Engine::Anneal,
    "melting from the nearer edge",
    Work::Find(|attempt| attempt.within(melt::memory, melt::search)),
)
.seeded();

pub(super) const ONE_BAND: Step = Step::new(
    Engine::Anneal,
    "simulated annealing of one band",
    Work::Find(|attempt| {
        attempt.randomised(|problem, rng, pace| {
            let (m, copies, residuum) = one_band(problem)?;
            Some(pandiagonal::spread(
                &pandiagonal::even(&shapes::search(m, residuum, rng, pace)?),
                copies,
            ))
        })
    }),
)
.seeded();

/// If one band can make the square: its number of shapes, the copies that are spread along each
/// side, and the residuum of a copy.
pub(super) fn one_band(problem: &Problem) -> Option<(usize, usize, u64)> {
    let (n, r) = (problem.order, problem.residuum?);
    let m = (5..=n / 2).rev().find(|&m| n.is_multiple_of(2 * m) && matches!(m % 6, 1 | 5))?;
    let copies = (n / 2 / m) as u64;
    // A band's six sums add up to at least 10 for each shape, and to less than 10 m².
    let fits = r % (2 * copies) == 0 && (10 * m..10 * m * m).contains(&(6 * (r / copies) as usize));
    (fits && problem.kind() == Kind::PANDIAGONAL).then_some((m, copies as usize, r / copies))
}

type Search = fn(&Problem, &mut Rng, &Pace<'_>) -> Option<Square>;

impl Attempt<'_> {
    pub fn assume(&self, streamliner: Streamliner) -> Result<Option<Found>, Error> {
        let &Self { problem, options, runner, seed, pace, .. } = self;
        let (encoder, streamliner) = (&options.encoder, Some(streamliner));
        let fits = |load| encoder.check_size(problem, streamliner, load, pace.stop());
        if options.streamliner.is_none() && fits(Options::unasked_load(runner)).is_err() {
            return Ok(None);
        } else if options.streamliner.is_some() && options.solver.is_none() {
            fits(options.load(problem))?;
        }
        if let Some(outside) = options.outside()? {
            let answer = outside.solve(problem, encoder, streamliner, pace.stop())?;
            return Ok(answer
                .square()
                .cloned()
                .map(|square| Found { square, method: Some(answer.method) }));
        }
        let method = Some(format!("{}, varisat", encoder.method(problem, streamliner)));
        let square = embedded::find(problem, encoder, streamliner, seed, pace)?;
        Ok(square.map(|square| Found { square, method }))
    }

    /// Runs a search, unless the bytes that it needs on all threads do not fit.
    fn within(&self, memory: fn(&Problem) -> u64, search: Search) -> Result<Option<Found>, Error> {
        let bytes = memory(self.problem) * affordable(self.options.threads) as u64;
        if self.pace.stop().allows(bytes) { self.randomised(search) } else { Ok(None) }
    }

    fn randomised(&self, search: Search) -> Result<Option<Found>, Error> {
        let square = search(self.problem, &mut Rng::with_seed(self.seed), self.pace);
        Ok(square.map(|square| Found { square, method: None }))
    }
}

fn by_arithmetic(&Attempt { problem, .. }: &Attempt<'_>) -> Result<Option<Answer>, Error> {
    let Some(reason) = problem.excluded() else { return Ok(None) };
    let outcome = Outcome::Unsat { reason, proof_checked: false };
    Answer::new(problem, Engine::Arithmetic, ARITHMETIC.name, outcome).map(Some)
}

fn by_whole_lines(
    &Attempt { problem, seed, pace, .. }: &Attempt<'_>,
) -> Result<Option<Answer>, Error> {
    let (engine, method, outcome) = match series::search(problem, &mut Rng::with_seed(seed), pace) {
        Break(None) => return Ok(None),
        Break(Some(square)) => (SOME_LINES.engine, SOME_LINES.name, Outcome::Sat(square)),
        Continue(()) => {
            let reason = "an exhaustive search over whole lines found no square".into();
            (Engine::Count, ALL_LINES.name, Outcome::Unsat { reason, proof_checked: false })
        }
    };
    Answer::new(problem, engine, method, outcome).map(Some)
}

fn by_construction(attempt: &Attempt<'_>) -> Result<Option<Found>, Error> {
    let built = choice::matching(attempt.problem, attempt.options.seed, attempt.pace.stop())?;
    Ok(built.map(|(square, method)| Found { square, method: Some(method.into()) }))
}

fn by_varisat(attempt: &Attempt<'_>) -> Result<Option<Answer>, Error> {
    let &Attempt { problem, options, pace, .. } = attempt;
    options.embedded().check_size(problem, None, options.load(problem), pace.stop())?;
    run_varisat(attempt)
}

fn run_varisat(
    &Attempt { problem, options, seed, team, pace, .. }: &Attempt<'_>,
) -> Result<Option<Answer>, Error> {
    let proof = match &options.proof {
        None if !options.check_proof => Proof::Unchecked,
        None => Proof::Checked(None),
        Some(file) => {
            file.probe()?;
            Proof::Checked(Some(file))
        }
    };
    embedded::answer(problem, &options.embedded(), proof, seed, team, pace)
}

fn by_outside_solver(
    &Attempt { problem, options, pace, .. }: &Attempt<'_>,
) -> Result<Option<Answer>, Error> {
    options
        .outside()?
        .map(|outside| outside.solve(problem, &options.encoder, None, pace.stop()))
        .transpose()
}
