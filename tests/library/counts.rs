use std::ops::ControlFlow;

use itertools::Itertools;
use subsq_sat::{
    Count, CountOptions, Encoding, Method, Problem, Shard, Square, Stop, count, list_all,
    list_distinct, merge,
};

use crate::{keeping, paper, problem};

const METHODS: [Method; 2] = [Method::Series, Method::Blocking];

fn with(change: impl FnOnce(&mut CountOptions)) -> CountOptions {
    let mut options = CountOptions::default();
    change(&mut options);
    options
}

fn by(method: Method) -> CountOptions {
    with(|options| options.method = Some(method))
}

fn counted(problem: &Problem, options: &CountOptions) -> Count {
    let count = count(problem, options, &Stop::new(), |_| {}).unwrap();
    assert!(count.complete);
    count
}

fn distinct(count: &Count) -> Vec<(i64, u64)> {
    count.by_residuum.iter().map(|tally| (tally.residuum, tally.distinct.unwrap())).collect()
}

fn listed(problem: &Problem, options: &CountOptions, distinct: bool) -> Vec<Square> {
    let mut squares = Vec::new();
    let list = if distinct { list_distinct } else { list_all };
    let complete = list(problem, options, &Stop::new(), |square: &Square, residuum| {
        assert_eq!(problem.verify(square).unwrap(), residuum);
        squares.push(square.clone());
        ControlFlow::Continue(())
    });
    assert!(complete.unwrap());
    squares
}

#[test]
fn both_methods_give_the_published_figures_to_order_4() {
    let order_4 = vec![(4, 2632), (5, 3188), (6, 10868), (7, 3456), (8, 4160), (9, 176), (10, 8)];
    let expected = [(1, vec![(1, 1)]), (0, vec![]), (16, vec![(5, 2)]), (195_904, order_4)];
    for (method, (order, expected)) in itertools::iproduct!(METHODS, (1..).zip(&expected)) {
        let count = counted(&problem(order, None), &by(method));
        assert_eq!(&(count.all, distinct(&count)), expected, "order {order} by {method}");
    }
}

#[test]
fn order_5_at_the_two_extreme_residua() {
    for residuum in [7, 19] {
        let count = counted(&problem(5, residuum), &CountOptions::default());
        assert_eq!((count.method, count.distinct), (Method::Series, Some(30_142_164)));
    }
}

#[test]
fn side_constraints() {
    for (method, order) in itertools::iproduct!(METHODS, 1..=4) {
        let options = with(|options| (options.method, options.check_proof) = (Some(method), false));
        assert_eq!(
            counted(&problem(order, None).with_additive(true), &options).all,
            u64::from(order == 1)
        );
    }
    let auto = CountOptions::default();
    assert_eq!(counted(&problem(5, None).with_additive(true), &auto).all, 0);
    for method in METHODS {
        assert_eq!(
            distinct(&counted(&problem(4, None).with_associated(true), &by(method))),
            [(8, 8)]
        );
    }
    assert_eq!(counted(&problem(6, 9).with_additive(true), &auto).all, 0);
    assert_eq!(counted(&problem(4, None).with_pandiagonal(true), &auto).all, 0);
    assert!(
        count(&problem(8, None).with_associated(true), &by(Method::Series), &Stop::new(), |_| {})
            .is_err()
    );
}

#[test]
fn every_mode_lists_the_same_squares() {
    let modes = [
        with(|options| (options.plain, options.check_proof) = (true, false)),
        with(|options| (options.encoder.break_symmetry, options.check_proof) = (false, false)),
        with(|options| {
            (options.encoder.encoding, options.check_proof) = (Encoding::Automaton, false)
        }),
    ]
    .map(|mut options| {
        options.method = Some(Method::Blocking);
        options
    });
    let problems = [
        problem(3, None),
        problem(4, 8).with_associated(true),
        keeping(&paper()[1], |cell| [0, 5, 15].contains(&cell)).with_residuum(8),
        keeping(&paper()[3], |cell| cell % 2 == 0 || cell < 5),
    ];
    for problem in problems {
        let squares =
            listed(&problem, &CountOptions::default(), false).into_iter().sorted().collect_vec();
        assert!(!squares.is_empty() && squares.iter().all_unique());
        for options in &modes {
            assert_eq!(
                listed(&problem, options, false).into_iter().sorted().collect_vec(),
                squares,
                "{problem}"
            );
            assert_eq!(counted(&problem, options).all, squares.len() as u64);
        }
    }
}

