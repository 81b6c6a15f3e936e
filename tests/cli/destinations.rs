//! Results that go to a file.

use crate::Desk;

#[test]
fn every_command_writes_to_a_file_what_it_would_print() {
    let desk = Desk::new();
    desk.write("square", "6 9 2\n3 5 7\n8 1 4\n");
    desk.write("reply", "UNSAT");
    desk.run("dimacs -n 2 -o f.cnf").exits(0);
    desk.run("count -n 3 --shard 0/1 -o shard").exits(0);
    for command in [
        "-n 4 -r 8",
        "decode f.cnf reply",
        "spectrum -n 3",
        "count -n 3",
        "list -n 3",
        "estimate -n 4 -r 20",
        "merge shard",
        "construct -n 6",
        "verify square",
    ] {
        for (ending, format) in
            [("txt", "text"), ("JSON", "json"), ("csv", "csv"), ("tex", "latex"), ("svg", "svg")]
        {
            assert_eq!(desk.run(&format!("{command} -o out.{ending}")).exits(0), "");
            let printed = desk.run(&format!("{command} --format {format}")).exits(0);
            assert_eq!(desk.read(&format!("out.{ending}")), printed, "{command}");
        }
        desk.run(&format!("{command} -o out.xlsx")).exits(0);
        assert!(std::fs::read(desk.path("out.xlsx")).unwrap().starts_with(b"PK"), "{command}");
    }
    for command in ["problem -n 3", "completions bash", "count -n 3 --dry-run"] {
        desk.run(&format!("{command} -o out")).exits(0);
        assert_eq!(desk.read("out"), desk.run(command).exits(0));
    }
}

#[test]
fn no_file_is_lost_to_a_failed_or_stopped_run() {
    let desk = Desk::new();
    desk.write("kept.txt", "6 9 2\n3 5 7\n8 1 4\n");
    desk.write("broken", "1 2\n3");
    desk.run("verify broken -o kept.txt").exits(2);
    desk.run("verify kept.txt -o ./kept.txt").fails("would overwrite");
    desk.run("-n 3 -r 4 --proof new -o ./new").fails("would overwrite");
    desk.run("count -n 3 --checkpoint new -o new").fails("would overwrite");
    desk.run("count -n 5 -o missing/out.json").fails("missing");
    desk.run("-n 3 -o out.png").fails("no format is written as .png");
    desk.run("count -n 5 --timeout 0 -o kept.txt").exits(3);
    assert!(desk.read("kept.incomplete.txt").contains("at least"));
    assert_eq!(desk.read("kept.txt"), "6 9 2\n3 5 7\n8 1 4\n");
    assert_eq!(desk.files(), ["broken", "kept.incomplete.txt", "kept.txt"]);
}

#[test]
fn workbooks_read_back() {
    let desk = Desk::new();
    for command in
        ["-n 5", "-n 6 -r 18", "list -n 3", "spectrum -n 4", "construct -n 31", "-n 3 --lines rows"]
    {
        desk.run(&format!("{command} -o book.xlsx")).exits(0);
        desk.run(&format!("{command} -o plain.txt")).exits(0);
        let [from_book, from_text] = ["book.xlsx", "plain.txt"].map(|file| {
            let run = desk.run(&format!("verify {file} --lines rows --format json"));
            assert_eq!(run.err, "", "{command}");
            let square =
                |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["square"].take();
            run.exits(0).lines().map(square).collect::<Vec<_>>()
        });
        assert_eq!(from_book, from_text, "{command}");
    }
}

