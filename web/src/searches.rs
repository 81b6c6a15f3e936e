//! The calls that search. Each returns what the command prints as JSON.

use serde::Deserialize;
use serde_json::{Value, json};
use subsq_sat::{
    Answer, CountOptions, Encoder, Error, Estimate, EstimateOptions, Objective, Options, Problem,
    Progress, Stop,
};

use crate::question::too_large;
use crate::report;

/// What a formula may take. A module's memory never shrinks, and a phone has little.
const MEMORY: u64 = 512 << 20;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct How {
    engine: Option<String>,
    seed: u64,
    why: bool,
    minimize: Option<String>,
    maximize: Option<String>,
}

pub fn encoder() -> Encoder {
    Encoder::default().with_memory_limit(MEMORY)
}

impl How {
    pub fn options(&self) -> Result<Options, Error> {
        let strategy = self.engine.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        let options = Options::default().with_encoder(encoder()).with_strategy(strategy);
        Ok(options.with_seed(self.seed))
    }
}

/// It reports each better square, and a "none" before it looks for the cells to blame.
pub fn solve(problem: &Problem, how: &How) -> Result<Value, Error> {
    let (options, stop) = (how.options()?, &Stop::new());
    let least = how.minimize.as_deref().map(Objective::minimize);
    let mut answer = match least.or(how.maximize.as_deref().map(Objective::maximize)) {
        Some(objective) => {
            let improved = |best: &Answer| report(json!({"answer": described(best)}));
            subsq_sat::optimize(problem, &objective, &options, stop, improved)?
        }
        None => subsq_sat::solve(problem, &options, stop)?,
    };
    if how.why && answer.square().is_none() && !answer.is_unknown() {
        report(json!({"answer": described(&answer)}));
        // A conflict that takes longer is shown as it stands, and "none" holds without one.
        let stop = &stop.after(std::time::Duration::from_secs(5));
        answer.conflict = subsq_sat::solve(problem, &options.with_why(true), stop)?.conflict;
    }
    Ok(described(&answer))
}

fn described(answer: &Answer) -> Value {
    let mut object = json!(answer);
    if let Some(optimum) = &answer.optimum {
        object["optimum"] = optimum.to_string().into();
    }
    object
}

/// The first square of a varied list that is not among those seen, or null at its end.
pub fn another(problem: &Problem, seed: u64, seen: &[Vec<i64>]) -> Result<Value, Error> {
    let options = CountOptions::default().with_encoder(encoder()).with_seed(seed);
    for (square, place) in subsq_sat::squares(problem, &options, &Stop::new())?.zip(1..) {
        let square = square?;
        if !seen.iter().any(|cells| cells == square.cells()) {
            return Ok(json!({"square": square, "place": place}));
        }
    }
    Ok(Value::Null)
}

pub fn spectrum(problem: &Problem, how: &How) -> Result<Value, Error> {
    let decided = |answer: &Answer| report(json!({"answer": answer}));
    Ok(json!(subsq_sat::spectrum(problem, &how.options()?, &Stop::new(), decided)?))
}

pub fn count(problem: &Problem, method: Option<String>) -> Result<Value, Error> {
    let method = method.as_deref().map(str::parse).transpose()?;
    let options = CountOptions::default().with_encoder(encoder()).with_method(method);
    if options.is_hopeless(problem) {
        return Err(too_large("this count"));
    }
    let progress = |Progress { done, total, squares, .. }| {
        report(json!({"done": done, "total": total, "squares": squares}));
    };
    Ok(json!(subsq_sat::count(problem, &options, &Stop::new(), progress)?))
}

pub fn estimate(problem: &Problem, precision: f64, seed: u64) -> Result<Value, Error> {
    let options = EstimateOptions::default().with_precision(precision).with_seed(seed);
    let options = options.with_limit_if_exact(std::time::Duration::from_secs(1));
    let words = |estimate: &Estimate| match estimate.exact() {
        Some(all) => Some(format!("exactly {all}")),
        None => estimate.total().map(|figure| figure.to_string()),
    };
    let progress = |estimate: &Estimate| report(json!({"figure": words(estimate)}));
    let estimate = subsq_sat::estimate(problem, &options, &Stop::new(), progress)?;
    let mut object = json!(estimate);
    object["figure"] = words(&estimate).into();
    Ok(object)
}
