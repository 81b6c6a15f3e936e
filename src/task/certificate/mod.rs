//! Certificates: folders with all that a third party needs to check a "none" or a count.
//!
//! Both kinds rest on refutations. For a count, the squares are listed first, and the formula that is
//! refuted has a blocking clause for each of their models. So the refutation does not depend on how
//! they were found.

mod readme;
mod refutation;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;

use super::list::squares;
use super::plan::Options;
use super::solve::solve;
use crate::answer::{Answer, Count, Outcome, Partition};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::budget::Budget;
use crate::run::files::staged_folder::StagedFolder;
use crate::run::stop::Stop;
use crate::run::threads::each;
use crate::sat::blocking::is_endless;
use crate::sat::encode::Load;
use crate::sat::proof::export::ProofFormat;
use crate::search::count::CountOptions;
use readme::Overview;
use refutation::Refutation;

/// The most models of a certified count. Each has a clause in the formula.
const MAX_MODELS: usize = 100_000;

/// A folder that is to receive a certificate. It appears only once the certificate is complete, and
/// must not exist with any file in it.
///
/// ```
/// use subsq_sat::{Certificate, CountOptions, Problem, ProofFormat, Stop};
///
/// # let parent = tempfile::tempdir()?;
/// let folder = parent.path().join("order-3");
/// let certificate = Certificate::new(&folder, ProofFormat::Drat)?;
/// let count = certificate.count(&Problem::new(3)?, &CountOptions::default(), &Stop::new())?;
/// assert!(count.all == 16 && folder.join("proof.drat").exists());
/// # Ok::<(), subsq_sat::Error>(())
/// ```
pub struct Certificate {
    folder: StagedFolder,
    format: ProofFormat,
}

impl Certificate {
    /// Prepares the folder, for a proof in this format.
    ///
    /// # Errors
    ///
    /// [`Error::File`] if the folder has files, or cannot be made.
    pub fn new(folder: &Path, format: ProofFormat) -> Result<Self, Error> {
        Ok(Self { folder: StagedFolder::create(folder)?, format })
    }

    /// Does what [`solve`] does with a SAT solver, and writes the certificate if the answer is "none".
    ///
    /// # Errors
    ///
    /// Those of [`solve`], and [`Error::ProofLost`] if the certificate cannot be written.
    pub fn solve(self, problem: &Problem, options: &Options, stop: &Stop) -> Result<Answer, Error> {
        let refutation = self.refutation("", problem);
        let answer = solve(problem, &options.clone().with_proof(refutation.proof_file()), stop)?;
        if !matches!(answer.outcome, Outcome::Unsat { .. }) {
            return Ok(answer);
        }
        match refutation.document(&options.recipe(), None).and_then(|()| self.folder.commit()) {
            Ok(()) => Ok(answer),
            Err(cause) => Err(Error::ProofLost { answer: answer.into(), cause: cause.into() }),
        }
    }

    /// Counts the squares, and writes the certificate. From order 4, a classical problem with a free
    /// residuum gets a subfolder for each residuum, and the threads share those out. If `stop` comes first, there is no certificate
    /// and the figures are lower bounds.
    ///
    /// # Errors
    ///
    /// Those of [`count`](crate::count()); [`Error::Invalid`] for a shard, a checkpoint, or a formula with
    /// more than 100,000 models; [`Error::File`] if the certificate cannot be written.
    pub fn count(
        self,
        problem: &Problem,
        options: &CountOptions,
        stop: &Stop,
    ) -> Result<Count, Error> {
        if options.shard.is_some() || options.checkpoint.is_some() {
            return Err(Error::Invalid("a certificate is for a whole count in one run".into()));
        }
        let (options, mut tallies) = (&options.metered().with_seed(None), BTreeMap::new());
        let complete = match self.certify_count(problem, options, &mut tallies, stop) {
            Err(Error::Stopped(_)) => false,
            done => done.map(|()| true)?,
        };
        let partition = Partition {
            method: options.listing_method(problem),
            symmetry: options.recipe().encoder.break_symmetry,
            plain: options.plain,
            units: 1,
            numbering: None,
        };
        let can_be_turned = problem.can_be_turned(&Budget::until(stop)).unwrap_or(false);
        let count = Count::new(problem.clone(), partition, None, complete, can_be_turned, &tallies);
        Ok(options.annotate(count))
    }

    fn certify_count(
        self,
        problem: &Problem,
        options: &CountOptions,
        tallies: &mut BTreeMap<i64, u64>,
        stop: &Stop,
    ) -> Result<(), Error> {
        let (mut recipe, models) = (options.recipe(), models(problem, options, tallies, stop)?);
        recipe.encoder.trim = false;
        let is_split = problem.residuum.is_none()
            && problem.is_classic()
            && problem.has_bounds()
            && options.clauses.is_none()
            && problem.excluded().is_none();
        let load = Load::enumerating(if is_split { options.threads } else { 1 }, true);
        recipe.encoder.check_size(problem, None, load, stop)?;
        if !is_split {
            let models = models.into_values().concat();
            self.refutation("", problem).refute_the_rest(&recipe, &models, stop)?;
            return self.folder.commit();
        }
        let models_of = |residuum: i64| models.get(&residuum).map_or(&[][..], Vec::as_slice);
        let residua = problem.open_residua().into_iter();
        let hardest_first = residua.sorted_by_key(|&residuum| Reverse(models_of(residuum).len()));
        each(hardest_first, options.threads, stop, |residuum, stop| {
            let refutation = self.refutation(&subfolder(residuum), &problem.at(residuum));
            refutation.refute_the_rest(&recipe, models_of(residuum), stop)
        })?;
        self.refutation("", problem).write_readme(Overview { problem, tallies })?;
        self.folder.commit()
    }

    fn refutation(&self, subfolder: &str, problem: &Problem) -> Refutation {
        let folder = self.folder.path().join(subfolder);
        Refutation { folder, format: self.format, problem: problem.clone() }
    }
}

fn subfolder(residuum: i64) -> String {
    format!("residuum-{residuum}")
}

/// By residuum, the squares that satisfy the formula's symmetry breaking. `tallies` counts all squares.
fn models(
    problem: &Problem,
    options: &CountOptions,
    tallies: &mut BTreeMap<i64, u64>,
    stop: &Stop,
) -> Result<BTreeMap<i64, Vec<Square>>, Error> {
    let too_large = || {
        Error::Invalid(format!(
            "this count is too large for a certificate, whose limit is {MAX_MODELS} models"
        ))
    };
    let symmetries = problem
        .prepare(stop)
        .then(|| options.recipe().encoder.symmetries(problem, &Budget::until(stop)));
    let symmetries = symmetries.flatten().ok_or_else(|| stop.error())?;
    if is_endless(problem) && options.is_hopeless(problem) {
        return Err(too_large());
    }
    options.method_for(problem)?;
    let (inequalities, mut models, mut all) = (symmetries.inequalities(), Vec::new(), 0);
    for found in squares(problem, options, stop)?.stream {
        let (square, residuum) = found?;
        *tallies.entry(residuum).or_default() += 1;
        all += 1;
        if all > MAX_MODELS * symmetries.len() {
            return Err(too_large());
        } else if inequalities
            .iter()
            .all(|&(less, more)| square.cells()[less] < square.cells()[more])
        {
            models.push((residuum, square));
        }
    }
    if all != models.len() * symmetries.len() {
        return Err(Error::Unconfirmed("the squares do not fall into whole orbits".into()));
    }
    Ok(models.into_iter().sorted().into_group_map().into_iter().collect())
}
