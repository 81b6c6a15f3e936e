//! The squares of any problem whose groups stand where they are, held by given cells or by rules.
//!
//! The blanks are filled in a [fixed order](cell_order). A value is kept only if each group that
//! it finishes has its total and meets its conditions. The first group to be finished under an unknown settles that. A blank that
//! the sums [force](implied_sums) is filled as soon as they do. Where few values are left, [tables](lookahead) first
//! choose the set of values of each group.

pub(super) mod cell_order;
mod implied_sums;
mod lookahead;
#[cfg(test)]
mod tests;
mod traversal;

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use itertools::Itertools;

use crate::analysis::propagation::Domains;
use crate::analysis::remainder::Remainder;
use crate::analysis::symmetry::Symmetries;
use crate::model::problem::Problem;
use crate::model::problem::conditions::Condition;
use crate::model::problem::equations::{R, Target};
use crate::run::budget::Budget;
use crate::run::random::PortableRng;
use cell_order::{OpenGroup, Test, filling_order, open_groups};
use implied_sums::{Implied, Sums};
use lookahead::Tables;

/// The tables grow with the square of the blanks.
pub(super) const MAX_BLANKS: usize = 1024;

/// The values that no cell is given are known by their rank.
type Rank = usize;

pub(super) struct Completion {
    problem: Problem,
    values: Vec<i64>,
    blanks: Vec<Blank>,
    /// Whether the sums contradict each other, or the given cells break a condition.
    is_void: bool,
    /// The totals of the groups that are given whole, each with the condition that makes it differ.
    taken: Vec<(usize, i64)>,
    /// Whether the squares are split into units. Otherwise one unit has them all.
    is_split: bool,
    /// One square of each orbit under these is visited.
    pub symmetries: Symmetries,
}

/// A blank, with the groups of which it is the last.
struct Blank {
    cell: usize,
    /// Its terms are places in the order of filling.
    forced: Option<Implied>,
    finishes: Vec<Finish>,
    /// The number of equations on those.
    equations: usize,
    /// The earlier blanks that must have less, by a rule or to break the symmetries, and those that must
    /// have more.
    above: Vec<usize>,
    below: Vec<usize>,
    /// The given values that it must lie strictly between.
    between: (i64, i64),
}

struct Finish {
    targets: Vec<Target>,
    tests: Vec<Test>,
    /// Whether it is worth a [table](lookahead).
    is_tight: bool,
    rest: Remainder,
    /// Its other blanks, by their places in the order of filling.
    earlier: Vec<usize>,
    /// By rank.
    weights: Vec<i64>,
}

impl Finish {
    /// What its group comes to with this rank, and these in increasing order in the other blanks.
    #[inline]
    fn total(&self, others: &[Rank], rank: Rank) -> i64 {
        let add = |sum: i64, &rank: &Rank| self.weights[rank] + self.rest.turn * sum;
        let (below, above) = others.split_at(others.iter().filter(|&&other| other < rank).count());
        self.rest.known + above.iter().fold(add(below.iter().fold(0, add), &rank), add)
    }
}

/// The ranks that each blank tries, under one residuum.
pub(super) struct Choices {
    /// The unknowns that are settled from the start.
    totals: Vec<Option<i64>>,
    ranks: Vec<Vec<Rank>>,
    /// Where there are tables, the ones to start with.
    cases: Option<Vec<Tables>>,
}

impl Choices {
    pub fn shuffle(&mut self, rng: &mut Rng) {
        for ranks in &mut self.ranks {
            rng.permute(ranks);
        }
        if let Some(cases) = &mut self.cases {
            rng.permute(cases);
            for case in cases {
                case.shuffle(rng);
            }
        }
    }
}

