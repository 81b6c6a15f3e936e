//! The top of each page of puzzles: the title, the rules, and a solved square as an example.

use itertools::Itertools;

use super::board::Board;
use super::{FONT, MARGIN, WIDTH};
use crate::answer::PuzzleOptions;
use crate::format::write::drawing::{BLACK, Drawing, Font, Paint, Stroke};
use crate::format::write::instructions::{self, Setting};
use crate::model::problem::Problem;
use crate::model::square::groups::arithmetic;
use crate::model::square::statement::Measure;
use crate::model::square::{Line, Square};

/// The width of the column at the right, for the pupil's name and the example.
const ASIDE: f64 = 58.0;

const EXAMPLE: [i64; 16] = [11, 5, 14, 12, 15, 1, 2, 8, 4, 6, 13, 3, 16, 10, 9, 7];

/// The head, and where the rest of the page starts.
pub(super) fn of_puzzles(problem: &Problem, options: &PuzzleOptions) -> (Drawing, f64) {
    let (mut head, left) = (Drawing::default(), MARGIN + WIDTH - ASIDE);
    let has_an_example = instructions::has_subtraction(problem);
    let title = options.title.as_deref().unwrap_or(instructions::title(problem));
    let top = heading(&mut head, title, WIDTH - ASIDE - 4.0);
    let width = if has_an_example { WIDTH - ASIDE - 4.0 } else { WIDTH };
    let mut bottom =
        top + paragraphs(&mut head, top, &instructions::in_words(problem, Setting::Sheet), width);

    head.text([left, MARGIN + 1.0], FONT, "Name");
    head.line([left + 11.0, MARGIN + 2.5], [left + ASIDE, MARGIN + 2.5], Stroke::new(BLACK, 0.2));
    if has_an_example {
        let (example, height) = example(problem);
        head.place([left, MARGIN + 7.0], &example);
        bottom = bottom.max(MARGIN + 7.0 + height);
    }
    (head, bottom + 3.0)
}

/// Returns where the rest of the page starts.
pub(super) fn heading(page: &mut Drawing, title: &str, width: f64) -> f64 {
    let (font, top) = (Font { size: 6.0, ..FONT.bold() }, MARGIN - 4.0);
    top + 1.5
        + page.lines([MARGIN, top], font, &font.wrap(&title.split_whitespace().join(" "), width))
}

/// Returns their height.
pub(super) fn paragraphs(page: &mut Drawing, top: f64, paragraphs: &[String], width: f64) -> f64 {
    page.lines(
        [MARGIN, top],
        FONT,
        &paragraphs.iter().flat_map(|it| FONT.wrap(it, width)).collect_vec(),
    )
}

/// A small square with its first row worked out, and its height. It has the problem's diagonals.
fn example(problem: &Problem) -> (Drawing, f64) {
    const SIDE: f64 = 6.5;
    let square = Square::new(EXAMPLE.into()).expect("it has order 4");
    let solved = Problem::completing(square.clone()).expect("its values are 1 to 16");
    let residuum = solved.verify(&square).expect("it is a square of subtraction");
    let mut drawing = Drawing::default();
    let board =
        Board { has_diagonals: instructions::has_diagonals(problem), ..Board::new(&solved, SIDE) };
    let length = board.draw(&mut drawing, Some(square.cells()));
    drawing.rectangle([0.0; 2], [length, SIDE], Paint::outlined(Stroke::new(BLACK, 0.7)));

    let font = Font { size: 3.2, ..FONT };
    let words = format!("This solved example has the residuum {residuum}. Its top row gives");
    let mut lines = font.wrap(&words, ASIDE - length - 3.0);
    lines.push(arithmetic(Measure::Residuum, square.line(Line::Row(0))));
    drawing.lines([length + 2.5, 0.0], font, &lines);
    (drawing, length)
}
