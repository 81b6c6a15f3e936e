//! The errors of the library. Every part may fail, and an error may carry an answer, so this alone
//! imports from parts that come after it.

use std::io;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::answer::Answer;
use crate::model::square::Fault;

/// Why a question could not be answered. Running out of time is not an error where there is
/// an answer to say that it is incomplete.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line explains its fields")]
pub enum Error {
    /// The question or its options make no sense.
    #[error("{0}")]
    Invalid(String),
    /// The formula's predicted size is more than memory holds.
    #[error(
        "the formula would have about {clauses:.1e} clauses and need {}, over the limit of {}",
        amount(*bytes),
        amount(*limit)
    )]
    TooLarge { clauses: f64, bytes: u64, limit: u64 },
    /// No construction gives a square of this order and residuum, only of the `reached` ones.
    #[error("no construction {}", unreached(*order, reached))]
    NoConstruction { order: usize, reached: Vec<i64> },
    /// Input is malformed at this line, counted from 1.
    #[error("line {line}: {message}")]
    Parse { line: usize, message: String },
    /// A model is not one of the formula at hand.
    #[error("the model does not fit the formula: {0}")]
    Model(String),
    /// An outside solver could not be run, or gave no answer.
    #[error("solver `{command}` {message}")]
    Solver { command: String, message: String },
    /// A checkpoint or a set of shard results is damaged, foreign or incomplete.
    #[error("{0}")]
    Record(String),
    /// The checker rejected a square.
    #[error("the square fails the checker: {}", .0.iter().take(10).join("; "))]
    Rejected(Vec<Fault>),
    /// The embedded solver failed, or its refutation did not pass the proof checker.
    #[error("the solver's answer could not be confirmed: {0}")]
    Unconfirmed(String),
    /// The question was answered, but the proof that was asked for could not be written.
    #[error("the answer stands, but its proof was not written: {cause}")]
    ProofLost { answer: Box<Answer>, cause: Box<Error> },
    /// An iterator of [`Squares`](crate::Squares) was stopped for this reason, and may have missed some.
    #[error("the list is incomplete: {0}")]
    Stopped(String),
    /// A named file could not be read or written.
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    /// A stream could not be read or written.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    /// Attaches a path to an I/O error: `.map_err(Error::at(path))`.
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { path: path.to_owned(), cause }
    }

    pub(crate) fn in_the_temporary_folder(cause: io::Error) -> Self {
        let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
        let message =
            format!("the temporary folder cannot be used ({cause}); {variable} names another");
        Self::File { path: std::env::temp_dir(), cause: io::Error::new(cause.kind(), message) }
    }

    pub(crate) fn parse(line: usize, message: impl Into<String>) -> Self {
        Self::Parse { line, message: message.into() }
    }
}

/// A number of bytes as people read it. The greatest stands for any that is too large to hold.
fn amount(bytes: u64) -> String {
    const UNITS: [&str; 5] = ["MiB", "GiB", "TiB", "PiB", "EiB"];
    let power = (bytes >> 20).max(1).ilog2() / 10;
    let figure = bytes as f64 / (1_u64 << (20 + 10 * power)) as f64;
    let more = if bytes == u64::MAX { "more than " } else { "" };
    let decimals = usize::from(power > 0 && figure < 10.0);
    format!("{more}{figure:.decimals$} {}", UNITS[power as usize])
}

fn unreached(order: usize, reached: &[i64]) -> String {
    match reached {
        [] => format!("gives a square of order {order}"),
        _ => format!(
            "reaches that residuum at order {order}; the constructions reach {}",
            reached.iter().join(", ")
        ),
    }
}

/// A short, printable quotation of a user's text, for a message.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 60;
    let ellipsis = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    let mut shown = String::new();
    for c in text.chars().take(SHOWN) {
        if c.is_control() {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    format!("`{shown}{ellipsis}`")
}

/// Such as "3, 5 and 9", with this word before the last.
pub(crate) fn listed(items: &[impl ToString], word: &str) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    match &items[..] {
        [most @ .., last] if !most.is_empty() => format!("{} {word} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// Names the valid words, and the nearest of them if one is near.
pub(crate) fn unknown(what: &str, word: &str, valid: &[&str]) -> String {
    let typed: String = word.to_lowercase().chars().take(40).collect();
    let likeness = |other: &str| {
        strsim::normalized_damerau_levenshtein(&typed, other).max(strsim::jaro(&typed, other) - 0.3)
    };
    let nearest = valid.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = nearest.filter(|it| likeness(it) >= 0.45).map(|it| format!("did you mean `{it}`? "));
    let all = valid.iter().map(|it| format!("`{it}`")).join(", ");
    format!("unknown {what} {}; {}Valid are {all}", quote(word), hint.unwrap_or_default())
        .replace("; V", "; v")
}
