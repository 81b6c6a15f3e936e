//! What a user asks, and how it is answered.

pub(crate) mod certificate;
pub(crate) mod conflict;
pub(crate) mod count;
pub(crate) mod inspection;
pub(crate) mod list;
pub(crate) mod merge;
pub(crate) mod optimize;
pub(crate) mod plan;
pub(crate) mod puzzle;
mod request;
pub(crate) mod solve;
pub(crate) mod spectrum;

pub use request::problem_spec::{ProblemSpec, RuleSpec, Values};
pub use request::response::{Observer, Response};
pub use request::settings::Settings;
pub use request::{Operation, Request};
