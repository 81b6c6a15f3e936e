//! Squares, the core checker and problems. Nothing here searches, or reads or writes a file.

pub(crate) mod problem;
pub(crate) mod square;
