//! Random problem files against brute force.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use itertools::{Itertools, iproduct};
use subsq_sat::{
    CountOptions, Encoding, LineKind, Method, Problem, Shard, Stop, Strategy, count, list_all,
    merge,
};

use crate::drawn::{Drawn, KINDS, MOST, draw, draw_sums, draw_with, lines};
use crate::{answer, options};

fn hold_to_brute_force(n: usize, spare: usize, relations: bool, problems: usize) {
    let (mut rng, stop) = (Rng::with_seed(1686), Stop::new());
    let (mut solvable, mut turnable) = (0, 0);
    for round in 0..problems {
        let (drawn, mut expected) = (draw_with(&mut rng, n, spare, relations), BTreeSet::new());
        drawn.extend(&mut Vec::new(), &mut expected);
        if expected.len() > MOST {
            continue;
        }
        let (file, problem) = (&drawn.file, Problem::from_toml(&drawn.file).expect(&drawn.file));
        assert_eq!(Problem::from_toml(&problem.to_toml().unwrap()).unwrap(), problem, "{file}");
        assert_eq!(
            answer(&problem, &options(Strategy::Auto)).square().is_none(),
            expected.is_empty(),
            "{file}"
        );
        solvable += usize::from(!expected.is_empty());
        let ways = [
            (Method::Series, Encoding::Network),
            (Method::Blocking, Encoding::Network),
            (Method::Blocking, [Encoding::Automaton, Encoding::Comparators][round % 2]),
        ];
        for ((method, encoding), symmetry) in iproduct!(ways, [true, false]) {
            let (mut counting, mut solving) = (CountOptions::default(), options(Strategy::Sat));
            (counting.method, counting.threads, counting.check_proof) = (Some(method), 1, false);
            (counting.encoder.encoding, counting.encoder.break_symmetry) = (encoding, symmetry);
            let context = format!("{method}, {encoding}, symmetry {symmetry}\n{file}");
            if method == Method::Blocking {
                solving.encoder = counting.encoder;
                let found =
                    answer(&problem, &solving).square().map(|it| expected.contains(it.cells()));
                assert_eq!(found, (!expected.is_empty()).then_some(true), "{context}");
            }

            let mut listed = Vec::new();
            let complete = list_all(&problem, &counting, &stop, |square, _| {
                listed.push(square.cells().to_vec());
                ControlFlow::Continue(())
            });
            assert!(complete.expect(&context) && listed.iter().sorted().eq(&expected), "{context}");
            let counted = count(&problem, &counting, &stop, |_| {}).expect(&context);
            assert_eq!((counted.all, counted.complete), (expected.len() as u64, true), "{context}");
            assert_eq!(
                counted.classes.unwrap() * counted.symmetries.unwrap(),
                counted.all,
                "{context}"
            );
            if let Some(distinct) = counted.distinct {
                assert!(
                    expected
                        .iter()
                        .flat_map(|it| drawn.turned(it))
                        .all(|it| expected.contains(&it)),
                    "{context}"
                );
                assert_eq!(8 * distinct, counted.all, "{context}");
                turnable += usize::from(distinct > 0);
            }
        }
    }
    assert!(
        solvable >= problems / 10 && (turnable > 0 || n == 4 || spare > 0 || relations),
        "{solvable}, {turnable}"
    );
}

#[test]
fn elimination_and_parity_in_steps_lose_no_square() {
    let (mut rng, mut solvable, mut by_parity) = (Rng::with_seed(29), 0, 0);
    for _ in 0..400 {
        let (drawn, mut expected) = (draw_sums(&mut rng, 3), BTreeSet::new());
        drawn.extend(&mut Vec::new(), &mut expected);
        let (file, problem) = (&drawn.file, Problem::from_toml(&drawn.file).expect(&drawn.file));
        let counted = count(&problem, &CountOptions::default(), &Stop::new(), |_| {}).expect(file);
        assert_eq!(counted.all.min(MOST as u64 + 1), expected.len() as u64, "{file}");
        solvable += usize::from(!expected.is_empty());
        by_parity += usize::from(problem.excluded().is_some_and(|why| why.contains("divide")));
    }
    assert!(solvable >= 100 && by_parity >= 3, "{solvable}, {by_parity}");
}

