//! Sheets of puzzles for print. Lengths are in millimetres from the top left of a page.
//!
//! A page is as wide as A4 and as high as Letter, so it fits both. It needs no colour.

mod board;
mod code;
mod head;
mod key;
mod tasks;

use std::io::{self, Write};

use super::drawing::{Anchor, BLACK, Drawing, Font, Point, latex, pdf, svg, typeface};
use crate::analysis::propagation::Domains;
use crate::answer::{PuzzleOptions, Puzzles};
use crate::format::file_names::Format;
use crate::macros::named;
use crate::model::problem::Problem;
use board::Board;
use tasks::Layout;

pub(super) const PAGE: Point = [210.0, 279.0];
const MARGIN: f64 = 15.0;
const WIDTH: f64 = PAGE[0] - 2.0 * MARGIN;
const BOTTOM: f64 = PAGE[1] - 15.0;

/// The space between tiles, across and down.
const GAP: Point = [8.0, 4.0];

/// The height of the title above a board.
const TITLE: f64 = 6.5;

const FONT: Font = Font::new(3.7, Anchor::Start, BLACK);

/// The paper that a sheet of puzzles is printed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 × 297 mm.
    #[default]
    A4,
    /// 8.5 × 11 inches.
    Letter,
}

named!(Paper, "paper", "a4" => A4, "letter" => Letter);

/// Fails if no sheet of this problem could be written. It allows for all the problem's values below a puzzle.
pub(super) fn check(problem: &Problem, options: &PuzzleOptions, format: Format) -> io::Result<()> {
    let title = options.title.as_deref().filter(|_| format == Format::Pdf);
    if let Some(character) =
        title.and_then(|title| title.split_whitespace().find_map(typeface::lacks))
    {
        return Err(unfit(format!(
            "the title has {character:?}, but the font of a PDF has only Latin, Greek and Cyrillic letters; \
             change the title, or ask for SVG"
        )));
    }
    let (_, top) = head::of_puzzles(problem, options);
    Layout::of(problem, top, 1, Domains::plain(&problem.for_puzzles()).left().len()).map(drop)
}

/// The pages of the puzzles, and then those of the key.
pub(super) fn pages(made: &Puzzles, notes: &[String]) -> io::Result<Vec<Drawing>> {
    let (head, top) = head::of_puzzles(&made.problem, &made.options);
    let unused = made.puzzles.iter().map(|puzzle| Domains::plain(&puzzle.problem).left().len());
    let layout = Layout::of(&made.problem, top, made.puzzles.len(), unused.max().unwrap_or(0))?;
    let tiles = made.puzzles.iter().zip(1..).map(|(puzzle, number)| layout.tile(puzzle, number));
    let mut pages = fill(&head, top, layout.across, GAP[1], tiles.collect());
    pages.extend(key::pages(made, notes));

    let (code, count) = (code::of(made), pages.len());
    for (page, number) in pages.iter_mut().zip(1..) {
        let footer = format!("Sheet {code}, page {number} of {count}");
        page.text([MARGIN, BOTTOM + 4.0], Font { size: 3.0, ..FONT }, &footer);
    }
    Ok(pages)
}

pub(super) fn write(
    out: &mut impl Write,
    pages: &[Drawing],
    format: Format,
    paper: Paper,
) -> io::Result<()> {
    match (format, paper) {
        (Format::Latex, _) => latex::pages(out, pages, PAGE),
        (Format::Pdf, Paper::A4) => pdf::pages(out, pages, PAGE, [210.0, 297.0], pdf::MILLIMETRE),
        (Format::Pdf, Paper::Letter) => {
            pdf::pages(out, pages, PAGE, [215.9, 279.4], pdf::MILLIMETRE)
        }
        _ => svg::pages(out, pages, &[], PAGE),
    }
}

/// A problem's given cells alone as a figure, with some remarks below.
pub(super) fn figure(
    out: &mut impl Write,
    problem: &Problem,
    remarks: &[String],
    format: Format,
) -> io::Result<()> {
    const BORDER: f64 = 8.0;
    let (mut board, mut page) = (Drawing::default(), Drawing::default());
    let length = Board::new(problem, 13.0).draw(&mut board, None);
    page.place([BORDER; 2], &board);
    let top = length + 1.5 * BORDER;
    let [_, height] = page.paragraphs([BORDER, top], FONT, remarks);
    let size = [length.max(WIDTH) + 2.0 * BORDER, top + height + BORDER];
    match format {
        Format::Pdf => pdf::pages(out, &[page], size, size, pdf::MILLIMETRE),
        _ => svg::pages(out, &[page], &[], size),
    }
}

/// A part of a page, and its height.
type Tile = (Drawing, f64);

/// As many pages as the tiles take, each with the same head, and with a `gap` between their rows.
fn fill(head: &Drawing, top: f64, across: usize, gap: f64, tiles: Vec<Tile>) -> Vec<Drawing> {
    let (mut pages, mut y) = (vec![head.clone()], top);
    for row in tiles.chunks(across) {
        let height = row.iter().map(|(_, height)| *height).fold(0.0, f64::max);
        if y > top && y + height > BOTTOM + 0.01 {
            pages.push(head.clone());
            y = top;
        }
        let page = pages.last_mut().expect("there is a first one");
        for (k, (tile, _)) in row.iter().enumerate() {
            page.place([MARGIN + k as f64 * (WIDTH + GAP[0]) / across as f64, y], tile);
        }
        y += height + gap;
    }
    pages
}

/// A board below its title, and the length of its side.
fn titled(title: &str, board: &Board<'_>, key: Option<&[i64]>) -> (Drawing, f64) {
    let (mut tile, mut drawn) = (Drawing::default(), Drawing::default());
    tile.text([0.0, 3.0], FONT.bold(), title);
    let length = board.draw(&mut drawn, key);
    tile.place([0.0, TITLE], &drawn);
    (tile, length)
}

fn unfit(why: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, why)
}
