//! The commands that lead to an outside solver and back: dimacs, decode.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::Status;
use super::args::{FormulaArgs, ReportArgs, StreamlineArgs, TimeoutArgs};
use super::destination::FileArgs;
use super::problem::ProblemArgs;
use super::solve::{AnswerArgs, report, show_statistics};
use super::streams::{is_standard, name, note, open};
use super::watch::Watch;
use crate::dimacs::{self, Reply};
use crate::format::Format;
use crate::{Error, Stop};

#[derive(Args)]
pub struct DimacsArgs {
    #[command(flatten)]
    file: FileArgs,
    /// Name the cell variables for a projected model counter
    #[arg(long, conflicts_with = "streamline")]
    projection: bool,
    /// Write iCNF, with this many cubes that cover all cases, for CaDiCaL to solve in turn
    #[arg(long, value_name = "K", conflicts_with_all = ["streamline", "projection"])]
    cubes: Option<usize>,
    /// Has no effect: no seed enters the formula
    #[arg(long, hide = true)]
    seed: Option<u64>,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    formula: FormulaArgs,
    #[command(flatten)]
    assume: StreamlineArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    report: ReportArgs,
}

pub fn dimacs(args: &DimacsArgs) -> Result<Status> {
    let endings: &[&str] = if args.cubes.is_some() { &["icnf"] } else { &["cnf", "dimacs"] };
    let destination = args.file.destination(args.problem.inputs())?;
    destination.check_ending(endings)?;
    if args.seed.is_some() {
        note("warning: --seed has no effect on a dump; give the seed to your solver");
    }
    let (problem, encoder) = (args.problem.problem()?, args.formula.encoder(!args.projection));
    let watch =
        Watch::new(format_args!("encoding {problem}"), &args.limit, &encoder, &args.report)?;
    if destination.is_standard() {
        watch.clear();
    }
    let (stop, mut out) = (&watch.stop, destination.sink(&watch.stop)?);
    let written = match (args.assume.streamline, args.cubes) {
        (Some(assumed), _) => {
            dimacs::write_streamlined(&problem, &encoder, assumed, &mut out, stop)
        }
        (None, Some(cubes)) => dimacs::write_cubes(&problem, &encoder, cubes, &mut out, stop),
        _ if args.projection => dimacs::write_projected(&problem, &encoder, &mut out, stop),
        _ => dimacs::write_plain(&problem, &encoder, &mut out, stop),
    };
    let statistics = match written {
        Err(Error::Io(error)) => return destination.written(Err(error)).map(|_| Status::Answered),
        written => written?,
    };
    if statistics.is_some() {
        destination.commit(out, Status::Answered)?;
    }
    watch.clear();
    match &statistics {
        Some(statistics) if args.report.stats => show_statistics(statistics),
        Some(_) => {}
        None => note("stopped before the formula was complete"),
    }
    Ok(Status::of(statistics.is_some(), &watch.stop))
}

#[derive(Args)]
pub struct DecodeArgs {
    /// A dump from `subsq-sat dimacs`
    cnf: PathBuf,
    /// The solver's output or result file
    #[arg(value_name = "ANSWER", default_value = "-")]
    reply: PathBuf,
    #[command(flatten)]
    answer: AnswerArgs,
}

pub fn decode(args: &DecodeArgs) -> Result<Status> {
    ensure!(
        !(is_standard(&args.cnf) && is_standard(&args.reply)),
        "only one of the dump and the answer can come from standard input"
    );
    let destination = args.answer.output.destination([&*args.cnf, &*args.reply])?;
    let dump = open(&args.cnf)?;
    let reply = Reply::read(open(&args.reply)?).with_context(|| name(&args.reply))?;
    let answers = dimacs::decode_all(dump, &reply).with_context(|| name(&args.cnf))?;
    let (flags, stop) = (&args.answer.output.report, &Stop::new());
    destination.print(Status::of(!answers[0].is_unknown(), stop), stop, |out| {
        answers.iter().try_for_each(|answer| match answer.square() {
            Some(square) if answers.len() > 1 && destination.format != Format::Json => {
                out.solving(&answer.problem);
                out.square(square, answer.residuum.unwrap_or(0))
            }
            _ => out.answer(answer),
        })
    })?;
    report(&answers[0], &destination, flags);
    Ok(args.answer.status(&answers[0], stop))
}
