//! Tests that need other programs. `.ci/run` installs those and runs these.

use serde_json::json;

use crate::{Desk, Run};

fn tool(desk: &Desk, program: &str, arguments: &str) -> Run {
    desk.program(program, arguments)
        .output()
        .unwrap_or_else(|error| panic!("{program}: {error}"))
        .into()
}

#[test]
#[ignore = "needs cadical, cryptominisat5, picosat, minisat and z3"]
fn five_solvers_round_trip_both_ways() {
    let desk = Desk::new();
    for (flags, status) in [("-n 6 -r 18", "sat"), ("-n 3 -r 4", "unsat")] {
        desk.run(&format!("dimacs {flags} -o f.cnf")).exits(0);
        for solver in ["cadical", "cryptominisat5", "picosat", "minisat", "z3"] {
            match solver {
                "minisat" => drop(tool(&desk, solver, "f.cnf answer")),
                _ => desk.write("answer", &tool(&desk, solver, "f.cnf").out),
            }
            for command in ["decode f.cnf answer".into(), format!("{flags} --solver {solver}")] {
                let answer = desk.run(&format!("{command} --format json")).json(0);
                assert_eq!(answer["status"], status, "{solver}");
                assert_ne!(answer["proof_checked"], json!(true));
            }
        }
    }
}

#[test]
#[ignore = "needs cadical, cryptominisat5, picosat, minisat and z3"]
fn solvers_that_give_up_leave_it_unknown() {
    for solver in [
        "cadical -c 5",
        "cryptominisat5 --maxconfl 5",
        "picosat -l 5",
        "minisat -cpu-lim=1",
        "timeout 1 cadical",
        "z3 -T:1",
    ] {
        let answer =
            crate::run(&format!("-n 5 -r 12 --engine sat --solver '{solver}' --format json"))
                .json(3);
        assert_eq!(answer["status"], "unknown", "{solver}");
    }
}

#[test]
#[ignore = "needs cadical"]
fn dumps_are_strict() {
    let desk = Desk::new();
    desk.write("given", "6 . .\n. 5 .\n. . 4");
    let cases = [
        ("-n 6 -r 18", 10),
        ("-n 1", 10),
        ("-n 3 -r 1000", 20),
        ("--given given --associated --projection", 10),
        ("-n 3 --additive --pandiagonal", 20),
    ];
    for ((flags, status), encoding) in
        itertools::iproduct!(cases, ["network", "automaton", "comparators"])
    {
        desk.run(&format!("dimacs {flags} --encoding {encoding} -o f.cnf")).exits(0);
        tool(&desk, "cadical", "--strict -q f.cnf").exits(status);
    }
}

#[test]
#[ignore = "needs rate"]
fn rate_verifies_proofs_and_rejects_damaged_ones() {
    let desk = Desk::new();
    let verified = || tool(&desk, "rate", "f.cnf p.drat").out.contains("s VERIFIED");
    desk.write("given", "1 2 3\n. . .\n. . .");
    for flags in [
        "-n 2",
        "-n 3 -r 4",
        "-n 3 -r 1000",
        "--given given -r 5",
        "-n 4 --additive",
        "-n 4 -r 3 --encoding automaton",
        "-n 4 -r 11",
    ] {
        desk.run(&format!("dimacs {flags} -o f.cnf")).exits(0);
        desk.run(&format!("{flags} --proof p.drat")).exits(0);
        assert!(verified(), "{flags}");
    }
    let proof = desk.read("p.drat");
    let lemmas: Vec<&str> = proof.lines().filter(|line| !line.starts_with('d')).collect();
    desk.write("p.drat", &format!("{}\n0\n", lemmas[..lemmas.len() / 4].join("\n")));
    assert!(!verified());
}

#[test]
#[ignore = "needs cadical"]
fn a_clause_that_clashes_with_the_symmetry_breaking_gives_no_false_none() {
    let desk = Desk::new();
    for (symmetry, status, exit) in [("on", "unknown", 3), ("off", "sat", 0)] {
        let dump = desk.run(&format!("dimacs -n 6 -r 18 --symmetry {symmetry}")).exits(0);
        desk.write("f.cnf", &(dump + "36 0\n"));
        let reply = tool(&desk, "cadical", "--force f.cnf").out;
        assert_eq!(desk.pipe(&reply, "decode f.cnf --format json").json(exit)["status"], status);
    }
}

#[test]
#[ignore = "needs cadical and rate"]
fn an_outside_refutation_is_checked() {
    let flags = "-n 4 -r 3 --solver 'cadical {cnf} {proof}' --format json";
    assert_eq!(crate::run(&format!("{flags} --checker rate")).json(0)["proof_checked"], true);
    crate::run(&format!("{flags} --checker 'rate {{cnf}} /dev/null --skip-unit-deletions'"))
        .exits(2);
}

#[test]
#[ignore = "needs picosat and cryptominisat5"]
fn an_enumeration_is_decoded_whole() {
    let desk = Desk::new();
    desk.run("dimacs -n 3 -r 5 --symmetry off -o f.cnf").exits(0);
    for (solver, flags) in [("picosat", "--all f.cnf"), ("cryptominisat5", "--maxsol 99 f.cnf")] {
        let squares = desk.pipe(&tool(&desk, solver, flags).out, "decode f.cnf --format json");
        assert_eq!(squares.exits(0).lines().count(), 16, "{solver}");
    }
}

