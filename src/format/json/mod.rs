//! The JSON form of each result, which `docs/formats.md` describes. The command prints these objects,
//! the Python package returns them, and the page's TypeScript types are generated from them.

pub(crate) mod answer;
pub(crate) mod count;
pub(crate) mod error;
pub(crate) mod estimate;
pub(crate) mod puzzle;
pub(crate) mod statistics;

use std::fmt::Display;
use std::ops::Not;

use serde::Serialize;

use crate::model::problem::{Presets, Problem};

/// Makes a result serialise as the form that it converts to.
macro_rules! serialize_as {
    ($result:ty => $form:ty) => {
        impl serde::Serialize for $result {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$form>::from(self).serialize(serializer)
            }
        }
    };
}
use serialize_as;

/// The keys that every result has for its problem, beside the order and the residuum.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ProblemKeys {
    #[serde(default, skip_serializing_if = "Not::not")]
    additive: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    associated: bool,
    #[serde(default, skip_serializing_if = "Not::not")]
    pandiagonal: bool,
    /// A problem file, if those flags and the given cells cannot state the problem.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    problem: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    assumption: Option<String>,
}

impl From<&Problem> for ProblemKeys {
    fn from(problem: &Problem) -> Self {
        let problem = problem.canonical();
        let Presets { additive, associated, pandiagonal } = problem.presets();
        Self {
            additive,
            associated,
            pandiagonal,
            problem: (!problem.stated.is_usual()).then(|| problem.file()),
            assumption: problem.assumption.clone(),
        }
    }
}

/// A fault or a demand, with its description in words.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Described<T> {
    #[serde(flatten)]
    pub item: T,
    pub message: String,
}

impl<T: Display> From<T> for Described<T> {
    fn from(item: T) -> Self {
        Self { message: item.to_string(), item }
    }
}

/// Keys that an object has either all or none of.
#[derive(Serialize)]
#[serde(transparent)]
struct Optional<T>(Option<T>);

#[cfg(test)]
impl<T: ts_rs::TS> ts_rs::TS for Optional<T> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &ts_rs::Config) -> String {
        format!("Partial<{}>", T::name(config))
    }

    fn inline(config: &ts_rs::Config) -> String {
        Self::name(config)
    }

    fn inline_flattened(config: &ts_rs::Config) -> String {
        Self::name(config)
    }

    fn visit_dependencies(visitor: &mut impl ts_rs::TypeVisitor)
    where
        Self: 'static,
    {
        visitor.visit::<T>();
    }
}
