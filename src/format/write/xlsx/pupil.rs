//! A workbook to solve puzzles in: a sheet for each, and on request one for the key.
//!
//! Only the blanks can be changed. Every total is a formula, which shows once its group is full.

use std::fmt::Display;

use itertools::Itertools;
use rust_xlsxwriter::utility::{cell_range_absolute, row_col_to_cell, row_col_to_cell_absolute};
use rust_xlsxwriter::{
    ConditionalFormatFormula, DataValidation, DataValidationRule, Format, FormatAlign,
    FormatBorder, Formula, Workbook, Worksheet, XlsxError,
};

use crate::analysis::propagation::Domains;
use crate::format::puzzle_file::record;
use crate::format::write::figure::annotations::Annotations;
use crate::format::write::instructions;
use crate::format::write::instructions::Setting;
use crate::format::write::printable;
use crate::format::write::puzzles::Task;
use crate::format::{GRID_CORNER, GRID_NAME};
use crate::model::problem::Problem;
use crate::model::problem::conditions::{Condition, GroupTotal};
use crate::model::problem::equations::Equation;
use crate::model::square::number_set::{Property, Term};
use crate::model::square::statement::Measure;
use crate::model::square::{BLANK, Line, NumberSet, Square};

/// The first cell of a square. The column before it is for the anti-diagonal's residuum.
const TOP: u32 = GRID_CORNER[0] as u32;
const LEFT: u16 = GRID_CORNER[1] as u16;

/// A row and a column of the sheet.
type Place = (u32, u16);

/// The unused values in a row.
const TICKS: usize = 12;

pub(super) fn workbook(tasks: &[Task<'_>], notes: &[String]) -> Result<Workbook, XlsxError> {
    let (mut book, mut key, mut key_row) = (Workbook::new(), Worksheet::new(), 0);
    key.set_name("Key")?.protect();
    for ((title, problem, solution), number) in tasks.iter().zip(1..) {
        let (mut page, name) = (Page::new(problem), format!("Puzzle {number}"));
        page.sheet.set_name(&name)?.protect().set_screen_gridlines(false);
        page.sheet.write_string_with_format(
            0,
            LEFT,
            printable(title),
            &Format::new().set_bold(),
        )?;
        page.write_cells()?;
        let row = page.write_unused()?;
        let row = page.write_words(row, notes)?;
        let row = page.write_totals(row)?;
        page.write_praise()?;
        page.sheet.write_string(row, LEFT, record::write(problem))?.set_row_hidden(row)?;
        if let Some(solution) = solution {
            key.write_string(key_row, LEFT, &name)?;
            for (row, values) in (key_row + 1..).zip(solution.rows()) {
                key.write_row(row, LEFT, values.iter().map(|&value| value as f64))?;
            }
            key_row += problem.order as u32 + 2;
        }
        book.define_name(format!("{GRID_NAME}{number}"), &format!("='{name}'!{}", page.grid))?;
        book.push_worksheet(page.sheet);
    }
    if key_row > 0 {
        book.push_worksheet(key);
    }
    Ok(book)
}

struct Page<'a> {
    problem: &'a Problem,
    sheet: Worksheet,
    given: Square,
    /// The range of the square.
    grid: String,
    /// Formulas that are all true once the puzzle is solved. They go by the rules, and not by the key.
    conditions: Vec<String>,
}

impl<'a> Page<'a> {
    fn new(problem: &'a Problem) -> Self {
        let n = problem.order;
        let given = problem.partial_square();
        let grid = cell_range_absolute(TOP, LEFT, TOP + n as u32 - 1, LEFT + n as u16 - 1);
        Self { problem, sheet: Worksheet::new(), given, grid, conditions: Vec::new() }
    }

    fn at(&self, cell: usize) -> Place {
        (TOP + (cell / self.problem.order) as u32, LEFT + (cell % self.problem.order) as u16)
    }

    fn write_cells(&mut self) -> Result<(), XlsxError> {
        let rules = self.problem.rules();
        let annotations = Annotations::new(&self.given, &rules);
        self.sheet.set_column_range_width(0, LEFT + 1 + self.problem.order.max(TICKS) as u16, 7)?;
        for (cell, &value) in self.given.cells().iter().enumerate() {
            let (row, column) = self.at(cell);
            let mut look = centred().set_border(FormatBorder::Thin).set_font_size(14);
            if let Some(&tint) = annotations.tints[cell].first() {
                look = look.set_background_color(tint);
            }
            self.sheet.set_row_height(row, 32)?;
            if value != BLANK {
                self.sheet.write_number_with_format(row, column, value as f64, &look.set_bold())?;
                continue;
            }
            self.sheet.write_blank(
                row,
                column,
                &look.set_unlocked().set_font_color(crate::format::write::drawing::BLUE),
            )?;
            let (least, greatest) = (self.problem.value(1), self.problem.greatest_value());
            let range = DataValidationRule::Between(least as i32, greatest as i32);
            let whole = DataValidation::new().allow_whole_number(range);
            self.sheet.add_data_validation(row, column, row, column, &whole)?;
        }
        let (first, (bottom, right)) =
            (row_col_to_cell(TOP, LEFT), self.at(self.problem.size() - 1));
        let repeated = format!("=AND({first}<>\"\",COUNTIF({},{first})>1)", self.grid);
        let look = Format::new().set_background_color("#f8c9c4").set_font_strikethrough();
        self.sheet.add_conditional_format(TOP, LEFT, bottom, right, &when(&repeated, look))?;
        Ok(())
    }

