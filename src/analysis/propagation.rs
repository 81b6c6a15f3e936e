//! The values that are left to each cell, before any search.
//!
//! A full group fixes its unknown. A group with one or two blanks keeps for them only the values
//! that can finish it. A cell with one value left counts as given, and the reasoning goes round
//! again.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::remainder::Remainder;
use crate::model::problem::Problem;
use crate::model::problem::derived::Exclusion;
use crate::model::problem::equations::{Equation, R, Target};
use crate::model::square::Square;
use crate::run::random::PortableRng;

/// Two blanks are narrowed only if they have no more pairs of values than this.
const MAX_PAIRS: usize = 1 << 12;

/// Narrowing stops after trying this many values or pairs, or after looking at this many cells and
/// a few times all. Each takes some hundredths of a second.
const MAX_TRIES: usize = 1 << 22;
const MAX_LOOKS: usize = 1 << 23;

#[derive(Clone, PartialEq)]
pub(crate) struct Domains {
    /// 0 is a blank.
    cells: Vec<i64>,
    /// The values in no cell.
    left: Vec<i64>,
    /// The blanks that cannot take all of those.
    narrowed: BTreeMap<usize, Vec<i64>>,
    /// The unknowns whose value is settled.
    pub totals: Vec<Option<i64>>,
}

impl Domains {
    /// With no reasoning: a blank can hold any value that it is allowed and that is not given.
    pub fn plain(problem: &Problem) -> Self {
        let size = problem.size();
        let cells = problem.given.as_ref().map_or(vec![0; size], |given| given.cells().to_vec());
        let mut taken = vec![false; problem.value_count() + 1];
        for rank in cells.iter().filter_map(|&value| problem.rank(value)) {
            taken[rank as usize] = true;
        }
        let left = (1..=problem.value_count())
            .filter(|&rank| !taken[rank])
            .map(|rank| problem.value(rank as i64))
            .collect_vec();
        let allowed = problem.derived.allowed.get_or_init(|| {
            let limits = problem.stated.cells.iter();
            limits.map(|(&cell, allowed)| (cell, problem.allowed_values(allowed))).collect()
        });
        let is_left = |value: &i64| problem.rank(*value).is_some_and(|rank| !taken[rank as usize]);
        let narrowed = allowed
            .iter()
            .map(|(cell, values)| (*cell, values.iter().copied().filter(is_left).collect()));
        Self { cells, narrowed: narrowed.collect(), left, totals: Vec::new() }
    }

