//! The answers for all residua of an order.

use serde::ser::{Serialize, SerializeStruct, Serializer};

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

impl Serialize for Spectrum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Spectrum", 2)?;
        object.serialize_field("order", &self.problem.order)?;
        if let Some(assumption) = self.problem.assumption() {
            object.serialize_field("assumption", assumption)?;
        }
        object.serialize_field("residua", &self.residua)?;
        object.end()
    }
}
