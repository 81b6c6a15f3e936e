//! What the engines say of a problem: the three-way answer, a spectrum of those, a count or an
//! estimate.

mod conflict;
mod count;
mod decision;
pub(crate) mod estimate;
mod optimum;
mod puzzle;
pub(crate) mod search_shard;
mod series_table;
mod shard;
mod spectrum;
pub(crate) mod squares;
mod statistics;

pub use conflict::Conflict;
pub(crate) use count::Partition;
pub use count::{Count, Method, Tally};
pub use decision::{Answer, Engine, Outcome};
pub use estimate::{Estimate, Figure};
pub use optimum::Optimum;
pub use puzzle::{Hint, Level, Puzzle, PuzzleOptions, Puzzles, Standing, Step};
pub use search_shard::ShardAnswer;
pub use series_table::SeriesTable;
pub use shard::Shard;
pub use spectrum::Spectrum;
pub use squares::Squares;
pub use statistics::{Family, FamilySize, Statistics};
