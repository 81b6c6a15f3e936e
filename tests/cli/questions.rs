//! Pools, optima and conflicts on the command line.

use serde_json::json;

use crate::{Desk, run};

#[test]
fn every_command_takes_a_pool_or_says_that_it_cannot() {
    let desk = Desk::new();
    desk.write("p", "order = 3\nvalues = '1..10'");
    let all = desk.run("count --problem p --format json").json(0)["all"].clone();
    let listed = desk.run("list --problem p").exits(0);
    assert!(desk.pipe(&listed, "verify --problem p").exits(0).contains(&format!("{all} valid")));
    assert_eq!(desk.run("count --problem p --method blocking --format json").json(0)["all"], all);
    assert!(desk.run("spectrum --problem p").exits(0).contains("# square: 5, 6"));
    desk.run("estimate --problem p").fails("cannot take");
    desk.run("construct --problem p").fails("take no other");
    desk.run("-n 3 --values 1..8").fails("8");
    desk.run("-n 3 --values cubes").fails("cubes");
}

#[test]
fn an_optimum_has_its_bound_and_a_stopped_one_exits_with_3() {
    let best = run("-n 4 --maximize r --format json").json(0);
    assert_eq!([&best["objective"], &best["bound"], &best["residuum"]], [&json!(10); 3]);
    assert_eq!(best["optimal"], true);
    let first = run("-n 3 --minimize square").exits(0);
    assert!(first.contains("optimal by") && first.ends_with("2 1 6\n7 5 3\n4 9 8\n"), "{first}");
    let json = run("-n 4 --minimize square --format json").exits(0);
    Desk::new().pipe(&json, "verify").exits(0);
    let stopped = run("-n 14 --minimize square --timeout 1 --format json").json(3);
    assert_eq!(stopped["optimal"], false);
    assert_eq!(run("-n 2 --minimize r --format json").json(0)["status"], "unsat");
}

#[test]
fn mixes_that_make_no_sense_are_refused() {
    run("-n 4 --minimize s").fails("largest");
    run("-n 4 -r 8 --minimize r").fails("residuum");
    run("-n 4 --minimize r --maximize r").fails("--maximize");
    run("-n 4 --minimize r --shard 0/2").fails("--shard");
    run("-n 4 --minimize r --streamline tiles").fails("streamliner");
    run("-n 4 --why --shard 0/2").fails("shard");
}

#[test]
fn a_conflict_is_in_the_users_words_and_can_be_refuted_again() {
    let desk = Desk::new();
    desk.write("given", "16 15 . .\n. . . .\n. . . .\n. . 3 .");
    desk.write(
        "p",
        "order = 4\n[[rule]]\nmap = '''\n<a> <a> . .\n. . . .\n. . . .\n. . . .\n'''\nsum = 30",
    );
    let question = "--problem p --given given --why";
    assert!(
        desk.run(question).exits(0).contains("the 15 in row 1, column 2; group `<a>` of rule 1")
    );
    let answer = desk.run(&format!("{question} --format json")).json(0);
    assert_eq!(
        (&answer["minimal"], &answer["conflict"][0]["kind"]),
        (&json!(true), &json!("given"))
    );
    desk.write("conflict", answer["conflict_problem"].as_str().unwrap());
    assert_eq!(
        desk.run("--problem conflict --engine sat --format json").json(0)["status"],
        "unsat"
    );
    let figure = desk.run(&format!("{question} --format svg")).exits(0);
    assert!(roxmltree::Document::parse(&figure).is_ok() && figure.contains("&lt;a&gt;"));
}
