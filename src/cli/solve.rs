//! The commands that answer with squares: solve, spectrum, construct.

use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::Status;
use super::args::{self, EngineArgs, ReportArgs, StreamlineArgs, TimeoutArgs, one_of};
use super::destination::{Destination, OutputArgs};
use super::problem::ProblemArgs;
use super::streams::{assumption, is_standard, keep_apart, name, note, open};
use super::watch::{self, Watch};
use crate::format::{Format, Reader, Writer};
use crate::{
    Answer, CountOptions, Error, JobDescription, Objective, Options, Outcome, Problem, ProofFile,
    ProofFormat, Shard, StagedFile, Statistics, Stop, Strategy, Task,
};

#[derive(Args)]
pub struct AnswerArgs {
    #[command(flatten)]
    pub output: OutputArgs,
    /// Exit with 10 for a square, 20 for none and 0 for unknown, as SAT solvers do
    #[arg(long)]
    sat_exit_codes: bool,
}

#[derive(Args)]
pub struct SolveArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    /// Write the refutation of the formula that `dimacs` writes for the same flags; with -, the
    /// answer goes to standard error
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// The form of the refutation [default: as the ending of --proof says, or else drat]
    #[arg(long, requires = "proof", conflicts_with = "solver", value_parser = one_of(ProofFormat::NAMES))]
    proof_format: Option<ProofFormat>,
    /// Search only shard I of K, from 0, by SAT, and print the result as JSON for `merge`
    #[arg(long, value_name = "I/K", conflicts_with_all = ["proof", "solver", "streamline"])]
    shard: Option<Shard>,
    /// Do not search: print a line that identifies the search, and then the memory that a shard needs
    #[arg(long, conflicts_with_all = ["shard", "proof", "solver", "streamline"])]
    dry_run: bool,
    /// Find the square with the least X: largest (its greatest value), r, another unknown of the
    /// rules, or square (its cells, row by row)
    #[arg(long, value_name = "X", conflicts_with_all = ["shard", "dry_run", "maximize"])]
    minimize: Option<String>,
    /// The same for the greatest X
    #[arg(long, value_name = "X", conflicts_with_all = ["shard", "dry_run"])]
    maximize: Option<String>,
    /// If there is no square, name a minimal set of the problem's demands that conflict
    #[arg(long, conflicts_with_all = ["shard", "dry_run"])]
    why: bool,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    assume: StreamlineArgs,
    #[command(flatten)]
    answer: AnswerArgs,
}

impl SolveArgs {
    fn objective(&self) -> Option<Objective> {
        let least = self.minimize.as_deref().map(Objective::minimize);
        least.or(self.maximize.as_deref().map(Objective::maximize))
    }

    /// A command that answers the same question with no formula, if there is a sure one.
    pub fn without_formula(&self) -> Option<String> {
        let problem =
            self.problem.plain().filter(|_| self.proof.is_none() && self.objective().is_none())?;
        let (order, mut options) = (problem.order(), Options::default());
        let residuum = problem.residuum().map(|r| format!(" --residuum {r}")).unwrap_or_default();
        options.strategy = Strategy::Anneal;
        let how = match crate::plan(&problem, Task::Solve(&options)) {
            Ok(_) if problem.excluded().is_none() => " --engine anneal",
            _ if problem.excluded().is_some() || residuum.is_empty() => "",
            _ => return None,
        };
        Some(format!("subsq-sat solve --order {order}{residuum}{how}"))
    }
}

