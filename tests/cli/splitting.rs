//! One search in several parts: on threads, in shards, and as iCNF.

use serde_json::{Value, json};

use crate::{Desk, run};

/// Runs the shards of a search into the files `s0`, `s1`, …
fn shards(desk: &Desk, flags: &str, count: usize) -> Vec<Value> {
    let shard = |index: usize| {
        let text = desk.run(&format!("{flags} --shard {index}/{count} --seed {index}")).exits(0);
        desk.write(&format!("s{index}"), &text);
        serde_json::from_str(&text).unwrap()
    };
    (0..count).map(shard).collect()
}

#[test]
fn only_all_shards_together_say_none() {
    let desk = Desk::new();
    for shard in shards(&desk, "-n 4 -r 3 --threads 2", 3) {
        assert_eq!((&shard["status"], &shard["complete"]), (&json!("unknown"), &json!(true)));
    }
    let all = desk.run("merge s2 s0 s1 s0 --format json").json(0);
    assert_eq!((&all["status"], &all["proof_checked"]), (&json!("unsat"), &json!(true)));
    let some = desk.run("merge s1 s1").exits(3);
    assert!(some.contains("unknown") && some.contains("2 of 3 shards: 0/3, 2/3"), "{some}");

    desk.write("late", &desk.run("-n 4 -r 3 --shard 2/3 --timeout 0").exits(3));
    assert!(desk.run("merge s0 s1 late").exits(3).contains("1 of 3 shards: 2/3"));
    desk.write("unchecked", &desk.run("-n 4 -r 3 --shard 2/3 --no-check").exits(0));
    assert_eq!(desk.run("merge s0 s1 unchecked --format json").json(0)["proof_checked"], false);
    desk.run("-n 4 -r 3 --shard 0/1 --sat-exit-codes").exits(0);
}

#[test]
fn shards_of_other_searches_are_refused() {
    let desk = Desk::new();
    shards(&desk, "-n 4 -r 3", 2);
    for (flags, words) in [
        ("-n 4 -r 11 --shard 1/2", "another problem"),
        ("-n 4 -r 3 --shard 1/3", "one of 3 shards"),
        ("-n 4 -r 3 --shard 1/2 --ledger off", "different formulas"),
        ("count -n 3 --shard 1/2", "is not a subsq-sat search shard"),
    ] {
        desk.write("other", &desk.run(flags).exits(0));
        desk.run("merge s0 other").fails(words);
    }
    desk.write("forged", &desk.read("s0").replace("\"0/2\"", "\"1/2\""));
    desk.run("merge s0 forged").fails("checksum");
    run("-n 4 --shard 0/2 --engine anneal").fails("embedded solver");
    run("-n 4 --shard 0/99999").fails("at most");
}

#[test]
fn the_only_square_is_in_exactly_one_shard() {
    let desk = Desk::new();
    desk.write("given", "6 9 .\n3 . .\n. . .");
    assert_eq!(desk.run("count --given given --format json").json(0)["all"], 1);
    let results = shards(&desk, "--given given --ledger off", 5);
    assert_eq!(results.iter().filter(|shard| shard["status"] == "sat").count(), 1);
    let merged = desk.run("merge s0 s1 s2 s3 s4 --format json").json(0);
    assert_eq!(merged["square"], json!([[6, 9, 2], [3, 5, 7], [8, 1, 4]]));
}

#[test]
fn threads_share_the_cubes_of_a_long_refutation() {
    let answer = run("-n 5 -r 7 --additive --engine sat --threads 3 --format json").json(0);
    assert_eq!((&answer["status"], &answer["proof_checked"]), (&json!("unsat"), &json!(true)));
    assert!(answer["method"].as_str().unwrap().contains("192 cubes"), "{answer}");
}

#[test]
fn a_refutation_of_other_cubes_says_nothing() {
    let desk = Desk::new();
    let dump = desk.run("dimacs -n 4 -r 3 --cubes 7").exits(0);
    assert_eq!(dump.lines().filter(|line| line.starts_with("a ")).count(), 7);
    let last = dump.rfind("\na ").unwrap() + 1;
    let as_a_clause = format!("{}{}", &dump[..last], &dump[last + 2..]);
    let unsealed = dump.replace("c checksum", "c");
    for (text, status) in [(&dump[..], 0), (&dump[..last], 3), (&as_a_clause, 3), (&unsealed, 3)] {
        desk.write("f.icnf", text);
        desk.pipe("s UNSATISFIABLE", "decode f.icnf").exits(status);
    }
    run("dimacs -n 4 --cubes 0").fails("from 1 to");
}

#[test]
fn shards_merge_as_powershell_saves_them() {
    let desk = Desk::new();
    for (flags, key, merged) in
        [("count -n 3", "all", json!(16)), ("-n 3 -r 4", "status", json!("unsat"))]
    {
        for index in 0..2 {
            let printed = desk.run(&format!("{flags} --shard {index}/2")).exits(0);
            let text = format!("\u{feff}{}", printed.replace('\n', "\r\n"));
            let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            std::fs::write(desk.path(&format!("s{index}")), bytes).unwrap();
        }
        assert_eq!(desk.run("merge s0 s1 --format json").json(0)[key], merged);
    }
}
