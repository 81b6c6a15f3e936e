//! The flags that state a problem, and the command that prints their file.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum};

use super::Status;
use super::args::{natural, order};
use super::destination::FileArgs;
use super::streams::{assumption, is_standard, name, note, open};
use crate::format::{Reader, check_ending};
use crate::{Error, LineKind, Problem, ProblemBuilder};

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct ProblemArgs {
    /// The number of rows and columns
    #[arg(short = 'n', long, value_name = "N", value_parser = order, allow_negative_numbers = true)]
    order: Option<usize>,
    /// The residuum of every line [default: any]
    #[arg(short, long, value_name = "R", value_parser = natural, allow_negative_numbers = true)]
    residuum: Option<u64>,
    /// A partial square to complete; . _ - x 0 NA or an empty field is a blank. Implies the order
    #[arg(long, value_name = "FILE")]
    given: Option<PathBuf>,
    #[command(flatten)]
    rules: RuleArgs,
}

/// What `verify` takes too.
#[derive(Args)]
pub struct RuleArgs {
    /// A problem in TOML, with lines, values, cells and rules of its own. Other flags add to it
    #[arg(long, value_name = "FILE")]
    pub problem: Option<PathBuf>,
    /// The lines that have the residuum, of rows, columns, diagonals and broken-diagonals [default: rows,columns,diagonals]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    pub lines: Option<Vec<LineKind>>,
    /// The values in place of 1 to n², or a larger pool of them, as in "1..20" or "odd primes below 200"
    #[arg(long, value_name = "VALUES")]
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
    /// The problem file, if there is one. It must be of any order that is asked for.
    pub fn file(&self, order: Option<usize>) -> Result<Option<ProblemBuilder>> {
        let Some(path) = &self.problem else { return Ok(None) };
        let file = ProblemBuilder::read(open(path)?).with_context(|| name(path))?;
        if let Some(order) = order.filter(|&order| order != file.order()) {
            bail!("--order {order} conflicts with order {} in {}", file.order(), name(path));
        }
        Ok(Some(file))
    }

    /// Notes what was assumed in reading the problem file.
    pub fn show_doubt(&self, problem: &Problem) {
        if let Some((path, doubt)) = self.problem.as_ref().zip(problem.assumption()) {
            note(format_args!("note: {}, {doubt}", name(path)));
        }
    }

    /// Adds these flags and a residuum to a problem.
    pub fn add_to(&self, mut builder: ProblemBuilder, residuum: Option<u64>) -> Result<Problem> {
        if let Some(residuum) = residuum {
            builder = builder.residuum(residuum);
        }
        if let Some(lines) = &self.lines {
            builder = builder.lines(lines.iter().copied());
        }
        if let Some(values) = &self.values {
            builder = builder.pool(values);
        }
        if self.additive {
            builder = builder.additive();
        }
        if self.associated {
            builder = builder.associated();
        }
        if self.pandiagonal {
            builder = builder.pandiagonal();
        }
        match (builder.build(), &self.problem) {
            (Err(error @ Error::Parse { .. }), Some(path)) => Err(error).context(name(path)),
            (Err(error), Some(path)) => {
                Err(error).context(format!("the flags do not fit {}", name(path)))
            }
            (problem, _) => Ok(problem?),
        }
    }
}

impl ProblemArgs {
    /// The files that the problem is read from.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> + Clone {
        self.given.iter().chain(&self.rules.problem).map(PathBuf::as_path)
    }

    /// The problem, if it is only an order and a residuum.
    pub fn plain(&self) -> Option<Problem> {
        let problem = self.inputs().next().is_none().then(|| self.problem().ok())??;
        (problem == Problem::new(problem.order()).ok()?.with_residuum(self.residuum))
            .then_some(problem)
    }

    pub fn problem(&self) -> Result<Problem> {
        ensure!(
            self.inputs().filter(|path| is_standard(path)).count() < 2,
            "only one of --problem and --given can come from standard input"
        );
        let file = self.rules.file(self.order)?;
        let order = file.as_ref().map(ProblemBuilder::order).or(self.order);
        let Some(path) = &self.given else {
            let missing = "--order N or --given FILE or --problem FILE is needed, as in `--order 6 --residuum 18`";
            let builder = file.or(order.map(Problem::builder)).context(missing)?;
            return self
                .rules
                .add_to(builder, self.residuum)
                .inspect(|it| self.rules.show_doubt(it));
        };
        let mut reader = Reader::partial(open(path)?, order);
        let given = reader.only().with_context(|| name(path))?;
        let mut builder = file.unwrap_or_else(|| Problem::builder(given.order())).given(given);
        for total in reader.take_totals() {
            builder = builder.margin(total);
        }
        if let Some(rules) = reader.puzzle_rules() {
            builder = builder.puzzle(rules.clone());
        }
        let assumption = assumption(&mut reader, path);
        let problem = self.rules.add_to(builder, self.residuum).with_context(|| name(path))?;
        self.rules.show_doubt(&problem);
        Ok(problem.with_assumption(assumption))
    }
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
    #[value(alias = "minizinc")]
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
