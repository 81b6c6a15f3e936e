//! Standard input, output and error.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, StdoutLock, Write};
use std::path::Path;

use anyhow::{Context, Result};
use subsq_sat::Square;
use subsq_sat::format::{Format, Reader, Writer};

pub type Output = Writer<BufWriter<StdoutLock<'static>>>;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub fn name(path: &Path) -> String {
    match is_standard(path) {
        true => "standard input".into(),
        false => path.to_string_lossy().replace(char::is_control, "\u{fffd}"),
    }
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read>> {
    if !is_standard(path) {
        return Ok(Box::new(
            File::open(path).with_context(|| format!("cannot read {}", name(path)))?,
        ));
    }
    if io::stdin().is_terminal() {
        note("reading standard input; end it with Ctrl-D");
    }
    Ok(Box::new(io::stdin()))
}

/// The one square of an input, with a note of anything that was assumed in reading it.
pub fn only(mut reader: Reader<impl Read>, path: &Path) -> Result<Square> {
    let square = reader.only().with_context(|| name(path))?;
    if let Some(assumption) = reader.take_assumption() {
        note(format_args!("note: {}, {assumption}", name(path)));
    }
    Ok(square)
}

/// A line on standard error. If that fails, there is nobody left to tell.
pub fn note(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

pub fn output(format: Format) -> Output {
    Writer::new(BufWriter::with_capacity(1 << 16, io::stdout().lock()), format)
}

/// Writes one result to standard output.
pub fn print(format: Format, write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<()> {
    let mut output = output(format);
    written(write(&mut output).and_then(|()| output.finish())).map(drop)
}

/// Whether a write to standard output arrived. A closed pipe is no error: its reader has enough.
pub fn written(result: io::Result<()>) -> Result<bool> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        result => result.map(|()| true).context("cannot write the output"),
    }
}
