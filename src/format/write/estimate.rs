//! Estimates, which are never written like counts: each figure has its error, and only the digits
//! that the error supports.

use std::fmt;

use super::drawing::Picture;
use super::figure::chart::{Bar, bars};
use super::table::Table;
use crate::answer::{Estimate, Figure};
use crate::format::file_names::Format;

const NONE_YET: &str = "no estimate yet";

/// The number and its error, to the error's second digit, and their power of ten.
fn digits(log10: f64, relative_error: f64) -> (String, f64) {
    let (power, number) = (log10.floor(), 10_f64.powf(log10 - log10.floor()));
    let error = number * relative_error;
    let decimals = (1.0 - error.log10().floor()).clamp(0.0, 6.0) as usize;
    (format!("{number:.decimals$} ± {error:.decimals$}"), power)
}

fn scientific(log10: f64, relative_error: f64, format: Format) -> String {
    match (digits(log10, relative_error), format) {
        ((digits, power), Format::Latex) => {
            format!(r"$({}) \times 10^{{{power}}}$", digits.replace('±', r"\pm"))
        }
        ((digits, power), _) => format!("({digits})e{power}"),
    }
}

impl Figure {
    fn headline(self) -> f64 {
        self.log10_distinct.unwrap_or(self.log10_all)
    }
}

/// The number of distinct squares, or with given cells of all, as in `(6.12 ± 0.15)e23`.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&scientific(self.headline(), self.relative_error, Format::Text))
    }
}

fn title(estimate: &Estimate) -> Vec<String> {
    let (problem, runs) = (estimate.problem(), estimate.runs());
    if let Some(reason) = estimate.none() {
        return vec![format!("{problem}: none; {reason}")];
    }
    let mut lines = Vec::new();
    if let Some(all) = estimate.exact() {
        let distinct =
            estimate.exact_distinct().map(|it| format!(", {it} distinct")).unwrap_or_default();
        lines.push(format!("{problem}: exactly {all} squares{distinct}, by an exhaustive count"));
    }
    if is_settled(estimate) {
        return lines;
    }
    let gaps = estimate.by_residuum().iter().any(|(_, figure)| figure.is_none());
    let caveat = format!(
        "\"{NONE_YET}\": too few runs have found a square, which does not mean that there is none"
    );
    lines.push(format!("{problem}: estimate from {runs} independent runs, ± one standard error"));
    if gaps {
        lines.push(caveat);
    }
    lines
}

/// Whether an exact answer stands in place of any figure.
fn is_settled(estimate: &Estimate) -> bool {
    estimate.none().is_some() || estimate.exact().is_some() && estimate.total().is_none()
}

pub(super) fn table(estimate: &Estimate, format: Format) -> Table {
    let row = |label: String, figure: Option<Figure>| {
        let numbers = [figure.map(|it| it.log10_all), figure.and_then(|it| it.log10_distinct)];
        let error = figure.map(|it| it.relative_error);
        if format == Format::Csv {
            let fields =
                numbers.into_iter().chain([error]).map(|field| field.map(|it| format!("{it:.6}")));
            return [label].into_iter().chain(fields.map(Option::unwrap_or_default)).collect();
        }
        let [all, distinct] = numbers.map(|log10| Some(scientific(log10?, error?, format)));
        vec![label, all.unwrap_or(NONE_YET.into()), distinct.unwrap_or("-".into())]
    };
    let head = match format {
        Format::Csv => &["residuum", "log10_all", "log10_distinct", "relative_error"][..],
        _ => &["residuum", "all", "distinct"],
    };
    let mut rows = vec![head.iter().map(|&word| word.into()).collect()];
    if !is_settled(estimate) {
        rows.extend(
            estimate.by_residuum().into_iter().map(|(r, figure)| row(r.to_string(), figure)),
        );
        rows.push(row("total".into(), estimate.total()));
    }
    Table { title: title(estimate), rows }
}

/// One bar for each residuum, on a linear scale, with an error bar and its figure.
pub(super) fn chart(estimate: &Estimate) -> Picture {
    let problem = estimate.problem();
    if is_settled(estimate) {
        return bars(title(estimate), problem, "", &[]);
    }
    let label =
        |figure: Option<Figure>| figure.map_or(NONE_YET.into(), |figure| figure.to_string());
    let rows = estimate.by_residuum();
    let figures = rows.iter().filter_map(|&(_, figure)| figure);
    let top = figures
        .map(|it| it.headline() + (1.0 + it.relative_error).log10())
        .fold(f64::MIN, f64::max);
    let share = |figure: Figure| 10_f64.powf(figure.headline() - top);
    let bar = |&(residuum, figure): &(i64, Option<Figure>)| Bar {
        residuum,
        length: figure.map(share),
        error: figure.map(|it| share(it) * it.relative_error),
        label: label(figure),
    };
    let kind = if problem.given.is_none() { "distinct squares" } else { "squares" };
    let total = format!("{kind} in all: {}", label(estimate.total()));
    bars(title(estimate), problem, &total, &rows.iter().map(bar).collect::<Vec<_>>())
}
