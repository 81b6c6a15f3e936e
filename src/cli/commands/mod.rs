//! The commands and their help.

mod count;
mod dimacs;
mod estimate;
mod problem;
mod puzzle;
mod series;
mod solve;
mod verify;

use std::ffi::OsString;

use anyhow::Result;
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};

use super::Status;
use super::args::ReportArgs;
use super::destination::FileArgs;
use count::{CountArgs, ListArgs, MergeArgs};
use dimacs::{DecodeArgs, DimacsArgs};
use estimate::EstimateArgs;
use problem::StateArgs;
use puzzle::{HintArgs, PuzzleArgs};
use series::SeriesArgs;
use solve::{ConstructArgs, SolveArgs, SpectrumArgs};
use verify::VerifyArgs;

/// The top-level help fits on one screen, so it leaves the flags to each command's own.
const HELP: &str = "\
Find, count, verify and rule out Kochański's magic squares of subtraction.

The line 1, 6, 13, 2 has the residuum 13 - 6 + 2 - 1 = 8. A square of order n
holds 1 to n², and all its rows, columns and diagonals have the same residuum.

Usage: subsq-sat [COMMAND] [FLAGS]     With no command, solve runs.

Find      solve        find one square, or show that there is none
          spectrum     do that for every residuum
          construct    build a square by a known construction
Check     verify       check the squares in a file
Count     count, list  count all squares, or list them
          estimate     estimate their number
          series       count the sets of values that can be a line
          merge        join the parts of a job that was split
Teach     puzzle       make sheets of puzzles
          hint         give the next step of a puzzle
Export    dimacs       write the formula for another SAT solver
          decode       read that solver's answer
          problem      write a problem file or a MiniZinc model
          completions  write a completion script for your shell

Examples:
  subsq-sat --order 6 --residuum 18
  subsq-sat count --order 4
  subsq-sat puzzle --order 4 --limit 6 -o sheet.pdf

Run `subsq-sat solve --help` for all flags, and likewise for the other commands.
Exit status: 0 answered, 1 not valid, 2 error, 3 incomplete, 130 interrupted
";

#[derive(Parser)]
#[command(
    name = "subsq-sat",
    version,
    help_template = HELP,
    args_conflicts_with_subcommands = true,
    arg_required_else_help = true
)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: SolveArgs,
}

/// The command that the arguments name, before its flags or after them.
pub fn parse(words: Vec<OsString>) -> Command {
    let cli = Cli::try_parse_from(&words).or_else(|error| {
        let is_command = |word: &OsString| word.to_str().is_some_and(Command::has_subcommand);
        let Some(place) = words.iter().skip(1).position(is_command).filter(|&place| place > 0)
        else {
            return Err(error);
        };
        // The name may be the value of a flag, unless it is the very word that was not expected.
        let name = ContextValue::String(words[place + 1].to_string_lossy().into());
        let kinds = [ContextKind::InvalidSubcommand, ContextKind::InvalidArg];
        let unexpected = kinds.into_iter().any(|kind| error.get(kind) == Some(&name));
        let mut words = words.clone();
        words[1..place + 2].rotate_right(1);
        Cli::try_parse_from(words).map_err(|new| if unexpected { new } else { error })
    });
    let cli = cli.unwrap_or_else(|error| error.exit());
    cli.command.unwrap_or(Command::Solve(cli.solve))
}

