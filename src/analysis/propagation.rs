//! The values that are left to each cell, before any search.
//!
//! A full group fixes its unknown. A group with one or two blanks keeps for them only the values
//! that can finish it. A cell with one value left counts as given, and the reasoning goes round
//! again.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::requirement::{Aim, Requirement};
use crate::model::problem::Problem;
use crate::model::problem::derived::Exclusion;
use crate::model::problem::equations::{Equation, R, Target};
use crate::model::square::{BLANK, Square};
use crate::run::random::PortableRng;

/// Narrowing stops after trying this many values or pairs, or after looking at this many cells and
/// a few times all. Each takes some hundredths of a second.
const MAX_TRIES: usize = 1 << 22;
const MAX_LOOKS: usize = 1 << 23;

#[derive(Clone, PartialEq)]
pub(crate) struct Domains {
    /// With [`BLANK`] for a blank.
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
        let cells = problem.partial_square().cells().to_vec();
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
            let (totals, cells) = (domains.totals.clone(), domains.cells.clone());
            for requirement in system.requirements(&cells, &totals) {
                let Some(left) = looks.checked_sub(16 + requirement.cells.len()) else {
                    return Ok(domains);
                };
                looks = left;
                progress |= domains.narrow(&requirement, &mut tries).ok_or_else(|| {
                    let (name, aim) = (system.name(requirement.origin), requirement.in_words());
                    let reason = format!("{name} cannot have {aim} with the unused values");
                    Exclusion { reason, groups: vec![requirement.cells] }
                })?;
            }
            tries = tries.saturating_sub(problem.size());
        }
        Ok(domains)
    }

    /// The values that a cell may hold, in increasing order.
    pub fn of(&self, cell: usize) -> &[i64] {
        match self.cells[cell] {
            BLANK => self.narrowed.get(&cell).unwrap_or(&self.left),
            _ => &self.cells[cell..=cell],
        }
    }

    /// The values that no cell is known to hold.
    pub fn left(&self) -> &[i64] {
        &self.left
    }

    /// Whether a cell may hold any of those.
    pub fn is_open(&self, cell: usize) -> bool {
        self.cells[cell] == BLANK && !self.narrowed.contains_key(&cell)
    }

    /// A random way to give all cells different values from their domains, with no regard to any
    /// equation. The values that a pool has to spare come after the cells. If there is no way, the
    /// error has some cells that have too few values between them.
    pub fn fill(&self, rng: &mut fastrand::Rng) -> Result<Vec<i64>, Vec<usize>> {
        let mut holders = BTreeMap::new();
        let mut limited =
            self.narrowed.keys().copied().filter(|&cell| self.cells[cell] == BLANK).collect_vec();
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
        for (blank, value) in cells.iter_mut().filter(|value| **value == BLANK).zip(&mut spare) {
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

    /// Narrows the blanks of one group, if they are one or two, and says whether any lost a value.
    /// `None` if the requirement cannot be met.
    fn narrow(&mut self, requirement: &Requirement, budget: &mut usize) -> Option<bool> {
        let blanks = requirement.blanks(&self.cells).take(3).collect_vec();
        let sizes = blanks.iter().map(|&cell| self.of(cell).len());
        let is_linear = matches!(requirement.aim, Aim::Equal(..) | Aim::Less);
        let tries: usize = if is_linear { 8 * sizes.sum::<usize>() } else { sizes.product() };
        if blanks.len() > 2 || tries > *budget && !blanks.is_empty() {
            return Some(false);
        }
        *budget = budget.saturating_sub(tries);
        let mut progress = false;
        for (cell, values) in self.supported(requirement, &blanks)? {
            progress |= values.len() < self.of(cell).len();
            if let [value] = values[..] {
                self.put(cell, value);
            } else {
                self.narrowed.insert(cell, values);
            }
        }
        Some(progress)
    }

    pub(super) fn put(&mut self, cell: usize, value: i64) {
        self.cells[cell] = value;
        self.left.retain(|&other| other != value);
    }

    pub(super) fn cells(&self) -> &[i64] {
        &self.cells
    }

    /// The values of a blank's domain that no other cell holds.
    pub(super) fn unused_of(&self, cell: usize) -> Vec<i64> {
        let Some(narrowed) = self.narrowed.get(&cell) else { return self.left.clone() };
        narrowed.iter().copied().filter(|value| self.left.binary_search(value).is_ok()).collect()
    }

    /// Each of a group's blanks, of which it has at most two, with the values that can meet the
    /// requirement. `None` if none can.
    pub(super) fn supported(
        &self,
        requirement: &Requirement,
        blanks: &[usize],
    ) -> Option<Vec<(usize, Vec<i64>)>> {
        let domains = blanks.iter().map(|&cell| self.unused_of(cell)).collect_vec();
        Some(blanks.iter().copied().zip(requirement.supported(&self.cells, &domains)?).collect())
    }
}

impl Problem {
    /// Each unknown's value, if it is demanded or a group is given whole, or else why those disagree.
    pub(crate) fn settled_totals(&self) -> Result<Vec<Option<i64>>, Exclusion> {
        let system = self.system();
        let mut first: Vec<Option<(&Equation, i64)>> = vec![None; system.unknowns.len()];
        for equation in &system.equations {
            let Target::Unknown(unknown) = equation.target else { continue };
            let is_full =
                |given: &&Square| equation.cells.iter().all(|&it| given.cells()[it] != BLANK);
            let Some(given) = self.given.as_ref().filter(is_full) else { continue };
            let (name, measure) = (|| system.name(equation.origin), equation.measure);
            let found = equation.total_in(given.cells());
            let (other, earlier) = *first[unknown].get_or_insert((equation, found));
            if let Some(asked) = self.residuum.filter(|&asked| unknown == R && asked != found) {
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
    pub(crate) fn likely_residua(&self) -> Vec<i64> {
        let mut open = self.open_residua();
        match self.settled_totals().map(|totals| totals[R]) {
            Ok(Some(only)) => open.retain(|&r| r == only),
            Ok(None) => {}
            Err(_) => open.clear(),
        }
        open
    }
}
