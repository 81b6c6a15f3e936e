//! Squares as SVG figures: the grid shaded by value, with each line's residuum at its end.

use std::io::{self, Write};

use itertools::Itertools;

use super::svg::{BLUE, CHARACTER, Drawing, INK, RED};
use crate::square::{Fault, Line, Square, residuum};

const MAX_SQUARES: usize = 64;
const MAX_ORDER: usize = 256;

const FONT: f64 = 17.0;
const MARGIN: f64 = 12.0;

/// The squares of one figure, each drawn and with its size.
#[derive(Default)]
pub(super) struct Figures(Vec<(Drawing, [f64; 2])>);

impl Figures {
    pub fn add(&mut self, square: &Square, faults: &[Fault], caption: &[String]) -> io::Result<()> {
        if self.0.len() == MAX_SQUARES || square.order() > MAX_ORDER {
            let limits = format!(
                "a figure holds at most {MAX_SQUARES} squares, up to order {MAX_ORDER}; ask for fewer, or for another format"
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, limits));
        }
        self.0.push(draw(square, faults, caption));
        Ok(())
    }

    /// Writes the squares side by side, four to a row; nothing if there are none.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        if self.0.is_empty() {
            return Ok(());
        }
        let [width, height] =
            [0, 1].map(|axis| self.0.iter().map(|(_, size)| size[axis]).fold(0.0, f64::max));
        let across = self.0.len().min(4);
        let mut sheet = Drawing::default();
        for (k, (drawing, _)) in self.0.iter().enumerate() {
            sheet.place([(k % across) as f64 * width, (k / across) as f64 * height], drawing);
        }
        sheet.write(out, [across as f64 * width, self.0.len().div_ceil(across) as f64 * height])
    }
}

/// A figure of words alone, where there is no square.
pub(super) fn message(out: &mut impl Write, lines: &[String]) -> io::Result<()> {
    let mut drawing = Drawing::default();
    let size = drawing.paragraph([MARGIN, MARGIN], INK, lines);
    drawing.write(out, size.map(|length| length + 2.0 * MARGIN))
}

fn draw(square: &Square, faults: &[Fault], caption: &[String]) -> (Drawing, [f64; 2]) {
    let n = square.order();
    let labels = Line::all(n, false)
        .map(|line| (line, residuum(square.line(line)).to_string()))
        .collect_vec();
    let digits = square
        .cells()
        .iter()
        .map(|value| value.to_string().len())
        .chain(labels.iter().map(|(_, label)| label.len()));
    let side = (digits.max().unwrap_or(0) as f64 * CHARACTER * FONT + 14.0).max(42.0);
    // The middle of a cell. Row n and the columns −1 and n lie outside the grid, for the labels.
    let centre = |i: f64, j: f64| [MARGIN + (j + 1.5) * side, MARGIN + (i + 0.5) * side];
    let place = |cell: usize| centre((cell / n) as f64, (cell % n) as f64);

    let mut drawing = Drawing::default();
    let (&least, &greatest) = square.cells().iter().minmax().into_option().unwrap_or((&0, &0));
    let share = |value: i64| value.abs_diff(least) as f64 / greatest.abs_diff(least).max(1) as f64;
    for (cell, &value) in square.cells().iter().enumerate() {
        let [x, y] = place(cell).map(|middle| middle - side / 2.0);
        drawing.rect([x, y, side, side], &shade(share(value)), "stroke=\"white\"");
    }
    let [left, top] = centre(-0.5, -0.5);
    let length = n as f64 * side;
    drawing.rect(
        [left, top, length, length],
        "none",
        &format!("stroke=\"{INK}\" stroke-width=\"1.5\""),
    );

    let fails = |line: Line| {
        faults
            .iter()
            .any(|fault| matches!(fault, Fault::Residuum { line: failing, .. } if *failing == line))
    };
    for (line, label) in &labels {
        let (outside, failing) = (n as f64, fails(*line));
        let end = match *line {
            Line::Row(i) => centre(i as f64, outside),
            Line::Column(j) => centre(outside, j as f64),
            Line::Diagonal(_) => centre(outside, outside),
            Line::AntiDiagonal(_) => centre(outside, -1.0),
        };
        if failing {
            // A stroke and a box, so that the mark survives printing in grey.
            let paint = format!(
                "stroke=\"{RED}\" stroke-width=\"5\" stroke-opacity=\"0.35\" stroke-linecap=\"round\""
            );
            drawing.line(place(line.cell(n, 0)), place(line.cell(n, n - 1)), &paint);
            drawing.rect(
                [end[0] - side / 2.0 + 5.0, end[1] - 13.0, side - 10.0, 26.0],
                "white",
                &format!("stroke=\"{RED}\" rx=\"4\""),
            );
        }
        drawing.text(end, FONT - 2.0, "middle", if failing { RED } else { BLUE }, label);
    }
    for (cell, value) in square.cells().iter().enumerate() {
        drawing.text(place(cell), FONT, "middle", INK, &value.to_string());
    }
    let [width, height] = drawing.paragraph([left, top + length + side], RED, caption);
    (
        drawing,
        [(length + side).max(width) + side + 2.0 * MARGIN, length + side + height + 2.0 * MARGIN],
    )
}

/// From near white at 0 to a blue at 1 on which dark digits still read well.
fn shade(share: f64) -> String {
    let [r, g, b] = [(247.0, 96.0), (251.0, 165.0), (255.0, 214.0)]
        .map(|(from, to): (f64, f64)| (from + (to - from) * share) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}
