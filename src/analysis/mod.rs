//! What follows from a problem without a search: bounds, parity, propagation and symmetry.

pub(crate) mod bounds;
pub(crate) mod deduction;
pub(crate) mod objective;
pub(crate) mod parity;
pub(crate) mod propagation;
pub(crate) mod remainder;
pub(crate) mod symmetry;
mod totals;
