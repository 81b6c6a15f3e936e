//! The symmetries of a problem, and the one place that breaks them.
//!
//! A symmetry is a permutation of the cells that maps solutions to solutions. Candidates come from
//! three known groups, and only those are kept that map the domains, equations and conditions of the
//! problem at hand to themselves; what is left of a group is again a group.
//!
//! All entries differ, so no symmetry but the identity fixes a solution, and a stabiliser chain
//! picks exactly one solution from each orbit: a cell must hold the least entry of its orbit under
//! the symmetries that fix all earlier cells (Puget's method for all-different problems).

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexSet;
use itertools::{Itertools, iproduct};

use super::propagation::Domains;
use crate::model::problem::Problem;
use crate::model::problem::conditions::Condition;
use crate::model::problem::equations::{R, Target};
use crate::model::square::statement::Measure;
use crate::model::square::{Line, NumberSet, Square};
use crate::run::budget::{Budget, unlimited};

/// At most this many pairs of opposite rows are permuted, which keeps the group small enough to
/// list. Up to order 7 that is all of them.
const PERMUTED_PAIRS: usize = 3;

/// Up to these orders, all (n!)² arrangements of rows and columns are tried, and all n² shifts.
const MAX_FREE_ORDER: usize = 5;
const MAX_SHIFTED_ORDER: usize = 32;

/// Where each cell goes.
type Permutation = Vec<usize>;

/// A group of symmetries of a problem.
#[derive(Clone, Debug)]
pub(crate) struct Symmetries {
    order: usize,
    elements: Vec<Permutation>,
    /// The line that the stabiliser chain starts along.
    first: Line,
}

impl Symmetries {
    /// The group of the identity alone.
    pub fn trivial(order: usize) -> Self {
        Self { order, elements: vec![(0..order * order).collect()], first: Line::Diagonal(0) }
    }

    /// The largest group of known symmetries that the problem has. Stored counts rely on the choice.
    pub fn of(problem: &Problem, budget: &Budget<'_>) -> Option<Self> {
        let (n, pattern) = (problem.order, Pattern::new(problem, budget)?);
        let residua = problem.system().with(R).filter(|it| it.measure == Measure::Residuum);
        let has = |line: Line| residua.clone().any(|it| it.cells.iter().copied().eq(line.cells(n)));
        let is_free = !has(Line::Diagonal(0));
        if is_free && n <= MAX_FREE_ORDER {
            let orders = (0..n).permutations(n);
            let elements =
                pattern.kept(&iproduct!(orders.clone(), orders).collect_vec(), budget)?;
            return Some(Self { order: n, elements, first: Line::Row(0) });
        }
        let mut elements = pattern.kept(&with_flips(&centrosymmetric(n)), budget)?;
        if (is_free || has(Line::Diagonal(1))) && n <= MAX_SHIFTED_ORDER {
            let shifted = pattern.kept(&with_flips(&shifts(n)), budget)?;
            if shifted.len() > elements.len() {
                elements = shifted;
            }
        }
        Some(Self { order: n, elements, first: Line::Diagonal(0) })
    }

    /// How many solutions each orbit has.
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// All cells, in the order in which the stabiliser chain fixes them.
    pub fn base(&self) -> impl Iterator<Item = usize> {
        self.first.cells(self.order).chain(0..self.order * self.order).unique()
    }

    /// Pairs of cells (a, b) such that exactly one solution of each orbit has a < b for them all.
    pub fn inequalities(&self) -> Vec<(usize, usize)> {
        self.inequalities_along(self.base())
    }

    /// The same for another order of the cells, which may leave out those that no symmetry moves.
    pub fn inequalities_along(&self, base: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
        let mut stabiliser = self.elements.iter().collect_vec();
        let mut pairs = Vec::new();
        for cell in base {
            let orbit: BTreeSet<usize> = stabiliser.iter().map(|element| element[cell]).collect();
            pairs.extend(
                orbit.into_iter().filter(|&other| other != cell).map(|other| (cell, other)),
            );
            stabiliser.retain(|element| element[cell] == cell);
        }
        pairs
    }

