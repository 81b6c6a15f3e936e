//! What goes on around a long run: its limits and the progress display.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::args::{ReportArgs, TimeoutArgs};
use super::signals;
use super::streams::note;
use crate::{Encoder, Problem, Stop, Task};

/// A run shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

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
    /// Whether a person is looking.
    is_seen: bool,
}

impl Watch {
    /// A watch with a spinner.
    pub fn new(
        subject: impl ToString,
        limit: &TimeoutArgs,
        encoder: &Encoder,
        report: &ReportArgs,
    ) -> Result<Self> {
        let watch = Self {
            stop: signals::stop()
                .after(limit.timeout.unwrap_or(Duration::MAX))
                .within_memory(encoder.memory_limit),
            progress: ProgressBar::hidden()
                .with_message(subject.to_string())
                .with_finish(ProgressFinish::AndClear),
            start: Instant::now(),
            stats: report.stats,
            is_seen: !report.quiet && io::stderr().is_terminal(),
        };
        watch.style(SPINNER)?;

        if watch.is_seen {
            let (progress, start) = (watch.progress.clone(), watch.start);
            signals::meanwhile(move || {
                if start.elapsed() > PATIENCE && !progress.is_finished() {
                    if progress.is_hidden() {
                        progress.set_draw_target(indicatif::ProgressDrawTarget::stderr_with_hz(10));
                    }
                    progress.tick();
                }
            });
        }
        Ok(watch)
    }

    pub fn style(&self, template: &str) -> Result<()> {
        self.progress.set_style(ProgressStyle::with_template(template)?.progress_chars("=> "));
        Ok(())
    }

    /// Under `--stats`. Working it out counts towards the limits.
    pub fn show_plan(&self, problem: &Problem, task: Task<'_>) -> Result<()> {
        if self.stats && problem.prepare(&self.stop) {
            self.note(crate::plan(problem, task)?);
            if let Some(bytes) = crate::predicted_memory_until(problem, task, &self.stop)? {
                self.note(format_args!("predicted memory: {} MiB", bytes >> 20));
            }
        }
        Ok(())
    }

    /// A line on standard error, above the display.
    pub fn note(&self, line: impl Display) {
        self.progress.suspend(|| note(line));
    }

    /// Such a line with the time, on a terminal or under `--stats`.
    pub fn show_step(&self, line: impl Display) {
        if self.is_seen || self.stats {
            self.note(format_args!("{:.2} s: {line}", self.start.elapsed().as_secs_f64()));
        }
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

pub fn total_time(start: Instant) {
    note(format_args!("total time: {:.3} s", start.elapsed().as_secs_f64()));
}
