//! How much memory this process can have, and whether it has used that up.

use std::cell::RefCell;
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use sysinfo::{Process, ProcessRefreshKind, ProcessesToUpdate, System};
use web_time::Instant;

use super::IS_WASM;

/// Half of its address space.
const IN_WASM: u64 = 2 << 30;

/// Up to this, the machine is not asked how much memory it has.
pub(crate) const ALWAYS_FITS: u64 = 16 << 20;

/// A solver that is loading its formula takes a few MiB in this time.
const POLL: Duration = Duration::from_millis(2);

/// What a computation that starts now can have.
pub(crate) fn available() -> u64 {
    if IS_WASM {
        return IN_WASM;
    }
    physical(0).min(spare_address_space().unwrap_or(u64::MAX))
}

/// The bytes that this process holds, or 0 where the system does not say.
pub(super) fn resident() -> u64 {
    Usage::now().unwrap_or_default().resident
}

/// Half of what is left of a limited address space, since a list that grows reserves twice what it
/// fills.
pub(super) fn spare_address_space() -> Option<u64> {
    Some(address_space()?.saturating_sub(Usage::now().unwrap_or_default().mapped) / 2)
}

/// What a process that holds this much can have in all: that and the machine's free memory, within
/// the limits of its control group and all that enclose it.
fn physical(held: u64) -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let own_group = with_own_process(Process::cgroup_limits).flatten();
    let group = own_group.or_else(|| system.cgroup_limits()).map(|limits| limits.total_memory);
    let machine = Some(system.available_memory()).filter(|&free| free > 0).map(|free| free + held);
    group.filter(|&bytes| bytes > 0).into_iter().chain(machine).min().unwrap_or(u64::MAX)
}

/// Takes a fresh reading of this process, where the system gives one.
fn with_own_process<T>(read: impl FnOnce(&Process) -> T) -> Option<T> {
    thread_local! {
        static SYSTEM: RefCell<Option<System>> = RefCell::new(System::new().ok());
    }
    let pid = sysinfo::get_current_pid().ok()?;
    SYSTEM.with_borrow_mut(|system| {
        let (system, details) = (system.as_mut()?, ProcessRefreshKind::nothing().without_tasks());
        system.refresh_processes_specifics(
            ProcessesToUpdate::Some(&[pid]),
            false,
            details.with_memory(),
        );
        system.process(pid).map(read)
    })
}

fn address_space() -> Option<u64> {
    #[cfg(unix)]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    None
}

/// Watches the process's memory. Once it has read full, it stays so.
///
/// The margins that it keeps go by what the process has gained since the monitor was made. What it
/// held before is not the run's, and will not grow.
#[derive(Debug)]
pub(super) struct MemoryMonitor {
    /// Asking the machine for one takes a millisecond, so that waits until it is needed.
    limit: OnceLock<u64>,
    /// The resident bytes at the start.
    held: u64,
    last_reading: Mutex<Instant>,
    full: OnceLock<()>,
}

impl MemoryMonitor {
    /// With no `limit`, it is what the machine can give.
    pub fn new(limit: Option<u64>) -> Self {
        let limit = limit.map_or_else(OnceLock::new, OnceLock::from);
        let held = resident();
        Self { limit, held, last_reading: Mutex::new(Instant::now()), full: OnceLock::new() }
    }

    pub fn was_full(&self) -> bool {
        self.full.get().is_some()
    }

    pub fn is_full(&self) -> bool {
        if let Ok(mut last) = self.last_reading.try_lock()
            && last.elapsed() >= POLL
        {
            *last = Instant::now();
            self.expect(0);
        }
        self.was_full()
    }

    /// Takes a reading, as if the process already held this many bytes more.
    pub fn expect(&self, bytes: u64) {
        if Usage::now().is_some_and(|usage| self.leaves_no_room(usage, bytes)) {
            self.full.set(()).ok();
        }
    }

    /// The run needs a margin in which to notice, and its largest list must be able to double.
    fn leaves_no_room(&self, usage: Usage, more: u64) -> bool {
        let gained = (usage.resident + more).saturating_sub(self.held);
        let room = || self.limit.get_or_init(|| physical(usage.resident)).saturating_sub(self.held);
        let doubling = (usage.mapped / 2).min(gained);
        gained > ALWAYS_FITS && gained > room() / 16 * 15
            || address_space().is_some_and(|limit| usage.mapped + more + doubling > limit)
    }
}

/// This process's memory, in bytes.
#[derive(Clone, Copy, Default)]
struct Usage {
    mapped: u64,
    resident: u64,
}

impl Usage {
    fn now() -> Option<Self> {
        with_own_process(|process| Self {
            mapped: process.virtual_memory(),
            resident: process.memory(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holding(mebibytes: u64) -> Usage {
        Usage { resident: mebibytes << 20, ..Usage::default() }
    }

    #[test]
    fn a_limit_is_reached_with_a_margin() {
        for before in [0, 2048] {
            let monitor = MemoryMonitor {
                held: before << 20,
                ..MemoryMonitor::new(Some((before + 160) << 20))
            };
            assert!(!monitor.leaves_no_room(holding(before + 150), 0));
            assert!(monitor.leaves_no_room(holding(before + 151), 0));
            assert!(monitor.leaves_no_room(holding(before + 100), 51 << 20));
        }
    }

    #[test]
    fn what_a_large_process_held_before_does_not_stop_a_small_run() {
        let pebibyte = 1 << 30;
        let monitor = MemoryMonitor { held: pebibyte << 20, ..MemoryMonitor::new(None) };
        assert!(!monitor.leaves_no_room(holding(pebibyte), 0));
        assert!(!monitor.leaves_no_room(holding(pebibyte + 16), 0));
        assert!(monitor.leaves_no_room(holding(pebibyte + 17), 1 << 50));
    }
}
