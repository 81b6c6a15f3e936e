use std::time::Duration;

use itertools::{Itertools, iproduct};
use subsq_sat::{
    Answer, Encoding, Engine, Error, Options, Outcome, Problem, Stop, Strategy, solve, spectrum,
};

use crate::{answer, keeping, options, paper, problem, square};

fn is_checked_none(answer: &Answer) -> bool {
    matches!(answer.outcome, Outcome::Unsat { proof_checked: true, .. })
}

fn pandiagonal() -> subsq_sat::Square {
    answer(&problem(5, None).with_pandiagonal(true), &Options::default()).square().unwrap().clone()
}

#[test]
fn pandiagonal_squares_are_built_for_orders_coprime_to_6() {
    for (order, seed) in iproduct!([5, 7, 11, 25, 35, 101], 0..3) {
        let mut options = Options::default();
        options.seed = seed;
        let square = answer(&problem(order, None).with_pandiagonal(true), &options)
            .square()
            .unwrap()
            .clone();
        assert!(square.is_pandiagonal() && square.is_associated());
    }
}

#[test]
fn the_challenge_is_answered_by_the_network_encoding_reproducibly() {
    let run = |seed, threads| {
        let mut options = Options::default();
        (options.seed, options.threads) = (seed, threads);
        let answer = answer(&problem(6, 18), &options);
        assert_eq!(
            (answer.engine, answer.method.as_str()),
            (Engine::Sat, "network encoding, varisat")
        );
        answer.square().unwrap().clone()
    };
    assert_eq!(run(0, 1), run(0, 1));
    assert_eq!(run(1, 3), run(1, 3));
    assert!((0..5).map(|seed| run(seed, 1)).all_unique());
}

#[test]
fn orders_2_and_3_go_to_the_solver_and_its_proofs_are_checked() {
    for (order, residuum) in iproduct!([2, 3], (0..=10).chain([1000]).map(Some).chain([None])) {
        let answer = answer(&problem(order, residuum), &Options::default());
        let exists = order == 3 && residuum.is_none_or(|r| r == 5);
        assert_eq!(
            (answer.engine, answer.square().is_some(), is_checked_none(&answer)),
            (Engine::Sat, exists, !exists)
        );
    }
    let mut trusting = Options::default();
    trusting.check_proof = false;
    assert!(matches!(
        answer(&problem(3, 4), &trusting).outcome,
        Outcome::Unsat { proof_checked: false, .. }
    ));
}

#[test]
fn arithmetic_says_which_rule_applies() {
    let cases = [
        (problem(5, 12), "parity"),
        (problem(6, 4), "at least 5"),
        (problem(6, 1000), "at most 27"),
        (problem(5, 5), "at least 7"),
        (problem(13, 17), "at least 19"),
        (problem(11, 107), "at most 106"),
        (problem(50, None).with_associated(true), "quadrants"),
        (problem(6, 18).with_additive(true), "111"),
        (problem(5, 11).with_associated(true), "middle row"),
        (problem(6, 17).with_pandiagonal(true), "main diagonal; broken diagonal 2"),
        (problem(6, None).with_pandiagonal(true), "None has 18"),
        (problem(34, 117).with_pandiagonal(true), "even residuum"),
        (problem(10, None).with_additive(true).with_associated(true), "and its opposite"),
    ];
    for (problem, words) in cases {
        let answer = answer(&problem, &Options::default());
        assert_eq!(answer.engine, Engine::Arithmetic);
        assert!(
            matches!(&answer.outcome, Outcome::Unsat { reason, proof_checked: false, .. } if reason.contains(words)),
            "{answer:?}"
        );
    }
}

#[test]
fn the_solver_confirms_what_arithmetic_excludes() {
    let order_4 = (0..=17).flat_map(|r| {
        [problem(4, r), problem(4, r).with_associated(true), problem(4, r).with_additive(true)]
    });
    let others =
        [problem(5, 5), problem(5, 21), problem(5, 11).with_associated(true), problem(6, 28)];
    for problem in order_4.chain(others).filter(|problem| problem.excluded().is_some()) {
        assert!(is_checked_none(&answer(&problem, &options(Strategy::Sat))), "{problem}");
    }
}

#[test]
fn neither_symmetry_breaking_nor_the_encoding_changes_an_answer() {
    let flags = [false, true];
    let mut problems = vec![
        problem(4, 9),
        problem(4, 10).with_additive(true),
        problem(4, 10).with_pandiagonal(true),
    ];
    let bases = [
        problem(3, None),
        keeping(&paper()[1], |cell| cell % 5 == 0).with_residuum(8),
        keeping(&pandiagonal(), |cell| cell % 2 == 0).with_residuum(13),
    ];
    for (base, additive, associated, pandiagonal) in iproduct!(bases, flags, flags, flags) {
        problems.push(
            base.with_additive(additive).with_associated(associated).with_pandiagonal(pandiagonal),
        );
    }
    problems.extend([6, 8].map(|r| problem(4, r).with_associated(true)));
    for problem in problems {
        let found =
            [(Encoding::Network, true), (Encoding::Network, false), (Encoding::Automaton, true)]
                .map(|(encoding, symmetry)| {
                    let mut options = options(Strategy::Sat);
                    (
                        options.encoder.encoding,
                        options.encoder.break_symmetry,
                        options.check_proof,
                    ) = (encoding, symmetry, false);
                    answer(&problem, &options).square().is_some()
                });
        assert!(found.iter().all_equal(), "{problem}: {found:?}");
    }
}

