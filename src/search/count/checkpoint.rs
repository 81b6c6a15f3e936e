//! Which units of a count are done, what they found, and the file that keeps both.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use same_file::Handle;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Part, Subtotal};
use crate::answer::{Method, Shard};
use crate::error::Error;
use crate::format::migration::centre;
use crate::format::stored::{CHECKPOINT, Job, damaged, read, seal};
use crate::model::problem::Problem;
use crate::run::files::staged::{StagedFile, place};

/// Units finish nearly in order, so the finished ones are a prefix and a few stragglers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct CompletedUnits {
    /// All positions below this are done.
    prefix: usize,
    /// The positions done beyond the prefix.
    beyond: BTreeSet<usize>,
    /// The squares in finished units, by residuum.
    squares: BTreeMap<i64, u64>,
    /// The squares in units that were cut short. Those units are done again on resuming, so these
    /// count towards "at least" but are never stored.
    #[serde(skip)]
    partial: BTreeMap<i64, u64>,
}

impl CompletedUnits {
    pub fn done(&self) -> usize {
        self.prefix + self.beyond.len()
    }

    /// Forgets the units beyond `total`, which a release with weaker bounds may have done.
    pub fn within(mut self, total: usize) -> Self {
        self.prefix = self.prefix.min(total);
        self.beyond.retain(|&position| position < total);
        self
    }

    pub fn is_done(&self, position: usize) -> bool {
        position < self.prefix || self.beyond.contains(&position)
    }

    pub fn enter(&mut self, position: usize, part: Part, subtotal: &Subtotal) {
        let squares = if subtotal.complete { &mut self.squares } else { &mut self.partial };
        for (&residuum, found) in &subtotal.squares {
            for residuum in part.mirror.into_iter().chain([residuum]) {
                *squares.entry(residuum).or_default() += found;
            }
        }
        if subtotal.complete {
            self.beyond.insert(position);
            while self.beyond.remove(&self.prefix) {
                self.prefix += 1;
            }
        }
    }

    /// All squares found, by residuum.
    pub fn found(&self) -> BTreeMap<i64, u64> {
        let mut found = self.squares.clone();
        for (&residuum, squares) in &self.partial {
            *found.entry(residuum).or_default() += squares;
        }
        found
    }

    pub fn total(&self) -> u64 {
        self.squares
            .values()
            .chain(self.partial.values())
            .fold(0, |sum, &it| sum.saturating_add(it))
    }
}

/// The sole right to a checkpoint. Saving replaces that file, so the lock is on one beside it. The
/// system releases the lock however the process ends.
pub(super) struct Lock {
    path: PathBuf,
    _lock: Handle,
}

impl Lock {
    pub fn new(checkpoint: &Path) -> Result<Self, Error> {
        let refuse =
            |why: &str| Error::Record(format!("checkpoint {} {why}", checkpoint.display()));
        let place = place(checkpoint).map_err(Error::at(checkpoint))?;
        let path =
            place.ok_or_else(|| refuse("is not a regular file"))?.with_added_extension("lock");
        loop {
            let file = File::options().append(true).create(true).open(&path);
            let file = file.map_err(Error::at(checkpoint))?;
            // Where the file system has no locks, the count goes on without.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(refuse("is in use by another run"));
            }
            // The last holder may have removed the file since we opened it.
            let lock = Handle::from_file(file)?;
            if Handle::from_path(&path).is_ok_and(|current| current == lock) {
                return Ok(Self { path, _lock: lock });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if fs::metadata(&self.path).is_ok_and(|lock| lock.len() == 0) {
            fs::remove_file(&self.path).ok();
        }
    }
}

/// Replaces the checkpoint in one step.
pub(super) fn save(
    path: &Path,
    job: &Job,
    shard: Option<Shard>,
    completed: &CompletedUnits,
) -> Result<(), Error> {
    let mut file = StagedFile::create(path)?;
    writeln!(
        file,
        "{}",
        seal(json!({ "ledger": completed, "shard": shard, "job": job }), CHECKPOINT, &job.problem)
    )
    .map_err(Error::at(path))?;
    file.commit()
}

/// The method of the count in a checkpoint, if that can be read.
pub(crate) fn stored_method(path: &Path) -> Option<Method> {
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    Some(read::<Checkpoint>(file, CHECKPOINT).ok()?.first()?.job.partition.method)
}

#[derive(Deserialize)]
struct Checkpoint {
    job: Job,
    shard: Option<Shard>,
    #[serde(rename = "ledger")]
    completed: CompletedUnits,
}

/// What a checkpoint of this very count holds: nothing, if there is no such file. With it comes any
/// other statement of the problem whose count may have written it.
pub(super) fn resume(
    path: &Path,
    job: &Job,
    shard: Option<Shard>,
) -> Result<(CompletedUnits, Option<Problem>), Error> {
    let file = match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Default::default()),
        file => file.map_err(Error::at(path))?,
    };
    let refuse = |why: String| {
        Error::Record(format!(
            "checkpoint {} {why}; it was left untouched, so name another file or delete it",
            path.display()
        ))
    };
    let found = read::<Checkpoint>(file, CHECKPOINT).map_err(refuse)?.into_iter().exactly_one();
    let found = found.map_err(|_| refuse(damaged(CHECKPOINT, "it holds several")))?;
    let writers = centre::possible_writers(&found.job);
    let writer = writers.iter().find(|writer| writer.is_same_count(job) && found.shard == shard);
    let Some(writer) = writer else {
        let other = found.job.describe(found.shard);
        return Err(refuse(format!("belongs to another count ({other})")));
    };
    if !writer.is_numbered_like(job) {
        return Err(refuse(
            "is of other flags or rules, which may cut this count into different units".into(),
        ));
    }
    let rival = writers.into_iter().find(|other| !other.is_numbered_like(job));
    Ok((found.completed, rival.map(|other| other.problem.try_into()).transpose()?))
}
