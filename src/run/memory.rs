//! How much memory this process can have, and whether it has used that up.

use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// Up to this, the machine is not asked how much memory it has.
pub(crate) const ALWAYS_FITS: u64 = 16 << 20;

/// A solver that is loading its formula takes a few MiB in this time.
const POLL: Duration = Duration::from_millis(2);

/// What a computation that starts now can have.
pub(crate) fn available() -> u64 {
    physical().min(spare_address_space().unwrap_or(u64::MAX))
}

/// Half of what is left of a limited address space, since a list that grows reserves twice what it
/// fills.
pub(super) fn spare_address_space() -> Option<u64> {
    Some(address_space()?.saturating_sub(Usage::now().unwrap_or_default().mapped) / 2)
}

/// The least of the machine's free memory and the limits of this process's control group and all
/// that enclose it.
fn physical() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let own_group = sysinfo::get_current_pid().ok().and_then(|pid| {
        let (which, what) = (ProcessesToUpdate::Some(&[pid]), ProcessRefreshKind::nothing());
        system.refresh_processes_specifics(which, false, what);
        system.process(pid)?.cgroup_limits()
    });
    let group = own_group.or_else(|| system.cgroup_limits()).map(|limits| limits.total_memory);
    let known = group.into_iter().chain([system.available_memory()]);
    known.filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
}

fn address_space() -> Option<u64> {
    #[cfg(unix)]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    None
}

/// Watches the process's memory. Once it has read full, it stays so.
#[derive(Debug)]
pub(super) struct Gauge {
    limit: OnceLock<u64>,
    last_reading: Mutex<Instant>,
    full: OnceLock<()>,
}

impl Gauge {
    /// With no `limit`, it is what the machine can give.
    pub fn new(limit: Option<u64>) -> Self {
        let limit = limit.map_or_else(OnceLock::new, OnceLock::from);
        Self { limit, last_reading: Mutex::new(Instant::now()), full: OnceLock::new() }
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
        let Some(Usage { mapped, resident, data }) = Usage::now() else { return };
        if self.leaves_no_room(Usage { mapped: mapped + bytes, resident: resident + bytes, data }) {
            self.full.set(()).ok();
        }
    }

    /// The run needs a margin in which to notice, and its largest list must be able to double.
    fn leaves_no_room(&self, usage: Usage) -> bool {
        let limit = || *self.limit.get_or_init(physical);
        usage.resident > ALWAYS_FITS && usage.resident > limit() / 16 * 15
            || address_space().is_some_and(|limit| usage.mapped + usage.data / 2 > limit)
    }
}

/// This process's memory, in bytes.
#[derive(Clone, Copy, Default)]
struct Usage {
    mapped: u64,
    resident: u64,
    data: u64,
}

impl Usage {
    #[cfg(target_os = "linux")]
    fn now() -> Option<Self> {
        let pages = std::fs::read_to_string("/proc/self/statm").ok()?;
        let field = |index: usize| {
            Some(
                pages.split(' ').nth(index)?.parse::<u64>().ok()?
                    * rustix::param::page_size() as u64,
            )
        };
        Some(Self { mapped: field(0)?, resident: field(1)?, data: field(5)? })
    }

    #[cfg(not(target_os = "linux"))]
    fn now() -> Option<Self> {
        None
    }
}
