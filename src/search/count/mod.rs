//! Counting and listing squares.
//!
//! Both methods cut a count into *parts*, one for each residuum or one for all, and those into numbered *units*
//! that can be done in any order. Threads, progress, checkpoints and shards deal in units alone.

mod blocking_units;
mod checkpoint;
mod merge;
mod options;
mod series_units;
pub(crate) mod shuffle;

pub(crate) use blocking_units::heaviest;
pub(crate) use checkpoint::stored_method;
pub use merge::merge;
pub use options::CountOptions;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use web_time::Instant;

use super::series::Series;
use crate::answer::squares::Verified;
use crate::answer::{Count, Method, Partition, Shard, Squares};
use crate::error::Error;
use crate::format::stored::Job;
use crate::model::problem::Problem;
use crate::run::budget::Budget;
use crate::run::stop::Stop;
use crate::run::stream::in_order;
use crate::run::threads::{each, lock};
use crate::sat::blocking::is_endless;
use blocking_units::BlockingCounter;
use checkpoint::{CompletedUnits, Lock};

/// How often a checkpoint is written.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

/// A residuum to count, or all, and the complementary one that has as many squares.
#[derive(Clone, Copy)]
struct Part {
    residuum: Option<i64>,
    mirror: Option<i64>,
}

/// A counting method, set up for the parts of one problem.
trait UnitCounter: Send + Sync {
    fn units(&self, part: usize) -> usize;

    /// Numbers that settle which squares each unit of a part has.
    fn definition(&self, part: usize) -> Vec<u64>;

    fn squares(self: Arc<Self>, part: usize, unit: usize, stop: Stop) -> Verified;

    fn count(self: Arc<Self>, part: usize, unit: usize, stop: &Stop) -> Result<Subtotal, Error> {
        let mut squares = BTreeMap::new();
        let complete =
            Squares::new(self.squares(part, unit, stop.clone())).show(|_, residuum| {
                *squares.entry(residuum).or_default() += 1;
                ControlFlow::Continue(())
            })?;
        Ok(Subtotal { squares, complete })
    }
}

/// The squares found in a unit, by residuum.
struct Subtotal {
    squares: BTreeMap<i64, u64>,
    complete: bool,
}

/// How far a count has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Progress {
    /// The units of work finished, those from a checkpoint included.
    pub done: usize,
    /// The units of work in all.
    pub total: usize,
    /// The squares counted so far.
    pub squares: u64,
}

/// Counts the problem's solutions by this method, which must take the problem.
pub(crate) fn count_by(
    method: Method,
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
    progress: impl Fn(Progress) + Sync,
) -> Result<Count, Error> {
    let partition = Partition {
        method,
        symmetry: options.recipe().encoder.break_symmetry,
        plain: options.plain,
        units: 0,
        numbering: None,
    };
    let mut job = Job { problem: problem.into(), partition };
    // A count that is stopped before it knows its units has found nothing.
    let unstarted = |job: Job, can_be_turned| {
        Ok(Count::new(
            problem.clone(),
            job.partition,
            options.shard,
            false,
            can_be_turned,
            &BTreeMap::new(),
        ))
    };
    if !problem.prepare(stop) {
        return unstarted(job, false);
    }
    if method == Method::Blocking {
        blocking_units::check_size(problem, options, options.threads, stop)?;
    }
    let cut_up = |problem: &Problem| {
        let parts = parts(problem, options, options.recipe().encoder.break_symmetry);
        let counter = counter(method, problem, &parts, options, !options.plain, stop)?;
        Some((parts, counter))
    };
    let Some(can_be_turned) = problem.can_be_turned(&Budget::until(stop)) else {
        return unstarted(job, false);
    };
    let Some((parts, counter)) = cut_up(problem) else { return unstarted(job, can_be_turned) };
    let shard_units = ShardUnits::new(&*counter, parts.len(), options.shard);
    job.partition.units = shard_units.all();
    if options.shard.is_some() || options.checkpoint.is_some() {
        job.partition.numbering = Some(numbering(&parts, &*counter));
    }
    let total = shard_units.len();

    let checkpoint = options.checkpoint.as_deref();
    let _lock = checkpoint.map(Lock::new).transpose()?;
    let save = |completed: &CompletedUnits| {
        checkpoint.map_or(Ok(()), |path| checkpoint::save(path, &job, options.shard, completed))
    };
    let mut resumed = CompletedUnits::default();
    if let Some(path) = checkpoint {
        let (completed, rival) = checkpoint::resume(path, &job, options.shard)?;
        resumed = completed.within(total);
        if let Some(rival) = rival {
            let Some((parts, counter)) = cut_up(&rival) else {
                return unstarted(job, can_be_turned);
            };
            // With other units, there is no telling which are done.
            if job.partition.numbering != Some(numbering(&parts, &*counter)) {
                resumed = CompletedUnits::default();
            }
        }
    }
    save(&resumed)?;
    progress(Progress { done: resumed.done(), total, squares: resumed.total() });

    let state = Mutex::new((resumed.clone(), Instant::now()));
    let work = |position: usize, stop: &Stop| {
        let (part, unit) = shard_units.unit(position);
        let subtotal = Arc::clone(&counter).count(part, unit, stop)?;
        let (completed, saved) = &mut *lock(&state);
        completed.enter(position, parts[part], &subtotal);
        progress(Progress { done: completed.done(), total, squares: completed.total() });
        if saved.elapsed() >= SAVE_INTERVAL {
            save(completed)?;
            *saved = Instant::now();
        }
        Ok(())
    };
    let pending =
        (0..total).filter(|&position| !resumed.is_done(position)).take_while(|_| !stop.is_raised());
    let worked = each(pending, options.threads, stop, work);
    let (completed, _) = &*lock(&state);
    save(completed)?;
    worked?;
    let (complete, squares) = (completed.done() == total, &completed.found());
    Ok(Count::new(problem.clone(), job.partition, options.shard, complete, can_be_turned, squares))
}

