use serde_json::json;

use crate::{Desk, run};

const FIRST: &str = "1 6 13 2\n10 5 14 9\n7 12 11 16\n8 3 4 15\n";

#[test]
fn whatever_prints_squares_pipes_into_verify() {
    let sources = [
        ("list -n 4 -r 10", 64),
        ("-n 5 -r 9", 1),
        ("construct -n 16", 1),
        ("list -n 6 -r 18 --limit 300", 300),
    ];
    for ((source, squares), format) in
        itertools::iproduct!(sources, ["text", "json", "csv", "latex"])
    {
        let printed = run(&format!("{source} --format {format}")).exits(0);
        assert_eq!(
            Desk::new().pipe(&printed, "verify --format json").exits(0).lines().count(),
            squares,
            "{source}, {format}"
        );
    }
}

#[test]
fn verdicts_and_exit_status() {
    let desk = Desk::new();
    let verdict = desk.pipe(FIRST, "verify --format json").json(0);
    let expected = json!({"valid": true, "order": 4, "residuum": 8, "normal": true, "additive": false, "associated": false, "pandiagonal": false, "faults": []});
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&verdict[key], value));
    assert!(desk.pipe(FIRST, "verify --explain").exits(0).contains("13 − 6 + 2 − 1 = 8"));
    assert!(desk.pipe(FIRST, "verify -r 9").exits(1).contains("row 1 has residuum 8, not 9"));

    let shifted = "106 109 102\n103 105 107\n108 101 104";
    desk.pipe(shifted, "verify").exits(1);
    assert_eq!(
        desk.pipe(shifted, "verify --allow-non-normal --format json").json(0)["residuum"],
        105
    );

    let lo_shu = desk.pipe("4 9 2\n3 5 7\n8 1 6", "verify --format json").json(1);
    assert_eq!(
        [&lo_shu["residuum"], &lo_shu["faults"][0]["line"]],
        [&json!(null), &json!("row 1")]
    );
}

#[test]
fn a_square_from_0_is_called_so() {
    let desk = Desk::new();
    assert!(desk.pipe("5 8 1\n2 4 6\n7 0 3", "verify").exits(1).contains("looks 0-based"));
    assert_eq!(
        desk.pipe("5 8 1\n2 4 6\n7 0 3", "verify --format json").json(1)["zero_based"],
        true
    );
    assert!(!desk.pipe("5 8 1\n2 4 6\n7 0 9", "verify").exits(1).contains("0-based"));
}

#[test]
fn only_a_guess_gets_a_note() {
    let desk = Desk::new();
    assert_eq!(desk.pipe(&run("construct -n 16").exits(0), "verify").err, "");
    let guessed = desk.pipe(",,,\n,6,,2\n,,5,\n,8,,", "--given -");
    assert!(guessed.err.contains("give --order 4"));
    assert!(guessed.exits(0).contains("order 3, residuum 5, 4 given cells"));
}

#[test]
fn unreadable_input_is_never_a_pass() {
    let desk = Desk::new();
    desk.write("good", FIRST);
    desk.write("empty", "");
    desk.pipe("", "verify").fails("no square");
    desk.pipe(&run("-n 2").exits(0), "verify").fails("no square");
    desk.pipe("1 2\n3", "verify").fails("standard input: line 2");
    desk.run("verify .").fails("error");
    desk.run("verify good empty").exits(2);
}

#[test]
fn construct_reads_its_base_with_the_same_reader() {
    let built =
        Desk::new().pipe(&FIRST.replace(' ', ";"), "construct -n 8 --base - --format json").json(0);
    assert_eq!(
        [&built["engine"], &built["square"][0]],
        [&json!("construction"), &json!([1, 6, 13, 2, 17, 22, 29, 18])]
    );
}

#[test]
fn an_answer_states_the_doubtful_reading_that_it_rests_on() {
    let desk = Desk::new();
    desk.write("given", ",,,\n1,7,,\n2,8,,\n3,,,\n");
    let line_break = regex::Regex::new("</text>\n<text[^>]*>").unwrap();
    for (command, format) in itertools::iproduct!(
        ["solve", "count", "list --limit 1", "spectrum", "estimate --precision 0.5"],
        ["text", "json", "csv", "latex", "svg"]
    ) {
        let out = desk.run(&format!("{command} --given given --format {format}")).exits(0);
        let unwrapped = line_break.replace_all(&out, " ");
        assert!(unwrapped.contains("give --order 3"), "{command}, {format}: {out}");
    }
    desk.write("shard", &desk.run("count --given given --shard 0/1").exits(0));
    desk.run("dimacs --given given -o dump").exits(0);
    for run in
        [desk.run("merge shard --format json"), desk.pipe("UNSAT", "decode dump --format json")]
    {
        assert!(run.json(0)["assumption"].as_str().unwrap().contains("give --order 3"));
    }
    assert_eq!(desk.run("--given given -n 4 --format json").json(0)["order"], 4);
    let titled = desk.pipe(&format!("1686\n{FIRST}\n{FIRST}"), "verify --format json").exits(0);
    assert_eq!(
        titled.lines().map(|line| line.contains("assumption")).collect::<Vec<_>>(),
        [true, false]
    );
}
