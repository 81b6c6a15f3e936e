//! A workbook of one sheet, on which squares and tables stand one below the other.
//!
//! Each row, column and diagonal that has the residuum gets it at its end as a formula, so that it
//! follows any change to the square. The formulas carry their results, for programs that compute
//! nothing.

#[cfg(feature = "workbook")]
mod pupil;

use std::io::{self, Write};
use std::panic::AssertUnwindSafe;

use itertools::Itertools;
use rust_xlsxwriter::utility::{cell_range, cell_range_absolute};
use rust_xlsxwriter::{Format, FormatBorder, Formula, Workbook, Worksheet, XlsxError};

use super::printable;
use super::puzzles::Task;
use crate::model::square::{Line, LineKind, Rules, Square, residuum};

/// The sheet is held in memory until it is complete. This also keeps the order to 1024, at which a
/// formula's ranks and signs still fit in its 8,192 characters.
const MAX_CELLS: usize = 1 << 20;

/// A spreadsheet keeps 15 digits of a number.
const MAX_NUMBER: u64 = 10_u64.pow(15) - 1;

/// A cell holds at most 32,767 characters.
const MAX_TEXT: usize = 32_000;

/// The column of a square's first cell. The one before is for the anti-diagonal's residuum.
const LEFT: u16 = 1;

#[derive(Default)]
pub(super) struct Book {
    /// A `Writer` is unwind safe, and the parts of a sheet that may not be are never used here.
    sheet: AssertUnwindSafe<Worksheet>,
    /// The first row that is free.
    row: u32,
    cells: usize,
    /// A finished workbook, which takes the place of the sheet.
    finished: Option<Vec<u8>>,
}

impl Book {
    /// Each in a row of its own, as a comment. It is text whatever it starts with.
    pub fn remarks(&mut self, remarks: &[String]) -> io::Result<()> {
        for remark in remarks {
            let text: String = printable(remark).chars().take(MAX_TEXT).collect();
            self.sheet.write_string(self.row, 0, format!("# {text}")).map_err(refused)?;
            self.row += 1;
        }
        Ok(())
    }

    pub fn square(&mut self, square: &Square, rules: &Rules) -> io::Result<()> {
        let n = square.order();
        self.cells += n * n;
        if self.cells > MAX_CELLS {
            return Err(refused(format!("it holds at most {MAX_CELLS} cells of squares")));
        }
        if square.cells().iter().any(|value| value.unsigned_abs() > MAX_NUMBER) {
            return Err(refused("it holds numbers of at most 15 digits"));
        }
        self.write_square(square, rules).map_err(refused)?;
        self.row += n as u32 + 2;
        Ok(())
    }

    /// A square below its verdict, which is struck out once the square is changed.
    pub fn verdict(
        &mut self,
        remarks: &[String],
        square: &Square,
        rules: &Rules,
    ) -> io::Result<()> {
        let (first, n) = (self.row, square.order());
        self.remarks(remarks)?;
        let top = self.row;
        self.square(square, rules)?;
        // Each cell has a weight of its own, so that a swap changes the sum too.
        let all = cell_range_absolute(top, LEFT, top + n as u32 - 1, LEFT + n as u16 - 1);
        let weights = format!("(ROW({all})-{})*{n}+COLUMN({all})-{LEFT}", top + 1);
        let terms =
            square.cells().iter().zip(1..).map(|(&value, weight)| i128::from(value) * weight);
        if terms.clone().map(i128::abs).sum::<i128>() <= MAX_NUMBER.into() {
            let changed = format!("=SUMPRODUCT({all}*({weights}))<>{}", terms.sum::<i128>());
            let look = Format::new().set_font_strikethrough().set_font_color("#8c959f");
            let rule = pupil::when(&changed, look);
            self.sheet.add_conditional_format(first, 0, top - 1, 0, &rule).map_err(refused)?;
        }
        Ok(())
    }

    fn write_square(&mut self, square: &Square, rules: &Rules) -> Result<(), XlsxError> {
        let (n, top) = (square.order(), self.row);
        let boxed = Format::new().set_border(FormatBorder::Thin);
        for (row, values) in (top..).zip(square.rows()) {
            for (column, &value) in (LEFT..).zip(values) {
                self.sheet.write_number_with_format(row, column, value as f64, &boxed)?;
            }
        }
        let (bottom, right) = (top + n as u32 - 1, LEFT + n as u16 - 1);
        let all = cell_range(top, LEFT, bottom, right);
        let (down, across) =
            (format!("ROW({all})-MIN(ROW({all}))"), format!("COLUMN({all})-MIN(COLUMN({all}))"));
        // Every other cell counts as the least entry, which leaves the diagonal's own on top.
        let only = |test: String| format!("({all}-MIN({all}))*({test})+MIN({all})");
        let ranks = (1..=n).join(",");
        let signs = ["1", "-1"].iter().cycle().take(n).join(",");
        let blue = Format::new().set_bold().set_font_color(super::drawing::BLUE);

        for line in rules.lines(n).filter(|line| line.kind() != LineKind::BrokenDiagonals) {
            let (row, column, entries) = match line {
                Line::Row(i) => {
                    let row = top + i as u32;
                    (row, right + 1, cell_range(row, LEFT, row, right))
                }
                Line::Column(j) => {
                    let column = LEFT + j as u16;
                    (bottom + 1, column, cell_range(top, column, bottom, column))
                }
                Line::Diagonal(_) => (bottom + 1, right + 1, only(format!("{down}={across}"))),
                Line::AntiDiagonal(_) => {
                    (bottom + 1, LEFT - 1, only(format!("{down}+{across}={}", n - 1)))
                }
            };
            let formula =
                Formula::new(format!("SUMPRODUCT(LARGE({entries},{{{ranks}}})*{{{signs}}})"))
                    .set_result(residuum(square.line(line)).to_string());
            self.sheet.write_formula_with_format(row, column, formula, &blue)?;
        }
        Ok(())
    }

    /// A field that is a number goes in as one, unless it would lose digits.
    pub fn table(&mut self, rows: &[Vec<String>]) -> io::Result<()> {
        for fields in rows {
            for (column, field) in (0..).zip(fields) {
                match field.parse::<f64>() {
                    Ok(number) if number.abs() <= MAX_NUMBER as f64 => {
                        self.sheet.write_number(self.row, column, number)
                    }
                    _ => self.sheet.write_string(self.row, column, field),
                }
                .map_err(refused)?;
            }
            self.row += 1;
        }
        self.row += 1;
        Ok(())
    }

    pub fn for_pupils(&mut self, tasks: &[Task<'_>], notes: &[String]) -> io::Result<()> {
        let saved = pupil::workbook(tasks, notes).and_then(|mut book| book.save_to_buffer());
        self.finished = Some(saved.map_err(refused)?);
        Ok(())
    }

    pub fn write(self, out: &mut impl Write) -> io::Result<()> {
        if let Some(finished) = &self.finished {
            return out.write_all(finished);
        }
        let mut workbook = Workbook::new();
        workbook.push_worksheet(self.sheet.0);
        out.write_all(&workbook.save_to_buffer().map_err(refused)?)
    }
}

fn refused(why: impl std::fmt::Display) -> io::Error {
    let message =
        format!("this does not fit in a workbook: {why}; ask for less, or for another format");
    io::Error::new(io::ErrorKind::InvalidInput, message)
}
