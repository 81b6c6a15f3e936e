//! A problem's rules as equations and conditions on groups of cells: all that the general engines see of them.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use itertools::Itertools;

use super::conditions::{Condition, GroupTotal, TotalKey};
use super::groups::{Family, Filter, Member};
use super::{FAR, Problem};
use crate::model::square::statement::{LineKind, Measure, Preset, RESIDUUM, Rule};
use crate::model::square::{Line, NumberSet, Total};
use crate::run::budget::Budget;

/// The unknown that is the square's residuum.
pub(crate) const R: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    Number(i64),
    /// An index into [`System::unknowns`].
    Unknown(usize),
}

/// The sum or the residuum of some cells is its target.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// Positions row by row, in increasing order.
    pub cells: Arc<[usize]>,
    pub measure: Measure,
    pub target: Target,
    pub origin: Origin,
}

impl Equation {
    /// Its left side.
    pub fn total(&self) -> GroupTotal {
        GroupTotal { cells: Arc::clone(&self.cells), measure: self.measure, origin: self.origin }
    }
}

/// Which group of which rule an equation is about. There can be millions, so none holds its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// An index into [`System::rules`].
    pub rule: u16,
    /// `None` for a group that is no line.
    pub kind: Option<LineKind>,
    /// The line's place among its kind, where the group's word starts in the map, or for a pair its
    /// first cell and any move from there.
    pub place: u32,
}

/// Groups that have one sum, and between them every cell once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cover {
    pub first: Origin,
    pub groups: i64,
    pub target: Target,
}

#[derive(Debug)]
pub(crate) struct System {
    pub order: usize,
    /// The first is that of the problem's `lines`.
    pub rules: Vec<Rule>,
    pub equations: Vec<Equation>,
    pub conditions: Vec<Condition>,
    /// The sets that those demand of each total.
    pub sets: HashMap<TotalKey, Vec<Arc<NumberSet>>>,
    /// For each unknown, the indices of its equations.
    pub by_unknown: Vec<Vec<u32>>,
    /// Their names. The first is the square's residuum, even if no equation has it.
    pub unknowns: Vec<String>,
    /// In a pool, where counting settles nothing: the sums that bound what all cells add up to.
    pub covers: Vec<Cover>,
    /// The unknowns that counting settles, with their values. Their equations have those as targets.
    pub forced: Vec<(String, i64)>,
    /// Why counting leaves no solution, if it does.
    pub clash: Option<String>,
}

impl System {
    /// The equations on the groups that are wanted.
    pub(super) fn new(problem: &Problem, wanted: Filter<'_>, budget: &Budget<'_>) -> Option<Self> {
        let n = problem.order;
        let mut rules = vec![Rule::on(problem.stated.lines.iter().copied()).residuum(RESIDUUM)];
        rules.extend_from_slice(&problem.stated.rules);
        let mut builder = SystemBuilder::new(problem, &rules);
        // Rules on the same lines share them.
        let mut lines = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            builder.begin_rule();
            for &kind in &rule.on {
                let family = lines
                    .entry((kind, rule.within))
                    .or_insert_with(|| Family::of_lines(kind, rule.within, n, wanted));
                let origin = Origin { rule: index as u16, kind: Some(kind), place: 0 };
                builder.add(rule, origin, family);
                budget.spend(family.members * if kind.is_a_line() { 1 } else { 16 })?;
            }
            let family = match (&rule.map, rule.preset) {
                (Some(map), _) => Family::of_map(map, wanted),
                (_, Some(Preset::Opposites)) => Family::of_opposites(n, wanted),
                (_, Some(Preset::Centre)) => Family::of_centre(n),
                _ => continue,
            };
            builder.add(rule, Origin { rule: index as u16, kind: None, place: 0 }, &family);
            budget.spend(16 * problem.size())?;
        }
        Some(builder.finish())
    }

    /// The equations that have this unknown.
    pub fn with(&self, unknown: usize) -> impl Iterator<Item = &Equation> + Clone {
        self.by_unknown[unknown].iter().map(|&index| &self.equations[index as usize])
    }
}

/// A system in the making.
struct SystemBuilder<'a> {
    system: System,
    unknowns: HashMap<&'a str, usize>,
    /// The sum of all cells, if that is known.
    all: Option<i64>,
    /// The unknowns that counting settles.
    forced: BTreeMap<Target, i64>,
    /// The number of the current rule's groups so far, and by measure its totals that must differ.
    groups: usize,
    different: BTreeMap<Measure, Vec<GroupTotal>>,
}

impl<'a> SystemBuilder<'a> {
    fn new(problem: &Problem, rules: &[Rule]) -> Self {
        let system = System {
            order: problem.order,
            rules: rules.into(),
            equations: Vec::new(),
            conditions: Vec::new(),
            sets: HashMap::new(),
            by_unknown: Vec::new(),
            unknowns: vec![RESIDUUM.into()],
            covers: Vec::new(),
            forced: Vec::new(),
            clash: None,
        };
        let all = problem.value_sum();
        let (forced, different) = Default::default();
        Self { system, unknowns: [(RESIDUUM, R)].into(), all, forced, groups: 0, different }
    }

    fn begin_rule(&mut self) {
        let different = std::mem::take(&mut self.different).into_values();
        self.system.conditions.extend(different.map(Condition::Different));
        self.groups = 0;
    }

