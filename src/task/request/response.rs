//! The result of a request, and its progress on the way.

use std::io::{self, Write};
use std::ops::ControlFlow;

use serde::Serialize;

use crate::answer::{
    Answer, Count, Estimate, Hint, Puzzle, Puzzles, ShardAnswer, Spectrum, Statistics,
};
use crate::format::Writer;
#[cfg(test)]
use crate::format::json;
use crate::model::square::Square;
use crate::search::count::Progress;
use crate::task::plan::JobDescription;

/// The result of a [`Request`](crate::Request).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line explains its fields")]
pub enum Response {
    /// Of `solve` and `construct`.
    Answer(#[cfg_attr(test, ts(as = "json::answer::AnswerJson<'static>"))] Answer),
    /// Of `solve` with a shard.
    #[cfg_attr(test, ts(skip))]
    Shard(ShardAnswer),
    /// Of a dry run.
    Job(JobDescription),
    /// Of `spectrum`.
    Spectrum(#[cfg_attr(test, ts(as = "json::answer::SpectrumJson<'static>"))] Spectrum),
    /// Of `count`.
    Count(#[cfg_attr(test, ts(as = "json::count::CountJson<'static>"))] Count),
    /// Of `estimate`, and whether it is as precise as was asked.
    Estimate {
        #[cfg_attr(test, ts(as = "json::estimate::EstimateJson"))]
        estimate: Estimate,
        complete: bool,
    },
    /// How many squares `list` has shown its observer, and whether it reached its end or its limit.
    List {
        squares: u64,
        complete: bool,
        #[serde(skip)]
        statistics: Option<Statistics>,
    },
    /// The size of the formula that `dimacs` has given its observer, unless it was stopped.
    #[cfg_attr(test, ts(skip))]
    Formula(Option<Statistics>),
    /// Of `puzzle`.
    Puzzles(#[cfg_attr(test, ts(as = "json::puzzle::PuzzlesJson<'static>"))] Puzzles),
    /// Of `hint`.
    Hint(#[cfg_attr(test, ts(as = "json::puzzle::HintJson<'static>"))] Hint),
}

impl Response {
    /// Whether all that was asked is settled. If not, the request was stopped or an engine gave up.
    pub fn is_complete(&self) -> bool {
        match self {
            Self::Answer(answer) => answer.is_complete(),
            Self::Shard(shard) => shard.is_finished(),
            Self::Job(_) => true,
            Self::Spectrum(spectrum) => !spectrum.residua.iter().any(Answer::is_unknown),
            Self::Count(count) => count.complete,
            Self::Estimate { complete, .. } | Self::List { complete, .. } => *complete,
            Self::Formula(statistics) => statistics.is_some(),
            Self::Puzzles(puzzles) => puzzles.complete,
            Self::Hint(hint) => hint.status != crate::answer::Standing::Unknown,
        }
    }

    /// Writes it as the command does. A list and a formula have gone to the observer already.
    ///
    /// # Errors
    ///
    /// Those of the writer.
    pub fn write(&self, out: &mut Writer<impl Write>) -> io::Result<()> {
        match self {
            Self::Answer(answer) => out.answer(answer),
            Self::Shard(shard) => out.shard_answer(shard),
            Self::Job(job) => out.line(job),
            Self::Spectrum(spectrum) => out.spectrum(spectrum),
            Self::Count(count) => out.count(count),
            Self::Estimate { estimate, .. } => out.estimate(estimate),
            Self::List { .. } | Self::Formula(_) => Ok(()),
            Self::Puzzles(puzzles) => out.puzzles(puzzles),
            Self::Hint(hint) => out.hint(hint),
        }
    }
}

/// Sees a request's progress, and takes the results that are too long to hold. `()` ignores all of it.
#[allow(unused_variables)]
pub trait Observer: Sync {
    /// The search for the best square has found its first square, or a better one.
    fn improved(&self, best: &Answer) {}

    /// There is no square, and the search for a conflict begins.
    fn refuted(&self, none: &Answer) {}

    /// The conflict has this many demands left, of which this many are known to be needed.
    fn shrunk(&self, demands: usize, needed: usize) {}

    /// A spectrum has decided a residuum.
    fn decided(&self, answer: &Answer) {}

    /// A count has begun, or has finished a unit of work.
    fn counted(&self, progress: Progress) {}

    /// An estimate has improved.
    fn estimated(&self, so_far: &Estimate) {}

    /// A puzzle is ready.
    fn made(&self, puzzle: &Puzzle) {}

    /// A list with a seed is about to start, and [is uniform](crate::Squares::is_uniform) or is not.
    fn sampled(&self, is_uniform: bool) {}

    /// The next square of a list, and its residuum. A break ends the list.
    fn listed(&self, square: &Square, residuum: i64) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// The next piece of a formula in DIMACS.
    ///
    /// # Errors
    ///
    /// Any error ends the request.
    fn encoded(&self, text: &[u8]) -> io::Result<()> {
        Ok(())
    }
}

impl Observer for () {}
