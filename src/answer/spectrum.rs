//! The answers for all residua of an order.

use super::Answer;
use crate::model::problem::Problem;

/// An answer for each residuum, in increasing order. With positive values, the first is for residuum 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// The question, with its residuum free.
    pub problem: Problem,
    /// The answers.
    pub residua: Vec<Answer>,
}