impl Completion {
    pub fn new(problem: &Problem, symmetries: Symmetries, budget: &Budget<'_>) -> Option<Self> {
        let groups = open_groups(problem, budget)?;
        let order = filling_order(problem, &groups, budget)?;
        let values = Domains::plain(problem).left().to_vec();
        let all = (!problem.is_pool()).then(|| values.iter().sum());
        let sums = Sums::new(problem, &groups, &order, all, budget)?;
        let mut blanks = forced_first(&order, &sums);
        let order = blanks.iter().map(|blank| blank.cell).collect_vec();
        let places: HashMap<usize, usize> = order.iter().copied().zip(0..).collect();
        let (mut is_void, mut taken) = (sums.clash(), Vec::new());
        for group in groups {
            budget.spend(4 * values.len())?;
            let (is_tight, OpenGroup { rest, targets, tests }) = (group.is_tight(), group);
            let mut earlier = rest.blanks.iter().map(|cell| places[cell]).sorted().collect_vec();
            let Some(last) = earlier.pop() else {
                is_void |= !tests.iter().all(|test| test.passes(rest.known, &mut taken));
                continue;
            };
            let weights = values.iter().map(|&value| rest.weight(value)).collect();
            blanks[last].equations += targets.len() + tests.len();
            blanks[last].finishes.push(Finish { targets, tests, is_tight, rest, earlier, weights });
        }
        for condition in &problem.system().conditions {
            match *condition {
                Condition::Less(pair, _) => {
                    is_void |= !put_in_order(problem, pair, &places, &mut blanks)
                }
                // Their groups have them as tests.
                Condition::Among(..) | Condition::Different(_) => {}
            }
        }
        for (less, greater) in symmetries.inequalities_along(order.into_iter()) {
            if let Some((&less, &greater)) = places.get(&less).zip(places.get(&greater)) {
                blanks[greater].above.push(less);
            }
        }
        Some(Self {
            problem: problem.clone(),
            values,
            blanks,
            is_void,
            taken,
            is_split: true,
            symmetries,
        })
    }

    pub fn cells(&self) -> impl Iterator<Item = usize> {
        self.blanks.iter().map(|blank| blank.cell)
    }

    /// About how many values a count of one part tries without tables, if groups were independent.
    pub fn tries(&self) -> f64 {
        let (problem, domains) = (&self.problem, Domains::plain(&self.problem));
        let n = problem.order as f64;
        let spread = problem.value_span() as f64;
        let mut settled = HashSet::new();
        if problem.is_classic() || problem.residuum.is_some() {
            settled.insert(Target::Unknown(R));
        }
        let (mut nodes, mut effort) = (1.0_f64, 0.0);
        for (blank, free) in self.blanks.iter().zip((1..=self.values.len()).rev()) {
            effort += nodes * free as f64;
            nodes *= free as f64 * domains.of(blank.cell).len() as f64 / self.values.len() as f64;
            nodes *= match &blank.forced {
                _ if self.is_void => 0.0,
                None => 1.0,
                Some(sum) if sum.terms.len() <= 1 => 1.0 / free as f64,
                Some(_) => 1.4 / n.sqrt() / spread,
            };
            for finish in &blank.finishes {
                for &target in &finish.targets {
                    let settles = matches!(target, Target::Unknown(_)) && settled.insert(target);
                    if !settles && finish.rest.turn < 0 {
                        nodes *= 0.8 * n.sqrt() / spread;
                    }
                }
            }
            nodes = nodes.max(1.0);
        }
        effort / self.symmetries.len() as f64
    }

    /// A unit fixes the ranks of the first two blanks, or of one where there are many.
    pub fn units(&self) -> usize {
        self.values.len().pow(self.fixed())
    }

    /// Numbers that settle which squares each unit has.
    pub fn definition(&self) -> Vec<u64> {
        let fixed = || self.cells().take(self.fixed() as usize);
        let mut numbers = self.symmetries.definition(fixed());
        numbers.extend(fixed().map(|cell| cell as u64));
        numbers
    }

    fn fixed(&self) -> u32 {
        if self.is_split { fixed_among(self.blanks.len()) as u32 } else { 0 }
    }

