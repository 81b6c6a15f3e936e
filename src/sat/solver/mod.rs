//! Putting a formula to a SAT solver: the embedded varisat, or an outside program.

mod conquer;
pub(crate) mod cubes;
pub(crate) mod embedded;
pub(super) mod incremental;
pub(crate) mod outside;
mod preprocess;
mod restarts;
pub(crate) mod session;
pub(crate) mod shard;
mod variable_order;
