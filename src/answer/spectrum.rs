//! The answers for all residua of an order.

use super::Answer;
use crate::model::problem::Problem;

/// An answer for each residuum from 1 to the greatest value, in that order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spectrum {
    /// The question, with its residuum free.
    pub problem: Problem,
    /// The answers.
    pub residua: Vec<Answer>,
}
