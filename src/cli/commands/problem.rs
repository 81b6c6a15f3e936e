//! The flags that state a problem, and the command that prints their file.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};

use crate::cli::Status;
use crate::cli::args::{ClauseArgs, order};
use crate::cli::destination::FileArgs;
use crate::cli::streams::{is_standard, name, note, open};
use crate::format::check_ending;
use crate::{AddedClauses, Error, LineKind, Problem, ProblemSpec, Square, Values};

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    /// The number of rows and columns
    #[arg(short = 'n', long, value_name = "N", value_parser = order, allow_negative_numbers = true)]
    order: Option<usize>,
    /// The residuum of every line [default: any]
    #[arg(short, long, value_name = "R", allow_negative_numbers = true)]
    residuum: Option<i64>,
    /// A partial square to complete, with a dot or an empty field for each blank. A file written by
    /// `puzzle` also brings its residuum and rules
    #[arg(long, value_name = "FILE")]
    given: Option<PathBuf>,
    /// Which puzzle to take from a file that has several, from 1
    #[arg(long, value_name = "K")]
    number: Option<NonZero<usize>>,
    #[command(flatten)]
    rules: RuleArgs,
}

/// What `verify` takes too.
#[derive(Args)]
pub struct RuleArgs {
    /// A problem in TOML, with lines, values, cells and rules of its own. Other flags add to it
    #[arg(long, value_name = "FILE")]
    pub problem: Option<PathBuf>,
    /// The lines that have the residuum: any of rows, columns, diagonals and broken-diagonals, or none
    /// [default: rows,columns,diagonals]
    #[arg(long, value_name = "KINDS")]
    pub lines: Option<Vec<String>>,
    /// The values in place of 1 to n², or a larger pool of them, as in "1..20" or "odd primes below 200"
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    pub values: Option<String>,
    /// Demand an ordinary magic square as well
    #[arg(long)]
    pub additive: bool,
    /// Demand that cells opposite through the centre sum to n² + 1
    #[arg(long)]
    pub associated: bool,
    /// Demand the residuum of the broken diagonals too
    #[arg(long)]
    pub pandiagonal: bool,
}

impl RuleArgs {
    /// These flags, with the text of the problem file.
    pub fn spec(&self, order: Option<usize>, residuum: Option<i64>) -> Result<ProblemSpec> {
        let &Self { additive, associated, pandiagonal, .. } = self;
        let lines = self.lines.as_ref().map(|words| LineKind::parse_list(&words.join(",")));
        let (lines, values) =
            (lines.transpose().context("--lines")?, self.values.clone().map(Values::Words));
        let flags = ProblemSpec { additive, associated, pandiagonal, ..ProblemSpec::default() };
        let mut spec = ProblemSpec { order, residuum, lines, values, ..flags };
        if let Some(path) = &self.problem {
            spec.read_file(open(path)?).with_context(|| name(path))?;
        }
        Ok(spec)
    }

    /// Builds the problem. An error names the problem file, or else the file of the `given` cells.
    pub fn build(&self, spec: ProblemSpec, given: Option<&Path>) -> Result<Problem> {
        match (spec.build(), self.problem.as_deref(), given) {
            (Err(error @ Error::Parse { .. }), Some(path), _) | (Err(error), _, Some(path)) => {
                Err(error).context(name(path))
            }
            (Err(error), Some(path), _) => {
                Err(error).context(format!("the flags do not fit {}", name(path)))
            }
            (problem, ..) => Ok(problem?),
        }
    }

    /// Notes what was assumed in reading the problem file.
    pub fn show_assumption(&self, problem: &Problem) {
        let bare = problem.clone().with_assumption(None);
        if let Some((path, assumption)) = self.problem.as_ref().zip(bare.assumption()) {
            note(format_args!("note: {}, {assumption}", name(path)));
        }
    }
}

impl ProblemArgs {
    /// The files that the problem is read from.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> + Clone {
        self.given.iter().chain(&self.rules.problem).map(PathBuf::as_path)
    }

    /// The clauses to add to the problem, if there are any.
    pub fn clauses(&self, args: &ClauseArgs) -> Result<Option<AddedClauses>> {
        one_standard_input(self.inputs().chain(args.clauses.as_deref()))?;
        let read = |path: &Path| AddedClauses::read(open(path)?).with_context(|| name(path));
        args.clauses.as_deref().map(read).transpose()
    }

    /// The problem, if it is only an order and a residuum.
    pub fn plain(&self) -> Option<Problem> {
        let problem = self.inputs().next().is_none().then(|| self.problem().ok())??;
        (problem == Problem::new(problem.order()).ok()?.with_residuum(self.residuum))
            .then_some(problem)
    }

    pub fn problem(&self) -> Result<Problem> {
        Ok(self.with_entries(None)?.0)
    }

    /// The problem, and the pupil's entries in a file, which may be that of a puzzle too.
    pub fn with_entries(&self, entries: Option<&Path>) -> Result<(Problem, Option<Square>)> {
        let (files, partial) = (self.inputs().chain(entries), self.given.as_deref().or(entries));
        one_standard_input(files.clone())?;
        ensure!(
            self.order.is_some() || files.count() > 0,
            "--order N or --given FILE or --problem FILE is needed, as in `--order 6 --residuum 18`"
        );
        ensure!(
            self.number.is_none() || partial.is_some(),
            "--number chooses a puzzle of --given FILE"
        );
        let show = |path: &Path, assumption: Option<String>| {
            assumption.inspect(|it| note(format_args!("note: {}, {it}", name(path))));
        };
        let (mut spec, mut square) = (self.rules.spec(self.order, self.residuum)?, None);
        if let Some(path) = &self.given {
            show(path, spec.read_given(open(path)?, self.number).with_context(|| name(path))?);
        }
        if let Some(path) = entries {
            let read = spec.read_entries(open(path)?, self.number).with_context(|| name(path))?;
            square = Some(read.0);
            show(path, read.1);
        }
        let problem = self.rules.build(spec, partial)?;
        self.rules.show_assumption(&problem);
        Ok((problem, square))
    }
}

fn one_standard_input<'a>(files: impl Iterator<Item = &'a Path>) -> Result<()> {
    let count = files.filter(|path| is_standard(path)).count();
    ensure!(count < 2, "only one file can come from standard input");
    Ok(())
}

#[derive(Args)]
pub struct StateArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    file: FileArgs,
    /// A problem file, or a MiniZinc model [default: as the ending of --output says, or else toml]
    #[arg(long, value_enum)]
    format: Option<Language>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Toml,
    Mzn,
}

pub fn state(args: &StateArgs) -> Result<Status> {
    let destination = args.file.destination(args.problem.inputs())?;
    let allows = |ending| check_ending(&args.file.output, &[ending]).is_ok();
    let promised = if allows("mzn") && !allows("toml") { Language::Mzn } else { Language::Toml };
    let problem = args.problem.problem()?;
    match args.format.unwrap_or(promised) {
        Language::Toml => destination.print_text("toml", problem.to_toml()?),
        Language::Mzn => destination.print_text("mzn", problem.to_minizinc()?),
    }
}
