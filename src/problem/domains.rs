//! The values that the given cells leave to each cell, before any search.
//!
//! A full line fixes the residuum. A line with one or two blanks keeps for them only the values
//! that can finish it. A cell with one value left counts as given, and the reasoning goes round
//! again.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::Problem;
use super::demand::{Demand, Remainder};
use crate::square::Line;

/// Two blanks are narrowed only if they have no more pairs of values than this.
const MAX_PAIRS: usize = 1 << 12;

/// Narrowing stops after trying this many values or pairs, which takes some hundredths of a second.
const BUDGET: usize = 1 << 22;

pub(crate) struct Domains {
    /// 0 is a blank.
    cells: Vec<i64>,
    /// The values in no cell.
    left: Vec<i64>,
    /// The blanks that cannot take all of those.
    narrowed: BTreeMap<usize, Vec<i64>>,
}

impl Domains {
    /// With no reasoning: a blank can hold any value that is not given.
    pub fn plain(problem: &Problem) -> Self {
        let size = problem.size();
        let cells = problem.given.as_ref().map_or(vec![0; size], |given| given.cells().to_vec());
        let mut taken = vec![false; size + 1];
        cells.iter().for_each(|&value| taken[value as usize] = true);
        let left = (1..=size).filter(|&v| !taken[v]).map(|v| v as i64).collect();
        Self { cells, left, narrowed: BTreeMap::new() }
    }

    /// The narrowed domains, or why the given cells have no completion.
    pub fn narrowed(problem: &Problem) -> Result<Self, String> {
        let mut domains = Self::plain(problem);
        if problem.given.is_none() {
            return Ok(domains);
        }
        let full = problem.full_lines().collect_vec();
        match (
            full.first(),
            full.iter().find(|other| Some(other.1) != problem.residuum.or(Some(full[0].1))),
            problem.residuum,
        ) {
            (_, Some((line, found)), Some(r)) => {
                return Err(format!("{line} has residuum {found}, not {r}"));
            }
            (Some((first, r)), Some((line, found)), _) => {
                return Err(format!("{first} has residuum {r}, but {line} has {found}"));
            }
            _ => {}
        }
        let problem =
            &problem.clone().with_residuum(problem.residuum.or(full.first().map(|line| line.1)));
        let (mut budget, mut progress) = (BUDGET, true);
        while std::mem::take(&mut progress) && budget > 0 {
            for demand in problem.demands() {
                progress |= domains.narrow(demand, problem, &mut budget)?;
            }
            budget = budget.saturating_sub(problem.size());
        }
        Ok(domains)
    }

    /// The values that a cell may hold, in increasing order.
    pub fn of(&self, cell: usize) -> &[i64] {
        match self.cells[cell] {
            0 => self.narrowed.get(&cell).unwrap_or(&self.left),
            _ => &self.cells[cell..=cell],
        }
    }

    /// Narrows the blanks of one demand, if they are few. Says whether any lost a value.
    fn narrow(
        &mut self,
        demand: Demand,
        problem: &Problem,
        budget: &mut usize,
    ) -> Result<bool, String> {
        let Some(total) = demand.total(problem) else { return Ok(false) };
        let rest = Remainder::new(demand, &self.cells);
        let tries = rest.blanks.iter().take(3).map(|&cell| self.of(cell).len()).product::<usize>();
        let weighed = |cell: usize| {
            self.of(cell)
                .iter()
                .filter(|v| self.left.binary_search(v).is_ok())
                .map(|&v| (v, rest.weight(v)))
                .collect_vec()
        };
        let finishes = |change: i64| rest.known + change == total;
        let supported: Vec<Vec<i64>> = match rest.blanks[..] {
            [] if finishes(0) => return Ok(false),
            [] => vec![Vec::new()],
            _ if tries > *budget => return Ok(false),
            [only] => {
                vec![weighed(only).into_iter().filter(|x| finishes(x.1)).map(|x| x.0).collect()]
            }
            [first, second] if tries <= MAX_PAIRS => {
                let fits = |&(x, y): &((i64, i64), (i64, i64))| {
                    x != y && finishes(x.max(y).1 + rest.turn * x.min(y).1)
                };
                let (xs, ys) = iproduct!(weighed(first), weighed(second))
                    .filter(fits)
                    .map(|(x, y)| (x.0, y.0))
                    .unzip();
                [xs, ys]
                    .map(|values: Vec<i64>| values.into_iter().sorted().dedup().collect())
                    .into()
            }
            _ => return Ok(false),
        };
        *budget = budget.saturating_sub(tries);
        if supported[0].is_empty() {
            return Err(unmet(demand, total, problem.order));
        }
        let mut progress = false;
        for (&cell, values) in rest.blanks.iter().zip(supported) {
            progress |= values.len() < self.of(cell).len();
            if let [value] = values[..] {
                self.cells[cell] = value;
                self.left.retain(|&other| other != value);
            } else {
                self.narrowed.insert(cell, values);
            }
        }
        Ok(progress)
    }
}

fn unmet(demand: Demand, total: i64, n: usize) -> String {
    let what = match demand {
        Demand::Residuum(line) => format!("{line} the residuum"),
        Demand::Sum(line) => format!("{line} the sum"),
        Demand::Opposite(cell) if 2 * cell + 1 == n * n => "the centre the value".into(),
        Demand::Opposite(cell) => {
            format!("row {}, column {} and its opposite the sum", cell / n + 1, cell % n + 1)
        }
    };
    format!("the values that they leave cannot give {what} {total}")
}

impl Problem {
    /// The lines that are given whole, with their residua.
    pub(crate) fn full_lines(&self) -> impl Iterator<Item = (Line, u64)> {
        let lines = self.given.iter().cartesian_product(Line::all(self.order, self.pandiagonal));
        let full = lines.filter(|(given, line)| given.line(*line).all(|value| value != 0));
        full.map(|(given, line)| {
            (line, Remainder::new(Demand::Residuum(line), given.cells()).known as u64)
        })
    }

    /// The open residua that the first full line, if there is one, allows.
    pub(crate) fn likely_residua(&self) -> Vec<u64> {
        let (mut open, fixed) = (self.open_residua(), self.full_lines().next());
        open.retain(|&r| fixed.is_none_or(|(_, only)| r == only));
        open
    }
}