pub fn solve(args: &SolveArgs) -> Result<Status> {
    let problem = args.problem.problem()?;
    let mut options = args.engine.options(1)?;
    options.streamliner = args.assume.streamline;
    options.why = args.why;
    let words = options
        .solver
        .iter()
        .chain(&options.checker)
        .flatten()
        .map(Path::new)
        .filter(|word| !is_standard(word));
    let inputs = words.chain(args.problem.inputs());
    if let Some(proof) = &args.proof {
        keep_apart(proof, inputs.clone())?;
    }
    let destination = args.answer.output.destination(inputs.chain(args.proof.as_deref()))?;
    if args.dry_run {
        return destination.print_text(
            "txt",
            format_args!("{}\n", JobDescription::of_search(&problem, &options)?),
        );
    }
    if let Some(shard) = args.shard {
        return solve_shard(args, &problem, &options, shard, &destination.for_a_shard()?);
    }
    let piped = args.proof.as_deref().is_some_and(is_standard);
    let proof = if piped { Some(Path::new("/dev/stdout")) } else { args.proof.as_deref() };
    if let Some(path) = proof {
        let format = match args.proof_format {
            Some(format) => format,
            // An outside solver picks its own.
            None if options.solver.is_some() => ProofFormat::default(),
            None => ProofFormat::of_path(path).with_context(|| name(path))?,
        };
        options.proof = Some(ProofFile::new(path, format));
    }
    let flags = &args.answer.output.report;
    let watch =
        Watch::new(format_args!("solving {problem}"), &args.limit, &options.encoder, flags)?;
    watch.show_plan(&problem, Task::Solve(&options))?;
    // With the proof on standard output, standard error is for the answer.
    let is_displaced = piped && destination.is_standard();
    let is_forced = (options.strategy == Strategy::Sat || options.proof.is_some())
        && !(is_displaced && destination.format != Format::Text);
    if is_forced
        && problem.prepare(&watch.stop)
        && let Some(reason) = problem.excluded()
    {
        watch.note(format_args!(
            "note: there is no such square ({reason}). The solver runs as asked, but may never see that"
        ));
    }

    let improved = |best: &Answer| best.optimum.iter().for_each(|it| watch.show_step(it));
    let result = match args.objective() {
        Some(objective) => crate::optimize(&problem, &objective, &options, &watch.stop, improved),
        None => crate::solve(&problem, &options, &watch.stop),
    };
    let (answer, lost) = match result {
        Err(Error::ProofLost { answer, cause }) => (*answer, Some(cause)),
        answer => (answer?, None),
    };
    watch.clear();
    if let Some(path) = proof.filter(|_| !matches!(answer.outcome, Outcome::Unsat { .. })) {
        leave_unwritten(path);
    }
    if is_displaced {
        let mut out = Writer::new(io::stderr(), destination.format);
        out.answer(&answer).and_then(|()| out.finish())?;
        report(&answer, &destination, flags);
    } else {
        show(&answer, &destination, flags, &watch.stop)?;
    }
    match lost {
        Some(cause) => Err(*cause).context("the answer stands, but its proof was not written"),
        None => Ok(args.answer.status(&answer, &watch.stop)),
    }
}

fn solve_shard(
    args: &SolveArgs,
    problem: &Problem,
    options: &Options,
    shard: Shard,
    destination: &Destination,
) -> Result<Status> {
    let flags = &args.answer.output;
    let subject = format_args!("solving shard {shard} of {problem}");
    let watch = Watch::new(subject, &args.limit, &options.encoder, &flags.report)?;
    let result = crate::solve_shard(problem, options, shard, &watch.stop)?;
    watch.clear();
    let status = Status::of(result.is_finished(), &watch.stop);
    destination.print(status, &watch.stop, |out| out.shard_answer(&result))?;
    if result.is_finished() && result.answer.is_unknown() {
        return Ok(Status::Answered);
    }
    Ok(args.answer.status(&result.answer, &watch.stop))
}

/// Tells the user that there is no proof, and any reader who waits for it at a named pipe.
fn leave_unwritten(path: &Path) {
    let earlier =
        if path.is_file() { "; the file that was already there is unchanged" } else { "" };
    note(format_args!("note: there is no refutation to write to {}{earlier}", name(path)));
    if path.exists() && !path.is_file() {
        StagedFile::create_until(path, &Stop::new().after(Duration::from_millis(500))).ok();
    }
}

