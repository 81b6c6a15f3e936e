//! A problem as dumps, checkpoints, shard results and estimates hold it.

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::model::problem::{Presets, Problem};
use crate::model::square::Square;

/// A problem that the flags can state is held as those, whatever stated it, so that every release
/// can read it. Any other is held as its file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct StoredProblem {
    pub order: usize,
    pub residuum: Option<i64>,
    #[serde(flatten)]
    pub presets: Presets,
    pub given: Option<Vec<i64>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assumption: Option<String>,
}

impl StoredProblem {
    /// The format version of a file that holds it.
    pub fn format(&self) -> u32 {
        if self.file.is_some() { 2 } else { 1 }
    }

    /// Whether both are stated alike. Releases may differ in how they lay out a file.
    pub fn is_same(&self, other: &Self) -> bool {
        self.compare(other, Problem::eq)
    }

    /// Whether both come to the same values, domains and equations.
    pub fn asks_the_same(&self, other: &Self) -> bool {
        self.compare(other, |this, that| this == that || this.has_the_pattern_of(that))
    }

    fn compare(&self, other: &Self, test: impl Fn(&Problem, &Problem) -> bool) -> bool {
        match [self, other].map(|stored| Problem::try_from(stored.clone())) {
            [Ok(this), Ok(that)] => test(&this, &that),
            _ => false,
        }
    }
}

impl From<&Problem> for StoredProblem {
    fn from(problem: &Problem) -> Self {
        let (order, residuum) = (problem.order, problem.residuum);
        let base =
            Self { order, residuum, assumption: problem.assumption.clone(), ..Self::default() };
        let Some(presets) = problem.kind().presets() else {
            return Self { file: Some(problem.stored_file()), ..base };
        };
        let given = problem.given.clone().map(|given| problem.for_the_api(given).cells().to_vec());
        Self { presets, given, ..base }
    }
}

impl TryFrom<StoredProblem> for Problem {
    type Error = Error;

    fn try_from(stored: StoredProblem) -> Result<Self, Error> {
        let StoredProblem { order, presets, .. } = stored;
        let base = match (stored.file, stored.given) {
            (Some(file), _) => Self::from_toml(&file)?,
            (None, Some(cells)) => Self::completing(Square::new(cells)?)?,
            (None, None) => Self::new(order)?,
        };
        if base.order != order {
            return Err(Error::Invalid(format!("the cells are not of order {order}")));
        }
        let problem = base.with_presets(presets);
        Ok(problem.with_residuum(stored.residuum).with_assumption(stored.assumption))
    }
}
