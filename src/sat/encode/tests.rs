use std::collections::BTreeSet;

use itertools::{Itertools, iproduct};
use varisat::{ExtendFormula, Solver};

use super::{Encoder, Encoding, Numbering};
use crate::analysis::symmetry::Symmetries;
use crate::format::Reader;
use crate::model::problem::Problem;
use crate::model::square::{Line, Square};
use crate::run::budget::unlimited;
use crate::run::random::PortableRng;
use crate::sat::cnf::{Cnf, Int};

const ENCODINGS: [Encoding; 3] = [Encoding::Network, Encoding::Automaton, Encoding::Comparators];

fn solver(problem: &Problem, encoding: Encoding, break_symmetry: bool) -> Solver<'static> {
    let encoder = Encoder { encoding, break_symmetry, ..Encoder::default() };
    let mut solver = Solver::new();
    encoder.encode(problem, None, &mut Cnf::new(&mut |clause| solver.add_clause(clause), &|| true));
    solver
}

fn literals(square: &Square) -> Vec<varisat::Lit> {
    let numbering = Numbering::full(&Problem::new(square.order()).unwrap());
    (0..)
        .zip(square.cells())
        .map(|(cell, &v)| numbering.holds(cell, v).unwrap().positive())
        .collect()
}

/// The squares of all models, with no checker in between.
fn models(problem: &Problem, encoding: Encoding, break_symmetry: bool) -> BTreeSet<Square> {
    let (mut solver, mut squares) = (solver(problem, encoding, break_symmetry), BTreeSet::new());
    while solver.solve().unwrap() {
        let model = solver.model().unwrap();
        let square =
            Numbering::full(problem).decode(|var| model[var.index()].is_positive()).unwrap();
        solver.add_clause(&literals(&square).into_iter().map(|lit| !lit).collect_vec());
        squares.insert(square);
    }
    squares
}

#[test]
fn the_solutions_are_those_of_brute_force_up_to_order_3() {
    for order in 1..=3_usize {
        let (base, size) = (Problem::new(order).unwrap(), order * order);
        let arrangements =
            (1..=size as i64).permutations(size).map(|cells| Square::new(cells).unwrap());
        let magic = arrangements.filter(|square| base.verify(square).is_ok()).collect_vec();
        assert_eq!(magic.len(), [1, 0, 16][order - 1]);

        let corner = Problem::completing(Square::from_fn(order, |i, j| {
            if i + j == 0 { size as i64 / 2 } else { 0 }
        }))
        .unwrap();
        let variants = [
            base.clone(),
            base.clone().with_additive(true),
            base.clone().with_associated(true),
            base.clone().with_pandiagonal(true),
            corner.clone().with_associated(true),
            corner,
        ];
        let residua = (-1..=size as i64 + 1).chain([i64::MIN, i64::MAX]).map(Some).chain([None]);
        for (variant, residuum, encoding) in iproduct!(variants, residua, ENCODINGS) {
            let problem = variant.with_residuum(residuum);
            let expected: BTreeSet<Square> =
                magic.iter().filter(|square| problem.verify(square).is_ok()).cloned().collect();
            assert_eq!(models(&problem, encoding, false), expected, "{problem}, {encoding}");

            let symmetries = unlimited(|budget| Symmetries::of(&problem, budget));
            let representatives = models(&problem, encoding, true);
            let images = representatives.iter().flat_map(|square| symmetries.images(square));
            assert!(images.sorted().eq(expected), "{problem}, {encoding}, symmetry broken");
        }
    }
}

#[test]
fn the_papers_squares_satisfy_the_formula_and_corrupted_ones_do_not() {
    let mut rng = fastrand::Rng::with_seed(2);
    let squares = Reader::new(&include_bytes!("../../../tests/data/squares/paper.txt")[..], None);
    for (square, encoding) in iproduct!(squares.map(Result::unwrap).collect_vec(), ENCODINGS) {
        let free = Problem::new(square.order()).unwrap();
        let problem = free.at(free.verify(&square).unwrap());
        let accepts = |solver: &mut Solver<'_>, square: &Square| {
            solver.assume(&literals(square));
            solver.solve().unwrap()
        };
        let exact = &mut solver(&problem, encoding, false);
        assert!(accepts(exact, &square), "{problem}, {encoding}");
        for _ in 0..20 {
            let mut cells = square.cells().to_vec();
            let (a, b) = (rng.below(cells.len()), rng.below(cells.len()));
            if rng.bool() {
                cells.swap(a, b)
            } else {
                cells[a] = cells[b]
            }
            let changed = Square::new(cells).unwrap();
            assert_eq!(accepts(exact, &changed), problem.verify(&changed).is_ok());
        }
        let other = free.at(problem.residuum.unwrap() + 2);
        assert!(!accepts(&mut solver(&other, encoding, false), &square));
    }
}

