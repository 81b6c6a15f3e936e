//! Folders that appear whole or not at all.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::temporary::TemporaryFolder;
use crate::error::Error;

/// A folder that is filled beside its place, and moved there by [`StagedFolder::commit`]. It can take
/// the place of an empty folder, but of nothing else.
pub(crate) struct StagedFolder {
    temporary: TemporaryFolder,
    place: PathBuf,
    name: PathBuf,
}

impl StagedFolder {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let create = || {
            let place = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            if place.exists() && !fs::read_dir(&place).is_ok_and(|mut files| files.next().is_none())
            {
                return Err(io::Error::other(
                    "it exists and is not an empty folder; name a new one",
                ));
            }
            let temporary = TemporaryFolder::create_in(place.parent().unwrap_or(&place))?;
            Ok(Self { temporary, place, name: path.to_owned() })
        };
        create().map_err(Error::at(path))
    }

    /// Where its files are to be written.
    pub fn path(&self) -> &Path {
        self.temporary.path()
    }

    pub fn commit(self) -> Result<(), Error> {
        // This fails if the folder has gained a file meanwhile, and then so does the move.
        fs::remove_dir(&self.place).ok();
        self.temporary.move_to(&self.place).map_err(Error::at(&self.name))
    }
}
