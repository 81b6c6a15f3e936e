//! Writes squares, answers, verdicts, spectra, counts and estimates in each format.
//!
//! Remarks go in each format's comments, so everything but a figure reads back as its squares.

mod drawing;
mod estimate;
mod figure;
pub(super) mod grid;
pub(crate) mod instructions;
mod puzzles;
mod sheet;
mod table;
mod verdict;
#[cfg_attr(not(feature = "workbook"), path = "no_xlsx.rs")]
mod xlsx;

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;

use super::Format;
use crate::answer::{Answer, Count, Estimate, Outcome, SeriesTable, ShardAnswer, Spectrum};
use crate::model::problem::Problem;
use crate::model::square::{Report, Rules, Square};
use drawing::Picture;
use figure::{Figures, chart, conflict};
pub use sheet::Paper;
use table::Table;
use verdict::Verdict;
use xlsx::Book;

/// Writes items one after another. Call [`Writer::finish`] after the last.
///
/// Its errors are those of the output, and [`io::ErrorKind::InvalidInput`] for more than a figure or
/// a workbook holds.
pub struct Writer<W: Write> {
    out: W,
    format: Format,
    paper: Paper,
    started: bool,
    figures: Figures,
    /// Made when it is first needed.
    book: Option<Box<Book>>,
    /// What listed squares are held to, for a figure to show.
    rules: Rules,
    has_residuum: bool,
    assumption: Option<String>,
    /// Whether a comment or a caption has stated it.
    stated: bool,
    /// Whether the listed squares are a uniform sample, if they are a sample.
    is_uniform: Option<bool>,
}

