//! Proof files: written aside while a refutation is checked, and delivered with its answer.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use varisat::Lit;
use varisat_checker::{CheckedProofStep, CheckerData, ProofProcessor};
use varisat_lrat::WriteLrat;

use crate::answer::Answer;
use crate::error::Error;
use crate::format::{check_ending, ending};
use crate::macros::named;
use crate::run::files::compression::Unpacked;
use crate::run::files::staged::{StagedFile, place};
use crate::run::stop::Stop;
use crate::run::threads::lock;
use crate::sat::dimacs::write_clause;

/// A text format for refutations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofFormat {
    /// Added and deleted clauses, for checkers such as drat-trim and rate.
    #[default]
    Drat,
    /// The same with the propagations spelled out, for formally verified checkers.
    Lrat,
}

named!(ProofFormat, "proof format", "drat" => Drat, "lrat" => Lrat);

impl ProofFormat {
    /// The format that a file's name promises, in any letter case and before any `.gz` or `.xz`. A
    /// name that promises none gets DRAT.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the name promises a format that is not written here, such as `.frat`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        check_ending(path, &["drat", "drup", "lrat"])?;
        Ok(if ending(path) == "lrat" { Self::Lrat } else { Self::Drat })
    }
}

/// Where a refutation goes. A file appears, and a pipe is written to, only once the proof is
/// complete and has passed any check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofFile {
    pub(super) path: PathBuf,
    format: ProofFormat,
    /// In place of the path.
    memory: Option<SharedBuffer>,
}

/// Where a proof waits in memory. Only its clones are equal to it.
#[derive(Clone, Debug, Default)]
struct SharedBuffer(Arc<Mutex<Option<Vec<u8>>>>);

impl PartialEq for SharedBuffer {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedBuffer {}

impl ProofFile {
    /// A proof in this format at this path.
    pub fn new(path: impl Into<PathBuf>, format: ProofFormat) -> Self {
        Self { path: path.into(), format, memory: None }
    }

    /// A proof in this format that needs no file. Keep a clone, and [`take`](Self::take) it from that.
    pub fn in_memory(format: ProofFormat) -> Self {
        Self { path: PathBuf::new(), format, memory: Some(SharedBuffer::default()) }
    }

    /// The proof that was last written to memory, if there is one.
    pub fn take(&self) -> Option<Vec<u8>> {
        lock(&self.memory.as_ref()?.0).take()
    }

    /// Fails before the search if the proof has nowhere to go, or would replace a formula.
    pub(crate) fn probe(&self) -> Result<(), Error> {
        if self.memory.is_some() {
            return Ok(());
        }
        StagedFile::probe(&self.path)?;
        if place(&self.path).ok().flatten().is_some_and(|place| holds_a_formula(&place)) {
            let message = "the proof would overwrite this CNF formula; name another file";
            return Err(Error::at(&self.path)(io::Error::other(message)));
        }
        Ok(())
    }
}

fn holds_a_formula(path: &Path) -> bool {
    let Ok(content) = File::open(path).map(Unpacked::new) else { return false };
    let lines = BufReader::new(io::Read::take(content, 1 << 24)).lines().map_while(Result::ok);
    let mut statements = lines.filter(|line| !line.starts_with('c') && !line.trim().is_empty());
    statements.next().is_some_and(|line| line.split_whitespace().next() == Some("p"))
}

/// A proof on its way to its file. Writing to it never fails: the first failure is kept for
/// [`PendingProof::deliver`], so that the check goes on and the answer is not lost.
#[derive(Default)]
pub(crate) struct PendingProof {
    path: PathBuf,
    sink: Sink,
}

#[derive(Default)]
enum Sink {
    /// No file was asked for.
    #[default]
    Nowhere,
    Failed(Error),
    Memory(Vec<u8>, SharedBuffer),
    Staged(StagedFile),
    /// What a pipe has been sent cannot be taken back, so its proof waits here.
    Held(BufWriter<File>),
}

impl PendingProof {
    fn new(file: &ProofFile) -> Self {
        if let Some(slot) = &file.memory {
            return Self { path: PathBuf::new(), sink: Sink::Memory(Vec::new(), slot.clone()) };
        }
        let sink = match place(&file.path) {
            Ok(None) => match tempfile::tempfile() {
                Ok(held) => Sink::Held(BufWriter::new(held)),
                Err(cause) => Sink::Failed(Error::in_the_temporary_folder(cause)),
            },
            _ => StagedFile::create(&file.path).map_or_else(Sink::Failed, Sink::Staged),
        };
        Self { path: file.path.clone(), sink }
    }

