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
