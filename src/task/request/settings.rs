//! The options of a request, the rules for combining them, and what they mean to each engine.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::analysis::objective::Objective;
use crate::answer::{Level, Method, PuzzleOptions, Shard};
use crate::error::Error;
use crate::model::square::Square;
use crate::run::threads;
use crate::sat::added::AddedClauses;
use crate::sat::encode::{Encoder, Encoding, Streamliner};
use crate::sat::proof::export::{ProofFile, ProofFormat};
use crate::sat::solver::outside::SEED;
use crate::search::count::CountOptions;
use crate::search::estimate::EstimateOptions;
use crate::task::Operation;
use crate::task::Operation::*;
use crate::task::certificate::Certificate;
use crate::task::plan::{Options, Strategy};

/// The options of a [`Request`](crate::Request). Each is the command's flag of the same name, which
/// `docs/command-line.md` describes, and is `None` or false unless the user gave it.
///
/// An option that is given either takes effect or is refused.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the manual explains those")]
pub struct Settings {
    /// In seconds.
    pub timeout: Option<f64>,
    /// In MiB.
    pub max_memory: Option<u64>,
    pub threads: Option<usize>,
    pub seed: Option<u64>,
    pub shard: Option<Shard>,
    pub dry_run: bool,
    pub stats: bool,

    pub engine: Option<Strategy>,
    pub minimize: Option<String>,
    pub maximize: Option<String>,
    pub why: bool,

    pub encoding: Option<Encoding>,
    pub symmetry: Option<bool>,
    pub ledger: Option<bool>,
    pub streamline: Option<Streamliner>,
    pub projection: bool,
    pub cubes: Option<usize>,
    pub names: bool,
    /// The clauses themselves, each as a list of DIMACS literals.
    #[cfg_attr(test, ts(type = "number[][]"))]
    pub clauses: Option<AddedClauses>,

    /// A program and its arguments.
    pub solver: Option<Vec<String>>,
    /// A program and its arguments.
    pub checker: Option<Vec<String>>,
    pub proof: Option<PathBuf>,
    pub proof_format: Option<ProofFormat>,
    pub certificate: Option<PathBuf>,
    pub no_check: bool,

    pub method: Option<Method>,
    pub plain: bool,
    pub checkpoint: Option<PathBuf>,
    pub limit: Option<u64>,
    pub distinct: bool,
    pub precision: Option<f64>,

    /// The square itself.
    pub base: Option<Square>,
    pub level: Vec<Level>,
    pub blanks: Option<usize>,
    pub title: Option<String>,
    pub explain: bool,
    pub key: bool,
    /// The partial square itself.
    #[cfg_attr(test, ts(type = "(number | null)[][]"))]
    pub entries: Option<Square>,
}

/// No option of a row's first list goes with one of its second. [`Options`] checks the combinations
/// that it can state itself.
const CONFLICTS: &[(&[&str], &[&str], &str)] = &[
    (&["minimize"], &["maximize"], "there is one objective"),
    (&["shard", "dry-run"], &["minimize", "maximize"], "a shard looks for any square"),
    (&["dry-run"], &["shard", "checkpoint"], "it describes the whole job"),
    (&["certificate"], &["proof"], "the certificate has the proof"),
    (
        &["certificate"],
        &["shard", "dry-run", "checkpoint", "minimize", "maximize", "streamline", "engine anneal"],
        "a certificate has one refutation of the whole formula",
    ),
    (
        &["clauses"],
        &["shard", "dry-run", "checkpoint"],
        "the results of a split job do not store them",
    ),
    (&["clauses"], &["streamline"], "a streamliner gives the variables other numbers"),
    (&["clauses"], &["symmetry on"], "your clauses need not be symmetric"),
    (&["proof-format"], &["solver"], "an outside solver picks its own format"),
    (
        &["no-check"],
        &["solver", "proof", "certificate", "streamline"],
        "it only skips the check of a refutation that the embedded solver keeps to itself",
    ),
    (
        &["encoding", "symmetry", "ledger", "no-check"],
        &["engine anneal"],
        "annealing uses no formula",
    ),
    (
        &["encoding", "ledger", "no-check", "plain", "clauses"],
        &["method series"],
        "that method uses no formula",
    ),
    (&["symmetry on"], &["plain"], "a plain count breaks no symmetry"),
    (&["projection", "cubes"], &["streamline"], "a streamliner loses squares"),
    (&["projection"], &["cubes"], "model counters take no cubes"),
    (&["seed"], &["base"], "the base decides the square"),
];