#[test]
fn given_cells_count_what_the_full_list_holds() {
    let all = listed(&problem(4, 9), &CountOptions::default(), false);
    for kept in [vec![0], vec![1], vec![0, 15], vec![5, 6]] {
        let problem = keeping(&all[0], |cell| kept.contains(&cell)).with_residuum(9);
        let count = counted(&problem, &with(|options| options.check_proof = false));
        assert_eq!(
            (count.all as usize, count.distinct),
            (all.iter().filter(|square| problem.verify(square).is_ok()).count(), None)
        );
    }
}

#[test]
fn random_given_cells_have_exactly_the_completions_in_the_full_list() {
    let mut rng = fastrand::Rng::with_seed(4);
    for residuum in [7, 9] {
        let all =
            listed(&problem(4, residuum), &with(|options| options.check_proof = false), false);
        for encoding in [Encoding::Network, Encoding::Automaton].repeat(20) {
            // Half the time two values change places, which mostly leaves no completion.
            let mut cells = all[rng.usize(..all.len())].cells().to_vec();
            cells.swap(rng.usize(..2), 0);
            let kept = rng.choose_multiple(0..16, 7);
            let problem = keeping(&crate::square(&cells), |cell| kept.contains(&cell))
                .with_residuum(residuum);
            let expected =
                all.iter().filter(|square| kept.iter().all(|&k| square.cells()[k] == cells[k]));
            let found = listed(
                &problem,
                &with(|options| {
                    (options.method, options.encoder.encoding) = (Some(Method::Blocking), encoding)
                }),
                false,
            );
            assert!(found.iter().sorted().eq(expected.sorted()), "{problem:?}");
        }
    }
}

#[test]
fn distinct_squares_are_in_frenicle_form_and_in_one_order() {
    for method in METHODS {
        let [one, three] = [1, 3].map(|threads| {
            listed(
                &problem(4, 9),
                &with(|options| (options.method, options.threads) = (Some(method), threads)),
                true,
            )
        });
        assert_eq!((one.len(), &one), (176, &three));
        assert!(
            one.iter().map(Square::cells).all(|c| c[0] < c[3].min(c[12]).min(c[15]) && c[1] < c[4])
        );
    }
}

#[test]
fn shards_add_up_and_are_balanced() {
    for (method, problem) in
        [(Method::Series, problem(4, None)), (Method::Blocking, problem(3, None))]
    {
        let shard = |index| {
            counted(
                &problem,
                &with(|o| (o.method, o.shard) = (Some(method), Shard::new(index, 5).ok())),
            )
        };
        let shards = (0..5).map(shard).collect_vec();
        let files =
            shards.iter().map(|shard| serde_json::to_vec_pretty(shard).unwrap()).collect_vec();
        let merged = merge(files.iter().rev().map(|file| (String::new(), &file[..]))).unwrap();
        assert_eq!(merged.by_residuum, counted(&problem, &by(method)).by_residuum);
        assert!(
            method == Method::Blocking
                || shards.iter().all(|shard| shard.all.abs_diff(merged.all / 5) < merged.all / 25)
        );
    }
}

#[test]
fn a_count_stopped_again_and_again_resumes_to_the_same_total() {
    for (method, residuum, step) in [(Method::Series, 6, 100), (Method::Blocking, 9, 10)] {
        let folder = tempfile::tempdir().unwrap();
        let options =
            with(|o| (o.method, o.checkpoint) = (Some(method), Some(folder.path().join("c"))));
        let exact = counted(&problem(4, residuum), &by(Method::Series)).all;
        let run = |round: usize| {
            let stop = Stop::new();
            let progress = |progress: subsq_sat::Progress| {
                if progress.done >= round * step {
                    stop.cancel()
                }
            };
            count(&problem(4, residuum), &options, &stop, progress).unwrap()
        };
        let runs = (1..).map(run).take_while_inclusive(|count| !count.complete).collect_vec();
        assert!(runs.len() > 2 && runs.iter().all(|count| count.all <= exact));
        assert_eq!(runs[runs.len() - 1].all, exact);
    }
}