impl Command {
    /// Its `--stats` and `--quiet`, if it has those.
    pub fn report(&self) -> Option<ReportArgs> {
        let output = match self {
            Self::Solve(SolveArgs { answer, .. }) | Self::Decode(DecodeArgs { answer, .. }) => {
                &answer.output
            }
            Self::Count(CountArgs { common, .. }) | Self::List(ListArgs { common, .. }) => {
                &common.output
            }
            Self::Spectrum(SpectrumArgs { output, .. })
            | Self::Estimate(EstimateArgs { output, .. })
            | Self::Series(SeriesArgs { output, .. })
            | Self::Puzzle(PuzzleArgs { output, .. })
            | Self::Hint(HintArgs { output, .. })
            | Self::Merge(MergeArgs { output, .. })
            | Self::Construct(ConstructArgs { output, .. })
            | Self::Verify(VerifyArgs { output, .. }) => output,
            Self::Dimacs(args) => return Some(args.report),
            Self::Problem(_) | Self::Completions { .. } => return None,
        };
        Some(output.report)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Find one square, or show that there is none
    #[command(after_help = "\
Examples:
  subsq-sat solve --order 6 --residuum 18
  subsq-sat solve --order 4 --residuum 11 --proof none.drat
  subsq-sat solve --order 4 --residuum 3 --solver 'cadical {cnf} {proof}' --checker rate
  subsq-sat solve --order 4 --pandiagonal --shard 0/8 > shard0.json
  subsq-sat solve --given partial.txt --solver cadical --format json")]
    Solve(SolveArgs),
    /// Write the CNF formula of a problem
    #[command(after_help = "\
Examples:
  subsq-sat dimacs --order 6 --residuum 18 -o square.cnf
  subsq-sat dimacs --order 4 --pandiagonal --cubes 64 -o square.icnf
  subsq-sat dimacs --order 4 --symmetry off --names
  subsq-sat dimacs --order 3 --projection")]
    Dimacs(DimacsArgs),
    /// Turn an outside solver's answer into verified squares
    #[command(after_help = "\
Examples:
  cadical square.cnf | subsq-sat decode square.cnf
  minisat square.cnf answer.txt; subsq-sat decode square.cnf answer.txt")]
    Decode(DecodeArgs),
    /// Find a square for each residuum, or show that there is none
    #[command(mut_arg("residuum", |arg| arg.hide(true)), after_help = "\
Examples:
  subsq-sat spectrum --order 5
  subsq-sat spectrum --order 8 --timeout 60 -o spectrum.svg")]
    Spectrum(SpectrumArgs),
    /// Count squares
    #[command(after_help = "\
Examples:
  subsq-sat count --order 4
  subsq-sat count --order 4 --associated --method blocking
  subsq-sat count --order 3 --certificate order3
  subsq-sat count --order 5 --checkpoint order5.checkpoint
  subsq-sat count --order 5 --shard 0/8 > shard0.json")]
    Count(CountArgs),
    /// List all squares, or a random sample of them
    #[command(after_help = "\
Examples:
  subsq-sat list --order 4 --residuum 10 --distinct
  subsq-sat list --order 6 --residuum 18 --limit 100 --seed 1 -o varied.json")]
    List(ListArgs),
    /// Estimate the number of squares, with its error
    #[command(after_help = "\
Examples:
  subsq-sat estimate --order 6 --residuum 18 --precision 0.005
  subsq-sat estimate --order 8 --timeout 60 --seed 1 --format json > seed1.json")]
    Estimate(EstimateArgs),
    /// Count or list the series: the sets of values that can be a line
    #[command(after_help = "\
Examples:
  subsq-sat series --order 6 -o series.tex
  subsq-sat series --order 4 --residuum 10 --list")]
    Series(SeriesArgs),
    /// Make puzzles with one solution, for paper or a spreadsheet
    #[command(after_help = "\
Examples:
  subsq-sat puzzle --order 4 --explain
  subsq-sat puzzle --order 5 --level medium --limit 8 -o sheet.pdf
  subsq-sat puzzle --problem examples/sudoku.toml --limit 3 -o class.xlsx")]
    Puzzle(PuzzleArgs),
    /// Give the next step for a partial square, or the entries that cannot be right
    #[command(after_help = "\
Examples:
  subsq-sat hint --given puzzle.txt
  subsq-sat hint --given class.xlsx --number 3 --entries mine.txt")]
    Hint(HintArgs),
    /// Join the shards of a count or a search, or combine estimates
    #[command(after_help = "\
Examples:
  subsq-sat merge shard*.json")]
    Merge(MergeArgs),
    /// Build a square by a known construction
    #[command(mut_arg("residuum", |arg| arg.help("The residuum [default: (n² + 1)/2 for odd n, 2n for n = 4k, n²/2 for n = 4k + 2]")), mut_arg("given", |arg| arg.hide(true)), mut_arg("number", |arg| arg.hide(true)), mut_arg("lines", |arg| arg.hide(true)), after_help = "\
Examples:
  subsq-sat construct --order 2002 -o large.csv
  subsq-sat construct --order 9 --additive --seed 7
  subsq-sat construct --order 8 --base kochanski.txt")]
    Construct(ConstructArgs),
    /// Check squares, in almost any notation
    #[command(after_help = "\
Examples:
  subsq-sat verify square.txt --explain
  echo '[[6, 9, 2], [3, 5, 7], [8, 1, 4]]' | subsq-sat verify --residuum 5
  subsq-sat verify square.txt -o square.xlsx")]
    Verify(VerifyArgs),
    /// Write a problem as a problem file that you can edit, or as a MiniZinc model
    #[command(after_help = "\
Examples:
  subsq-sat problem --order 6 --additive > mine.toml
  subsq-sat solve --problem mine.toml
  subsq-sat problem --problem mine.toml -o mine.mzn")]
    Problem(StateArgs),
    /// Print a shell's completion script
    #[command(after_help = "\
Examples:
  source <(subsq-sat completions bash)
  subsq-sat completions fish > ~/.config/fish/completions/subsq-sat.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
        #[command(flatten)]
        file: FileArgs,
    },
}

pub fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Solve(args) => solve::solve(args),
        Command::Dimacs(args) => dimacs::dimacs(args),
        Command::Decode(args) => dimacs::decode(args),
        Command::Spectrum(args) => solve::spectrum(args),
        Command::Construct(args) => solve::construct(args),
        Command::Count(args) => count::count(args),
        Command::List(args) => count::list(args),
        Command::Estimate(args) => estimate::estimate(args),
        Command::Series(args) => series::series(args),
        Command::Puzzle(args) => puzzle::puzzle(args),
        Command::Hint(args) => puzzle::hint(args),
        Command::Merge(args) => count::merge(args),
        Command::Problem(args) => problem::state(args),
        Command::Verify(args) => verify::verify(args),
        Command::Completions { shell, file } => {
            // The generator panics on a failed write, so it does not get the real stream.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "subsq-sat", &mut script);
            file.destination([])?.print_text("txt", String::from_utf8_lossy(&script))
        }
    }
}
