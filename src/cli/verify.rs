//! The verify command.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::args;
use super::destination::OutputArgs;
use super::problem::RuleArgs;
use super::streams::{is_standard, name, note, open};
use super::{Status, watch};
use crate::format::{Format, Reader, Writer};
use crate::{Problem, ProblemBuilder, Rules, Stop};

#[derive(Args)]
pub struct VerifyArgs {
    /// Files of squares: text, tables, workbooks, or what other programs print
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// The order of every square, which settles an ambiguous file
    #[arg(short = 'n', long, value_name = "N", value_parser = args::order, allow_negative_numbers = true)]
    order: Option<usize>,
    /// Demand this residuum
    #[arg(short, long, value_name = "R", allow_negative_numbers = true)]
    residuum: Option<i128>,
    #[command(flatten)]
    rules: RuleArgs,
    /// Accept any integers, not only 1 to n² once each
    #[arg(long)]
    allow_non_normal: bool,
    /// Show each line's arithmetic
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl VerifyArgs {
    /// What a square of this order is held to. With no file, each may have another order.
    fn problem(&self, file: Option<&ProblemBuilder>, order: usize) -> Result<Problem> {
        let builder = file.cloned().unwrap_or_else(|| Problem::builder(order));
        self.rules.add_to(builder, self.residuum.map(|r| u64::try_from(r).unwrap_or(0)))
    }

    fn rules_of(&self, problem: &Problem) -> Rules {
        let mut rules = problem.rules();
        rules.residuum = self.residuum.or(rules.residuum);
        rules.allow_non_normal = self.allow_non_normal;
        rules
    }
}

pub fn verify(args: &VerifyArgs) -> Result<Status> {
    let start = Instant::now();
    ensure!(
        !(args.rules.problem.as_deref().is_some_and(is_standard)
            && args.files.iter().any(|it| is_standard(it))),
        "only one of the problem and the squares can come from standard input"
    );
    let file = args.rules.file(args.order)?;
    let order = file.as_ref().map(ProblemBuilder::order).or(args.order);
    // Flags that clash are refused before any input is read. Order 2 has lines of every kind.
    let problem = args.problem(file.as_ref(), order.unwrap_or(2))?;
    args.rules.show_doubt(&problem);
    let mut rules = args.rules_of(&problem);
    let inputs = args.files.iter().chain(&args.rules.problem).map(PathBuf::as_path);
    let destination = args.output.destination(inputs)?;
    let (mut out, on_terminal) = (destination.open(&Stop::new())?, destination.is_a_terminal());
    // Checking goes on after the pipe has closed, so that the exit status stays true.
    let mut pipe_open = true;
    let (mut squares, mut invalid) = (0_u64, 0_u64);
    for path in &args.files {
        let (name, mut reader) = (name(path), Reader::new(open(path)?, order));
        let mut notes = 0;
        while let Some(square) = reader.next() {
            let square = square.with_context(|| name.clone())?;
            match problem.assumption().zip(reader.assumption()) {
                Some((first, second)) => out.assume(Some(&format!("{first}; {second}"))),
                None => out.assume(problem.assumption().or(reader.assumption())),
            }
            if let Some(assumption) = reader.take_assumption() {
                notes += 1;
                match notes {
                    ..=3 => note(format_args!("note: {name}, {assumption}")),
                    4 => note(format_args!("note: {name}: further notes like these are left out")),
                    _ => {}
                }
            }
            if rules.order != Some(square.order()) {
                rules = args.rules_of(&args.problem(file.as_ref(), square.order())?);
            }
            let report = square.check(&rules);
            squares += 1;
            invalid += u64::from(!report.is_valid());
            if pipe_open {
                let source = format!("{name}, {}", reader.place());
                let write =
                    if args.explain { Writer::explained_verdict } else { Writer::brief_verdict };
                let result = write(&mut out, &source, &square, &rules, &report);
                pipe_open = destination.written(
                    result.and_then(|()| if on_terminal { out.flush() } else { Ok(()) }),
                )?;
            }
        }
    }
    if squares > 1 && destination.format == Format::Text {
        destination.written(out.remark(&format!(
            "{squares} squares: {} valid, {invalid} not valid",
            squares - invalid
        )))?;
    }
    let status =
        destination.close(out, if invalid == 0 { Status::Answered } else { Status::Invalid })?;
    if args.output.report.stats {
        note(format_args!("squares: {squares}"));
        watch::total_time(start);
    }
    Ok(status)
}
