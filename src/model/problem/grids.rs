//! The grids of a problem file, as text. An error comes with its line of that text, from 0.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Problem;
use crate::error::{quote, unknown};
use crate::model::square::statement::{Allowed, Term};

pub(crate) type Mistake = (usize, String);

/// Refuses a grid that is not n × n.
pub(crate) fn check_shape(grid: &str, n: usize) -> Result<(), Mistake> {
    let rows = grid.lines().map(|row| row.split_whitespace().count()).enumerate();
    let (mut count, mut last) = (0, 0);
    for (line, length) in rows.filter(|&(_, length)| length > 0) {
        (count, last) = (count + 1, line);
        if length != n && count <= n {
            let words = if length == 1 { "; put spaces between its words" } else { "" };
            return Err((
                line,
                format!("row {count} of the grid has {length} entries, not {n}{words}"),
            ));
        }
    }
    if count == n { Ok(()) } else { Err((last, format!("the grid has {count} rows, not {n}"))) }
}

/// What the cells may hold, for those that are not `.`.
pub(super) fn cells(grid: &str, n: usize) -> Result<BTreeMap<usize, Allowed>, Mistake> {
    let grid = grid.lines().map(|line| line.split('|').map(str::trim).join("|")).join("\n");
    check_shape(&grid, n)?;
    let rows = grid.lines().enumerate();
    let words = rows.flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)));
    let mut cells = BTreeMap::new();
    for (cell, (line, word)) in words.enumerate().filter(|&(_, (_, word))| word != ".") {
        let terms: Result<_, String> = word.split('|').map(term).collect();
        let place = |why| (line, format!("row {}, column {}: {why}", cell / n + 1, cell % n + 1));
        cells.insert(cell, Allowed(terms.map_err(place)?));
    }
    Ok(cells)
}

fn term(word: &str) -> Result<Term, String> {
    let (low, high) = word.split_once("..").unwrap_or((word, word));
    match (word.to_lowercase().as_str(), low.parse(), high.parse()) {
        ("odd", ..) => Ok(Term::Odd),
        ("even", ..) => Ok(Term::Even),
        (_, _, Ok(..=0)) => Err(format!("{} is not positive; write . for any value", quote(word))),
        (_, Ok(low), Ok(high)) if low <= high => Ok(Term::Range(low, high)),
        (_, Ok(_), Ok(_)) => Err(format!("the range {} runs backwards", quote(word))),
        _ if word.starts_with(char::is_alphabetic) => {
            Err(unknown("word", word, &["odd", "even", "."]))
        }
        _ => Err(format!("{} is not ., odd, even, a value or a range such as 1..9", quote(word))),
    }
}

pub(super) fn takes(allowed: &Allowed, value: i64) -> bool {
    allowed.0.iter().any(|term| match *term {
        Term::Odd => value % 2 == 1,
        Term::Even => value % 2 == 0,
        Term::Range(low, high) => low <= value && value <= high,
    })
}

impl Problem {
    /// The values that a limit allows, in increasing order.
    pub(crate) fn allowed_values(&self, allowed: &Allowed) -> Vec<i64> {
        let mut ranks = Vec::new();
        for &term in &allowed.0 {
            if let Term::Range(low, high) = term {
                ranks.push((self.values_up_to(low.saturating_sub(1)) + 1, self.values_up_to(high)));
            }
        }
        ranks.sort_unstable();
        let (mut values, mut next) = (Vec::new(), 1);
        for (first, last) in ranks {
            values.extend((first.max(next)..=last).map(|rank| self.value(rank)));
            next = next.max(last + 1);
        }
        for (term, parity) in [(Term::Even, 0), (Term::Odd, 1)] {
            if allowed.0.contains(&term) {
                values.extend(self.values().filter(|value| value % 2 == parity));
            }
        }
        values.into_iter().sorted().dedup().collect()
    }

    fn values_up_to(&self, bound: i64) -> i64 {
        match &self.stated.values {
            Some(values) => values.partition_point(|&value| value <= bound) as i64,
            None => bound.clamp(0, self.size() as i64),
        }
    }
}

/// Words in columns, n to a line.
pub(crate) fn write<'a>(words: impl Iterator<Item = &'a str> + Clone, n: usize) -> String {
    let width = words.clone().map(|word| word.chars().count()).max().unwrap_or(0).min(12);
    let mut text = String::new();
    for (cell, word) in words.enumerate() {
        text += word;
        if (cell + 1) % n == 0 {
            text.push('\n');
        } else {
            text.extend(std::iter::repeat_n(' ', 1 + width.saturating_sub(word.chars().count())));
        }
    }
    text
}