#[allow(clippy::missing_errors_doc, reason = "all have those of the type")]
impl<W: Write> Writer<W> {
    /// A writer that does no buffering of its own.
    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            paper: Paper::default(),
            started: false,
            figures: Figures::default(),
            book: None,
            rules: Rules::default(),
            has_residuum: false,
            assumption: None,
            stated: false,
            is_uniform: None,
        }
    }

    /// Chooses the paper for a sheet of puzzles in PDF. The default is A4.
    pub fn print_on(&mut self, paper: Paper) {
        self.paper = paper;
    }

    /// Says what had to be assumed in reading the input that the next items rest on. An answer, a
    /// spectrum, a count and an estimate bring that along with their problem.
    pub fn assume(&mut self, assumption: Option<&str>) {
        if self.assumption.as_deref() != assumption {
            (self.assumption, self.stated) = (assumption.map(String::from), false);
        }
    }

    /// Says which problem the next listed squares solve. A figure shows it, and any doubt about its
    /// reading is stated.
    pub fn solving(&mut self, problem: &Problem) {
        self.assume(problem.assumption());
        (self.rules, self.has_residuum) = (problem.rules(), problem.has_residuum());
    }

    /// Says whether the next listed squares are a uniform sample: in a comment, or in each JSON object.
    pub fn sampling(&mut self, is_uniform: bool) -> io::Result<()> {
        self.is_uniform = Some(is_uniform);
        let remark = if is_uniform {
            "a uniform sample, drawn from all squares without repeats"
        } else {
            "a varied sample that is not uniform, since its squares come from searches"
        };
        match self.format {
            Format::Json | Format::Svg | Format::Pdf => Ok(()),
            _ => self.item(&[remark.into()], None),
        }
    }

    /// A listed square that has this residuum. In a problem that has none, that is 0.
    pub fn square(&mut self, square: &Square, residuum: i64) -> io::Result<()> {
        #[derive(Serialize)]
        struct Listed<'a> {
            order: usize,
            residuum: Option<i64>,
            square: &'a Square,
            #[serde(skip_serializing_if = "Option::is_none")]
            uniform: Option<bool>,
            #[serde(skip_serializing_if = "Option::is_none")]
            assumption: Option<String>,
        }
        let doubt = self.doubt();
        match self.format {
            Format::Json => {
                let (residuum, assumption) = (
                    (residuum != 0 || self.has_residuum).then_some(residuum),
                    self.assumption.clone(),
                );
                self.json(&Listed {
                    order: square.order(),
                    residuum,
                    square,
                    uniform: self.is_uniform,
                    assumption,
                })
            }
            Format::Svg | Format::Pdf => self.figures.add(square, &self.rules, &[], &doubt),
            Format::Xlsx => {
                let book = self.book.get_or_insert_default();
                book.remarks(&doubt)?;
                book.square(square, &self.rules)
            }
            _ => self.item(&doubt, Some(square)),
        }
    }

    /// An answer: its square, or why there is none. A CSV square comes with no remark,
    /// unless its input was in doubt, or it is not proved optimal.
    pub fn answer(&mut self, answer: &Answer) -> io::Result<()> {
        let mut doubt = self.doubt_about(&answer.problem);
        let remarks = [remarks(answer), doubt.clone()].concat();
        doubt.extend(
            answer
                .optimum
                .iter()
                .filter(|it| !it.optimal && !it.value.is_empty())
                .map(ToString::to_string),
        );
        match (self.format, answer.square()) {
            (Format::Json, _) => self.json(answer),
            (Format::Svg | Format::Pdf, Some(square)) => {
                self.figures.add(square, &answer.problem.rules(), &[], &doubt)
            }
            (Format::Svg | Format::Pdf, None) if let Some(found) = &answer.conflict => {
                let caption = [vec![remarks[0].clone(), found.headline()], doubt].concat();
                self.picture(conflict::draw(&answer.problem, found, &caption))
            }
            (Format::Svg | Format::Pdf, None) => self.picture(figure::message(&remarks)),
            (Format::Csv, Some(square)) => self.item(&doubt, Some(square)),
            (Format::Xlsx, Some(square)) => {
                self.book().remarks(&remarks)?;
                self.book().square(square, &answer.problem.rules())
            }
            (_, square) => self.item(&remarks, square),
        }
    }

    /// The result of one shard of a search. It is JSON in any format, since it is there to be merged.
    pub fn shard_answer(&mut self, answer: &ShardAnswer) -> io::Result<()> {
        self.json(answer)
    }

    /// The checker's report on a square, under the heading `name`. Every format but text also shows
    /// the square.
    pub fn brief_verdict(
        &mut self,
        name: &str,
        square: &Square,
        rules: &Rules,
        report: &Report,
    ) -> io::Result<()> {
        self.verdict_of(Verdict::new(name, square, rules, report, false))
    }

    /// The same as [`Self::brief_verdict`], with each line's arithmetic.
    pub fn explained_verdict(
        &mut self,
        name: &str,
        square: &Square,
        rules: &Rules,
        report: &Report,
    ) -> io::Result<()> {
        self.verdict_of(Verdict::new(name, square, rules, report, true))
    }

    fn verdict_of(&mut self, mut verdict: Verdict<'_>) -> io::Result<()> {
        let Verdict { square, rules, report, .. } = verdict;
        verdict.assumption = self.assumption.clone();
        let doubt = self.doubt();
        match self.format {
            Format::Json => self.json(&verdict),
            Format::Svg | Format::Pdf => self.figures.add(
                square,
                rules,
                &report.faults,
                &[verdict.caption(), doubt].concat(),
            ),
            Format::Text => comments(&mut self.out, Format::Text, &verdict.remarks(doubt)),
            Format::Xlsx => self.book().verdict(&verdict.remarks(doubt), square, rules),
            _ => self.item(&verdict.remarks(doubt), Some(square)),
        }
    }

    /// A spectrum. As text or a workbook it shows each square; as CSV or LaTeX it is a table.
    pub fn spectrum(&mut self, spectrum: &Spectrum) -> io::Result<()> {
        self.state_doubt(&spectrum.problem)?;
        match self.format {
            Format::Json => self.json(spectrum),
            Format::Svg | Format::Pdf => self.picture(chart::spectrum(spectrum)),
            Format::Text | Format::Xlsx => {
                self.item(&table::spectrum_summary(spectrum), None)?;
                spectrum.residua.iter().try_for_each(|answer| self.answer(answer))
            }
            format => Table::of_spectrum(spectrum).write(&mut self.out, format),
        }
    }

    /// A count, by residuum.
    pub fn count(&mut self, count: &Count) -> io::Result<()> {
        self.state_doubt(&count.problem)?;
        match self.format {
            Format::Json => self.json(count),
            Format::Svg | Format::Pdf => self.picture(chart::count(count)),
            Format::Xlsx => self.in_the_book(&Table::of_count(count, Format::Csv)),
            format => Table::of_count(count, format).write(&mut self.out, format),
        }
    }

    /// An estimate, by residuum.
    pub fn estimate(&mut self, estimate: &Estimate) -> io::Result<()> {
        self.state_doubt(estimate.problem())?;
        match self.format {
            Format::Json => self.json(estimate),
            Format::Svg | Format::Pdf => self.picture(estimate::chart(estimate)),
            Format::Xlsx => self.in_the_book(&estimate::table(estimate, Format::Csv)),
            format => estimate::table(estimate, format).write(&mut self.out, format),
        }
    }

    /// The numbers of series, by residuum.
    pub fn series_table(&mut self, table: &SeriesTable) -> io::Result<()> {
        match self.format {
            Format::Json => self.json(table),
            Format::Svg | Format::Pdf => self.picture(chart::series(table)),
            Format::Xlsx => self.in_the_book(&Table::of_series(table)),
            format => Table::of_series(table).write(&mut self.out, format),
        }
    }

    /// A listed series, on a line of its own. Only JSON and CSV differ from text.
    pub fn series(&mut self, series: &[i64], residuum: i64) -> io::Result<()> {
        match self.format {
            Format::Json => self.json(&serde_json::json!({"residuum": residuum, "series": series})),
            Format::Csv => writeln!(self.out, "{}", series.iter().format(",")),
            _ => writeln!(self.out, "{}", series.iter().format(" ")),
        }
    }

    /// A line of plain words, in the formats that have comments: text, LaTeX and workbooks.
    pub fn remark(&mut self, remark: &str) -> io::Result<()> {
        match self.format {
            Format::Text | Format::Latex | Format::Xlsx => {
                let lines = [vec![remark.to_owned()], self.doubt()].concat();
                self.item(&lines, None)
            }
            _ => Ok(()),
        }
    }

    /// A line of text as it is, whatever the format.
    pub(crate) fn line(&mut self, text: impl std::fmt::Display) -> io::Result<()> {
        writeln!(self.out, "{text}")
    }

    /// Passes on what has been written so far.
    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Completes the output. A workbook, or a figure of squares, is written only now.
    pub fn finish(self) -> io::Result<()> {
        self.into_inner().map(drop)
    }

    /// The same as [`Self::finish`], and gives back what was written to.
    pub fn into_inner(mut self) -> io::Result<W> {
        self.figures.together().map_or(Ok(()), |all| self.picture(all))?;
        if self.format == Format::Xlsx {
            self.book.take().unwrap_or_default().write(&mut self.out)?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    fn picture(&mut self, picture: Picture) -> io::Result<()> {
        picture.write(&mut self.out, self.format)
    }

    fn book(&mut self) -> &mut Book {
        self.book.get_or_insert_default()
    }

    fn in_the_book(&mut self, table: &Table) -> io::Result<()> {
        self.book().remarks(&table.title)?;
        self.book().table(&table.rows)
    }

    /// The line that states the assumption, the first time that it is asked for.
    fn doubt(&mut self) -> Vec<String> {
        let stated = std::mem::replace(&mut self.stated, true);
        doubt(self.assumption.as_deref().filter(|_| !stated))
    }

    fn doubt_about(&mut self, problem: &Problem) -> Vec<String> {
        self.assume(problem.assumption());
        self.doubt()
    }

    /// The same as a comment above a table. Charts have it in their titles.
    fn state_doubt(&mut self, problem: &Problem) -> io::Result<()> {
        let doubt = self.doubt_about(problem);
        match self.format {
            Format::Json | Format::Svg | Format::Pdf => Ok(()),
            Format::Xlsx => self.book().remarks(&doubt),
            format => comments(&mut self.out, format, &doubt),
        }
    }

    fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.out, value)?;
        self.out.write_all(b"\n")
    }

    /// Remarks, and below them any square. A workbook's squares need their rules, so they go elsewhere.
    fn item(&mut self, remarks: &[String], square: Option<&Square>) -> io::Result<()> {
        if self.format == Format::Xlsx {
            return self.book().remarks(remarks);
        }
        if std::mem::replace(&mut self.started, true) {
            self.out.write_all(b"\n")?;
        }
        comments(&mut self.out, self.format, remarks)?;
        square.map_or(Ok(()), |square| grid::write(&mut self.out, square, self.format))
    }
}

