//! How squares are to be counted.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::series;
use crate::error::Error;
use crate::problem::Problem;
use crate::sat::encode::Encoder;

/// A way to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// SAT with blocking clauses. It takes any problem, and verifies every square.
    Blocking,
    /// Exact covers by series. Far faster; for orders up to 5, plain or additive.
    Series,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Blocking => "blocking",
            Self::Series => "series",
        })
    }
}

/// One of several disjoint parts of a count. It parses from, and displays as, `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(super) index: usize,
    pub(super) count: usize,
}

impl Shard {
    /// Shard `index` of `count`, from 0.
    pub fn new(index: usize, count: usize) -> Result<Self, Error> {
        if index >= count {
            return Err(Error::Invalid(format!(
                "there is no shard {index}/{count}: I runs from 0 to N - 1"
            )));
        }
        Ok(Self { index, count })
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        let (index, count) =
            numbers.ok_or_else(|| Error::Invalid("a shard is written I/N, such as 0/4".into()))?;
        Self::new(index, count)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

/// How [`count`](crate::count()) and [`list`](crate::list) go about their work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountOptions {
    /// `None` picks series where it applies. `list` always uses blocking clauses.
    pub method: Option<Method>,
    /// The formula for blocking clauses.
    pub encoder: Encoder,
    /// Blocking clauses with no symmetry, complement or cubes: slow, as a cross-check.
    pub plain: bool,
    /// Check the solver's proof that no square is left. On by default.
    pub check_proof: bool,
    /// The cores to use. The default is all.
    pub threads: usize,
    /// Count only this part, for [`merge`](crate::merge). `list` ignores it.
    pub shard: Option<Shard>,
    /// Resume from this file if it exists, and keep it up to date. `list` ignores it.
    pub checkpoint: Option<PathBuf>,
}

impl Default for CountOptions {
    fn default() -> Self {
        Self {
            method: None,
            encoder: Encoder::default(),
            plain: false,
            check_proof: true,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            shard: None,
            checkpoint: None,
        }
    }
}

impl CountOptions {
    /// The method that will count this problem's squares.
    pub fn method_for(&self, problem: &Problem) -> Result<Method, Error> {
        let applies = series::applies(problem) && !self.plain;
        match self.method {
            Some(Method::Series) if !applies => Err(Error::Invalid(format!(
                "the series method counts orders up to {}, with no side constraint but additive and \
                 no plain mode; use the blocking method",
                series::MAX_ORDER
            ))),
            Some(method) => Ok(method),
            None => Ok(if applies { Method::Series } else { Method::Blocking }),
        }
    }

    /// Whether the count is, as a rule, too long ever to finish: by blocking clauses, with more
    /// than 20 cells to choose (25 with a property that thins the squares out).
    pub fn is_hopeless(&self, problem: &Problem) -> bool {
        let blanks = (0..problem.size()).filter(|&cell| problem.given(cell).is_none()).count();
        let most = if problem.properties().next().is_some() { 25 } else { 20 };
        blanks > most
            && problem.excluded().is_none()
            && matches!(self.method_for(problem), Ok(Method::Blocking))
    }

    pub(super) fn effective_encoder(&self) -> Encoder {
        Encoder { break_symmetry: self.encoder.break_symmetry && !self.plain, ..self.encoder }
    }
}
