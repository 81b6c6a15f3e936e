//! What goes on around a request: its limits, the progress display and the notes on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::args::ReportArgs;
use super::signals;
use super::streams::note;
use crate::{
    Answer, Error, Estimate, Observer, Operation, Progress, Puzzle, Request, Response, Settings,
    Stop,
};

/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The least time between two lines on how a conflict shrinks.
const INTERVAL: Duration = Duration::from_secs(1);

const SPINNER: &str = "{spinner} {msg} {elapsed}";

/// Make one only once all input is read: from then on Ctrl-C asks the search to stop, and only a
/// second Ctrl-C ends the process.
pub struct RunMonitor {
    pub stop: Stop,
    /// The units of a count that are done, and all of them.
    pub units: Mutex<(usize, usize)>,
    progress: ProgressBar,
    subject: String,
    start: Instant,
    report: ReportArgs,
    /// Whether a person is looking.
    is_seen: bool,
}

impl RunMonitor {
    /// A watch with a spinner.
    pub fn new(subject: impl ToString, settings: &Settings, report: ReportArgs) -> Result<Self> {
        let (subject, memory) = (subject.to_string(), settings.encoder().memory_limit);
        let monitor = Self {
            stop: signals::stop().after(settings.time_limit()).within_memory(memory),
            progress: ProgressBar::hidden()
                .with_message(subject.clone())
                .with_finish(ProgressFinish::AndClear),
            units: Mutex::default(),
            subject,
            start: Instant::now(),
            report,
            is_seen: !report.quiet && io::stderr().is_terminal(),
        };
        monitor.style(SPINNER)?;

        if monitor.is_seen {
            let (progress, start) = (monitor.progress.clone(), monitor.start);
            signals::meanwhile(move || {
                if start.elapsed() > PATIENCE && !progress.is_finished() {
                    if progress.is_hidden() {
                        progress.set_draw_target(indicatif::ProgressDrawTarget::stderr_with_hz(10));
                    }
                    progress.tick();
                }
            });
        }
        Ok(monitor)
    }

    /// A watch with the display that suits a request. Under `--stats`, it starts with the plan.
    pub fn of(request: &Request, report: ReportArgs) -> Result<Self> {
        let (verb, style) = match request.operation {
            Operation::Count if request.settings.certificate.is_some() => ("certifying", SPINNER),
            Operation::Count => {
                ("counting", "{msg} [{wide_bar}] {percent}%  {elapsed_precise}, about {eta} left")
            }
            Operation::Spectrum => {
                ("deciding", "{spinner} {msg}: {pos} residua decided, {elapsed}")
            }
            Operation::Puzzle => ("making puzzles of", "{spinner} {msg}: {pos} made, {elapsed}"),
            Operation::List => ("listing", SPINNER),
            Operation::Estimate => ("estimating", SPINNER),
            Operation::Dimacs => ("encoding", SPINNER),
            _ => ("solving", SPINNER),
        };
        request.settings.check(request.operation)?;
        let monitor =
            Self::new(format_args!("{verb} {}", request.problem), &request.settings, report)?;
        monitor.style(style)?;
        if report.stats
            && let Some((plan, memory)) = request.plan(&monitor.stop)?
        {
            monitor.note(plan);
            memory.inspect(|bytes| {
                monitor.note(format_args!("predicted memory: {} MiB", bytes >> 20))
            });
        }
        Ok(monitor)
    }

    /// Runs a request, and clears the display for its result. `on_none` gets an answer of "none" whose
    /// conflict is still to be found.
    pub fn run_with(
        &self,
        request: &Request,
        on_none: &(dyn Fn(&Answer) + Sync),
    ) -> Result<Response, Error> {
        let was_resumed = request.settings.checkpoint.as_deref().is_some_and(|it| it.exists());
        let (begun, last_line) = (Once::new(), Mutex::new((Instant::now(), (0, 0))));
        let display = Reporter { monitor: self, request, on_none, was_resumed, begun, last_line };
        let response = request.run(&self.stop, &display);
        self.clear();
        response
    }

