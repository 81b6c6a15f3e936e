//! Refutations: holding them, checking them, and writing them as DRAT or LRAT.

pub(crate) mod buffer;
pub(crate) mod check;
pub(crate) mod export;
