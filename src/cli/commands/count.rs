//! The commands about many squares: count, list, merge.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::Result;
use clap::Args;

use super::problem::ProblemArgs;
use crate::cli::args;
use crate::cli::args::{CertificateArgs, ClauseArgs, SearchArgs, TimeoutArgs, one_of};
use crate::cli::destination::{Output, OutputArgs};
use crate::cli::progress::RunMonitor;
use crate::cli::streams::{keep_apart, name, note, open};
use crate::cli::{Status, signals};
use crate::format::Format;
use crate::{
    AddedClauses, EstimateOptions, Merged, Method, Observer, Operation, Request, Response,
    Settings, Shard, Square, Stop,
};

#[derive(Args)]
pub struct CountArgs {
    /// Count only shard I of N, from 0, and print it as JSON for `merge`
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Resume from this file, and keep it up to date
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do not count: print a line that identifies the count, and then the memory that it needs
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    certify: CertificateArgs,
}

#[derive(Args)]
pub struct CommonArgs {
    /// `series` builds squares from whole lines, and is far faster. It takes orders up to 5, additive
    /// order 6, given cells and problem files. `blocking` uses the SAT solver, and takes any problem
    #[arg(long, default_value = "auto", value_parser = one_of(&[("auto", None), ("blocking", Some(Method::Blocking)), ("series", Some(Method::Series))]))]
    // Spelled in full so that clap parses the whole `Option`.
    method: std::option::Option<Method>,
    /// Use blocking clauses with no symmetry breaking and no case splits. This is a slow cross-check
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    added: ClauseArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl CommonArgs {
    fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            method: self.method,
            plain: self.plain,
            timeout: self.limit.timeout,
            stats: self.output.report.stats,
            clauses: self.problem.clauses(&self.added)?,
            ..self.search.settings()
        })
    }

    fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.problem.inputs().chain(self.added.clauses.as_deref())
    }
}

pub fn count(args: &CountArgs) -> Result<Status> {
    let &CountArgs { shard, dry_run, ref checkpoint, ref common, ref certify } = args;
    let CommonArgs { problem, output, .. } = common;
    let settings = Settings {
        shard,
        dry_run,
        checkpoint: checkpoint.clone(),
        certificate: certify.certificate.clone(),
        proof_format: certify.proof_format,
        ..common.settings()?
    };
    let mut destination =
        output.destination_for(&settings, common.inputs().chain(checkpoint.as_deref()))?;
    if shard.is_some() {
        destination.format = Format::Json;
    }
    checkpoint.iter().try_for_each(|path| keep_apart(path, problem.inputs()))?;
    let request = Request { problem: problem.problem()?, operation: Operation::Count, settings };
    let monitor = RunMonitor::of(&request, output.report)?;
    let response = monitor.run(&request)?;
    let status = destination.respond(&response, &monitor.stop)?;
    let Response::Count(count) = response else { return Ok(status) };
    if certify.certificate.is_some() && !count.complete {
        note("note: the run was stopped, so no certificate was written");
    }
    if output.report.stats {
        let (done, total) = monitor.units.lock().map_or((0, 0), |units| *units);
        let threads = request.settings.for_counting().threads;
        note(format_args!("method: {}, {done} of {total} units, {threads} threads", count.method));
        count.statistics.iter().for_each(note);
    }
    Ok(status)
}

#[derive(Args)]
pub struct ListArgs {
    /// Stop after this many squares
    #[arg(long = "limit", value_name = "K", value_parser = args::natural, allow_negative_numbers = true)]
    most: Option<u64>,
    /// Of a square's 8 rotations and reflections, list only the one in Frénicle standard form
    #[arg(long)]
    distinct: bool,
    /// List the squares in a random order. The first line says whether the sample is uniform
    #[arg(long, value_name = "S", value_parser = args::natural)]
    seed: Option<u64>,
    #[command(flatten)]
    pub common: CommonArgs,
}

/// The output of a list, and whether all writes have arrived, until it is taken.
type Stream = Mutex<Option<(Output, io::Result<()>)>>;

struct Printer<'a> {
    stream: Arc<Stream>,
    /// The progress display, if it shares a terminal with the squares.
    in_the_way: Option<&'a RunMonitor>,
}

