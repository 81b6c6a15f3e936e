//! An error, with a kind and a location that a program can act on.

use serde::Serialize;

use super::serialize_as;
use crate::error::Error;

serialize_as!(Error => ErrorJson);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Failure"))]
pub(crate) struct ErrorJson {
    kind: ErrorKind,
    /// The line of the input that is wrong, from 1.
    line: Option<usize>,
    /// It does not repeat the line.
    message: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
enum ErrorKind {
    /// The request makes no sense, or cannot be met.
    Invalid,
    /// A text or a stored file is malformed.
    Unreadable,
    /// The work needs more memory than it may have.
    TooLarge,
    /// A square fails the checker.
    Rejected,
    Stopped,
    /// A solver, a proof check, a file or a stream has failed.
    Failed,
}

impl From<&Error> for ErrorJson {
    fn from(error: &Error) -> Self {
        let kind = match error {
            Error::Invalid(_) | Error::NoConstruction { .. } => ErrorKind::Invalid,
            Error::Parse { .. } | Error::Model(_) | Error::Record(_) => ErrorKind::Unreadable,
            Error::TooLarge { .. } => ErrorKind::TooLarge,
            Error::Rejected(_) => ErrorKind::Rejected,
            Error::Stopped(_) => ErrorKind::Stopped,
            Error::Solver { .. }
            | Error::Unconfirmed(_)
            | Error::ProofLost { .. }
            | Error::File { .. }
            | Error::Io(_) => ErrorKind::Failed,
        };
        match error {
            Error::Parse { line, message } => {
                Self { kind, line: Some(*line), message: message.clone() }
            }
            _ => Self { kind, line: None, message: error.to_string() },
        }
    }
}
