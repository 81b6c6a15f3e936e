//! A problem, from what a visitor has typed.

use serde::Deserialize;
use serde_json::{Value, json};
use subsq_sat::{Error, Problem, ProblemBuilder, Square};

/// A larger square does not fit on a screen.
pub const MAX_ORDER: usize = 32;

/// With more groups, the page would be busy drawing them.
const MAX_GROUPS: usize = 2000;

/// The other parts add to the file, as the command's flags do.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Question {
    /// That of any file goes first.
    order: usize,
    file: String,
    residuum: String,
    /// It overrides the file.
    any_residuum: bool,
    values: String,
    given: Vec<Option<i64>>,
    additive: bool,
    associated: bool,
    pandiagonal: bool,
}

impl Question {
    pub fn problem(&self) -> Result<Problem, Error> {
        let mut builder = match self.file.trim() {
            "" => Problem::builder(self.order),
            _ => ProblemBuilder::read(self.file.as_bytes())?,
        };
        if builder.order() > MAX_ORDER {
            return Err(too_large(&format!("an order above {MAX_ORDER}")));
        }
        if !self.residuum.trim().is_empty() {
            let wrong = |_| Error::Invalid("a residuum is a whole number, such as 18".into());
            builder = builder.residuum(self.residuum.trim().parse().map_err(wrong)?);
        }
        if !self.values.trim().is_empty() {
            builder = builder.pool(&self.values);
        }
        if self.given.contains(&Some(0)) {
            return Err(Error::Invalid("0 is none of the values; leave a blank cell empty".into()));
        } else if self.given.iter().any(Option::is_some) {
            builder = builder.given(partial(&self.given)?);
        }
        if self.additive {
            builder = builder.additive();
        }
        if self.associated {
            builder = builder.associated();
        }
        if self.pandiagonal {
            builder = builder.pandiagonal();
        }
        let problem = builder.build()?;
        Ok(if self.any_residuum { problem.with_residuum(None) } else { problem })
    }

    /// Entries of another order, from before the file was changed, are left out.
    pub fn inspect(&self, mut entries: Vec<Option<i64>>) -> Result<Value, Error> {
        let problem = self.problem()?;
        if entries.len() != problem.order().pow(2) {
            entries = vec![None; problem.order().pow(2)];
        }
        let mut result = json!(problem.inspect(&entries)?);
        if result["groups"].as_array().is_some_and(|groups| groups.len() > MAX_GROUPS) {
            return Err(too_large(&format!("a problem with over {MAX_GROUPS} groups")));
        }
        result["order"] = problem.order().into();
        result["residuum"] = problem.residuum().map(|it| it.to_string()).into();
        result["assumption"] = problem.assumption().into();
        Ok(result)
    }
}

pub fn partial(entries: &[Option<i64>]) -> Result<Square, Error> {
    Square::new(entries.iter().map(|entry| entry.unwrap_or(0)).collect())
}

pub fn too_large(what: &str) -> Error {
    Error::Invalid(format!("{what} is too large for a browser"))
}