/// One problem as flags beside a file, as the file that those stand for, and as that file with its
/// rules in another order and other words.
fn statements(drawn: &mut Drawn, rng: &mut Rng) -> [Problem; 3] {
    let (n, [additive, associated, pandiagonal]) =
        (drawn.n, [6, 2, 6].map(|odds| rng.u8(..odds) == 0));
    let (least, greatest) = drawn.values.iter().minmax().into_option().unwrap();
    if additive {
        for line in KINDS[..3].iter().flat_map(|kind| lines(kind, [0, 0, n], n)) {
            drawn.equations.push((line, true, "'magic'".into()));
        }
    }
    for cell in (0..n * n / 2).filter(|_| associated) {
        drawn.equations.push((vec![cell, n * n - 1 - cell], true, (least + greatest).to_string()));
    }
    for line in lines(KINDS[3], [0, 0, n], n).into_iter().filter(|_| pandiagonal) {
        drawn.equations.push((line, false, "'r'".into()));
    }
    let flagged = Problem::from_toml(&drawn.file).unwrap();
    let flagged =
        flagged.with_additive(additive).with_associated(associated).with_pandiagonal(pandiagonal);
    let file = flagged.to_toml().unwrap();
    let reworded = file.replace("\"s\"", "\"other\"").replace("g0", "h").replace("p1", "q");
    let mut parts = reworded.split("[[rule]]").collect_vec();
    rng.shuffle(&mut parts[1..]);
    [
        flagged,
        Problem::from_toml(&file).unwrap(),
        Problem::from_toml(&parts.join("[[rule]]")).unwrap(),
    ]
}

#[test]
fn any_statements_of_a_problem_split_any_way_merge_to_its_count() {
    let (mut rng, mut centred) = (Rng::with_seed(384), 0);
    for n in [2, 3, 3].into_iter().cycle().take(150) {
        let (mut drawn, mut expected) = (draw(&mut rng, n, 0), BTreeSet::new());
        let statements = statements(&mut drawn, &mut rng);
        drawn.extend(&mut Vec::new(), &mut expected);
        if expected.len() > MOST {
            continue;
        }
        let file = statements[0].to_toml().unwrap();
        centred += usize::from(file.contains("p5") && !expected.is_empty());
        let method = if rng.u8(..8) == 0 { Method::Blocking } else { Method::Series };
        let (shards, mut results) = (rng.usize(2..6), Vec::new());
        let mut options = CountOptions::default().with_method(method).with_threads(1);
        options.encoder.break_symmetry = rng.bool();
        for index in 0..shards {
            options.shard = Some(Shard::new(index, shards).unwrap());
            let counted = count(&statements[rng.usize(..3)], &options, &Stop::new(), |_| {});
            results.push(serde_json::to_vec(&counted.unwrap()).unwrap());
        }
        let merged = merge(results.iter().map(|it| ("a shard".into(), &it[..]))).expect(&file);
        assert_eq!(merged.all, expected.len() as u64, "{method}\n{file}");
    }
    assert!(centred >= 3, "{centred}");
}

#[test]
fn order_2() {
    hold_to_brute_force(2, 0, false, 400);
}

#[test]
fn order_3() {
    hold_to_brute_force(3, 0, false, 30);
}

#[test]
fn order_4() {
    hold_to_brute_force(4, 0, false, 12);
}

#[test]
fn pools() {
    hold_to_brute_force(2, 3, false, 150);
    hold_to_brute_force(3, 1, false, 12);
    hold_to_brute_force(4, 2, false, 6);
}

#[test]
fn relations() {
    for (n, spare, problems) in [(2, 0, 200), (2, 2, 50), (3, 0, 15), (4, 0, 4)] {
        hold_to_brute_force(n, spare, true, problems);
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn relations_in_full() {
    for (n, spare, problems) in [(2, 0, 400), (2, 2, 150), (3, 0, 40), (3, 1, 10), (4, 0, 12)] {
        hold_to_brute_force(n, spare, true, problems);
    }
}

#[test]
fn flags_on_a_pool_ask_for_any_one_sum() {
    let values = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 13];
    for (additive, associated) in [(true, false), (false, true)] {
        let mut equations = Vec::new();
        for line in KINDS[..3].iter().flat_map(|kind| lines(kind, [0, 0, 3], 3)) {
            equations.extend(additive.then(|| (line, true, "'magic'".into())));
        }
        for cell in (0..4).filter(|_| associated) {
            equations.push((vec![cell, 8 - cell], true, "'pair'".into()));
        }
        for line in lines(KINDS[2], [0, 0, 3], 3) {
            equations.push((line, false, "'r'".into()));
        }
        let mut domains = vec![values.to_vec(); 9];
        (domains[0], domains[4]) = (vec![2], vec![5]);
        let (file, rules) = (String::new(), Vec::new());
        let drawn = Drawn { n: 3, file, values: values.into(), domains, equations, rules };
        let mut expected = BTreeSet::new();
        drawn.extend(&mut Vec::new(), &mut expected);
        let builder = Problem::builder(3).values(values).cells("2 . .\n. 5 .\n. . .");
        let problem = builder.lines([LineKind::Diagonals]).build().unwrap();
        let problem = problem.with_additive(additive).with_associated(associated);
        let counted = count(&problem, &CountOptions::default(), &Stop::new(), |_| {}).unwrap();
        assert!((1..=MOST).contains(&expected.len()));
        assert_eq!(counted.all, expected.len() as u64);
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn orders_3_and_4_in_full() {
    hold_to_brute_force(3, 0, false, 100);
    hold_to_brute_force(4, 0, false, 40);
    hold_to_brute_force(3, 2, false, 40);
}
