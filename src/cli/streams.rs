//! Standard input, output and error.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use crate::Stop;
use crate::format::Reader;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub fn name(path: &Path) -> String {
    if is_standard(path) {
        return "standard input".into();
    }
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    if !is_standard(path) {
        return Ok(Box::new(
            File::open(path).with_context(|| format!("cannot read {}", name(path)))?,
        ));
    }
    if io::stdin().is_terminal() {
        let keys = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        note(format_args!("reading standard input; end it with {keys}"));
    }
    Ok(Box::new(io::stdin()))
}

/// What was assumed in reading an input, which gets a note too.
pub fn assumption(reader: &mut Reader<impl Read>, path: &Path) -> Option<String> {
    let assumption = reader.take_assumption();
    if let Some(assumption) = &assumption {
        note(format_args!("note: {}, {assumption}", name(path)));
    }
    assumption
}

/// A line on standard error. If that fails, there is nobody left to tell.
pub fn note(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

/// Standard output. Once `stop` is raised, it does not wait for a reader that has stalled.
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn stdout(stop: &Stop) -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(copy) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(crate::StagedFile::direct(copy.into(), stop));
    }
    Box::new(io::stdout())
}

/// Refuses an output that is one of the run's other files under any name, even one yet to be made.
pub fn keep_apart<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    // Pipes are not opened to be compared, and writing to one destroys nothing.
    let identity = |path: &Path| {
        if is_standard(path) {
            Handle::stdin().ok()
        } else if path.is_file() {
            Handle::from_path(path).ok()
        } else {
            None
        }
    };
    let future = |path: &Path| {
        let path = std::path::absolute(path).ok().filter(|path| !path.exists())?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let target = (identity(output), future(output));
    if is_standard(output) || target == (None, None) {
        return Ok(());
    }
    for input in inputs {
        ensure!(
            (identity(input), future(input).filter(|_| !is_standard(input))) != target,
            "{} would overwrite {}, which this run reads or writes; name another output",
            name(output),
            name(input)
        );
    }
    Ok(())
}
