//! A flag either takes effect or is refused.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{Desk, run};

#[test]
fn a_choice_of_formula_selects_the_solver() {
    for flag in ["--encoding network", "--encoding comparators", "--symmetry off", "--ledger off"] {
        let answer = run(&format!("-n 4 -r 11 {flag} --format json")).json(0);
        assert!(answer["engine"] == "sat" && answer["proof_checked"] == true, "{flag}");
    }
    assert!(run("-n 5 -r 13 --encoding automaton").exits(0).contains("automaton encoding"));
    assert_eq!(
        run("count -n 3 --encoding comparators --format json").json(0)["method"],
        "blocking"
    );
    let listed = run("list -n 4 -r 8 --encoding network --seed 1 --limit 1 --stats");
    assert!(listed.err.contains("step 1: sat") && listed.err.contains("count (blocking)"));
}

#[test]
fn a_flag_that_could_have_no_effect_is_refused() {
    for (flags, named) in [
        ("--solver true --seed 1", "--seed"),
        ("--solver true --threads 2", "--threads"),
        ("--solver true --no-check", "--no-check"),
        ("--solver true --proof p --proof-format lrat", "--proof-format"),
        ("--proof-format lrat", "--proof-format"),
        ("--proof p --no-check", "--no-check"),
        ("--engine anneal --encoding network", "--encoding"),
        ("--engine anneal --symmetry off", "--symmetry"),
        ("--engine anneal --no-check", "--no-check"),
        ("--minimize r --maximize r", "--maximize"),
        ("--shard 0/2 --minimize r", "--minimize"),
        ("--shard 0/2 --format text", "JSON"),
        ("--dry-run --format json", "--dry-run"),
        ("--streamline quadruples --symmetry on", "symmetry"),
        ("spectrum --solver true --seed 1", "--seed"),
        ("count --method series --encoding network", "--encoding"),
        ("count --method series --no-check", "--no-check"),
        ("count --plain --symmetry on", "--plain"),
        ("list --method series --plain", "--plain"),
        ("dimacs --projection --cubes 2", "--cubes"),
        ("series --timeout 1", "--timeout"),
        ("verify --explain --format svg", "--explain"),
        ("verify --allow-non-normal --values 1..16", "--allow-non-normal"),
    ] {
        run(&format!("{flags} -n 4")).fails(named);
    }
    run("list -n 7 --method series").fails("the series method");
    Desk::new()
        .pipe("order = 2\nvalues = '2..5'", "verify --problem - --allow-non-normal any")
        .fails("--allow-non-normal");
}

#[test]
fn none_is_shown_while_its_conflict_is_still_being_sought() {
    let desk = Desk::new();
    let mut command = desk.command("-n 10 -r 90 --why --timeout 100");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let answer = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let progress = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(is_running && answer.contains("none; upper bound"), "{answer}");
    assert!(progress.contains("requirements left"), "{progress}");
}
