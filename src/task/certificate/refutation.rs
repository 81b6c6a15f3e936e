//! The files of one refutation: the formula, its proof, and what a reader needs beside them.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use super::readme::Readme;
use crate::error::Error;
use crate::format::{Format, Writer};
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::files::staged::StagedFile;
use crate::run::stop::Stop;
use crate::sat::dimacs::dump;
use crate::sat::dimacs::header::Purpose;
use crate::sat::encode::Numbering;
use crate::sat::meter::Meter;
use crate::sat::proof::export::{ProofFile, ProofFormat};
use crate::sat::recipe::Recipe;
use crate::sat::solver::embedded::{self, Portfolio};
use crate::sat::solver::session::Proof;

pub(super) struct Refutation {
    pub folder: PathBuf,
    pub format: ProofFormat,
    pub problem: Problem,
}

impl Refutation {
    pub fn proof_file(&self) -> ProofFile {
        ProofFile::new(self.folder.join(format!("proof.{}", self.format)), self.format)
    }

    /// Proves that the formula has no other models than these, and writes all files.
    pub fn refute_the_rest(
        &self,
        recipe: &Recipe,
        models: &[Square],
        stop: &Stop,
    ) -> Result<(), Error> {
        fs::create_dir_all(&self.folder).map_err(Error::at(&self.folder))?;
        let (blocked, file) = (&self.blocking(recipe, models), self.proof_file());
        let proof = Proof::Checked(Some(&file));
        let rest =
            match embedded::answer(&self.problem, blocked, proof, 0, &Portfolio::new(1), stop) {
                Err(Error::ProofLost { cause, .. }) => return Err(*cause),
                rest => rest?.ok_or_else(|| stop.error())?,
            };
        if rest.square().is_some() {
            return Err(Error::Unconfirmed("the list of squares missed a model".into()));
        }
        self.document(recipe, Some(models))
    }

    /// Writes the files that go with the proof. A time limit is for the search, so nothing stops this.
    pub fn document(&self, recipe: &Recipe, models: Option<&[Square]>) -> Result<(), Error> {
        let Self { problem, format, .. } = self;
        let blocked = self.blocking(recipe, models.unwrap_or_default());
        let blocked = &Recipe { meter: Meter::default(), ..blocked };
        let mut formula = StagedFile::create(&self.folder.join("formula.cnf"))?;
        dump(problem, blocked, None, Purpose::Solving, &mut formula, &Stop::new())?;
        formula.commit()?;
        let file = problem.to_toml()?;
        self.write("problem.toml", |out| out.write_all(file.as_bytes()))?;
        if let Some(models) = models {
            self.write("squares.txt", |out| {
                let mut out = Writer::new(out, Format::Text);
                models.iter().try_for_each(|model| out.square(model, 0))
            })?;
        }
        self.write_readme(Readme {
            problem,
            recipe,
            format: *format,
            models: models.map(<[_]>::len),
        })
    }

    pub fn write_readme(&self, text: impl Display) -> Result<(), Error> {
        let release = env!("CARGO_PKG_VERSION");
        self.write("README.txt", |out| write!(out, "Certificate from subsq-sat {release}\n{text}"))
    }

    fn blocking(&self, recipe: &Recipe, models: &[Square]) -> Recipe {
        let (mut blocked, numbering) = (recipe.clone(), Numbering::full(&self.problem));
        for model in models {
            blocked.added.get_or_insert_default().push(numbering.blocking_clause(model));
        }
        blocked
    }

    fn write(
        &self,
        name: &str,
        content: impl FnOnce(&mut StagedFile) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = self.folder.join(name);
        let mut file = StagedFile::create(&path)?;
        content(&mut file).map_err(Error::at(&path))?;
        file.commit()
    }
}
