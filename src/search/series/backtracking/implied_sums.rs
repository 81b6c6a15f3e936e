//! Sums imply other sums. Exact elimination finds each blank that those force, given the blanks
//! before it.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use num_integer::gcd;

use super::cell_order::OpenGroup;
use crate::model::problem::Problem;
use crate::run::budget::Budget;

/// Elimination ends after this many steps, with what it has found by then.
const MAX_STEPS: usize = 1 << 24;

/// `factor` times a blank, plus the terms, plus the constant, is 0.
pub(super) struct Implied {
    factor: i64,
    /// Blanks that are not forced, each with its factor.
    pub terms: Vec<(usize, i64)>,
    constant: i64,
}

impl Implied {
    /// The blank's value, if that is a whole number.
    #[inline]
    pub fn value(&self, value_of: impl Fn(usize) -> i64) -> Option<i64> {
        let mut sum = i128::from(self.constant);
        for &(blank, factor) in &self.terms {
            sum += i128::from(factor) * i128::from(value_of(blank));
        }
        match self.factor {
            1 => i64::try_from(-sum).ok(),
            factor if sum % i128::from(factor) == 0 => {
                i64::try_from(-sum / i128::from(factor)).ok()
            }
            _ => None,
        }
    }
}

/// The constant, and then a factor for each blank in the order of filling.
type Row = Vec<i64>;

/// The sums of a problem, reduced so that each ends in a blank that no other has.
pub(super) struct Sums {
    /// By their last entry that is not 0, which is positive.
    rows: BTreeMap<usize, Row>,
    steps: usize,
}

impl Sums {
    /// `all` is what the blanks add up to, if that is known.
    pub fn new(
        problem: &Problem,
        groups: &[OpenGroup],
        order: &[usize],
        all: Option<i64>,
        budget: &Budget<'_>,
    ) -> Option<Self> {
        let columns: HashMap<usize, usize> = order.iter().copied().zip(1..).collect();
        let mut sums = Self { rows: BTreeMap::new(), steps: 0 };
        let mut first_groups = HashMap::new();
        for OpenGroup { rest, targets, .. } in groups.iter().filter(|group| group.rest.turn > 0) {
            for &target in targets {
                let (mut row, before) = (vec![0; 1 + order.len()], sums.steps);
                row[0] = rest.known;
                for cell in &rest.blanks {
                    row[columns[cell]] = 1;
                }
                if let Some(total) = problem.total(target) {
                    row[0] -= total;
                } else {
                    // An unknown only makes its groups equal.
                    let first = *first_groups.entry(target).or_insert(rest);
                    row[0] -= first.known;
                    for cell in &first.blanks {
                        row[columns[cell]] -= 1;
                    }
                }
                if sums.add(row).is_none() {
                    return Some(sums);
                }
                budget.spend(sums.steps - before)?;
            }
        }
        if let Some(all) = all {
            sums.add([vec![-all], vec![1; order.len()]].concat());
        }
        Some(sums)
    }

    /// Whether they add up to 0 = 1.
    pub fn clash(&self) -> bool {
        self.rows.contains_key(&0)
    }

    /// What forces the blank at this place of the order. Its terms are by place too.
    pub fn forcing(&self, place: usize) -> Option<Implied> {
        let row = self.rows.get(&(place + 1))?;
        let terms = row[1..=place].iter().copied().enumerate().filter(|&(_, factor)| factor != 0);
        Some(Implied { factor: row[place + 1], terms: terms.collect(), constant: row[0] })
    }

    /// `None` if no more can be added: the numbers or the steps are too many, or the sums clash. The
    /// rows still hold then, and are still reduced.
    fn add(&mut self, mut row: Row) -> Option<()> {
        self.steps += row.len();
        for (&column, other) in &self.rows {
            if row[column] != 0 {
                row = eliminate(&row, other, column, &mut self.steps)?;
            }
        }
        let Some(last) = row.iter().rposition(|&factor| factor != 0) else {
            return (self.steps < MAX_STEPS).then_some(());
        };
        if row[last] < 0 {
            row = row.iter().map(|factor| -factor).collect();
        }
        for other in self.rows.values_mut().filter(|other| last > 0 && other[last] != 0) {
            *other = eliminate(other, &row, last, &mut self.steps)?;
        }
        self.rows.insert(last, row);
        (last > 0).then_some(())
    }
}

/// A positive multiple of a row, less the multiple of another that clears a column, in lowest terms.
fn eliminate(row: &Row, other: &Row, column: usize, steps: &mut usize) -> Option<Row> {
    *steps += 4 * row.len();
    let (mut result, mut common) = (Row::with_capacity(row.len()), 0);
    for (own, others) in row.iter().zip(other) {
        let entry =
            own.checked_mul(other[column])?.checked_sub(others.checked_mul(row[column])?)?;
        // The least number has no negative.
        entry.checked_neg()?;
        if common != 1 {
            common = gcd(common, entry);
        }
        result.push(entry);
    }
    if common > 1 {
        result = result.iter().map(|entry| entry / common).collect_vec();
    }
    (*steps < MAX_STEPS).then_some(result)
}
