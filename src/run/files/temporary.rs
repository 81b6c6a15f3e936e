//! The hidden file in which another is written.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::TempPath;

use crate::run::threads::lock;

/// The temporary files of this process; `None` once they have all been discarded.
static OPEN_FILES: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

/// A file that is removed when this is dropped, unless it has been put in place.
#[derive(Debug)]
pub(super) struct TemporaryFile {
    path: TempPath,
    _entry: Entry,
}

/// A file's entry in [`OPEN_FILES`].
#[derive(Debug)]
struct Entry(PathBuf);

impl TemporaryFile {
    /// Unlike a temporary file, it gets the permissions of any new file.
    pub fn create_in(folder: &Path) -> io::Result<(File, Self)> {
        let mut paths = lock(&OPEN_FILES);
        let paths = paths.as_mut().ok_or_else(|| io::Error::other("the process is ending"))?;
        let (file, path) = tempfile::Builder::new()
            .prefix(".subsq-sat-")
            .suffix(".part")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        paths.push(path.to_path_buf());
        Ok((file, Self { _entry: Entry(path.to_path_buf()), path }))
    }

    pub fn move_to(self, place: &Path) -> io::Result<()> {
        Ok(self.path.persist(place)?)
    }

    /// Moves it to the first of these places that is free, even if other processes compete for them.
    pub fn move_to_free(self, places: impl Iterator<Item = PathBuf>) -> io::Result<()> {
        let mut path = self.path;
        for place in places {
            match path.persist_noclobber(place) {
                Err(taken) if taken.error.kind() == io::ErrorKind::AlreadyExists => {
                    path = taken.path
                }
                moved => return Ok(moved?),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        if let Some(paths) = &mut *lock(&OPEN_FILES) {
            paths.retain(|path| *path != self.0);
        }
    }
}

pub(super) fn discard_all() {
    for path in lock(&OPEN_FILES).take().unwrap_or_default() {
        fs::remove_file(path).ok();
    }
}
