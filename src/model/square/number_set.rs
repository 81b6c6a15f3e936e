//! Sets of numbers in words, such as `1..4|9` or `odd primes below 200`. Values, the limits of cells and
//! totals are all written in this way.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, quote, unknown};

/// A set of integers. It is parsed from terms with `|` between them, such as `30..39`, `odd` or
/// `primes below 20|25`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NumberSet(pub(crate) Vec<Term>);

/// The numbers of a range that have all of some properties.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub properties: Vec<Property>,
    /// The ends, which are included. `None` is no limit.
    pub low: Option<i64>,
    pub high: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Property {
    Odd,
    Even,
    Prime,
    Square,
}

/// A final s may be added or left out.
const PROPERTIES: [(&str, Property); 4] = [
    ("odd", Property::Odd),
    ("even", Property::Even),
    ("primes", Property::Prime),
    ("squares", Property::Square),
];

impl NumberSet {
    pub(crate) fn contains(&self, number: i64) -> bool {
        self.0.iter().any(|term| term.contains(number))
    }

    /// A range that holds all its numbers.
    pub(crate) fn hull(&self) -> RangeInclusive<i64> {
        let ranges = || self.0.iter().map(Term::range);
        let low = ranges().map(|range| *range.start()).fold(i64::MAX, i64::min);
        low..=ranges().map(|range| *range.end()).fold(i64::MIN, i64::max)
    }

    /// Its number, if it is written as just one.
    pub(crate) fn single(&self) -> Option<i64> {
        self.0.iter().exactly_one().ok()?.single()
    }

    /// Whether its numbers are odd, if it is plain that they all have the same parity.
    pub(crate) fn is_odd(&self) -> Option<bool> {
        let is_odd = |term: &Term| match term.single() {
            Some(number) => Some(number % 2 != 0),
            None if term.properties.contains(&Property::Odd) => Some(true),
            None => term.properties.contains(&Property::Even).then_some(false),
        };
        self.0.iter().map(is_odd).all_equal_value().ok()?
    }

    /// It as one word, for a grid of cells.
    pub(crate) fn as_a_word(&self) -> String {
        self.to_string().replace(' ', "_")
    }

    /// It as a pupil reads it, such as "1 to 4 or 9".
    pub(crate) fn in_words(&self) -> String {
        let words = |term: &Term| {
            let properties = term.properties.iter().map(|property| match property {
                Property::Odd => "odd".to_owned(),
                Property::Even => "even".into(),
                Property::Prime => "a prime".into(),
                Property::Square => "a square number".into(),
            });
            let range = match (term.low, term.high) {
                (Some(low), Some(high)) if low == high => Some(low.to_string()),
                (Some(low), Some(high)) => Some(format!("{low} to {high}")),
                (Some(low), None) => Some(format!("at least {low}")),
                (None, high) => high.map(|high| format!("at most {high}")),
            };
            properties.chain(range).join(" and ")
        };
        self.0.iter().map(words).join(" or ")
    }
}

impl Term {
    pub fn only(number: i64) -> Self {
        Self { properties: Vec::new(), low: Some(number), high: Some(number) }
    }

    pub fn range(&self) -> RangeInclusive<i64> {
        self.low.unwrap_or(i64::MIN)..=self.high.unwrap_or(i64::MAX)
    }

    pub fn contains(&self, number: i64) -> bool {
        let has = |property: &Property| match property {
            Property::Odd => number % 2 != 0,
            Property::Even => number % 2 == 0,
            Property::Prime => number > 1 && (2..=number.isqrt()).all(|k| number % k != 0),
            Property::Square => number >= 0 && number.isqrt().pow(2) == number,
        };
        self.range().contains(&number) && self.properties.iter().all(has)
    }

    fn single(&self) -> Option<i64> {
        self.low.filter(|_| self.low == self.high && self.properties.is_empty())
    }

    /// Reads words for properties, and then a number or a range. In a grid, `_` stands for a space.
    pub fn parse(text: &str) -> Result<Self, String> {
        let spaced = text.to_lowercase().replace("..", " .. ").replace('_', " ").replace('−', "-");
        let words = spaced.split_whitespace().filter(|word| !["number", "numbers"].contains(word));
        let words = words.collect_vec();
        let malformed = || {
            let text = quote(text.trim());
            format!("{text} is not a number or a range such as 1..20 or primes up to 200")
        };
        let is_a_property =
            |word: &&&str| word.starts_with(char::is_alphabetic) && !["up", "below"].contains(word);
        let (properties, range) = words.split_at(words.iter().take_while(is_a_property).count());
        let number = |word: &str| word.parse::<i64>().map(Some).map_err(|_| malformed());
        let (low, high) = match *range {
            [] if !properties.is_empty() => (None, None),
            [only] if properties.is_empty() => (number(only)?, number(only)?),
            ["up", "to", last] | ["..", last] => (None, number(last)?),
            ["below", end] => (None, number(end)?.map(|end| end.saturating_sub(1))),
            [first, ".."] => (number(first)?, None),
            [first, "..", last] => (number(first)?, number(last)?),
            _ => return Err(malformed()),
        };
        let property = |word: &&str| {
            let is_meant = |name: &str| name.trim_end_matches('s') == word.trim_end_matches('s');
            let found = PROPERTIES.iter().find(|(name, _)| is_meant(name));
            let names = PROPERTIES.map(|(name, _)| name);
            found.map(|&(_, property)| property).ok_or_else(|| unknown("word", word, &names))
        };
        let properties: BTreeSet<Property> = properties.iter().map(property).try_collect()?;
        let term = Self { properties: properties.into_iter().collect(), low, high };
        if term.range().is_empty() {
            return Err(format!("the range {} runs backwards", quote(text.trim())));
        }
        Ok(term)
    }
}

impl FromStr for NumberSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.split('|').map(Term::parse).try_collect().map(Self).map_err(Error::Invalid)
    }
}

impl fmt::Display for NumberSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = |term: &Term| {
            let names = PROPERTIES.iter().filter(|(_, it)| term.properties.contains(it));
            let [low, high] = [term.low, term.high].map(|end| end.iter().join(""));
            let range = if term.single().is_some() { low } else { format!("{low}..{high}") };
            let range = Some(range.as_str()).filter(|&range| range != "..");
            names.map(|&(name, _)| name).chain(range).join(" ")
        };
        write!(f, "{}", self.0.iter().map(words).format("|"))
    }
}
