//! Looking ahead, where few values are left.
//!
//! Each group has a *table* of all sets of values that can fill its blanks. Choosing a set for one group
//! thins out the tables of the others: each must have as many values in common with it as it has
//! blanks in common. Once every group has its set, little is left to try in the cells.
//!
//! Tables only rule squares out. What they leave is still held to every equation and condition.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use itertools::Itertools;

use super::{Blank, Completion, Finish, Rank, Test};
use crate::model::problem::equations::Target;
use crate::run::random::PortableRng;
use crate::search::series::{MAX_VALUES_WITH_TABLES, bits};

/// Some values by their ranks, or some blanks by their places in the order of filling.
pub(super) type Set = u64;

/// The most values, and the most groups.
const MAX_SIZE: usize = MAX_VALUES_WITH_TABLES;
const _: () = assert!(MAX_SIZE == Set::BITS as usize);

/// The most sets to look at or to keep. They take some hundredths of a second.
const MAX_SETS: usize = 1 << 21;

/// What is left to the blanks and the groups, after some choices.
#[derive(Default)]
pub(super) struct Tables {
    /// The values of each blank.
    pub domains: Vec<Set>,
    /// The blanks of each group that has no set yet, and where its table is in `sets`.
    open: Vec<(Set, Range<usize>)>,
    sets: Vec<Set>,
}

impl Tables {
    /// The blanks and the table of the group with the fewest sets, unless each has its set.
    pub fn tightest(&self) -> Option<(Set, &[Set])> {
        let (blanks, table) = self.open.iter().min_by_key(|(_, table)| table.len())?;
        Some((*blanks, &self.sets[table.clone()]))
    }

    /// Becomes what is left of `before` once the blanks at some places have some values, and says
    /// whether that is anything. It adds what it looks at to `work`.
    pub fn narrow(
        &mut self,
        before: &Self,
        (places, values): (Set, Set),
        blanks: &[Blank],
        work: &mut usize,
    ) -> bool {
        *work += blanks.len();
        self.domains.clone_from(&before.domains);
        for (place, blank) in blanks.iter().enumerate() {
            self.domains[place] &= if places >> place & 1 == 1 { values } else { !values };
            for &less in &blank.above {
                self.put_in_order(less, place);
            }
            for &more in &blank.below {
                self.put_in_order(place, more);
            }
            if self.domains[place] == 0 {
                return false;
            }
        }
        self.open.clear();
        self.sets.clear();
        for &(own, ref table) in &before.open {
            let (allowed, shared) = (union(&self.domains, own), (own & places).count_ones());
            let start = self.sets.len();
            self.sets.extend(&before.sets[table.clone()]);
            // Counting bits is the dearer test, so it gets only what a rough one leaves.
            self.keep(start, |set| (set & !allowed == 0) & (shared == 0 || set & values != 0));
            if shared > 0 {
                self.keep(start, |set| (set & values).count_ones() == shared);
            }
            let used = self.sets[start..].iter().fold(0, |all, set| all | set);
            *work += 4 + table.len();
            if used == 0 {
                return false;
            }
            for place in bits(own) {
                self.domains[place] &= used;
            }
            if own != places {
                self.open.push((own, start..self.sets.len()));
            }
        }
        true
    }

    fn put_in_order(&mut self, less: usize, more: usize) {
        self.domains[more] &= above_the_least(self.domains[less]);
        self.domains[less] &= below_the_greatest(self.domains[more]);
    }

    /// Thins out the last table, with no branch for the processor to guess.
    fn keep(&mut self, start: usize, is_kept: impl Fn(Set) -> bool) {
        let (table, mut kept) = (&mut self.sets[start..], 0);
        for index in 0..table.len() {
            let set = table[index];
            table[kept] = set;
            kept += usize::from(is_kept(set));
        }
        self.sets.truncate(start + kept);
    }

    pub fn shuffle(&mut self, rng: &mut Rng) {
        for (_, table) in &self.open {
            rng.permute(&mut self.sets[table.clone()]);
        }
    }
}

/// The sets of one group, by the value that each gives to the open unknown, or else all under `None`.
type SetsByTotal = BTreeMap<Option<i64>, Vec<Set>>;

