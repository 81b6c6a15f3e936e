//! A user's clauses, and the statistics of a formula.

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use crate::{Desk, run};

/// The pairs of cells of order 4 that share a side.
fn neighbours() -> impl Iterator<Item = (usize, usize)> + Clone {
    iproduct!(0..16, 0..16).filter(|&(a, b)| b == a + 4 || b == a + 1 && b % 4 != 0)
}

/// "No two neighbouring cells hold consecutive values."
fn apart() -> String {
    let clause = |((a, b), v): ((usize, usize), usize)| {
        format!("-{} -{} 0\n-{} -{} 0\n", 16 * a + v, 16 * b + v + 1, 16 * b + v, 16 * a + v + 1)
    };
    iproduct!(neighbours(), 1..16).map(clause).collect()
}

fn listed(text: &str) -> Vec<Vec<i64>> {
    let square = |line| serde_json::from_str::<Value>(line).unwrap()["square"].clone();
    let rows = text.lines().map(|line| serde_json::from_value::<Vec<Vec<i64>>>(square(line)));
    rows.map(|rows| rows.unwrap().concat()).sorted().collect()
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn clauses_filter_the_squares() {
    let (desk, flags) = (Desk::new(), "-n 4 -r 9");
    desk.write("apart.cnf", &apart());
    let mut expected = listed(&desk.run(&format!("list {flags} --format json")).exits(0));
    expected.retain(|cells| neighbours().all(|(a, b)| cells[a].abs_diff(cells[b]) > 1));
    assert!(!expected.is_empty());
    let flags = format!("{flags} --clauses apart.cnf --format json");
    let count = desk.run(&format!("count {flags}")).json(0);
    assert_eq!((&count["all"], &count["distinct"]), (&json!(expected.len()), &json!(null)));
    assert_eq!(count["added_clauses"], 720);
    let sample = listed(&desk.run(&format!("list {flags} --seed 1 --limit 3")).exits(0));
    assert!(sample.len() == 3 && sample.iter().all(|square| expected.contains(square)));
}

#[test]
fn every_answer_names_the_clauses() {
    let desk = Desk::new();
    // A new variable, far above the formula's, implies that the centre is not 5.
    desk.write("mine.cnf", "c mine\np cnf 5000 2\n5000 0\n-5000\n-41 0\n");
    for command in ["solve", "count", "list"] {
        let text = desk.run(&format!("{command} -n 3 --clauses mine.cnf")).exits(0);
        assert!(
            text.contains("order 3, 2 added clauses: ") && !text.contains("verified"),
            "{text}"
        );
    }
    desk.run("dimacs -n 3 --clauses mine.cnf -o f.cnf").exits(0);
    let answer = desk.pipe("s UNSATISFIABLE", "decode f.cnf --format json").json(0);
    assert_eq!((&answer["status"], &answer["added_clauses"]), (&json!("unsat"), &json!(2)));
    let (dump, plain) = (desk.read("f.cnf"), desk.run("dimacs -n 3 --symmetry off").exits(0));
    let clauses =
        |text: &str| text.split_once("\np ").unwrap().1.split_once('\n').unwrap().1.to_owned();
    assert_eq!(clauses(&dump), clauses(&plain) + "5000 0\n-5000 -41 0\n");
    desk.write("f.cnf", &dump.replace("c require added_clauses_2\n", ""));
    assert_eq!(
        desk.pipe("s UNSATISFIABLE", "decode f.cnf --format json").json(3)["status"],
        "unknown"
    );
}

#[test]
fn clauses_may_use_any_variable_of_the_dump() {
    let desk = Desk::new();
    for flags in ["-n 3", "-n 3 -r 5 --encoding comparators"] {
        let dump = desk.run(&format!("dimacs {flags} --symmetry off --names")).exits(0);
        let line = dump.lines().find(|line| line.ends_with(" largest(row1,1)>=9")).unwrap();
        desk.write("nine.cnf", &format!("{} 0", line.split(' ').nth(2).unwrap()));
        assert_eq!(
            desk.run(&format!("count {flags} --clauses nine.cnf --format json")).json(0)["all"],
            4
        );
    }
}

#[test]
fn clauses_that_cannot_be_used_are_refused() {
    let desk = Desk::new();
    for (text, flags, words) in [
        ("1 2 0\n3 x 0", "", "line 2: `x` is not a literal"),
        ("1 2\n3 4\n", "", "does not end in 0"),
        ("p cnf 9 3\n1 0", "", "1 of its 3 clauses"),
        ("99999999 0", "", "number your own from"),
        ("1 0", "--symmetry on", "need not be symmetric"),
        ("1 0", "--minimize r", "only one formula"),
        ("1 0", "--why", "a streamliner or --why"),
        ("1 0", "--engine anneal", "annealing"),
        ("1 0", "count --checkpoint c", "do not store"),
        ("1 0", "list --distinct", "no standard form"),
    ] {
        desk.write("mine.cnf", text);
        desk.run(&format!("{flags} -n 3 --clauses mine.cnf -o out")).fails(words);
    }
}

#[test]
fn statistics_are_in_json_on_request_also_after_a_time_out() {
    for (arguments, status) in [
        ("-n 4 -r 3 --engine sat", 0),
        ("-n 5 -r 12 --engine sat --timeout 1", 3),
        ("count -n 3 --method blocking", 0),
    ] {
        let result = run(&format!("{arguments} --stats --format json")).json(status);
        let statistics = &result["statistics"];
        for key in ["variables", "clauses"] {
            let families = statistics["families"].as_array().unwrap().iter();
            assert_eq!(statistics[key], families.map(|it| it[key].as_u64().unwrap()).sum::<u64>());
        }
        assert!(statistics["conflicts"].as_u64().unwrap() > 0, "{result}");
        assert!(statistics["solve_seconds"].as_f64().unwrap() > 0.0);
    }
    assert!(run("-n 3 --format json").json(0).get("statistics").is_none());
    assert_eq!(run("-n 20 --stats --format json").json(0)["statistics"]["clauses"], 0);
}

#[test]
#[cfg(unix)]
fn an_outside_solver_gets_the_seed() {
    let desk = Desk::new();
    desk.write("solver.sh", "echo \"$1\" > seed; echo s UNKNOWN");
    let solver = "--solver 'sh solver.sh seed={seed}'";
    let answer = desk.run(&format!("-n 3 {solver} --seed 7 --stats --format json")).json(3);
    assert_eq!(
        (desk.read("seed").trim(), &answer["statistics"]["conflicts"]),
        ("seed=7", &json!(null))
    );
}
