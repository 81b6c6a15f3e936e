//! The commands that lead to an outside solver and back: dimacs, decode.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::problem::ProblemArgs;
use super::solve::{AnswerArgs, report};
use crate::cli::Status;
use crate::cli::args::{ClauseArgs, FormulaArgs, ReportArgs, StreamlineArgs, TimeoutArgs};
use crate::cli::destination::{FileArgs, Sink};
use crate::cli::progress::RunMonitor;
use crate::cli::streams::{is_standard, name, note, open};
use crate::dimacs::{self, Reply};
use crate::format::Format;
use crate::{Error, Observer, Operation, Request, Response, Settings, Stop};

#[derive(Args)]
pub struct DimacsArgs {
    #[command(flatten)]
    file: FileArgs,
    /// Name the cell variables for a projected model counter
    #[arg(long)]
    projection: bool,
    /// Write iCNF, with this many cubes that cover all cases, for CaDiCaL to solve in turn
    #[arg(long, value_name = "K")]
    cubes: Option<usize>,
    /// Give each variable a name in the header, and list the clauses of each constraint family
    #[arg(long)]
    names: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    formula: FormulaArgs,
    #[command(flatten)]
    assume: StreamlineArgs,
    #[command(flatten)]
    added: ClauseArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

struct Dump(Mutex<Sink>);

impl Observer for Dump {
    fn encoded(&self, text: &[u8]) -> io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write_all(text)
    }
}

pub fn dimacs(args: &DimacsArgs) -> Result<Status> {
    let endings: &[&str] = if args.cubes.is_some() { &["icnf"] } else { &["cnf", "dimacs"] };
    let destination =
        args.file.destination(args.problem.inputs().chain(args.added.clauses.as_deref()))?;
    destination.check_ending(endings)?;
    let settings = Settings {
        projection: args.projection,
        cubes: args.cubes,
        names: args.names,
        streamline: args.assume.streamline,
        clauses: args.problem.clauses(&args.added)?,
        timeout: args.limit.timeout,
        ..args.formula.settings()
    };
    let request =
        Request { problem: args.problem.problem()?, operation: Operation::Dimacs, settings };
    let monitor = RunMonitor::of(&request, args.report)?;
    if destination.is_standard() {
        monitor.clear();
    }
    let dump = Dump(destination.sink(&monitor.stop)?.into());
    let statistics = match request.run(&monitor.stop, &dump) {
        Ok(Response::Formula(statistics)) => statistics,
        Ok(_) => unreachable!("a formula was asked for"),
        Err(Error::Io(error)) => return destination.written(Err(error)).map(|_| Status::Answered),
        Err(error) => return Err(error.into()),
    };
    let mut out = dump.0.into_inner().unwrap_or_else(PoisonError::into_inner);
    if statistics.is_some() && destination.written(out.flush())? {
        destination.commit(out, Status::Answered)?;
    }
    monitor.clear();
    match &statistics {
        Some(statistics) if args.report.stats => note(statistics),
        Some(_) => {}
        None => note("stopped before the formula was complete"),
    }
    Ok(Status::of(statistics.is_some(), &monitor.stop))
}

#[derive(Args)]
pub struct DecodeArgs {
    /// A dump from `subsq-sat dimacs`
    cnf: PathBuf,
    /// The solver's output or result file
    #[arg(value_name = "ANSWER", default_value = "-")]
    reply: PathBuf,
    #[command(flatten)]
    pub answer: AnswerArgs,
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
    let (flags, stop) = (args.answer.output.report, &Stop::new());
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
