//! The core checker, written from the definition.
//!
//! Every square that this crate hands out has passed [`Square::check`]. Sums are 128 bits wide,
//! so no square of 64-bit entries overflows them.

use std::cmp::Reverse;

use itertools::Itertools;

use super::{Fault, Line, Square, residuum};

/// What a square must satisfy. The default asks for a normal square with any one residuum.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// The order that it must have.
    pub order: Option<usize>,
    /// The residuum that every line must have.
    pub residuum: Option<i128>,
    /// Accept any integers in place of 1…n².
    pub allow_non_normal: bool,
    /// Rows, columns and both diagonals must also share one sum.
    pub additive: bool,
    /// Cells opposite through the centre must sum to n² + 1; if the square is allowed not to be
    /// normal, to its least entry plus its greatest.
    pub associated: bool,
    /// The broken diagonals must have the residuum too.
    pub pandiagonal: bool,
    /// A partial square, with 0 for a blank, that it must complete.
    pub given: Option<Square>,
}

/// The checker's verdict on a square.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The residuum that rows, columns and both diagonals share, if they do.
    pub residuum: Option<i128>,
    /// Every broken rule. Beyond 10,000 of one kind, they are only counted.
    pub faults: Vec<Fault>,
}

impl Report {
    /// Whether no rule is broken.
    pub fn is_valid(&self) -> bool {
        self.faults.is_empty()
    }
}

impl Square {
    /// Checks the square against the rules, and names all that is wrong with it.
    pub fn check(&self, rules: &Rules) -> Report {
        let lines = Line::all(self.order, rules.pandiagonal);
        let residua: Vec<i128> = lines.clone().map(|line| residuum(self.line(line))).collect();
        let unbroken = &residua[..2 * self.order + 2];
        let expected = rules.residuum.unwrap_or_else(|| commonest(unbroken));
        let mut faults: Vec<Fault> = lines
            .zip(residua.iter().copied())
            .filter(|&(_, found)| found != expected)
            .map(|(line, found)| Fault::Residuum { line, found, expected })
            .collect();
        if !rules.allow_non_normal {
            faults.extend(self.value_faults());
        }
        if rules.additive {
            faults.extend(self.sum_faults());
        }
        if rules.associated {
            keep_some(&mut faults, self.opposite_faults(!rules.allow_non_normal));
        }
        let orders = rules.order.into_iter().chain(rules.given.as_ref().map(Self::order));
        match orders.into_iter().find(|&order| order != self.order) {
            Some(expected) => faults.push(Fault::Order { found: self.order, expected }),
            None => keep_some(
                &mut faults,
                rules.given.iter().flat_map(|given| self.given_faults(given)),
            ),
        }
        let residuum = unbroken.iter().all_equal().then_some(unbroken[0]);
        Report { residuum, faults }
    }

    /// Whether it holds each of 1…n² once.
    pub fn is_normal(&self) -> bool {
        self.value_faults().next().is_none()
    }

    /// Whether rows, columns and both diagonals share one sum.
    pub fn is_additive(&self) -> bool {
        Line::all(self.order, false).map(|line| self.sum(line)).all_equal()
    }

    /// Whether all pairs of cells opposite through the centre share one sum.
    pub fn is_associated(&self) -> bool {
        self.opposite_faults(false).next().is_none()
    }

    /// Whether all lines, the broken diagonals included, share one residuum.
    pub fn is_pandiagonal(&self) -> bool {
        let lines = Line::all(self.order, true).collect_vec();
        // The broken diagonals come last and are the likeliest to differ.
        lines.iter().rev().map(|&line| residuum(self.line(line))).all_equal()
    }

    fn sum(&self, line: Line) -> i128 {
        self.line(line).map(i128::from).sum()
    }

    fn value_faults(&self) -> impl Iterator<Item = Fault> {
        let range = 1..=self.cells.len() as i64;
        let mut occurrences = vec![0_u8; self.cells.len() + 1];
        let mut outside = Vec::new();
        for &value in &self.cells {
            if range.contains(&value) {
                occurrences[value as usize] = occurrences[value as usize].saturating_add(1);
            } else {
                outside.push(value);
            }
        }
        let missing = range.clone().filter(|&v| occurrences[v as usize] == 0).collect_vec();
        let repeated = range.filter(|&v| occurrences[v as usize] > 1).collect_vec();
        [
            (!missing.is_empty()).then_some(Fault::Missing { values: missing }),
            (!repeated.is_empty()).then_some(Fault::Repeated { values: repeated }),
            (!outside.is_empty()).then_some(Fault::OutOfRange { values: outside }),
        ]
        .into_iter()
        .flatten()
    }

    fn sum_faults(&self) -> impl Iterator<Item = Fault> {
        let sums = Line::all(self.order, false).map(|line| self.sum(line)).collect_vec();
        let expected = commonest(&sums);
        Line::all(self.order, false)
            .zip(sums)
            .filter(move |&(_, found)| found != expected)
            .map(move |(line, found)| Fault::Sum { line, found, expected })
    }

    fn opposite_faults(&self, normal: bool) -> impl Iterator<Item = Fault> {
        let size = self.cells.len();
        let expected = match self.cells.iter().minmax().into_option() {
            Some((&least, &greatest)) if !normal => i128::from(least) + i128::from(greatest),
            _ => size as i128 + 1,
        };
        (0..size.div_ceil(2)).filter_map(move |cell| {
            let found = i128::from(self.cells[cell]) + i128::from(self.cells[size - 1 - cell]);
            let (row, column) = self.place(cell);
            (found != expected).then_some(Fault::Opposite { row, column, found, expected })
        })
    }

    fn given_faults(&self, given: &Self) -> impl Iterator<Item = Fault> {
        (0..self.cells.len()).filter_map(move |cell| {
            let (found, expected) = (self.cells[cell], given.cells[cell]);
            let (row, column) = self.place(cell);
            (expected != 0 && found != expected).then_some(Fault::Given {
                row,
                column,
                found,
                expected,
            })
        })
    }

    /// The row and column of a cell, counted from 1.
    pub(crate) fn place(&self, cell: usize) -> (usize, usize) {
        (cell / self.order + 1, cell % self.order + 1)
    }
}

/// Keeps the first of some faults, and counts the others: a large square can have millions.
fn keep_some(faults: &mut Vec<Fault>, mut found: impl Iterator<Item = Fault>) {
    faults.extend(found.by_ref().take(10_000));
    if let count @ 1.. = found.count() {
        faults.push(Fault::More { count });
    }
}

/// The value that most lines have; of several, the one met first.
fn commonest(values: &[i128]) -> i128 {
    if values.iter().all_equal() {
        return values[0];
    }
    let counts = values.iter().counts();
    *values.iter().min_by_key(|value| Reverse(counts[value])).unwrap_or(&0)
}