    /// Numbers that settle which solution of each orbit is kept, as far as these cells show.
    pub fn definition(&self, base: impl Iterator<Item = usize>) -> Vec<u64> {
        let mut numbers = vec![self.len() as u64];
        for (less, greater) in self.inequalities_along(base) {
            numbers.extend([less as u64, greater as u64]);
        }
        numbers
    }

    /// The images of a square, itself first.
    pub fn images(&self, square: &Square) -> impl Iterator<Item = Square> {
        self.images_where(square, |_| true)
    }

    /// Those under the symmetries that pass a test, which sees where each cell comes from.
    pub fn images_where(
        &self,
        square: &Square,
        test: impl Fn(&[usize]) -> bool,
    ) -> impl Iterator<Item = Square> {
        let n = self.order;
        let elements = self.elements.iter().filter(move |from| test(from));
        elements.map(move |from| Square::from_fn(n, |i, j| square.cells()[from[i * n + j]]))
    }
}

impl Problem {
    /// Whether all 8 rotations and reflections keep the problem, so that squares can be counted up to
    /// those.
    pub(crate) fn can_be_turned(&self, budget: &Budget<'_>) -> Option<bool> {
        // The usual lines and flags are symmetric, so only given cells can be in the way.
        if self.stated.is_usual() {
            let is_fixed = |cell: usize| self.given(cell).is_none() || 2 * cell + 1 == self.size();
            return Some((0..self.size()).all(is_fixed));
        }
        let same = (0..self.order).collect_vec();
        let turns =
            Pattern::new(self, budget)?.kept(&with_flips(&[(same.clone(), same)]), budget)?;
        Some(self.order == 1 || turns.len() == 8)
    }

    /// How many symmetries it is known to have. `None` where the known groups are too large to go
    /// through.
    pub(crate) fn symmetry_count(&self) -> Option<u64> {
        let (n, budget) = (self.order, &Budget::of(1 << 26));
        let has = |line: Line| {
            self.system().equations.iter().any(|it| it.cells.iter().copied().eq(line.cells(n)))
        };
        if n / 2 > PERMUTED_PAIRS || n > MAX_FREE_ORDER && !has(Line::Diagonal(0)) {
            return None;
        }
        let mut count = Symmetries::of(self, budget)?.len();
        if has(Line::Diagonal(1)) {
            count = count.max(Pattern::new(self, budget)?.kept_of(affine_maps(n), budget)?.len());
        }
        Some(count as u64)
    }

    /// Whether it differs from another problem only in its words, and the order of its rules.
    pub(crate) fn has_the_pattern_of(&self, other: &Self) -> bool {
        (self.order, self.residuum) == (other.order, other.residuum)
            && self.values().eq(other.values())
            && unlimited(|budget| Some(Pattern::new(self, budget)? == Pattern::new(other, budget)?))
    }
}

