//! A conflict as a figure: the board with its given cells, and the demands that conflict marked.

use super::annotations::Annotations;
use super::{FONT, MARGIN, caption_font, draw_cell, draw_legend, side_for, stroke};
use crate::answer::Conflict;
use crate::format::write::drawing::{Anchor, Colour, Drawing, Font, INK, Picture, RED};
use crate::model::problem::{Demand, Problem};

/// For the given cells that are not to blame.
const FAINT: Colour = 0x8c959f;

pub(in crate::format::write) fn draw(
    problem: &Problem,
    conflict: &Conflict,
    caption: &[String],
) -> Picture {
    let (n, annotations) =
        (problem.order, Annotations::of_conflict(problem.order, &conflict.demands));
    let side = side_for(problem.digits());
    let place = |cell: usize| [cell % n, cell / n].map(|k| MARGIN + (k as f64 + 0.5) * side);
    let mut drawing = Drawing::default();
    for cell in 0..n * n {
        let [x, y] = place(cell).map(|middle| middle - side / 2.0);
        draw_cell(
            &mut drawing,
            [x, y, side],
            0xf0f2f4,
            &annotations.tints[cell],
            annotations.constraints[cell],
        );
    }
    for demand in &conflict.demands {
        if let Demand::Line { line } = demand {
            // A broken diagonal comes in two pieces.
            let cells: Vec<usize> = line.cells(n).collect();
            for piece in cells.chunk_by(|a, b| (a % n).abs_diff(b % n) <= 1) {
                stroke(&mut drawing, place(piece[0]), place(piece[piece.len() - 1]));
            }
        }
    }
    for cell in 0..n * n {
        if let Some(value) = problem.given(cell) {
            let ink = if annotations.constraints[cell].is_some() { RED } else { FAINT };
            drawing.text(place(cell), Font::new(FONT, Anchor::Middle, ink), &value.to_string());
        }
    }
    let length = n as f64 * side;
    let [width, height] =
        drawing.paragraphs([MARGIN, length + 2.0 * MARGIN], caption_font(INK), caption);
    let top = length + height + 2.0 * MARGIN;
    let [legend_width, legend_height] = draw_legend(&mut drawing, [MARGIN, top], &annotations);
    let width = length.max(width).max(legend_width) + 2.0 * MARGIN;
    Picture(drawing, [width, top + legend_height + MARGIN])
}
