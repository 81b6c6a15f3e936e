//! The steps that a plan is made of: one for each way to put a question to an engine.

use std::fmt;
use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;

use super::Options;
use super::sub_pools::{self, Finding};
use crate::answer::{Answer, Engine, Outcome};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::pace::Pace;
use crate::sat::encode::{Load, Streamliner};
use crate::sat::solver::embedded::{self, Portfolio};
use crate::search::anneal;
use crate::search::anneal::{band, melt, sweeps};
use crate::search::construct::{catalogue, pandiagonal};
use crate::search::series;

/// An engine's turn at a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Arithmetic,
    Construction,
    /// varisat beside other searches. It stays out if its formula is large.
    Solver,
    /// varisat alone, so such a formula is an error.
    OnlySolver,
    OutsideSolver,
    Assuming(Streamliner),
    AllLines,
    /// The same search, where it may not say "none".
    SomeLines,
    /// Whole lines and sweeps on parts of a pool, with and without leave to say "none".
    AllSubPools,
    SomeSubPools,
    OneBand,
    Melting,
    Sweeps,
    AssociatedSweeps,
}

impl Step {
    /// Its engine, that engine's name in text, and its method.
    pub fn names(self) -> (Engine, &'static str, &'static str) {
        let annealing = |method| (Engine::Anneal, "anneal", method);
        match self {
            Self::Arithmetic => (Engine::Arithmetic, "arithmetic", "a proved rule"),
            Self::Construction => (Engine::Construction, "construction", "one that fits"),
            Self::Solver | Self::OnlySolver => (Engine::Sat, "sat", "varisat"),
            Self::OutsideSolver => (Engine::Sat, "sat", "outside solver"),
            Self::Assuming(_) => (Engine::Sat, "sat", "streamliner"),
            Self::AllLines => (Engine::Count, "count", "every choice of whole lines"),
            Self::SomeLines => {
                (Engine::Anneal, "series", "series search over random choices of whole lines")
            }
            Self::AllSubPools => (Engine::Count, "count", "parts of the pool"),
            Self::SomeSubPools => annealing("parts of the pool"),
            Self::OneBand => annealing("simulated annealing of one band"),
            Self::Melting => annealing("melting from the nearer edge"),
            Self::Sweeps => annealing("simulated annealing over swaps"),
            Self::AssociatedSweeps => {
                annealing("simulated annealing under the streamliner associated")
            }
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.names()) {
            (Self::Assuming(name), _) => write!(f, "sat (streamliner {name}): never says none"),
            (_, (Engine::Anneal | Engine::Construction, name, method)) => {
                write!(f, "{name} ({method}): never says none")
            }
            (_, (_, name, method)) => write!(f, "{name} ({method}): may say none"),
        }
    }
}

/// One thread's try at a question.
pub(crate) struct Attempt<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    /// Its place among the threads.
    pub lane: usize,
    pub seed: u64,
    pub portfolio: &'a Portfolio,
    pub pace: &'a dyn Pace,
}

