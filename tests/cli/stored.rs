//! Files that users keep must open in every later release. Never regenerate `tests/data/stored`:
//! a new format version gets new files beside the old ones.

use std::path::Path;

use crate::{Desk, run};

fn desk_with_stored_files() -> Desk {
    let desk = Desk::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/stored"))
        .unwrap()
        .flatten()
    {
        std::fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
    }
    desk
}

#[test]
fn format_1_dump() {
    let answer =
        desk_with_stored_files().run("decode dump-1.cnf dump-1.answer --format json").json(0);
    assert_eq!(answer["square"], serde_json::json!([[6, 9, 2], [3, 5, 7], [8, 1, 4]]));
}

#[test]
fn a_dump_with_no_checksum_says_what_its_none_rests_on() {
    let desk = desk_with_stored_files();
    assert!(desk.pipe("UNSAT", "decode dump-1.cnf").exits(0).contains("only for an unedited dump"));
    assert!(!desk.pipe("UNSAT", "decode dump-1-checksum.cnf").exits(0).contains("edited"));
    desk.write("longer.cnf", &(desk.read("dump-1.cnf") + "1 0\n"));
    assert!(desk.pipe("UNSAT", "decode longer.cnf").exits(3).contains("an edited formula"));
}

#[test]
fn format_1_checkpoints() {
    let desk = desk_with_stored_files();
    let cases = [
        ("series", "-n 5 -r 7", 30_142_164),
        ("blocking", "-n 4 -r 9", 176),
        ("associated", "-n 4 --associated", 8),
    ];
    for (name, flags, distinct) in cases {
        let resumed =
            desk.run(&format!("count {flags} --checkpoint checkpoint-1-{name}.json --format json"));
        assert!(resumed.err.contains("resuming"));
        assert_eq!(resumed.json(0)["distinct"], distinct);
    }
}

#[test]
fn a_format_1_shard_merges_with_a_new_one() {
    let desk = desk_with_stored_files();
    desk.write("new", &desk.run("count -n 4 --shard 1/2").exits(0));
    assert_eq!(desk.run("merge shard-1.json new --format json").json(0)["distinct"], 24_488);
}

#[test]
fn format_1_counts_outlast_sharper_bounds() {
    let desk = desk_with_stored_files();
    let count =
        |flags: &str| desk.run(&format!("count {flags} --format json")).json(0)["all"].clone();
    assert_eq!(count("--given given-7.txt --checkpoint checkpoint-1-given.json"), 1);
    assert_eq!(count("-n 6 --associated --checkpoint checkpoint-1-excluded.json"), 0);
    desk.write(
        "new",
        &desk.run("count --given given-7.txt --method blocking --shard 1/2").exits(0),
    );
    assert_eq!(desk.run("merge shard-1-given.json new --format json").json(0)["all"], 1);
    desk.write("other", &desk.run("count --given given-7.txt --shard 1/2").exits(0));
    desk.run("merge shard-1-given.json other").fails("same --method");
}

#[test]
fn a_format_1_streamlined_dump() {
    let answer = desk_with_stored_files()
        .run("decode dump-1-tiles.cnf.gz dump-1-tiles.answer --format json");
    assert_eq!(answer.json(0)["residuum"], 5);
}

#[test]
fn a_format_1_estimate() {
    let merged = desk_with_stored_files().run("merge estimate-1.json").exits(0);
    assert!(merged.contains("(9.3911 ± 0.0094)e24"));
}

/// `UPDATE_REFERENCE=1 cargo test` rewrites them after a deliberate change.
#[test]
fn the_reference_formulas_are_current() {
    for encoding in ["network", "automaton", "comparators"] {
        let path =
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("encodings/{encoding}-2-2.cnf"));
        let dump = run(&format!("dimacs --order 2 --residuum 2 --encoding {encoding}")).exits(0);
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::write(&path, &dump).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).unwrap() == dump,
            "{} is out of date",
            path.display()
        );
    }
}

#[test]
fn format_3_dump_and_format_1_search_shards() {
    let desk = desk_with_stored_files();
    assert_eq!(desk.pipe("UNSAT", "decode dump-3.icnf --format json").json(0)["status"], "unsat");
    assert_eq!(desk.run("merge search-1.json --format json").json(0)["proof_checked"], true);
}

const BY_FLAGS: &str = "--order 3 --lines diagonals --associated";
const BY_PAIRS: &str = "--problem pairs-1.toml";

