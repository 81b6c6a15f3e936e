//! Where a result goes, and in what format.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use super::args::{ReportArgs, one_of};
use super::streams::{is_standard, keep_apart, name, note, stdout};
use super::{Status, signals};
use crate::format::{Format, Writer, check_ending};
use crate::{Response, Settings, StagedFile, Stop};

pub type Output = Writer<BufWriter<Sink>>;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct FileArgs {
    /// Write the result to this file. A run that is stopped never replaces a file, but writes
    /// NAME.incomplete.EXT
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub output: PathBuf,
}

impl FileArgs {
    /// Fails now if the file could not be written later, or is one of the run's `other` files.
    pub fn destination<'a>(
        &self,
        other: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let path = Some(self.output.clone()).filter(|path| !is_standard(path));
        if let Some(path) = &path {
            keep_apart(path, other)?;
            StagedFile::probe(path)?;
        }
        Ok(Destination { path, format: Format::Text, is_a_list: false })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    #[command(flatten)]
    file: FileArgs,
    /// The form of the result [default: as the ending of --output says, or else text]
    #[arg(long, value_parser = one_of(Format::NAMES))]
    format: Option<Format>,
    #[command(flatten)]
    pub report: ReportArgs,
}

impl OutputArgs {
    /// Fails now if the result could not be written later, or would replace one of the run's
    /// `other` files.
    pub fn destination<'a>(
        &self,
        other: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let format = match self.format {
            Some(format) => format,
            None => Format::of_path(&self.file.output)?,
        };
        let destination = Destination { format, ..self.file.destination(other)? };
        ensure!(
            format.is_text() || !destination.is_a_terminal(),
            "this format is not for a terminal; give -o FILE.{format}"
        );
        Ok(destination)
    }

    /// The same for a request that may be a shard or a dry run, whose results have one form each.
    pub fn destination_for<'a>(
        &self,
        settings: &Settings,
        other: impl IntoIterator<Item = &'a Path>,
    ) -> Result<Destination> {
        let destination = self.destination(other)?;
        if settings.dry_run {
            destination.check_ending(&["txt"])?;
            ensure!(
                destination.format == Format::Text,
                "--dry-run prints text; leave out --format"
            );
        } else if settings.shard.is_some() {
            ensure!(
                destination.format == Format::Json
                    || (self.format, destination.format) == (None, Format::Text),
                "a shard's result is JSON; give --format to `subsq-sat merge` instead"
            );
        }
        Ok(destination)
    }
}

pub struct Destination {
    /// `None` is standard output.
    pub path: Option<PathBuf>,
    pub format: Format,
    /// Any other result says of itself that it is incomplete, but a list reads back as its squares.
    pub is_a_list: bool,
}

impl Destination {
    /// Writes the response to a request, and returns the status that it calls for.
    pub fn respond(&self, response: &Response, stop: &Stop) -> Result<Status> {
        self.print(Status::of(response.is_complete(), stop), stop, |out| response.write(out))
    }

    pub fn is_standard(&self) -> bool {
        self.path.is_none()
    }

    pub fn is_a_terminal(&self) -> bool {
        self.is_standard() && io::stdout().is_terminal()
    }

    /// Once `stop` is raised, it does not wait for a reader that has stalled.
    pub fn open(&self, stop: &Stop) -> Result<Output> {
        Ok(Writer::new(BufWriter::with_capacity(1 << 16, self.sink(stop)?), self.format))
    }

    /// Completes the output of a run that ends with this status, and passes that on.
    pub fn close(&self, out: Output, status: Status) -> Result<Status> {
        signals::heed();
        match out.into_inner() {
            Ok(out) => self.commit(out.into_parts().0, status)?,
            Err(error) => drop(self.written(Err(error))?),
        }
        Ok(status)
    }

    /// Writes the one result of a run that ends with this status, and passes that on.
    pub fn print(
        &self,
        status: Status,
        stop: &Stop,
        write: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> Result<Status> {
        let mut out = self.open(stop)?;
        self.written(write(&mut out))?;
        self.close(out, status)
    }

    /// Refuses a name that promises another format than the one with these endings.
    pub fn check_ending(&self, endings: &[&str]) -> Result<()> {
        self.path
            .iter()
            .try_for_each(|path| check_ending(path, endings).with_context(|| name(path)))
    }

    /// Writes a result that has only one form, whose files have this ending.
    pub fn print_text(&self, ending: &str, text: impl Display) -> Result<Status> {
        self.check_ending(&[ending])?;
        signals::heed();
        let mut sink = self.sink(&Stop::new())?;
        if self.written(write!(sink, "{text}").and_then(|()| sink.flush()))? {
            self.commit(sink, Status::Answered)?;
        }
        Ok(Status::Answered)
    }

    /// Whether a write arrived. A closed pipe is no error: its reader has enough.
    pub fn written(&self, result: io::Result<()>) -> Result<bool> {
        match (result, &self.path) {
            (Err(error), _) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            (result, None) => result.map(|()| true).context("cannot write the output"),
            (result, Some(path)) => result.map(|()| true).with_context(|| name(path)),
        }
    }

    pub fn commit(&self, sink: Sink, status: Status) -> Result<()> {
        let Sink::File { mut file, is_empty } = sink else { return Ok(()) };
        if matches!(status, Status::Incomplete | Status::Interrupted) {
            let is_taken = self.path.as_deref().is_some_and(Path::exists);
            if (is_taken || self.is_a_list)
                && let Some(path) = file.set_aside("incomplete")
            {
                let earlier = if is_taken { ", and the earlier file is unchanged" } else { "" };
                note(format_args!(
                    "note: the result is incomplete, so it is in {}{earlier}",
                    name(path)
                ));
            }
        } else if let Some(path) = self.path.as_deref().filter(|_| is_empty)
            && path.metadata().is_ok_and(|found| found.len() > 0)
            && file.would_replace()
        {
            bail!("the result is empty, so {} is unchanged", name(path));
        }
        Ok(file.commit()?)
    }

    pub fn sink(&self, stop: &Stop) -> Result<Sink> {
        Ok(match &self.path {
            Some(path) => {
                Sink::File { file: Box::new(StagedFile::create_until(path, stop)?), is_empty: true }
            }
            None => Sink::Standard(stdout(stop)),
        })
    }
}

pub enum Sink {
    Standard(Box<dyn Write + Send>),
    File { file: Box<StagedFile>, is_empty: bool },
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Standard(out) => out.write(bytes),
            Self::File { file, is_empty } => {
                *is_empty &= bytes.is_empty();
                file.write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Standard(out) => out.flush(),
            Self::File { file, .. } => file.flush(),
        }
    }
}
