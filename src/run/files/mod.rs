//! Input as lines of text, and output that appears whole or not at all.

pub(crate) mod compression;
mod interruptible_writer;
pub(crate) mod lines;
pub(crate) mod staged;
pub(crate) mod staged_folder;
mod temporary;