impl Completion {
    /// The tables to start with, for each value of the unknown that `totals` leaves open, if there is
    /// one. `None` if there are more, or if tables would be too large, or cost more than the
    /// `tries` that a search takes without them.
    pub(super) fn cases(
        &self,
        ranks: &[Vec<Rank>],
        totals: &[Option<i64>],
        tries: f64,
    ) -> Option<Vec<Tables>> {
        let count = self.blanks.iter().flat_map(|it| &it.finishes).filter(|it| it.is_tight).count();
        if self.values.len().max(count) > MAX_SIZE {
            return None;
        }
        let domains = ranks.iter().map(|ranks| set_of(ranks.iter().copied())).collect_vec();
        let (mut groups, mut sizes, mut open) = (Vec::new(), Vec::new(), None);
        for (last, blank) in self.blanks.iter().enumerate() {
            for finish in blank.finishes.iter().filter(|finish| finish.is_tight) {
                let places = set_of(finish.earlier.iter().copied().chain([last]));
                sizes.push(binomial(union(&domains, places).count_ones(), places.count_ones()));
                groups.push((places, finish));
                for &target in &finish.targets {
                    if let Target::Unknown(unknown) = target
                        && totals[unknown].is_none()
                        && *open.get_or_insert(unknown) != unknown
                    {
                        return None;
                    }
                }
            }
        }
        // Making them looks at every set, and each unit looks at the shortest table twice.
        let (all, fewest) = (sizes.iter().sum::<f64>(), sizes.into_iter().reduce(f64::min)?);
        if all > MAX_SETS as f64 || all + 2.0 * fewest * self.units() as f64 > tries {
            return None;
        }
        let mut tables = Vec::new();
        for (places, finish) in groups {
            tables.push((places, self.sets_of(finish, union(&domains, places), totals)));
        }
        by_total(&domains, &tables)
    }

    /// The sets of some values that give a group all its totals.
    fn sets_of(&self, finish: &Finish, allowed: Set, totals: &[Option<i64>]) -> SetsByTotal {
        let (mut least, mut most, mut is_open) = (i64::MIN, i64::MAX, false);
        for &target in &finish.targets {
            let range = match target {
                Target::Number(number) => number..=number,
                Target::Unknown(unknown) if let Some(total) = totals[unknown] => total..=total,
                Target::Unknown(unknown) => {
                    is_open = true;
                    self.problem.range_of(unknown)
                }
            };
            (least, most) = (least.max(*range.start()), most.min(*range.end()));
        }
        let mut sets = SetsByTotal::new();
        finish.each_set((0, 0), 1 + finish.earlier.len(), allowed, &mut |set, total| {
            let passes = |test: &Test| test.passes(total, &mut Vec::new());
            if (least..=most).contains(&total) && finish.tests.iter().all(passes) {
                sets.entry(is_open.then_some(total)).or_default().push(set);
            }
        });
        sets
    }
}

impl Finish {
    /// Adds `more` of the greater values that are `left` to a set with this sum of weights, in every
    /// way, and shows `found` each with the total that it gives the group.
    fn each_set(
        &self,
        (set, sum): (Set, i64),
        more: usize,
        mut left: Set,
        found: &mut impl FnMut(Set, i64),
    ) {
        while left.count_ones() as usize >= more {
            let rank = left.trailing_zeros() as usize;
            left &= left - 1;
            let (set, sum) = (set | 1 << rank, self.weights[rank] + self.rest.turn * sum);
            if more == 1 {
                found(set, self.rest.known + sum);
            } else {
                self.each_set((set, sum), more - 1, left, found);
            }
        }
    }
}

/// A case for each total for which every group has sets. `None` if they take too much room.
fn by_total(domains: &[Set], groups: &[(Set, SetsByTotal)]) -> Option<Vec<Tables>> {
    let dependent = groups.iter().find(|(_, sets)| !sets.contains_key(&None));
    let totals = dependent.map_or(vec![None], |(_, sets)| sets.keys().copied().collect());
    let (mut cases, mut size) = (Vec::new(), 0);
    'totals: for total in totals {
        let mut tables = Vec::new();
        for (places, sets) in groups {
            let Some(table) = sets.get(&total).or(sets.get(&None)) else { continue 'totals };
            tables.push((*places, table));
        }
        // The shortest is the likeliest to run out.
        tables.sort_by_key(|(_, table)| table.len());
        let mut case = Tables { domains: domains.to_vec(), ..Tables::default() };
        for (places, table) in tables {
            case.open.push((places, case.sets.len()..case.sets.len() + table.len()));
            case.sets.extend(table);
        }
        size += case.sets.len() + domains.len();
        if size > MAX_SETS {
            return None;
        }
        cases.push(case);
    }
    Some(cases)
}

fn binomial(n: u32, k: u32) -> f64 {
    (0..k).map(|taken| f64::from(n.saturating_sub(taken)) / f64::from(taken + 1)).product()
}

fn set_of(members: impl Iterator<Item = usize>) -> Set {
    members.fold(0, |set, member| set | 1 << member)
}

/// The values that any of some blanks can have.
fn union(domains: &[Set], places: Set) -> Set {
    bits(places).fold(0, |all, place| all | domains[place])
}

fn above_the_least(set: Set) -> Set {
    Set::MAX.unbounded_shl(set.trailing_zeros() + 1)
}

fn below_the_greatest(set: Set) -> Set {
    Set::MAX.unbounded_shr(set.leading_zeros() + 1)
}
