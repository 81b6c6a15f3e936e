//! All that is needed only to open the files of earlier releases.

pub(crate) mod centre;
pub(crate) mod puzzles;
