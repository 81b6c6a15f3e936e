//! The commands for a class: puzzle, hint.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;

use super::problem::ProblemArgs;
use crate::cli::Status;
use crate::cli::args;
use crate::cli::args::{TimeoutArgs, one_of};
use crate::cli::destination::OutputArgs;
use crate::cli::progress::RunMonitor;
use crate::cli::streams::note;
use crate::format::Format;
use crate::{Level, Operation, Request, Response, Settings};

#[derive(Args)]
pub struct PuzzleArgs {
    /// The deductions that it takes
    #[arg(long, default_value = "easy", value_parser = one_of(Level::NAMES))]
    level: Level,
    /// How many puzzles to make
    #[arg(long = "limit", value_name = "K", default_value_t = 1, value_parser = args::natural, allow_negative_numbers = true)]
    most: u64,
    /// Another seed gives other puzzles
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = args::natural)]
    seed: u64,
    /// Give each solution step by step, in text, CSV or JSON
    #[arg(long)]
    explain: bool,
    /// Add the solutions to text, CSV or a workbook; the other formats always have them
    #[arg(long)]
    key: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

pub fn puzzle(args: &PuzzleArgs) -> Result<Status> {
    let mut destination = args.output.destination(args.problem.inputs())?;
    let is_plain = matches!(destination.format, Format::Text | Format::Csv);
    ensure!(
        !args.explain || is_plain || destination.format == Format::Json,
        "--explain goes with text, CSV or JSON; the same seed gives the same puzzles in each format"
    );
    let &PuzzleArgs { explain, key, .. } = args;
    let (level, limit, seed) = (Some(args.level), Some(args.most), Some(args.seed));
    let timeout = args.limit.timeout;
    let settings = Settings { level, limit, seed, explain, key, timeout, ..Settings::default() };
    let request =
        Request { problem: args.problem.problem()?, operation: Operation::Puzzle, settings };
    destination.format.check_puzzles(&request.problem)?;
    let monitor = RunMonitor::of(&request, args.output.report)?;
    let response = monitor.run(&request)?;
    if let Response::Puzzles(made) = &response
        && let Some(reason) =
            made.reason.as_ref().filter(|_| !is_plain || !destination.is_standard())
    {
        if made.puzzles.is_empty() && !destination.is_standard() {
            let message = format!("no file was written, because there is no puzzle; {reason}");
            if made.complete {
                bail!(message);
            }
            note(format_args!("note: {message}"));
            return Ok(Status::of(false, &monitor.stop));
        }
        note(format_args!("note: {} of {} puzzles; {reason}", made.puzzles.len(), args.most));
    }
    destination.is_a_list = true;
    destination.respond(&response, &monitor.stop)
}

#[derive(Args)]
pub struct HintArgs {
    /// A pupil's partial square. The problem and its given cells are then trusted
    #[arg(long, value_name = "FILE")]
    entries: Option<PathBuf>,
    /// Give all the steps that are left
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

pub fn hint(args: &HintArgs) -> Result<Status> {
    let destination =
        args.output.destination(args.problem.inputs().chain(args.entries.as_deref()))?;
    let (problem, entries) = args.problem.with_entries(args.entries.as_deref())?;
    let (explain, timeout) = (args.explain, args.limit.timeout);
    let settings = Settings { entries, explain, timeout, ..Settings::default() };
    let request = Request { problem, operation: Operation::Hint, settings };
    let monitor = RunMonitor::of(&request, args.output.report)?;
    destination.respond(&monitor.run(&request)?, &monitor.stop)
}
