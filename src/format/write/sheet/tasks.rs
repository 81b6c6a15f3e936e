//! The puzzles of a sheet. Each has its unused values below it, and ruled lines to work on.

use std::io;

use super::board::Board;
use super::{BOTTOM, GAP, TITLE, Tile, WIDTH, titled, unfit};
use crate::analysis::propagation::Domains;
use crate::answer::Puzzle;
use crate::format::write::drawing::{Anchor, BLACK, Font, Paint, Point, Stroke};
use crate::format::write::puzzles::title;
use crate::model::problem::Problem;

/// The puzzles that a page may have across and down.
const ARRANGEMENTS: [[usize; 2]; 5] = [[1, 1], [1, 2], [1, 3], [2, 2], [2, 3]];

/// The side of a cell: the least that leaves room to write, and the most that is of use.
const LEAST_SIDE: f64 = 9.5;
const MOST_SIDE: f64 = 18.0;

/// The least width of the room to work in, and the distance between its lines.
const ROOM: f64 = 32.0;
const RULING: f64 = 8.0;

/// The height of a line of values to tick off.
const TICKS: f64 = 6.5;

pub(super) struct Layout {
    pub across: usize,
    /// The size of a tile, the side of a cell, and the width of a value to tick off.
    size: Point,
    side: f64,
    pitch: f64,
}

impl Layout {
    /// The largest tiles that take the fewest pages, for `count` puzzles with so many `unused` values.
    pub fn of(problem: &Problem, top: f64, count: usize, unused: usize) -> io::Result<Self> {
        let pitch = TICKS.max(2.0 * problem.digits() as f64 + 2.5);
        let fitting = ARRANGEMENTS.into_iter().filter_map(|[across, down]| {
            let width = (WIDTH + GAP[0]) / across as f64 - GAP[0];
            let height = (BOTTOM - top + GAP[1]) / down as f64 - GAP[1];
            let ticks = unused.div_ceil((width / pitch) as usize) as f64 * TICKS;
            let side =
                MOST_SIDE.min((width - ROOM).min(height - TITLE - ticks) / problem.order as f64);
            let layout = Self { across, size: [width, height], side, pitch };
            (side >= LEAST_SIDE).then_some((count.div_ceil(across * down), layout))
        });
        let why = "a puzzle does not fit on a page with its rules and its unused values; ask for a \
                   workbook or for text";
        fitting
            .min_by_key(|&(pages, _)| pages)
            .map(|(_, layout)| layout)
            .ok_or_else(|| unfit(why.into()))
    }

    pub fn tile(&self, puzzle: &Puzzle, number: usize) -> Tile {
        let &Self { size: [width, height], side, pitch, .. } = self;
        let title = format!("{number}. {}", title(puzzle));
        let (mut tile, length) = titled(&title, &Board::new(&puzzle.problem, side), None);
        let mut y = TITLE + length;
        for row in Domains::plain(&puzzle.problem).left().chunks((width / pitch) as usize) {
            for (k, value) in row.iter().enumerate() {
                let ([left, top], size) = ([k as f64 * pitch, y + 1.5], [pitch - 1.0, TICKS - 1.5]);
                tile.rectangle([left, top], size, Paint::outlined(Stroke::new(BLACK, 0.15)));
                let middle = [left + size[0] / 2.0, top + size[1] / 2.0];
                tile.text(middle, Font::new(3.2, Anchor::Middle, BLACK), &value.to_string());
            }
            y += TICKS;
        }
        for (left, top, bottom) in [(length + 4.0, TITLE, TITLE + length), (0.0, y, height)] {
            for k in 1..=((bottom - top) / RULING) as usize {
                let y = top + k as f64 * RULING;
                tile.line([left, y], [width, y], Stroke::new(0x999999, 0.1));
            }
        }
        (tile, height)
    }
}
