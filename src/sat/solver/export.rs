//! Writes the steps that the in-process checker has accepted as a DRAT or LRAT file.

use std::io::{self, Write};
use std::path::PathBuf;

use varisat::Lit;
use varisat_checker::{CheckedProofStep, CheckerData, ProofProcessor};
use varisat_lrat::WriteLrat;

use crate::error::Error;
use crate::run::staged::StagedFile;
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

/// Where a refutation goes. The file appears only once the proof is complete and checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofFile {
    pub(crate) path: PathBuf,
    format: ProofFormat,
}

impl ProofFile {
    /// A proof in this format at this path.
    pub fn new(path: impl Into<PathBuf>, format: ProofFormat) -> Self {
        Self { path: path.into(), format }
    }
}

/// Hands `check` a writer of proof steps, and returns the file that it wrote, not yet in place.
pub(super) fn write(
    file: &ProofFile,
    check: impl FnOnce(&mut dyn ProofProcessor) -> Result<(), Error>,
) -> Result<StagedFile, Error> {
    let mut staged = StagedFile::create(&file.path)?;
    let written = match file.format {
        ProofFormat::Drat => check(&mut WriteDrat(&mut staged)),
        ProofFormat::Lrat => {
            let mut writer = WriteLrat::new(&mut staged, false);
            check(&mut writer).and_then(|()| writer.flush().map_err(failure))
        }
    };
    match written {
        Err(Error::Io(cause)) => Err(Error::at(&file.path)(cause)),
        written => written.map(|()| staged),
    }
}

/// The typed form of a proof processor's error.
pub(super) fn failure(cause: anyhow::Error) -> Error {
    cause
        .downcast::<io::Error>()
        .map_or_else(|cause| Error::Unconfirmed(cause.to_string()), Error::Io)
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
