//! The commands for a class: puzzle, hint.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::Status;
use super::args::{self, TimeoutArgs, one_of};
use super::destination::OutputArgs;
use super::problem::ProblemArgs;
use super::streams::{assumption, is_standard, name, note, open};
use super::watch::Watch;
use crate::format::{Format, Reader};
use crate::{Encoder, Level, PuzzleOptions, Standing};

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
    /// Add the solutions to text or CSV; the other formats always have them
    #[arg(long)]
    key: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn puzzle(args: &PuzzleArgs) -> Result<Status> {
    let mut destination = args.output.destination(args.problem.inputs())?;
    let is_plain = matches!(destination.format, Format::Text | Format::Csv);
    ensure!(
        !args.explain || is_plain || destination.format == Format::Json,
        "--explain goes with text, CSV or JSON; the same seed gives the same puzzles in each format"
    );
    let problem = args.problem.problem()?;
    let options = PuzzleOptions::default()
        .with_level(args.level)
        .with_limit(usize::try_from(args.most).unwrap_or(usize::MAX))
        .with_seed(args.seed)
        .with_explain(args.explain)
        .with_key(args.key);
    destination.format.check_puzzles(&problem)?;
    let subject = format_args!("making puzzles of {problem}");
    let watch = Watch::new(subject, &args.limit, &Encoder::default(), &args.output.report)?;
    watch.style("{spinner} {msg}: {pos} made, {elapsed}")?;
    let made = crate::puzzles(&problem, &options, &watch.stop, |_| watch.progress.inc(1))?;
    watch.clear();
    if let Some(reason) = made.reason.as_ref().filter(|_| !is_plain || !destination.is_standard()) {
        note(format_args!("note: {} of {} puzzles; {reason}", made.puzzles.len(), args.most));
    }
    destination.is_a_list = true;
    destination.print(Status::of(made.complete, &watch.stop), &watch.stop, |out| out.puzzles(&made))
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
    output: OutputArgs,
}

pub fn hint(args: &HintArgs) -> Result<Status> {
    let inputs = args.problem.inputs().chain(args.entries.as_deref());
    ensure!(
        inputs.clone().filter(|path| is_standard(path)).count() < 2,
        "only one file can come from standard input"
    );
    let destination = args.output.destination(inputs)?;
    let (mut problem, mut entries) = (args.problem.problem()?, None);
    if let Some(path) = &args.entries {
        let mut reader = Reader::partial(open(path)?, Some(problem.order()));
        entries = Some(reader.only().with_context(|| name(path))?);
        let doubts =
            problem.assumption().map(String::from).into_iter().chain(assumption(&mut reader, path));
        problem =
            problem.with_assumption(doubts.reduce(|first, second| format!("{first}; {second}")));
    }
    let watch =
        Watch::new("looking for a hint", &args.limit, &Encoder::default(), &args.output.report)?;
    let advise = if args.explain { crate::explain } else { crate::hint };
    let hint = advise(&problem, entries.as_ref(), &watch.stop)?;
    watch.clear();
    let status = Status::of(hint.status != Standing::Unknown, &watch.stop);
    destination.print(status, &watch.stop, |out| out.hint(&hint))
}
