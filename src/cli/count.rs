//! The commands about many squares: count, list, merge.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Once, PoisonError};

use anyhow::Result;
use clap::Args;

use super::args::{self, SearchArgs, TimeoutArgs, one_of};
use super::destination::OutputArgs;
use super::problem::ProblemArgs;
use super::streams::{keep_apart, name, note, open};
use super::watch::{self, Watch};
use super::{Status, signals};
use crate::format::Format;
use crate::{EstimateOptions, JobDescription, Merged, Method, Progress, Shard, Square, Stop, Task};

#[derive(Args)]
pub struct CountArgs {
    /// Count only shard I of N, from 0, and print it as JSON for `merge`
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Resume from this file, and keep it up to date
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Do not count: print a line that identifies the count, and then the memory that it needs
    #[arg(long, conflicts_with_all = ["shard", "checkpoint"])]
    dry_run: bool,
    #[command(flatten)]
    common: CommonArgs,
}

#[derive(Args)]
struct CommonArgs {
    /// `series` is far faster, for orders up to 5, additive order 6, given cells and problem files;
    /// `blocking` takes any problem
    #[arg(long, default_value = "auto", value_parser = one_of(&[("auto", None), ("blocking", Some(Method::Blocking)), ("series", Some(Method::Series))]))]
    // Spelled in full so that clap parses the whole `Option`.
    method: std::option::Option<Method>,
    /// Use blocking clauses with no symmetry and no cubes: slow, as a cross-check
    #[arg(long)]
    plain: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn count(args: &CountArgs) -> Result<Status> {
    let CommonArgs { method, plain, problem, limit, search, output } = &args.common;
    let mut destination = output.destination(problem.inputs().chain(args.checkpoint.as_deref()))?;
    if args.shard.is_some() {
        destination = destination.for_a_shard()?;
    }
    args.checkpoint.iter().try_for_each(|path| keep_apart(path, problem.inputs()))?;
    let problem = problem.problem()?;
    let options = search
        .count_options()
        .with_method(*method)
        .with_plain(*plain)
        .with_shard(args.shard)
        .with_checkpoint(args.checkpoint.clone());
    if args.dry_run {
        return destination.print_text(
            "txt",
            format_args!("{}\n", JobDescription::of_count(&problem, &options)?),
        );
    }

    let watch =
        Watch::new(format_args!("counting {problem}"), limit, &options.encoder, &output.report)?;
    watch.show_plan(&problem, Task::Count(&options))?;
    watch.style(watch::BAR)?;
    let (begin, is_resumed) = (Once::new(), args.checkpoint.as_deref().is_some_and(Path::exists));
    let progress = |Progress { done, total, .. }: Progress| {
        watch.progress.set_position(done as u64);
        begin.call_once(|| {
            watch.progress.set_length(total as u64);
            watch.progress.reset_eta();
            watch.progress.suspend(|| {
                if options.is_hopeless(&problem) {
                    let other = if problem.can_be_estimated() { ", or use `subsq-sat estimate` for an estimate" } else { "" };
                    note(format_args!("warning: this count is too large to finish; stop it with --timeout or Ctrl-C for a lower bound{other}"));
                }
                if done > 0 && !output.report.quiet {
                    note(format_args!("resuming from the checkpoint: {done} of {total} units are done"));
                } else if is_resumed && total > 0 && !output.report.quiet {
                    note("note: the checkpoint has no unit that is known to be done, so the count starts from the first");
                }
            });
        });
    };
    let count = crate::count(&problem, &options, &watch.stop, progress)?;
    let (done, total) = (watch.progress.position(), watch.progress.length().unwrap_or(0));
    watch.clear();
    let status = Status::of(count.complete, &watch.stop);
    destination.print(status, &watch.stop, |out| out.count(&count))?;
    if output.report.stats {
        note(format_args!(
            "method: {}, {done} of {total} units, {} threads",
            count.method, options.threads
        ));
    }
    Ok(status)
}

#[derive(Args)]
pub struct ListArgs {
    /// Stop after this many squares
    #[arg(long = "limit", value_name = "K", value_parser = args::natural, allow_negative_numbers = true)]
    most: Option<u64>,
    /// List one square of each 8 rotations and reflections, in Frénicle standard form
    #[arg(long)]
    distinct: bool,
    /// Start with varied squares, each from a search of its own; another seed gives others
    #[arg(long, value_name = "S", value_parser = args::natural)]
    seed: Option<u64>,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn list(args: &ListArgs) -> Result<Status> {
    let CommonArgs { method, plain, problem, limit, search, output: flags } = &args.common;
    let mut destination = flags.destination(problem.inputs())?;
    destination.is_a_list = true;
    let problem = problem.problem()?;
    let options =
        search.count_options().with_method(*method).with_plain(*plain).with_seed(args.seed);
    if args.most == Some(0) {
        return destination.print(Status::Answered, &Stop::new(), |_| Ok(()));
    }
    let watch =
        Watch::new(format_args!("listing {problem}"), limit, &options.encoder, &flags.report)?;
    watch.show_plan(&problem, Task::List(&options))?;
    let mut out = destination.open(&watch.stop)?;
    out.solving(&problem);
    // The output, and whether all writes have arrived. A flush after each square would cost more than
    // finding it, so that is a chore.
    let stream = Arc::new(Mutex::new(Some((out, Ok(())))));
    let (shared, lock) =
        (Arc::downgrade(&stream), || stream.lock().unwrap_or_else(PoisonError::into_inner));
    signals::meanwhile(move || {
        if let Some(stream) = shared.upgrade()
            && let Ok(Some((out, result @ Ok(())))) = stream.try_lock().as_deref_mut()
        {
            *result = out.flush();
        }
    });
    let (mut listed, on_terminal) = (0, destination.is_a_terminal());
    let list = if args.distinct { crate::list_distinct } else { crate::list_all };
    let complete = list(&problem, &options, &watch.stop, |square: &Square, residuum| {
        if on_terminal && listed == 0 {
            watch.clear();
        }
        listed += 1;
        if let Some((out, result @ Ok(()))) = &mut *lock() {
            *result = out.square(square, residuum);
            if result.is_ok() && Some(listed) != args.most {
                return ControlFlow::Continue(());
            }
        }
        ControlFlow::Break(())
    })?;
    let (mut out, mut result) = lock().take().expect("nothing else takes it");
    watch.clear();

    let remark = match (complete, listed) {
        (false, _) => {
            Some(format!("{problem}: stopped early, so there are at least {listed} squares"))
        }
        (true, 0) => Some(format!(
            "{problem}: none; {}",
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
    let status = destination.close(out, Status::of(complete, &watch.stop))?;
    if flags.report.stats {
        note(format_args!("squares: {listed}"));
    }
    Ok(status)
}

#[derive(Args)]
pub struct MergeArgs {
    /// The results of `count --shard` or `solve --shard`, one for each shard, or of `estimate --format json`
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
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
