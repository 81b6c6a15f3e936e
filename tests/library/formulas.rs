//! Formulas with a user's own clauses.

use std::ops::ControlFlow;

use itertools::Itertools;
use subsq_sat::dimacs::{self, Reply};
use subsq_sat::formula::{Formula, Literal};
use subsq_sat::{CountOptions, Encoding, Line, Outcome, Problem, Square, Stop, list_all};
use varisat::ExtendFormula;

use crate::{keeping, paper, problem};

fn collected(
    run: impl FnOnce(&mut dyn FnMut(&Square, i64) -> ControlFlow<()>) -> bool,
) -> Vec<Square> {
    let mut squares = Vec::new();
    assert!(run(&mut |square, _| {
        squares.push(square.clone());
        ControlFlow::Continue(())
    }));
    squares.into_iter().sorted().collect()
}

fn all(problem: &Problem) -> Vec<Square> {
    collected(|found| list_all(problem, &CountOptions::default(), &Stop::new(), found).unwrap())
}

#[test]
fn extra_clauses_leave_exactly_the_squares_of_the_filtered_listing() {
    let given = keeping(&paper()[1], |cell| [0, 2, 3, 15].contains(&cell));
    let problems = [
        (problem(4, 10), Encoding::Network),
        (given.clone(), Encoding::Automaton),
        (given, Encoding::Network),
    ];
    for (problem, encoding) in problems {
        let mut formula = Formula::new(&problem, encoding).unwrap();
        let either = formula.fresh();
        let clauses = [
            vec![!formula.at_least(0, 0, 9).unwrap(), formula.holds(0, 1, 16).unwrap()],
            vec![either, formula.on_line(Line::Column(3), 16).unwrap()],
            vec![!either, formula.on_line(Line::AntiDiagonal(0), 2).unwrap()],
            vec![formula.at_least(3, 3, 12).unwrap(), formula.holds(1, 1, 99).unwrap()],
        ];
        for clause in clauses {
            formula.add_clause(clause).unwrap();
        }
        let wanted = |square: &Square| {
            let c = square.cells();
            (c[0] < 9 || c[1] == 16)
                && (square.line(Line::Column(3)).contains(&16)
                    || square.line(Line::AntiDiagonal(0)).contains(&2))
                && c[15] >= 12
        };
        let expected = all(&problem).into_iter().filter(wanted).collect_vec();
        assert!(!expected.is_empty(), "{problem}");
        let count = formula.count(2, &Stop::new()).unwrap();
        assert_eq!((count.squares, count.complete), (expected.len() as u64, true));
        assert_eq!(collected(|found| formula.list(&Stop::new(), found).unwrap()), expected);
        let outcome = formula.solve(1, &Stop::new()).unwrap();
        assert!(matches!(outcome, Outcome::Sat(square) if expected.contains(&square)));
    }
}

#[test]
fn the_greatest_value_can_stand_in_the_corner() {
    let mut formula = Formula::new(&problem(6, 18), Encoding::Network).unwrap();
    formula.add_clause([formula.holds(0, 0, 36).unwrap()]).unwrap();
    let outcome = formula.solve(0, &Stop::new()).unwrap();
    assert!(matches!(outcome, Outcome::Sat(square) if square.cells()[0] == 36));
}

#[test]
fn a_refutation_is_checked_and_a_stop_proves_nothing() {
    let mut formula = Formula::new(&problem(3, None), Encoding::Network).unwrap();
    let stopped = Stop::new();
    stopped.cancel();
    assert!(matches!(formula.solve(0, &stopped).unwrap(), Outcome::Unknown { .. }));
    assert!(!formula.count(1, &stopped).unwrap().complete);
    assert!(!formula.list(&stopped, |_, _| ControlFlow::Continue(())).unwrap());
    assert!(formula.list(&Stop::new(), |_, _| ControlFlow::Break(())).unwrap());

    formula.add_clause([]).unwrap();
    let outcome = formula.solve(0, &Stop::new()).unwrap();
    assert!(matches!(outcome, Outcome::Unsat { proof_checked: true, .. }));
    assert_eq!(formula.count(1, &Stop::new()).unwrap().squares, 0);

    let mut dump = Vec::new();
    formula.write_plain(&mut dump).unwrap();
    assert!(dimacs::decode(&dump[..], &Reply::read(&b"UNSAT"[..]).unwrap()).unwrap().is_unknown());
}