#[test]
fn broken_symmetry_keeps_exactly_one_image_of_a_pandiagonal_square() {
    let square = Square::new(vec![
        6, 18, 1, 14, 22, 11, 24, 9, 16, 3, 19, 5, 13, 21, 7, 23, 10, 17, 2, 15, 4, 12, 25, 8, 20,
    ])
    .unwrap();
    for (encoding, associated) in iproduct!(ENCODINGS, [false, true]) {
        let problem =
            Problem::new(5).unwrap().at(13).with_pandiagonal(true).with_associated(associated);
        let (mut solver, symmetries) = (
            solver(&problem, encoding, true),
            unlimited(|budget| Symmetries::of(&problem, budget)),
        );
        let accepted = symmetries.images(&square).filter(|image| {
            problem.verify(image).unwrap();
            solver.assume(&literals(image));
            solver.solve().unwrap()
        });
        assert_eq!(accepted.count(), 1);
    }
}

/// A wrong "none" would come from a formula that refuses a good line. So every set of values is
/// put on one line, under every residuum, which covers both ways of writing the network's sum.
#[test]
fn one_line_takes_exactly_the_sets_with_its_residuum() {
    use super::grid::Grid;
    use super::network::Sorter::{Both, Cells, Members};
    for (order, sorter) in iproduct!([4, 5], [Some(Members), Some(Cells), Some(Both), None]) {
        let size = (order * order) as i64;
        let sets =
            (1..=size).combinations(order).step_by(if order == 4 { 1 } else { 29 }).collect_vec();
        for r in 1..=size {
            let mut solver = Solver::new();
            let mut sink = |clause: &[varisat::Lit]| solver.add_clause(clause);
            let (cnf, problem) =
                (&mut Cnf::new(&mut sink, &|| true), &Problem::new(order).unwrap());
            let domains = Encoder::default().domains(problem);
            let grid = Grid::new(cnf, problem, &domains, Numbering::full(problem)).unwrap();
            let (line, total) = (&grid.groups[0], &Int::constant(r));
            if let Some(sorter) = sorter {
                let sorted = super::network::sort(cnf, line, sorter);
                super::network::add_gaps(cnf, problem, &line.name, &sorted, total);
            } else {
                super::automaton::constrain(cnf, problem, line, total);
            }
            for set in &sets {
                let cells = Line::Row(0).cells(order).zip(set.iter().cycle().skip(r as usize));
                solver.assume(
                    &cells
                        .map(|(cell, &v)| grid.numbering.holds(cell, v).unwrap().positive())
                        .collect_vec(),
                );
                assert_eq!(
                    solver.solve().unwrap(),
                    crate::model::square::residuum(set.clone()) == r.into(),
                    "{set:?}, {r}, {sorter:?}"
                );
            }
        }
    }
}

#[test]
fn the_predicted_size_is_close_and_on_the_high_side() {
    for (order, encoding, sides) in iproduct!([6, 9], ENCODINGS, [false, true]) {
        let size = (order * order) as i64;
        for residuum in [None, Some(size / 2), Some(size / 4), Some(3 * size / 4)] {
            let problem = Problem::new(order)
                .unwrap()
                .with_residuum(residuum)
                .with_additive(sides)
                .with_pandiagonal(sides);
            let encoder = Encoder { encoding, ..Encoder::default() };
            let actual = encoder
                .encode(&problem, None, &mut Cnf::new(&mut |_| {}, &|| true))
                .unwrap()
                .size
                .clauses;
            let ratio = encoder.predicted_clauses(&problem) / actual as f64;
            assert!((1.0..3.0).contains(&ratio), "{problem}, {encoding}: {ratio}");
        }
    }
}
