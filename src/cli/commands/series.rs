//! The command `series`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::cli::Status;
use crate::cli::args;
use crate::cli::args::TimeoutArgs;
use crate::cli::destination::OutputArgs;
use crate::cli::progress::RunMonitor;
use crate::cli::streams::note;
use crate::format::Format;
use crate::{SeriesTable, Settings, Stop};

#[derive(Args)]
pub struct SeriesArgs {
    /// The number of values in a series
    #[arg(short = 'n', long, value_name = "N", value_parser = args::order, allow_negative_numbers = true)]
    order: usize,
    /// Only the series with this residuum [default: all]
    #[arg(short, long, value_name = "R", allow_negative_numbers = true)]
    residuum: Option<i64>,
    /// Stream the series themselves, as text, JSON or CSV
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

pub fn series(args: &SeriesArgs) -> Result<Status> {
    let mut destination = args.output.destination([])?;
    ensure!(
        args.list || args.limit.timeout.is_none(),
        "--timeout needs --list; the table alone is computed to its end"
    );
    let table = SeriesTable::new(args.order, args.residuum)?;
    if !args.list {
        return destination.print(Status::Answered, &Stop::new(), |out| out.series_table(&table));
    }
    ensure!(
        matches!(destination.format, Format::Text | Format::Json | Format::Csv),
        "a list of series is text, JSON or CSV"
    );
    destination.is_a_list = true;
    let settings = Settings { timeout: args.limit.timeout, ..Settings::default() };
    let monitor = RunMonitor::new("listing series", &settings, args.output.report)?;
    if destination.is_a_terminal() {
        monitor.clear();
    }
    let (mut out, mut complete) = (destination.open(&monitor.stop)?, true);
    for (series, residuum) in table.list() {
        complete = !monitor.stop.is_raised();
        if !complete || !destination.written(out.series(&series, residuum))? {
            break;
        }
    }
    monitor.clear();
    if !complete {
        note(format_args!("note: the list was stopped early; all of it has {}", table.series));
    }
    destination.close(out, Status::of(complete, &monitor.stop))
}
