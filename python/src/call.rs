//! The keywords of a call, as the library's settings.

use std::path::PathBuf;

use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use subsq_sat::Settings;

use crate::cells::Cells;
use crate::errors::InvalidInput;

/// The settings come as JSON, but for those that it cannot hold or that are large.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Call {
    settings: String,
    proof: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    certificate: Option<PathBuf>,
    entries: Option<Cells>,
    base: Option<Cells>,
}

impl Call {
    pub fn settings(self) -> PyResult<Settings> {
        let mut settings: Settings = from_json(&self.settings)?;
        (settings.proof, settings.checkpoint) = (self.proof, self.checkpoint);
        settings.certificate = self.certificate;
        settings.entries = self.entries.as_deref().cloned();
        settings.base = self.base.as_deref().cloned();
        Ok(settings)
    }
}

/// It goes through a value, so that a message names no position in a text that the user never saw.
pub fn from_json<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    let parsed = serde_json::from_str(json).and_then(serde_json::from_value);
    parsed.map_err(|error| InvalidInput::new_err(error.to_string()))
}
