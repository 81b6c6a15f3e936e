//! The deductions of a person with a pencil, one cell at a time. `docs/teachers.md` states them.
//!
//! A group with one or two blanks leaves them only the values that can [finish it](super::requirement).
//! Each deduction rests on the filled cells alone, with no notes from earlier steps. So it can be
//! explained by itself, and filling another cell first never spoils it.

use itertools::Itertools;

use super::propagation::Domains;
use super::requirement::Requirement;
use crate::model::problem::Problem;
use crate::model::square::{BLANK, Square};

/// A partial square of a problem, as it is being filled.
#[derive(Clone)]
pub(crate) struct Board<'a> {
    pub problem: &'a Problem,
    domains: Domains,
}

/// The values that one requirement leaves a blank.
#[derive(Clone)]
pub(crate) struct Clue {
    pub cell: usize,
    pub requirement: Requirement,
    pub values: Vec<i64>,
}

/// A cell, and the value that it must hold.
pub(crate) type Move = (usize, i64);

pub(crate) enum Reason {
    /// It is the last blank of a group.
    LastBlank(Clue),
    /// No other value passes all of these, and the cell's own limit.
    OneValue(Vec<Clue>),
    /// One of these, or a limit, keeps the value from each other blank.
    OnePlace(Vec<Clue>),
}

/// Why a board cannot be finished.
pub(crate) enum DeadEnd {
    Group(Requirement),
    Cell(usize),
    Value(i64),
}

impl<'a> Board<'a> {
    /// The problem's given cells, and those of `entries` that are not [`BLANK`].
    pub fn new(problem: &'a Problem, entries: &[i64]) -> Self {
        let mut domains = Domains::plain(problem);
        domains.totals = problem.known_totals();
        for (cell, &value) in entries.iter().enumerate().filter(|&(_, &value)| value != BLANK) {
            domains.put(cell, value);
        }
        Self { problem, domains }
    }

    pub fn cells(&self) -> &[i64] {
        self.domains.cells()
    }

    pub fn square(&self) -> Square {
        Square::new(self.cells().into()).expect("it has the problem's order")
    }

    pub fn is_full(&self) -> bool {
        !self.cells().contains(&BLANK)
    }

    pub fn put(&mut self, (cell, value): Move) {
        self.domains.put(cell, value);
    }

    pub fn after(&self, made: Move) -> Self {
        let mut board = self.clone();
        board.put(made);
        board
    }

    /// Makes a move that was forced a few moves ago. It fails if those have taken its cell or its
    /// value, since the board then has no solution.
    pub fn put_forced(&mut self, (cell, value): Move) -> Result<(), DeadEnd> {
        if self.cells()[cell] == BLANK && self.domains.left().binary_search(&value).is_ok() {
            self.put((cell, value));
        }
        if self.cells()[cell] == value { Ok(()) } else { Err(DeadEnd::Cell(cell)) }
    }

    /// The groups with one blank that only one unused value fits. The very last value needs no group.
    pub fn easy_moves(&self) -> Result<Vec<Move>, DeadEnd> {
        let clues = self.clues(1)?.into_iter().filter(|clue| clue.values.len() == 1);
        let mut moves = clues.map(|clue| (clue.cell, clue.values[0])).collect_vec();
        if let (&[_], Ok(cell)) = (self.domains.left(), self.blanks().exactly_one()) {
            moves.extend(self.domains.unused_of(cell).first().map(|&value| (cell, value)));
        }
        Ok(moves)
    }

    /// The blanks with one candidate left, and the values with one place left.
    pub fn medium_moves(&self) -> Result<Vec<Move>, DeadEnd> {
        let (blanks, mut moves) = (self.candidates()?, Vec::new());
        for &(cell, ref values) in &blanks {
            match values[..] {
                [] => return Err(DeadEnd::Cell(cell)),
                [value] => moves.push((cell, value)),
                _ => {}
            }
        }
        // A value of a pool needs no place.
        for &value in self.domains.left().iter().filter(|_| !self.problem.is_pool()) {
            let places = blanks.iter().filter(|(_, values)| values.binary_search(&value).is_ok());
            match places.at_most_one() {
                Ok(Some((cell, values))) if values.len() > 1 => moves.push((*cell, value)),
                Ok(None) => return Err(DeadEnd::Value(value)),
                _ => {}
            }
        }
        Ok(moves)
    }

    /// Each blank with its *candidates*: the unused values that its limit allows, and that can finish
    /// each of its groups with one or two blanks.
    pub fn candidates(&self) -> Result<Vec<(usize, Vec<i64>)>, DeadEnd> {
        let clues = self.clues(2)?;
        Ok(self.blanks().map(|cell| (cell, self.passing(cell, &clues))).collect())
    }

    /// The simplest reason for an easy or a medium move.
    pub fn reason(&self, (cell, value): Move) -> Result<Reason, DeadEnd> {
        if let Some(clue) =
            self.clues(1)?.into_iter().find(|it| it.cell == cell && it.values == [value])
        {
            return Ok(Reason::LastBlank(clue));
        }
        let clues = self.clues(2)?;
        if self.passing(cell, &clues).len() > 1 {
            let refuses = |clue: &&Clue| !clue.values.contains(&value);
            let refusals = clues.iter().filter(refuses).unique_by(|clue| clue.cell);
            return Ok(Reason::OnePlace(refusals.cloned().collect()));
        }
        Ok(Reason::OneValue(self.needed_clues(cell)?))
    }

    /// The clues that leave a blank its candidates, without any that the others make needless.
    pub fn needed_clues(&self, cell: usize) -> Result<Vec<Clue>, DeadEnd> {
        let mut clues = self.clues(2)?;
        clues.retain(|clue| clue.cell == cell);
        let candidates = self.passing(cell, &clues).len();
        for index in (0..clues.len()).rev() {
            let clue = clues.remove(index);
            if self.passing(cell, &clues).len() > candidates {
                clues.insert(index, clue);
            }
        }
        Ok(clues)
    }

    fn blanks(&self) -> impl Iterator<Item = usize> {
        self.cells().iter().positions(|&value| value == BLANK)
    }

    fn passing(&self, cell: usize, clues: &[Clue]) -> Vec<i64> {
        let mut values = self.domains.unused_of(cell);
        for clue in clues.iter().filter(|clue| clue.cell == cell) {
            values.retain(|value| clue.values.binary_search(value).is_ok());
        }
        values
    }

    /// What the groups with at most so many blanks say of each. A full group settles its unknown.
    fn clues(&self, most: usize) -> Result<Vec<Clue>, DeadEnd> {
        let (system, cells) = (self.problem.system(), self.cells());
        let mut totals = self.domains.totals.clone();
        for (unknown, total) in totals.iter_mut().enumerate().filter(|(_, total)| total.is_none()) {
            let mut equations = system.with(unknown);
            let full = equations.find(|it| it.cells.iter().all(|&cell| cells[cell] != BLANK));
            *total = full.map(|equation| equation.total_in(cells));
        }
        let mut clues = Vec::new();
        for requirement in system.requirements(cells, &totals) {
            let blanks = requirement.blanks(cells).take(most + 1).collect_vec();
            if blanks.len() > most {
                continue;
            }
            let Some(supported) = self.domains.supported(&requirement, &blanks) else {
                return Err(DeadEnd::Group(requirement));
            };
            for (cell, values) in supported {
                clues.push(Clue { cell, requirement: requirement.clone(), values });
            }
        }
        Ok(clues)
    }
}
