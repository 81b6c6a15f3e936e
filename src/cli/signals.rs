//! Signals. They stop a search, which then prints what it has. At any other time they end the
//! process at once, and leave no part of a file behind.
//!
//! The one thread that waits for them also does the command's chores, such as showing progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, Once, PoisonError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::Status;
use super::streams::note;
use crate::{StagedFile, Stop};

const TICK: Duration = Duration::from_millis(20);

/// After a second Ctrl-C, the run has this long to end its solver and remove its files.
const LAST_CHANCE: Duration = Duration::from_secs(1);

static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static IS_SEARCHING: AtomicBool = AtomicBool::new(false);
static CHORES: Mutex<Vec<Box<dyn Fn() + Send>>> = Mutex::new(Vec::new());

/// Takes over the process's signals for good.
pub fn listen() -> Result<()> {
    let ctrl_c = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(SIGINT, Arc::clone(&ctrl_c))?;
    for signal in stopping_signals() {
        signal_hook::flag::register(signal, Arc::clone(&SIGNALLED))?;
    }
    // With a handler, a write beyond the limit on a file's size fails as any other does.
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;

    let listener = thread::Builder::new().spawn(move || {
        wait_for(&SIGNALLED);
        if IS_SEARCHING.load(Ordering::Relaxed) {
            // The `timeout` command and Slurm repeat other signals, which must not cut the clean-up short.
            ctrl_c.store(false, Ordering::Relaxed);
            wait_for(&ctrl_c);
            thread::sleep(LAST_CHANCE);
        }
        leave();
    });
    listener.map(drop).context("the system refused a thread")
}

/// From now on a signal raises this stop, and only a second Ctrl-C ends the process.
pub fn stop() -> Stop {
    heed();
    IS_SEARCHING.store(true, Ordering::Relaxed);
    Arc::clone(&SIGNALLED).into()
}

/// Has a chore done many times a second, for as long as the process runs.
pub fn meanwhile(chore: impl Fn() + Send + 'static) {
    CHORES.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(chore));
}

/// Whether a signal has asked the run to stop.
pub fn was_signalled() -> bool {
    SIGNALLED.load(Ordering::Relaxed)
}

/// Ends the process if a signal has come outside a search. It may have cut the input short too.
pub fn heed() {
    if was_signalled() && !IS_SEARCHING.load(Ordering::Relaxed) {
        leave();
    }
}

fn leave() -> ! {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        StagedFile::discard_all();
        note("interrupted; no unfinished file was kept");
    });
    signal_hook::low_level::exit(Status::Interrupted as i32)
}

fn wait_for(flag: &AtomicBool) {
    while !flag.load(Ordering::Relaxed) {
        thread::sleep(TICK);
        for chore in CHORES.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            chore();
        }
    }
}

#[cfg(not(unix))]
fn stopping_signals() -> Vec<i32> {
    vec![SIGINT, SIGTERM]
}

/// Those that would end the process. A hang-up does not, if `nohup` has set it to be ignored.
#[cfg(unix)]
fn stopping_signals() -> Vec<i32> {
    use signal_hook::consts::{SIGALRM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU};
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    let is_ignored = |signal: i32| match mask {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Where the system does not say, go by the terminal, which `nohup` always takes away.
        None => signal == SIGHUP && !std::io::IsTerminal::is_terminal(&std::io::stderr()),
    };
    let mut signals = vec![SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
    signals.retain(|&signal| !is_ignored(signal));
    signals.extend([SIGINT, SIGTERM, SIGQUIT]);
    signals
}
