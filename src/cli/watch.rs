//! What goes on around a long run: signals, the limits and the progress display.

use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use subsq_sat::{Encoder, Problem, Stop, Task};

use super::Status;
use super::args::{ReportArgs, TimeoutArgs};
use super::streams::note;

const TICK: Duration = Duration::from_millis(20);

/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// After a second Ctrl-C, the run has this long to end its solver and remove its files.
const LAST_CHANCE: Duration = Duration::from_secs(1);

static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

const SPINNER: &str = "{spinner} {msg} {elapsed}";
pub const BAR: &str = "{msg} [{wide_bar}] {percent}%  {elapsed_precise}, about {eta} left";
pub const TALLY: &str = "{spinner} {msg}: {pos} residua decided, {elapsed}";

/// Make one only once all input is read: from then on Ctrl-C asks the search to stop, and only a
/// second Ctrl-C ends the process.
pub struct Watch {
    pub stop: Stop,
    pub progress: ProgressBar,
    start: Instant,
    stats: bool,
}

impl Watch {
    /// A watch with a spinner.
    pub fn new(
        subject: impl ToString,
        limit: &TimeoutArgs,
        encoder: &Encoder,
        report: &ReportArgs,
    ) -> Result<Self> {
        let ctrl_c = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(SIGINT, Arc::clone(&ctrl_c))?;
        for signal in stopping_signals() {
            signal_hook::flag::register(signal, Arc::clone(&SIGNALLED))?;
        }
        let watch = Self {
            stop: Stop::new()
                .after(limit.timeout.unwrap_or(Duration::MAX))
                .within_memory(encoder.memory_limit),
            progress: ProgressBar::hidden()
                .with_message(subject.to_string())
                .with_finish(ProgressFinish::AndClear),
            start: Instant::now(),
            stats: report.stats,
        };
        watch.style(SPINNER)?;

        let (stop, progress, start) = (watch.stop.clone(), watch.progress.clone(), watch.start);
        let mut waiting = !report.quiet;
        let watcher = thread::Builder::new().spawn(move || {
            while !was_signalled() {
                thread::sleep(TICK);
                if waiting && start.elapsed() > PATIENCE && !progress.is_finished() {
                    // This target draws only on a terminal.
                    progress.set_draw_target(indicatif::ProgressDrawTarget::stderr_with_hz(10));
                    waiting = false;
                }
                if !progress.is_finished() {
                    progress.tick();
                }
            }
            stop.cancel();
            // The `timeout` command and Slurm repeat other signals, which must not cut the clean-up short.
            ctrl_c.store(false, Ordering::Relaxed);
            while !ctrl_c.load(Ordering::Relaxed) {
                thread::sleep(TICK);
            }
            thread::sleep(LAST_CHANCE);
            signal_hook::low_level::exit(Status::Interrupted as i32);
        });
        watcher.context("the system refused a thread")?;
        Ok(watch)
    }

    pub fn style(&self, template: &str) -> Result<()> {
        self.progress.set_style(ProgressStyle::with_template(template)?.progress_chars("=> "));
        Ok(())
    }

    /// Under `--stats`. Working it out counts towards the limits.
    pub fn show_plan(&self, problem: &Problem, task: Task<'_>) -> Result<()> {
        if self.stats && problem.prepare(&self.stop) {
            self.note(subsq_sat::plan(problem, task)?);
            if let Some(bytes) = subsq_sat::predicted_memory_until(problem, task, &self.stop)? {
                self.note(format_args!("predicted memory: {} MiB", bytes >> 20));
            }
        }
        Ok(())
    }

    /// A line on standard error, above the display.
    pub fn note(&self, line: impl Display) {
        self.progress.suspend(|| note(line));
    }

    /// Clears the display for the result.
    pub fn clear(&self) {
        self.progress.finish_and_clear();
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.clear();
        if self.stop.is_out_of_memory() {
            note(
                "note: memory ran out; --max-memory or the system sets the limit, and each thread needs its share",
            );
        }
        if self.stats {
            total_time(self.start);
        }
    }
}

/// Whether a signal has asked the run to stop.
pub fn was_signalled() -> bool {
    SIGNALLED.load(Ordering::Relaxed)
}

#[cfg(not(unix))]
fn stopping_signals() -> Vec<i32> {
    vec![SIGINT, SIGTERM]
}

/// A hang-up stops the run too, unless `nohup` has set it to be ignored.
#[cfg(unix)]
fn stopping_signals() -> Vec<i32> {
    use signal_hook::consts::{SIGHUP, SIGQUIT};
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let nohup = match ignored.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (SIGHUP - 1) & 1 == 1,
        // Where the system does not say, go by the terminal, which `nohup` always takes away.
        None => !std::io::IsTerminal::is_terminal(&std::io::stderr()),
    };
    [SIGINT, SIGTERM, SIGQUIT].into_iter().chain((!nohup).then_some(SIGHUP)).collect()
}

pub fn total_time(start: Instant) {
    note(format_args!("total time: {:.3} s", start.elapsed().as_secs_f64()));
}
