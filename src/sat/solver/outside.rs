//! Runs an outside DIMACS solver: dump, run, decode.
//!
//! No shell is involved. All files live in one temporary folder, and the solver with any children
//! in one process group; both are gone when this returns, however it returns.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use crate::answer::{Answer, Engine, Outcome, Statistics};
use crate::error::{Error, quote};
use crate::problem::Problem;
use crate::run::stop::Stop;
use crate::sat::dimacs::{self, Reply};
use crate::sat::encode::Encoder;

/// Arguments that stand for the formula's file and for a result file.
const CNF: &str = "{cnf}";
const RESULT: &str = "{result}";

/// Solvers that write their model only to a result file.
const NEED_RESULT_FILE: [&str; 2] = ["minisat", "glucose"];

/// `words` are the program and its arguments.
pub(crate) fn solve(
    problem: &Problem,
    encoder: &Encoder,
    words: &[String],
    stop: &Stop,
) -> Result<Answer, Error> {
    let program =
        words.first().ok_or_else(|| Error::Invalid("the solver's command is empty".into()))?;
    let failed =
        |message: String| Error::Solver { command: program.escape_debug().to_string(), message };
    let method = format!("{} encoding, {}", encoder.encoding, program.escape_debug());
    let stopped = || Answer::new(problem, Engine::Sat, &method, Outcome::stopped(stop));

    let folder = tempfile::Builder::new().prefix("subsq-sat-").tempdir()?;
    let [cnf, result, stdout, stderr] =
        ["formula.cnf", "result", "stdout", "stderr"].map(|name| folder.path().join(name));
    let create = |path: &Path| File::create(path).map_err(Error::at(path));
    let Some(statistics) = dimacs::write(problem, encoder, false, create(&cnf)?, stop)? else {
        return stopped();
    };

    let mut command = Command::new(program);
    command.args(arguments(words, &cnf, &result)).stdin(Stdio::null());
    command.stdout(create(&stdout)?).stderr(create(&stderr)?);
    let start = Instant::now();
    let running = Running::spawn(command).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => failed("was not found; install it or give its full path".into()),
        _ => failed(format!("could not be started: {cause}")),
    })?;
    let Some(status) = running.wait(stop)? else { return stopped() };
    let statistics = Some(Statistics { solve: start.elapsed(), ..statistics });

    // An exit status proves no verdict, but it does tell a crash from giving up.
    let ended = || failed(format!("failed ({status}){}", last_words(&[&stderr, &stdout])));
    let output = if result.exists() { &result } else { &stdout };
    let silent = fs::metadata(output)?.len() == 0;
    if status.code().is_none() || silent && !(status.success() && result.exists()) {
        return Err(ended());
    }
    let reply = Reply::read(File::open(output)?).map_err(|error| {
        failed(format!(
            "gave no usable answer ({status}): {error}{}",
            last_words(&[&stderr, &stdout])
        ))
    })?;
    let answer = dimacs::decode(File::open(&cnf)?, &reply)?;
    if answer.square().is_none() && !matches!(status.code(), Some(0 | 10 | 15 | 20)) {
        return Err(ended());
    }
    Ok(Answer { method, statistics, ..answer })
}

/// The solver's arguments, with the files put in for their placeholders or else at the end.
fn arguments(words: &[String], cnf: &Path, result: &Path) -> Vec<OsString> {
    let mut arguments: Vec<&str> = words[1..].iter().map(String::as_str).collect();
    if !arguments.contains(&CNF) {
        let place = arguments.iter().position(|&word| word == RESULT).unwrap_or(arguments.len());
        arguments.insert(place, CNF);
    }
    let name = Path::new(&words[0]).file_name().unwrap_or_default().to_string_lossy();
    let needs_result = NEED_RESULT_FILE.iter().any(|solver| name.starts_with(solver));
    if needs_result && !arguments.contains(&RESULT) {
        arguments.push(RESULT);
    }
    let fill = |word: &str| match word {
        CNF => cnf.into(),
        RESULT => result.into(),
        word => word.into(),
    };
    arguments.into_iter().map(fill).collect()
}

/// The last line of the first of these files that has one, as the end of a message.
fn last_words(files: &[&Path]) -> String {
    let last_line = |path: &&Path| {
        let bytes = fs::read(path).ok()?;
        String::from_utf8_lossy(&bytes).lines().rfind(|line| !line.trim().is_empty()).map(quote)
    };
    files
        .iter()
        .find_map(last_line)
        .map_or(" and printed nothing".into(), |line| format!("; its last line was {line}"))
}

/// A child process that is killed, with its own children, when dropped.
struct Running(Child);

impl Running {
    fn spawn(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.spawn().map(Self)
    }

    fn wait(mut self, stop: &Stop) -> io::Result<Option<ExitStatus>> {
        while !stop.is_raised() {
            if let Some(status) = self.0.try_wait()? {
                return Ok(Some(status));
            }
            thread::sleep(Duration::from_millis(2));
        }
        Ok(None)
    }
}

// Each call fails harmlessly if the process has already ended.
impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            kill_process_group(Pid::from_child(&self.0), Signal::KILL).ok();
        }
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
