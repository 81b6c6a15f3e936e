//! A program that is gone, with all that it has started, however its run ends.
//!
//! They share a process group, and those that leave it, as `timeout` does, still carry a mark in
//! their environment. If this process dies first, a guard beside it goes by the same two signs.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System, UpdateKind};

use crate::run::stop::Stop;

/// The variable whose value marks the processes of one run.
const MARK: &str = "SUBSQ_SAT_RUN";

/// The guard's script. Its input ends when this process does. Its arguments are the program's group,
/// the mark and the run's folder.
const GUARD: &str = r#"
trap '' HUP INT TERM
read -r never
kill -s KILL -- "-$1"
for environment in $(grep -lzxF -- "$2" /proc/[0-9]*/environ); do
    process=${environment%/environ}
    kill -s KILL "${process#/proc/}"
done
rm -rf -- "$3"
"#;

/// A child process that is killed, with all that it has started, when dropped.
pub(super) struct ProcessTree {
    child: Box<dyn ChildWrapper>,
    /// As it stands in an environment.
    mark: OsString,
    /// `None` on a system with no shell.
    guard: Option<Box<dyn ChildWrapper>>,
}

impl ProcessTree {
    pub fn spawn(mut command: Command, folder: &Path) -> io::Result<Self> {
        let mark: OsString =
            [MARK.as_ref(), "=".as_ref(), folder.as_os_str()].into_iter().collect();
        command.env(MARK, folder);
        let child = in_its_own_group(command)?;
        let mut guard = Command::new("/bin/sh");
        guard
            .args(["-c", GUARD, "subsq-sat-guard"])
            .arg(child.id().to_string())
            .arg(&mark)
            .arg(folder);
        guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let guard = if cfg!(unix) { in_its_own_group(guard).ok() } else { None };
        Ok(Self { child, mark, guard })
    }

    pub fn wait(mut self, stop: &Stop) -> io::Result<Option<ExitStatus>> {
        while !stop.is_raised() {
            if let Some(status) = self.child.inner_mut().try_wait()? {
                return Ok(Some(status));
            }
            thread::sleep(Duration::from_millis(2));
        }
        Ok(None)
    }

    /// Kills the processes that have the mark or descend from one that has. Says whether any did.
    fn kill_marked(&self) -> bool {
        let Ok(mut system) = System::new() else { return false };
        let details =
            ProcessRefreshKind::nothing().without_tasks().with_environ(UpdateKind::Always);
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, details);
        let mut found = false;
        for process in system.processes().values() {
            let line = std::iter::successors(Some(process), |it| system.process(it.parent()?));
            if line.take(64).any(|ancestor| ancestor.environ().contains(&self.mark)) {
                found |= process.kill();
            }
        }
        found
    }
}

// Each call fails harmlessly if the process has already ended.
impl Drop for ProcessTree {
    fn drop(&mut self) {
        // One of them may start another just before it dies.
        for _ in 0..3 {
            if !self.kill_marked() {
                break;
            }
        }
        for process in [&mut self.child].into_iter().chain(&mut self.guard) {
            process.start_kill().ok();
            process.inner_mut().wait().ok();
        }
    }
}

fn in_its_own_group(command: Command) -> io::Result<Box<dyn ChildWrapper>> {
    let command = &mut CommandWrap::from(command);
    #[cfg(unix)]
    command.wrap(process_wrap::std::ProcessGroup::leader());
    command.spawn()
}
