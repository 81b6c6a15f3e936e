//! Flags that several commands share, and their meaning in the library's terms.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ValueEnum};

use crate::{CountOptions, Encoder, Encoding, MAX_ORDER, Options, Strategy, Streamliner};

/// Parses one of these names to its value. The library's enums need not know of clap.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        choices
            .iter()
            .find(|&&(name, _)| name == given)
            .map(|&(_, value)| value)
            .ok_or("unknown value")
    })
}

pub fn order(text: &str) -> Result<usize, String> {
    let order = text.parse().ok().filter(|order| (1..=MAX_ORDER).contains(order));
    order.ok_or_else(|| format!("an order is a whole number from 1 to the limit of {MAX_ORDER}"))
}

pub fn natural(text: &str) -> Result<u64, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 0 to 2^64 - 1")
}

pub fn threads() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1024)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(Args)]
#[command(next_help_heading = "Formula")]
pub struct FormulaArgs {
    /// How a line's residuum is written in CNF
    #[arg(long, default_value = "network", value_parser = one_of(Encoding::NAMES))]
    encoding: Encoding,
    /// Symmetry breaking [default: on, but off with --projection]
    #[arg(long, value_enum)]
    symmetry: Option<Switch>,
    /// Redundant clauses that repeat the reasoning behind the bounds, at an edge of the spectrum
    #[arg(long, value_enum, default_value = "on")]
    ledger: Switch,
    /// Refuse a formula predicted to need more MiB, and stop a run that gets there [default: the memory available]
    #[arg(long, value_name = "MIB", value_parser = natural)]
    max_memory: Option<u64>,
}

impl FormulaArgs {
    pub fn encoder(&self, break_symmetry_by_default: bool) -> Encoder {
        let break_symmetry = self.symmetry.map_or(break_symmetry_by_default, |it| it == Switch::On);
        Encoder::default()
            .with_encoding(self.encoding)
            .with_break_symmetry(break_symmetry)
            .with_ledger(self.ledger == Switch::On)
            .with_memory_limit(self.max_memory.map(|mebibytes| mebibytes.saturating_mul(1 << 20)))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Formula")]
pub struct StreamlineArgs {
    /// Assume more, to find a square sooner; the answer is then never "none"
    #[arg(long, value_name = "NAME", value_parser = one_of(Streamliner::NAMES))]
    pub streamline: Option<Streamliner>,
}

/// What every search by SAT takes.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Cores to use [default: 1 for solve, otherwise all]
    #[arg(long, value_name = "T", value_parser = threads())]
    threads: Option<usize>,
    /// Take the embedded solver's word for "none", without checking its proof
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    formula: FormulaArgs,
}

impl SearchArgs {
    pub fn count_options(&self) -> CountOptions {
        let mut options = CountOptions::default();
        options.encoder = self.formula.encoder(true);
        options.threads = self.threads.unwrap_or(options.threads);
        options.check_proof = !self.no_check;
        options
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct EngineArgs {
    /// `sat` always asks the solver; `anneal` can find but never refute
    #[arg(long, default_value = "auto", value_parser = one_of(Strategy::NAMES))]
    engine: Strategy,
    /// An outside DIMACS solver, run with no shell; {cnf}, {result} and {proof} stand for its files
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
    /// A checker, such as rate or drat-trim, for the {proof} of the outside solver
    #[arg(long, value_name = "COMMAND", requires = "solver", conflicts_with = "no_check")]
    checker: Option<String>,
    /// Another seed gives another square
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = natural)]
    seed: u64,
    #[command(flatten)]
    search: SearchArgs,
}

impl EngineArgs {
    pub fn options(&self, default_threads: usize) -> Result<Options> {
        Ok(Options::default()
            .with_strategy(self.engine)
            .with_encoder(self.search.formula.encoder(true))
            .with_seed(self.seed)
            .with_threads(self.search.threads.unwrap_or(default_threads))
            .with_check_proof(!self.search.no_check)
            .with_solver(self.solver.as_deref().map(words).transpose()?)
            .with_checker(self.checker.as_deref().map(words).transpose()?))
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Print the plan, sizes and times on standard error
    #[arg(long)]
    pub stats: bool,
    /// Show no progress
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct TimeoutArgs {
    /// Give up after this long, with exit status 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
}

/// Splits a command as a shell would. A path is one word, whatever is in it, and on Windows a
/// backslash escapes nothing.
pub fn words(command: &str) -> Result<Vec<String>> {
    if Path::new(command).is_file() && command.contains(std::path::is_separator) {
        return Ok(vec![command.into()]);
    }
    let escaped = if cfg!(windows) { &command.replace('\\', r"\\") } else { command };
    shlex::split(escaped).with_context(|| format!("{command:?} has an unclosed quote"))
}
