//! The core checker, written from the definition.
//!
//! Every square that this crate hands out has passed [`Square::check`]. Sums are 128 bits wide,
//! so no square of 64-bit entries overflows them.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use super::groups::{Group, groups};
use super::line::residuum_in;
use super::number_set::Property;
use super::statement::{LineKind, Measure, RESIDUUM, Rule, Statement};
use super::{Fault, Line, NumberSet, Square, Total};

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
    /// A partial square, with its [blanks](Square::BLANK), that it must complete.
    pub given: Option<Square>,
    /// A problem's own lines, values, cells and rules.
    pub(crate) stated: Option<Arc<Statement>>,
}

impl Rules {
    /// The cells that are given, each with its value.
    pub(crate) fn given_cells(&self) -> impl Iterator<Item = (usize, i64)> {
        let values = self.stated.as_ref().and_then(|stated| stated.values.as_ref());
        let has_zero = values.is_some_and(|values| values.contains(&0));
        let cells = self.given.iter().flat_map(|given| given.cells.iter().copied().enumerate());
        cells.filter(move |&(_, value)| value != Square::BLANK && (value != 0 || has_zero))
    }

    /// The lines that must have the residuum.
    pub(crate) fn lines(&self, order: usize) -> impl Iterator<Item = Line> + Clone {
        let kinds = self.stated.as_ref().map_or(&LineKind::USUAL[..], |stated| &stated.lines);
        let broken = self.pandiagonal || kinds.contains(&LineKind::BrokenDiagonals);
        let is_asked = move |kind| kind == LineKind::BrokenDiagonals || kinds.contains(&kind);
        Line::with_diagonals(order, if broken { order } else { 1 })
            .filter(move |line| is_asked(line.kind()))
    }
}

