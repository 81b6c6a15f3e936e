//! Problem files on the command line, and in stored files.

use serde_json::json;

use crate::{Desk, run};

/// Its words are those that solvers act on in comments.
const AWKWARD: &str = "order = 3\nlines = ['rows', 'columns']\nvalues = [2, 4, 6, 8, 10, 12, 14, 16, 18]\n\
    [[rule]]\nmap = '''\n--sat . .\n. p\"cnf .\n. . é%41\n'''\nsum = 'cnf 1 2'\n\
    [[rule]]\non = 'rows'\nresiduum = 'r'";

const CORNER: &str = "order = 4\n[[rule]]\nmap = '''\na . . .\n. . . .\n. . . .\n. . . a\n'''\nsum = 's'\n\
    [[rule]]\non = 'diagonals'\nsum = 34";

#[test]
fn every_command_takes_a_file() {
    let desk = Desk::new();
    desk.write("p", CORNER);
    let answer = desk.run("--problem p -r 8 --format json").json(0);
    let corners =
        answer["square"][0][0].as_u64().unwrap() + answer["square"][3][3].as_u64().unwrap();
    assert_eq!((&answer["totals"], &answer["residuum"]), (&json!({"s": corners}), &json!(8)));
    let count = desk.run("count --problem p --format json").json(0);
    assert_eq!((&count["all"], &count["distinct"]), (&json!(2560), &json!(null)));
    let listed = desk.run("list --problem p").exits(0);
    assert!(desk.pipe(&listed, "verify --problem p").exits(0).contains("2560 squares: 2560 valid"));
    let other = run("list -n 4 -r 9 --limit 1").exits(0);
    assert!(
        desk.pipe(&other, "verify --problem p --explain").exits(1).contains("diagonal has sum")
    );
    assert!(desk.run("spectrum --problem p").exits(0).contains("# square: 4, 6, 8"));
    desk.run("list --problem p --distinct").fails("no standard form");
    desk.run("estimate --problem p").fails("cannot take");
    desk.run("construct --problem p").fails("take no other");
    assert_eq!(run("count -n 3 --lines rows,columns --format json").json(0)["all"], 144);
}

#[test]
fn flags_add_to_a_file_unless_they_conflict() {
    let desk = Desk::new();
    desk.write("p", "order = 3\nresiduum = 5\nlines = ['rows', 'columns']\ncells = '''\neven . .\n. . .\n. . .'''");
    desk.write("six", "6 . .\n. . .\n. . .");
    desk.write("five", "5 . .\n. . .\n. . .");
    assert_eq!(
        desk.run("--problem p --given six --associated --format json").json(0)["square"][2][2],
        4
    );
    for flags in ["-n 4", "-r 7", "--lines rows", "--given five"] {
        desk.run(&format!("--problem p {flags}")).fails("conflict");
    }
    desk.run("dimacs --problem p -o p").fails("would overwrite");
    run("-n 3 --lines rows,colums").fails("did you mean `columns`");
}

#[test]
fn a_dump_records_the_whole_problem_as_harmless_text() {
    let desk = Desk::new();
    desk.write("p", AWKWARD);
    let dump = desk.run("dimacs --problem p").exits(0);
    let mut comments = dump.lines().filter(|line| line.starts_with('c'));
    assert!(comments.all(|line| line.is_ascii() && !line.contains('-') && !line.contains("cnf")));
    desk.write("dump", &dump);
    let decoded = desk.pipe("UNSAT", "decode dump --format json").json(0);
    assert_eq!(decoded["problem"], desk.run("problem --problem p").exits(0));
    desk.write("edited", &dump.replace("16, 18]", "16, 19]"));
    assert!(desk.pipe("UNSAT", "decode edited").exits(3).contains("edited"));
}

#[test]
fn shards_and_checkpoints_know_their_problem() {
    let desk = Desk::new();
    desk.write("p", CORNER);
    desk.write("q", &CORNER.replace("34", "36"));
    for (name, flags) in [("a", "p --shard 0/2"), ("b", "p --shard 1/2"), ("c", "q --shard 1/2")] {
        desk.write(name, &desk.run(&format!("count --problem {flags}")).exits(0));
    }
    assert_eq!(desk.run("merge a b --format json").json(0)["all"], 2560);
    desk.run("merge a c").fails("different counts");
    desk.run("count --problem p --checkpoint kept").exits(0);
    desk.run("count --problem q --checkpoint kept").fails("another count");
    let [p, q] =
        ["p", "q"].map(|name| desk.run(&format!("count --problem {name} --dry-run")).exits(0));
    assert!(p != q && p.lines().count() == 2);

    desk.write("spelled", &run("problem -n 4 --associated").exits(0));
    assert_eq!(
        desk.run("count --problem spelled --shard 0/2").exits(0),
        run("count -n 4 --associated --shard 0/2").exits(0)
    );
}

#[test]
fn shards_with_other_units_are_never_added_up() {
    let desk = Desk::new();
    // A rule that says nothing new still draws the search to its cells.
    desk.write(
        "p",
        "order = 3\nlines = ['rows', 'columns']\nvalues = [2, 3, 4, 5, 6, 7, 8, 9, 10]",
    );
    desk.write("q", &(desk.read("p") + "\n[[rule]]\non = 'columns'\nresiduum = 'r'"));
    desk.run("count --problem p --shard 0/2 --checkpoint kept -o a").exits(0);
    desk.run("count --problem q --shard 1/2 -o b").exits(0);
    desk.run("merge a b").fails("different units");
    desk.run("count --problem q --shard 0/2 --checkpoint kept").fails("different units");
}