fn doubt(assumption: Option<&str>) -> Vec<String> {
    assumption.iter().map(|text| format!("this rests on a doubtful reading: {text}")).collect()
}

/// Writes each remark as one comment line, whatever characters it holds.
fn comments(out: &mut impl Write, format: Format, remarks: &[String]) -> io::Result<()> {
    let mark = if format == Format::Latex { '%' } else { '#' };
    remarks.iter().try_for_each(|remark| {
        let remark = printable(remark);
        match format {
            // In quotes, no comma can start a cell of its own in a spreadsheet.
            Format::Csv if remark.contains([',', ';', '"']) => {
                writeln!(out, "{}", csv_quoted(&format!("# {remark}")))
            }
            _ => writeln!(out, "{mark} {remark}"),
        }
    })
}

fn csv_quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The text without control characters, and without the two others that XML forbids.
fn printable(text: &str) -> std::borrow::Cow<'_, str> {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    if text.contains(is_unfit) { text.replace(is_unfit, "\u{fffd}").into() } else { text.into() }
}

/// An answer in words.
fn remarks(answer: &Answer) -> Vec<String> {
    let question = answer.problem.clone().with_residuum(answer.residuum);
    let question = question.describe_with(answer.added_clauses);
    let verdict = match &answer.outcome {
        Outcome::Sat(_) => {
            let totals = answer.totals();
            let totals = totals.iter().map(|(name, total)| format!(", {name} = {total}"));
            format!("verified{}", totals.collect::<String>())
        }
        Outcome::Unsat { reason, .. } => format!("none; {reason}"),
        Outcome::Unknown { reason } => format!("unknown; {reason}"),
    };
    let mut remarks = vec![format!("{question}: {verdict}"), format!("engine {}", answer.how())];
    remarks.extend(answer.optimum.iter().map(ToString::to_string));
    remarks.extend(answer.conflict.iter().map(ToString::to_string));
    remarks
}
