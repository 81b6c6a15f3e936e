//! Puzzles and hints on the command line, and their files.

use serde_json::json;

use crate::{Desk, run};

const BOXES: &str = "order = 4\nlines = ['rows', 'columns']\nvalues = '1..18'\n\
    cells = '''\nodd . . .\n. . . .\n. . 2|4..9 .\n. . . .'''\n\
    [[rule]]\nmap = '''\n<b>& <b>& . .\n. . . .\n. . \\input{x} \\input{x}\n. . . .'''\nsum = 'a_é'";

#[test]
fn a_puzzle_and_a_hint_read_back_from_every_format() {
    let desk = Desk::new();
    desk.write("boxes", BOXES);
    for question in ["-n 5 -r 13", "--problem boxes -r 8"] {
        let puzzle = desk.run(&format!("puzzle {question} --level medium --format json")).json(0);
        for ending in ["txt", "csv", "json", "tex", "svg", "xlsx"] {
            desk.run(&format!("puzzle {question} --level medium -o p.{ending}")).exits(0);
            desk.run(&format!("hint {question} --given p.{ending} -o h.{ending}")).exits(0);
            for file in ["p", "h"] {
                let read =
                    desk.run(&format!("{question} --given {file}.{ending} --format json")).json(0);
                assert_eq!(read["square"], puzzle["square"], "{file}.{ending}");
                assert!(read["assumption"].is_null(), "{file}.{ending}");
            }
        }
        desk.run(&format!("verify {question} p.json")).exits(0);
        assert!(roxmltree::Document::parse(&desk.read("p.svg")).is_ok());
        assert!(!desk.read("p.tex").contains("\\input") && !desk.read("p.tex").contains("a_"));
    }
}

#[test]
fn an_explained_puzzle_still_reads_back_and_a_key_is_added_on_request() {
    let desk = Desk::new();
    let text = run("puzzle -n 6 --level medium --explain").exits(0);
    assert!(text.contains("of the unused values gives it the residuum"));
    desk.pipe(&text, "problem --given -").exits(0);
    assert!(run("puzzle -n 4 --key").exits(0).contains("the solution of puzzle 1"));
    run("puzzle -n 4 --explain --format svg").fails("--explain");
}

#[test]
fn what_gives_no_puzzle_gets_a_clear_answer() {
    assert!(run("puzzle -n 2").exits(0).contains("there is no square"));
    assert!(run("puzzle -n 6 --level hard --timeout 0").exits(3).contains("time ran out"));
    run("puzzle -n 30").fails("too large");
    run("puzzle -n 9 --level hard").fails("too large");
    run("puzzle -n 4 --limit 0").fails("from 1");
}

#[test]
fn a_hint_names_a_wrong_entry() {
    let desk = Desk::new();
    desk.write("given", "6 9 .\n3 . .\n. . .");
    desk.write("mine", "6 9 2\n3 9 .\n. . .");
    let hint = desk.run("hint --given given -r 5 --entries mine --format json").json(0);
    assert_eq!((&hint["status"], &hint["wrong"]), (&json!("wrong"), &json!([[2, 2]])));
    assert!(desk.run("hint --given given -r 5").exits(0).contains("9 − 6 + 2 = 5"));
}
