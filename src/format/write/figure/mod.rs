//! Squares as figures: the grid shaded by value, with each line's residuum at its end.
//! Where a problem has groups of its own, their tints take the place of the shades.

pub(crate) mod annotations;
pub(crate) mod chart;
pub(crate) mod conflict;

use std::io;

use itertools::Itertools;

use super::drawing::{
    Anchor, BLUE, CHARACTER, Colour, Drawing, Font, INK, Paint, Picture, RED, Stroke, WHITE,
};
use crate::model::square::{Fault, Line, LineKind, Rules, Square, residuum};
use annotations::{Annotations, CellConstraint};

const MAX_SQUARES: usize = 64;
const MAX_ORDER: usize = 256;

pub(super) const FONT: f64 = 17.0;
pub(super) const MARGIN: f64 = 12.0;

/// The squares of one figure, each drawn by itself.
#[derive(Default)]
pub(super) struct Figures(Vec<Picture>);

impl Figures {
    pub fn add(
        &mut self,
        square: &Square,
        rules: &Rules,
        faults: &[Fault],
        caption: &[String],
    ) -> io::Result<()> {
        if self.0.len() == MAX_SQUARES || square.order() > MAX_ORDER {
            let limits = format!(
                "a figure holds at most {MAX_SQUARES} squares, up to order {MAX_ORDER}; ask for fewer, or for another format"
            );
            return Err(io::Error::new(io::ErrorKind::InvalidInput, limits));
        }
        self.0.push(draw(square, rules, faults, caption));
        Ok(())
    }

    /// The squares side by side, four to a row, if there are any.
    pub fn together(&self) -> Option<Picture> {
        self.0.first()?;
        let [width, height] =
            [0, 1].map(|axis| self.0.iter().map(|Picture(_, size)| size[axis]).fold(0.0, f64::max));
        let across = self.0.len().min(4);
        let mut sheet = Drawing::default();
        for (k, Picture(drawing, _)) in self.0.iter().enumerate() {
            sheet.place([(k % across) as f64 * width, (k / across) as f64 * height], drawing);
        }
        Some(Picture(sheet, [across as f64 * width, self.0.len().div_ceil(across) as f64 * height]))
    }
}

/// A figure of words alone, where there is no square.
pub(super) fn message(lines: &[String]) -> Picture {
    let mut drawing = Drawing::default();
    let size = drawing.paragraphs([MARGIN, MARGIN], caption_font(INK), lines);
    Picture(drawing, size.map(|length| length + 2.0 * MARGIN))
}

fn draw(square: &Square, rules: &Rules, faults: &[Fault], caption: &[String]) -> Picture {
    let n = square.order();
    let annotations = Annotations::new(square, rules);
    let labels = rules
        .lines(n)
        .filter(|line| line.kind() != LineKind::BrokenDiagonals)
        .map(|line| (line, residuum(square.line(line)).to_string()))
        .collect_vec();
    let digits = square
        .cells()
        .iter()
        .map(|value| value.to_string().len())
        .chain(labels.iter().map(|(_, label)| label.len()));
    let side = side_for(digits.max().unwrap_or(0));
    // The middle of a cell. Row n and the columns −1 and n lie outside the grid, for the labels.
    let centre = |i: f64, j: f64| [MARGIN + (j + 1.5) * side, MARGIN + (i + 0.5) * side];
    let place = |cell: usize| centre((cell / n) as f64, (cell % n) as f64);

    let mut drawing = Drawing::default();
    let (&least, &greatest) = square.cells().iter().minmax().into_option().unwrap_or((&0, &0));
    let share = |value: i64| value.abs_diff(least) as f64 / greatest.abs_diff(least).max(1) as f64;
    let is_tinted = annotations.tints.iter().any(|tints| !tints.is_empty());
    for (cell, &value) in square.cells().iter().enumerate() {
        let [x, y] = place(cell).map(|middle| middle - side / 2.0);
        let plain = if is_tinted { 0xf6f7f9 } else { shade(share(value)) };
        draw_cell(
            &mut drawing,
            [x, y, side],
            plain,
            &annotations.tints[cell],
            annotations.constraints[cell],
        );
    }
    let [left, top] = centre(-0.5, -0.5);
    let length = n as f64 * side;
    drawing.rectangle([left, top], [length, length], Paint::outlined(Stroke::new(INK, 1.5)));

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
            stroke(&mut drawing, place(line.cell(n, 0)), place(line.cell(n, n - 1)));
            let paint = Paint {
                fill: Some(WHITE),
                outline: Some(Stroke::new(RED, 1.0)),
                corner_radius: 4.0,
            };
            drawing.rectangle(
                [end[0] - side / 2.0 + 5.0, end[1] - 13.0],
                [side - 10.0, 26.0],
                paint,
            );
        }
        drawing.text(
            end,
            Font::new(FONT - 2.0, Anchor::Middle, if failing { RED } else { BLUE }),
            label,
        );
    }
    for (cell, value) in square.cells().iter().enumerate() {
        drawing.text(place(cell), Font::new(FONT, Anchor::Middle, INK), &value.to_string());
    }
    let [legend_width, legend_height] =
        draw_legend(&mut drawing, [left, top + length + side], &annotations);
    let [width, height] =
        drawing.paragraphs([left, top + length + side + legend_height], caption_font(RED), caption);
    let [width, height] = [width.max(legend_width), height + legend_height];
    Picture(
        drawing,
        [(length + side).max(width) + side + 2.0 * MARGIN, length + side + height + 2.0 * MARGIN],
    )
}