impl Settings {
    /// Each option, whether it is given, and the operations that take it.
    fn table(&self) -> Vec<(&'static str, bool, &'static [Operation])> {
        const BY_FORMULA: &[Operation] = &[Solve, Spectrum, Count, List, Dimacs];
        const DECIDING: &[Operation] = &[Solve, Spectrum];
        const SEARCHING: &[Operation] =
            &[Solve, Spectrum, Count, List, Dimacs, Estimate, Puzzle, Hint];
        vec![
            ("timeout", self.timeout.is_some(), SEARCHING),
            ("max-memory", self.max_memory.is_some(), BY_FORMULA),
            ("threads", self.threads.is_some(), &[Solve, Spectrum, Count, List, Estimate]),
            ("seed", self.seed.is_some(), &[Solve, Spectrum, List, Estimate, Construct, Puzzle]),
            ("shard", self.shard.is_some(), &[Solve, Count]),
            ("dry-run", self.dry_run, &[Solve, Count, Estimate]),
            ("engine", self.engine.is_some(), DECIDING),
            ("minimize", self.minimize.is_some(), &[Solve]),
            ("maximize", self.maximize.is_some(), &[Solve]),
            ("why", self.why, &[Solve]),
            ("encoding", self.encoding.is_some(), BY_FORMULA),
            ("symmetry", self.symmetry.is_some(), BY_FORMULA),
            ("ledger", self.ledger.is_some(), BY_FORMULA),
            ("streamline", self.streamline.is_some(), &[Solve, Dimacs]),
            ("projection", self.projection, &[Dimacs]),
            ("cubes", self.cubes.is_some(), &[Dimacs]),
            ("names", self.names, &[Dimacs]),
            ("clauses", self.clauses.is_some(), &[Solve, Count, List, Dimacs]),
            ("stats", self.stats, &[Solve, Spectrum, Count, List]),
            ("certificate", self.certificate.is_some(), &[Solve, Count]),
            ("solver", self.solver.is_some(), DECIDING),
            ("checker", self.checker.is_some(), DECIDING),
            ("proof", self.proof.is_some(), &[Solve]),
            ("proof-format", self.proof_format.is_some(), &[Solve, Count]),
            ("no-check", self.no_check, &[Solve, Spectrum, Count, List]),
            ("method", self.method.is_some(), &[Count, List]),
            ("plain", self.plain, &[Count, List]),
            ("checkpoint", self.checkpoint.is_some(), &[Count]),
            ("limit", self.limit.is_some(), &[List, Puzzle]),
            ("distinct", self.distinct, &[List]),
            ("precision", self.precision.is_some(), &[Estimate]),
            ("base", self.base.is_some(), &[Construct]),
            ("level", !self.level.is_empty(), &[Puzzle]),
            ("blanks", self.blanks.is_some(), &[Puzzle]),
            ("title", self.title.is_some(), &[Puzzle]),
            ("explain", self.explain, &[Puzzle, Hint]),
            ("key", self.key, &[Puzzle]),
            ("entries", self.entries.is_some(), &[Hint]),
        ]
    }

    /// Refuses an option that would have no effect on this operation, or contradicts another.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] names the options.
    pub fn check(&self, operation: Operation) -> Result<(), Error> {
        let mut given = Vec::new();
        for (name, _, operations) in self.table().into_iter().filter(|&(_, is_given, _)| is_given) {
            if !operations.contains(&operation) {
                return Err(Error::Invalid(format!("{operation} does not take --{name}")));
            }
            given.push(name);
        }
        given.extend((self.engine == Some(Strategy::Anneal)).then_some("engine anneal"));
        given.extend((self.method == Some(Method::Series)).then_some("method series"));
        given.extend((self.symmetry == Some(true)).then_some("symmetry on"));
        let first_of = |names: &[&'static str]| names.iter().copied().find(|it| given.contains(it));
        for &(these, those, why) in CONFLICTS {
            if let Some((this, that)) = first_of(these).zip(first_of(those)) {
                return Err(Error::Invalid(format!(
                    "--{this} cannot be used with --{that}: {why}"
                )));
            }
        }
        let fixes_windows = self.streamline.is_some_and(|it| it != Streamliner::Associated);
        let writes_a_proof = self.proof.is_some() || self.certificate.is_some();
        let ignores_the_seed =
            |command: &Vec<String>| !command.iter().any(|word| word.contains(SEED));
        Err(Error::Invalid(String::from(if self.proof_format.is_some() && !writes_a_proof {
            "--proof-format needs --proof or --certificate"
        } else if self.seed.is_some() && self.solver.as_ref().is_some_and(ignores_the_seed) {
            "--seed cannot be used with --solver unless the command has {seed}, as in `cadical --seed={seed}`"
        } else if operation == Solve && self.solver.is_some() && self.threads > Some(1) {
            "--threads cannot be used with --solver, which runs once; put the solver's own option in its command"
        } else if fixes_windows && [self.symmetry, self.ledger].contains(&Some(true)) {
            "this streamliner leaves no symmetry to break and has no use for the ledger"
        } else if self.timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            "a time limit is 0 seconds or more"
        } else {
            return Ok(());
        })))
    }