    pub fn run(&self, request: &Request) -> Result<Response, Error> {
        self.run_with(request, &|_| {})
    }

    /// A line on standard error, above the display.
    pub fn note(&self, line: impl Display) {
        self.progress.suspend(|| note(line));
    }

    /// Clears the display for the result.
    pub fn clear(&self) {
        self.progress.finish_and_clear();
    }

    fn style(&self, template: &str) -> Result<()> {
        self.progress.set_style(ProgressStyle::with_template(template)?.progress_chars("=> "));
        Ok(())
    }

    fn note_with_time(&self, line: impl Display) {
        self.note(format_args!("{:.2} s: {line}", self.start.elapsed().as_secs_f64()));
    }
}

impl Drop for RunMonitor {
    fn drop(&mut self) {
        self.clear();
        if self.stop.is_out_of_memory() {
            note(
                "note: memory ran out; --max-memory or the system sets the limit, and more threads need more memory",
            );
        }
    }
}

struct Reporter<'a> {
    monitor: &'a RunMonitor,
    request: &'a Request,
    on_none: &'a (dyn Fn(&Answer) + Sync),
    was_resumed: bool,
    begun: Once,
    /// When the size of a conflict was last told, and what it was.
    last_line: Mutex<(Instant, (usize, usize))>,
}

impl Reporter<'_> {
    fn begin_a_count(&self, Progress { done, total, .. }: Progress) {
        let Self { monitor, request: Request { problem, settings, .. }, .. } = self;
        monitor.progress.set_length(total as u64);
        monitor.progress.reset_eta();
        if settings.for_counting().is_hopeless(problem) {
            let other = ", or use `subsq-sat estimate` for an estimate";
            let other = if problem.can_be_estimated() { other } else { "" };
            monitor.note(format_args!(
                "warning: this count is too large to finish; stop it with --timeout or Ctrl-C for a lower bound{other}"
            ));
        }
        if done > 0 && !monitor.report.quiet {
            monitor.note(format_args!(
                "resuming from the checkpoint: {done} of {total} units are done"
            ));
        } else if self.was_resumed && total > 0 && !monitor.report.quiet {
            monitor.note("note: the checkpoint has no unit that is known to be done, so the count starts from the first");
        }
    }
}

impl Observer for Reporter<'_> {
    fn improved(&self, best: &Answer) {
        if let Some(optimum) = &best.optimum
            && (self.monitor.is_seen || self.monitor.report.stats)
        {
            self.monitor.note_with_time(optimum);
        }
    }

    fn refuted(&self, none: &Answer) {
        self.monitor.progress.suspend(|| (self.on_none)(none));
        self.monitor.progress.set_message("looking for a minimal conflict");
    }

    fn shrunk(&self, demands: usize, needed: usize) {
        let mut last = self.last_line.lock().unwrap_or_else(PoisonError::into_inner);
        if last.0.elapsed() >= INTERVAL && last.1 != (demands, needed) && !self.monitor.report.quiet
        {
            *last = (Instant::now(), (demands, needed));
            self.monitor.note_with_time(format_args!(
                "the conflict has {demands} requirements left, of which {needed} are known to be needed"
            ));
        }
    }

    fn decided(&self, _: &Answer) {
        self.monitor.progress.inc(1);
    }

    fn counted(&self, progress: Progress) {
        if let Ok(mut units) = self.monitor.units.lock() {
            *units = (progress.done, progress.total);
        }
        self.monitor.progress.set_position(progress.done as u64);
        self.begun.call_once(|| self.begin_a_count(progress));
    }

    fn estimated(&self, so_far: &Estimate) {
        if let Some(figure) = so_far.total() {
            self.monitor.progress.set_message(format!("{}: {figure}", self.monitor.subject));
        }
    }

    fn made(&self, _: &Puzzle) {
        self.monitor.progress.inc(1);
    }
}
