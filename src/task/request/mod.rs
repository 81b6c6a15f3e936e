//! The one way in for the command, the Python package and the page.

pub(crate) mod problem_spec;
pub(crate) mod response;
pub(crate) mod settings;
#[cfg(test)]
mod typescript;

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::conflict;
use super::count::count;
use super::list::{distinct_squares, squares as all_squares};
use super::optimize::optimize;
use super::plan::{JobDescription, Options, Plan, Task, plan, predicted_memory_until};
use super::puzzle::{explain, hint, puzzles};
use super::solve::{solve, solve_shard};
use super::spectrum::spectrum;
use super::{Observer, ProblemSpec, Response, Settings};
use crate::answer::{Answer, Statistics};
use crate::error::Error;
use crate::macros::named;
use crate::model::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::dimacs::header::Purpose;
use crate::sat::dimacs::{cubes, dump};
use crate::sat::meter::Meter;
use crate::sat::recipe::Recipe;
use crate::search::construct::catalogue::{construct_for, construct_on};
use crate::search::estimate::estimate;

/// What is to be done with a problem. Each is the command of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the manual explains those")]
pub enum Operation {
    Solve,
    Spectrum,
    Count,
    List,
    Estimate,
    Construct,
    Dimacs,
    Puzzle,
    Hint,
}

named!(Operation, "operation",
    "solve" => Solve, "spectrum" => Spectrum, "count" => Count, "list" => List, "estimate" => Estimate,
    "construct" => Construct, "dimacs" => Dimacs, "puzzle" => Puzzle, "hint" => Hint);

/// All that a user asks. With a [`ProblemSpec`] it is plain data, which can be stored or sent, and
/// [`build`](Request::build) makes it ready to [`run`](Request::run).
///
/// ```
/// use subsq_sat::{ProblemSpec, Request, Response, Stop};
///
/// let json = r#"{"problem": {"order": 4, "residuum": 10}, "operation": "count", "settings": {"threads": 1}}"#;
/// let request: Request<ProblemSpec> = serde_json::from_str(json).expect("it is a request");
/// let response = request.build()?.run(&Stop::new(), &())?;
/// assert!(matches!(response, Response::Count(count) if count.all == 64));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(P = ProblemSpec)))]
#[serde(deny_unknown_fields)]
pub struct Request<P = Problem> {
    /// The squares in question.
    pub problem: P,
    /// What to do with them.
    pub operation: Operation,
    /// How to do it.
    #[serde(default)]
    pub settings: Settings,
}

impl Request<ProblemSpec> {
    /// The same request with its problem built.
    ///
    /// # Errors
    ///
    /// Those of [`ProblemSpec::build`].
    pub fn build(self) -> Result<Request, Error> {
        let Self { problem, operation, settings } = self;
        Ok(Request { problem: problem.build()?, operation, settings })
    }
}

impl Request {
    /// Answers it, until its time limit or until `stop` is raised.
    ///
    /// # Errors
    ///
    /// Those of [`Settings::check`], and of the function that has the operation's name.
    pub fn run(&self, stop: &Stop, observer: &dyn Observer) -> Result<Response, Error> {
        let Self { problem, operation, settings } = self;
        settings.check(*operation)?;
        let stop = &stop.after(settings.time_limit());
        if settings.dry_run {
            return self.describe().map(Response::Job);
        }
        Ok(match operation {
            Operation::Solve if let Some(shard) = settings.shard => {
                Response::Shard(solve_shard(problem, &settings.for_solving()?, shard, stop)?)
            }
            Operation::Solve => Response::Answer(self.solve(stop, observer)?),
            Operation::Spectrum => {
                let options = settings.for_a_spectrum()?;
                Response::Spectrum(spectrum(problem, &options, stop, |it| observer.decided(it))?)
            }
            Operation::Count => {
                let options = settings.for_counting();
                Response::Count(match settings.certificate()? {
                    Some(certificate) => certificate.count(problem, &options, stop)?,
                    None => count(problem, &options, stop, |it| observer.counted(it))?,
                })
            }
            Operation::List => self.list(stop, observer)?,
            Operation::Estimate => {
                let options = settings.for_estimating();
                let estimate = estimate(problem, &options, stop, |it| observer.estimated(it))?;
                let complete = options.is_met_by(&estimate) && !stop.is_cancelled();
                Response::Estimate { estimate, complete }
            }
            Operation::Construct => Response::Answer(match &settings.base {
                Some(base) => construct_on(base, problem)?,
                None => construct_for(problem, settings.seed.unwrap_or(0))?,
            }),
            Operation::Dimacs => Response::Formula(self.write_formula(stop, observer)?),
            Operation::Puzzle => {
                let options = settings.for_puzzles();
                Response::Puzzles(puzzles(problem, &options, stop, |it| observer.made(it))?)
            }
            Operation::Hint => {
                let advise = if settings.explain { explain } else { hint };
                Response::Hint(advise(problem, settings.entries.as_ref(), stop)?)
            }
        })
    }

