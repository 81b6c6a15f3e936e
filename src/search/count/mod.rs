//! Counting and listing squares.
//!
//! Both methods cut a count into *parts*, one for each residuum or one for all, and those into numbered *units*
//! that can be done in any order. Threads, progress, checkpoints and shards deal in units alone.

mod blocking_units;
mod checkpoint;
mod merge;
mod options;
mod series_units;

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
use blocking_units::BlockingCensus;
use checkpoint::{Lock, Logbook};

/// How often a checkpoint is written.
const SAVE_INTERVAL: Duration = Duration::from_secs(1);

/// A residuum to count, or all, and the complementary one that has as many squares.
#[derive(Clone, Copy)]
struct Part {
    residuum: Option<u64>,
    mirror: Option<u64>,
}

/// A counting method, set up for the parts of one problem.
trait Census: Send + Sync {
    fn units(&self, part: usize) -> usize;

    /// Numbers that settle which squares each unit of a part has.
    fn definition(&self, part: usize) -> Vec<u64>;

    fn squares(self: Arc<Self>, part: usize, unit: usize, stop: Stop) -> Verified;

    fn count(self: Arc<Self>, part: usize, unit: usize, stop: &Stop) -> Result<Subtotal, Error> {
        let mut squares = BTreeMap::new();
        let complete = Squares(self.squares(part, unit, stop.clone())).show(|_, residuum| {
            *squares.entry(residuum).or_default() += 1;
            ControlFlow::Continue(())
        })?;
        Ok(Subtotal { squares, complete })
    }
}

/// The squares found in a unit, by residuum.
struct Subtotal {
    squares: BTreeMap<u64, u64>,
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
        symmetry: options.effective_encoder().break_symmetry,
        plain: options.plain,
        units: 0,
        numbering: None,
    };
    let mut job = Job { problem: problem.into(), partition };
    let unstarted = |job: Job| Ok(Count::unstarted(problem.clone(), job.partition, options.shard));
    if !problem.prepare(stop) {
        return unstarted(job);
    }
    if method == Method::Blocking {
        blocking_units::check_size(problem, options, options.threads, stop)?;
    }
    let cut_up = |problem: &Problem| {
        let parts = parts(problem, options.effective_encoder().break_symmetry);
        let census = census(method, problem, &parts, options, !options.plain, stop)?;
        Some((parts, census))
    };
    let Some(can_be_turned) = problem.can_be_turned(&Budget::until(stop)) else {
        return unstarted(job);
    };
    let Some((parts, census)) = cut_up(problem) else { return unstarted(job) };
    let schedule = Schedule::new(&*census, parts.len(), options.shard);
    job.partition.units = schedule.all();
    if options.shard.is_some() || options.checkpoint.is_some() {
        job.partition.numbering = Some(numbering(&parts, &*census));
    }
    let total = schedule.len();

    let checkpoint = options.checkpoint.as_deref();
    let _lock = checkpoint.map(Lock::new).transpose()?;
    let save = |logbook: &Logbook| {
        checkpoint.map_or(Ok(()), |path| checkpoint::save(path, &job, options.shard, logbook))
    };
    let mut resumed = Logbook::default();
    if let Some(path) = checkpoint {
        let (logbook, rival) = checkpoint::resume(path, &job, options.shard)?;
        resumed = logbook.within(total);
        if let Some(rival) = rival {
            let Some((parts, census)) = cut_up(&rival) else { return unstarted(job) };
            // With other units, there is no telling which are done.
            if job.partition.numbering != Some(numbering(&parts, &*census)) {
                resumed = Logbook::default();
            }
        }
    }
    save(&resumed)?;
    progress(Progress { done: resumed.done(), total, squares: resumed.total() });

    let state = Mutex::new((resumed.clone(), Instant::now()));
    let work = |position: usize, stop: &Stop| {
        let (part, unit) = schedule.unit(position);
        let subtotal = Arc::clone(&census).count(part, unit, stop)?;
        let (logbook, saved) = &mut *lock(&state);
        logbook.enter(position, parts[part], &subtotal);
        progress(Progress { done: logbook.done(), total, squares: logbook.total() });
        if saved.elapsed() >= SAVE_INTERVAL {
            save(logbook)?;
            *saved = Instant::now();
        }
        Ok(())
    };
    let pending =
        (0..total).filter(|&position| !resumed.is_done(position)).take_while(|_| !stop.is_raised());
    let worked = each(pending, options.threads, stop, work);
    let (logbook, _) = &*lock(&state);
    save(logbook)?;
    worked?;
    let (complete, squares) = (logbook.done() == total, &logbook.found());
    Ok(Count::new(problem.clone(), job.partition, options.shard, complete, can_be_turned, squares))
}

