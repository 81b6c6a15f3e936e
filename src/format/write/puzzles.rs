//! Puzzles, hints and partial squares, in each format.

use std::io::{self, Write};

use super::{Format, Writer, comments, figure, grid, sheet};
use crate::answer::{Hint, Puzzles};
use crate::problem::Problem;
use crate::square::Square;

/// A title, a problem with its given cells, and any solution.
pub(super) type Task<'a> = (String, &'a Problem, Option<&'a Square>);

#[allow(clippy::missing_errors_doc, reason = "all have those of the type")]
impl<W: Write> Writer<W> {
    /// Puzzles, as all that the writer is given. LaTeX and SVG give sheets for print, and a workbook
    /// is one to solve them in. Those three and JSON have the solutions too.
    pub fn puzzles(&mut self, made: &Puzzles) -> io::Result<()> {
        let mut notes = self.doubt_about(&made.problem);
        notes.extend(made.reason.iter().map(|reason| format!("{}: {reason}", made.problem)));
        match self.format {
            Format::Json => made.puzzles.iter().try_for_each(|puzzle| self.json(puzzle)),
            Format::Svg if made.puzzles.is_empty() => figure::message(&mut self.out, &notes),
            _ if made.puzzles.is_empty() => self.item(&notes, None),
            Format::Svg | Format::Latex => {
                sheet::write(&mut self.out, self.format, &made.problem, &made.puzzles, &notes)
            }
            Format::Xlsx => {
                let mut tasks = Vec::new();
                for puzzle in &made.puzzles {
                    let title = format!("{} ({})", title(&puzzle.problem), puzzle.level);
                    tasks.push((title, &puzzle.problem, Some(&puzzle.square)));
                }
                self.book().for_pupils(&tasks, &notes)
            }
            Format::Text | Format::Csv => {
                for puzzle in &made.puzzles {
                    self.partial_grid(&[puzzle.to_string()], &puzzle.given)?;
                    let steps: Vec<String> = puzzle.steps.iter().map(ToString::to_string).collect();
                    comments(&mut self.out, self.format, &steps)?;
                }
                comments(&mut self.out, self.format, &notes)
            }
        }
    }

    /// A hint in words, and the partial square that it leaves.
    pub fn hint(&mut self, hint: &Hint) -> io::Result<()> {
        if self.format == Format::Json {
            return self.json(hint);
        }
        let mut remarks = vec![format!("{}: {}", hint.problem, hint.message)];
        remarks.extend(hint.steps.iter().map(ToString::to_string));
        self.partial_with(&hint.problem.with_given(hint.given.clone()), remarks)
    }

    /// A problem's given cells, with blanks for the others. As SVG or a workbook, it must be all that
    /// the writer is given, of an order up to 32.
    pub fn partial(&mut self, problem: &Problem) -> io::Result<()> {
        self.partial_with(problem, vec![problem.to_string()])
    }

    fn partial_with(&mut self, problem: &Problem, mut remarks: Vec<String>) -> io::Result<()> {
        let n = problem.order;
        let given = problem.partial_square();
        remarks.extend(self.doubt_about(problem));
        match self.format {
            Format::Svg | Format::Xlsx if n > 32 => {
                let why = "a figure or a workbook holds a partial square up to order 32";
                Err(io::Error::new(io::ErrorKind::InvalidInput, why))
            }
            Format::Json => self.json(&serde_json::json!({"order": n, "given": given})),
            Format::Svg => sheet::figure(&mut self.out, problem, &remarks),
            Format::Xlsx => self.book().for_pupils(&[(title(problem), problem, None)], &remarks),
            _ => self.partial_grid(&remarks, &given),
        }
    }

    fn partial_grid(&mut self, remarks: &[String], given: &Square) -> io::Result<()> {
        self.item(remarks, None)?;
        grid::write_with(&mut self.out, given, self.format, ".")
    }
}

fn title(problem: &Problem) -> String {
    problem.residuum.map_or("Any one residuum".into(), |residuum| format!("Residuum {residuum}"))
}