/// The checker's verdict on a square.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The residuum that rows, columns and both diagonals share, if they do; in a problem with other
    /// lines, those.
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
        let mut orders = rules.order.into_iter().chain(rules.given.as_ref().map(Self::order));
        let other_order = orders.find(|&order| order != self.order);
        let stated = rules.stated.as_deref().filter(|_| other_order.is_none());
        let values = stated.and_then(|stated| stated.values.as_deref());

        let lines = rules.lines(self.order);
        let (mut residua, mut sorted) = (Vec::with_capacity(4 * self.order), Vec::new());
        residua.extend(lines.clone().map(|line| residuum_in(&mut sorted, self.line(line))));
        let measured = stated.map_or_else(Vec::new, |stated| self.measure(stated));
        let mut named = by_name(&measured);
        // The unbroken lines say what the residuum is, if there are any.
        let witnesses =
            match lines.clone().filter(|it| it.kind() != LineKind::BrokenDiagonals).count() {
                0 => &[&residua[..], named.get(RESIDUUM).map_or(&[], Vec::as_slice)].concat(),
                unbroken => &residua[..unbroken],
            };
        let expected = rules.residuum.unwrap_or_else(|| commonest(witnesses));
        let mut faults: Vec<Fault> = lines
            .zip(residua.iter().copied())
            .filter(|&(_, found)| found != expected)
            .map(|(line, found)| Fault::Residuum { line, found, expected })
            .collect();
        if !rules.allow_non_normal {
            faults.extend(self.value_faults(values));
        }
        if rules.additive {
            faults.extend(self.sum_faults());
        }
        if rules.associated {
            keep_some(&mut faults, self.opposite_faults(values, !rules.allow_non_normal));
        }
        if let Some(stated) = stated {
            named.insert(RESIDUUM, vec![expected]);
            keep_some(&mut faults, self.group_faults(&measured, &named));
            keep_some(&mut faults, self.direction_faults(stated));
            keep_some(&mut faults, self.cell_faults(stated));
        }
        match other_order {
            Some(expected) => faults.push(Fault::Order { found: self.order, expected }),
            None => keep_some(&mut faults, self.given_faults(rules)),
        }
        Report { residuum: witnesses.iter().copied().all_equal_value().ok(), faults }
    }

    /// What each unknown but the residuum comes to: in most of its groups, if they differ.
    pub(crate) fn totals(&self, rules: &Rules) -> IndexMap<String, i128> {
        let stated = rules.stated.as_ref().filter(|_| rules.order == Some(self.order));
        by_name(&stated.map_or_else(Vec::new, |stated| self.measure(stated)))
            .into_iter()
            .filter(|(name, _)| *name != RESIDUUM)
            .map(|(name, found)| (name.into(), commonest(&found)))
            .collect()
    }

    fn measure<'a>(&self, stated: &'a Statement) -> Vec<Measured<'a>> {
        let mut measured = Vec::new();
        for (rule, number) in stated.own_rules().iter().zip(1..) {
            let groups = groups(rule, number, self.order);
            for (measure, total) in rule.totals() {
                let found = groups.iter().map(|group| measure.of(group.entries(self))).collect();
                measured.push(Measured { rule, number, measure, total, found });
            }
        }
        measured
    }

    fn group_faults(
        &self,
        measured: &[Measured<'_>],
        named: &IndexMap<&str, Vec<i128>>,
    ) -> impl Iterator<Item = Fault> {
        let commonest: IndexMap<&str, i128> =
            named.iter().map(|(&name, found)| (name, commonest(found))).collect();
        measured.iter().flat_map(move |Measured { rule, number, measure, total, found }| {
            // There can be millions of groups, so they are listed again only to name a fault.
            let groups = std::cell::LazyCell::new(|| groups(rule, *number, self.order));
            let name = |index: usize| groups[index].name.to_string();
            let (mut faults, mut firsts) = (Vec::new(), HashMap::new());
            for (index, &found) in found.iter().enumerate() {
                let unless_it_is = |expected: i128| {
                    (found != expected).then(|| {
                        let (group, measure) = (name(index), measure.to_string());
                        Fault::Group { group, measure, found, expected }
                    })
                };
                faults.extend(match total.of_group(index) {
                    Total::Number(number) => unless_it_is(i128::from(*number)),
                    Total::Name(name) => unless_it_is(commonest[name.as_str()]),
                    Total::Set(set) => (!is_in(set, found)).then(|| {
                        let (group, measure) = (name(index), measure.to_string());
                        Fault::Total { group, measure, found, allowed: set.to_string() }
                    }),
                    Total::Different => firsts.insert(found, index).map(|earlier| {
                        let (group, other) = (name(index), name(earlier));
                        Fault::Equal { group, other, measure: measure.to_string(), found }
                    }),
                    Total::Each(_) => unreachable!("the builder refuses a list within a list"),
                });
            }
            faults
        })
    }

    fn direction_faults(&self, stated: &Statement) -> impl Iterator<Item = Fault> {
        let rules = stated.own_rules().iter().zip(1..);
        rules.filter(|(rule, _)| rule.increasing || rule.decreasing).flat_map(|(rule, number)| {
            let fault = |group: Group<'_>| {
                let found = group.entries(self).collect_vec();
                let (direction, holds) = if rule.increasing {
                    ("increasing", found.is_sorted_by(|a, b| a < b))
                } else {
                    ("decreasing", found.is_sorted_by(|a, b| a > b))
                };
                let (group, direction) = (&group.name, direction.into());
                (!holds).then(|| Fault::Direction { group: group.to_string(), direction, found })
            };
            groups(rule, number, self.order).into_iter().filter_map(fault)
        })
    }

    fn cell_faults(&self, stated: &Statement) -> impl Iterator<Item = Fault> {
        stated.cells.iter().filter_map(|(&cell, allowed)| {
            let (found, (row, column)) = (self.cells[cell], self.place(cell));
            let fits = is_in(allowed, found.into());
            (!fits).then(|| Fault::Cell { row, column, found, allowed: allowed.to_string() })
        })
    }

    /// Whether it holds each of 1…n² once.
    pub fn is_normal(&self) -> bool {
        self.value_faults(None).next().is_none()
    }

    /// Whether rows, columns and both diagonals share one sum.
    pub fn is_additive(&self) -> bool {
        Line::usual(self.order).map(|line| self.sum(line)).all_equal()
    }

    /// Whether all pairs of cells opposite through the centre share one sum.
    pub fn is_associated(&self) -> bool {
        self.opposite_faults(None, false).next().is_none()
    }

    /// Whether all lines, the broken diagonals included, share one residuum.
    pub fn is_pandiagonal(&self) -> bool {
        // The broken diagonals are the likeliest to differ.
        let broken = (1..self.order).map(Line::Diagonal).take(2);
        let mut sorted = Vec::new();
        let lines = broken.chain(Line::with_broken_diagonals(self.order));
        lines.map(|line| residuum_in(&mut sorted, self.line(line))).all_equal()
    }

    fn sum(&self, line: Line) -> i128 {
        self.line(line).map(i128::from).sum()
    }

    /// `values` are those that it must hold, in increasing order, if they are not 1…n². Of a pool,
    /// none is missing.
    fn value_faults(&self, values: Option<&[i64]>) -> impl Iterator<Item = Fault> {
        let mut occurrences = vec![0_u8; values.map_or(self.cells.len(), <[i64]>::len)];
        let is_pool = occurrences.len() > self.cells.len();
        let mut outside = Vec::new();
        for &value in &self.cells {
            let index = match values {
                Some(values) => values.binary_search(&value).ok(),
                None => usize::try_from(value).ok().and_then(|value| value.checked_sub(1)),
            };
            match index.and_then(|index| occurrences.get_mut(index)) {
                Some(count) => *count = count.saturating_add(1),
                None => outside.push(value),
            }
        }
        let value = |index: usize| values.map_or(index as i64 + 1, |values| values[index]);
        let missing = occurrences.iter().positions(|&count| count == 0).map(value).collect_vec();
        let repeated = occurrences.iter().positions(|&count| count > 1).map(value).collect_vec();
        [
            (!missing.is_empty() && !is_pool).then_some(Fault::Missing { values: missing }),
            (!repeated.is_empty()).then_some(Fault::Repeated { values: repeated }),
            (!outside.is_empty()).then_some(Fault::OutOfRange { values: outside }),
        ]
        .into_iter()
        .flatten()
    }

    fn sum_faults(&self) -> impl Iterator<Item = Fault> {
        let sums = Line::usual(self.order).map(|line| self.sum(line)).collect_vec();
        let expected = commonest(&sums);
        Line::usual(self.order)
            .zip(sums)
            .filter(move |&(_, found)| found != expected)
            .map(move |(line, found)| Fault::Sum { line, found, expected })
    }

    /// Among `values` of a problem's own, the centre is in no pair. With a pool, any one sum will do.
    fn opposite_faults(&self, values: Option<&[i64]>, normal: bool) -> impl Iterator<Item = Fault> {
        let size = self.cells.len();
        let pairs = if values.is_some() { size / 2 } else { size.div_ceil(2) };
        let sum = move |cell: usize| {
            i128::from(self.cells[cell]) + i128::from(self.cells[size - 1 - cell])
        };
        let expected = match values.unwrap_or(&self.cells).iter().minmax().into_option() {
            _ if values.is_some_and(|pool| pool.len() > size) => {
                commonest(&(0..pairs).map(sum).collect_vec())
            }
            Some((&least, &greatest)) if !normal || values.is_some() => {
                i128::from(least) + i128::from(greatest)
            }
            _ => size as i128 + 1,
        };
        (0..pairs).filter_map(move |cell| {
            let found = sum(cell);
            let (row, column) = self.place(cell);
            (found != expected).then_some(Fault::Opposite { row, column, found, expected })
        })
    }

    fn given_faults(&self, rules: &Rules) -> impl Iterator<Item = Fault> {
        rules.given_cells().filter_map(move |(cell, expected)| {
            let (found, (row, column)) = (self.cells[cell], self.place(cell));
            (found != expected).then_some(Fault::Given { row, column, found, expected })
        })
    }

    /// The row and column of a cell, counted from 1.
    pub(crate) fn place(&self, cell: usize) -> (usize, usize) {
        (cell / self.order + 1, cell % self.order + 1)
    }
}

