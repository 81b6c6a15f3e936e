//! How squares are to be counted.

use std::path::PathBuf;

use crate::answer::{Method, Shard};
use crate::macros::builders;
use crate::run::threads;
use crate::sat::added::AddedClauses;
use crate::sat::encode::Encoder;
use crate::sat::meter::Meter;
use crate::sat::recipe::Recipe;

/// How [`count`](crate::count()) and [`list_all`](crate::list_all) work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountOptions {
    /// `None` picks the method of an existing checkpoint, or else series where it applies. `list` takes
    /// series only where it applies.
    pub method: Option<Method>,
    /// The formula for blocking clauses.
    pub encoder: Encoder,
    /// Your own clauses, which a square must satisfy too. They select blocking clauses, and no symmetry
    /// is broken.
    pub clauses: Option<AddedClauses>,
    /// Use blocking clauses with no symmetry breaking, complements or cubes. This is a slow cross-check.
    pub plain: bool,
    /// Check the solver's proof that no square is left. On by default.
    pub check_proof: bool,
    /// The cores to use. The default is all.
    pub threads: usize,
    /// Count only this part, for [`merge`](crate::merge). `list` ignores it.
    pub shard: Option<Shard>,
    /// Resume from this file if it exists, and keep it up to date. `list` ignores it.
    pub checkpoint: Option<PathBuf>,
    /// Vary a list. Where all squares can be gone through in about a second, they come in a uniformly
    /// random order. Elsewhere each comes from a search of its own, and once those keep repeating, the
    /// rest follow in the usual order. `count` ignores it.
    pub seed: Option<u64>,
    /// Count the solvers' conflicts, and give a count [`Statistics`](crate::Statistics), also in its JSON
    /// form.
    pub statistics: bool,
    /// Where the statistics go, once a run has begun.
    pub(crate) meter: Option<Meter>,
}

builders!(CountOptions {
    with_method(method: impl Into<Option<Method>>),
    with_encoder(encoder: Encoder),
    with_clauses(clauses: impl Into<Option<AddedClauses>>),
    with_statistics(statistics: bool),
    with_plain(plain: bool),
    with_check_proof(check_proof: bool),
    with_threads(threads: usize),
    with_shard(shard: impl Into<Option<Shard>>),
    with_checkpoint(checkpoint: impl Into<Option<PathBuf>>),
    with_seed(seed: impl Into<Option<u64>>),
});

impl Default for CountOptions {
    fn default() -> Self {
        Self {
            method: None,
            encoder: Encoder::default(),
            plain: false,
            check_proof: true,
            threads: threads::all(),
            shard: None,
            checkpoint: None,
            seed: None,
            clauses: None,
            statistics: false,
            meter: None,
        }
    }
}

impl CountOptions {
    /// The same options with a meter of their own.
    pub(crate) fn metered(&self) -> Self {
        Self { meter: Some(Meter::new(self.statistics)), ..self.clone() }
    }

    /// The formula for blocking clauses.
    pub(crate) fn recipe(&self) -> Recipe {
        let break_symmetry = self.encoder.break_symmetry && !self.plain;
        let encoder = Encoder { break_symmetry, trim: true, ..self.encoder };
        Recipe::new(encoder, self.clauses.as_ref(), self.meter.as_ref())
    }
}
