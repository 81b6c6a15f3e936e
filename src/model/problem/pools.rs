//! Lists of values in words, such as `1..20` or `odd primes below 200`.

use super::builder::{MAX_VALUE, MAX_VALUES};
use crate::error::{quote, unknown};

type Test = fn(i64) -> bool;

/// The words that may stand before a range, with or without a final s.
const KINDS: [(&str, Test); 5] = [
    ("odd", |value| value % 2 == 1),
    ("even", |value| value % 2 == 0),
    ("primes", |value| value > 1 && (2..=value.isqrt()).all(|divisor| value % divisor != 0)),
    ("squares", |value| value.isqrt().pow(2) == value),
    ("numbers", |_| true),
];

/// The values of items with commas between them. It ends once there are too many.
pub(crate) fn parse(text: &str) -> Result<Vec<i64>, String> {
    let mut values = Vec::new();
    for item in text.split(',').map(str::trim) {
        match item.parse() {
            Ok(value) => values.push(value),
            Err(_) => values.extend(values_of(item)?),
        }
        if values.len() > MAX_VALUES {
            break;
        }
    }
    Ok(values)
}

fn values_of(item: &str) -> Result<Vec<i64>, String> {
    let spaced = item.to_lowercase().replace("..", " .. ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let malformed =
        || format!("{} is no value, and no range such as 1..20 or primes up to 200", quote(item));
    let number = |word: &str| word.parse::<i64>().map_err(|_| malformed());
    let (kinds, first, last) = match words[..] {
        [ref kinds @ .., "up", "to", last] => (kinds, 1, number(last)?),
        [ref kinds @ .., "below", end] => (kinds, 1, number(end)?.saturating_sub(1)),
        [ref kinds @ .., first, "..", last] => (kinds, number(first)?, number(last)?),
        _ => return Err(malformed()),
    };
    if first < 1 || last > MAX_VALUE {
        return Err(format!("{} goes outside 1 to the limit of {MAX_VALUE}", quote(item)));
    }
    let mut tests = Vec::new();
    for word in kinds {
        let is_meant = |name: &str| name.trim_end_matches('s') == word.trim_end_matches('s');
        match KINDS.iter().find(|(name, _)| is_meant(name)) {
            Some((_, test)) => tests.push(test),
            None => return Err(unknown("kind of value", word, &KINDS.map(|(name, _)| name))),
        }
    }
    let passing = (first..=last).filter(|&value| tests.iter().all(|test| test(value)));
    let values: Vec<i64> = passing.take(MAX_VALUES + 1).collect();
    if values.is_empty() {
        return Err(format!("{} holds no value", quote(item)));
    }
    Ok(values)
}