/// The first squares of a list.
fn opening(problem: &Problem, distinct: bool, length: usize) -> Vec<Square> {
    let mut squares = Vec::new();
    let found = |square: &Square, _| {
        squares.push(square.clone());
        if squares.len() < length { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let list = if distinct { list_distinct } else { list_all };
    assert!(list(problem, &CountOptions::default(), &Stop::new(), found).unwrap());
    assert!(squares.iter().all(|square| problem.verify(square).is_ok()));
    squares
}

/// Compares the methods on `draws` random problems near each of five kinds of square.
fn hold_series_to_blocking(draws: usize) {
    let mut rng = fastrand::Rng::with_seed(8);
    let sources = [
        problem(4, 8).with_associated(true),
        problem(4, 6),
        problem(5, 13).with_associated(true),
        problem(5, 13).with_pandiagonal(true),
        problem(6, 15).with_additive(true),
    ];
    // With no ledger the formula is not narrowed, so the two methods share no reasoning.
    let blocking =
        with(|options| (options.method, options.encoder.ledger) = (Some(Method::Blocking), false));
    let mut with_squares = 0;
    for source in sources {
        let (squares, size) = (opening(&source, false, 8), source.order().pow(2));
        for _ in 0..draws {
            let mut cells = squares[rng.usize(..8)].cells().to_vec();
            if rng.u8(..4) == 0 {
                cells.swap(rng.usize(..size), rng.usize(..size));
            }
            let blanks = rng.usize(..13);
            let (blank, rules) = (rng.choose_multiple(0..size, blanks), source.rules());
            let problem = keeping(&crate::square(&cells), |cell| !blank.contains(&cell))
                .with_residuum(source.residuum().filter(|_| rng.u8(..4) > 0))
                .with_additive(rules.additive && rng.bool())
                .with_associated(rules.associated ^ (rng.u8(..4) == 0))
                .with_pandiagonal(rules.pandiagonal && rng.bool());
            let found = listed(&problem, &by(Method::Series), false);
            assert!(
                found.iter().sorted().eq(listed(&problem, &blocking, false).iter().sorted()),
                "{problem:?}"
            );
            assert_eq!(counted(&problem, &by(Method::Series)).all, found.len() as u64);
            // Both methods skip what propagation excludes, so the solver is asked as well.
            let mut solver = crate::options(subsq_sat::Strategy::Sat);
            solver.encoder.ledger = rng.bool();
            assert_eq!(
                crate::answer(&problem, &solver).square().is_some(),
                !found.is_empty(),
                "{problem:?}"
            );
            with_squares += usize::from(!found.is_empty());
        }
    }
    assert!(with_squares > 5 * draws * 3 / 8, "{with_squares}");
}

#[test]
fn series_and_blocking_agree_on_random_given_cells_and_side_constraints() {
    hold_series_to_blocking(4);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn series_and_blocking_agree_on_random_given_cells_and_side_constraints_in_full() {
    hold_series_to_blocking(16);
}

#[test]
fn a_list_knows_what_solve_knows_and_repeats_nothing() {
    let cases = [
        (problem(7, None).with_pandiagonal(true), 8),
        (problem(100, 4000), 1),
        (problem(6, 18), 30),
        (problem(5, None), 20_000),
        (problem(6, None).with_additive(true), 20_000),
    ];
    for (problem, length) in cases {
        assert_eq!(opening(&problem, false, length).iter().unique().count(), length, "{problem}");
        assert_eq!(opening(&problem, true, 1).len(), 1);
    }
    assert_eq!(
        listed(&problem(4, None), &CountOptions::default(), false).iter().unique().count(),
        195_904
    );
}

#[test]
fn a_large_square_with_a_few_blanks_is_completed_and_a_wrong_one_is_named() {
    let auto = subsq_sat::Options::default();
    let square = crate::answer(&problem(30, 400), &auto).square().unwrap().clone();
    let blank = fastrand::Rng::with_seed(1).choose_multiple(0..900, 45);
    let partial = keeping(&square, |cell| !blank.contains(&cell));
    for options in [auto.clone(), crate::options(subsq_sat::Strategy::Sat)] {
        assert!(crate::answer(&partial, &options).square().is_some());
    }
    assert!(listed(&partial, &CountOptions::default(), false).contains(&square));

    let mut cells = square.cells().to_vec();
    cells.swap(31, 95);
    let reason = keeping(&crate::square(&cells), |_| true).excluded().unwrap();
    assert!(reason.contains("row 1 has residuum 400, but row 2 has"), "{reason}");
}