#[test]
#[ignore = "needs LibreOffice"]
fn a_workbook_s_formulas_follow_its_cells() {
    use std::io::{Read, Write};

    let desk = Desk::new();
    desk.write("square", "-6 9 2 0\n3 5 7 -1\n8 1 4 4\n11 -2 20 6\n");
    desk.run("verify square --allow-non-normal -o book.xlsx").exits(1);
    // Change one cell, and take away the results that the formulas carry.
    let mut old =
        zip::ZipArchive::new(std::fs::File::open(desk.path("book.xlsx")).unwrap()).unwrap();
    let mut new = zip::ZipWriter::new(std::fs::File::create(desk.path("edited.xlsx")).unwrap());
    let results = regex::Regex::new("</f><v>[^<]*</v>").unwrap();
    for index in 0..old.len() {
        let (mut part, mut xml) = (old.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut xml).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        new.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        let xml = results.replace_all(&xml, "</f>").replace("<v>7</v></c>", "<v>-30</v></c>");
        new.write_all(xml.as_bytes()).unwrap();
    }
    new.finish().unwrap();
    let profile = format!("-env:UserInstallation=file://{}", desk.path("profile").display());
    let converted =
        desk.program("soffice", "--headless --convert-to csv edited.xlsx").arg(profile).output();
    assert!(converted.unwrap().status.success());
    let sheet = desk.read("edited.csv");
    let expected = ",-6,9,2,0,13\n,3,5,-30,-1,31\n,8,1,4,4,7\n,11,-2,20,6,17\n40,12,7,48,3,11\n";
    assert!(sheet.ends_with(expected), "{sheet}");
}

#[test]
fn words_in_figures_are_wrapped_and_name_the_engine() {
    let desk = Desk::new();
    let figure = desk.run("-n 6 --pandiagonal --format svg").exits(0);
    let document = roxmltree::Document::parse(&figure).unwrap();
    let lines = document.descendants().filter(|node| node.has_tag_name("text"));
    let lengths: Vec<usize> = lines.map(|line| line.text().unwrap().chars().count()).collect();
    assert!(lengths.len() > 2 && lengths.iter().all(|&length| length <= 90), "{lengths:?}");

    assert!(
        desk.run("-n 5 --associated -r 13 --engine anneal").exits(0).contains("engine series (")
    );
    let answer = desk.run("-n 6 --additive -r 17 --format json").json(0);
    assert_eq!(answer["engine"], "anneal");
    assert!(answer["method"].as_str().unwrap().starts_with("series search"));
}

#[test]
fn a_file_holds_what_its_name_says() {
    let desk = Desk::new();
    for command in [
        "dimacs -n 2 -o f.opb",
        "dimacs -n 2 -o f.json.gz",
        "dimacs -n 2 -o f.icnf",
        "dimacs -n 2 --cubes 2 -o f.cnf",
        "problem -n 2 -o p.svg",
        "completions bash -o c.toml",
        "count -n 3 --dry-run -o d.json",
        "-n 3 -o s.cnf",
        "-n 2 --proof p.frat",
    ] {
        desk.run(command).fails("end the name in");
    }
    assert!(desk.files().is_empty());

    desk.run("-n 3 -r 4 --proof by-name.LRAT").exits(0);
    desk.run("-n 3 -r 4 --proof by-flag --proof-format lrat").exits(0);
    assert_eq!(desk.read("by-name.LRAT"), desk.read("by-flag"));

    desk.write(
        "p",
        "order = 2\nlines = []\n[[rule]]\nmap = \"a\\uFFFF .\\n. a\\uFFFF\"\nsum = \"s\\uFFFF\"",
    );
    desk.run("--problem p -o figure.svgz").exits(0);
    let packed = std::fs::File::open(desk.path("figure.svgz")).unwrap();
    let figure = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap();
    assert!(figure.contains("group a\u{fffd}") && roxmltree::Document::parse(&figure).is_ok());
}

#[test]
fn a_stopped_list_never_has_the_name_of_a_whole_one() {
    let desk = Desk::new();
    for name in ["part.csv", "part.json.gz", "part"] {
        assert!(
            desk.run(&format!("list -n 5 --timeout 0.02 -o {name}")).err.contains("incomplete")
        );
    }
    assert_eq!(desk.files(), ["part.incomplete", "part.incomplete.csv", "part.incomplete.json.gz"]);
}

#[test]
fn a_stopped_run_keeps_the_files_of_earlier_stopped_runs() {
    let desk = Desk::new();
    desk.write("part.incomplete.csv", "an hour's work");
    for name in ["part.incomplete-2.csv", "part.incomplete-3.csv"] {
        assert!(desk.run("list -n 5 --timeout 0.02 -o part.csv").err.contains(name));
        assert!(desk.path(name).exists());
    }
    assert_eq!(desk.read("part.incomplete.csv"), "an hour's work");
}
