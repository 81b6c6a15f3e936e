//! Certificates, checked as a referee would.

use crate::{Desk, PROGRAM};

/// Runs the commands in a certificate's README that start with one of these words.
fn follow_the_readme(desk: &Desk, folder: &str, programs: &[&str]) -> String {
    let readme = desk.read(&format!("{folder}/README.txt"));
    let commands = readme.lines().filter_map(|line| line.strip_prefix("    "));
    let commands = commands.filter(|it| programs.iter().any(|program| it.starts_with(program)));
    let script = itertools::join(commands, "\n");
    desk.shell(&format!("set -e; PATH=\"$(dirname '{PROGRAM}'):$PATH\"; cd {folder}\n{script}"))
        .exits(0)
}

fn clauses(dump: &str) -> Vec<&str> {
    dump.lines().filter(|line| !line.starts_with(['c', 'p'])).collect()
}

#[test]
fn a_count_has_the_dump_and_a_blocking_clause_for_each_model() {
    let pool = "-n 2 --values '2, 3, 5, 7, 11, 13' --lines rows --symmetry off";
    for (flags, models, factor) in
        [("-n 3", 2, 8), ("-n 4 -r 10 --method blocking", 2, 32), (pool, 32, 1)]
    {
        let desk = Desk::new();
        let count = desk.run(&format!("count {flags} --certificate c --format json")).json(0);
        assert_eq!(count["all"], models * factor);
        assert!(
            desk.read("c/README.txt")
                .contains(&format!("{models} models times a factor of {factor}."))
        );
        let printed = follow_the_readme(&desk, "c", &["subsq-sat verify", "awk", "tail", "sort"]);
        assert_eq!(printed.split_whitespace().last().unwrap(), models.to_string());
        let (dump, formula) =
            (follow_the_readme(&desk, "c", &["subsq-sat dimacs"]), desk.read("c/formula.cnf"));
        assert_eq!(clauses(&dump), clauses(&formula)[..clauses(&formula).len() - models]);
    }
}

#[test]
fn a_count_over_several_residua_has_a_subfolder_for_each() {
    let desk = Desk::new();
    desk.write("given", "1 . . .\n. 9 . .\n. . . 16\n. . . .");
    let expected = desk.run("count --given given --format json").json(0);
    assert_eq!(desk.run("count --given given --certificate c --format json").json(0), expected);
    let overview = desk.read("c/README.txt");
    assert!(overview.contains(&format!("exactly {}.", expected["all"])));
    assert!(overview.contains("  2: lower bound") && overview.contains("residuum-3: 0 squares"));
    for tally in expected["by_residuum"].as_array().unwrap() {
        let readme = desk.read(&format!("c/residuum-{}/README.txt", tally["residuum"]));
        assert!(readme.contains(&format!("exactly {}:", tally["all"])));
    }
}

#[test]
fn the_folder_appears_whole_and_replaces_nothing() {
    let desk = Desk::new();
    desk.run("-n 3 --certificate square").exits(0);
    desk.run("-n 5 -r 12 --certificate late --timeout 0.2").exits(3);
    desk.run("count -n 4 --certificate late --timeout 0.2").exits(3);
    desk.run("count -n 6 --certificate large").fails("100000 models");
    assert_eq!(desk.files(), [""; 0]);

    desk.shell("mkdir empty taken; echo mine > taken/README.txt").exits(0);
    desk.run("-n 2 --certificate taken").fails("not an empty folder");
    assert_eq!(desk.read("taken/README.txt"), "mine\n");
    desk.run("-n 2 --certificate empty --proof-format lrat").exits(0);
    let files = desk.shell("LC_ALL=C ls -A empty").exits(0);
    assert_eq!(files, "README.txt\nformula.cnf\nproblem.toml\nproof.lrat\n");
    assert_eq!(desk.read("empty/formula.cnf"), desk.run("dimacs -n 2").exits(0));
}

#[test]
#[ignore = "needs rate"]
fn rate_accepts_certificates_but_not_with_a_blocking_clause_removed() {
    let empty_residua = (1..=9).filter(|&r| r != 5).map(|r| format!("-n 3 -r {r}"));
    let others = ["-n 2", "count -n 2", "count -n 3", "count -n 4 -r 10"].map(String::from);
    for flags in empty_residua.chain(others) {
        let desk = Desk::new();
        desk.run(&format!("{flags} --certificate c")).exits(0);
        assert!(follow_the_readme(&desk, "c", &["rate"]).contains("s VERIFIED"), "{flags}");
        if flags.starts_with("count -n") && flags != "count -n 2" {
            let shorten = "awk '/^p/ { $4 -= 1 } { print }' formula.cnf | sed '$d' > short.cnf";
            let run = desk.shell(&format!("cd c; {shorten}; rate short.cnf proof.drat"));
            assert!(run.out.contains("s NOT VERIFIED"), "{}{}", run.out, run.err);
        }
    }
}
