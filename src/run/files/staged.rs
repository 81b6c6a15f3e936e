//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use super::compression::{self, Packed};
use super::interruptible_writer::InterruptibleWriter;
use super::temporary;
use super::temporary::TemporaryFile;
use crate::error::Error;
use crate::run::stop::Stop;

/// The system's own limit on a chain of links.
const MAX_LINKS: usize = 40;

/// Standard output, even on a system that has no such file.
const STDOUT: &str = "/dev/stdout";

/// A file that is written beside its place and moved there by [`StagedFile::commit`]. If it is
/// dropped first, or the process is killed, whatever was in that place stays untouched.
///
/// A device, a pipe or an open descriptor such as `/dev/stdout` cannot be replaced, and is added
/// to directly. A name that ends in `.gz`, `.svgz` or `.xz` is compressed, and one that promises any
/// other compression is refused.
#[derive(Debug)]
pub struct StagedFile {
    writer: BufWriter<Packed<InterruptibleWriter>>,
    /// The temporary file, and the place that it will take.
    temporary: Option<(TemporaryFile, PathBuf)>,
    name: PathBuf,
    /// If it was set aside, the tag of the other names that it may take, and the first that was free.
    aside: Option<(String, PathBuf)>,
}

impl StagedFile {
    /// Starts a file that will replace `path`, or what `path` links to.
    ///
    /// # Errors
    ///
    /// [`Error::File`] if nothing can be written there, or the name promises an unknown
    /// compression.
    pub fn create(path: &Path) -> Result<Self, Error> {
        Self::create_until(path, &Stop::new())
    }

    /// The same, but once `stop` is raised, a wait for a pipe's reader fails with
    /// [`io::ErrorKind::TimedOut`].
    ///
    /// # Errors
    ///
    /// [`Error::File`] if nothing can be written there, or the name promises an unknown
    /// compression.
    pub fn create_until(path: &Path, stop: &Stop) -> Result<Self, Error> {
        Self::open(path, stop).map_err(Error::at(path))
    }

    /// Writes directly to a file that is already open, with the same end to waiting.
    pub fn direct(file: File, stop: &Stop) -> Self {
        Self::new(Packed::Plain(InterruptibleWriter::new(file, stop)), None, Path::new("-"))
    }

    /// Fails now if a file could not be put at `path` later.
    ///
    /// # Errors
    ///
    /// [`Error::File`] if nothing can be written there, or the name promises an unknown
    /// compression.
    pub fn probe(path: &Path) -> Result<(), Error> {
        match fs::metadata(path) {
            // Opening and closing a pipe would end its reader's input.
            Ok(found) if !found.is_file() && !found.is_dir() => Ok(()),
            _ => Self::create(path).map(drop),
        }
    }

    /// Removes what has been written of every unfinished file, and lets no other start. It is for a
    /// process that is about to exit without dropping them, as after a signal.
    pub fn discard_all() {
        temporary::discard_all();
    }

    fn new(
        out: Packed<InterruptibleWriter>,
        temporary: Option<(TemporaryFile, PathBuf)>,
        name: &Path,
    ) -> Self {
        let writer = BufWriter::with_capacity(1 << 16, out);
        Self { writer, temporary, name: name.to_owned(), aside: None }
    }

    fn open(path: &Path, stop: &Stop) -> io::Result<Self> {
        compression::check_name(path)?;
        let Some(place) = place(path)? else {
            let writer = match standard_stream(path) {
                Some(file) => InterruptibleWriter::new(file, stop),
                None => InterruptibleWriter::append(path, stop)?,
            };
            return Ok(Self::new(Packed::new(writer, path)?, None, path));
        };
        let (file, temporary) = TemporaryFile::create_in(folder(&place))?;
        if let Ok(existing) = fs::metadata(&place) {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self::new(
            Packed::new(InterruptibleWriter::new(file, stop), path)?,
            Some((temporary, place)),
            path,
        ))
    }

    /// Whether it would take the place of a file, and is not added to a device or a pipe.
    pub fn would_replace(&self) -> bool {
        self.aside.is_none() && self.temporary.as_ref().is_some_and(|(_, place)| place.exists())
    }