impl AnswerArgs {
    pub fn status(&self, answer: &Answer, stop: &Stop) -> Status {
        match (Status::of(answer.is_complete(), stop), self.sat_exit_codes) {
            (Status::Answered, true) if answer.square().is_some() => Status::Satisfiable,
            (Status::Answered, true) => Status::Unsatisfiable,
            (Status::Incomplete, true) => Status::Answered,
            (status, _) => status,
        }
    }
}

fn show(answer: &Answer, destination: &Destination, flags: &ReportArgs, stop: &Stop) -> Result<()> {
    destination.print(Status::of(answer.is_complete(), stop), stop, |out| out.answer(answer))?;
    report(answer, destination, flags);
    Ok(())
}

/// What goes to standard error with an answer.
pub fn report(answer: &Answer, destination: &Destination, flags: &ReportArgs) {
    // These two formats have no place for the engine's name.
    let unnamed =
        matches!(destination.format, Format::Csv | Format::Svg) && answer.square().is_some();
    if flags.stats || unnamed && !flags.quiet {
        note(format_args!("engine: {}", answer.how()));
    }
    if unnamed && !flags.quiet {
        answer.optimum.iter().for_each(note);
    }
    if flags.stats
        && let Some(statistics) = &answer.statistics
    {
        show_statistics(statistics);
    }
}

pub fn show_statistics(statistics: &Statistics) {
    note(format_args!(
        "formula: {} variables, {} clauses",
        statistics.variables, statistics.clauses
    ));
    let times =
        [("encode", statistics.encode), ("solve", statistics.solve), ("check", statistics.check)];
    for (step, time) in times.into_iter().filter(|(_, time)| !time.is_zero()) {
        note(format_args!("{step} time: {:.3} s", time.as_secs_f64()));
    }
}

#[derive(Args)]
pub struct SpectrumArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    #[command(flatten)]
    limit: TimeoutArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn spectrum(args: &SpectrumArgs) -> Result<Status> {
    let destination = args.output.destination(args.problem.inputs())?;
    let problem = args.problem.problem()?;
    ensure!(
        problem.residuum().is_none(),
        "a spectrum covers every residuum; for one, use `subsq-sat solve`"
    );
    let options = args.engine.options(CountOptions::default().threads)?;
    let watch = Watch::new(&problem, &args.limit, &options.encoder, &args.output.report)?;
    watch.show_plan(&problem, Task::Spectrum(&options))?;
    watch.style(watch::TALLY)?;
    let spectrum = crate::spectrum(&problem, &options, &watch.stop, |_| watch.progress.inc(1))?;
    watch.clear();
    let status = Status::of(!spectrum.residua.iter().any(Answer::is_unknown), &watch.stop);
    destination.print(status, &watch.stop, |out| out.spectrum(&spectrum))
}

#[derive(Args)]
pub struct ConstructArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// For an order 4k, the order-4 square to build from
    #[arg(long, value_name = "FILE", conflicts_with = "seed")]
    base: Option<PathBuf>,
    /// 0 gives the plain construction, and other seeds give variants
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = args::natural)]
    seed: u64,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn construct(args: &ConstructArgs) -> Result<Status> {
    let start = Instant::now();
    let destination = args.output.destination(args.problem.inputs().chain(args.base.as_deref()))?;
    let problem = args.problem.problem()?;
    let answer = match &args.base {
        None => crate::construct_for(&problem, args.seed)?,
        Some(path) => {
            let mut reader = Reader::new(open(path)?, Some(4));
            let base = reader.only().with_context(|| name(path))?;
            crate::construct_on(&base, &problem.with_assumption(assumption(&mut reader, path)))
                .with_context(|| format!("cannot build from {}", name(path)))?
        }
    };
    show(&answer, &destination, &args.output.report, &Stop::new())?;
    if args.output.report.stats {
        watch::total_time(start);
    }
    Ok(Status::Answered)
}