#[test]
fn side_constraints_are_met_or_refuted() {
    let auto = Options::default();
    assert!(
        answer(&keeping(&paper()[4], |cell| (cell + cell / 6) % 2 == 0), &auto).square().is_some()
    );
    assert!(is_checked_none(&answer(&problem(4, None).with_additive(true), &auto)));
    assert!(answer(&problem(6, 15).with_additive(true), &auto).square().unwrap().is_additive());
    assert_eq!(answer(&problem(5, None).with_additive(true), &auto).engine, Engine::Count);
    assert_eq!(answer(&problem(4, None).with_pandiagonal(true), &auto).engine, Engine::Count);
    let wrong = keeping(&paper()[7], |cell| cell < 9).with_residuum(43);
    assert!(wrong.excluded().unwrap().contains("row 1 has residuum 41, not 43"));
    assert!(is_checked_none(&answer(&wrong, &options(Strategy::Sat))));
}

#[test]
fn annealing_finds_squares_under_each_side_constraint() {
    let problems = [
        problem(1, None),
        problem(14, 20),
        problem(14, 170),
        problem(30, 400),
        problem(9, None).with_associated(true),
        problem(8, 32).with_associated(true),
        keeping(&pandiagonal(), |cell| cell % 3 != 0).with_pandiagonal(true),
        problem(6, 15).with_additive(true),
        keeping(&paper()[4], |cell| cell % 2 == 0),
        keeping(&paper()[4], |_| true),
        keeping(&paper()[7], |cell| cell < 9),
        keeping(&paper()[5], |cell| cell % 10 == 0).with_associated(true),
    ];
    for problem in problems {
        let [first, again] = [(); 2].map(|()| answer(&problem, &options(Strategy::Anneal)));
        assert_eq!(first.engine, Engine::Anneal);
        assert!(first.square().is_some() && first.square() == again.square(), "{problem}");
    }
}

#[test]
fn annealing_never_refutes() {
    let clashing =
        Problem::completing(square(&[1, 9, 0, 0, 0, 0, 0, 0, 0])).unwrap().with_associated(true);
    for problem in [
        problem(2, None),
        problem(3, 4),
        problem(3, 1000),
        problem(5, 12),
        problem(4, 8).with_additive(true),
        clashing,
    ] {
        let stop = Stop::new().after(Duration::from_millis(50));
        assert!(
            solve(&problem, &options(Strategy::Anneal), &stop).unwrap().is_unknown(),
            "{problem}"
        );
    }
}

#[test]
fn large_orders_try_a_construction_and_then_annealing() {
    let engine = |order, residuum| answer(&problem(order, residuum), &Options::default()).engine;
    assert_eq!(
        [engine(10, 50), engine(101, 5101), engine(30, 400)],
        [Engine::Construction, Engine::Construction, Engine::Anneal]
    );
}

#[test]
fn a_plan_lists_its_steps_in_order_with_what_each_may_say() {
    let steps = |problem: Problem, strategy| {
        let plan = subsq_sat::plan(&problem, subsq_sat::Task::Solve(&options(strategy)));
        plan.unwrap().to_string()
    };
    assert_eq!(
        steps(problem(6, 18), Strategy::Auto),
        "step 1: arithmetic (a proved rule): may say none, runs to its end\n\
         step 2: sat (varisat): may say none, head start 1 s\n\
         step 3: anneal (simulated annealing over swaps): never says none, runs to its end"
    );
    assert_eq!(steps(problem(6, 18), Strategy::Sat).lines().count(), 1);
    assert!(!steps(problem(6, 18), Strategy::Anneal).contains("may say none"));
}

#[test]
fn a_formula_too_large_is_refused() {
    assert!(matches!(
        solve(&problem(200, None), &options(Strategy::Sat), &Stop::new()),
        Err(Error::TooLarge { .. })
    ));
}

#[test]
fn spectra_up_to_order_6() {
    let expected: [Vec<i64>; 6] = [
        vec![1],
        vec![],
        vec![5],
        (4..=10).collect(),
        (7..=19).step_by(2).collect(),
        (5..=27).collect(),
    ];
    let mut options = Options::default();
    options.threads = 2;
    for (order, expected) in (1..).zip(expected) {
        let residua =
            spectrum(&problem(order, None), &options, &Stop::new(), |_| {}).unwrap().residua;
        assert!(
            residua.iter().map(|answer| answer.residuum.unwrap()).eq(1..=(order * order) as i64)
        );
        assert!(!residua.iter().any(Answer::is_unknown));
        assert_eq!(
            residua
                .iter()
                .filter(|answer| answer.square().is_some())
                .map(|answer| answer.residuum.unwrap())
                .collect_vec(),
            expected
        );
    }
}