#[test]
fn a_format_2_shard_merges_only_with_those_that_are_cut_alike() {
    let desk = desk_with_stored_files();
    desk.run(&format!("problem {BY_FLAGS} -o whole.toml")).exits(0);
    for (name, flags) in
        [("flags", BY_FLAGS), ("whole", "--problem whole.toml"), ("pairs", BY_PAIRS)]
    {
        desk.run(&format!("count {flags} --shard 1/2 -o {name}")).exits(0);
    }
    for (stored, new) in [("flags", "flags"), ("flags", "whole"), ("pairs", "pairs")] {
        let merged = desk.run(&format!("merge shard-2-{stored}.json {new} --format json"));
        assert_eq!(merged.json(0)["all"], 384);
    }
    desk.run("merge shard-2-flags.json pairs").fails("different counts");
    desk.run("merge shard-2-pairs.json flags").fails("different counts");

    desk.run("-n 3 --lines rows,columns --associated -r 4 --shard 1/2 -o rest").exits(0);
    assert_eq!(desk.run("merge search-1-flags.json rest --format json").json(0)["status"], "unsat");
}

#[test]
fn a_format_2_checkpoint_gives_the_right_count_whichever_statement_wrote_it() {
    for (stored, flags) in itertools::iproduct!(["flags", "pairs"], [BY_FLAGS, BY_PAIRS]) {
        let desk = desk_with_stored_files();
        let resume =
            format!("count {flags} --shard 0/2 --checkpoint checkpoint-2-{stored}.json -o a");
        assert!(desk.run(&resume).err.contains("starts from the first"));
        assert!(desk.run(&resume).err.contains("resuming"));
        desk.run(&format!("count {flags} --shard 1/2 -o b")).exits(0);
        assert_eq!(desk.run("merge a b --format json").json(0)["all"], 384);
    }
    let desk = desk_with_stored_files();
    desk.write("p", include_str!("../../examples/ordinary.toml"));
    let resumed =
        desk.run("count --problem p --shard 0/2 --checkpoint checkpoint-2-ordinary.json -o a");
    assert!(resumed.err.contains("resuming"));
    desk.run("count --problem p --shard 1/2 -o b").exits(0);
    assert_eq!(desk.run("merge a b --format json").json(0)["all"], 7040);
}

#[test]
fn a_cluster_s_folder_still_knows_its_job() {
    let pairs = desk_with_stored_files().read("pairs-1.toml");
    let identity =
        format!("count: order 3, associated, on diagonals, by series: {}\n", pairs.escape_debug());
    assert!(run(&format!("count {BY_FLAGS} --dry-run")).exits(0).starts_with(&identity));
}

/// The solution of each puzzle in a file of JSON.
fn solutions(desk: &Desk, file: &str) -> Vec<serde_json::Value> {
    let puzzle = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["square"].take();
    desk.read(file).lines().map(puzzle).collect()
}

#[test]
fn format_1_puzzles_bring_their_residuum_and_flags() {
    let desk = desk_with_stored_files();
    for ending in ["txt", "csv", "json", "svg.gz", "tex.gz", "xlsx"] {
        let given = format!("--given puzzle-1.{ending}");
        for (square, number) in solutions(&desk, "puzzle-1.json").iter().zip(1..) {
            let answer = desk.run(&format!("{given} --number {number} --format json")).json(0);
            assert_eq!(&answer["square"], square, "{ending}");
            assert!(answer["associated"] == true && answer["assumption"].is_null(), "{ending}");
        }
        desk.run(&format!("{given} --number 3")).fails("the last is number 2");
        desk.run(&format!("{given} --number 1 -r 11")).fails("residuum 13, which conflicts");
    }
}

#[test]
fn format_1_puzzles_need_the_rules_that_they_only_mention() {
    let desk = desk_with_stored_files();
    let kinds =
        [("boxes", "--problem puzzle-1-boxes.toml"), ("primes", "--values 'odd primes below 120'")];
    for (name, flags) in kinds {
        let square = &solutions(&desk, &format!("puzzle-1-{name}.json"))[0];
        for ending in ["txt", "svg.gz", "xlsx", "json"] {
            let solve = format!("--given puzzle-1-{name}.{ending} --format json");
            assert_eq!(&desk.run(&format!("{solve} {flags}")).json(0)["square"], square);
            if ending == "json" {
                assert_eq!(&desk.run(&solve).json(0)["square"], square);
            } else {
                desk.run(&solve).fails("does not record; give");
            }
        }
    }
    desk.run("--given puzzle-1-primes.txt --values 1..200").fails("29 values up to 113");
}
