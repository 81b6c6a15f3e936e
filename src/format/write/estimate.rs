//! Estimates, which are never written like counts: each figure has its error, and only the digits
//! that the error supports.

use std::fmt;
use std::io::{self, Write};

use super::Format;
use super::chart::{FONT, MARGIN, titled};
use super::svg::{BLUE, CHARACTER, INK};
use super::table::Table;
use crate::answer::{Estimate, Figure};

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
        "\"{NONE_YET}\": too few runs have met a square, which does not mean that there is none"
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
pub(super) fn chart(out: &mut impl Write, estimate: &Estimate) -> io::Result<()> {
    const LONGEST: f64 = 400.0;
    const PITCH: f64 = 22.0;
    let (mut drawing, [title_width, title_height]) = titled(title(estimate), estimate.problem());
    let (axis, mut y) = (MARGIN + 70.0, MARGIN + title_height + PITCH * 0.75);
    let rows = if is_settled(estimate) { Vec::new() } else { estimate.by_residuum() };
    let label =
        |figure: Option<Figure>| figure.map_or(NONE_YET.into(), |figure| figure.to_string());
    if !rows.is_empty() {
        let kind = if estimate.problem().given.is_none() { "distinct squares" } else { "squares" };
        drawing.text([axis - 8.0, y], FONT, "end", INK, "residuum");
        drawing.text(
            [axis, y],
            FONT,
            "start",
            INK,
            &format!("{kind} in all: {}", label(estimate.total())),
        );
    }
    let tops = rows.iter().filter_map(|(_, figure)| {
        figure.map(|it| it.headline() + (1.0 + it.relative_error).log10())
    });
    let top = tops.fold(f64::MIN, f64::max);
    for (residuum, figure) in rows {
        y += PITCH;
        let length = figure.map_or(0.0, |it| LONGEST * 10_f64.powf(it.headline() - top));
        let error = figure.map_or(0.0, |it| length * it.relative_error);
        drawing.text([axis - 8.0, y], FONT, "end", INK, &residuum.to_string());
        if figure.is_some() {
            drawing.rect([axis, y - 8.0, length, 16.0], BLUE, "");
            drawing.rect([axis + length - error, y - 0.5, 2.0 * error, 1.0], INK, "");
            for end in [-error, error] {
                drawing.rect([axis + length + end - 0.5, y - 4.0, 1.0, 8.0], INK, "");
            }
        }
        drawing.text([axis + length + error + 6.0, y], FONT, "start", INK, &label(figure));
    }
    let bars_width = axis + LONGEST + 6.0 + 26.0 * CHARACTER * FONT;
    drawing.write(out, [bars_width.max(MARGIN + title_width) + MARGIN, y + PITCH / 2.0 + MARGIN])
}