    fn add(&mut self, rule: &'a Rule, origin: Origin, family: &Family) {
        // No two groups of a family on the whole square meet, if they have only as many cells as it has.
        // Pairs always overlap.
        let order = self.system.order;
        let is_whole = origin.kind.and(rule.within).is_none_or(|within| within.order == order);
        let covers_once = is_whole
            && origin.kind.is_none_or(LineKind::is_a_line)
            && family.members == order.pow(2);
        let first = Origin { place: family.first_place, ..origin };
        for (measure, total) in rule.totals() {
            if measure == Measure::Sum && covers_once {
                self.cover(first, family.count, total);
            }
            // An unknown has its index whether or not any of its groups is wanted.
            for name in total.items().iter().filter_map(Total::name) {
                self.unknown(name);
            }
            self.add_totals(origin, family, measure, total);
        }
        for Member { place, cells, .. } in &family.groups {
            for (&a, &b) in cells.iter().tuple_windows() {
                let pairs = [rule.increasing.then_some([a, b]), rule.decreasing.then_some([b, a])];
                let less = |pair| Condition::Less(pair, Origin { place: *place, ..origin });
                self.system.conditions.extend(pairs.into_iter().flatten().map(less));
            }
        }
        self.groups += family.count;
    }

    fn add_totals(&mut self, origin: Origin, family: &Family, measure: Measure, total: &'a Total) {
        let shared = if let Total::Set(set) = total { Some(Arc::new(set.clone())) } else { None };
        for Member { index, place, cells } in family.groups.iter().cloned() {
            let origin = Origin { place, ..origin };
            let target = match total.of_group(self.groups + index as usize) {
                Total::Number(number) => Target::Number(*number),
                Total::Name(name) => self.unknown(name),
                Total::Set(set) => {
                    let set = shared.clone().unwrap_or_else(|| Arc::new(set.clone()));
                    let total = GroupTotal { cells, measure, origin };
                    self.system.sets.entry(total.key()).or_default().push(Arc::clone(&set));
                    self.system.conditions.push(Condition::Among(total, set));
                    continue;
                }
                Total::Different => {
                    let total = GroupTotal { cells, measure, origin };
                    self.different.entry(measure).or_default().push(total);
                    continue;
                }
                Total::Each(_) => unreachable!("the builder refuses a list within a list"),
            };
            self.system.equations.push(Equation { cells, measure, target, origin });
        }
    }

    fn unknown(&mut self, name: &'a str) -> Target {
        Target::Unknown(*self.unknowns.entry(name).or_insert_with(|| {
            self.system.unknowns.push(name.into());
            self.system.unknowns.len() - 1
        }))
    }

    /// Draws what follows from this total as the sum of some groups that hold every cell once.
    fn cover(&mut self, first: Origin, groups: usize, total: &'a Total) {
        let hull = |index: usize| match total.of_group(self.groups + index) {
            Total::Number(number) => *number..=*number,
            Total::Set(set) => set.hull(),
            Total::Name(_) | Total::Different | Total::Each(_) => -FAR..=FAR,
        };
        let ends = (0..groups).map(hull).map(|hull| [*hull.start(), *hull.end()].map(i128::from));
        let [least, most] = ends.fold([0, 0], |sums, ends| [sums[0] + ends[0], sums[1] + ends[1]]);
        match (total, self.all) {
            (Total::Number(number), _) => self.share_out(first, groups, Target::Number(*number)),
            (Total::Name(name), _) => {
                let target = self.unknown(name);
                self.share_out(first, groups, target);
            }
            (_, Some(all)) if !(least..=most).contains(&all.into()) => {
                let name = self.system.name(first);
                let bound = if least > all.into() {
                    format!("least {least}")
                } else {
                    format!("most {most}")
                };
                self.system.clash.get_or_insert(format!(
                    "counting: {name} is one of {groups} groups that together hold values of sum \
                     {all}, but their sums add up to at {bound}"
                ));
            }
            _ => {}
        }
    }

    /// Groups that share out all values in equal sums can have only one sum. No search finds that.
    fn share_out(&mut self, first: Origin, groups: usize, target: Target) {
        let count = groups as i64;
        let Some(all) = self.all else {
            return self.system.covers.push(Cover { first, groups: count, target });
        };
        let asked = match target {
            Target::Number(number) => number,
            Target::Unknown(R) => all / count,
            Target::Unknown(_) => *self.forced.entry(target).or_insert(all / count),
        };
        if asked.checked_mul(count) != Some(all) && self.system.clash.is_none() {
            let sum = if all % count == 0 { format!("the sum {asked}") } else { "one sum".into() };
            self.system.clash = Some(format!(
                "counting: {} is one of {count} groups that together hold values of sum {all}, so \
                 they cannot all have {sum}",
                self.system.name(first)
            ));
        }
    }

    fn finish(mut self) -> System {
        self.begin_rule();
        let Self { mut system, forced, .. } = self;
        for (unknown, name) in system.unknowns.iter().enumerate() {
            let number = forced.get(&Target::Unknown(unknown));
            system.forced.extend(number.map(|&number| (name.clone(), number)));
        }
        system.by_unknown = vec![Vec::new(); system.unknowns.len()];
        for (equation, index) in system.equations.iter_mut().zip(0..) {
            if let Some(&number) = forced.get(&equation.target) {
                equation.target = Target::Number(number);
            } else if let Target::Unknown(unknown) = equation.target {
                system.by_unknown[unknown].push(index);
            }
        }
        system
    }
}

impl Problem {
    /// The row, column or unbroken diagonal to which an equation gives the square's residuum.
    pub(crate) fn line_of(&self, equation: &Equation) -> Option<Line> {
        let is_usual =
            equation.measure == Measure::Residuum && equation.target == Target::Unknown(R);
        let is_it = |line: &Line| line.cells(self.order).eq(equation.cells.iter().copied());
        Line::usual(self.order).filter(|_| is_usual).find(is_it)
    }
}
