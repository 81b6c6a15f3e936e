//! Builders for the options, which cannot be written as literals because they may grow.

use std::path::PathBuf;
use std::time::Duration;

use crate::answer::{Method, Shard};
use crate::count::CountOptions;
use crate::estimate::EstimateOptions;
use crate::plan::{Options, Strategy};
use crate::sat::encode::{Encoder, Encoding, Streamliner};
use crate::sat::solver::ProofFile;

/// Writes a method for each field, which takes whatever converts into it: a value for an `Option`.
macro_rules! builders {
    ($options:ident { $($method:ident($field:ident: $argument:ty),)+ }) => {
        impl $options {
            $(
                #[doc = concat!("Sets [`", stringify!($options), "::", stringify!($field), "`].")]
                #[must_use]
                pub fn $method(self, $field: $argument) -> Self {
                    Self { $field: $field.into(), ..self }
                }
            )+
        }
    };
}

builders!(Options {
    with_strategy(strategy: Strategy),
    with_encoder(encoder: Encoder),
    with_streamliner(streamliner: impl Into<Option<Streamliner>>),
    with_seed(seed: u64),
    with_threads(threads: usize),
    with_check_proof(check_proof: bool),
    with_proof(proof: impl Into<Option<ProofFile>>),
    with_solver(solver: impl Into<Option<Vec<String>>>),
    with_checker(checker: impl Into<Option<Vec<String>>>),
});

builders!(CountOptions {
    with_method(method: impl Into<Option<Method>>),
    with_encoder(encoder: Encoder),
    with_plain(plain: bool),
    with_check_proof(check_proof: bool),
    with_threads(threads: usize),
    with_shard(shard: impl Into<Option<Shard>>),
    with_checkpoint(checkpoint: impl Into<Option<PathBuf>>),
    with_seed(seed: impl Into<Option<u64>>),
});

builders!(EstimateOptions {
    with_precision(precision: impl Into<Option<f64>>),
    with_seed(seed: u64),
    with_threads(threads: usize),
    with_limit_if_exact(limit_if_exact: impl Into<Option<Duration>>),
});

builders!(Encoder {
    with_encoding(encoding: Encoding),
    with_break_symmetry(break_symmetry: bool),
    with_ledger(ledger: bool),
    with_memory_limit(memory_limit: impl Into<Option<u64>>),
});
