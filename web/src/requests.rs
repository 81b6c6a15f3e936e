//! Runs a request, and reports its progress to the page.

use std::ops::ControlFlow;

use serde::Serialize;
use serde_json::json;
use subsq_sat::{
    Answer, Estimate, Observer, Operation, ProblemSpec, Progress, Puzzle, Request, Response,
    Square, Stop,
};
use wasm_bindgen::prelude::*;

use crate::limits::{Failure, MAX_MEMORY, build, too_large};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportEvent)]
    fn report_event(name: &str, json: &str);
}

pub fn run(request: Request<ProblemSpec>, seen: &[Square]) -> Result<Response, Failure> {
    let Request { problem, operation, mut settings } = request;
    let problem = build(problem)?;
    if matches!(
        operation,
        Operation::Solve | Operation::Spectrum | Operation::Count | Operation::List
    ) {
        settings.max_memory = Some(MAX_MEMORY);
    }
    if operation == Operation::Count && settings.for_counting().is_hopeless(&problem) {
        return Err(too_large("this count"));
    }
    Ok(Request { problem, operation, settings }.run(&Stop::new(), &Reporter { seen })?)
}

struct Reporter<'a> {
    seen: &'a [Square],
}

fn report(name: &str, value: impl Serialize) {
    report_event(name, &json!(value).to_string());
}

impl Observer for Reporter<'_> {
    fn improved(&self, best: &Answer) {
        report("improved", best);
    }

    fn decided(&self, answer: &Answer) {
        report("decided", answer);
    }

    fn counted(&self, progress: Progress) {
        report("counted", progress);
    }

    fn estimated(&self, so_far: &Estimate) {
        report("estimated", so_far);
    }

    fn made(&self, puzzle: &Puzzle) {
        report("made", puzzle);
    }

    fn listed(&self, square: &Square, _: i64) -> ControlFlow<()> {
        if self.seen.contains(square) {
            return ControlFlow::Continue(());
        }
        report("listed", square);
        ControlFlow::Break(())
    }
}
