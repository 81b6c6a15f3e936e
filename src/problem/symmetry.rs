//! The symmetries of a problem, and the one place that breaks them.
//!
//! A symmetry is a permutation of the cells that maps solutions to solutions. Candidates come from
//! two known groups, and only those are kept that provably preserve every constraint of the
//! problem at hand; what is left of a group is again a group.
//!
//! All entries differ, so no symmetry but the identity fixes a solution, and a stabiliser chain
//! picks exactly one solution from each orbit: a cell must hold the least entry of its orbit under
//! the symmetries that fix all earlier cells (Puget's method for all-different problems).

use std::collections::{BTreeSet, HashSet};

use itertools::{Itertools, iproduct};

use super::Problem;
use crate::square::{Line, Square, residuum};

/// At most this many pairs of opposite rows are permuted, which keeps the group small enough to
/// list. Up to order 7 that is all of them.
const PERMUTED_PAIRS: usize = 3;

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

    /// The larger of the two groups of known symmetries that the problem has.
    pub fn of(problem: &Problem) -> Self {
        let n = problem.order;
        let preserves = preserves(problem);
        let keep =
            |group: BTreeSet<Permutation>| group.into_iter().filter(&preserves).collect_vec();
        let mut elements = keep(with_dihedral(n, &centrosymmetric(n)));
        if problem.pandiagonal {
            let shifted = keep(with_dihedral(n, &shifts(n)));
            if shifted.len() > elements.len() {
                elements = shifted;
            }
        }
        Self { order: n, elements, first: Line::Diagonal(0) }
    }

    /// The symmetries of a square whose diagonals are left free: rows and columns can each be put
    /// in any order, and exchanged.
    pub fn without_diagonals(order: usize) -> Self {
        let orders = (0..order).permutations(order);
        let moves = iproduct!(orders.clone(), orders).collect_vec();
        Self {
            order,
            elements: with_dihedral(order, &moves).into_iter().collect(),
            first: Line::Row(0),
        }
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
        let mut stabiliser = self.elements.iter().collect_vec();
        let mut pairs = Vec::new();
        for cell in self.base() {
            let orbit: BTreeSet<usize> = stabiliser.iter().map(|element| element[cell]).collect();
            pairs.extend(
                orbit.into_iter().filter(|&other| other != cell).map(|other| (cell, other)),
            );
            stabiliser.retain(|element| element[cell] == cell);
        }
        pairs
    }

    /// The images of a square in which both diagonals have this residuum.
    pub fn images(&self, square: &Square, demanded: u64) -> impl Iterator<Item = Square> {
        let n = self.order;
        let fits = move |element: &Permutation, line: Line| {
            residuum(line.cells(n).map(|cell| square.cells()[element[cell]]))
                == i128::from(demanded)
        };
        self.elements
            .iter()
            .filter(move |element| {
                fits(element, Line::Diagonal(0)) && fits(element, Line::AntiDiagonal(0))
            })
            .map(move |element| Square::from_fn(n, |i, j| square.cells()[element[i * n + j]]))
    }
}

/// The test of whether a permutation of the cells maps each kind of constraint to itself.
fn preserves(problem: &Problem) -> impl Fn(&Permutation) -> bool {
    let (n, size) = (problem.order, problem.size());
    let lines = |broken: bool| -> HashSet<Vec<usize>> {
        Line::all(n, broken).map(|line| line.cells(n).sorted().collect()).collect()
    };
    let mut families = vec![lines(problem.pandiagonal)];
    if problem.additive {
        families.push(lines(false));
    }
    if problem.associated {
        families.push((0..size.div_ceil(2)).map(|cell| vec![cell, size - 1 - cell]).collect());
    }
    move |to| {
        let image = |cells: &Vec<usize>| cells.iter().map(|&cell| to[cell]).sorted().collect_vec();
        (0..size).all(|cell| problem.given(cell).is_none() || to[cell] == cell)
            && families
                .iter()
                .all(|family| family.iter().all(|cells| family.contains(&image(cells))))
    }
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

/// Each pair of a row and a column permutation, followed by each rotation and reflection.
fn with_dihedral(n: usize, moves: &[(Permutation, Permutation)]) -> BTreeSet<Permutation> {
    let flip = |k: usize, flipped: bool| if flipped { n - 1 - k } else { k };
    iproduct!(moves, [false, true], [false, true], [false, true])
        .map(|((rows, columns), vertical, horizontal, transposed)| {
            iproduct!(rows, columns)
                .map(|(&i, &j)| (flip(i, vertical), flip(j, horizontal)))
                .map(|(i, j)| if transposed { j * n + i } else { i * n + j })
                .collect()
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_have_their_known_sizes() {
        let size = |problem: Problem| Symmetries::of(&problem).len();
        let plain = |order| Problem::new(order).unwrap();
        assert_eq!(
            [1, 2, 3, 4, 5, 6, 7].map(|order| size(plain(order))),
            [1, 8, 8, 32, 32, 192, 192]
        );
        assert_eq!(size(plain(5).with_associated(true).with_additive(true)), 32);
        assert_eq!(size(plain(5).with_pandiagonal(true)), 200);
        assert_eq!(size(plain(6).with_pandiagonal(true).with_additive(true)), 16);
        assert_eq!(Symmetries::without_diagonals(4).len(), 2 * 24 * 24);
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
            .map(|problem| Symmetries::of(&problem))
            .chain((2..=5).map(Symmetries::without_diagonals))
        {
            let (inequalities, mut cells) =
                (group.inequalities(), (0..group.order.pow(2)).collect_vec());
            for _ in 0..5 {
                rng.shuffle(&mut cells);
                let meets = |to: &&Permutation| {
                    inequalities.iter().all(|&(a, b)| cells[to[a]] < cells[to[b]])
                };
                assert_eq!(group.elements.iter().filter(meets).count(), 1);
            }
        }
    }
}
