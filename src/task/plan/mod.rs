//! Which engines get which question, and how each is called.
//!
//! An engine joins with one [`step`] that calls it, and a row in each list of the [`table`] that it suits.

mod job;
mod memory;
mod options;
pub(crate) mod selection;
pub(crate) mod step;
mod sub_pools;
pub(crate) mod table;

pub use job::JobDescription;
pub use memory::{predicted_memory, predicted_memory_until};
pub use options::{Options, Strategy};
pub use selection::{Plan, Task, plan};