impl Attempt<'_> {
    /// The steps that may say "none" return their answers. The others give a square or nothing.
    pub async fn take(&self, step: Step) -> Result<Option<Answer>, Error> {
        let &Self { problem, options, seed, portfolio, pace, .. } = self;
        let (rng, stop) = (&mut Rng::with_seed(seed), pace.stop());
        let none =
            |reason| self.answer(step, None, Outcome::Unsat { reason, proof_checked: false });
        let fits = |bytes: u64| stop.allows(bytes * portfolio.size as u64);
        let square = match step {
            Step::Arithmetic => return problem.excluded().map_or(Ok(None), none),
            Step::Solver | Step::OnlySolver => {
                if !self.has_room(None, step == Step::OnlySolver)? {
                    return Ok(None);
                }
                let proof = options.proof_handling()?;
                return embedded::answer(
                    problem,
                    &options.embedded(),
                    proof,
                    seed,
                    portfolio,
                    pace,
                );
            }
            Step::OutsideSolver => return self.by_outside_solver(None),
            Step::AllLines | Step::SomeLines => match series::search(problem, rng, pace).await {
                Continue(()) if step == Step::AllLines => {
                    return none("an exhaustive search over whole lines found no square".into());
                }
                Break(Some(square)) => return self.found(Step::SomeLines, None, square),
                _ => None,
            },
            Step::AllSubPools | Step::SomeSubPools => {
                match sub_pools::search(problem, rng, pace).await {
                    Finding::Square(square, finder) => return self.found(finder, None, square),
                    Finding::None if step == Step::AllSubPools => {
                        return none("an exhaustive search over the values that can have the sum of all cells found no square".into());
                    }
                    Finding::None | Finding::Nothing => None,
                }
            }
            Step::Assuming(streamliner) => return self.assume(streamliner),
            Step::Construction => match catalogue::matching(problem, options.seed, stop)? {
                Some((square, method)) => return self.found(step, Some(method), square),
                None => None,
            },
            Step::OneBand => one_band(problem, rng, pace).await,
            Step::Melting if fits(melt::memory(problem)) => melt::search(problem, rng, pace).await,
            Step::Sweeps if fits(sweeps::memory(problem)) => {
                sweeps::search(problem, rng, pace).await
            }
            Step::AssociatedSweeps if fits(sweeps::memory(problem)) => {
                sweeps::search(&problem.clone().with_associated(true), rng, pace).await
            }
            Step::Melting | Step::Sweeps | Step::AssociatedSweeps => None,
        };
        square.map_or(Ok(None), |square| self.found(step, None, square))
    }

    /// A formula that was asked for must fit. Nobody asked for one that fills the machine where
    /// another search can run, so that one must fit four times over, for this lane and those before.
    fn has_room(&self, streamliner: Option<Streamliner>, is_asked: bool) -> Result<bool, Error> {
        let &Self { problem, options, lane, pace, .. } = self;
        let load = if is_asked { options.load(problem) } else { Load::racing(4 * (lane + 1)) };
        let encoder =
            if streamliner.is_some() { options.encoder } else { options.embedded().encoder };
        match encoder.check_size(problem, streamliner, load, pace.stop()) {
            Err(error) if is_asked => Err(error),
            checked => Ok(checked.is_ok()),
        }
    }

    fn by_outside_solver(&self, assumed: Option<Streamliner>) -> Result<Option<Answer>, Error> {
        let Some(outside) = self.options.outside()? else { return Ok(None) };
        outside.solve(self.problem, &self.options.recipe(), assumed, self.pace.stop()).map(Some)
    }

    fn assume(&self, streamliner: Streamliner) -> Result<Option<Answer>, Error> {
        let (&Self { problem, options, seed, pace, .. }, assumed) = (self, Some(streamliner));
        if let Some(answer) = self.by_outside_solver(assumed)? {
            return Ok(Some(answer).filter(|answer| answer.square().is_some()));
        } else if !self.has_room(assumed, options.streamliner.is_some())? {
            return Ok(None);
        }
        let method = format!("{}, varisat", options.encoder.method(problem, assumed));
        match embedded::find(problem, &options.recipe(), assumed, seed, pace)? {
            Some(square) => self.found(Step::Assuming(streamliner), Some(&method), square),
            None => Ok(None),
        }
    }

    fn found(
        &self,
        step: Step,
        how: Option<&str>,
        square: Square,
    ) -> Result<Option<Answer>, Error> {
        // Checking a huge square takes most of a second, and so does showing it.
        let is_late = || self.problem.order > anneal::MAX_ORDER && self.pace.stop().is_raised();
        if is_late() {
            return Ok(None);
        }
        Ok(self.answer(step, how, Outcome::Sat(square))?.filter(|_| !is_late()))
    }

    fn answer(
        &self,
        step: Step,
        how: Option<&str>,
        outcome: Outcome,
    ) -> Result<Option<Answer>, Error> {
        let (engine, name, method) = step.names();
        let answer = Answer::new(self.problem, engine, how.unwrap_or(method), outcome)?;
        Ok(Some(Answer { name: Some(name), ..answer }))
    }
}

async fn one_band(problem: &Problem, rng: &mut Rng, pace: &dyn Pace) -> Option<Square> {
    let (m, copies, residuum) = band::band(problem)?;
    let shapes = band::search(m, residuum, rng, pace).await?;
    Some(pandiagonal::spread(&pandiagonal::even(&shapes), copies))
}
