//! A partial square on paper: its grid, the borders and labels of its groups, and its given cells.

use itertools::{Itertools, iproduct};

use crate::format::puzzle_file::record;
use crate::format::write::drawing::{Anchor, BLACK, Drawing, Font, Paint, Stroke};
use crate::format::write::instructions::{has_diagonals, labels_by_cell, signs};
use crate::model::problem::Problem;
use crate::model::square::{Rule, Rules};

const THIN: Stroke = Stroke::new(BLACK, 0.2);
const THICK: Stroke = Stroke::new(BLACK, 0.7);
const SIGN: Stroke = Stroke::new(BLACK, 0.45);
const SMALL: f64 = 2.3;

pub(super) struct Board<'a> {
    pub problem: &'a Problem,
    pub rules: Rules,
    pub side: f64,
    pub has_diagonals: bool,
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem, side: f64) -> Self {
        Self { problem, rules: problem.rules(), side, has_diagonals: has_diagonals(problem) }
    }

    /// With a `key`, the blanks show its values, in bold. Returns the length of its side.
    pub fn draw(&self, page: &mut Drawing, key: Option<&[i64]>) -> f64 {
        let &Self { problem, side, .. } = self;
        let (n, length) = (problem.order, side * problem.order as f64);
        for at in (1..n).map(|k| k as f64 * side) {
            page.line([at, 0.0], [at, length], THIN);
            page.line([0.0, at], [length, at], THIN);
        }
        page.rectangle([0.0, 0.0], [length, length], Paint::outlined(THICK));
        self.draw_borders(page);
        self.draw_signs(page);
        if self.has_diagonals {
            self.draw_diagonals(page);
        }
        if key.is_none() {
            self.draw_notes(page);
            page.record(record::write(problem));
        }
        let size = (0.45 * side).min(1.5 * side / problem.digits() as f64);
        let font = Font::new(size, Anchor::Middle, BLACK);
        for i in 0..n {
            for j in 0..n {
                let given = problem.given(i * n + j);
                let middle = [j, i].map(|k| (k as f64 + 0.5) * side);
                match (key, given) {
                    (None, _) => page.cell(middle, font, &given.iter().join("")),
                    (Some(_), Some(value)) => page.text(middle, font, &value.to_string()),
                    (Some(key), None) => {
                        page.text(middle, font.bold(), &key[i * n + j].to_string())
                    }
                }
            }
            page.end_row();
        }
        length
    }

    /// Around each smaller square, and between the groups of the first map with totals.
    fn draw_borders(&self, page: &mut Drawing) {
        let (n, side) = (self.problem.order, self.side);
        let Some(stated) = &self.rules.stated else { return };
        for within in stated.own_rules().iter().filter_map(|rule| rule.within) {
            let corner = [within.left, within.top].map(|k| (k - 1) as f64 * side);
            page.rectangle(corner, [within.order as f64 * side; 2], Paint::outlined(THICK));
        }
        let has_cages = |rule: &&Rule| rule.map.is_some() && rule.totals().next().is_some();
        let Some(rule) = stated.own_rules().iter().find(has_cages) else { return };
        let words: Vec<&str> = rule.words().collect();
        for (i, j) in iproduct!(0..n, 0..n) {
            let [x, y] = [j, i].map(|k| k as f64 * side);
            if j > 0 && words[i * n + j] != words[i * n + j - 1] {
                page.line([x, y], [x, y + side], THICK);
            }
            if i > 0 && words[i * n + j] != words[(i - 1) * n + j] {
                page.line([x, y], [x + side, y], THICK);
            }
        }
    }

    /// A dash crosses each corner on a diagonal, and leaves the middle of the cells clear.
    fn draw_diagonals(&self, page: &mut Drawing) {
        let (n, side) = (self.problem.order as f64, self.side);
        for corner in (0..=self.problem.order).map(|k| k as f64) {
            let [from, to] = [-0.17, 0.17].map(|it| (corner + it).clamp(0.0, n) * side);
            page.line([from, from], [to, to], THIN);
            page.line([n * side - from, from], [n * side - to, to], THIN);
        }
    }

    /// An inequality sign stands on the side that two cells share.
    fn draw_signs(&self, page: &mut Drawing) {
        let (n, side) = (self.problem.order, self.side);
        for pair in signs(self.problem) {
            let [less, more] =
                pair.map(|cell| [cell % n, cell / n].map(|k| (k as f64 + 0.5) * side));
            let [dx, dy] = [more[0] - less[0], more[1] - less[1]];
            let at = |along: f64, across: f64| {
                [less[0] + along * dx - across * dy, less[1] + along * dy + across * dx]
            };
            for across in [-0.11, 0.11] {
                page.line(at(0.41, 0.0), at(0.59, across), SIGN);
            }
        }
    }

    /// A cell's groups stand at its top, and its limit at its bottom, clear of any dash in the corner.
    fn draw_notes(&self, page: &mut Drawing) {
        let (n, side) = (self.problem.order, self.side);
        let Some(stated) = &self.rules.stated else { return };
        for (cell, groups) in labels_by_cell(self.problem).into_iter().enumerate() {
            let [x, y] = [cell % n, cell / n].map(|k| k as f64 * side);
            let limit = stated.cells.get(&cell).map(|it| it.to_string().replace('|', ","));
            for (text, below) in [(groups.join(" "), 1.8), (limit.unwrap_or_default(), side - 1.8)]
            {
                if !text.is_empty() {
                    let size = SMALL.min(1.35 * side / text.len() as f64);
                    page.text(
                        [x + 0.19 * side, y + below],
                        Font::new(size, Anchor::Start, BLACK),
                        &text,
                    );
                }
            }
        }
    }
}
