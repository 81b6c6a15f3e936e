//! The answer key of a sheet, with the steps of each puzzle if it has those.

use super::board::Board;
use super::head::{heading, paragraphs};
use super::{FONT, GAP, TITLE, Tile, WIDTH, code, fill, titled};
use crate::answer::{Puzzle, Puzzles};
use crate::format::write::drawing::{Drawing, Font};
use crate::format::write::puzzles::title;

pub(super) fn pages(made: &Puzzles, notes: &[String]) -> Vec<Drawing> {
    let mut head = Drawing::default();
    let own_title = made.options.title.as_ref().map(|title| format!(": {title}"));
    let top = heading(&mut head, &format!("Answer key{}", own_title.unwrap_or_default()), WIDTH);
    let top =
        top + 3.0 + paragraphs(&mut head, top, &[&[code::recipe(made)], notes].concat(), WIDTH);

    let n = made.problem.order as f64;
    let side = (1.6 * made.problem.digits() as f64).max(8.0).min(WIDTH / n);
    let (numbered, mut tiles) = (made.puzzles.iter().zip(1..), Vec::new());
    let has_steps = made.puzzles.iter().any(|puzzle| !puzzle.steps.is_empty());
    for (puzzle, number) in numbered {
        let title = format!("{number}. {}", if has_steps { title(puzzle) } else { String::new() });
        let board = Board::new(&puzzle.problem, side);
        let (tile, length) = titled(title.trim_end(), &board, Some(puzzle.square.cells()));
        tiles.push((tile, TITLE + length + GAP[1]));
        tiles.extend(steps(puzzle));
    }
    let across = if has_steps { 1.0 } else { (WIDTH + GAP[0]) / ((n * side).max(30.0) + GAP[0]) };
    fill(&head, top, (across as usize).max(1), 0.0, tiles)
}

/// A tile for each line, so that they can run on to the next page.
fn steps(puzzle: &Puzzle) -> Vec<Tile> {
    const INDENT: f64 = 8.0;
    let (font, mut tiles) = (Font { size: 3.3, ..FONT }, Vec::<Tile>::new());
    for (step, number) in puzzle.steps.iter().zip(1..) {
        for (k, line) in font.wrap(&format!("{step}."), WIDTH - INDENT).into_iter().enumerate() {
            let mut tile = Drawing::default();
            if k == 0 {
                tile.lines([0.0; 2], font, &[format!("({number})")]);
            }
            let height = tile.lines([INDENT, 0.0], font, &[line]);
            tiles.push((tile, height));
        }
    }
    tiles.extend((!tiles.is_empty()).then(|| (Drawing::default(), GAP[1])));
    tiles
}
