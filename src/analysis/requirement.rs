//! What an equation or a condition requires of one group in a partial square, and the values that this
//! leaves its blanks. Propagation and the deductions of puzzles both go by it.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::remainder::Remainder;
use crate::model::problem::conditions::{Condition, GroupTotal};
use crate::model::problem::equations::{Origin, System, Target};
use crate::model::square::statement::Measure;
use crate::model::square::{BLANK, NumberSet};

#[derive(Clone)]
pub(crate) struct Requirement {
    pub cells: Arc<[usize]>,
    pub origin: Origin,
    pub aim: Aim,
}

#[derive(Clone)]
pub(crate) enum Aim {
    Equal(Measure, i64),
    Among(Measure, Arc<NumberSet>),
    /// The total is none of these, which other groups have.
    Avoid(Measure, Arc<BTreeSet<i64>>),
    /// The first of the two cells holds less than the second.
    Less,
}

impl System {
    /// All that it requires of a partial square. An equation requires nothing until `totals` has the
    /// value of its unknown.
    pub fn requirements(
        &self,
        cells: &[i64],
        totals: &[Option<i64>],
    ) -> impl Iterator<Item = Requirement> {
        let equations = self.equations.iter().filter_map(|equation| {
            let total = match equation.target {
                Target::Number(number) => number,
                Target::Unknown(unknown) => totals[unknown]?,
            };
            let aim = Aim::Equal(equation.measure, total);
            Some(Requirement { cells: Arc::clone(&equation.cells), origin: equation.origin, aim })
        });
        equations.chain(self.conditions.iter().flat_map(|it| it.requirements(cells)))
    }
}

impl Condition {
    fn requirements(&self, cells: &[i64]) -> Vec<Requirement> {
        let requiring = |total: &GroupTotal, aim: Aim| Requirement {
            cells: Arc::clone(&total.cells),
            origin: total.origin,
            aim,
        };
        match self {
            Self::Among(total, set) => {
                vec![requiring(total, Aim::Among(total.measure, set.clone()))]
            }
            Self::Less(pair, origin) => {
                vec![Requirement { cells: (*pair).into(), origin: *origin, aim: Aim::Less }]
            }
            Self::Different(totals) => {
                // The first full group with each total has it by right.
                let (mut taken, mut others) = (BTreeSet::new(), Vec::new());
                for total in totals {
                    let rest = Remainder::new(&total.cells, total.measure, cells);
                    if !(rest.blanks.is_empty() && taken.insert(rest.known)) {
                        others.push(total);
                    }
                }
                let taken = Arc::new(taken);
                let avoiding =
                    |it: &GroupTotal| requiring(it, Aim::Avoid(it.measure, taken.clone()));
                others.into_iter().filter(|_| !taken.is_empty()).map(avoiding).collect()
            }
        }
    }
}

impl Requirement {
    pub fn blanks(&self, cells: &[i64]) -> impl Iterator<Item = usize> {
        self.cells.iter().copied().filter(|&cell| cells[cell] == BLANK)
    }

    /// For each of its blanks, the values that can meet it. `domains` has the increasing values that
    /// each may take, and there are at most two. `None` if it cannot be met.
    pub fn supported(&self, cells: &[i64], domains: &[Vec<i64>]) -> Option<Vec<Vec<i64>>> {
        let (measure, accepts): (_, &dyn Fn(i64) -> bool) = match &self.aim {
            Aim::Equal(measure, wanted) => (measure, &move |total| total == *wanted),
            Aim::Among(measure, set) => (measure, &move |total| set.contains(total)),
            Aim::Avoid(measure, taken) => (measure, &move |total| !taken.contains(&total)),
            Aim::Less => return self.in_order(cells, domains),
        };
        let rest = &Remainder::new(&self.cells, *measure, cells);
        let supported = match (domains, &self.aim) {
            ([], _) => return accepts(rest.known).then(Vec::new),
            ([only], _) => vec![kept(only, |x| accepts(rest.known + rest.weight(x)))],
            ([a, b], &Aim::Equal(_, total)) => {
                vec![with_a_partner(rest, total, a, b), with_a_partner(rest, total, b, a)]
            }
            ([a, b], _) => {
                let change =
                    |x: i64, y: i64| rest.weight(x.max(y)) + rest.turn * rest.weight(x.min(y));
                let fits = |x: i64, y: i64| x != y && accepts(rest.known + change(x, y));
                let with_any =
                    |own, others: &[i64]| kept(own, |x| others.iter().any(|&y| fits(x, y)));
                vec![with_any(a, b), with_any(b, a)]
            }
            _ => unreachable!("there are at most two blanks"),
        };
        (!supported[0].is_empty()).then_some(supported)
    }

    fn in_order(&self, cells: &[i64], domains: &[Vec<i64>]) -> Option<Vec<Vec<i64>>> {
        let mut domains = domains.iter();
        let [less, more] = [0, 1].map(|k| match &cells[self.cells[k]] {
            &BLANK => domains.next().map_or(&[][..], Vec::as_slice),
            value => std::slice::from_ref(value),
        });
        let (&least, &greatest) = less.first().zip(more.last()).filter(|(a, b)| a < b)?;
        let both = [kept(less, |x| x < greatest), kept(more, |x| x > least)];
        let both = both.into_iter().zip(self.cells.iter());
        Some(both.filter(|&(_, &cell)| cells[cell] == BLANK).map(|(values, _)| values).collect())
    }

    /// What is taken of its cells, unless it is about their order.
    pub fn measure(&self) -> Option<Measure> {
        match self.aim {
            Aim::Equal(measure, _) | Aim::Among(measure, _) | Aim::Avoid(measure, _) => {
                Some(measure)
            }
            Aim::Less => None,
        }
    }

    /// What it requires of its group, in words that follow "must have".
    pub fn in_words(&self) -> String {
        match &self.aim {
            Aim::Equal(measure, total) => format!("the {measure} {total}"),
            Aim::Among(measure, set) => format!("a {measure} that is {}", set.in_words()),
            Aim::Avoid(measure, _) => format!("a {measure} unlike the others"),
            Aim::Less if self.cells[0] < self.cells[1] => "increasing values".into(),
            Aim::Less => "decreasing values".into(),
        }
    }
}

fn kept(values: &[i64], test: impl Fn(i64) -> bool) -> Vec<i64> {
    values.iter().copied().filter(|&value| test(value)).collect()
}

/// The values for one blank that give the group this total with some value for the other. The other
/// values are looked up by their weight, so this takes linear time.
fn with_a_partner(rest: &Remainder, total: i64, own: &[i64], others: &[i64]) -> Vec<i64> {
    let mut ends: HashMap<i64, (i64, i64)> = HashMap::with_capacity(others.len());
    for &y in others {
        ends.entry(rest.weight(y)).or_insert((y, y)).1 = y;
    }
    let change = total - rest.known;
    kept(own, |x| {
        let weight = rest.weight(x);
        ends.get(&(rest.turn * (change - weight))).is_some_and(|&(least, _)| least < x)
            || ends.get(&(change - rest.turn * weight)).is_some_and(|&(_, greatest)| greatest > x)
    })
}
