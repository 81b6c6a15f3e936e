//! The *series* of an order: the sets of n values of 1…N that can be a line with some residuum.
//!
//! Put N + 1 above a series and 0 below it. Every second gap counts, and those add up to r. The others
//! add up to N + 1 − r. So a series is a choice of where to cut each of those two lengths.

use itertools::{Itertools, iproduct};
use num_bigint::BigUint;
use serde::ser::{Error as _, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::error::Error;
use crate::model::problem::Problem;

/// The table of this order has 4,000 numbers of up to 150 digits.
const MAX_ORDER: usize = 64;

/// How many series an order has. The numbers are in decimal digits, since they outgrow any type of
/// integer. It serialises to the JSON object that the command prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesTable {
    /// The order, and any residuum that was asked for.
    pub problem: Problem,
    /// The number for all the residua together.
    pub series: String,
    /// The residua that have series, in increasing order, each with its number.
    pub by_residuum: Vec<(i64, String)>,
}

impl SeriesTable {
    /// The table for this residuum, or for all.
    ///
    /// ```
    /// assert_eq!(subsq_sat::SeriesTable::new(4, Some(8))?.series, "196");
    /// # Ok::<(), subsq_sat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless the order is from 1 to 64.
    pub fn new(order: usize, residuum: Option<i64>) -> Result<Self, Error> {
        if order > MAX_ORDER {
            return Err(Error::Invalid(format!("series are limited to order {MAX_ORDER}")));
        }
        let problem = Problem::new(order)?.with_residuum(residuum);
        let (size, [counted, others]) = (problem.size() as i64, cuts(order));
        let (mut all, mut by_residuum) = (BigUint::ZERO, Vec::new());
        for r in (1..=size).filter(|&r| residuum.is_none_or(|asked| asked == r)) {
            let number = binomial(r as u64 - 1, counted) * binomial((size - r) as u64, others);
            if number != BigUint::ZERO {
                by_residuum.push((r, number.to_string()));
                all += number;
            }
        }
        Ok(Self { problem, series: all.to_string(), by_residuum })
    }

    /// Each series that it counts, in decreasing order, with its residuum.
    pub fn list(&self) -> impl Iterator<Item = (Vec<i64>, i64)> {
        let (n, size) = (self.problem.order, self.problem.size() as i64);
        self.by_residuum.iter().flat_map(move |&(residuum, _)| {
            let [counted, others] = cuts(n);
            let ways = iproduct!(pieces(size + 1 - residuum, others), pieces(residuum, counted));
            ways.map(move |(others, counted)| {
                let (mut series, mut value) = (Vec::new(), size + 1);
                for gap in others.into_iter().interleave(counted).take(n) {
                    value -= gap;
                    series.push(value);
                }
                (series, residuum)
            })
        })
    }
}

/// The number of cuts between the gaps that count, and between the others.
fn cuts(order: usize) -> [usize; 2] {
    [order.div_ceil(2) - 1, order / 2]
}

/// The pieces of a length, for each way to make so many cuts in it.
fn pieces(length: i64, cuts: usize) -> impl Iterator<Item = Vec<i64>> + Clone {
    (1..length).combinations(cuts).map(move |places| {
        let ends = [0].into_iter().chain(places).chain([length]);
        ends.tuple_windows().map(|(start, end)| end - start).collect()
    })
}

fn binomial(n: u64, k: usize) -> BigUint {
    let mut number = BigUint::from(1_u8);
    for taken in 0..k as u64 {
        number = number * n.saturating_sub(taken) / (taken + 1);
    }
    number
}

impl Serialize for SeriesTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Row<'a> {
            residuum: i64,
            series: &'a RawValue,
        }
        #[derive(serde::Serialize)]
        struct Object<'a> {
            order: usize,
            residuum: Option<i64>,
            series: &'a RawValue,
            by_residuum: Vec<Row<'a>>,
        }
        let number = |digits| serde_json::from_str(digits).map_err(S::Error::custom);
        let mut by_residuum = Vec::new();
        for (residuum, digits) in &self.by_residuum {
            by_residuum.push(Row { residuum: *residuum, series: number(digits)? });
        }
        let Problem { order, residuum, .. } = self.problem;
        Object { order, residuum, series: number(&self.series)?, by_residuum }.serialize(serializer)
    }
}