/// The side of a cell that has room for so many digits.
pub(super) fn side_for(digits: usize) -> f64 {
    (digits as f64 * CHARACTER * FONT + 14.0).max(42.0)
}

/// Marks a line that is at fault.
pub(super) fn stroke(drawing: &mut Drawing, from: [f64; 2], to: [f64; 2]) {
    drawing.line(from, to, Stroke { is_highlighter: true, ..Stroke::new(RED, 5.0) });
}

pub(super) fn caption_font(colour: Colour) -> Font {
    Font::new(14.0, Anchor::Start, colour)
}

/// A cell in several groups has the tint of the first, and a patch for each of the next few.
pub(super) fn draw_cell(
    drawing: &mut Drawing,
    [x, y, side]: [f64; 3],
    plain: Colour,
    tints: &[Colour],
    constraint: Option<CellConstraint>,
) {
    let tinted = |tint| Paint { outline: Some(Stroke::new(WHITE, 1.0)), ..Paint::filled(tint) };
    drawing.rectangle([x, y], [side; 2], tinted(tints.first().copied().unwrap_or(plain)));
    for (k, &tint) in tints.iter().skip(1).take(4).enumerate() {
        drawing.rectangle([x + 1.0 + 10.0 * k as f64, y + 1.0], [10.0; 2], tinted(tint));
    }
    if let Some(constraint) = constraint {
        let dashes = (constraint == CellConstraint::Limited).then_some([3.0; 2]);
        let (frame, inset) = (Stroke { dashes, ..Stroke::new(INK, 1.0) }, side / 10.0);
        let paint = Paint { corner_radius: inset, ..Paint::outlined(frame) };
        drawing.rectangle([x + inset, y + inset], [side - 2.0 * inset; 2], paint);
    }
}

/// One line for each group and each kind of mark. Returns their width and height.
pub(super) fn draw_legend(
    drawing: &mut Drawing,
    [x, y]: [f64; 2],
    annotations: &Annotations,
) -> [f64; 2] {
    let constraints =
        [(CellConstraint::Given, "given"), (CellConstraint::Limited, "limited to some values")];
    let constraints = constraints
        .into_iter()
        .filter(|(constraint, _)| annotations.constraints.contains(&Some(*constraint)));
    let constraints =
        constraints.map(|(constraint, text)| (None, Some(constraint), text.to_owned()));
    let groups = annotations.legend.iter().map(|(tint, text)| (*tint, None, text.clone()));
    let [mut width, mut height] = [0.0_f64, 0.0];
    for (tint, constraint, text) in groups.chain(constraints) {
        draw_cell(drawing, [x, y + height + 2.0, 16.0], tint.unwrap_or(WHITE), &[], constraint);
        let size = drawing.paragraphs([x + 22.0, y + height], caption_font(INK), &[text]);
        [width, height] = [width.max(22.0 + size[0]), height + size[1]];
    }
    [width, height]
}

/// From near white at 0 to a blue at 1 on which dark digits still read well.
fn shade(share: f64) -> Colour {
    let [r, g, b] = [(247.0, 96.0), (251.0, 165.0), (255.0, 214.0)]
        .map(|(from, to): (f64, f64)| (from + (to - from) * share) as u8);
    u32::from_be_bytes([0, r, g, b])
}
