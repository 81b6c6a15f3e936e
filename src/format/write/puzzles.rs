//! Puzzles, hints and partial squares, in each format.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::drawing::svg;
use super::instructions::{self, Setting};
use super::{Writer, comments, figure, grid, sheet};
use crate::answer::{Hint, Puzzle, PuzzleOptions, Puzzles};
use crate::format::file_names::{Format, ending};
use crate::format::json::puzzle::PartialSquare;
use crate::format::puzzle_file::record;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::files::staged::{StagedFile, tagged_names};

/// A title, a problem with its given cells, and its solution if that is to be shown.
pub(super) type Task<'a> = (String, &'a Problem, Option<&'a Square>);

impl Format {
    /// Fails now if puzzles of this problem could not be written in this format later.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::InvalidInput`] if one does not fit on a page with its rules, or if the font of a
    /// PDF cannot show the title.
    pub fn check_sheet(self, problem: &Problem, options: &PuzzleOptions) -> io::Result<()> {
        match self {
            Self::Svg | Self::Pdf | Self::Latex => sheet::check(problem, options, self),
            _ => Ok(()),
        }
    }
}

#[allow(clippy::missing_errors_doc, reason = "all have those of the type")]
impl<W: Write> Writer<W> {
    /// Puzzles, as all that the writer is given. PDF, LaTeX and SVG give sheets for print, and a workbook
    /// is one to solve them in. Every format states the rules, and all but PDF read back with them.
    pub fn puzzles(&mut self, made: &Puzzles) -> io::Result<()> {
        let (notes, heading) = (self.notes_on(made), made.options.title.as_deref());
        match self.format {
            Format::Json => made.puzzles.iter().try_for_each(|puzzle| {
                let mut object = serde_json::json!(puzzle);
                object["rules"] = instructions::in_words(&puzzle.problem, Setting::Alone).into();
                if let Some(heading) = heading {
                    object["title"] = heading.into();
                }
                self.json(&object)
            }),
            Format::Svg | Format::Pdf if made.puzzles.is_empty() => {
                self.picture(figure::message(&notes))
            }
            _ if made.puzzles.is_empty() => self.item(&notes, None),
            Format::Svg | Format::Pdf | Format::Latex => {
                self.format.check_sheet(&made.problem, &made.options)?;
                sheet::write(&mut self.out, &sheet::pages(made, &notes)?, self.format, self.paper)
            }
            Format::Xlsx => {
                let mut tasks = Vec::new();
                for puzzle in &made.puzzles {
                    tasks.push((
                        heading.into_iter().chain([&title(puzzle)[..]]).join(": "),
                        &puzzle.problem,
                        made.key.then_some(&puzzle.square),
                    ));
                }
                self.book().for_pupils(&tasks, &notes)
            }
            Format::Text | Format::Csv => self.plain_puzzles(made, &notes),
        }
    }

    /// The same for a writer whose output is the file at `path`. Browsers do not print an SVG of several
    /// pages whole, so `sheet.svg` gets the first page, and the others are saved as `sheet.page-2.svg` and so
    /// on. Returns the names of those. The first file still reads back with all the puzzles.
    pub fn puzzles_in_file(&mut self, made: &Puzzles, path: &Path) -> io::Result<Vec<PathBuf>> {
        if self.format != Format::Svg || made.puzzles.is_empty() || !ending(path).starts_with("svg")
        {
            return self.puzzles(made).map(|()| Vec::new());
        }
        let pages = sheet::pages(made, &self.notes_on(made))?;
        let (first, later) = pages.split_at(1);
        svg::pages(&mut self.out, first, later, sheet::PAGE)?;
        let tag = if made.complete { "page" } else { "incomplete.page" };
        let names = tagged_names(path, tag).skip(1).take(later.len()).collect_vec();
        for (page, name) in later.iter().zip(&names) {
            let mut file = StagedFile::create(name).map_err(io::Error::other)?;
            svg::later_page(&mut file, page, sheet::PAGE)?;
            file.commit().map_err(io::Error::other)?;
        }
        Ok(names)
    }

    fn notes_on(&mut self, made: &Puzzles) -> Vec<String> {
        let mut notes = self.doubt_about(&made.problem);
        notes.extend(made.reason.iter().map(|reason| format!("{}: {reason}", made.problem)));
        notes
    }

    fn plain_puzzles(&mut self, made: &Puzzles, notes: &[String]) -> io::Result<()> {
        if let Some(title) = &made.options.title {
            self.item(&[format!("Title: {title}")], None)?;
        }
        for puzzle in &made.puzzles {
            let mut remarks = vec![puzzle.to_string()];
            remarks.extend(instructions::in_words(&puzzle.problem, Setting::Alone));
            self.partial_grid(remarks, &puzzle.problem)?;
            let steps: Vec<String> = puzzle.steps.iter().map(ToString::to_string).collect();
            comments(&mut self.out, self.format, &steps)?;
        }
        comments(&mut self.out, self.format, notes)?;
        for (puzzle, number) in made.puzzles.iter().zip(1..).filter(|_| made.key) {
            self.item(&[format!("the solution of puzzle {number}")], Some(&puzzle.square))?;
        }
        Ok(())
    }

    /// A hint in words, and the partial square that it leaves.
    pub fn hint(&mut self, hint: &Hint) -> io::Result<()> {
        if self.format == Format::Json {
            return self.json(hint);
        }
        let mut remarks = vec![format!("{}: {}", hint.problem, hint.message)];
        remarks.extend(hint.steps.iter().map(ToString::to_string));
        let given = hint.problem.with_marked_blanks(hint.given.clone());
        self.partial_with(&hint.problem.with_given(given), remarks)
    }

    /// A problem's given cells, with blanks for the others. As a figure or a workbook, it must be all that
    /// the writer is given, of an order up to 32.
    pub fn partial(&mut self, problem: &Problem) -> io::Result<()> {
        self.partial_with(problem, vec![problem.to_string()])
    }

    fn partial_with(&mut self, problem: &Problem, mut remarks: Vec<String>) -> io::Result<()> {
        let n = problem.order;
        remarks.extend(self.doubt_about(problem));
        match self.format {
            Format::Svg | Format::Pdf | Format::Xlsx if n > 32 => {
                let why = "a figure or a workbook holds a partial square up to order 32";
                Err(io::Error::new(io::ErrorKind::InvalidInput, why))
            }
            Format::Json => self.json(&PartialSquare::from(problem)),
            Format::Svg | Format::Pdf => {
                sheet::figure(&mut self.out, problem, &remarks, self.format)
            }
            Format::Xlsx => {
                let title = instructions::goal(problem).unwrap_or_default();
                self.book().for_pupils(&[(title, problem, None)], &remarks)
            }
            _ => self.partial_grid(remarks, problem),
        }
    }

    fn partial_grid(&mut self, mut remarks: Vec<String>, problem: &Problem) -> io::Result<()> {
        remarks.push(record::write(problem));
        self.item(&remarks, None)?;
        grid::write_with(&mut self.out, &problem.partial_square(), self.format, Some(Square::BLANK))
    }
}

/// Such as "Residuum 8 (easy)".
pub(super) fn title(puzzle: &Puzzle) -> String {
    match instructions::goal(&puzzle.problem) {
        Some(goal) => format!("{goal} ({})", puzzle.level),
        None => format!("Level: {}", puzzle.level),
    }
}
