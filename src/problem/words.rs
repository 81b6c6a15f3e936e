//! The words of a problem file, in any letter case, and what to say of one that is not known.

use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, quote};
use crate::square::statement::LineKind;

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

/// Reads `rows`, `columns`, `diagonals` or `broken-diagonals`.
impl FromStr for LineKind {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self, Error> {
        let name = word.trim().to_lowercase().replace(['_', ' '], "-");
        let kind = Self::ALL.into_iter().find(|kind| kind.name() == name);
        kind.ok_or_else(|| {
            Error::Invalid(unknown("kind of line", word, &Self::ALL.map(Self::name)))
        })
    }
}
