//! Solves puzzles by the deductions of `docs/teachers.md` alone, with nothing from the library.

use itertools::Itertools;
use subsq_sat::Level;

use crate::drawn::{BLANK, Drawn, allows, total};

pub struct Pupil(Drawn);

type Move = (usize, i64);

impl Pupil {
    pub fn new(drawn: &Drawn) -> Self {
        let (mut drawn, size) = (drawn.clone(), drawn.n * drawn.n);
        // A sheet prints the sum of groups that share out all values.
        for (&start, &end) in drawn.rules.iter().chain([&drawn.equations.len()]).tuple_windows() {
            let groups = drawn.equations[start..end].to_vec();
            let is_shared_out = groups.iter().flat_map(|it| it.0.clone()).sorted().eq(0..size);
            let is_one_sum = groups.iter().all(|it| it.1 && it.2 == groups[0].2);
            if is_shared_out
                && is_one_sum
                && drawn.values.len() == size
                && ["'s'", "'t'"].contains(&&groups[0].2[..])
            {
                let sum = drawn.values.iter().sum::<i64>() / groups.len() as i64;
                drawn
                    .equations
                    .iter_mut()
                    .filter(|it| it.2 == groups[0].2)
                    .for_each(|it| it.2 = sum.to_string());
            }
        }
        // An order is a rule on each two cells that follow each other.
        let pairs = |(cells, is_sum, written): (Vec<usize>, bool, String)| match &written[..] {
            "<" | ">" => {
                cells.windows(2).map(|pair| (pair.into(), is_sum, written.clone())).collect()
            }
            _ => vec![(cells, is_sum, written)],
        };
        drawn.equations = drawn.equations.into_iter().flat_map(pairs).collect();
        Self(drawn)
    }

    pub fn solves(&self, given: &[i64], level: Level) -> bool {
        let mut cells = given.to_vec();
        while cells.contains(&BLANK) {
            let forced = match level {
                Level::Easy => self.last_blank(&cells),
                _ => self.forced(&cells).expect("a puzzle has a solution").first().copied(),
            };
            match forced.or_else(|| (level == Level::Hard).then(|| self.supposed(&cells))?) {
                Some((cell, value)) => cells[cell] = value,
                None => return false,
            }
        }
        self.0.holds(&cells)
    }

    fn last_blank(&self, cells: &[i64]) -> Option<Move> {
        let in_a_group = (0..self.0.equations.len()).find_map(|group| {
            let ways = self.ways(cells, group, 1)?;
            ways.into_iter().exactly_one().ok()?.pop()
        });
        let last_value = self.0.values.iter().filter(|it| !cells.contains(it)).exactly_one().ok();
        in_a_group.or(cells.iter().position(|&it| it == BLANK).zip(last_value.copied()))
    }

    /// The medium moves, or `None` at a contradiction.
    fn forced(&self, cells: &[i64]) -> Option<Vec<Move>> {
        let (candidates, mut moves) = (self.candidates(cells)?, Vec::new());
        for (cell, values) in &candidates {
            moves.extend(
                values.first().map(|&value| (values.len() == 1).then_some((*cell, value)))?,
            );
        }
        let must_be_placed = |it: &&i64| self.0.values.len() == cells.len() && !cells.contains(it);
        for &value in self.0.values.iter().filter(must_be_placed) {
            let places = candidates.iter().filter(|it| it.1.contains(&value)).collect_vec();
            moves.extend(places.first().map(|it| (places.len() == 1).then_some((it.0, value)))?);
        }
        Some(moves.into_iter().unique().collect())
    }

    fn supposed(&self, cells: &[i64]) -> Option<Move> {
        let mut few = self.candidates(cells)?.into_iter().filter(|it| it.1.len() <= 3);
        few.find_map(|(cell, values)| {
            let moves = values.into_iter().map(|value| (cell, value));
            moves.filter(|&tried| !self.fails(&after(cells, &[tried]), 3)).exactly_one().ok()
        })
    }

    fn fails(&self, cells: &[i64], steps: usize) -> bool {
        self.forced(cells).is_none_or(|moves| {
            steps > 0 && moves.into_iter().any(|it| self.fails(&after(cells, &[it]), steps - 1))
        })
    }

    fn candidates(&self, cells: &[i64]) -> Option<Vec<(usize, Vec<i64>)>> {
        let blanks = cells.iter().positions(|&it| it == BLANK);
        let mut candidates = blanks.map(|cell| (cell, self.unused(cells, cell))).collect_vec();
        for ways in (0..self.0.equations.len()).filter_map(|group| self.ways(cells, group, 2)) {
            let own = ways.first()?.iter().map(|it| it.0).collect_vec();
            for (cell, values) in candidates.iter_mut().filter(|it| own.contains(&it.0)) {
                values.retain(|&value| ways.iter().any(|way| way.contains(&(*cell, value))));
            }
        }
        Some(candidates)
    }

    fn unused(&self, cells: &[i64], cell: usize) -> Vec<i64> {
        self.0.domains[cell].iter().copied().filter(|it| !cells.contains(it)).collect()
    }

    /// The ways to finish a group, if it has at most so many blanks and its rule says anything yet.
    fn ways(&self, cells: &[i64], group: usize, most: usize) -> Option<Vec<Vec<Move>>> {
        let (own, is_sum, written) = &self.0.equations[group];
        let blanks = own.iter().copied().filter(|&cell| cells[cell] == BLANK).collect_vec();
        let others =
            self.0.equations.iter().enumerate().filter(|&(k, it)| k != group && it.2 == *written);
        let full = others.filter(|(_, it)| it.0.iter().all(|&cell| cells[cell] != BLANK));
        let totals = full.map(|(_, it)| total(&it.0, it.1, cells)).collect_vec();
        let is_relative = allows(written, 0).is_none() && !["<", ">"].contains(&&written[..]);
        if blanks.len() > most || is_relative && totals.is_empty() {
            return None;
        }
        let is_right = |way: &Vec<Move>| {
            let cells = after(cells, way);
            let found = total(own, *is_sum, &cells);
            match &written[..] {
                "<" => cells[own[0]] < cells[own[1]],
                ">" => cells[own[0]] > cells[own[1]],
                _ if written.starts_with("different") => !totals.contains(&found),
                _ => allows(written, found).unwrap_or_else(|| found == totals[0]),
            }
        };
        let moves =
            |&cell: &usize| self.unused(cells, cell).into_iter().map(move |value| (cell, value));
        let ways = blanks.iter().map(moves).multi_cartesian_product();
        Some(ways.filter(|way| way.iter().map(|it| it.1).all_unique()).filter(is_right).collect())
    }
}

fn after(cells: &[i64], moves: &[Move]) -> Vec<i64> {
    let mut cells = cells.to_vec();
    for &(cell, value) in moves {
        cells[cell] = value;
    }
    cells
}