#[test]
fn only_a_group_gives_a_residuum() {
    let desk = Desk::new();
    run("count -n 1 --lines broken-diagonals -r 7").fails("no line has it");
    let rule = "[[rule]]\non = 'broken-diagonals'\nwithin = { top = 1, left = 1, order = 1 }";
    desk.write("empty", &format!("order = 2\nlines = []\n{rule}\nresiduum = 'r'\nsum = 's'"));
    desk.run("count --problem empty -r 7").fails("no line has it");
    let answer = desk.run("--problem empty --format json").json(0);
    assert_eq!((&answer["residuum"], &answer["totals"]), (&json!(null), &json!(null)));

    desk.write("free", "order = 3\nlines = []");
    desk.write("five", "order = 3\nlines = []\nresiduum = 5");
    desk.run("count --problem five").fails("five: line 3: a residuum is demanded");
    let expected = run("count -n 3 --lines broken-diagonals -r 5 --format json").json(0);
    for flags in ["free -r 5", "five"] {
        let count = desk.run(&format!("count --problem {flags} --pandiagonal --format json"));
        assert_eq!(count.json(0)["all"], expected["all"]);
    }
}

#[test]
fn parity_counts_the_patterns_of_cells() {
    let desk = Desk::new();
    desk.write("q", "order = 2\nlines = []\n[[rule]]\non = 'rows, columns'\nresiduum = 2");
    assert!(desk.run("--problem q").exits(0).contains("leaves 2^1 patterns"));
}

#[test]
fn files_as_people_type_them() {
    let desk = Desk::new();
    for (text, words) in [
        ("Format = 3\norder = 3\ncolour = 1", "line 1: this format of problem files needs a newer"),
        ("# é\n\norder\u{a0}= 3", "line 3: column 6 has U+00A0"),
        ("order = 3\nlines = [‘rows’]", "line 2: column 10 has U+2018"),
        ("order = 3\nresiduum = −5", "line 2: column 12 has U+2212"),
        (&format!("order = 3\nrule = [{}]", "{a=1},".repeat(100_000)), "line 2: the file is over"),
    ] {
        desk.write("p", text);
        desk.run("--problem p").fails(words);
    }
}

#[test]
fn a_word_that_probably_means_something_else_is_refused_except_in_format_1() {
    let desk = Desk::new();
    let map =
        |rows: &str| format!("map = '{rows}'\nsum = 10").replace('\'', "'''").replace('/', "\n");
    let mut refused = vec![
        (map("a,b a a/b . ./b . ."), "use two rules"),
        (map("a+b a a/b . ./b . ."), "use two rules"),
        (map("a, ., b/., ., ./b, ., a"), "only spaces"),
    ];
    for blank in ["-", "_", "0", "00", "?", "NA"] {
        refused.push((map(&"a . b/. . ./b . a".replace('.', blank)), "write `.`"));
    }
    for name in ["unequal", "UNIQUE", "all odd", "consecutive", "increasing"] {
        refused.push((format!("on = 'rows'\nsum = '{name}'"), "reads as a condition"));
    }
    for (rule, advice) in refused {
        let file = format!("order = 3\nlines = []\n[[rule]]\n{rule}");
        for format in ["", "format = 2\n"] {
            desk.pipe(&format!("{format}{file}"), "--problem -").fails(advice);
        }
        let written = desk.pipe(&format!("format = 1\n{file}"), "problem --problem -").exits(0);
        let answer = desk.pipe(&written, "--problem - --format json").json(0);
        let doubt = answer["assumption"].as_str().unwrap_or_default();
        assert_eq!(doubt.contains(advice), rule.starts_with("map"), "{rule}");
    }
    for rows in ["- . b/. . ./b . -", "0 0 0/1 1 1/2 2 2", "+ + +/- - -/* * *"] {
        let file = format!("order = 3\nlines = []\n[[rule]]\n{}", map(rows).replace("10", "'s'"));
        let answer = desk.pipe(&file, "--problem - --format json").json(0);
        assert_eq!((&answer["status"], &answer["assumption"]), (&json!("sat"), &json!(null)));
    }
    assert!(desk.run("problem -n 3").exits(0).starts_with("format = 2\n"));
}

#[test]
fn a_total_in_the_margins_must_be_asked_for() {
    for (given, cure) in [
        ("1,,,,10\n,,,,10\n,,,,10\n,,,,10\n10,10,10,10,", "--residuum 10"),
        ("1 . . . 7\n. . . . 7\n. . . . 7\n. . . . 7", "--residuum 7"),
        ("1 . . .\n. . . .\n. . . .\n. . . .\n34 34 34 34", "--additive"),
    ] {
        let desk = Desk::new();
        desk.write("given", given);
        desk.run("--given given").fails(cure);
        desk.run("count --given given -r 6").fails("the margins hold the total");
        let answer = desk.run(&format!("--given given {cure} --format json")).json(0);
        assert_eq!((&answer["order"], &answer["assumption"]), (&json!(4), &json!(null)));
    }
}

#[test]
fn messages_advise_only_what_can_help() {
    let desk = Desk::new();
    let advice = |flags: &str| desk.run(&format!("count {flags} --timeout 0.1")).err;
    assert!(advice("-n 6").contains("subsq-sat estimate"));
    let other = advice("-n 6 --lines rows,columns");
    assert!(other.contains("too large to finish") && !other.contains("estimate"));
    desk.write("p", "order = 2\nvalues = [1, 2, 3, 5000]");
    desk.run("spectrum --problem p").fails("the greatest value, 5000");
    desk.write("p", "order = 2\nlines = []");
    desk.run("spectrum --problem p").fails("no line has it");
}