    /// Takes a free name beside its own, and returns it: `out.json` with the tag `late` becomes
    /// `out.late.json`, or else `out.late-2.json` and so on. A device or a pipe has no other name.
    pub fn set_aside(&mut self, tag: &str) -> Option<&Path> {
        let (_, place) = self.temporary.as_ref()?;
        let free = tagged_names(place, tag).find(|name| name.symlink_metadata().is_err())?;
        Some(&self.aside.insert((tag.into(), free)).1)
    }

    /// Flushes the file to disk and puts it in place, so that it outlasts a power cut.
    ///
    /// # Errors
    ///
    /// [`Error::File`] if the rest cannot be written or the file cannot be moved. What was in its
    /// place is then untouched.
    pub fn commit(self) -> Result<(), Error> {
        let Self { writer, temporary, name, aside } = self;
        let commit = || {
            let writer = writer.into_inner()?.finish()?;
            let Some((temporary, place)) = temporary else { return Ok(()) };
            writer.file.sync_all()?;
            match aside {
                Some((tag, _)) => temporary.move_to_free(tagged_names(&place, &tag))?,
                None => temporary.move_to(&place)?,
            }
            // Some systems cannot open or sync a folder. The file is in place all the same.
            File::open(folder(&place)).and_then(|folder| folder.sync_all()).ok();
            Ok(())
        };
        commit().map_err(Error::at(&name))
    }
}

impl Write for StagedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// For `out.json` and `late`: `out.late.json`, `out.late-2.json` and so on.
pub(crate) fn tagged_names(place: &Path, tag: &str) -> impl Iterator<Item = PathBuf> {
    let (mut stem, mut endings) = (place.to_owned(), Vec::new());
    // The name goes on promising its format and its compression.
    for _ in 0..1 + usize::from(compression::has_an_ending_of_its_own(place)) {
        endings.extend(stem.extension().map(ToOwned::to_owned));
        stem.set_extension("");
    }
    (1..=u32::MAX).map(move |number| {
        let tag = if number == 1 { tag.to_owned() } else { format!("{tag}-{number}") };
        let mut name = stem.with_added_extension(tag);
        for ending in endings.iter().rev() {
            name.add_extension(ending);
        }
        name
    })
}

/// The regular file, present or future, that `path` leads to through any links. `None` if it leads
/// to anything that cannot be replaced.
pub(crate) fn place(path: &Path) -> io::Result<Option<PathBuf>> {
    if path == Path::new(STDOUT) {
        return Ok(None);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        if is_windows_device(&path) {
            return Ok(None);
        }
        let folder = fs::canonicalize(folder(&path))?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(None),
            _ => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// In an absolute path, `NUL` has become `\\.\NUL`. A drive can be named in that way too.
fn is_windows_device(path: &Path) -> bool {
    let Some(Component::Prefix(prefix)) = path.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Standard output or error, if that is where `path` leads. Opened anew, it would have a position
/// of its own, and the next writer to the stream would overwrite ours.
#[cfg(unix)]
fn standard_stream(path: &Path) -> Option<File> {
    use std::os::fd::AsFd;
    let identity = |stat: rustix::fs::Stat| (stat.st_dev, stat.st_ino);
    let target = rustix::fs::stat(path).map(identity).ok()?;
    let (out, err) = (io::stdout(), io::stderr());
    let mut streams = [out.as_fd(), err.as_fd()].into_iter();
    let stream = streams.find(|stream| rustix::fs::fstat(stream).map(identity) == Ok(target))?;
    stream.try_clone_to_owned().ok().map(File::from)
}

#[cfg(windows)]
fn standard_stream(path: &Path) -> Option<File> {
    use std::os::windows::io::AsHandle;
    if path != Path::new(STDOUT) {
        return None;
    }
    io::stdout().as_handle().try_clone_to_owned().ok().map(File::from)
}

#[cfg(not(any(unix, windows)))]
fn standard_stream(_: &Path) -> Option<File> {
    None
}
