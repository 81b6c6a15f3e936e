//! The best square, against brute force and published records.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use subsq_sat::{Answer, Objective, Options, Problem, Stop, Strategy, optimize};

use crate::drawn::{Drawn, MOST, draw_with, total};
use crate::{options, problem};

fn best(problem: &Problem, objective: &Objective, options: &Options) -> Answer {
    optimize(problem, objective, options, &Stop::new().after(Duration::from_secs(120)), |_| {})
        .unwrap_or_else(|error| panic!("{objective}: {error}\n{}", problem.to_toml().unwrap()))
}

/// What a square comes to in an objective, if the problem has that.
fn score(drawn: &Drawn, name: &str, square: &[i64]) -> Option<Vec<i64>> {
    match name {
        "square" => Some(square.into()),
        "largest" => Some(vec![*square.iter().max()?]),
        _ => {
            let (cells, is_sum, _) =
                drawn.equations.iter().find(|it| it.2 == format!("'{name}'"))?;
            Some(vec![total(cells, *is_sum, square)])
        }
    }
}

#[test]
fn random_problems_have_the_optima_of_brute_force() {
    let (mut rng, mut choices) = (Rng::with_seed(1686), 0);
    for (n, problems) in [(2, 300), (3, 36), (4, 16)] {
        for round in 0..problems {
            let (drawn, mut squares) =
                (draw_with(&mut rng, n, round % 3, round % 4 < 2), BTreeSet::new());
            drawn.extend(&mut Vec::new(), &mut squares);
            if squares.len() > MOST {
                continue;
            }
            let problem = Problem::from_toml(&drawn.file).unwrap();
            let options = options([Strategy::Auto, Strategy::Sat][round % 2]);
            for (name, is_least) in iproduct!(["square", "largest", "r", "s"], [true, false]) {
                let is_demanded = name == "r" && problem.residuum().is_some();
                if is_demanded || score(&drawn, name, &drawn.values).is_none() {
                    continue;
                }
                let scores = squares.iter().filter_map(|it| score(&drawn, name, it));
                let scores = scores.sorted().dedup().collect_vec();
                let (objective, expected) = if is_least {
                    (Objective::minimize(name), scores.first())
                } else {
                    (Objective::maximize(name), scores.last())
                };
                let (answer, file) = (best(&problem, &objective, &options), &drawn.file);
                let found = answer.square().and_then(|it| score(&drawn, name, it.cells()));
                assert_eq!(found.as_ref(), expected, "{objective}\n{file}");
                assert!(answer.is_complete(), "{objective}\n{file}");
                let optimum = answer.optimum.unwrap();
                if let Some(expected) = expected {
                    assert!(optimum.optimal && optimum.value == *expected, "{objective}\n{file}");
                }
                choices += usize::from(scores.len() > 1);
            }
        }
    }
    assert!(choices >= 100, "{choices}");
}

#[test]
fn the_least_squares_of_primes() {
    for (n, end, largest) in [(3, 1000, 113), (4, 200, 61), (5, 200, 101)] {
        let problem = Problem::builder(n).pool(&format!("odd primes below {end}")).build().unwrap();
        let optimum = best(&problem, &Objective::minimize("largest"), &Options::default()).optimum;
        assert!(optimum.is_some_and(|it| it.optimal && it.bound == [largest]));
    }
}

#[test]
fn each_improvement_is_shown_and_a_stopped_search_keeps_the_best() {
    let (stop, mut seen) = (Stop::new(), Vec::new());
    let objective = Objective::minimize("square");
    let improved = |answer: &Answer| {
        seen.push(answer.square().unwrap().clone());
        if seen.len() == 3 {
            stop.cancel();
        }
    };
    let answer = optimize(&problem(6, None), &objective, &Options::default(), &stop, improved);
    let answer = answer.unwrap();
    assert!(seen.is_sorted_by(|a, b| a.cells() > b.cells()) && answer.square() == seen.last());
    assert!(!answer.is_complete());
    let optimum = answer.optimum.unwrap();
    assert!(!optimum.optimal && optimum.bound <= optimum.value);
}
