//! The commands that lead to an outside solver and back: dimacs, decode.

use std::io;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::Status;
use super::args::{FormulaArgs, ReportArgs, StreamlineArgs, TimeoutArgs};
use super::problem::ProblemArgs;
use super::solve::{AnswerArgs, report, show_statistics};
use super::streams::{is_standard, keep_apart, name, note, open, stdout, written};
use super::watch::Watch;
use crate::dimacs::{self, Reply};
use crate::format::{Format, check_ending};
use crate::{Error, StagedFile, Stop};

#[derive(Args)]
pub struct DimacsArgs {
    /// Write to this file, which appears only once it is complete
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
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
    keep_apart(&args.output, args.problem.inputs())?;
    let endings: &[&str] = if args.cubes.is_some() { &["icnf"] } else { &["cnf", "dimacs"] };
    check_ending(&args.output, endings).with_context(|| name(&args.output))?;
    if args.seed.is_some() {
        note("warning: --seed has no effect on a dump; give the seed to your solver");
    }
    let (problem, encoder) = (args.problem.problem()?, args.formula.encoder(!args.projection));
    let watch =
        Watch::new(format_args!("encoding {problem}"), &args.limit, &encoder, &args.report)?;
    let write = |out: &mut dyn io::Write| match (args.assume.streamline, args.cubes) {
        (Some(assumed), _) => {
            dimacs::write_streamlined(&problem, &encoder, assumed, out, &watch.stop)
        }
        (None, Some(cubes)) => dimacs::write_cubes(&problem, &encoder, cubes, out, &watch.stop),
        _ if args.projection => dimacs::write_projected(&problem, &encoder, out, &watch.stop),
        _ => dimacs::write_plain(&problem, &encoder, out, &watch.stop),
    };
    let written_whole = if is_standard(&args.output) {
        watch.clear();
        write(&mut stdout(&watch.stop))
    } else {
        let mut file = StagedFile::create_until(&args.output, &watch.stop)?;
        write(&mut file).and_then(|whole| whole.map(|it| file.commit().map(|()| it)).transpose())
    };
    let statistics = match written_whole {
        Err(Error::Io(error)) if is_standard(&args.output) => {
            return written(Err(error)).map(|_| Status::Answered);
        }
        Err(Error::Io(cause)) => Err(Error::File { path: args.output.clone(), cause })?,
        result => result?,
    };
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