#[test]
fn another_solver_can_take_the_clauses_and_give_a_model() {
    let mut formula = Formula::new(&problem(4, 8), Encoding::Network).unwrap();
    let mut solver = varisat::Solver::new();
    for clause in formula.clauses() {
        let lits = clause.map(|literal| varisat::Lit::from_dimacs(literal.to_dimacs() as isize));
        solver.add_clause(&lits.collect_vec());
    }
    assert!(solver.solve().unwrap());
    let model = solver.model().unwrap().iter().map(|lit| lit.to_dimacs() as i32).collect_vec();
    let square = formula.decode(model.clone()).unwrap();
    formula.add_clause([!formula.holds(0, 0, square.cells()[0]).unwrap()]).unwrap();
    assert!(formula.decode(model).unwrap_err().to_string().contains("falsifies"));
}

#[test]
fn what_is_not_in_the_formula_is_an_error() {
    let [mut small, mut large] =
        [2, 3].map(|n| Formula::new(&problem(n, None), Encoding::Network).unwrap());
    assert!(small.holds(2, 0, 1).is_err() && small.at_least(0, usize::MAX, 1).is_err());
    assert!(
        large.on_line(Line::Row(3), 1).is_err() && large.on_line(Line::Diagonal(1), 1).is_err()
    );
    assert!(small.add_clause([large.fresh()]).is_err() && small.decode([i32::MAX]).is_err());
    assert_eq!(small.at_least(0, 0, i64::MIN).unwrap(), !small.at_least(0, 0, i64::MAX).unwrap());
}

#[test]
fn a_copy_keeps_its_own_clauses() {
    let mut formula = Formula::new(&problem(3, 5), Encoding::Network).unwrap();
    let copy = formula.clone();
    let number = formula.holds(0, 0, 6).unwrap().to_dimacs();
    formula.add_clause(Literal::from_dimacs(-number)).unwrap();
    let squares = |formula: &Formula| formula.count(1, &Stop::new()).unwrap().squares;
    assert_eq!((squares(&formula), squares(&copy)), (12, 16));
    assert_eq!([0, i32::MAX, i32::MIN].map(Literal::from_dimacs), [None; 3]);
}

#[test]
fn a_stop_ends_the_encoding() {
    let stop = Stop::new();
    stop.cancel();
    assert!(Formula::new_until(&problem(8, 32), Encoding::Network, &stop).unwrap().is_none());
}