    /// [`timeout`](Self::timeout) as a duration, which is the longest there is if there is no limit.
    pub fn time_limit(&self) -> Duration {
        self.timeout.and_then(|it| Duration::try_from_secs_f64(it).ok()).unwrap_or(Duration::MAX)
    }

    /// The formula that they ask for.
    pub fn encoder(&self) -> Encoder {
        Encoder::default()
            .with_encoding(self.encoding.unwrap_or_default())
            .with_break_symmetry(self.symmetry.unwrap_or(!self.projection))
            .with_ledger(self.ledger.unwrap_or(true))
            .with_memory_limit(self.max_memory.map(|mebibytes| mebibytes.saturating_mul(1 << 20)))
    }

    /// What they mean to [`solve`](crate::solve). A choice of formula selects the SAT engine.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the name of the proof file promises another format.
    pub fn for_solving(&self) -> Result<Options, Error> {
        let names_a_formula = self.encoding.is_some() || self.symmetry.or(self.ledger).is_some();
        let strategy = match self.engine.unwrap_or_default() {
            Strategy::Auto if self.certificate.is_some() => Strategy::Sat,
            Strategy::Auto if names_a_formula && self.solver.is_none() => Strategy::Sat,
            strategy => strategy,
        };
        let proof = match (&self.proof, self.proof_format) {
            (None, _) => None,
            // An outside solver picks its own format.
            (Some(path), None) if self.solver.is_none() => {
                Some(ProofFile::new(path, ProofFormat::of_path(path)?))
            }
            (Some(path), format) => Some(ProofFile::new(path, format.unwrap_or_default())),
        };
        Ok(Options {
            strategy,
            encoder: self.encoder(),
            streamliner: self.streamline,
            seed: self.seed.unwrap_or(0),
            threads: self.threads.unwrap_or(1),
            check_proof: !self.no_check,
            proof,
            solver: self.solver.clone(),
            checker: self.checker.clone(),
            why: self.why,
            clauses: self.clauses.clone(),
            statistics: self.stats,
            meter: None,
        })
    }

    /// What they mean to a count or a list. A choice of formula selects blocking clauses.
    pub fn for_counting(&self) -> CountOptions {
        let names_a_formula = self.encoding.is_some() || self.ledger.is_some();
        CountOptions {
            method: self.method.or(names_a_formula.then_some(Method::Blocking)),
            encoder: self.encoder(),
            plain: self.plain,
            check_proof: !self.no_check,
            threads: self.threads_or_all(),
            shard: self.shard,
            checkpoint: self.checkpoint.clone(),
            seed: self.seed,
            clauses: self.clauses.clone(),
            statistics: self.stats,
            meter: None,
        }
    }

    pub(super) fn certificate(&self) -> Result<Option<Certificate>, Error> {
        let format = self.proof_format.unwrap_or_default();
        self.certificate.as_deref().map(|folder| Certificate::new(folder, format)).transpose()
    }

    pub(super) fn for_a_spectrum(&self) -> Result<Options, Error> {
        Ok(self.for_solving()?.with_threads(self.threads_or_all()))
    }

    pub(super) fn for_estimating(&self) -> EstimateOptions {
        let usual = EstimateOptions::default().precision.filter(|_| self.timeout.is_none());
        EstimateOptions {
            precision: self.precision.or(usual),
            seed: self.seed.unwrap_or(0),
            threads: self.threads_or_all(),
            // Beside an exact figure, an estimate is not worth waiting for.
            limit_if_exact: Some(Duration::from_secs(1)),
        }
    }

    /// What they mean to [`puzzles`](crate::puzzles). With no limit, each level has one puzzle.
    pub fn for_puzzles(&self) -> PuzzleOptions {
        let (&level, further) = self.level.split_first().unwrap_or((&Level::Easy, &[]));
        let options = PuzzleOptions::default().with_level(level).with_further_levels(further);
        let limit = self.limit.map(|limit| usize::try_from(limit).unwrap_or(usize::MAX));
        PuzzleOptions {
            limit: limit.unwrap_or(options.levels().len()),
            blanks: self.blanks,
            seed: self.seed.unwrap_or(0),
            explain: self.explain,
            key: self.key,
            title: self.title.clone(),
            ..options
        }
    }

    pub(super) fn objective(&self) -> Option<Objective> {
        let least = self.minimize.as_deref().map(Objective::minimize);
        least.or(self.maximize.as_deref().map(Objective::maximize))
    }

    fn threads_or_all(&self) -> usize {
        self.threads.unwrap_or_else(threads::all)
    }
}
