//! SVG charts by residuum.

use std::io::{self, Write};

use super::svg::{BLUE, CHARACTER, Drawing, GREY, INK};
use super::table::count_title;
use crate::answer::{Count, Outcome, Spectrum};
use crate::problem::Problem;

pub(super) const MARGIN: f64 = 16.0;
pub(super) const FONT: f64 = 13.0;

/// A chart with only its title so far, and the size of that.
pub(super) fn titled(mut title: Vec<String>, problem: &Problem) -> (Drawing, [f64; 2]) {
    title.extend(super::doubt(problem.assumption()));
    let mut drawing = Drawing::default();
    let size = drawing.paragraph([MARGIN, MARGIN], INK, &title);
    (drawing, size)
}

/// One bar for each residuum that has squares, on a linear scale and with its figure.
pub(super) fn count(out: &mut impl Write, count: &Count) -> io::Result<()> {
    const LONGEST: f64 = 400.0;
    const PITCH: f64 = 26.0;
    let (mut drawing, [title_width, title_height]) = titled(count_title(count), &count.problem);
    let (axis, mut y) = (MARGIN + 70.0, MARGIN + title_height + PITCH * 0.75);
    let figure = |number: u64| {
        format!("{}{}", if count.complete { "" } else { "at least " }, grouped(number))
    };
    let kind = if count.distinct.is_some() { "distinct squares" } else { "squares" };
    drawing.text([axis - 8.0, y], FONT, "end", INK, "residuum");
    drawing.text(
        [axis, y],
        FONT,
        "start",
        INK,
        &format!("{kind}: {} in all", figure(count.distinct.unwrap_or(count.all))),
    );

    let numbers =
        count.by_residuum.iter().map(|tally| (tally.residuum, tally.distinct.unwrap_or(tally.all)));
    let greatest = numbers.clone().map(|(_, number)| number).max().unwrap_or(1);
    for (residuum, number) in numbers {
        y += PITCH;
        let length = (LONGEST * number as f64 / greatest as f64).max(0.5);
        drawing.text([axis - 8.0, y], FONT, "end", INK, &residuum.to_string());
        drawing.rect([axis, y - 9.0, length, 18.0], BLUE, "");
        drawing.text([axis + length + 6.0, y], FONT, "start", INK, &figure(number));
    }
    let bars_width = axis + LONGEST + 6.0 + figure(greatest).len() as f64 * CHARACTER * FONT;
    drawing.write(out, [bars_width.max(MARGIN + title_width) + MARGIN, y + PITCH / 2.0 + MARGIN])
}

/// One box for each residuum, n to a row.
pub(super) fn spectrum(out: &mut impl Write, spectrum: &Spectrum) -> io::Result<()> {
    const PITCH: f64 = 40.0;
    // The label, the fill, the colour of text and the outline.
    const STYLES: [[&str; 4]; 3] = [
        ["square", BLUE, "white", ""],
        ["none", GREY, INK, ""],
        [
            "unknown",
            "white",
            INK,
            "stroke=\"#b35806\" stroke-width=\"1.5\" stroke-dasharray=\"4 2\"",
        ],
    ];
    let title = vec![format!("Residua of {}", spectrum.problem)];
    let (mut drawing, [title_width, title_height]) = titled(title, &spectrum.problem);
    let (n, top) = (spectrum.residua.len().isqrt().max(1), MARGIN + title_height + 8.0);
    for (k, answer) in spectrum.residua.iter().enumerate() {
        let [_, fill, ink, outline] = STYLES[match answer.outcome {
            Outcome::Sat(_) => 0,
            Outcome::Unsat { .. } => 1,
            Outcome::Unknown { .. } => 2,
        }];
        let (x, y, side) =
            (MARGIN + (k % n) as f64 * PITCH, top + (k / n) as f64 * PITCH, PITCH - 4.0);
        drawing.rect([x, y, side, side], fill, outline);
        drawing.text([x + side / 2.0, y + side / 2.0], FONT, "middle", ink, &(k + 1).to_string());
    }
    let legend = top + spectrum.residua.len().div_ceil(n) as f64 * PITCH + 16.0;
    for (k, [label, fill, _, outline]) in STYLES.into_iter().enumerate() {
        let x = MARGIN + k as f64 * 80.0;
        drawing.rect([x, legend - 7.0, 14.0, 14.0], fill, outline);
        drawing.text([x + 20.0, legend], FONT, "start", INK, label);
    }
    let width = (n as f64 * PITCH).max(title_width).max(240.0);
    drawing.write(out, [width + 2.0 * MARGIN, legend + 7.0 + MARGIN])
}

/// Such as "24,488".
fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}
