//! Each part of the source imports only the parts before it, and by their own paths.

use std::path::Path;

/// The order of `docs/architecture.md`.
const LAYERS: [&str; 16] = [
    "error",
    "options",
    "run",
    "square",
    "problem",
    "answer",
    "format",
    "sat",
    "series",
    "anneal",
    "construct",
    "count",
    "estimate",
    "plan",
    "puzzle",
    "task",
];

fn check(path: &Path, allowed: &[&str]) {
    if path.is_dir() {
        return path.read_dir().unwrap().for_each(|entry| check(&entry.unwrap().path(), allowed));
    }
    let text = std::fs::read_to_string(path).unwrap();
    for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for rest in line.split("crate::").skip(1) {
            let part = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(allowed.contains(&part), "{}: {line}", path.display());
        }
    }
}

#[test]
fn imports_go_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in source.read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        // An error may carry a fault or an answer.
        if !["cli", "error.rs", "lib.rs", "main.rs"].contains(&name.as_str()) {
            let name = name.trim_end_matches(".rs");
            let layer = LAYERS.iter().position(|layer| *layer == name).expect(name);
            check(&entry.path(), &LAYERS[..=layer]);
        }
    }
}

#[test]
fn the_command_imports_no_private_part() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/cli");
    for entry in folder.read_dir().unwrap().map(Result::unwrap) {
        let text = std::fs::read_to_string(entry.path()).unwrap();
        for layer in LAYERS.iter().filter(|&&layer| layer != "format") {
            assert!(!text.contains(&format!("crate::{layer}::")), "{}", entry.path().display());
        }
    }
}
