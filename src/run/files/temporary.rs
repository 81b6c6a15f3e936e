//! The hidden file or folder in which another is written.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::{Builder, TempDir, TempPath};

use crate::run::threads::lock;

/// The temporary files and folders of this process; `None` once they have all been discarded.
static OPEN_FILES: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

/// A file that is removed when this is dropped, unless it has been put in place.
#[derive(Debug)]
pub(super) struct TemporaryFile {
    path: TempPath,
    _entry: Entry,
}

/// The same for a folder.
pub(super) struct TemporaryFolder {
    folder: TempDir,
    _entry: Entry,
}

/// An entry in [`OPEN_FILES`].
#[derive(Debug)]
struct Entry(PathBuf);

impl TemporaryFile {
    /// Unlike a temporary file, it gets the permissions of any new file.
    pub fn create_in(folder: &Path) -> io::Result<(File, Self)> {
        let create = |names: &Builder| names.make_in(folder, |path| File::create_new(path));
        let (file, _entry) = registered(create, |file| file.path())?;
        let (file, path) = file.into_parts();
        Ok((file, Self { path, _entry }))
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

impl TemporaryFolder {
    pub fn create_in(parent: &Path) -> io::Result<Self> {
        let (folder, _entry) = registered(|names| names.tempdir_in(parent), TempDir::path)?;
        Ok(Self { folder, _entry })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn move_to(mut self, place: &Path) -> io::Result<()> {
        fs::rename(self.path(), place)?;
        self.folder.disable_cleanup(true);
        Ok(())
    }
}

/// Creates something under a hidden name, and enters its path in [`OPEN_FILES`].
fn registered<T>(
    create: impl FnOnce(&Builder) -> io::Result<T>,
    path: impl Fn(&T) -> &Path,
) -> io::Result<(T, Entry)> {
    let mut paths = lock(&OPEN_FILES);
    let paths = paths.as_mut().ok_or_else(|| io::Error::other("the process is ending"))?;
    let created = create(Builder::new().prefix(".subsq-sat-").suffix(".part"))?;
    let path = path(&created).to_owned();
    paths.push(path.clone());
    Ok((created, Entry(path)))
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
        fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path)).ok();
    }
}
