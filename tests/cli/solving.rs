use serde_json::json;

use crate::{Desk, run};

#[test]
fn the_challenge() {
    let text = run("--order 6 --residuum 18").exits(0);
    assert_eq!(text, run("solve -n 6 -r 18").exits(0));
    assert!(text.contains("network"));
    assert_eq!(
        text.lines().filter(|line| !line.starts_with('#')).map(str::len).collect::<Vec<_>>(),
        [17; 6]
    );
    Desk::new().pipe(&text, "verify --residuum 18").exits(0);
}

#[test]
fn json_and_exit_status_of_the_three_answers() {
    let found = run("-n 1 --format json").json(0);
    assert_eq!(
        [&found["status"], &found["residuum"], &found["square"]],
        [&json!("sat"), &json!(1), &json!([[1]])]
    );
    let none = run("-n 3 -r 4 --format json").json(0);
    assert_eq!(
        [&none["status"], &none["engine"], &none["proof_checked"]],
        [&json!("unsat"), &json!("sat"), &json!(true)]
    );
    let endless = "-n 5 -r 12 --engine sat --timeout 0.2";
    assert_eq!(run(&format!("{endless} --format json")).json(3)["status"], "unknown");
    for (arguments, status) in [("-n 3", 10), ("-n 2", 20), (endless, 0)] {
        run(&format!("{arguments} --sat-exit-codes")).exits(status);
    }
    assert_eq!(
        run("spectrum -n 5 --engine sat --timeout 0.3 --format json").json(3)["residua"][11]["status"],
        "unknown"
    );
}

#[test]
fn statistics_stay_off_standard_output() {
    let with = run("-n 4 -r 8 --stats");
    assert!(with.err.contains("clauses") && with.err.contains("step 2: sat (varisat)"));
    for command in ["spectrum", "count", "list"] {
        assert!(run(&format!("{command} -n 3 --stats")).err.contains("step 1: "));
    }
    assert_eq!(with.exits(0), run("-n 4 -r 8").exits(0));
}

#[test]
fn mistakes_are_named() {
    let cases = [
        ("--order 0", "whole number from 1"),
        ("--order -3", "whole number from 1"),
        ("--order six", "'six'"),
        ("-n 4 -r 1.5", "invalid value"),
        ("-r 8", "--order N or --given FILE"),
        ("-n 4 --timeout NaN", "seconds"),
        ("-n 4 --threads 0", "--threads"),
        ("-n 4 --engine anneal --proof p", "annealing"),
        ("-n 3 -r 4 --proof missing/p", "missing/p"),
        ("--given missing.txt", "missing.txt"),
        ("-n 100 --engine sat", "--engine anneal"),
        ("dimacs -n 8 --max-memory 1", "limit of 1 MiB"),
        ("construct -n 2", "subsq-sat solve"),
        ("construct -n 10 -r 20", "reach 8, 9, 50"),
        ("construct -n 100000", "limit of 4096"),
        ("spectrum -n 4 -r 8", "every residuum"),
    ];
    for (arguments, words) in cases {
        run(arguments).fails(words);
    }
}

#[test]
fn given_cells_come_from_a_file_or_a_pipe() {
    let desk = Desk::new();
    desk.write("given.csv", "6,9,\n,,\n,,\n");
    let expected = json!([[6, 9, 2], [3, 5, 7], [8, 1, 4]]);
    assert_eq!(desk.run("--given given.csv --format json").json(0)["square"], expected);
    assert_eq!(
        desk.pipe("6 9 .\n. . .\n. . .", "--given - --format json").json(0)["square"],
        expected
    );
    desk.run("--given given.csv -n 4").fails("given.csv: line");
}

#[test]
fn only_a_refutation_touches_the_proof_file() {
    let desk = Desk::new();
    desk.run("-n 3 -r 5 --proof p").exits(0);
    desk.run("-n 5 -r 12 --proof p --timeout 0.2").exits(3);
    assert!(desk.files().is_empty());
    // Arithmetic would answer this one, but a proof needs the solver.
    assert_eq!(desk.run("-n 4 -r 1000 --proof p --format json").json(0)["engine"], "sat");
    let proof = desk.read("p");
    assert!(proof.lines().any(|line| line == "0"));
    desk.run("-n 3 -r 5 --proof p").exits(0);
    assert_eq!((desk.read("p"), desk.files().len()), (proof, 1));
}