    /// Each is struck out once it is used. Returns the next free row.
    fn write_unused(&mut self) -> Result<u32, XlsxError> {
        let first = TOP + self.problem.order as u32 + 2;
        let mut row = first;
        for values in Domains::plain(self.problem).left().chunks(TICKS) {
            for (column, &value) in (LEFT..).zip(values) {
                self.sheet.write_number_with_format(row, column, value as f64, &centred())?;
            }
            let used = format!("=COUNTIF({},{})>0", self.grid, row_col_to_cell(row, LEFT));
            let look = Format::new().set_font_color("#8c959f").set_font_strikethrough();
            let last = LEFT + values.len() as u16 - 1;
            self.sheet.add_conditional_format(row, LEFT, row, last, &when(&used, look))?;
            row += 1;
        }
        // As many of them are used exactly once as there are blanks.
        let all = cell_range_absolute(first, LEFT, row.max(first + 1) - 1, LEFT + TICKS as u16 - 1);
        let (grid, blanks) = (&self.grid, self.problem.blanks());
        self.conditions
            .push(format!("SUMPRODUCT(ISNUMBER({all})*(COUNTIF({grid},{all})=1))={blanks}"));
        Ok(row + 1)
    }

    fn write_words(&mut self, mut row: u32, notes: &[String]) -> Result<u32, XlsxError> {
        let mut paragraphs = instructions::in_words(self.problem, Setting::Alone);
        paragraphs.push(
            "A total turns green and bold when it is right. A repeated value is struck out.".into(),
        );
        for line in paragraphs.iter().chain(notes).flat_map(|it| textwrap::wrap(it, 100)) {
            self.sheet.write_string(row, LEFT, printable(&line))?;
            row += 1;
        }
        Ok(row + 1)
    }

    /// A line's residuum stands at its end, and any other total in a list from this row down. Returns
    /// the next free row.
    fn write_totals(&mut self, mut row: u32) -> Result<u32, XlsxError> {
        let (problem, mut placed) = (self.problem, Vec::new());
        for equation in &problem.system().equations {
            let total = equation.total();
            let place = match self.end_of_line(equation) {
                Some(place) => self.write_total(place, &total)?,
                None => self.list(&mut row, &total, problem.total(equation.target))?,
            };
            placed.push((equation.target, place));
        }
        for &(target, place) in &placed {
            let aims = match problem.total(target) {
                Some(total) => vec![total.to_string()],
                None => placed.iter().filter(|it| it.0 == target).map(|it| name(it.1)).collect(),
            };
            self.conditions.push(format!("{}={}", name(place), aims[0]));
            self.colour(place, &aims.iter().map(|aim| format!("{}={aim}", name(place))).join(","))?;
        }
        for condition in &problem.system().conditions {
            self.write_condition(&mut row, condition)?;
        }
        Ok(row)
    }

    fn write_condition(&mut self, row: &mut u32, condition: &Condition) -> Result<(), XlsxError> {
        match condition {
            Condition::Among(total, set) => {
                let place = self.list(row, total, Some(set.in_words()))?;
                let test = self.is_in(&name(place), set);
                self.colour(place, &test)?;
                self.conditions.push(test);
            }
            Condition::Different(totals) => {
                let all = cell_range_absolute(*row, LEFT, *row + totals.len() as u32 - 1, LEFT);
                for total in totals {
                    let place = self.list(row, total, Some("unlike the others"))?;
                    self.colour(place, &format!("COUNTIF({all},{})=1", name(place)))?;
                }
                self.conditions.push(format!("SUMPRODUCT(COUNTIF({all},{all}))={}", totals.len()));
            }
            Condition::Less(pair, _) => {
                self.conditions.push(pair.iter().map(|&cell| name(self.at(cell))).join("<"));
            }
        }
        Ok(())
    }

    /// Adds a total to the list, with its name and what it should be.
    fn list(
        &mut self,
        row: &mut u32,
        total: &GroupTotal,
        aim: Option<impl Display>,
    ) -> Result<Place, XlsxError> {
        let cells = total.cells.iter().map(|&cell| self.at(cell));
        let cells = cells.map(|(row, column)| row_col_to_cell(row, column)).join(" ");
        let name = self.problem.system().name(total.origin);
        let aim = aim.map(|aim| format!(", to be {aim}")).unwrap_or_default();
        let text = format!("{} of {name}{aim}: {cells}", total.measure);
        self.sheet.write_string(*row, LEFT + 1, printable(&text))?;
        *row += 1;
        self.write_total((*row - 1, LEFT), total)
    }