/// What each group of a rule comes to, and what it should.
struct Measured<'a> {
    rule: &'a Rule,
    /// The rule's place, from 1.
    number: usize,
    measure: Measure,
    total: &'a Total,
    found: Vec<i128>,
}

/// What the groups under each name come to.
fn by_name<'a>(measured: &[Measured<'a>]) -> IndexMap<&'a str, Vec<i128>> {
    let mut named: IndexMap<&str, Vec<i128>> = IndexMap::new();
    for Measured { total, found, .. } in measured {
        for (index, &found) in found.iter().enumerate() {
            if let Some(name) = total.of_group(index).name() {
                named.entry(name).or_default().push(found);
            }
        }
    }
    named
}

/// The engines have a test of their own.
fn is_in(set: &NumberSet, number: i128) -> bool {
    // No total of any problem's values comes near this, and trial division would take minutes.
    const MAX_PRIME: i128 = 1 << 50;
    let has = |property: &Property| match property {
        Property::Odd => number & 1 == 1,
        Property::Even => number & 1 == 0,
        Property::Prime => {
            let mut divisors = (2..).take_while(|divisor| divisor * divisor <= number);
            (2..MAX_PRIME).contains(&number) && !divisors.any(|divisor| number % divisor == 0)
        }
        Property::Square => number.checked_isqrt().is_some_and(|root| root * root == number),
    };
    set.0.iter().any(|term| {
        term.low.is_none_or(|low| number >= low.into())
            && term.high.is_none_or(|high| number <= high.into())
            && term.properties.iter().all(has)
    })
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
        return values.first().copied().unwrap_or(0);
    }
    let counts = values.iter().counts();
    *values.iter().min_by_key(|value| Reverse(counts[value])).unwrap_or(&0)
}