    /// The narrowed domains, or why the cells cannot be filled.
    pub fn narrowed(problem: &Problem) -> Result<Self, Exclusion> {
        let mut domains = Self::plain(problem);
        if problem.kind().is_blank() {
            domains.totals.push(problem.total(Target::Unknown(R)));
            return Ok(domains);
        }
        domains.totals = problem.settled_totals()?;
        let (system, mut tries) = (problem.system(), MAX_TRIES);
        let (mut looks, mut progress) = (MAX_LOOKS + 8 * problem.size(), true);
        while progress && tries > 0 {
            progress = false;
            for equation in &system.equations {
                let Some(left) = looks.checked_sub(16 + equation.cells.len()) else {
                    return Ok(domains);
                };
                looks = left;
                progress |= domains.narrow(equation, &mut tries).map_err(|total| {
                    let (name, measure) = (system.name(equation.origin), equation.measure);
                    let reason = format!(
                        "the values that they leave cannot give {name} the {measure} {total}"
                    );
                    Exclusion::new(reason, &[equation])
                })?;
            }
            tries = tries.saturating_sub(problem.size());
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

    /// The values that no cell is known to hold.
    pub fn left(&self) -> &[i64] {
        &self.left
    }

    /// Whether a cell may hold any of those.
    pub fn is_open(&self, cell: usize) -> bool {
        self.cells[cell] == 0 && !self.narrowed.contains_key(&cell)
    }

    /// A random way to give all cells different values from their domains, with no regard to any
    /// equation. The values that a pool has to spare come after the cells. If there is no way, the
    /// error has some cells that have too few values between them.
    pub fn fill(&self, rng: &mut fastrand::Rng) -> Result<Vec<i64>, Vec<usize>> {
        let mut holders = BTreeMap::new();
        let mut limited =
            self.narrowed.keys().copied().filter(|&cell| self.cells[cell] == 0).collect_vec();
        rng.permute(&mut limited);
        // The narrowest choose first, so that few have to be moved on.
        limited.sort_by_key(|&cell| self.of(cell).len());
        for cell in limited {
            let mut tried = vec![false; self.cells.len()];
            if !self.place(cell, &mut holders, &mut tried, rng) {
                return Err(tried.iter().positions(|&tried| tried).collect());
            }
        }
        let mut spare =
            self.left.iter().copied().filter(|it| !holders.contains_key(it)).collect_vec();
        rng.permute(&mut spare);
        let mut cells = self.cells.clone();
        for (value, cell) in holders {
            cells[cell] = value;
        }
        let mut spare = spare.into_iter();
        for (blank, value) in cells.iter_mut().filter(|value| **value == 0).zip(&mut spare) {
            *blank = value;
        }
        cells.extend(spare);
        Ok(cells)
    }

    /// Finds a value for a cell, if need be by moving others on: an augmenting path.
    fn place(
        &self,
        cell: usize,
        holders: &mut BTreeMap<i64, usize>,
        tried: &mut [bool],
        rng: &mut fastrand::Rng,
    ) -> bool {
        tried[cell] = true;
        let mut values = self.of(cell).to_vec();
        rng.permute(&mut values);
        let free = values.iter().copied().find(|value| !holders.contains_key(value));
        let value = free.or_else(|| {
            values.into_iter().find(|value| {
                let holder = holders[value];
                !tried[holder] && self.place(holder, holders, tried, rng)
            })
        });
        let Some(value) = value else { return false };
        holders.insert(value, cell);
        true
    }

    /// Narrows the blanks of one equation, if they are few. Says whether any lost a value, or
    /// else gives the total that is out of reach.
    fn narrow(&mut self, equation: &Equation, budget: &mut usize) -> Result<bool, i64> {
        let Some(total) = self.total(equation.target) else { return Ok(false) };
        let rest = Remainder::new(equation, &self.cells);
        let tries = self.tries(&rest);
        if tries > *budget && !rest.blanks.is_empty() {
            return Ok(false);
        }
        let Some(supported) = self.supported(&rest, total) else { return Ok(false) };
        *budget = budget.saturating_sub(tries);
        if supported[0].is_empty() {
            return Err(total);
        }
        let mut progress = false;
        for (&cell, values) in rest.blanks.iter().zip(supported) {
            progress |= values.len() < self.of(cell).len();
            if let [value] = values[..] {
                self.put(cell, value);
            } else {
                self.narrowed.insert(cell, values);
            }
        }
        Ok(progress)
    }

    pub(super) fn put(&mut self, cell: usize, value: i64) {
        self.cells[cell] = value;
        self.left.retain(|&other| other != value);
    }

    pub(super) fn cells(&self) -> &[i64] {
        &self.cells
    }

    /// A number, or an unknown that is settled.
    pub(super) fn total(&self, target: Target) -> Option<i64> {
        match target {
            Target::Number(number) => Some(number),
            Target::Unknown(unknown) => self.totals[unknown],
        }
    }

    /// The ways to fill the first few blanks of a group.
    fn tries(&self, rest: &Remainder) -> usize {
        rest.blanks.iter().take(3).map(|&cell| self.of(cell).len()).fold(1, usize::saturating_mul)
    }

    /// For each blank of a group, the values that can give it this total. A full group that misses it
    /// gets one empty list. `None` if there is nothing to say, or too much to try.
    pub(super) fn supported(&self, rest: &Remainder, total: i64) -> Option<Vec<Vec<i64>>> {
        let weighed = |cell: usize| {
            let values = self.of(cell).iter().filter(|v| self.left.binary_search(v).is_ok());
            values.map(|&v| (v, rest.weight(v))).collect_vec()
        };
        let finishes = |change: i64| rest.known + change == total;
        match rest.blanks[..] {
            [] if !finishes(0) => Some(vec![Vec::new()]),
            [only] => Some(vec![
                weighed(only).into_iter().filter(|x| finishes(x.1)).map(|x| x.0).collect(),
            ]),
            [first, second] if self.tries(rest) <= MAX_PAIRS => {
                let fits = |&(x, y): &((i64, i64), (i64, i64))| {
                    x != y && finishes(x.max(y).1 + rest.turn * x.min(y).1)
                };
                let (xs, ys) = iproduct!(weighed(first), weighed(second))
                    .filter(fits)
                    .map(|(x, y)| (x.0, y.0))
                    .unzip();
                let tidy = |values: Vec<i64>| values.into_iter().sorted().dedup().collect();
                Some(vec![tidy(xs), tidy(ys)])
            }
            _ => None,
        }
    }
}

impl Problem {
    /// Each unknown's value, if it is demanded or a group is given whole, or else why those disagree.
    pub(crate) fn settled_totals(&self) -> Result<Vec<Option<i64>>, Exclusion> {
        let system = self.system();
        let mut first: Vec<Option<(&Equation, i64)>> = vec![None; system.unknowns.len()];
        for equation in &system.equations {
            let Target::Unknown(unknown) = equation.target else { continue };
            let is_full = |given: &&Square| equation.cells.iter().all(|&it| given.cells()[it] != 0);
            let Some(given) = self.given.as_ref().filter(is_full) else { continue };
            let (name, measure) = (|| system.name(equation.origin), equation.measure);
            let found = equation.total_in(given.cells());
            let (other, earlier) = *first[unknown].get_or_insert((equation, found));
            if let Some(asked) =
                self.residuum.filter(|&asked| unknown == R && asked != found as u64)
            {
                let reason = format!("{} has {measure} {found}, not {asked}", name());
                return Err(Exclusion::new(reason, &[equation]));
            } else if !self.range_of(unknown).contains(&found) {
                let reason = format!("{} has {measure} {found}, which is out of range", name());
                return Err(Exclusion::new(reason, &[equation]));
            } else if earlier != found {
                let (first, measure) = (system.name(other.origin), other.measure);
                let reason = format!("{first} has {measure} {earlier}, but {} has {found}", name());
                return Err(Exclusion::new(reason, &[other, equation]));
            }
        }
        let settled = |(unknown, full): (usize, Option<(_, i64)>)| {
            full.map(|(_, total)| total).or(self.total(Target::Unknown(unknown)))
        };
        Ok(first.into_iter().enumerate().map(settled).collect())
    }

    /// The open residua that a full group, if there is one, allows.
    pub(crate) fn likely_residua(&self) -> Vec<u64> {
        let mut open = self.open_residua();
        match self.settled_totals().map(|totals| totals[R]) {
            Ok(Some(only)) => open.retain(|&r| r == only as u64),
            Ok(None) => {}
            Err(_) => open.clear(),
        }
        open
    }
}
