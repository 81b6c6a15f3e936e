//! All squares of a problem, one after another.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::stop::Stop;
use crate::run::stream::{Stream, stream};

/// Squares that have passed the checker, each with its residuum.
pub(crate) type Verified = Stream<(Square, i64)>;

/// Puts each of an engine's squares through the checker.
pub(crate) fn verified(
    problem: Problem,
    mut squares: impl Iterator<Item = Result<Square, Error>> + Send + 'static,
    stop: Stop,
) -> Verified {
    // Under many rules, one check can take longer than any search. Otherwise a look at the clock does.
    let (between_looks, mut seen) =
        (if problem.stated.own_rules().is_empty() { 256 } else { 1 }, 0_u64);
    stream(move || {
        seen += 1;
        if seen % between_looks == 0 && stop.is_raised() {
            return Err(stop.error());
        }
        let Some(square) = squares.next().transpose()? else { return Ok(None) };
        let residuum = problem.verify(&square)?;
        Ok(Some((square, residuum)))
    })
}

/// The verified solutions of a problem, each once. With one thread they are searched for as they are
/// asked for; with more, the search runs a little ahead. Dropping it ends the search.
///
/// If it ends with no error, there are no more squares. A search that was stopped ends with
/// [`Error::Stopped`].
pub struct Squares {
    pub(crate) stream: Verified,
    pub(crate) is_uniform: Arc<OnceLock<bool>>,
}

impl Squares {
    pub(crate) fn new(stream: Verified) -> Self {
        Self { stream, is_uniform: Arc::default() }
    }

    /// Whether a list with a [seed](crate::CountOptions::seed) is in a uniformly random order, so that its
    /// first squares are a uniform sample. `None` without a seed, and until a square is asked for.
    pub fn is_uniform(&self) -> Option<bool> {
        self.is_uniform.get().copied()
    }

    /// Shows `found` each square with its residuum, until that breaks. Returns false if the search
    /// was stopped before that.
    pub(crate) fn show(
        self,
        mut found: impl FnMut(&Square, i64) -> ControlFlow<()>,
    ) -> Result<bool, Error> {
        for item in self.stream {
            match item {
                Ok((square, residuum)) if found(&square, residuum).is_break() => break,
                Ok(_) => {}
                Err(Error::Stopped(_)) => return Ok(false),
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }
}

impl Iterator for Squares {
    type Item = Result<Square, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.stream.next()?.map(|(square, _)| square))
    }
}

impl fmt::Debug for Squares {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Squares").finish_non_exhaustive()
    }
}