impl Printer<'_> {
    fn lock(&self) -> MutexGuard<'_, Option<(Output, io::Result<()>)>> {
        self.stream.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Observer for Printer<'_> {
    fn sampled(&self, is_uniform: bool) {
        self.in_the_way.inspect(|monitor| monitor.clear());
        if let Some((out, result @ Ok(()))) = &mut *self.lock() {
            *result = out.sampling(is_uniform);
        }
    }

    fn listed(&self, square: &Square, residuum: i64) -> ControlFlow<()> {
        self.in_the_way.inspect(|monitor| monitor.clear());
        if let Some((out, result @ Ok(()))) = &mut *self.lock() {
            *result = out.square(square, residuum);
            if result.is_ok() {
                return ControlFlow::Continue(());
            }
        }
        ControlFlow::Break(())
    }
}

pub fn list(args: &ListArgs) -> Result<Status> {
    let &ListArgs { most: limit, distinct, seed, ref common } = args;
    let (settings, flags) =
        (Settings { limit, distinct, seed, ..common.settings()? }, &common.output);
    let mut destination = flags.destination(common.inputs())?;
    destination.is_a_list = true;
    let request =
        Request { problem: common.problem.problem()?, operation: Operation::List, settings };
    let (problem, monitor) = (&request.problem, RunMonitor::of(&request, flags.report)?);
    let mut out = destination.open(&monitor.stop)?;
    out.solving(problem);
    let added_clauses = request.settings.clauses.as_ref().map(AddedClauses::len);
    let question = problem.describe_with(added_clauses);
    if added_clauses.is_some() {
        destination.written(out.remark(&format!("the squares of {question}")))?;
    }
    let stream = Arc::new(Mutex::new(Some((out, Ok(())))));
    // A flush after each square would cost more than finding it, so that is done in the background.
    let shared = Arc::downgrade(&stream);
    signals::meanwhile(move || {
        if let Some(stream) = shared.upgrade()
            && let Ok(Some((out, result @ Ok(())))) = stream.try_lock().as_deref_mut()
        {
            *result = out.flush();
        }
    });
    let printer = Printer { stream, in_the_way: destination.is_a_terminal().then_some(&monitor) };
    let Response::List { squares: listed, complete, statistics } =
        request.run(&monitor.stop, &printer)?
    else {
        unreachable!("a list was asked for");
    };
    let (mut out, mut result) = printer.lock().take().expect("nothing else takes it");
    monitor.clear();

    let remark = match (complete, listed) {
        (false, _) => {
            Some(format!("{question}: stopped early, so there are at least {listed} squares"))
        }
        (true, 0) if limit != Some(0) => Some(format!(
            "{question}: none; {}",
            problem.excluded().unwrap_or("an exhaustive search finds no square".into())
        )),
        _ => None,
    };
    match &remark {
        Some(remark) if matches!(destination.format, Format::Text | Format::Xlsx) => {
            result = result.and_then(|()| out.remark(remark))
        }
        Some(remark) => note(remark),
        None => {}
    }
    destination.written(result)?;
    let status = destination.close(out, Status::of(complete, &monitor.stop))?;
    if flags.report.stats {
        note(format_args!("squares: {listed}"));
        statistics.iter().for_each(note);
    }
    Ok(status)
}

#[derive(Args)]
pub struct MergeArgs {
    /// The results of `count --shard` or `solve --shard`, one for each shard, or of `estimate --format json`
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: OutputArgs,
}

pub fn merge(args: &MergeArgs) -> Result<Status> {
    let destination = args.output.destination(args.files.iter().map(PathBuf::as_path))?;
    // One file is open at a time: there may be thousands.
    let files = args
        .files
        .iter()
        .map(|path| Ok::<(String, Box<dyn Read>), anyhow::Error>((name(path), open(path)?)));
    let merged = itertools::process_results(files, |files| crate::merge_results(files))??;
    let stop = &Stop::new();
    match merged {
        Merged::Count(count) => destination.print(Status::Answered, stop, |out| out.count(&count)),
        Merged::Answer(answer) => {
            destination
                .print(Status::of(!answer.is_unknown(), stop), stop, |out| out.answer(&answer))
        }
        Merged::Estimate(estimate) => {
            let has_a_figure = EstimateOptions::default().with_precision(None).is_met_by(&estimate);
            destination.print(Status::of(has_a_figure, stop), stop, |out| out.estimate(&estimate))
        }
    }
}
