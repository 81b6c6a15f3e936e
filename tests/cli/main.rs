//! The command, as a user runs it.

#[cfg(unix)]
mod certificates;
mod clauses;
mod counting;
mod destinations;
#[cfg(unix)]
mod files;
mod flags;
#[cfg(unix)]
mod mishaps;
mod outside;
mod problems;
mod puzzles;
mod questions;
mod series;
mod solving;
mod splitting;
mod stored;
#[cfg(unix)]
mod system;
#[cfg(unix)]
mod tutorial;
mod verifying;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_subsq-sat");

/// An empty folder to run the command in.
struct Desk(tempfile::TempDir);

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let names = std::fs::read_dir(self.0.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap());
        itertools::sorted(names).collect()
    }

    /// Temporary files go to the desk too, so that tests see any that are left.
    fn program(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(self.0.path())
            .env("TMPDIR", self.0.path());
        command
    }

    fn command(&self, arguments: &str) -> Command {
        self.program(PROGRAM, arguments)
    }

    /// Runs a script in which `$S` is the command.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        self.program("sh", "-c").arg(script).env("S", PROGRAM).output().unwrap().into()
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    fn pipe(&self, input: &str, arguments: &str) -> Run {
        assert_cmd::Command::from_std(self.command(arguments))
            .write_stdin(input)
            .output()
            .unwrap()
            .into()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap_or(-1), out, err }
    }
}

impl Run {
    /// Standard output, given this exit status.
    #[track_caller]
    fn exits(self, status: i32) -> String {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    fn json(self, status: i32) -> Value {
        serde_json::from_str(&self.exits(status)).unwrap()
    }

    /// An error with these words, and no result.
    #[track_caller]
    fn fails(self, words: &str) {
        assert!(self.err.contains(words), "no {words:?} in {}", self.err);
        assert_eq!(self.exits(2), "");
    }
}

fn run(arguments: &str) -> Run {
    Desk::new().run(arguments)
}
