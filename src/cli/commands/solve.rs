//! The commands that answer with squares: solve, spectrum, construct.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::problem::ProblemArgs;
use crate::cli::Status;
use crate::cli::args;
use crate::cli::args::{
    CertificateArgs, ClauseArgs, EngineArgs, ReportArgs, StreamlineArgs, TimeoutArgs,
};
use crate::cli::destination::{Destination, OutputArgs};
use crate::cli::progress::RunMonitor;
use crate::cli::streams::{assumption, is_standard, keep_apart, name, note, open};
use crate::format::{Format, Reader, Writer};
use crate::{
    Answer, Error, Operation, Options, Outcome, Request, Response, Settings, Shard, StagedFile,
    Stop, Strategy, Task,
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
    /// Search only shard I of K, from 0, by SAT, and print the result as JSON for `merge`
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Do not search: print a line that identifies the search, and then the memory that a shard needs
    #[arg(long)]
    dry_run: bool,
    /// Find the square with the least X: largest (its greatest value), r, a named total of the
    /// rules, or square (its cells, row by row)
    #[arg(long, value_name = "X")]
    minimize: Option<String>,
    /// The same for the greatest X
    #[arg(long, value_name = "X")]
    maximize: Option<String>,
    /// If there is no square, find a minimal set of cells and rules that is to blame
    #[arg(long)]
    why: bool,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    assume: StreamlineArgs,
    #[command(flatten)]
    added: ClauseArgs,
    #[command(flatten)]
    certify: CertificateArgs,
    #[command(flatten)]
    pub answer: AnswerArgs,
}

impl SolveArgs {
    fn settings(&self) -> Result<Settings> {
        let proof =
            if self.is_proof_piped() { Some("/dev/stdout".into()) } else { self.proof.clone() };
        Ok(Settings {
            timeout: self.limit.timeout,
            shard: self.shard,
            dry_run: self.dry_run,
            stats: self.answer.output.report.stats,
            minimize: self.minimize.clone(),
            maximize: self.maximize.clone(),
            why: self.why,
            streamline: self.assume.streamline,
            clauses: self.problem.clauses(&self.added)?,
            proof,
            proof_format: self.certify.proof_format,
            certificate: self.certify.certificate.clone(),
            ..self.engine.settings()?
        })
    }

    fn is_proof_piped(&self) -> bool {
        self.proof.as_deref().is_some_and(is_standard)
    }

