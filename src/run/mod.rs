//! What any long computation needs: time limits, races, and input and output that lose nothing.
//! Nothing here knows of squares.

pub(crate) mod gzip;
pub(crate) mod lines;
mod outlet;
pub(crate) mod race;
pub(crate) mod staged;
pub(crate) mod stop;