    /// The engines that it will run, and the bytes that their formulas will take. `None` if the
    /// operation has no choice of engine, or if `stop` is raised first.
    ///
    /// # Errors
    ///
    /// Those of [`Settings::check`] and of [`plan`].
    pub fn plan(&self, stop: &Stop) -> Result<Option<(Plan, Option<u64>)>, Error> {
        let Self { problem, operation, settings } = self;
        settings.check(*operation)?;
        let task = match operation {
            _ if settings.dry_run || !problem.prepare(stop) => return Ok(None),
            Operation::Solve if settings.shard.is_none() => Task::Solve(&settings.for_solving()?),
            Operation::Spectrum => Task::Spectrum(&settings.for_a_spectrum()?),
            Operation::Count => Task::Count(&settings.for_counting()),
            Operation::List => Task::List(&settings.for_counting()),
            _ => return Ok(None),
        };
        Ok(Some((plan(problem, task)?, predicted_memory_until(problem, task, stop)?)))
    }

    fn describe(&self) -> Result<JobDescription, Error> {
        let Self { problem, operation, settings } = self;
        match operation {
            Operation::Solve => JobDescription::of_search(problem, &settings.for_solving()?),
            Operation::Count => JobDescription::of_count(problem, &settings.for_counting()),
            _ => {
                // An estimate that is stopped before it starts still checks its arguments.
                let stopped = Stop::new().after(std::time::Duration::ZERO);
                estimate(problem, &settings.for_estimating(), &stopped, |_| {})?;
                Ok(JobDescription::of_estimate(problem))
            }
        }
    }

    /// The observer hears of a "none" before the search for its conflict, which can take far longer.
    fn solve(&self, stop: &Stop, observer: &dyn Observer) -> Result<Answer, Error> {
        let (problem, options) = (&self.problem, self.settings.for_solving()?);
        options.validate()?;
        if options.why {
            conflict::check_order(problem)?;
        }
        let first = Options { why: false, ..options.clone() };
        let mut answer = match (self.settings.objective(), self.settings.certificate()?) {
            (Some(objective), _) => {
                optimize(problem, &objective, &first, stop, |it| observer.improved(it))?
            }
            (None, Some(certificate)) => certificate.solve(problem, &first, stop)?,
            (None, None) => solve(problem, &first, stop)?,
        };
        if options.why && answer.ground().is_some() {
            observer.refuted(&answer);
            let progress = &|demands, needed| observer.shrunk(demands, needed);
            conflict::add_conflict(&mut answer, &options, stop, progress)?;
        }
        Ok(answer)
    }

    fn list(&self, stop: &Stop, observer: &dyn Observer) -> Result<Response, Error> {
        let (problem, settings) = (&self.problem, &self.settings);
        let (options, mut squares) = (settings.for_counting().metered(), 0);
        if settings.method.is_some() && problem.prepare(stop) {
            options.method_for(problem)?;
        }
        let list = if settings.distinct { distinct_squares } else { all_squares };
        let list = list(problem, &options, stop)?;
        let is_uniform = Arc::clone(&list.is_uniform);
        let complete = settings.limit == Some(0)
            || list.show(|square, residuum| {
                if let (0, Some(&is_uniform)) = (squares, is_uniform.get()) {
                    observer.sampled(is_uniform);
                }
                squares += 1;
                observer.listed(square, residuum)?;
                if Some(squares) == settings.limit {
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            })?;
        Ok(Response::List { squares, complete, statistics: options.recipe().meter.reading() })
    }

    fn write_formula(
        &self,
        stop: &Stop,
        observer: &dyn Observer,
    ) -> Result<Option<Statistics>, Error> {
        let (problem, settings) = (&self.problem, &self.settings);
        let meter = Meter::default();
        let recipe = Recipe::new(settings.encoder(), settings.clauses.as_ref(), Some(&meter));
        let recipe = &Recipe { names: settings.names, ..recipe };
        let purpose = if settings.projection { Purpose::Counting } else { Purpose::Solving };
        let out = &mut BufWriter::with_capacity(1 << 16, ToObserver(observer));
        let is_complete = match settings.cubes {
            Some(count) => cubes::dump(problem, recipe, count, &mut *out, stop)?,
            None => dump(problem, recipe, settings.streamline, purpose, &mut *out, stop)?,
        };
        out.flush()?;
        Ok(meter.reading().filter(|_| is_complete))
    }
}

struct ToObserver<'a>(&'a dyn Observer);

impl Write for ToObserver<'_> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0.encoded(text).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