#[test]
fn a_kept_solver_agrees_with_the_listing_and_its_cores_have_no_square() {
    let (mut rng, stop, mut cores) = (fastrand::Rng::with_seed(31), Stop::new(), 0);
    for (n, residuum, encoding) in [(3, 5, Encoding::Automaton), (4, 10, Encoding::Network)] {
        let problem = problem(n, residuum);
        let (mut formula, mut left) = (Formula::new(&problem, encoding).unwrap(), all(&problem));
        let (start, everything) = (formula.clone(), left.clone());
        for round in 0..120 {
            let mut draw = || (rng.usize(..n * n), rng.i64(1..=(n * n) as i64), rng.u8(..3) > 0);
            let drawn = (0..round % 5).map(|_| draw()).collect_vec();
            let literal = |&(cell, value, holds): &(usize, i64, bool)| {
                let literal = start.holds(cell / n, cell % n, value).unwrap();
                if holds { literal } else { !literal }
            };
            let meets = |square: &Square, only: &[Literal]| {
                let mut asked = drawn.iter().filter(|it| only.contains(&literal(it)));
                asked.all(|&(cell, value, holds)| (square.cells()[cell] == value) == holds)
            };
            let assumptions = drawn.iter().map(literal).collect_vec();
            // Now and then a copy without the later clauses asks, which must not get their solver.
            let (asking, squares) =
                if round % 40 == 39 { (&start, &everything) } else { (&formula, &left) };
            let found = asking.solve_assuming(assumptions.clone(), 0, &stop).unwrap();
            if let Outcome::Sat(square) = &found.outcome {
                assert!(squares.contains(square) && meets(square, &assumptions));
                let (first, switch) = (square.cells()[0], formula.fresh());
                if round % 7 == 0 {
                    formula.add_clause([switch, !formula.holds(0, 0, first).unwrap()]).unwrap();
                    formula.add_clause([!switch]).unwrap();
                    left.retain(|square| square.cells()[0] != first);
                }
                continue;
            }
            assert!(matches!(found.outcome, Outcome::Unsat { proof_checked: true, .. }));
            assert!(found.core.iter().all(|literal| assumptions.contains(literal)));
            assert!(!squares.iter().any(|square| meets(square, &found.core)));
            cores += usize::from(!found.core.is_empty() && found.core.len() < assumptions.len());
        }
    }
    assert!(cores >= 20, "{cores}");
}

#[test]
fn assumptions_may_clash_be_stopped_or_be_needless() {
    let (mut formula, stop) =
        (Formula::new(&problem(4, 8), Encoding::Network).unwrap(), Stop::new());
    let (own, cell) = (formula.fresh(), formula.holds(0, 0, 1).unwrap());
    assert_eq!(formula.solve_assuming([own, cell, !own], 0, &stop).unwrap().core, [own, !own]);
    // The stop of an earlier call is none of a later one's business.
    stop.cancel();
    let later = Stop::new();
    assert_eq!(formula.solve_assuming([!own, own], 0, &later).unwrap().core.len(), 2);
    let stopped = formula.solve_assuming([cell], 0, &stop).unwrap();
    assert!(matches!(stopped.outcome, Outcome::Unknown { .. }));
    assert!(matches!(formula.solve_assuming([cell], 0, &later).unwrap().outcome, Outcome::Sat(_)));
    assert!(formula.solve_assuming(Literal::from_dimacs(1 << 20), 0, &later).is_err());
    formula.add_clause([own]).unwrap();
    formula.add_clause([!own]).unwrap();
    for _ in 0..2 {
        let none = formula.solve_assuming([cell], 0, &later).unwrap();
        assert!(matches!(none.outcome, Outcome::Unsat { .. }) && none.core.is_empty());
    }
}

#[test]
fn cores_stay_right_when_selector_variables_are_added_between_calls() {
    let (problem, stop) = (problem(3, None), Stop::new());
    let squares = all(&problem);
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut formula = Formula::new(&problem, Encoding::Network).unwrap();
        for _ in 0..60 {
            let mut wanted = Vec::new();
            for _ in 0..rng.usize(1..=3) {
                let (cell, value) = (rng.usize(..9), rng.i64(1..=9));
                let mut literal = formula.holds(cell / 3, cell % 3, value).unwrap();
                if rng.bool() {
                    let selector = formula.fresh();
                    formula.add_clause([!selector, literal]).unwrap();
                    literal = selector;
                }
                wanted.push((literal, cell, value));
            }
            let has_a_square = |assumed: &[Literal]| {
                let demands = wanted.iter().filter(|it| assumed.contains(&it.0));
                squares.iter().any(|square| demands.clone().all(|it| square.cells()[it.1] == it.2))
            };
            let assumed = wanted.iter().map(|it| it.0).collect_vec();
            let found = formula.solve_assuming(assumed.clone(), 0, &stop).unwrap();
            assert_eq!(matches!(found.outcome, Outcome::Sat(_)), has_a_square(&assumed));
            assert!(has_a_square(&assumed) || !has_a_square(&found.core));
        }
    }
}
