//! Writing that a [`Stop`] can end, although a pipe's reader is absent or has stalled.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use crate::run::stop::Stop;

/// An open file, device or pipe.
#[derive(Debug)]
pub(super) struct InterruptibleWriter {
    pub file: File,
    wait_limit: WaitLimit,
}

/// How long a write may wait.
#[derive(Debug)]
enum WaitLimit {
    Needless,
    Until(Stop),
    Exhausted,
}

impl InterruptibleWriter {
    pub fn new(file: File, stop: &Stop) -> Self {
        let regular = file.metadata().is_ok_and(|found| found.is_file());
        let wait_limit = if regular { WaitLimit::Needless } else { WaitLimit::Until(stop.clone()) };
        Self { file, wait_limit }
    }

    /// Opens what is already at `path`, to add to it.
    pub fn append(path: &Path, stop: &Stop) -> io::Result<Self> {
        Ok(Self::new(system::open(path, stop)?, stop))
    }
}

impl Write for InterruptibleWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = match &self.wait_limit {
            WaitLimit::Needless => Some(bytes.len()),
            WaitLimit::Until(stop) => system::room(&self.file, stop)?,
            WaitLimit::Exhausted => None,
        };
        let Some(room) = room else {
            self.wait_limit = WaitLimit::Exhausted;
            return Err(blocked());
        };
        self.file.write(&bytes[..bytes.len().min(room)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn blocked() -> io::Error {
    io::Error::new(io::ErrorKind::TimedOut, "stopped while nothing was reading the output")
}

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::OFlags;
    use rustix::io::Errno;

    use super::*;

    /// The reader has this long to take more, so that a stopped run still gets its result out.
    const GRACE: Timespec = Timespec { tv_sec: 0, tv_nsec: 500_000_000 };

    /// What a pipe that is ready takes without blocking: `PIPE_BUF`.
    const ROOM: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

    pub fn open(path: &Path, stop: &Stop) -> io::Result<File> {
        let is_pipe = path.metadata()?.file_type().is_fifo();
        let mut options = File::options();
        options.append(true).custom_flags(if is_pipe { OFlags::NONBLOCK.bits() as i32 } else { 0 });
        loop {
            match options.open(path) {
                Err(error) if is_pipe && Errno::from_io_error(&error) == Some(Errno::NXIO) => {}
                opened => return opened,
            }
            if stop.is_raised() {
                return Err(blocked());
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Waits for room in the file, unless the stop is raised and the grace is over.
    pub fn room(file: &File, stop: &Stop) -> io::Result<Option<usize>> {
        loop {
            match poll(&mut [PollFd::new(file, PollFlags::OUT)], Some(&GRACE)) {
                Ok(0) if stop.is_raised() => return Ok(None),
                Ok(0) | Err(Errno::INTR) => {}
                ready => return Ok(ready.map(|_| Some(ROOM))?),
            }
        }
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub fn open(path: &Path, _: &Stop) -> io::Result<File> {
        File::options().append(true).open(path)
    }

    pub fn room(_: &File, _: &Stop) -> io::Result<Option<usize>> {
        Ok(Some(usize::MAX))
    }
}