#[test]
#[ignore = "needs cadical"]
fn an_outside_solver_works_under_a_streamliner() {
    let desk = Desk::new();
    for (flags, status, exit) in [("-n 12 -r 124", "sat", 0), ("-n 6 -r 18", "unknown", 3)] {
        desk.run(&format!("dimacs {flags} --streamline frame -o f.cnf")).exits(0);
        desk.write("reply", &tool(&desk, "cadical", "--strict f.cnf").out);
        for command in
            ["decode f.cnf reply".into(), format!("{flags} --streamline frame --solver cadical")]
        {
            assert_eq!(desk.run(&format!("{command} --format json")).json(exit)["status"], status);
        }
    }
}

#[test]
#[ignore = "needs cadical"]
fn cadical_solves_cubes() {
    let desk = Desk::new();
    for (flags, status) in [("-n 6 -r 18", "sat"), ("-n 4 -r 3", "unsat")] {
        for cubes in [1, 20] {
            desk.run(&format!("dimacs {flags} --cubes {cubes} -o f.icnf")).exits(0);
            let reply = tool(&desk, "cadical", "f.icnf").out;
            assert_eq!(desk.pipe(&reply, "decode f.icnf --format json").json(0)["status"], status);
        }
    }
}

#[test]
#[ignore = "needs minizinc"]
fn minizinc_finds_and_counts_the_same_squares() {
    let desk = Desk::new();
    let words = "format = 1\norder = 3\nlines = ['rows']\nvalues = '1..12, 15'\ncells = '''\nodd . 2\n. 4|6..7 .\n. . even'''\n\
        [[rule]]\nmap = '''\n*/\"; . .\n. *\\(n)% .\n*/\"; . *\\(n)%'''\nsum = 'solve satisfy é'\n\
        [[rule]]\non = 'diagonals'\nwithin = { top = 2, left = 1, order = 2 }\nresiduum = 'n'";
    desk.write("words", words);
    let relations = "order = 3\nlines = []\nvalues = '-4..4'\n[[rule]]\non = 'rows'\nresiduum = 'different'\n\
        increasing = true\n[[rule]]\non = 'columns'\nsum = ['-8..-4', 's', 'odd']\n\
        [[rule]]\non = 'knight-moves'\nresiduum = '2..'";
    desk.write("relations", relations);
    desk.write("given", "6 18 1 . .\n11 . 9 16 .\n19 5 . . 7\n. 10 17 2 .\n4 . . 8 20");
    for flags in [
        "-n 1",
        "-n 2",
        "-n 3",
        "-n 3 --associated --lines rows",
        "-n 3 --additive --lines diagonals",
        "--given given --pandiagonal",
        "--problem words",
        "--problem relations",
    ] {
        desk.run(&format!("problem {flags} -o model.mzn")).exits(0);
        let found = tool(&desk, "minizinc", "--solver gecode --all-solutions model.mzn").exits(0);
        let all = desk.run(&format!("count {flags} --format json")).json(0)["all"].clone();
        assert_eq!(all, found.matches("----------").count(), "{flags}");
        assert_eq!(all == 0, flags == "-n 2", "{flags}");
        if all != 0 && flags != "-n 1" {
            desk.pipe(&found, &format!("verify {}", flags.replace("--given given", ""))).exits(0);
        }
    }
    desk.run("problem -n 4 -r 8 -o model.mzn").exits(0);
    let found = tool(&desk, "minizinc", "--solver gecode model.mzn").exits(0);
    desk.pipe(&found, "verify -r 8").exits(0);
}

#[test]
#[ignore = "needs pdftotext"]
fn a_pdf_has_every_puzzle_and_key_on_either_paper() {
    let desk = Desk::new();
    let (flags, title) = ("puzzle -n 4 --level easy,medium,hard --limit 36", "Zażółć_gęślą_jaźń");
    let made = desk.run(&format!("{flags} --format json")).exits(0);
    let made = made.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    for (paper, size) in [("a4", "(A4)"), ("letter", "(letter)")] {
        desk.run(&format!("{flags} --title {title} --paper {paper} -o s.pdf")).exits(0);
        assert!(tool(&desk, "pdfinfo", "s.pdf").out.contains(size));
        let text = tool(&desk, "pdftotext", "-raw s.pdf -")
            .out
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ");
        let (sheet, key) = text.split_once("Answer key").unwrap();
        assert!(sheet.contains(title) && key.contains(title));
        for (puzzle, number) in made.clone().zip(1..) {
            let cells = |name: &str| {
                let rows: Vec<Vec<i64>> = serde_json::from_value(puzzle[name].clone()).unwrap();
                rows.concat()
                    .iter()
                    .filter(|&&it| it != 0)
                    .map(|it| format!(" {it}"))
                    .collect::<String>()
            };
            let (residuum, level) = (&puzzle["residuum"], puzzle["level"].as_str().unwrap());
            let task = format!(" {number}. Residuum {residuum} ({level}){} ", cells("given"));
            assert!(sheet.contains(&task), "{task} in {sheet}");
            assert!(key.contains(&format!(" {number}.{} ", cells("square"))), "{number} in {key}");
        }
    }
    for (command, words) in
        [("count -n 4", "24,488 in all"), ("-n 3 -r 4", "none"), ("hint -n 3", "in row")]
    {
        desk.run(&format!("{command} -o f.pdf")).exits(0);
        assert!(tool(&desk, "pdftotext", "f.pdf -").out.contains(words), "{command}");
    }
}
