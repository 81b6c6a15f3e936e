//! The README, the tutorial and the guides run as they are written, and all links of the manual resolve.

use std::path::{Path, PathBuf};

use regex::Regex;

use crate::{Desk, PROGRAM};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const PAGES: [&str; 6] = [
    "README.md",
    "docs/first-steps.md",
    "docs/researchers.md",
    "docs/variants.md",
    "docs/teachers.md",
    "docs/clusters.md",
];

const OUTSIDE_PROGRAMS: [&str; 3] = ["cadical", "rate ", "minizinc"];

/// `.ci/run` runs the first, and `.ci/slurm` the second.
const RUN_ELSEWHERE: [&str; 2] = ["cargo test", "scripts/slurm-count.sh"];

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// Each `$` line of a `console` block is run, unless it has a word to `skip`. It must print the lines
/// below it, where `…` stands for anything. A `toml` block is saved under the name in its first line.
fn run_page(name: &str, skip: &[&str]) {
    let (page, desk, mut commands) = (read(name), Desk::new(), 0);
    assert!(
        !page.contains("\n    subsq-sat") && !page.contains("```sh"),
        "{name} has an untested command"
    );
    desk.shell(&format!("ln -s '{ROOT}/examples' examples")).exits(0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("toml\n# ") {
            let (name, text) = file.split_once('\n').unwrap();
            desk.write(name, text);
        }
        for example in block.strip_prefix("console").unwrap_or("").split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            if skip.iter().chain(&RUN_ELSEWHERE).any(|word| command.contains(word)) {
                continue;
            }
            let command = command.replace("cargo run --release --", "subsq-sat");
            let script = format!("set -e; PATH=\"$(dirname '{PROGRAM}'):$PATH\"; {command}");
            let printed = desk.shell(&script).exits(0);
            let pattern = regex::escape(shown.trim_end()).replace('…', "(?s:.*)");
            let pattern = Regex::new(&format!("^{pattern}$")).unwrap();
            assert!(pattern.is_match(printed.trim_end()), "{name}: {command}\n{printed}");
            commands += 1;
        }
    }
    assert!(commands >= 5, "{name}");
}

#[test]
fn the_pages_do_what_they_say() {
    for page in PAGES {
        run_page(page, &OUTSIDE_PROGRAMS);
    }
}

#[test]
#[ignore = "needs cadical, rate and minizinc"]
fn the_pages_do_what_they_say_with_other_programs() {
    for page in
        PAGES.into_iter().filter(|page| OUTSIDE_PROGRAMS.iter().any(|it| read(page).contains(it)))
    {
        run_page(page, &[]);
    }
}

#[test]
fn all_links_resolve() {
    let in_folder = |folder: &str| Path::new(ROOT).join(folder).read_dir().into_iter().flatten();
    let files = ["", "docs", "encodings", "benches"]
        .into_iter()
        .flat_map(in_folder)
        .map(|it| it.unwrap().path());
    let pages: Vec<PathBuf> =
        files.filter(|path| path.extension().is_some_and(|it| it == "md")).collect();
    let link = Regex::new(r"\]\(([^)#]*)(?:#([^)]*))?\)").unwrap();
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    assert!(pages.len() > 20);
    for page in &pages {
        for found in link.captures_iter(&read(page)).filter(|it| !it[1].starts_with("https://")) {
            let target =
                if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            assert!(target.exists(), "{}: {}", page.display(), &found[0]);
            let has = |name| {
                read(&target).lines().any(|line| line.starts_with('#') && anchor(line) == name)
            };
            assert!(
                found.get(2).is_none_or(|name| has(name.as_str())),
                "{}: {}",
                page.display(),
                &found[0]
            );
        }
    }
}
