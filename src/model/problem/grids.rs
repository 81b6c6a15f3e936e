//! The grids of a problem file, as text. An error comes with its line of that text, from 0.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Problem;
use crate::model::square::NumberSet;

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
pub(super) fn cells(grid: &str, n: usize) -> Result<BTreeMap<usize, NumberSet>, Mistake> {
    let grid = grid.lines().map(|line| line.split('|').map(str::trim).join("|")).join("\n");
    check_shape(&grid, n)?;
    let rows = grid.lines().enumerate();
    let words = rows.flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)));
    let mut cells = BTreeMap::new();
    for (cell, (line, word)) in words.enumerate().filter(|&(_, (_, word))| word != ".") {
        let place = |why| (line, format!("row {}, column {}: {why}", cell / n + 1, cell % n + 1));
        cells.insert(cell, word.parse().map_err(place)?);
    }
    Ok(cells)
}

impl Problem {
    /// The values that a limit allows, in increasing order.
    pub(crate) fn allowed_values(&self, allowed: &NumberSet) -> Vec<i64> {
        // A limit can have a million terms, so those with the same properties are merged first.
        let mut values = Vec::new();
        for terms in allowed.0.iter().into_group_map_by(|term| &term.properties).into_values() {
            let mut next = 1;
            for term in terms.into_iter().sorted_by_key(|term| term.low) {
                let (low, high) = term.range().into_inner();
                let first = next.max(self.values_up_to(low.saturating_sub(1)) + 1);
                next = first.max(self.values_up_to(high) + 1);
                let in_range = (first..next).map(|rank| self.value(rank));
                values.extend(in_range.filter(|&value| term.contains(value)));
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