/// Lists the problem's solutions by this method, which must take the problem.
pub(crate) fn list_by(
    method: Method,
    problem: &Problem,
    options: &CountOptions,
    stop: &Stop,
) -> Result<Verified, Error> {
    let (parts, stop, mut threads) = (parts(problem, false), stop.child(), options.threads);
    if method == Method::Blocking {
        threads = listing_threads(problem, options);
        blocking_units::check_size(problem, options, threads, &stop)?;
    }
    let is_split = method == Method::Blocking && !options.plain && !is_endless(problem);
    let census = census(method, problem, &parts, options, is_split, &stop);
    let census = census.ok_or_else(|| stop.error())?;
    let (schedule, own) = (Schedule::new(&*census, parts.len(), None), stop.clone());
    let units = (0..schedule.len()).map(move |position| {
        let (part, unit) = schedule.unit(position);
        Arc::clone(&census).squares(part, unit, own.clone())
    });
    in_order(units, threads, &stop)
}

/// In a list that never ends, one hard unit would hold up all that follow, and the first residuum
/// alone fills it. So one solver does it all.
pub(crate) fn listing_threads(problem: &Problem, options: &CountOptions) -> usize {
    if is_endless(problem) { 1 } else { options.threads.max(1) }
}

/// With `split`, blocking clauses take a formula cube by cube. `None` if it was stopped.
fn census(
    method: Method,
    problem: &Problem,
    parts: &[Part],
    options: &CountOptions,
    split: bool,
    stop: &Stop,
) -> Option<Arc<dyn Census>> {
    let residua: Vec<Option<u64>> = parts.iter().map(|part| part.residuum).collect();
    if method == Method::Blocking {
        return Some(Arc::new(BlockingCensus::new(problem, residua, options, split, stop)?));
    }
    // The sets of a blank square are soon listed, and a stopped count should know its units.
    let proceed = |_| problem.kind().is_blank() || !stop.is_raised();
    Some(Arc::new(Series::new(problem, &residua, options.encoder.break_symmetry, &proceed)?))
}

/// A checksum of the units of each part that has any, up to as many as a small file holds.
fn numbering(parts: &[Part], census: &dyn Census) -> Vec<u32> {
    const MOST: usize = 1024;
    let mut checksums = Vec::new();
    for (index, part) in parts.iter().enumerate().filter(|&(k, _)| census.units(k) > 0).take(MOST) {
        let residua = [part.residuum, part.mirror].map(|residuum| residuum.unwrap_or(0));
        let mut hasher = crc32fast::Hasher::new();
        for number in residua.into_iter().chain(census.definition(index)) {
            hasher.update(&number.to_le_bytes());
        }
        checksums.push(hasher.finalize());
    }
    checksums
}

/// The residua to count. With `mirrored`, only the lesser of two complementary ones is. A problem of
/// the user's own may have any number of residua, or none, so it is one part.
fn parts(problem: &Problem, mirrored: bool) -> Vec<Part> {
    if problem.excluded().is_some() {
        return Vec::new();
    } else if !problem.is_classic() {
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
struct Schedule {
    /// The number of each part's first unit, and then the number of units.
    starts: Vec<usize>,
    shard: Shard,
}

impl Schedule {
    fn new(census: &dyn Census, parts: usize, shard: Option<Shard>) -> Self {
        let mut starts = vec![0];
        for part in 0..parts {
            starts.push(starts[part] + census.units(part));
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
