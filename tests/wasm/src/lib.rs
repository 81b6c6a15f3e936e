//! The library's calls on a problem file. Each returns what the command prints as JSON.

#![cfg(target_family = "wasm")]

use std::time::Duration;

use serde_json::json;
use subsq_sat::{CountOptions, EstimateOptions, Options, Problem, Stop};
use wasm_bindgen::prelude::*;

/// `how` is an engine, or a method of counting.
#[wasm_bindgen]
pub fn run(command: &str, file: &str, how: &str, seed: u32) -> Result<String, JsError> {
    let (problem, seed) = (&Problem::from_toml(file)?, u64::from(seed));
    let stop = &Stop::new().after(Duration::from_secs(300)).within_memory(None);
    let options =
        &Options::default().with_strategy(how.parse().unwrap_or_default()).with_seed(seed);
    let counting = &CountOptions::default().with_method(how.parse().ok());
    let result = match command {
        "solve" => json!(subsq_sat::solve(problem, options, stop)?),
        "spectrum" => json!(subsq_sat::spectrum(problem, options, stop, |_| {})?),
        "count" => json!(subsq_sat::count(problem, counting, stop, |_| {})?),
        "estimate" => {
            let options = EstimateOptions::default().with_precision(0.2).with_seed(seed);
            json!(subsq_sat::estimate(problem, &options, stop, |_| {})?)
        }
        _ => {
            let squares = subsq_sat::squares(problem, counting, stop)?.take(1000);
            json!(squares.collect::<Result<Vec<_>, _>>()?)
        }
    };
    Ok(result.to_string())
}
