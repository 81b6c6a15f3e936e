//! Sheets of puzzles for print: where everything stands on the pages, in millimetres from the top left.
//!
//! A page is as wide as A4 and as high as Letter, so it fits both. It has only black and white.

mod board;

use std::io::{self, Write};

use super::drawing::{Anchor, BLACK, Drawing, Font, Paint, Stroke, latex, svg};
use super::instructions::{self, Setting};
use crate::analysis::propagation::Domains;
use crate::answer::Puzzle;
use crate::format::file_names::Format;
use crate::model::problem::Problem;
use board::Board;

const PAGE: [f64; 2] = [210.0, 279.0];
const MARGIN: f64 = 15.0;
const WIDTH: f64 = PAGE[0] - 2.0 * MARGIN;
const BOTTOM: f64 = PAGE[1] - 12.0;
const GAP: f64 = 8.0;

const FONT: Font = Font::new(3.8, Anchor::Start, BLACK);

/// The side of a cell: the least that leaves room to write, the most that is of use, and in the key.
const LEAST_SIDE: f64 = 9.5;
const MOST_SIDE: f64 = 13.0;
const KEY_SIDE: f64 = 8.0;

/// The height of a line of values to tick off.
const TICKS: f64 = 6.5;

/// The height of a puzzle's title.
const TITLE: f64 = 6.5;

/// How the puzzles of a problem stand on a page. It goes by the problem alone, with room for all its
/// values below each puzzle, so it is known before any puzzle is made.
pub(super) struct Layout {
    /// The title and the rules, and where they end.
    head: Drawing,
    top: f64,
    /// The puzzles in a row, the width of each, and the side of its cells.
    across: usize,
    width: f64,
    side: f64,
}

impl Layout {
    pub fn of(problem: &Problem) -> io::Result<Self> {
        let mut head = Drawing::default();
        head.text([WIDTH + MARGIN - 65.0, MARGIN + 3.0], FONT, "Name");
        head.line(
            [WIDTH + MARGIN - 53.0, MARGIN + 5.0],
            [WIDTH + MARGIN, MARGIN + 5.0],
            Stroke::new(BLACK, 0.2),
        );
        let words = instructions::in_words(problem, Setting::Sheet);
        let top = heading(&mut head, instructions::title(problem), &words);

        let (n, values) = (problem.order as f64, Domains::plain(problem).left().len());
        for across in (1..=if problem.order > 4 { 2 } else { 3 }).rev() {
            let width = (WIDTH + GAP) / across as f64 - GAP;
            let ticks = values.div_ceil((width / tick_pitch(problem)) as usize) as f64 * TICKS;
            let side = MOST_SIDE.min(width.min(BOTTOM - top - TITLE - ticks) / n);
            if side >= LEAST_SIDE {
                return Ok(Self { head, top, across, width, side });
            }
        }
        let why = "a puzzle does not fit on a page with its rules and its unused values; ask for a \
                   workbook or for text";
        Err(io::Error::new(io::ErrorKind::InvalidInput, why))
    }
}

/// The puzzles of a problem, and then on pages of its own the key.
pub(super) fn write(
    out: &mut impl Write,
    format: Format,
    problem: &Problem,
    puzzles: &[Puzzle],
    notes: &[String],
) -> io::Result<()> {
    let n = problem.order as f64;
    let layout = Layout::of(problem)?;
    let tiles = puzzles.iter().zip(1..).map(|(puzzle, number)| task(puzzle, number, &layout));
    let mut pages = fill(&layout.head, layout.top, layout.across, tiles.collect());

    let mut head = Drawing::default();
    let top = heading(&mut head, "Answer key", notes);
    let side = KEY_SIDE.max(problem.digits() as f64 * 1.6);
    let across = ((WIDTH + GAP) / ((n * side).max(30.0) + GAP)).floor().max(1.0);
    let tiles = puzzles.iter().zip(1..).map(|(puzzle, number)| answer(puzzle, number, side));
    pages.extend(fill(&head, top, across as usize, tiles.collect()));
    if format == Format::Latex {
        latex::pages(out, &pages, PAGE)
    } else {
        svg::pages(out, &pages, PAGE)
    }
}

/// A problem's given cells alone as a figure, with some remarks below.
pub(super) fn figure(
    out: &mut impl Write,
    problem: &Problem,
    remarks: &[String],
) -> io::Result<()> {
    let (mut board, mut page) = (Drawing::default(), Drawing::default());
    let length = Board::new(problem, MOST_SIDE).draw(&mut board, None);
    page.place([GAP, GAP], &board);
    let top = length + 1.5 * GAP;
    let [_, height] = page.paragraphs([GAP, top], FONT, remarks);
    svg::pages(out, &[page], [length.max(WIDTH) + 2.0 * GAP, top + height + GAP])
}

/// Returns where the rest of the page starts.
fn heading(page: &mut Drawing, title: &str, text: &[String]) -> f64 {
    page.text([MARGIN, MARGIN + 2.5], Font { size: 6.0, ..FONT.bold() }, title);
    let top = MARGIN + 9.4;
    let [_, height] = page.paragraphs([MARGIN, top], FONT, text);
    top + height + 4.5
}

/// A part of a page, and its height.
type Tile = (Drawing, f64);

/// As many pages as the tiles take, each with the same head.
fn fill(head: &Drawing, top: f64, across: usize, tiles: Vec<Tile>) -> Vec<Drawing> {
    let (mut pages, mut y) = (vec![head.clone()], top);
    for row in tiles.chunks(across) {
        let height = row.iter().map(|(_, height)| *height).fold(0.0, f64::max);
        if y > top && y + height > BOTTOM {
            pages.push(head.clone());
            y = top;
        }
        let page = pages.last_mut().expect("there is a first one");
        for (k, (tile, _)) in row.iter().enumerate() {
            page.place([MARGIN + k as f64 * (WIDTH + GAP) / across as f64, y], tile);
        }
        y += height + GAP / 2.0;
    }
    pages
}

/// A puzzle under its number and residuum, with the values to tick off below.
fn task(puzzle: &Puzzle, number: usize, &Layout { width, side, .. }: &Layout) -> Tile {
    let problem = &puzzle.problem;
    let title = format!("{number}. {}", super::puzzles::title(puzzle));
    let (mut tile, mut height) = titled(&title, &Board::new(problem, side), None);
    let (unused, pitch) = (Domains::plain(problem), tick_pitch(problem));
    for row in unused.left().chunks((width / pitch) as usize) {
        for (k, value) in row.iter().enumerate() {
            let [x, y] = [k as f64 * pitch, height + 2.0];
            tile.rectangle(
                [x, y],
                [pitch - 1.0, TICKS - 1.5],
                Paint::outlined(Stroke::new(BLACK, 0.15)),
            );
            let middle = [x + (pitch - 1.0) / 2.0, y + (TICKS - 1.5) / 2.0];
            tile.text(middle, Font::new(3.2, Anchor::Middle, BLACK), &value.to_string());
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
    let (mut tile, mut drawn) = (Drawing::default(), Drawing::default());
    tile.text([0.0, 3.0], FONT.bold(), title);
    let length = board.draw(&mut drawn, key);
    tile.place([0.0, TITLE], &drawn);
    (tile, length + TITLE)
}

/// The width of a value to tick off.
fn tick_pitch(problem: &Problem) -> f64 {
    TICKS.max(2.0 * problem.digits() as f64 + 2.5)
}
