//! What follows from a problem without a search: bounds, parity, propagation and symmetry.

pub(crate) mod bounds;
pub(crate) mod deduction;
pub(crate) mod objective;
pub(crate) mod parity;
mod pool;
pub(crate) mod propagation;
pub(crate) mod remainder;
pub(crate) mod requirement;
mod subset_sum;
pub(crate) mod supposition;
pub(crate) mod symmetry;
mod totals;