/// Totals that must be mapped together, and what is demanded of them.
type Bundle = (Label, BTreeSet<(Measure, Arc<[usize]>)>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Label {
    /// A number, the residuum, or an unknown that is kept in a range.
    Equal(Target),
    /// Any other unknown. Those may trade places, since their names mean nothing.
    AllEqual,
    Among(Arc<NumberSet>),
    Different,
}

/// What a symmetry must map to itself.
#[derive(PartialEq)]
struct Pattern {
    domains: Domains,
    bundles: IndexSet<Bundle>,
    /// Pairs of cells, of which the first must hold less.
    inequalities: BTreeSet<[usize; 2]>,
}

impl Pattern {
    fn new(problem: &Problem, budget: &Budget<'_>) -> Option<Self> {
        let (mut bundles, mut named) = (IndexSet::new(), BTreeMap::<usize, BTreeSet<_>>::new());
        for equation in &problem.system().equations {
            budget.spend(64 + equation.cells.len())?;
            let group = (equation.measure, Arc::clone(&equation.cells));
            match equation.target {
                Target::Unknown(unknown) if unknown != R => {
                    named.entry(unknown).or_default().insert(group)
                }
                target => bundles.insert((Label::Equal(target), [group].into())),
            };
        }
        for (unknown, groups) in named {
            budget.spend(groups.iter().map(|(_, cells)| 8 + cells.len()).sum())?;
            let is_kept = problem.range.as_ref().is_some_and(|(kept, _)| *kept == unknown);
            let label =
                if is_kept { Label::Equal(Target::Unknown(unknown)) } else { Label::AllEqual };
            bundles.insert((label, groups));
        }
        let mut inequalities = BTreeSet::new();
        for condition in &problem.system().conditions {
            let totals = condition.totals().iter();
            budget.spend(64 + totals.clone().map(|it| 64 + it.cells.len()).sum::<usize>())?;
            let groups = totals.map(|it| (it.measure, Arc::clone(&it.cells))).collect();
            match condition {
                Condition::Among(_, set) => bundles.insert((Label::Among(set.clone()), groups)),
                Condition::Different(_) => bundles.insert((Label::Different, groups)),
                Condition::Less(pair, _) => inequalities.insert(*pair),
            };
        }
        Some(Self { domains: Domains::plain(problem), bundles, inequalities })
    }

    /// Takes each pair of a row and a column permutation, with and without transposing,
    /// and returns those that keep the pattern, in increasing order.
    fn kept(
        &self,
        moves: &[(Permutation, Permutation)],
        budget: &Budget<'_>,
    ) -> Option<Vec<Permutation>> {
        let n = moves.first().map_or(0, |(rows, _)| rows.len());
        let candidates = iproduct!(moves, [false, true]).map(|((rows, columns), transposed)| {
            iproduct!(rows, columns)
                .map(move |(i, j)| if transposed { j * n + i } else { i * n + j })
        });
        self.kept_of(candidates, budget)
    }

    /// The same for any permutations, each as the images of the cells.
    fn kept_of(
        &self,
        candidates: impl Iterator<Item = impl Iterator<Item = usize>>,
        budget: &Budget<'_>,
    ) -> Option<Vec<Permutation>> {
        let (mut kept, mut to) = (BTreeSet::new(), Permutation::new());
        'candidates: for images in candidates {
            // Given cells turn most candidates away after a few cells.
            to.clear();
            for image in images {
                let (cell, domains) = (to.len(), &self.domains);
                if !(domains.is_open(cell) && domains.is_open(image)) {
                    budget.spend(domains.of(cell).len() / 8)?;
                    if domains.of(cell) != domains.of(image) {
                        budget.spend(to.len())?;
                        continue 'candidates;
                    }
                }
                to.push(image);
            }
            budget.spend(to.len())?;
            if self.has_bundles_under(&to, budget)? {
                kept.insert(to.clone());
            }
        }
        Some(kept.into_iter().collect())
    }

    fn has_bundles_under(&self, to: &Permutation, budget: &Budget<'_>) -> Option<bool> {
        for pair in &self.inequalities {
            budget.spend(16)?;
            if !self.inequalities.contains(&pair.map(|cell| to[cell])) {
                return Some(false);
            }
        }
        for (label, groups) in &self.bundles {
            let mut images = BTreeSet::new();
            for (measure, cells) in groups {
                budget.spend(32 + 2 * cells.len())?;
                images.insert((*measure, cells.iter().map(|&cell| to[cell]).sorted().collect()));
            }
            if !self.bundles.contains(&(label.clone(), images)) {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// Each move, followed by each way to flip rows and columns.
fn with_flips(moves: &[(Permutation, Permutation)]) -> Vec<(Permutation, Permutation)> {
    let (mut flipped, flags) = (BTreeSet::new(), [false, true]);
    for ((rows, columns), down, across) in iproduct!(moves, flags, flags) {
        let flip = |line: &Permutation, is_flipped: bool| {
            line.iter().map(|&k| if is_flipped { line.len() - 1 - k } else { k }).collect_vec()
        };
        flipped.insert((flip(rows, down), flip(columns, across)));
    }
    flipped.into_iter().collect()
}

/// One permutation that commutes with reversal, applied to both rows and columns.
fn centrosymmetric(n: usize) -> Vec<(Permutation, Permutation)> {
    let pairs = PERMUTED_PAIRS.min(n / 2);
    iproduct!((0..pairs).permutations(pairs), 0..1_usize << pairs)
        .map(|(targets, flips)| {
            let mut to = (0..n).collect_vec();
            for (k, target) in targets.into_iter().enumerate() {
                to[k] = if flips >> k & 1 == 0 { target } else { n - 1 - target };
                to[n - 1 - k] = n - 1 - to[k];
            }
            (to.clone(), to)
        })
        .collect()
}

/// The cyclic shifts of rows and of columns.
fn shifts(n: usize) -> Vec<(Permutation, Permutation)> {
    let shift = |by: usize| (0..n).map(|k| (k + by) % n).collect_vec();
    iproduct!(0..n, 0..n).map(|(down, right)| (shift(down), shift(right))).collect()
}

/// The invertible affine maps of the cells, as the plane over the integers modulo n.
fn affine_maps(n: usize) -> impl Iterator<Item = impl Iterator<Item = usize>> {
    let is_invertible = move |&(a, b, c, d): &_| num_integer::gcd(a * d + (n - b) * c, n) == 1;
    let linear = iproduct!(0..n, 0..n, 0..n, 0..n).filter(is_invertible);
    iproduct!(linear, 0..n, 0..n).map(move |((a, b, c, d), down, right)| {
        iproduct!(0..n, 0..n)
            .map(move |(i, j)| (a * i + b * j + down) % n * n + (c * i + d * j + right) % n)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::random::PortableRng;

    #[test]
    fn groups_have_their_known_sizes() {
        let size = |problem: Problem| unlimited(|budget| Symmetries::of(&problem, budget)).len();
        let plain = |order| Problem::new(order).unwrap();
        assert_eq!(
            [1, 2, 3, 4, 5, 6, 7].map(|order| size(plain(order))),
            [1, 8, 8, 32, 32, 192, 192]
        );
        assert_eq!(size(plain(5).with_associated(true).with_additive(true)), 32);
        assert_eq!(size(plain(5).with_pandiagonal(true)), 200);
        assert_eq!(size(plain(6).with_pandiagonal(true).with_additive(true)), 16);
        assert_eq!(plain(5).with_pandiagonal(true).symmetry_count(), Some(800));
        assert_eq!([6, 8].map(|order| plain(order).symmetry_count()), [Some(192), None]);
        assert_eq!(size(plain(4).without_diagonals()), 2 * 24 * 24);
        let given = |cell: usize| {
            Problem::completing(Square::from_fn(5, |i, j| i64::from(5 * i + j == cell))).unwrap()
        };
        assert_eq!([12, 0, 1].map(|cell| size(given(cell))), [32, 4, 4]);
    }

    #[test]
    fn exactly_one_arrangement_of_each_orbit_meets_the_inequalities() {
        let mut rng = fastrand::Rng::with_seed(3);
        let flags = [false, true];
        let problems = iproduct!(2..=9, flags, flags, flags).map(|(order, a, b, c)| {
            Problem::new(order).unwrap().with_additive(a).with_associated(b).with_pandiagonal(c)
        });
        for group in problems
            .chain((2..=6).map(|order| Problem::new(order).unwrap().without_diagonals()))
            .map(|problem| unlimited(|budget| Symmetries::of(&problem, budget)))
        {
            let (inequalities, mut cells) =
                (group.inequalities(), (0..group.order.pow(2)).collect_vec());
            for _ in 0..5 {
                rng.permute(&mut cells);
                let meets = |to: &&Permutation| {
                    inequalities.iter().all(|&(a, b)| cells[to[a]] < cells[to[b]])
                };
                assert_eq!(group.elements.iter().filter(meets).count(), 1);
            }
        }
    }
}
