//! Counts, spectra and series as tables.

use std::io::{self, Write};

use itertools::Itertools;

use super::{comments, csv_quoted};
use crate::answer::{Answer, Count, Outcome, SeriesTable, Spectrum};
use crate::format::file_names::Format;

/// Its cells hold only this crate's own words and numbers.
pub(super) struct Table {
    pub title: Vec<String>,
    /// The first row is the head.
    pub rows: Vec<Vec<String>>,
}

/// What was counted and how, and whether to the end.
pub(super) fn count_title(count: &Count) -> Vec<String> {
    let shard = count.shard.map(|shard| format!(", shard {shard}")).unwrap_or_default();
    let state =
        if count.complete { "complete" } else { "stopped early, so there are at least these" };
    let question = count.problem.describe_with(count.added_clauses);
    let title = format!("{question}{shard}: count by {}, {state}", count.method);
    let mut lines = vec![title];
    lines.extend(count.reason().map(|reason| format!("none; {reason}")));
    if let (Some(classes @ 1..), Some(symmetries @ 2..)) = (count.classes, count.symmetries) {
        lines.push(format!("classes under the {symmetries} known symmetries: {classes}"));
    }
    lines
}

/// The residua with a square, with none, and undecided.
pub(super) fn spectrum_summary(spectrum: &Spectrum) -> Vec<String> {
    let line = |(status, label): (&str, &str)| {
        let residua = spectrum.residua.iter().filter(|answer| answer.outcome.status() == status);
        format!("{label}: {}", runs(&residua.filter_map(|answer| answer.residuum).collect_vec()))
    };
    let lines = [("sat", "square"), ("unsat", "none"), ("unknown", "unknown")].map(line);
    [format!("spectrum of {}", spectrum.problem)].into_iter().chain(lines).collect()
}

/// Such as "1..4, 6, 8".
fn runs(numbers: &[i64]) -> String {
    let run = |run: &[i64]| match run {
        [first, _, .., last] => format!("{first}..{last}"),
        _ => run.iter().join(", "),
    };
    if numbers.is_empty() {
        "-".into()
    } else {
        numbers.chunk_by(|a, b| a + 1 == *b).map(run).join(", ")
    }
}

impl Table {
    pub fn of_count(count: &Count, format: Format) -> Self {
        // CSV keeps its numbers plain, and says in a column whether they are complete.
        let csv = format == Format::Csv;
        let figure = |number: u64| {
            if count.complete || csv { number.to_string() } else { format!("at least {number}") }
        };
        let row = |label: String, all: u64, distinct: Option<u64>| {
            let distinct = distinct.map_or(if csv { "" } else { "-" }.into(), figure);
            [label, figure(all), distinct]
                .into_iter()
                .chain(csv.then(|| count.complete.to_string()))
                .collect()
        };
        let head = ["residuum", "all", "distinct"].into_iter().chain(csv.then_some("complete"));
        let mut rows = vec![head.map(String::from).collect()];
        rows.extend(
            count
                .by_residuum
                .iter()
                .filter(|_| count.problem.has_residuum())
                .map(|tally| row(tally.residuum.to_string(), tally.all, tally.distinct)),
        );
        rows.push(row("total".into(), count.all, count.distinct));
        Self { title: count_title(count), rows }
    }

    pub fn of_spectrum(spectrum: &Spectrum) -> Self {
        let row = |answer: &Answer| {
            let (square, reason) = match &answer.outcome {
                Outcome::Sat(square) => (square.cells().iter().join(" "), String::new()),
                Outcome::Unsat { reason, .. } | Outcome::Unknown { reason } => {
                    (String::new(), reason.clone())
                }
            };
            let residuum = answer.residuum.unwrap_or_default().to_string();
            vec![
                residuum,
                answer.outcome.status().into(),
                answer.engine.to_string(),
                square,
                reason,
            ]
        };
        let head = ["residuum", "status", "engine", "square", "reason"].map(String::from).to_vec();
        let rows = [head].into_iter().chain(spectrum.residua.iter().map(row)).collect();
        Self { title: spectrum_summary(spectrum), rows }
    }

    pub fn of_series(table: &SeriesTable) -> Self {
        let mut rows = vec![vec!["residuum".into(), "series".into()]];
        for (residuum, number) in &table.by_residuum {
            rows.push(vec![residuum.to_string(), number.clone()]);
        }
        rows.push(vec!["total".into(), table.series.clone()]);
        Self { title: vec![format!("series of {}", table.problem)], rows }
    }

    pub fn write(&self, out: &mut impl Write, format: Format) -> io::Result<()> {
        if format == Format::Csv {
            let field = |text: &String| {
                if text.contains([',', '"']) { csv_quoted(text) } else { text.clone() }
            };
            return self
                .rows
                .iter()
                .try_for_each(|row| writeln!(out, "{}", row.iter().map(field).join(",")));
        }
        // Only CSV has room for more than three columns.
        let width = |column: usize| {
            self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        let widths = (0..self.rows[0].len().min(3)).map(width).collect_vec();
        let cells = |row: &[String], separator: &str| {
            row.iter().zip(&widths).map(|(text, &width)| format!("{text:>width$}")).join(separator)
        };
        comments(out, format, &self.title)?;
        if format == Format::Text {
            return self.rows.iter().try_for_each(|row| writeln!(out, "# {}", cells(row, "  ")));
        }
        writeln!(out, "\\begin{{tabular}}{{{}}}\\hline", "r".repeat(widths.len()))?;
        for (k, row) in self.rows.iter().enumerate() {
            let rule = if k == 0 || k + 1 == self.rows.len() { " \\hline" } else { "" };
            writeln!(out, "{} \\\\{rule}", cells(row, " & "))?;
        }
        writeln!(out, "\\end{{tabular}}")
    }
}
