//! The command `estimate`.

use std::time::Duration;

use anyhow::Result;
use clap::Args;

use super::Status;
use super::args::{self, TimeoutArgs};
use super::destination::OutputArgs;
use super::problem::ProblemArgs;
use super::streams::note;
use super::watch::Watch;
use crate::format::Format;
use crate::{Encoder, Estimate, EstimateOptions, JobDescription};

#[derive(Args)]
pub struct EstimateArgs {
    /// Stop at this relative standard error [default: 0.01, or with --timeout none]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    precision: Option<f64>,
    /// Results with different seeds can be combined by `merge`
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = args::natural)]
    seed: u64,
    /// Cores to use [default: all]
    #[arg(long, value_name = "T", value_parser = args::threads())]
    threads: Option<usize>,
    /// Do not estimate: print a line that identifies the problem, and then the memory that it needs
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn estimate(args: &EstimateArgs) -> Result<Status> {
    let destination = args.output.destination(args.problem.inputs())?;
    let (problem, mut options) = (args.problem.problem()?, EstimateOptions::default());
    options.precision =
        args.precision.or(options.precision.filter(|_| args.limit.timeout.is_none()));
    (options.seed, options.threads) = (args.seed, args.threads.unwrap_or(options.threads));
    // Beside an exact figure, an estimate is not worth waiting for.
    options.limit_if_exact = Some(Duration::from_secs(1));
    let subject = format!("estimating {problem}");
    let watch = Watch::new(&subject, &args.limit, &Encoder::default(), &args.output.report)?;
    if args.dry_run {
        watch.stop.cancel();
    }
    let progress = |estimate: &Estimate| {
        if let Some(figure) = estimate.total() {
            watch.progress.set_message(format!("{subject}: {figure}"));
        }
    };
    let estimate = crate::estimate(&problem, &options, &watch.stop, progress)?;
    watch.clear();
    if args.dry_run {
        return destination
            .print_text("txt", format_args!("{}\n", JobDescription::of_estimate(&problem)));
    }
    if let Some(all) = estimate.exact().filter(|_| destination.format == Format::Csv) {
        note(format_args!("note: an exhaustive count finds exactly {all} squares"));
    }
    let status =
        Status::of(options.is_met_by(&estimate) && !watch.stop.is_cancelled(), &watch.stop);
    destination.print(status, &watch.stop, |out| out.estimate(&estimate))
}