    fn write_total(&mut self, place: Place, total: &GroupTotal) -> Result<Place, XlsxError> {
        self.sheet.write_formula_with_format(place.0, place.1, self.total(total), &centred())?;
        Ok(place)
    }

    /// Turns a total green once it passes these tests.
    fn colour(&mut self, place @ (row, column): Place, tests: &str) -> Result<(), XlsxError> {
        let right = format!("=AND({}<>\"\",{tests})", name(place));
        let look = Format::new().set_background_color("#b7e4c0").set_bold();
        self.sheet.add_conditional_format(row, column, row, column, &when(&right, look)).map(drop)
    }

    /// A formula for whether the number in cell `x` is in a set.
    fn is_in(&self, x: &str, set: &NumberSet) -> String {
        let greatest_total = self.problem.greatest_value().max(1) * self.problem.size() as i64;
        let divisors = format!("ROW($ZZ$2:$ZZ${})", greatest_total.isqrt() + 2);
        let has = |property: &Property| match property {
            Property::Odd => format!("MOD({x},2)=1"),
            Property::Even => format!("MOD({x},2)=0"),
            Property::Square => format!("INT(SQRT(ABS({x})))^2={x}"),
            Property::Prime => {
                format!("{x}>1)*(SUMPRODUCT((MOD({x},{divisors})=0)*({divisors}<{x}))=0")
            }
        };
        let test = |term: &Term| {
            let ends =
                [term.low.map(|it| format!("{x}>={it}")), term.high.map(|it| format!("{x}<={it}"))];
            format!(
                "({})",
                term.properties.iter().map(has).chain(ends.into_iter().flatten()).join(")*(")
            )
        };
        format!("{}>0", set.0.iter().map(test).join("+"))
    }

    fn end_of_line(&self, equation: &Equation) -> Option<Place> {
        let n = self.problem.order;
        let (below, beside) = (TOP + n as u32, LEFT + n as u16);
        Some(match self.problem.line_of(equation)? {
            Line::Row(i) => (TOP + i as u32, beside),
            Line::Column(j) => (below, LEFT + j as u16),
            Line::Diagonal(_) => (below, beside),
            Line::AntiDiagonal(_) => (below, LEFT - 1),
        })
    }

    /// The values are raised above 0, and a mask of the group's cells makes all others 0. That leaves
    /// its own on top.
    fn total(&self, group: &GroupTotal) -> Formula {
        let (grid, n, count) = (&self.grid, self.problem.order, group.cells.len());
        let row = |i: usize| (0..n).map(|j| u8::from(group.cells.contains(&(i * n + j)))).join(",");
        let mask = format!("{{{}}}", (0..n).map(row).join(";"));
        let total = match group.measure {
            Measure::Sum => format!("SUMPRODUCT({grid}*{mask})"),
            Measure::Residuum => {
                let signs = ["1", "-1"].iter().cycle().take(count).join(",");
                let (ranks, rise) = ((1..=count).join(","), -self.problem.floor());
                format!(
                    "SUMPRODUCT((LARGE(({grid}+{rise})*{mask},{{{ranks}}})-{rise})*{{{signs}}})"
                )
            }
        };
        let values: Option<Vec<i64>> =
            group.cells.iter().map(|&cell| self.problem.given(cell)).collect();
        let result = values.map_or(" ".into(), |values| group.measure.of(values).to_string());
        Formula::new(format!("IF(SUMPRODUCT(ISNUMBER({grid})*{mask})={count},{total},\"\")"))
            .set_result(result)
    }

    /// A word once every rule holds, unless there are more rules than a formula can test.
    fn write_praise(&mut self) -> Result<(), XlsxError> {
        const MAX_FORMULA: usize = 8192;
        for (cell, allowed) in self.problem.limits() {
            self.conditions.push(self.is_in(&name(self.at(cell)), allowed));
        }
        let all = self.conditions.join(")*(");
        let formula = format!("IF(IFERROR(({all}),0),\"Solved!\",\"\")");
        if formula.len() > MAX_FORMULA {
            return Ok(());
        }
        let look = Format::new().set_bold().set_font_color("#1a7f37");
        self.sheet.write_formula_with_format(
            1,
            LEFT,
            Formula::new(formula).set_result(" "),
            &look,
        )?;
        Ok(())
    }
}

fn name((row, column): Place) -> String {
    row_col_to_cell_absolute(row, column)
}

fn centred() -> Format {
    Format::new().set_align(FormatAlign::Center).set_align(FormatAlign::VerticalCenter)
}

pub(super) fn when(formula: &str, look: Format) -> ConditionalFormatFormula {
    ConditionalFormatFormula::new().set_rule(formula).set_format(look)
}
