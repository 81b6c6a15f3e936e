//! Sheets of puzzles for print: where everything stands on the pages, in millimetres from the top left.
//!
//! A page is as wide as A4 and as high as Letter, so it fits both. It has only black and white.

mod board;
mod page;
mod rules;

use std::io::{self, Write};

use super::Format;
use crate::answer::Puzzle;
use crate::problem::{Domains, Problem};
use board::Board;
use page::{Page, Style};
pub(super) use rules::in_words;

const PAGE: [f64; 2] = [210.0, 279.0];
const MARGIN: f64 = 15.0;
const WIDTH: f64 = PAGE[0] - 2.0 * MARGIN;
const BOTTOM: f64 = PAGE[1] - 12.0;
const GAP: f64 = 8.0;

const FONT: f64 = 3.8;
const LEADING: f64 = 5.2;
/// The characters in a line of text.
const COLUMNS: usize = 90;

/// The side of a cell: the least that leaves room to write, the most that is of use, and in the key.
const LEAST_SIDE: f64 = 9.5;
const MOST_SIDE: f64 = 13.0;
const KEY_SIDE: f64 = 8.0;

/// The height of a line of values to tick off.
const TICKS: f64 = 6.5;

/// The puzzles of a problem, and then on pages of its own the key.
pub(super) fn write(
    out: &mut impl Write,
    format: Format,
    problem: &Problem,
    puzzles: &[Puzzle],
    notes: &[String],
) -> io::Result<()> {
    let n = problem.order as f64;
    let across = ((WIDTH + GAP) / (n * LEAST_SIDE + GAP)).floor().clamp(1.0, 3.0);
    let across = if n > 4.0 { across.min(2.0) } else { across };
    let width = (WIDTH + GAP) / across - GAP;
    let mut head = Page::default();
    head.text([WIDTH + MARGIN - 65.0, MARGIN + 3.0], FONT, Style::Plain, "Name");
    head.line([WIDTH + MARGIN - 53.0, MARGIN + 5.0], [WIDTH + MARGIN, MARGIN + 5.0], 0.2);
    let top = heading(&mut head, "Magic squares of subtraction", &in_words(problem));
    let tiles = puzzles.iter().zip(1..).map(|(puzzle, number)| task(puzzle, number, width));
    let mut pages = fill(&head, top, across as usize, tiles.collect())?;

    let mut head = Page::default();
    let top = heading(&mut head, "Answer key", notes);
    let side = KEY_SIDE.max(digits(problem) * 1.6);
    let across = ((WIDTH + GAP) / ((n * side).max(30.0) + GAP)).floor().max(1.0);
    let tiles = puzzles.iter().zip(1..).map(|(puzzle, number)| answer(puzzle, number, side));
    pages.extend(fill(&head, top, across as usize, tiles.collect())?);
    page::write(out, format, &pages, PAGE)
}

/// A problem's given cells alone as a figure, with some remarks below.
pub(super) fn figure(
    out: &mut impl Write,
    problem: &Problem,
    remarks: &[String],
) -> io::Result<()> {
    let (mut board, mut page) = (Page::default(), Page::default());
    let length = Board::new(problem, MOST_SIDE).draw(&mut board, None);
    page.place([GAP, GAP], &board);
    let bottom = paragraphs(&mut page, [GAP, length + 2.0 * GAP], remarks);
    page::write(out, Format::Svg, &[page], [length.max(WIDTH) + 2.0 * GAP, bottom + GAP])
}

/// Returns where the rest of the page starts.
fn heading(page: &mut Page, title: &str, text: &[String]) -> f64 {
    page.text([MARGIN, MARGIN + 2.5], 6.0, Style::Bold, title);
    paragraphs(page, [MARGIN, MARGIN + 12.0], text) + 2.0
}

fn paragraphs(page: &mut Page, [x, mut y]: [f64; 2], text: &[String]) -> f64 {
    for line in text.iter().flat_map(|paragraph| textwrap::wrap(paragraph, COLUMNS)) {
        page.text([x, y], FONT, Style::Plain, &line);
        y += LEADING;
    }
    y
}

/// A part of a page, and its height.
type Tile = (Page, f64);

/// As many pages as the tiles take, each with the same head.
fn fill(head: &Page, top: f64, across: usize, tiles: Vec<Tile>) -> io::Result<Vec<Page>> {
    let (mut pages, mut y) = (Vec::new(), PAGE[1]);
    for row in tiles.chunks(across) {
        let height = row.iter().map(|(_, height)| *height).fold(0.0, f64::max);
        if y + height > BOTTOM {
            pages.push(head.clone());
            y = top;
        }
        let Some(page) = pages.last_mut().filter(|_| y + height <= BOTTOM) else {
            let why = "a puzzle does not fit on a page with its rules and its unused values; ask for \
                       another format";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, why));
        };
        for (k, (tile, _)) in row.iter().enumerate() {
            page.place([MARGIN + k as f64 * (WIDTH + GAP) / across as f64, y], tile);
        }
        y += height + GAP / 2.0;
    }
    Ok(pages)
}

/// A puzzle under its number and residuum, with the values to tick off below.
fn task(puzzle: &Puzzle, number: usize, width: f64) -> Tile {
    let (problem, level) = (&puzzle.problem, puzzle.level);
    let title = match problem.residuum {
        Some(residuum) => format!("{number}. Residuum {residuum} ({level})"),
        None => format!("{number}. ({level})"),
    };
    let side = MOST_SIDE.min(width / problem.order as f64);
    let (mut tile, mut height) = titled(&title, &Board::new(problem, side), None);
    let (unused, pitch) = (Domains::plain(problem), TICKS.max(2.0 * digits(problem) + 2.5));
    for row in unused.left().chunks((width / pitch) as usize) {
        for (k, value) in row.iter().enumerate() {
            let [x, y] = [k as f64 * pitch, height + 2.0];
            tile.frame([x, y], [pitch - 1.0, TICKS - 1.5], 0.15);
            let middle = [x + (pitch - 1.0) / 2.0, y + (TICKS - 1.5) / 2.0];
            tile.text(middle, 3.2, Style::Centred, &value.to_string());
        }
        height += TICKS;
    }
    (tile, height)
}

fn answer(puzzle: &Puzzle, number: usize, side: f64) -> Tile {
    let side = side.min(WIDTH / puzzle.problem.order as f64);
    titled(&format!("{number}."), &Board::new(&puzzle.problem, side), Some(puzzle.square.cells()))
}

fn titled(title: &str, board: &Board<'_>, key: Option<&[i64]>) -> Tile {
    let (mut tile, mut drawn) = (Page::default(), Page::default());
    tile.text([0.0, 3.0], FONT, Style::Bold, title);
    let length = board.draw(&mut drawn, key);
    tile.place([0.0, 6.5], &drawn);
    (tile, length + 6.5)
}

fn digits(problem: &Problem) -> f64 {
    problem.values().map(|value| value.to_string().len()).max().unwrap_or(1) as f64
}
