//! The manual's pages for beginners run as they are written.

use crate::{Desk, PROGRAM};

/// Each `$` line of a `console` block is run, and must print the lines below it, where `…` stands
/// for anything. A `toml` block is saved under the name in its first line.
fn commands_run(page: &str) -> usize {
    let (desk, mut commands) = (Desk::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("toml\n# ") {
            let (name, text) = file.split_once('\n').unwrap();
            desk.write(name, text);
        }
        for example in block.strip_prefix("console").unwrap_or("").split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let script = format!("PATH=\"$(dirname '{PROGRAM}'):$PATH\"; {command}");
            let printed = desk.shell(&script).exits(0);
            let pattern = regex::escape(shown.trim_end()).replace('…', "(?s:.*)");
            let pattern = regex::Regex::new(&format!("^{pattern}$")).unwrap();
            assert!(pattern.is_match(printed.trim_end()), "{command}\n{printed}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_pages_do_what_they_say() {
    assert!(commands_run(include_str!("../../docs/first-steps.md")) >= 10);
    assert!(commands_run(include_str!("../../docs/puzzles.md")) >= 4);
}