    /// A command that answers the same question with no formula, if there is a sure one.
    pub fn without_formula(&self) -> Option<String> {
        let has_an_objective = self.minimize.is_some() || self.maximize.is_some();
        let files = [&self.proof, &self.certify.certificate, &self.added.clauses];
        let needs_a_formula = files.into_iter().any(Option::is_some);
        let problem = self.problem.plain().filter(|_| !needs_a_formula && !has_an_objective)?;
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
    let (settings, flags) = (args.settings()?, args.answer.output.report);
    let words = settings.solver.iter().chain(&settings.checker).flatten().map(Path::new);
    let inputs = words.filter(|word| !is_standard(word)).chain(args.problem.inputs());
    let inputs = inputs.chain(args.added.clauses.as_deref());
    if let Some(proof) = &args.proof {
        keep_apart(proof, inputs.clone())?;
    }
    let destination =
        args.answer.output.destination_for(&settings, inputs.chain(args.proof.as_deref()))?;
    ensure!(
        !(args.dry_run && args.answer.sat_exit_codes),
        "--sat-exit-codes cannot be used with --dry-run, which solves nothing"
    );
    let request =
        Request { problem: args.problem.problem()?, operation: Operation::Solve, settings };
    let monitor = RunMonitor::of(&request, flags)?;
    // With the proof on standard output, standard error is for the answer.
    let is_displaced = args.is_proof_piped() && destination.is_standard();
    if !(is_displaced && destination.format != Format::Text) {
        warn_if_excluded(&request, &monitor)?;
    }

    // Text goes on with the conflict once that is found. Other results come whole, after a note.
    let is_streamed =
        destination.is_standard() && destination.format == Format::Text && !is_displaced;
    let on_none = |none: &Answer| {
        if is_streamed {
            destination.print(Status::Answered, &monitor.stop, |out| out.answer(none)).ok();
        } else if let Outcome::Unsat { reason, .. } = &none.outcome
            && !flags.quiet
            && !is_displaced
        {
            note(format_args!("note: there is no square ({reason}); looking for a conflict"));
        }
    };
    let (answer, lost) = match monitor.run_with(&request, &on_none) {
        Ok(Response::Answer(answer)) => (answer, None),
        Err(Error::ProofLost { answer, cause }) => (*answer, Some(cause)),
        other => return end_a_part(&other?, args, &destination, &monitor.stop),
    };
    if let Some(path) = request.settings.proof.as_ref().or(request.settings.certificate.as_ref())
        && !matches!(answer.outcome, Outcome::Unsat { .. })
    {
        leave_unwritten(path);
    }
    if is_displaced {
        let mut out = Writer::new(io::stderr(), destination.format);
        out.answer(&answer).and_then(|()| out.finish())?;
    } else {
        let status = Status::of(answer.is_complete(), &monitor.stop);
        destination.print(status, &monitor.stop, |out| match &answer.conflict {
            Some(conflict) if is_streamed => out.remark(&conflict.to_string()),
            _ => out.answer(&answer),
        })?;
    }
    report(&answer, &destination, flags);
    match lost {
        Some(cause) => Err(*cause).context("the answer stands, but its proof was not written"),
        None => Ok(args.answer.status(&answer, &monitor.stop)),
    }
}

/// The solver, if it is asked for, does not know what arithmetic does.
fn warn_if_excluded(request: &Request, monitor: &RunMonitor) -> Result<()> {
    let Request { problem, settings, .. } = request;
    let is_forced = settings.for_solving()?.strategy == Strategy::Sat || settings.proof.is_some();
    let is_whole = settings.shard.is_none() && !settings.dry_run;
    if is_forced
        && is_whole
        && problem.prepare(&monitor.stop)
        && let Some(reason) = problem.excluded()
    {
        monitor.note(format_args!(
            "note: there is no such square ({reason}). The solver runs as you asked, but may take very long to prove it"
        ));
    }
    Ok(())
}

/// Prints the result of a shard or of a dry run.
fn end_a_part(
    response: &Response,
    args: &SolveArgs,
    destination: &Destination,
    stop: &Stop,
) -> Result<Status> {
    let status = destination.respond(response, stop)?;
    Ok(match response {
        // A shard that has refuted its cubes has done its part, although the answer is open.
        Response::Shard(shard) if !(shard.is_finished() && shard.answer.is_unknown()) => {
            args.answer.status(&shard.answer, stop)
        }
        _ => status,
    })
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

/// What goes to standard error with an answer.
pub fn report(answer: &Answer, destination: &Destination, flags: ReportArgs) {
    // These formats have no place for the engine's name.
    let unnamed = matches!(destination.format, Format::Csv | Format::Svg | Format::Pdf)
        && answer.square().is_some();
    if flags.stats || unnamed && !flags.quiet {
        note(format_args!("engine: {}", answer.how()));
    }
    if unnamed && !flags.quiet {
        answer.optimum.iter().for_each(note);
    }
    if flags.stats {
        answer.statistics.iter().for_each(note);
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
    pub output: OutputArgs,
}

pub fn spectrum(args: &SpectrumArgs) -> Result<Status> {
    let destination = args.output.destination(args.problem.inputs())?;
    let problem = args.problem.problem()?;
    ensure!(
        problem.residuum().is_none(),
        "a spectrum covers every residuum; for one, use `subsq-sat solve`"
    );
    let settings = Settings {
        timeout: args.limit.timeout,
        stats: args.output.report.stats,
        ..args.engine.settings()?
    };
    let request = Request { problem, operation: Operation::Spectrum, settings };
    let monitor = RunMonitor::of(&request, args.output.report)?;
    let response = monitor.run(&request)?;
    let status = destination.respond(&response, &monitor.stop)?;
    if let Response::Spectrum(spectrum) = response
        && args.output.report.stats
    {
        for answer in &spectrum.residua {
            if let Some(statistics) = answer.statistics.filter(|it| it.clauses > 0) {
                note(format_args!("{}\n{statistics}", answer.problem));
            }
        }
    }
    Ok(status)
}

#[derive(Args)]
pub struct ConstructArgs {
    #[command(flatten)]
    problem: ProblemArgs,
    /// For an order 4k, the order-4 square to build from
    #[arg(long, value_name = "FILE")]
    base: Option<PathBuf>,
    /// 0 gives the plain construction, and other seeds give variants [default: 0]
    #[arg(long, value_name = "S", value_parser = args::natural)]
    seed: Option<u64>,
    #[command(flatten)]
    pub output: OutputArgs,
}

pub fn construct(args: &ConstructArgs) -> Result<Status> {
    let destination = args.output.destination(args.problem.inputs().chain(args.base.as_deref()))?;
    let (mut problem, mut base) = (args.problem.problem()?, None);
    if let Some(path) = &args.base {
        let mut reader = Reader::new(open(path)?, Some(4));
        base = Some(reader.only().with_context(|| name(path))?);
        problem = problem.with_assumption(assumption(&mut reader, path));
    }
    let settings = Settings { base, seed: args.seed, ..Settings::default() };
    settings.check(Operation::Construct)?;
    let (request, stop) =
        (Request { problem, operation: Operation::Construct, settings }, &Stop::new());
    let response = match (request.run(stop, &()), &args.base) {
        (Err(error), Some(path)) => {
            Err(error).context(format!("cannot build from {}", name(path)))?
        }
        (response, _) => response?,
    };
    let status = destination.respond(&response, stop)?;
    if let Response::Answer(answer) = &response {
        report(answer, &destination, args.output.report);
    }
    Ok(status)
}