    /// The [choices](Self::choices) for a search, which has no need of numbered units. It gives those up
    /// where they would make tables too dear, as in a small square with many values.
    pub fn choices_for_a_search(&mut self, residuum: Option<i64>) -> Option<Choices> {
        let choices = self.choices(residuum)?;
        if choices.cases.is_some() {
            return Some(choices);
        }
        self.is_split = false;
        let with_tables = self.choices(residuum).filter(|it| it.cases.is_some());
        self.is_split = with_tables.is_none();
        with_tables.or(Some(choices))
    }

    /// `None` if the sums or the given cells rule the residuum out.
    pub fn choices(&self, residuum: Option<i64>) -> Option<Choices> {
        if self.is_void {
            return None;
        }
        let domains = Domains::narrowed(&self.problem.clone().with_residuum(residuum)).ok()?;
        let ranks = |blank: &Blank| {
            domains
                .of(blank.cell)
                .iter()
                .filter(|&&value| blank.between.0 < value && value < blank.between.1)
                .filter_map(|v| self.values.binary_search(v).ok())
                .collect()
        };
        let ranks: Vec<Vec<Rank>> = self.blanks.iter().map(ranks).collect();
        let cases = self.cases(&ranks, &domains.totals, self.tries());
        Some(Choices { totals: domains.totals, ranks, cases })
    }
}

impl Test {
    /// Whether a group may have this total. One that must differ is added to those that are `taken`.
    #[inline]
    fn passes(&self, total: i64, taken: &mut Vec<(usize, i64)>) -> bool {
        match *self {
            Self::Among(ref set) => set.contains(total),
            Self::Different(condition) => {
                let is_new = !taken.contains(&(condition, total));
                taken.push((condition, total));
                is_new
            }
        }
    }
}

/// Has the first cell hold less than the second, and says whether their given values allow that.
fn put_in_order(
    problem: &Problem,
    pair: [usize; 2],
    places: &HashMap<usize, usize>,
    blanks: &mut [Blank],
) -> bool {
    let [less, more] = pair.map(|cell| problem.given(cell).ok_or_else(|| places[&cell]));
    match (less, more) {
        (Ok(less), Ok(more)) => return less < more,
        (Ok(value), Err(more)) => blanks[more].between.0 = value.max(blanks[more].between.0),
        (Err(less), Ok(value)) => blanks[less].between.1 = value.min(blanks[less].between.1),
        (Err(less), Err(more)) if less < more => blanks[more].above.push(less),
        (Err(less), Err(more)) => blanks[less].below.push(more),
    }
    true
}

/// How many of the first blanks a unit fixes.
fn fixed_among(blanks: usize) -> usize {
    blanks.min(if blanks <= 64 { 2 } else { 1 })
}

/// The blanks in an order, but each that is forced right after the last that it depends on. Those that
/// a unit fixes stay, so the units do not depend on what elimination finds.
fn forced_first(order: &[usize], sums: &Sums) -> Vec<Blank> {
    let fixed = fixed_among(order.len());
    let mut blanks = Vec::new();
    for (place, &cell) in order.iter().enumerate() {
        let forced = sums.forcing(place);
        let due = match &forced {
            Some(sum) if place >= fixed => sum.terms.last().map_or(0, |it| it.0).max(fixed - 1),
            _ => place,
        };
        let blank = Blank {
            cell,
            forced,
            finishes: Vec::new(),
            equations: 0,
            above: Vec::new(),
            below: Vec::new(),
            between: (i64::MIN, i64::MAX),
        };
        blanks.push((due, place, blank));
    }
    blanks.sort_by_key(|&(due, place, _)| (due, place));
    let moved: HashMap<usize, usize> = blanks.iter().map(|&(_, place, _)| place).zip(0..).collect();
    for (.., blank) in &mut blanks {
        for (place, _) in blank.forced.iter_mut().flat_map(|sum| &mut sum.terms) {
            *place = moved[place];
        }
    }
    blanks.into_iter().map(|(.., blank)| blank).collect()
}
