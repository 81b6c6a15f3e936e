//! What a user asks, and how it is answered.

mod problem_spec;
mod request;
mod response;
mod settings;

pub use problem_spec::{ProblemSpec, RuleSpec, Values};
pub use request::{Operation, Request};
pub use response::{Observer, Response};
pub use settings::Settings;
