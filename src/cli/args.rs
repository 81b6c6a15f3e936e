//! Flags that several commands share, and the settings that they stand for.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use crate::{Encoding, MAX_ORDER, ProofFormat, Settings, Strategy, Streamliner};

/// Parses one of these names to its value. The library's enums need not know of clap.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        choices
            .iter()
            .find(|&&(name, _)| name.eq_ignore_ascii_case(&given))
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

fn seconds(text: &str) -> Result<f64, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| seconds.is_finite() && *seconds >= 0.0);
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

const SWITCH: &[(&str, bool)] = &[("on", true), ("off", false)];

#[derive(Args)]
#[command(next_help_heading = "Formula")]
pub struct FormulaArgs {
    /// How a line's residuum is encoded in CNF. This flag selects the SAT solver [default: network]
    #[arg(long, value_parser = one_of(Encoding::NAMES))]
    encoding: Option<Encoding>,
    /// Keep only one of each set of symmetric squares [default: on, but off with --projection]
    #[arg(long, value_parser = one_of(SWITCH))]
    symmetry: Option<bool>,
    /// Add redundant clauses that help at the least and greatest residua [default: on]
    #[arg(long, value_parser = one_of(SWITCH))]
    ledger: Option<bool>,
    /// The limit on memory. A larger formula is refused, and a run that reaches it is stopped [default: the memory available]
    #[arg(long, value_name = "MIB", value_parser = natural)]
    max_memory: Option<u64>,
}

impl FormulaArgs {
    pub fn settings(&self) -> Settings {
        let &Self { encoding, symmetry, ledger, max_memory } = self;
        Settings { encoding, symmetry, ledger, max_memory, ..Settings::default() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Formula")]
pub struct ClauseArgs {
    /// Add these DIMACS clauses. They may use the variables of `dimacs --symmetry off`, and new ones above those
    #[arg(long, value_name = "FILE")]
    pub clauses: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Proof")]
pub struct CertificateArgs {
    /// Write a new folder with all that a third party needs to check the answer
    #[arg(long, value_name = "DIR")]
    pub certificate: Option<PathBuf>,
    /// The format of the proof [default: as the name of its file says, or else drat]
    #[arg(long, value_parser = one_of(ProofFormat::NAMES))]
    pub proof_format: Option<ProofFormat>,
}

#[derive(Args)]
#[command(next_help_heading = "Formula")]
pub struct StreamlineArgs {
    /// Make an extra assumption that may find a square sooner. The answer is then never "none"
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
    /// Do not check the built-in solver's proof before reporting that there is no square
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    formula: FormulaArgs,
}

impl SearchArgs {
    pub fn settings(&self) -> Settings {
        Settings { threads: self.threads, no_check: self.no_check, ..self.formula.settings() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct EngineArgs {
    /// `sat` always uses the SAT solver. `anneal` uses local search, which cannot show that there is no square
    #[arg(long, default_value = "auto", value_parser = one_of(Strategy::NAMES))]
    engine: Strategy,
    /// Use another SAT solver. No shell is run; {cnf}, {result} and {proof} stand for its files, and {seed} for the seed
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
    /// A checker, such as rate or drat-trim, for the {proof} of the outside solver
    #[arg(long, value_name = "COMMAND")]
    checker: Option<String>,
    /// Another seed gives another square [default: 0]
    #[arg(long, value_name = "S", value_parser = natural)]
    seed: Option<u64>,
    #[command(flatten)]
    search: SearchArgs,
}

impl EngineArgs {
    pub fn settings(&self) -> Result<Settings> {
        Ok(Settings {
            engine: Some(self.engine),
            solver: self.solver.as_deref().map(words).transpose()?,
            checker: self.checker.as_deref().map(words).transpose()?,
            seed: self.seed,
            ..self.search.settings()
        })
    }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Output")]
pub struct ReportArgs {
    /// Print the engines, sizes, conflicts and times on standard error, and add them to a JSON result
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
    pub timeout: Option<f64>,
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
