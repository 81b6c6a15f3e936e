//! Puzzles, hints and partial squares, in each format.

use std::io::{self, Write};

use super::instructions::{self, Setting};
use super::{Writer, comments, figure, grid, sheet};
use crate::answer::{Hint, Puzzle, Puzzles};
use crate::format::file_names::Format;
use crate::format::json::puzzle::PartialSquare;
use crate::format::puzzle_file::record;
use crate::model::problem::Problem;
use crate::model::square::Square;

/// A title, a problem with its given cells, and its solution if that is to be shown.
pub(super) type Task<'a> = (String, &'a Problem, Option<&'a Square>);

impl Format {
    /// Fails now if puzzles of this problem could not be written in this format later.
    ///
    /// # Errors
    ///
    /// [`io::ErrorKind::InvalidInput`] if one does not fit on a page with its rules.
    pub fn check_puzzles(self, problem: &Problem) -> io::Result<()> {
        match self {
            Self::Svg | Self::Latex => sheet::Layout::of(problem).map(drop),
            _ => Ok(()),
        }
    }
}

#[allow(clippy::missing_errors_doc, reason = "all have those of the type")]
impl<W: Write> Writer<W> {
    /// Puzzles, as all that the writer is given. LaTeX and SVG give sheets for print, and a workbook
    /// is one to solve them in. Every format states the rules, and reads back with them.
    pub fn puzzles(&mut self, made: &Puzzles) -> io::Result<()> {
        let mut notes = self.doubt_about(&made.problem);
        notes.extend(made.reason.iter().map(|reason| format!("{}: {reason}", made.problem)));
        match self.format {
            Format::Json => made.puzzles.iter().try_for_each(|puzzle| {
                let mut object = serde_json::json!(puzzle);
                object["rules"] = instructions::in_words(&puzzle.problem, Setting::Alone).into();
                self.json(&object)
            }),
            Format::Svg if made.puzzles.is_empty() => figure::message(&mut self.out, &notes),
            _ if made.puzzles.is_empty() => self.item(&notes, None),
            Format::Svg | Format::Latex => {
                sheet::write(&mut self.out, self.format, &made.problem, &made.puzzles, &notes)
            }
            Format::Xlsx => {
                let mut tasks = Vec::new();
                for puzzle in &made.puzzles {
                    tasks.push((
                        title(puzzle),
                        &puzzle.problem,
                        made.key.then_some(&puzzle.square),
                    ));
                }
                self.book().for_pupils(&tasks, &notes)
            }
            Format::Text | Format::Csv => self.plain_puzzles(made, &notes),
        }
    }

    fn plain_puzzles(&mut self, made: &Puzzles, notes: &[String]) -> io::Result<()> {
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

    /// A problem's given cells, with blanks for the others. As SVG or a workbook, it must be all that
    /// the writer is given, of an order up to 32.
    pub fn partial(&mut self, problem: &Problem) -> io::Result<()> {
        self.partial_with(problem, vec![problem.to_string()])
    }

    fn partial_with(&mut self, problem: &Problem, mut remarks: Vec<String>) -> io::Result<()> {
        let n = problem.order;
        remarks.extend(self.doubt_about(problem));
        match self.format {
            Format::Svg | Format::Xlsx if n > 32 => {
                let why = "a figure or a workbook holds a partial square up to order 32";
                Err(io::Error::new(io::ErrorKind::InvalidInput, why))
            }
            Format::Json => self.json(&PartialSquare::from(problem)),
            Format::Svg => sheet::figure(&mut self.out, problem, &remarks),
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