    /// The steps that `check` shows to the writer that it is handed.
    pub async fn of_steps(
        file: &ProofFile,
        check: impl AsyncFnOnce(&mut dyn ProofProcessor) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut pending = Self::new(file);
        match file.format {
            ProofFormat::Drat => check(&mut WriteDrat(&mut pending)).await?,
            ProofFormat::Lrat => {
                let mut writer = WriteLrat::new(&mut pending, false);
                check(&mut writer).await?;
                writer.flush().map_err(|cause| Error::Unconfirmed(cause.to_string()))?;
            }
        }
        Ok(pending)
    }

    /// The proof that another program wrote, in whatever format that is.
    pub fn copy_of(file: &ProofFile, source: &Path) -> Self {
        let mut pending = Self::new(file);
        if let Err(cause) =
            File::open(source).and_then(|mut proof| io::copy(&mut proof, &mut pending))
        {
            pending.sink = Sink::Failed(Error::at(source)(cause));
        }
        pending
    }

    /// Puts any proof in its place and passes on the answer, which a failure carries too.
    pub fn deliver(self, answer: Answer, stop: &Stop) -> Result<Answer, Error> {
        let Self { path, sink } = self;
        let deliver = || match sink {
            Sink::Nowhere => Ok(()),
            Sink::Failed(error) => Err(error),
            Sink::Memory(proof, slot) => {
                *lock(&slot.0) = Some(proof);
                Ok(())
            }
            Sink::Staged(file) => file.commit(),
            Sink::Held(held) => {
                let mut held = held
                    .into_inner()
                    .map_err(|error| Error::in_the_temporary_folder(error.into()))?;
                let mut pipe = StagedFile::create_until(&path, stop)?;
                held.rewind()?;
                io::copy(&mut held, &mut pipe).map_err(Error::at(&path))?;
                pipe.commit()
            }
        };
        match deliver() {
            Ok(()) => Ok(answer),
            Err(cause) => Err(Error::ProofLost { answer: answer.into(), cause: cause.into() }),
        }
    }
}

impl Write for PendingProof {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.sink {
            Sink::Memory(proof, _) => proof.write_all(bytes).map_err(Error::from),
            Sink::Staged(file) => file.write_all(bytes).map_err(Error::at(&self.path)),
            Sink::Held(file) => file.write_all(bytes).map_err(Error::in_the_temporary_folder),
            Sink::Nowhere | Sink::Failed(_) => Ok(()),
        };
        if let Err(error) = written {
            self.sink = Sink::Failed(error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// varisat's own DRAT writer is silent about a contradiction met while loading. The checker's
/// steps always end in the empty clause.
struct WriteDrat<W>(W);

impl<W: Write> WriteDrat<W> {
    fn delete(&mut self, clause: &[Lit]) -> io::Result<()> {
        self.0.write_all(b"d ")?;
        write_clause(&mut self.0, clause)
    }
}

impl<W: Write> ProofProcessor for WriteDrat<W> {
    fn process_step(
        &mut self,
        step: &CheckedProofStep<'_>,
        _: CheckerData<'_, '_>,
    ) -> anyhow::Result<()> {
        match *step {
            CheckedProofStep::AtClause { clause, .. } => write_clause(&mut self.0, clause)?,
            CheckedProofStep::DeleteClause { clause, .. }
            | CheckedProofStep::DeleteAtClause { clause, keep_as_redundant: false, .. } => {
                self.delete(clause)?
            }
            _ => {}
        }
        Ok(())
    }
}
