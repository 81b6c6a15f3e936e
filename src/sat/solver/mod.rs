//! Putting a formula to a SAT solver: the embedded varisat, or an outside program.

mod backlog;
mod check;
mod conquer;
pub(crate) mod embedded;
mod export;
mod fold;
pub(super) mod kept;
mod order;
pub(crate) mod outside;
mod program;
mod running;
pub(crate) mod session;
pub(crate) mod shard;
pub(crate) mod split;

pub(crate) use backlog::SPOOL_SIZE;
pub use export::{ProofFile, ProofFormat};
