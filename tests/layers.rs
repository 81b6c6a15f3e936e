//! Each folder of the source imports only the folders before it, and none is crowded.

use std::path::{Path, PathBuf};

/// The order of `docs/architecture.md`.
const LAYERS: [&str; 10] =
    ["error", "macros", "run", "model", "analysis", "answer", "format", "sat", "search", "task"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// A file, or a folder and all that is in it.
fn tree(path: PathBuf) -> Vec<PathBuf> {
    let entries = path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    entries.flat_map(tree).chain([path]).collect()
}

/// Checks the first name after each `crate::`.
fn check_imports(path: PathBuf, is_allowed: impl Fn(&str, &str) -> bool) {
    for file in tree(path).iter().filter(|path| path.extension().is_some_and(|it| it == "rs")) {
        let text = std::fs::read_to_string(file).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for rest in line.split("crate::").skip(1) {
                let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(is_allowed(name, &rest[name.len()..]), "{}: {line}", file.display());
            }
        }
    }
}

#[test]
fn imports_go_one_way() {
    for entry in source().read_dir().unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        // An error may carry a fault or an answer.
        if !["cli", "error.rs", "lib.rs", "main.rs"].contains(&name.as_str()) {
            let name = name.trim_end_matches(".rs");
            let layer = LAYERS.iter().position(|layer| *layer == name).expect(name);
            check_imports(entry.path(), |import, _| LAYERS[..=layer].contains(&import));
        }
    }
}

#[test]
fn the_command_imports_no_private_part() {
    check_imports(source().join("cli"), |name, rest| {
        name == "format" || !LAYERS.contains(&name) || !rest.starts_with("::")
    });
}

#[test]
fn no_folder_has_more_than_a_dozen_modules() {
    for folder in tree(source()).iter().filter(|path| path.is_dir()) {
        let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        let modules =
            names.filter(|name| !["mod.rs", "lib.rs", "main.rs"].contains(&name.to_str().unwrap()));
        assert!(modules.count() <= 12, "{}", folder.display());
    }
}