/// Checks an LRAT proof by unit propagation along its hints.
fn lrat_refutes(cnf: &str, proof: &str) -> bool {
    let numbers =
        |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<i64>>();
    let clauses = cnf
        .lines()
        .filter(|line| !line.starts_with(['c', 'p']))
        .map(|line| numbers(line.trim_end_matches(" 0")));
    let mut clauses: std::collections::HashMap<i64, Vec<i64>> = (1..).zip(clauses).collect();
    for step in proof.lines().filter(|line| !line.contains('d')).map(numbers) {
        let mut parts = step[1..].split(|&number| number == 0);
        let (clause, hints) = (parts.next().unwrap(), parts.next().unwrap());
        let mut falsified = clause.to_vec();
        let conflict = hints.iter().find_map(|hint| {
            let Some(hinted) = clauses.get(hint) else { return Some(false) };
            match hinted.iter().filter(|lit| !falsified.contains(lit)).collect::<Vec<_>>()[..] {
                [] => Some(true),
                [unit] => {
                    falsified.push(-unit);
                    None
                }
                _ => Some(false),
            }
        });
        if conflict != Some(true) || clause.is_empty() {
            return conflict == Some(true);
        }
        clauses.insert(step[0], clause.to_vec());
    }
    false
}

#[test]
fn an_lrat_proof_refutes_exactly_the_dump() {
    let desk = Desk::new();
    for flags in [
        "-n 2",
        "-n 3 -r 4",
        "-n 3 -r 1000",
        "-n 4 -r 11 --encoding automaton",
        "-n 3 --additive --symmetry off",
    ] {
        desk.run(&format!("{flags} --proof p --proof-format lrat --threads 2 --seed 5")).exits(0);
        assert!(
            lrat_refutes(&desk.run(&format!("dimacs {flags}")).exits(0), &desk.read("p")),
            "{flags}"
        );
    }
    assert!(!lrat_refutes(&desk.run("dimacs -n 3 --symmetry off").exits(0), &desk.read("p")));
}

#[test]
fn a_projected_dump_breaks_no_symmetry() {
    let dump = run("dimacs -n 3 --projection").exits(0);
    let shown: Vec<_> = dump.lines().filter(|line| line.starts_with("c p show")).collect();
    assert!(shown.len() == 1 && shown[0].ends_with(" 80 81 0"));
    assert!(dump.contains("c t pmc\n") && dump.contains("c squares_per_model 1\n"));
}

#[test]
fn every_command_has_examples_and_completions() {
    let (script, overview) = (run("completions bash").exits(0), run("--help").exits(0));
    assert!(overview.lines().count() <= 30 && overview.lines().all(|it| it.chars().count() <= 80));
    let commands =
        script.lines().filter_map(|it| it.trim().strip_prefix("subsq__sat,")?.strip_suffix(')'));
    let commands: Vec<&str> = commands.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 15, "{commands:?}");
    for command in commands {
        assert!(run(&format!("{command} --help")).exits(0).contains("Examples:"));
        assert!(overview.split([' ', ',']).any(|word| word == command), "{command}");
    }
}

#[test]
fn a_hint_is_a_command_that_answers_the_question() {
    for question in ["-n 100 -r 4000", "-n 101 -r 4000", "-n 1101"] {
        let refusal = run(&format!("{question} --engine sat")).err;
        run(refusal.split("`subsq-sat").nth(1).unwrap().split('`').next().unwrap()).exits(0);
    }
    for question in ["dimacs -n 100", "count -n 100", "-n 100 --additive --engine sat"] {
        assert!(!run(question).err.contains("hint"));
    }
    let refusal = run("dimacs -n 6 --max-memory 1").err;
    let flag = refusal.split("with ").nth(1).unwrap().split(" if").next().unwrap();
    run(&format!("dimacs -n 6 {flag}")).exits(0);
}

#[test]
fn a_command_may_follow_its_flags() {
    assert_eq!(run("-n 4 count").exits(0), run("count -n 4").exits(0));
    run("-n 3 --limit 1 list --distinct").exits(0);
    run("-n 4 count --seed 1").fails("--seed");
}

#[test]
fn a_forced_solver_is_told_what_arithmetic_knows() {
    for flags in ["--engine sat", "--proof p"] {
        let run = run(&format!("-n 5 -r 12 {flags} --timeout 0.1"));
        assert!(
            run.err.contains("(parity: ") && run.err.contains("may take very long"),
            "{}",
            run.err
        );
        assert!(run.exits(3).contains("unknown"));
    }
    assert_eq!(run("-n 5 -r 13 --engine sat").err, "");
}
