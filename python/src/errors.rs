//! The library's errors as the package's exceptions.

use std::io;
use std::path::PathBuf;

use pyo3::{PyErr, import_exception};
use subsq_sat::Error;

import_exception!(subsq_sat.errors, FileError);
import_exception!(subsq_sat.errors, Incomplete);
import_exception!(subsq_sat.errors, InvalidInput);
import_exception!(subsq_sat.errors, SolverError);
import_exception!(subsq_sat.errors, TooLarge);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Invalid(_)
        | Error::NoConstruction { .. }
        | Error::Parse { .. }
        | Error::Model(_)
        | Error::Record(_) => InvalidInput::new_err(message),
        Error::TooLarge { .. } => TooLarge::new_err(message),
        Error::Stopped(reason) => Incomplete::new_err(reason),
        Error::File { path, cause } => of_the_system(&cause, Some(path), message),
        Error::Io(cause) => of_the_system(&cause, None, message),
        _ => SolverError::new_err(message),
    }
}

/// The library also reports damaged input, and more than a format holds, as errors of a stream.
fn of_the_system(cause: &io::Error, path: Option<PathBuf>, message: String) -> PyErr {
    use io::ErrorKind::{InvalidData, InvalidInput as Refused, UnexpectedEof};
    match (cause.raw_os_error(), path) {
        (Some(number), Some(path)) if cfg!(unix) => {
            let words = cause.to_string().replace(&format!(" (os error {number})"), "");
            FileError::new_err((number, words, path.into_os_string()))
        }
        (None, _) if matches!(cause.kind(), InvalidData | Refused | UnexpectedEof) => {
            InvalidInput::new_err(message)
        }
        _ => FileError::new_err(message),
    }
}
