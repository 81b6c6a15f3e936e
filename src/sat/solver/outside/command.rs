//! Runs another program on files, with no shell.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

#[cfg(unix)]
use rustix::process::Signal;

use super::process::ProcessTree;
use crate::error::{Error, quote};
use crate::run::stop::Stop;

/// What stands for a file in a command.
pub(super) const CNF: &str = "{cnf}";
pub(super) const RESULT: &str = "{result}";
pub(super) const PROOF: &str = "{proof}";

/// What stands for the seed.
pub(crate) const SEED: &str = "{seed}";

/// A command, with a placeholder for each file that it gets.
#[derive(Debug)]
pub(super) struct Program {
    words: Vec<String>,
}

impl Program {
    /// A solver, with what its usage needs added to the user's words.
    pub fn solver(words: &[String]) -> Result<Self, Error> {
        let mut solver = Self::new(words, "solver")?;
        if solver.takes(PROOF) && !solver.takes(CNF) {
            return Err(Error::Invalid(format!(
                "solvers differ in where the proof goes, so place the formula too, as in `cadical {CNF} {PROOF}`"
            )));
        }
        // These print no model unless asked: `NAME [options] input [result]`.
        let needs_result = solver
            .runs(&["minisat", "glucose"], &["", "_static", "_release", "_core", "-simp", "_simp"]);
        if solver.runs(&["glucose-syrup"], &["", "_static", "_release"]) && !solver.takes("-model")
        {
            solver.words.push("-model".into());
        }
        if !solver.takes(CNF) {
            // A result file comes after the formula, unless it is the value of an option.
            let positional =
                |pair: &[String]| pair[1] == RESULT && (needs_result || !pair[0].starts_with('-'));
            let place = solver.words.windows(2).position(positional);
            solver.words.insert(place.map_or(solver.words.len(), |k| k + 1), CNF.into());
        }
        if needs_result && !solver.takes(RESULT) {
            solver.words.push(RESULT.into());
        }
        Ok(solver)
    }

    /// A proof checker: `NAME [options] formula proof`. It must be there before the solver starts.
    pub fn checker(words: &[String]) -> Result<Self, Error> {
        let mut checker = Self::new(words, "checker")?;
        if !checker.takes(PROOF) {
            checker.words.push(PROOF.into());
        }
        if !checker.takes(CNF) {
            let place = checker.words.iter().position(|word| word == PROOF);
            checker.words.insert(place.unwrap_or(checker.words.len()), CNF.into());
        }
        match which::which(&words[0]) {
            Ok(_) => Ok(checker),
            Err(_) => Err(Error::Invalid(format!("checker `{}` {NOT_FOUND}", checker.name()))),
        }
    }

    fn new(words: &[String], role: &str) -> Result<Self, Error> {
        match words {
            [] => Err(Error::Invalid(format!("the {role}'s command is empty"))),
            _ => Ok(Self { words: words.to_vec() }),
        }
    }

    pub fn with_seed(self, seed: u64) -> Self {
        Self {
            words: self.words.iter().map(|word| word.replace(SEED, &seed.to_string())).collect(),
        }
    }

    pub fn name(&self) -> String {
        self.words[0].escape_debug().to_string()
    }

    pub fn takes(&self, placeholder: &str) -> bool {
        self.words[1..].iter().any(|word| word.contains(placeholder))
    }

    /// Whether a word, perhaps after a wrapper such as `timeout`, names one of these programs in any
    /// version and with one of the suffixes that its makefile gives.
    fn runs(&self, names: &[&str], suffixes: &[&str]) -> bool {
        self.words.iter().any(|word| {
            let file = Path::new(word).file_name().unwrap_or_default().to_string_lossy();
            let file = file.trim_end_matches(".exe");
            let mut rests = names.iter().filter_map(|name| file.strip_prefix(name));
            rests.any(|rest| {
                let mut versions = suffixes.iter().filter_map(|suffix| rest.strip_suffix(suffix));
                versions
                    .any(|version| version.chars().all(|c| c.is_ascii_digit() || "-_.".contains(c)))
            })
        })
    }

