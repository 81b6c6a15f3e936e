//! What is too large for a browser, and how a call fails.

use serde_json::{Value, json};
use subsq_sat::{Error, Problem, ProblemSpec};

/// What a formula may take, in MiB. A module's memory never shrinks, and a phone has little.
pub const MAX_MEMORY: u64 = 512;

/// A larger square does not fit on a screen.
const MAX_ORDER: usize = 32;

/// With more groups, the page would be busy drawing them.
const MAX_GROUPS: usize = 2000;

/// An error in the library's JSON form.
pub struct Failure(pub Value);

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(json!(error.into()))
    }
}

pub fn too_large(what: &str) -> Failure {
    let message = format!("{what} is too large for a browser");
    Failure(json!({"kind": "too_large", "line": null, "message": message}))
}

pub fn build(spec: ProblemSpec) -> Result<Problem, Failure> {
    let problem = spec.build()?;
    check_order(problem.order())?;
    Ok(problem)
}

pub fn check_order(order: usize) -> Result<(), Failure> {
    if order > MAX_ORDER {
        return Err(too_large(&format!("an order above {MAX_ORDER}")));
    }
    Ok(())
}

pub fn check_groups(inspection: Value) -> Result<Value, Failure> {
    if inspection["groups"].as_array().is_some_and(|groups| groups.len() > MAX_GROUPS) {
        return Err(too_large(&format!("a problem with over {MAX_GROUPS} groups")));
    }
    Ok(inspection)
}