/// Lists the problem's solutions by this method, which must take the problem.
pub(crate) fn list_by(
    method: Method,
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
) -> Result<Verified, Error> {
    let (parts, stop, mut threads) =
        (parts(problem, options, false), stop.child(), options.threads);
    if method == Method::Blocking {
        threads = listing_threads(problem, options);
        blocking_units::check_size(problem, options, threads, &stop)?;
    }
    let is_split = method == Method::Blocking && !options.plain && !is_endless(problem);
    let counter = counter(method, problem, &parts, options, is_split, &stop);
    let counter = counter.ok_or_else(|| stop.error())?;
    let (shard_units, own) = (ShardUnits::new(&*counter, parts.len(), None), stop.clone());
    let units = (0..shard_units.len()).map(move |position| {
        let (part, unit) = shard_units.unit(position);
        Arc::clone(&counter).squares(part, unit, own.clone())
    });
    in_order(units, threads, &stop)
}

/// In a list that never ends, one hard unit would hold up all that follow, and the first residuum
/// alone fills it. So one solver does it all.
pub(crate) fn listing_threads(problem: &Problem, options: &CountOptions) -> usize {
    if is_endless(problem) { 1 } else { options.threads.max(1) }
}

/// With `split`, blocking clauses take a formula cube by cube. `None` if it was stopped.
fn counter(
    method: Method,
    problem: &Problem,
    parts: &[Part],
    options: &CountOptions,
    split: bool,
    stop: &Stop,
) -> Option<Arc<dyn UnitCounter>> {
    let residua: Vec<Option<i64>> = parts.iter().map(|part| part.residuum).collect();
    if method == Method::Blocking {
        return Some(Arc::new(BlockingCounter::new(problem, residua, options, split, stop)?));
    }
    // The sets of a blank square are soon listed, and a stopped count should know its units.
    let proceed = |_| problem.kind().is_blank() || !stop.is_raised();
    Some(Arc::new(Series::new(problem, &residua, options.encoder.break_symmetry, &proceed)?))
}

/// A checksum of the units of each part that has any, up to as many as a small file holds.
fn numbering(parts: &[Part], counter: &dyn UnitCounter) -> Vec<u32> {
    const MOST: usize = 1024;
    let mut checksums = Vec::new();
    for (index, part) in parts.iter().enumerate().filter(|&(k, _)| counter.units(k) > 0).take(MOST)
    {
        let residua = [part.residuum, part.mirror].map(|residuum| residuum.unwrap_or(0) as u64);
        let mut hasher = crc32fast::Hasher::new();
        for number in residua.into_iter().chain(counter.definition(index)) {
            hasher.update(&number.to_le_bytes());
        }
        checksums.push(hasher.finalize());
    }
    checksums
}

/// The residua to count. With `mirrored`, only the lesser of two complementary ones is. A problem of
/// the user's own may have any number of residua, or none, so it is one part. So is one with added
/// clauses, which fit only one formula.
fn parts(problem: &Problem, options: &CountOptions, mirrored: bool) -> Vec<Part> {
    if problem.excluded().is_some() {
        return Vec::new();
    } else if !problem.is_classic() || options.clauses.is_some() {
        return vec![Part { residuum: problem.residuum, mirror: None }];
    }
    let mut parts = Vec::new();
    for residuum in problem.open_residua() {
        if !mirrored {
            parts.push(Part { residuum: Some(residuum), mirror: None });
        } else if !problem.is_mirrored(residuum) {
            parts.push(Part { residuum: Some(residuum), mirror: problem.mirror(residuum) });
        }
    }
    parts
}

/// Which units a shard does, and in what order.
///
/// Units are numbered through all parts. Number k goes to shard k mod N, so each shard gets an
/// even share of every stretch of cheap or dear units.
struct ShardUnits {
    /// The number of each part's first unit, and then the number of units.
    starts: Vec<usize>,
    shard: Shard,
}

impl ShardUnits {
    fn new(counter: &dyn UnitCounter, parts: usize, shard: Option<Shard>) -> Self {
        let mut starts = vec![0];
        for part in 0..parts {
            starts.push(starts[part] + counter.units(part));
        }
        Self { starts, shard: shard.unwrap_or(Shard { index: 0, count: 1 }) }
    }

    /// The units of all shards.
    fn all(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The units of this shard.
    fn len(&self) -> usize {
        self.all().saturating_sub(self.shard.index).div_ceil(self.shard.count)
    }

    /// The part and unit that the shard does at this position.
    fn unit(&self, position: usize) -> (usize, usize) {
        let number = position * self.shard.count + self.shard.index;
        let part = self.starts.partition_point(|&start| start <= number) - 1;
        (part, number - self.starts[part])
    }
}