    /// Runs it on the files in `folder`, unless `stop` comes first. An error is the end of a
    /// sentence about the program.
    pub fn run(&self, folder: &Path, stop: &Stop) -> Result<Option<FinishedRun>, String> {
        let fill = |word: &String| {
            let mut filled = OsString::new();
            for piece in word.split_inclusive('}') {
                match [CNF, RESULT, PROOF].into_iter().find(|name| piece.ends_with(name)) {
                    Some(name) => filled.extend([
                        piece[..piece.len() - name.len()].as_ref(),
                        file(folder, name).as_os_str(),
                    ]),
                    None => filled.push(piece),
                }
            }
            filled
        };
        let [stdout, stderr] = ["stdout", "stderr"].map(|name| folder.join(name));
        let run = || {
            let mut command = Command::new(&self.words[0]);
            command.args(self.words[1..].iter().map(fill)).stdin(Stdio::null());
            command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
            ProcessTree::spawn(command, folder)?.wait(stop)
        };
        let status = run().map_err(|cause: io::Error| match cause.kind() {
            io::ErrorKind::NotFound => NOT_FOUND.into(),
            _ => format!("could not be started: {cause}"),
        })?;
        Ok(status.map(|status| FinishedRun { status, stdout, stderr }))
    }
}

const NOT_FOUND: &str = "was not found; install it or give its full path";

/// The file that a placeholder stands for.
pub(super) fn file(folder: &Path, placeholder: &str) -> PathBuf {
    folder.join(if placeholder == CNF {
        "formula.cnf"
    } else {
        placeholder.trim_matches(['{', '}'])
    })
}

/// A program that has run to its end.
pub(super) struct FinishedRun {
    pub status: ExitStatus,
    pub stdout: PathBuf,
    stderr: PathBuf,
}

impl FinishedRun {
    /// Whether a time limit of its own ended it: that of `timeout`, `ulimit -t` or an alarm.
    pub fn was_cut_off(&self) -> bool {
        #[cfg(unix)]
        if [Signal::XCPU, Signal::ALARM, Signal::TERM].into_iter().any(|it| self.ended_by(it)) {
            return true;
        }
        self.status.code() == Some(124)
    }

    /// A shell or a wrapper reports a signal as 128 more than its number.
    #[cfg(unix)]
    fn ended_by(&self, signal: Signal) -> bool {
        let number = std::os::unix::process::ExitStatusExt::signal(&self.status);
        number.or(self.status.code().map(|code| code - 128)) == Some(signal.as_raw())
    }

    /// The lines of its standard output that are not blank.
    pub fn output(&self) -> impl Iterator<Item = String> {
        lines(&self.stdout)
    }

    /// Its status and its last line, as the end of a message.
    pub fn epitaph(&self) -> String {
        #[cfg(unix)]
        if self.ended_by(Signal::KILL) {
            return format!("({}): it was killed, probably for lack of memory", self.status);
        }
        match lines(&self.stderr).last().or_else(|| self.output().last()) {
            Some(line) => format!("({}); its last line was {}", self.status, quote(&line)),
            None => format!("({}) and printed nothing", self.status),
        }
    }
}

/// Checkers draw their progress with carriage returns, so those end a line too.
fn lines(path: &Path) -> impl Iterator<Item = String> + use<> {
    let bytes = File::open(path).into_iter().flat_map(|file| BufReader::new(file).split(b'\n'));
    let last_part = |line: &str| line.trim().rsplit('\r').next().map(str::to_owned);
    let lines = bytes
        .map_while(Result::ok)
        .filter_map(move |line| last_part(&String::from_utf8_lossy(&line)));
    lines.filter(|line| !line.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_solver_gets_its_files_as_its_usage_says() {
        let cases = [
            ("cadical --sat", "cadical --sat {cnf}"),
            ("cadical -w {result}", "cadical -w {result} {cnf}"),
            ("picosat -o {result}", "picosat -o {result} {cnf}"),
            ("cryptominisat5 --dumpresult={result}", "cryptominisat5 --dumpresult={result} {cnf}"),
            ("mine {result}", "mine {cnf} {result}"),
            ("minisat -no-pre {result}", "minisat -no-pre {cnf} {result}"),
            ("timeout 9 bin/minisat2", "timeout 9 bin/minisat2 {cnf} {result}"),
            ("glucose-4.1_static", "glucose-4.1_static {cnf} {result}"),
            ("glucose-syrup -nthreads=2", "glucose-syrup -nthreads=2 -model {cnf}"),
            ("minisat-wrapper.sh", "minisat-wrapper.sh {cnf}"),
        ];
        for (given, expected) in cases {
            let words: Vec<String> = given.split(' ').map(String::from).collect();
            assert_eq!(Program::solver(&words).unwrap().words.join(" "), expected);
        }
    }
}
