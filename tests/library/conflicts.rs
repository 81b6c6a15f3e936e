//! Conflicts against brute force: one has no square, and has one once any member is dropped.

use fastrand::Rng;
use itertools::Itertools;
use subsq_sat::{Demand, Line, Problem, Strategy};

use crate::drawn::{BLANK, Drawn, draw_with};
use crate::{answer, options};

/// What some demands mean: the values of each cell, and the equations.
fn restricted(drawn: &Drawn, demands: &[&Demand]) -> Drawn {
    let n = drawn.n;
    let (mut domains, mut equations) = (vec![drawn.values.clone(); n * n], Vec::new());
    let index = |&(row, column): &(usize, usize)| (row - 1) * n + column - 1;
    let of_rule = |rule: usize| {
        &drawn.equations
            [drawn.rules[rule - 1]..*drawn.rules.get(rule).unwrap_or(&drawn.equations.len())]
    };
    for demand in demands {
        match demand {
            &&(Demand::Given { row, column, .. } | Demand::Limit { row, column, .. }) => {
                domains[index(&(row, column))] = drawn.domains[index(&(row, column))].clone();
            }
            Demand::Line { line } => {
                let is_on = |&cell: &usize| match (*line, cell / n, cell % n) {
                    (Line::Row(k), i, _) => i == k,
                    (Line::Column(k), _, j) => j == k,
                    (Line::Diagonal(k), i, j) => (i + k) % n == j,
                    (Line::AntiDiagonal(k), i, j) => (i + j + k + 1) % n == 0,
                    _ => unreachable!(),
                };
                equations.push(((0..n * n).filter(is_on).collect(), false, "'r'".into()));
            }
            Demand::Group { group, cells } => {
                let rule: usize = group.rsplit(' ').next().unwrap().parse().expect(group);
                let (cells, all) = (cells.iter().map(index).collect_vec(), of_rule(rule));
                // Totals that must differ are one demand together.
                let is_meant = |it: &&(Vec<usize>, bool, String)| {
                    it.0 == cells || it.2.starts_with("different")
                };
                equations.extend(all.iter().filter(is_meant).unique().cloned());
            }
            _ => {}
        }
    }
    for demand in demands {
        if let Demand::Residuum { residuum } = demand {
            for (.., written) in equations.iter_mut().filter(|it| it.2 == "'r'") {
                *written = residuum.to_string();
            }
        }
    }
    Drawn { domains, equations, ..drawn.clone() }
}

/// Whether the cells that are left can be filled, or `None` once the steps are used up.
fn fills(drawn: &Drawn, left: &[usize], square: &mut [i64], steps: &mut usize) -> Option<bool> {
    let Some((&cell, left)) = left.split_first() else { return Some(true) };
    for &value in &drawn.domains[cell] {
        *steps = steps.checked_sub(1)?;
        if square.contains(&value) {
            continue;
        }
        square[cell] = value;
        if drawn.holds(square) && fills(drawn, left, square, steps)? {
            return Some(true);
        }
        square[cell] = BLANK;
    }
    Some(false)
}

/// Cells that nothing is asked of take whatever is left.
fn has_a_square(drawn: &Drawn) -> Option<bool> {
    let size = drawn.n * drawn.n;
    let limited = |most: usize| (0..size).filter(move |&cell| drawn.domains[cell].len() <= most);
    let grouped = drawn.equations.iter().flat_map(|it| it.0.clone());
    let cells = limited(1).chain(grouped).chain(limited(drawn.values.len() - 1)).unique();
    fills(drawn, &cells.collect_vec(), &mut vec![BLANK; size], &mut 1_000_000)
}

#[test]
fn random_conflicts_are_minimal() {
    let mut rng = Rng::with_seed(1686);
    for (n, problems, least) in [(2, 400, 150), (3, 60, 15), (4, 30, 8)] {
        let mut confirmed = 0;
        for round in 0..problems {
            let drawn = draw_with(&mut rng, n, round % 3, round % 4 < 2);
            let (file, problem) = (&drawn.file, Problem::from_toml(&drawn.file).unwrap());
            let strategy = if n == 2 && round % 2 == 0 { Strategy::Sat } else { Strategy::Auto };
            let found = answer(&problem, &options(strategy).with_why(true));
            assert_eq!(found.conflict.is_some(), found.square().is_none(), "{file}");
            let Some(conflict) = found.conflict else { continue };
            assert!(conflict.minimal, "{file}");
            let stored = Problem::from_toml(&conflict.problem.to_toml().unwrap()).expect(file);
            assert!(answer(&stored, &options(Strategy::Auto)).square().is_none(), "{file}");
            let demands = conflict.demands.iter().collect_vec();
            let mut verdicts = vec![has_a_square(&restricted(&drawn, &demands)).map(|it| !it)];
            for fewer in demands.iter().copied().combinations(demands.len() - 1) {
                verdicts.push(has_a_square(&restricted(&drawn, &fewer)));
            }
            assert!(!verdicts.contains(&Some(false)), "{conflict}\n{verdicts:?}\n{file}");
            confirmed += usize::from(!verdicts.contains(&None));
        }
        assert!(confirmed >= least, "{confirmed} at order {n}");
    }
}

#[test]
fn a_conflict_explains_the_reason_that_is_stated() {
    let cases = [
        ("1 2 3 4\n0 0 0 0\n0 0 9 0\n0 0 0 0", 8, Line::Row(0)),
        ("0 0 9 1\n0 0 0 2\n16 0 0 3\n0 0 0 4", 8, Line::Column(3)),
        ("0 0 7\n1 2 3\n0 0 0", 5, Line::Row(1)),
    ];
    for (given, residuum, line) in cases {
        let problem = Problem::completing(given.parse().unwrap()).unwrap().with_residuum(residuum);
        let conflict = answer(&problem, &options(Strategy::Auto).with_why(true)).conflict.unwrap();
        let (cells, others) = conflict.demands.split_at(conflict.demands.len() - 2);
        assert_eq!(others, [Demand::Line { line }, Demand::Residuum { residuum }], "{conflict}");
        let is_on_the_line = |demand: &Demand| matches!(demand, Demand::Given { value: 1..=4, .. });
        assert!(conflict.minimal && cells.iter().all(is_on_the_line), "{conflict}");
    }
}
