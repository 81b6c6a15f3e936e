//! Whether a level solves a puzzle.

use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};

use super::lost_square;
use crate::analysis::deduction::{Board, DeadEnd, Move};
use crate::analysis::supposition::MAX_MOVES;
use crate::answer::Level;
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::{BLANK, Square};
use crate::run::stop::Stop;
use crate::search::series::{ResumePoint, Series};

/// The moves that a level sees with no supposition.
pub(super) fn forced_moves(board: &Board<'_>, level: Level) -> Result<Vec<Move>, DeadEnd> {
    if level == Level::Easy { board.easy_moves() } else { board.medium_moves() }
}

/// Makes those moves until none is left.
pub(super) fn deduce(board: &mut Board<'_>, level: Level) -> Result<(), DeadEnd> {
    loop {
        let moves = forced_moves(board, level)?;
        if moves.is_empty() {
            return Ok(());
        }
        moves.into_iter().try_for_each(|forced| board.put_forced(forced))?;
    }
}

/// Judges the puzzles that have one square as a solution.
pub(super) struct Judge<'a> {
    /// The problem, at the residuum of that square.
    pub problem: Problem,
    pub square: &'a Square,
    stop: &'a Stop,
    /// The values that its searches may still look at.
    effort: Cell<u64>,
}

impl<'a> Judge<'a> {
    pub fn new(
        problem: &Problem,
        square: &'a Square,
        effort: u64,
        stop: &'a Stop,
    ) -> Result<Self, Error> {
        Ok(Self {
            problem: problem.at(problem.verify(square)?),
            square,
            stop,
            effort: effort.into(),
        })
    }

    /// Whether a level finds its way from these cells to the square, and to no other.
    pub fn solves(&self, given: &[i64], level: Level) -> Result<bool, Error> {
        let mut board = Board::new(&self.problem, given);
        loop {
            if self.stop.is_raised() {
                return Err(self.stop.error());
            }
            deduce(&mut board, level).map_err(|_| lost_square())?;
            let supposition = match level {
                _ if board.is_full() => return Ok(true),
                Level::Easy | Level::Medium => return Ok(false),
                Level::Hard => board.supposition(self.square.cells(), MAX_MOVES),
                Level::Expert => {
                    return self.has_one_square(&self.problem.with_given(board.square()));
                }
            };
            let Some(found) = supposition.map_err(|_| lost_square())? else { return Ok(false) };
            board.put(found.conclusion);
        }
    }

    /// Whether these cells leave something to do that the level below cannot.
    pub fn needs(&self, given: &[i64], level: Level) -> Result<bool, Error> {
        match Level::all().take_while(|&other| other < level).last() {
            Some(below) => Ok(!self.solves(given, below)?),
            None => Ok(given.contains(&BLANK)),
        }
    }

    /// It is stopped too once the effort is used up.
    fn has_one_square(&self, problem: &Problem) -> Result<bool, Error> {
        // With no given cell, a square's rotations are squares too.
        if problem.kind().is_blank() {
            return Ok(false);
        }
        let proceed = &|work: usize| {
            self.effort.update(|left| left.saturating_sub(work as u64));
            self.effort.get() > 0 && !self.stop.is_raised()
        };
        let series = Series::new(problem, &[problem.residuum], false, proceed);
        let (series, mut found) = (series.ok_or_else(|| self.stop.error())?, 0);
        for unit in 0..series.units(0) {
            let flow = series.visit(0, unit, &mut ResumePoint::new(), proceed, &mut |_| {
                found += 1;
                if found > 1 { Break(()) } else { Continue(()) }
            });
            if found > 1 {
                return Ok(false);
            } else if flow.is_break() || !proceed(problem.size()) {
                return Err(self.stop.error());
            }
        }
        Ok(found == 1)
    }
}
