//! Large pools, the bounds on their sums, and varied lists.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use itertools::Itertools;
use subsq_sat::{
    CountOptions, LineKind, Method, Objective, Options, Outcome, Problem, ProblemBuilder, Rule,
    Square, Stop, Total, optimize, solve, squares,
};

fn ordinary(order: usize, sum: impl Into<Total>) -> ProblemBuilder {
    let lines = [LineKind::Rows, LineKind::Columns, LineKind::Diagonals];
    Problem::builder(order).lines([]).rule(Rule::on(lines).sum(sum))
}

fn best(problem: &Problem, objective: Objective) -> Option<i64> {
    let answer = optimize(problem, &objective, &Options::default(), &Stop::new(), |_| {}).unwrap();
    assert!(answer.is_complete(), "{problem}");
    answer.optimum.unwrap().value.first().copied()
}

fn listed(problem: &Problem, options: &CountOptions, most: usize) -> Vec<Square> {
    squares(problem, options, &Stop::new()).unwrap().take(most).map(Result::unwrap).collect()
}

#[test]
fn a_large_pool_has_the_squares_of_its_parts() {
    for (order, pool) in
        [(3, "odd primes below 1000"), (3, "1..1000"), (4, "1..100"), (6, "primes below 5000")]
    {
        let problem = Problem::builder(order).pool(pool).build().unwrap();
        assert!(solve(&problem, &Options::default(), &Stop::new()).unwrap().square().is_some());
        assert_eq!(listed(&problem, &CountOptions::default(), 9).iter().unique().count(), 9);
    }
}

/// The primes are those of OEIS A164843.
#[test]
fn the_published_least_magic_sums_are_proved() {
    for (order, pool, least) in
        [(4, "primes below 500", 120), (5, "odd primes below 150", 233), (6, "1..200", 111)]
    {
        let problem = ordinary(order, "s").pool(pool).build().unwrap();
        assert_eq!(best(&problem, Objective::minimize("s")), Some(least));
    }
}

#[test]
fn counting_refutes_a_sum_that_is_out_of_reach() {
    let reason = |sum: i64| ordinary(5, sum).pool("1..40").build().unwrap().excluded();
    assert!(
        reason(64).unwrap().contains("at least 325")
            && reason(141).unwrap().contains("at most 700")
    );
    assert_eq!((reason(65), reason(140)), (None, None));
}

/// A list by series goes through the whole pool, and uses neither its parts nor the bounds on a named sum.
#[test]
fn sums_and_optima_agree_with_a_list_of_all_squares() {
    let (mut rng, mut with_squares) = (Rng::with_seed(41), 0);
    for round in 0..16 {
        let values = (1..=26).filter(|&value| value == 13 || rng.u8(..4) > 0).collect_vec();
        let cells =
            [". . .\n. . .\n. . .", ". 13 .\n. . .\n. . .", "odd . .\n. . .\n. . ."][round % 3];
        let with_sum =
            |sum: Total| ordinary(3, sum).values(values.clone()).cells(cells).build().unwrap();
        let all = listed(
            &with_sum("s".into()),
            &CountOptions::default().with_method(Method::Series),
            usize::MAX,
        );
        let sums: HashSet<i64> =
            all.iter().map(|square| square.cells()[..3].iter().sum()).collect();
        for sum in (12..70).step_by(3) {
            let answer = solve(&with_sum(sum.into()), &Options::default(), &Stop::new()).unwrap();
            assert_eq!(
                matches!(answer.outcome, Outcome::Unsat { .. }),
                !sums.contains(&(sum)),
                "{values:?}, {sum}"
            );
        }
        assert_eq!(
            best(&with_sum("s".into()), Objective::minimize("s")),
            sums.iter().min().copied()
        );
        assert_eq!(
            best(&with_sum("s".into()), Objective::maximize("s")),
            sums.iter().max().copied()
        );
        with_squares += usize::from(!sums.is_empty());
    }
    assert!(with_squares > 8);
}

#[test]
fn a_seed_shuffles_a_short_list_and_loses_nothing() {
    for problem in [
        Problem::new(4).unwrap().with_residuum(9),
        Problem::builder(3).pool("1..12").build().unwrap(),
    ] {
        let [plain, shuffled] = [None, Some(1)]
            .map(|seed| listed(&problem, &CountOptions::default().with_seed(seed), usize::MAX));
        assert_ne!(plain, shuffled);
        assert!(plain.into_iter().sorted().eq(shuffled.into_iter().sorted()));
    }
}

#[test]
fn a_uniform_list_starts_with_each_square_equally_often() {
    let (problem, mut firsts) = (Problem::new(3).unwrap(), HashMap::new());
    let all = listed(&problem, &CountOptions::default(), usize::MAX).len();
    for seed in 0..100 * all as u64 {
        *firsts
            .entry(listed(&problem, &CountOptions::default().with_seed(seed), 1))
            .or_insert(0) += 1;
    }
    // That is four standard deviations either way.
    assert!(
        firsts.len() == all && firsts.values().all(|times| (60..=140).contains(times)),
        "{firsts:?}"
    );
}

#[test]
fn a_list_says_whether_it_is_uniform() {
    for (order, seed, is_uniform) in
        [(4, Some(1), Some(true)), (6, Some(1), Some(false)), (4, None, None)]
    {
        let options = CountOptions::default().with_seed(seed);
        let mut list = squares(&Problem::new(order).unwrap(), &options, &Stop::new()).unwrap();
        assert!(list.next().is_some());
        assert_eq!(list.is_uniform(), is_uniform);
    }
}
