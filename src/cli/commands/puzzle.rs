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
use crate::cli::streams::{name, note};
use crate::format::{Format, Paper};
use crate::{Level, Operation, Request, Response, Settings};

#[derive(Args)]
pub struct PuzzleArgs {
    /// How hard the puzzles are. Several levels, as in easy,medium,hard, make them get harder as they go
    #[arg(long, default_value = "easy", value_delimiter = ',', value_parser = one_of(Level::NAMES))]
    level: Vec<Level>,
    /// How many puzzles to make [default: one of each level]
    #[arg(long = "limit", value_name = "K", value_parser = args::natural, allow_negative_numbers = true)]
    most: Option<u64>,
    /// Leave at most this many blanks in a puzzle, which may make it easier than its level
    #[arg(long, value_name = "K")]
    blanks: Option<usize>,
    /// The heading of the sheet
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The paper of a PDF [default: a4]
    #[arg(long, value_parser = one_of(Paper::NAMES), ignore_case = true)]
    paper: Option<Paper>,
    /// Another seed gives other puzzles
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = args::natural)]
    seed: u64,
    /// Give each solution step by step. On a sheet, the steps are in the key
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
        !args.explain || destination.format != Format::Xlsx,
        "--explain cannot be used with a workbook; the same seed gives the same puzzles in each format"
    );
    ensure!(
        args.paper.is_none() || destination.format == Format::Pdf,
        "--paper needs a PDF; sheets in SVG and LaTeX fit both A4 and Letter"
    );
    let &PuzzleArgs { blanks, explain, key, .. } = args;
    let (level, title, timeout) = (args.level.clone(), args.title.clone(), args.limit.timeout);
    let (limit, seed) = (args.most, Some(args.seed));
    let settings = Settings {
        level,
        limit,
        blanks,
        seed,
        explain,
        key,
        title,
        timeout,
        ..Settings::default()
    };
    let options = settings.for_puzzles();
    let request =
        Request { problem: args.problem.problem()?, operation: Operation::Puzzle, settings };
    destination.format.check_sheet(&request.problem, &options)?;
    let monitor = RunMonitor::of(&request, args.output.report)?;
    let Response::Puzzles(made) = monitor.run(&request)? else {
        unreachable!("it asked for puzzles")
    };
    if let Some(reason) = made.reason.as_ref().filter(|_| !is_plain || !destination.is_standard()) {
        if made.puzzles.is_empty() && !destination.is_standard() {
            let message = format!("no file was written, because there is no puzzle; {reason}");
            if made.complete {
                bail!(message);
            }
            note(format_args!("note: {message}"));
            return Ok(Status::of(false, &monitor.stop));
        }
        note(format_args!("note: {} of {} puzzles; {reason}", made.puzzles.len(), options.limit));
    }
    if destination.format == Format::Svg && destination.is_standard() && !args.output.report.quiet {
        note(format_args!(
            "note: this SVG has all pages in one picture; to print, give -o FILE.pdf"
        ));
    }
    destination.is_a_list = true;
    destination.print(Status::of(made.complete, &monitor.stop), &monitor.stop, |out| {
        out.print_on(args.paper.unwrap_or_default());
        let Some(path) = &destination.path else { return out.puzzles(&made) };
        match &out.puzzles_in_file(&made, path)?[..] {
            [] => {}
            _ if args.output.report.quiet => {}
            [only] => note(format_args!("note: the key is in {}", name(only))),
            [first, .., last] => {
                note(format_args!(
                    "note: the other pages are in {} to {}",
                    name(first),
                    name(last)
                ));
            }
        }
        Ok(())
    })
}

#[derive(Args)]
pub struct HintArgs {
    /// A pupil's partial square to check. The puzzle itself is assumed to be right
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
