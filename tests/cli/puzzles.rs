//! Puzzles and hints on the command line, and their files.

use serde_json::{Value, json};

use crate::{Desk, run};

const ENDINGS: [&str; 6] = ["txt", "csv", "json", "tex", "svg", "xlsx"];

const BOXES: &str = "order = 4\nlines = ['rows', 'columns']\nvalues = '1..18'\n\
    cells = '''\nodd . . .\n. . . .\n. . 2|4..9 .\n. . . .'''\n\
    [[rule]]\nmap = '''\n<b>& <b>& . .\n. . . .\n. . \\input{x} \\input{x}\n. . . .'''\nsum = 'a_é'";

#[test]
fn a_puzzle_and_a_hint_read_back_from_every_format() {
    let desk = Desk::new();
    desk.write("boxes", BOXES);
    for question in
        ["-n 5 -r 13 --associated", "-n 4 --pandiagonal --lines rows", "--problem boxes -r 8"]
    {
        let puzzle = desk.run(&format!("puzzle {question} --level medium --format json")).json(0);
        for ending in ENDINGS {
            desk.run(&format!("puzzle {question} --level medium --key -o p.{ending}")).exits(0);
            desk.run(&format!("hint --given p.{ending} -o h.{ending}")).exits(0);
            for (file, flags) in [("p", ""), ("h", ""), ("p", question)] {
                let given = format!("{flags} --given {file}.{ending} --format json");
                let read = desk.run(&given).json(0);
                assert_eq!(read["square"], puzzle["square"], "{given}");
                assert!(read["assumption"].is_null(), "{given}");
                assert_eq!(desk.run(&format!("count {given}")).json(0)["all"], 1, "{given}");
            }
            for flags in ["-r 3", "--values 1..30", "--lines diagonals"] {
                desk.run(&format!("hint --given p.{ending} {flags}")).fails("the puzzle has");
            }
        }
        desk.run(&format!("verify {question} p.json")).exits(0);
        assert!(roxmltree::Document::parse(&desk.read("p.svg")).is_ok());
        assert!(!desk.read("p.tex").contains("\\input") && !desk.read("p.tex").contains("a_"));
    }
    assert!(
        desk.read("p.svg").contains("called a_é") && desk.read("p.tex").contains("called a\\_é")
    );
}

#[test]
fn a_record_that_is_newer_damaged_or_contradicted_is_refused() {
    let (desk, text) = (Desk::new(), run("puzzle -n 4 -r 8").exits(0));
    for (old, new, cause) in [
        ("format 2", "format 3", "needs a newer"),
        ("residuum=8", "residuum=eight", "damaged"),
        ("residuum 8,", "residuum 6,", "not the one in the puzzle's first line"),
    ] {
        desk.pipe(&text.replace(old, new), "--given -").fails(cause);
    }
    let pasted = text.replace(' ', "\u{a0}");
    assert_eq!(desk.pipe(&pasted, "count --given - --format json").json(0)["all"], 1);
}

#[test]
fn a_number_chooses_among_several_puzzles() {
    let desk = Desk::new();
    let all = run("puzzle -n 4 --limit 11 --format json").exits(0);
    let all: Vec<Value> = all.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for ending in ENDINGS {
        desk.run(&format!("puzzle -n 4 --limit 11 -o p.{ending}")).exits(0);
        desk.run(&format!("--given p.{ending}")).fails("--number");
        for number in [1, 2, 11] {
            let flags = format!("--given p.{ending} --number {number} --format json");
            assert_eq!(desk.run(&flags).json(0)["square"], all[number - 1]["square"], "{flags}");
            desk.write("mine", &all[number - 1]["square"].to_string());
            for (entries, status) in [("mine".into(), "solved"), (format!("p.{ending}"), "open")] {
                let hint = desk.run(&format!("hint {flags} --entries {entries}")).json(0);
                assert_eq!(hint["status"], status, "{flags}");
            }
        }
    }
    run("-n 4 --number 1").fails("--given");
}

#[test]
fn a_sheet_teaches_only_what_its_problem_has() {
    let desk = Desk::new();
    desk.write("sums", "order = 3\nlines = []\n[[rule]]\non = 'rows,columns'\nsum = 'größe'");
    let sheet = desk.run("puzzle --problem sums --format svg").exits(0);
    assert!(sheet.contains("Every row and column must have the sum 15 (called größe)."), "{sheet}");
    assert!(!sheet.contains("subtraction") && !sheet.contains("esiduum"), "{sheet}");

    let map = "map = '''\na a b b\na a b b\nc c d d\nc c d d'''";
    desk.write(
        "both",
        &format!("order = 4\nlines = 'rows'\n[[rule]]\non = 'columns'\n{map}\nresiduum = 'r'"),
    );
    for format in ["text", "csv", "json", "latex", "svg"] {
        let words = desk.run(&format!("puzzle --problem both --format {format}")).exits(0);
        for rule in ["Every row must", "Every column must", "Every group of cells with one label"] {
            assert!(words.contains(rule), "{words}");
        }
    }
    let sheet = desk
        .pipe("order = 5\nlines = []", "puzzle --problem - --additive --associated --format svg")
        .exits(0);
    for total in ["the sum 65.", "the sum 26.", "The centre must be 13."] {
        assert!(sheet.contains(total), "{sheet}");
    }
}

