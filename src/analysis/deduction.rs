//! The deductions of a person with a pencil, one cell at a time.
//!
//! They are those of the [domains](super::propagation): a group with one or two blanks leaves them only the
//! values that can finish it. Each rests on the filled cells alone, with no notes from earlier steps.
//! So it can be explained by itself, and filling another cell first never spoils it.

use itertools::Itertools;

use super::propagation::Domains;
use super::remainder::Remainder;
use crate::model::problem::Problem;
use crate::model::problem::equations::Target;
use crate::model::square::Square;

/// A partial square of a problem, as it is being filled.
#[derive(Clone)]
pub(crate) struct Board<'a> {
    pub problem: &'a Problem,
    domains: Domains,
}

/// The values that one equation leaves a blank.
#[derive(Clone)]
pub(crate) struct Clue {
    /// An index into the problem's equations.
    pub equation: usize,
    pub total: i64,
    pub values: Vec<i64>,
}

pub(crate) struct Deduction {
    pub cell: usize,
    pub value: i64,
    pub reason: Reason,
}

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
    Equation { equation: usize, total: i64 },
    Cell(usize),
    Value(i64),
}

impl<'a> Board<'a> {
    /// The problem's given cells, and those of `entries` that are not 0.
    pub fn new(problem: &'a Problem, entries: &[i64]) -> Self {
        let mut domains = Domains::plain(problem);
        let unknowns = 0..problem.system().unknowns.len();
        domains.totals = unknowns.map(|it| problem.total(Target::Unknown(it))).collect();
        for (cell, &value) in entries.iter().enumerate().filter(|&(_, &value)| value != 0) {
            domains.put(cell, value);
        }
        Self { problem, domains }
    }

    /// 0 is a blank.
    pub fn cells(&self) -> &[i64] {
        self.domains.cells()
    }

    pub fn square(&self) -> Square {
        Square::new(self.cells().into()).expect("it has the problem's order")
    }

    pub fn is_full(&self) -> bool {
        !self.cells().contains(&0)
    }

    pub fn put(&mut self, cell: usize, value: i64) {
        self.domains.put(cell, value);
    }

    /// A group with one blank that only one unused value fits. The very last value needs no group.
    pub fn easy_step(&mut self) -> Result<Option<Deduction>, DeadEnd> {
        for (cell, clue) in self.clues(1)? {
            if let [value] = clue.values[..] {
                return Ok(Some(Deduction { cell, value, reason: Reason::LastBlank(clue) }));
            }
        }
        Ok(match (self.domains.left(), self.cells().iter().position(|&it| it == 0)) {
            (&[value], Some(cell)) if self.domains.of(cell).contains(&value) => {
                Some(Deduction { cell, value, reason: Reason::OneValue(Vec::new()) })
            }
            _ => None,
        })
    }

    /// An easy step, or else a blank with one value left, or a value with one place left.
    pub fn medium_step(&mut self) -> Result<Option<Deduction>, DeadEnd> {
        if let Some(step) = self.easy_step()? {
            return Ok(Some(step));
        }
        let clues = self.clues(2)?;
        let blanks = self.choices_by(&clues);
        for &(cell, ref values) in &blanks {
            match values[..] {
                [] => return Err(DeadEnd::Cell(cell)),
                [value] => {
                    let mut needed = about(&clues, cell).cloned().collect_vec();
                    for index in (0..needed.len()).rev() {
                        let clue = needed.remove(index);
                        if self.passing(cell, needed.iter()).len() > 1 {
                            needed.insert(index, clue);
                        }
                    }
                    return Ok(Some(Deduction { cell, value, reason: Reason::OneValue(needed) }));
                }
                _ => {}
            }
        }
        // A value of a pool needs no place.
        for &value in self.domains.left().iter().filter(|_| !self.problem.is_pool()) {
            let places = blanks.iter().filter(|(_, values)| values.contains(&value));
            let cell = match places.at_most_one() {
                Ok(Some(&(cell, _))) => cell,
                Ok(None) => return Err(DeadEnd::Value(value)),
                Err(_) => continue,
            };
            let refusal = |blank| about(&clues, blank).find(|clue| !clue.values.contains(&value));
            let refusals = blanks.iter().filter_map(|&(blank, _)| refusal(blank));
            let reason = Reason::OnePlace(refusals.unique_by(|it| it.equation).cloned().collect());
            return Ok(Some(Deduction { cell, value, reason }));
        }
        Ok(None)
    }

    /// Each blank, with the values that its groups of one or two blanks leave it.
    pub fn choices(&mut self) -> Result<Vec<(usize, Vec<i64>)>, DeadEnd> {
        let clues = self.clues(2)?;
        Ok(self.choices_by(&clues))
    }

    fn choices_by(&self, clues: &[(usize, Clue)]) -> Vec<(usize, Vec<i64>)> {
        let blanks = self.cells().iter().positions(|&value| value == 0);
        blanks.map(|cell| (cell, self.passing(cell, about(clues, cell)))).collect()
    }

    fn passing<'b>(&self, cell: usize, clues: impl Iterator<Item = &'b Clue>) -> Vec<i64> {
        let mut values = self.domains.of(cell).to_vec();
        values.retain(|value| self.domains.left().contains(value));
        for clue in clues {
            values.retain(|value| clue.values.contains(value));
        }
        values
    }

    /// What the equations with at most so many blanks say of each. A full group settles its unknown.
    fn clues(&mut self, most: usize) -> Result<Vec<(usize, Clue)>, DeadEnd> {
        let (mut clues, mut short) = (Vec::new(), Vec::new());
        for (index, equation) in self.problem.system().equations.iter().enumerate() {
            if equation.cells.iter().filter(|&&cell| self.cells()[cell] == 0).count() > most {
                continue;
            }
            let rest = Remainder::new(equation, self.cells());
            if let (Target::Unknown(unknown), []) = (equation.target, &rest.blanks[..]) {
                self.domains.totals[unknown].get_or_insert(rest.known);
            }
            short.push((index, equation.target, rest));
        }
        for (equation, target, rest) in short {
            let Some(total) = self.domains.total(target) else { continue };
            let Some(supported) = self.domains.supported(&rest, total) else { continue };
            if supported.iter().any(Vec::is_empty) {
                return Err(DeadEnd::Equation { equation, total });
            }
            for (&cell, values) in rest.blanks.iter().zip(supported) {
                clues.push((cell, Clue { equation, total, values }));
            }
        }
        Ok(clues)
    }
}

fn about(clues: &[(usize, Clue)], cell: usize) -> impl Iterator<Item = &Clue> {
    clues.iter().filter(move |it| it.0 == cell).map(|it| &it.1)
}
