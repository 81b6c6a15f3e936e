//! The verify command.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::problem::RuleArgs;
use crate::cli::Status;
use crate::cli::args;
use crate::cli::destination::OutputArgs;
use crate::cli::streams::{is_standard, name, note, open};
use crate::format::{Format, Reader, Writer};
use crate::{Problem, ProblemSpec, Rules, Stop};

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
    pub output: OutputArgs,
}

impl VerifyArgs {
    /// What a square of this order is held to. With no problem file, each may have another order.
    fn problem(&self, spec: &ProblemSpec, order: Option<usize>) -> Result<(Problem, Rules)> {
        let problem = self.rules.build(ProblemSpec { order, ..spec.clone() }, None)?;
        let mut rules =
            if self.allow_non_normal { problem.rules_for_any_values()? } else { problem.rules() };
        rules.residuum = self.residuum.or(rules.residuum);
        Ok((problem, rules))
    }
}

pub fn verify(args: &VerifyArgs) -> Result<Status> {
    ensure!(
        !(args.rules.problem.as_deref().is_some_and(is_standard)
            && args.files.iter().any(|it| is_standard(it))),
        "only one of the problem and the squares can come from standard input"
    );
    let spec = args.rules.spec(None, args.residuum.map(|r| i64::try_from(r).unwrap_or(0)))?;
    // Flags that clash are refused before any input is read. Order 2 has lines of every kind.
    let (problem, mut rules) =
        args.problem(&spec, args.order.or(spec.file.is_none().then_some(2)))?;
    let order = args.order.or(spec.file.as_ref().map(|_| problem.order()));
    args.rules.show_assumption(&problem);
    let inputs = args.files.iter().chain(&args.rules.problem).map(PathBuf::as_path);
    let destination = args.output.destination(inputs)?;
    ensure!(
        !(args.explain && destination.format.is_drawn()),
        "--explain cannot be used with a figure, which has no room for the arithmetic"
    );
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
                (_, rules) = args.problem(&spec, Some(square.order()))?;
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
    }
    Ok(status)
}