#[test]
fn a_workbook_has_the_key_only_on_request() {
    let desk = Desk::new();
    for (flag, sheets) in [("", 1), ("--key", 2)] {
        desk.run(&format!("puzzle -n 4 {flag} -o p.xlsx")).exits(0);
        let book = zip::ZipArchive::new(std::fs::File::open(desk.path("p.xlsx")).unwrap()).unwrap();
        assert!(book.index_for_name(&format!("xl/worksheets/sheet{sheets}.xml")).is_some());
        assert!(book.index_for_name(&format!("xl/worksheets/sheet{}.xml", sheets + 1)).is_none());
    }
}

#[test]
fn a_run_that_makes_nothing_leaves_the_file_alone() {
    let desk = Desk::new();
    for ending in ENDINGS {
        let file = format!("class.{ending}");
        desk.write(&file, "good");
        desk.run(&format!("puzzle -n 4 -r 11 -o {file}")).fails("there is no square");
        desk.run(&format!("puzzle -n 6 --level hard --timeout 0 -o {file}")).exits(3);
        assert_eq!(desk.read(&file), "good");
    }
    desk.run("list -n 4 -r 11 -o class.json").fails("class.json is unchanged");
    assert_eq!((desk.read("class.json"), desk.files().len()), ("good".into(), ENDINGS.len()));
    // With no time at all, only a check before the work can refuse this.
    desk.run("puzzle -n 12 --values 1..1000 --timeout 0 -o large.svg")
        .fails("does not fit on a page");
}

#[test]
fn an_explained_puzzle_still_reads_back_and_a_key_is_added_on_request() {
    let desk = Desk::new();
    let text = run("puzzle -n 6 --level medium --explain").exits(0);
    assert!(text.contains("of the unused values gives it the residuum"));
    desk.pipe(&text, "problem --given -").exits(0);
    assert!(run("puzzle -n 4 --key").exits(0).contains("the solution of puzzle 1"));
    run("puzzle -n 4 --explain --format xlsx").fails("--explain");
}

#[test]
fn what_gives_no_puzzle_gets_a_clear_answer() {
    assert!(run("puzzle -n 2").exits(0).contains("there is no square"));
    assert!(run("puzzle -n 6 --level hard --timeout 0").exits(3).contains("time ran out"));
    run("puzzle -n 30").fails("too large");
    run("puzzle -n 9 --level expert").fails("too large");
    run("puzzle -n 4 --limit 0").fails("from 1");
    run("puzzle -n 4 --level easy,hard --limit 1").fails("at least 2");
    run("puzzle -n 4 --blanks 0").fails("at least 1");
    run("puzzle -n 4 --paper letter").fails("needs a PDF");
    run("puzzle -n 4 --title 数学 --format pdf").fails("Latin, Greek and Cyrillic");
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

#[test]
fn an_svg_sheet_has_a_file_for_each_page_and_its_key_makes_it_again() {
    let desk = Desk::new();
    let flags =
        r"-n 4 -r 7 --level medium,easy --limit 7 --blanks 6 --seed 3 --title '<b>\cell{}{}{}{5}'";
    desk.run(&format!("puzzle {flags} -o s.svg")).exits(0);
    let pages = ["s.svg", "s.page-2.svg", "s.page-3.svg"].map(|name| desk.read(name));
    assert_eq!(desk.files().len(), pages.len());
    let pages = pages.map(|page| {
        let document = roxmltree::Document::parse(&page).unwrap();
        assert_eq!(document.root_element().attribute("height"), Some("279mm"));
        let texts =
            document.descendants().filter(|it| it.has_tag_name("text")).filter_map(|it| it.text());
        texts.collect::<Vec<_>>().join(" ")
    });
    let code = &pages[0][pages[0].find("Sheet 4R7-EM7B6-3-").unwrap()..][..22];
    assert!(pages.iter().all(|page| page.contains(code) && page.contains(r"<b>\cell{}{}{}{5}")));
    let recipe = pages[2].split_once("run: subsq-sat ").unwrap().1.split(" 1. ").next().unwrap();
    assert!(run(&format!("{recipe} --format svg")).exits(0).contains(code), "{recipe}");
    let last = run(&format!("{recipe} --format json")).exits(0);
    let last: Value = serde_json::from_str(last.lines().last().unwrap()).unwrap();
    assert_eq!(
        desk.run("--given s.svg --number 7 --format json").json(0)["square"],
        last["square"]
    );
}

#[test]
fn a_hard_puzzle_is_explained_without_a_search_also_in_its_key() {
    for format in ["text", "svg", "latex"] {
        let text = run(&format!("puzzle -n 5 --level hard --explain --format {format}")).exits(0);
        assert!(text.contains("Suppose") && !text.contains("a search"), "{text}");
    }
}
