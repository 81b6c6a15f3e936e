//! What a rule demands of the sum or the residuum of its groups.

use serde::{Deserialize, Serialize};

use super::NumberSet;
use super::statement::RESIDUUM;

/// What a sum or a residuum must be. It converts from a number, from the words that a problem file
/// takes, and from a list of those.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
#[non_exhaustive]
pub enum Total {
    /// This number.
    Number(i64),
    /// An unknown that is the same wherever its name stands. `r` is the square's residuum.
    Name(String),
    /// Any number of this set, which need not be the same for all groups.
    Set(NumberSet),
    /// Another number for each group of the rule.
    Different,
    /// A number, a name or a set for each group, in the order of the groups.
    Each(Vec<Total>),
}

impl Total {
    /// A number, or else an unknown of this name, whatever the word is.
    pub(crate) fn number_or_name(word: &str) -> Self {
        let name = if word.eq_ignore_ascii_case(RESIDUUM) { RESIDUUM } else { word };
        word.parse().map_or_else(|_| Self::Name(name.into()), Self::Number)
    }

    pub(crate) fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    /// The items of a list, or else the total itself.
    pub(crate) fn items(&self) -> &[Self] {
        if let Self::Each(totals) = self { totals } else { std::slice::from_ref(self) }
    }

    /// The total for the rule's group with this index.
    pub(crate) fn of_group(&self, index: usize) -> &Self {
        if let Self::Each(totals) = self { &totals[index] } else { self }
    }
}

impl From<i64> for Total {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Total {
    fn from(words: &str) -> Self {
        let lower = words.trim().to_lowercase();
        match (lower.trim_start_matches("all").trim_matches([' ', '_', '-']), words.parse()) {
            ("different" | "distinct", _) => Self::Different,
            // This is a natural name for the total of an inner square.
            ("square", _) | (_, Err(_)) => Self::number_or_name(words.trim()),
            (_, Ok(set)) => NumberSet::single(&set).map_or(Self::Set(set), Self::Number),
        }
    }
}

impl<T: Into<Total>> From<Vec<T>> for Total {
    fn from(totals: Vec<T>) -> Self {
        Self::Each(totals.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Total>, const K: usize> From<[T; K]> for Total {
    fn from(totals: [T; K]) -> Self {
        Vec::from(totals).into()
    }
}

/// A total as JSON and TOML have it.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a whole number, words, or a list of those")]
enum Written {
    Number(i64),
    Words(String),
    List(Vec<Total>),
}

impl From<Written> for Total {
    fn from(written: Written) -> Self {
        match written {
            Written::Number(number) => Self::Number(number),
            Written::Words(words) => words.as_str().into(),
            Written::List(totals) => Self::Each(totals),
        }
    }
}

impl From<Total> for Written {
    fn from(total: Total) -> Self {
        match total {
            Total::Number(number) => Self::Number(number),
            Total::Name(name) => Self::Words(name),
            Total::Set(set) => Self::Words(set.to_string()),
            Total::Different => Self::Words("different".into()),
            Total::Each(totals) => Self::List(totals),
        }
    }
}
