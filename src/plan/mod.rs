//! Which engines get which question, as data, and the functions that run such a plan.
//!
//! An engine joins with one [`step`] that calls it, and a row in each list of the [`table`] that it suits.

mod choice;
mod counting;
mod description;
pub(crate) mod explaining;
mod listing;
mod memory;
mod merging;
mod optimizing;
mod options;
mod solving;
mod spectrum;
mod step;
mod table;

pub use choice::{Plan, Task, plan};
pub use counting::count;
pub use description::JobDescription;
pub use listing::{distinct_squares, list_all, list_distinct, squares};
pub use memory::{predicted_memory, predicted_memory_until};
pub use merging::{Merged, merge_results};
pub use optimizing::optimize;
pub use options::{Options, Strategy};
pub(crate) use solving::probe;
pub use solving::{solve, solve_shard};
pub use spectrum::spectrum;
