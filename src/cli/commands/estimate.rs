//! The command `estimate`.

use anyhow::Result;
use clap::Args;

use super::problem::ProblemArgs;
use crate::cli::Status;
use crate::cli::args;
use crate::cli::args::TimeoutArgs;
use crate::cli::destination::OutputArgs;
use crate::cli::progress::RunMonitor;
use crate::cli::streams::note;
use crate::format::Format;
use crate::{Operation, Request, Response, Settings};

#[derive(Args)]
pub struct EstimateArgs {
    /// Stop at this relative standard error [default: 0.01, unless there is a --timeout]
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
    pub output: OutputArgs,
}

pub fn estimate(args: &EstimateArgs) -> Result<Status> {
    let &EstimateArgs { precision, seed, threads, dry_run, .. } = args;
    let (seed, timeout) = (Some(seed), args.limit.timeout);
    let settings = Settings { precision, seed, threads, dry_run, timeout, ..Settings::default() };
    let destination = args.output.destination_for(&settings, args.problem.inputs())?;
    let request =
        Request { problem: args.problem.problem()?, operation: Operation::Estimate, settings };
    let monitor = RunMonitor::of(&request, args.output.report)?;
    let response = monitor.run(&request)?;
    if let Response::Estimate { estimate, .. } = &response
        && let Some(all) = estimate.exact().filter(|_| destination.format == Format::Csv)
    {
        note(format_args!("note: an exhaustive count finds exactly {all} squares"));
    }
    destination.respond(&response, &monitor.stop)
}
