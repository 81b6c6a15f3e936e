//! Putting a formula to a SAT solver: the embedded varisat, or an outside program.

pub(crate) mod embedded;
mod export;
pub(crate) mod outside;
mod program;
mod refutation;

pub use export::{ProofFile, ProofFormat};
