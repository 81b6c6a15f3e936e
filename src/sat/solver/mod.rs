//! Putting a formula to a SAT solver: the embedded varisat, or an outside program.

mod backlog;
mod check;
mod conquer;
pub(crate) mod embedded;
mod export;
pub(crate) mod outside;
mod program;
pub(crate) mod session;
pub(in crate::sat) mod split;

pub use export::{ProofFile, ProofFormat};
