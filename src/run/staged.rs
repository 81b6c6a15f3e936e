//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::Error;

/// A file that is written beside its place and moved there by [`StagedFile::commit`]. If it is
/// dropped first, or the process is killed, whatever was in that place stays untouched.
///
/// A device or a pipe cannot be replaced, and is written directly.
#[derive(Debug)]
pub struct StagedFile {
    writer: BufWriter<File>,
    draft: Option<TempPath>,
    path: PathBuf,
}

impl StagedFile {
    /// Starts a file that will replace `path`, or what `path` links to.
    pub fn create(path: &Path) -> Result<Self, Error> {
        Self::open(path).map_err(Error::at(path))
    }

    /// Fails now if a file could not be put at `path` later.
    pub fn probe(path: &Path) -> Result<(), Error> {
        match fs::metadata(path) {
            // Opening and closing a pipe would end its reader's input.
            Ok(found) if !found.is_file() && !found.is_dir() => Ok(()),
            _ => Self::create(path).map(drop),
        }
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|found| !found.is_file()) {
            let writer = BufWriter::new(File::options().write(true).open(path)?);
            return Ok(Self { writer, draft: None, path: path.to_owned() });
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        // Unlike a temporary file, the draft gets the permissions of any new file.
        let (file, draft) = tempfile::Builder::new()
            .prefix(".subsq-sat-")
            .suffix(".part")
            .make_in(path.parent().unwrap_or(&path), |draft| File::create_new(draft))?
            .into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { writer: BufWriter::with_capacity(1 << 16, file), draft: Some(draft), path })
    }

    /// Flushes the file to disk and puts it in place.
    pub fn commit(mut self) -> Result<(), Error> {
        let at = Error::at(&self.path);
        self.writer.flush().map_err(&at)?;
        if let Some(draft) = self.draft {
            self.writer.get_ref().sync_all().map_err(&at)?;
            draft.persist(&self.path).map_err(|failed| at(failed.error))?;
        }
        Ok(())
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
