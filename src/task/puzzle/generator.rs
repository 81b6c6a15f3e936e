//! Makes puzzles: it takes a square, and blanks its cells in a random order for as long as the level
//! can still solve it. What the level below can solve too is thrown away.
//!
//! So every puzzle has no given cell that its level could spare. Where a problem has few squares and few
//! blanks, all ways to blank them are tried in the end, which shows that there are no more.

use std::cell::Cell;
use std::collections::HashSet;
use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;
use itertools::Itertools;

use super::solutions::varied_squares;
use super::{check_order, deduce, explain, lost_square};
use crate::analysis::deduction::Board;
use crate::answer::{Level, Outcome, Puzzle, Puzzles};
use crate::error::Error;
use crate::macros::builders;
use crate::model::problem::Problem;
use crate::model::square::{BLANK, Square};
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::search::series::{ResumePoint, Series};
use crate::task::plan::Options;
use crate::task::solve::solve;

const MAX_PUZZLES: usize = 1000;

/// A hard puzzle needs a search through all ways to fill its blanks, which are half of its cells.
const MAX_HARD_BLANKS: usize = 49;

/// The values that the searches for one square's hard puzzle may look at: about a second's worth. A few
/// squares take far longer than most, so those are left for the next, which gets half as much again.
const FIRST_EFFORT: u64 = 1 << 28;

/// It gives up after so many squares in a row have given no new puzzle.
const PATIENCE: usize = 200;

/// It then tries all ways to blank all squares, if there are no more than these.
const MAX_WAYS: usize = 1 << 16;

/// Which [`puzzles`] to make. The same problem and options give the same ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PuzzleOptions {
    /// The default is easy.
    pub level: Level,
    /// How many, up to 1,000. The default is 1.
    pub limit: usize,
    /// Another seed gives other puzzles.
    pub seed: u64,
    /// Give each its [steps](Puzzle::steps).
    pub explain: bool,
    /// Write the solutions in text, CSV and a workbook too. JSON and sheets for print always have them.
    pub key: bool,
}

builders!(PuzzleOptions {
    with_level(level: Level),
    with_limit(limit: usize),
    with_seed(seed: u64),
    with_explain(explain: bool),
    with_key(key: bool),
});

impl Default for PuzzleOptions {
    fn default() -> Self {
        Self { level: Level::default(), limit: 1, seed: 0, explain: false, key: false }
    }
}

/// Puzzles of a problem, each with exactly one solution. They keep any cells that the problem gives.
/// `made` sees each as it is ready. Once `stop` is raised, the result has those so far.
///
/// ```
/// use subsq_sat::{Level, Problem, PuzzleOptions, Stop, puzzles};
///
/// let options = PuzzleOptions::default().with_level(Level::Medium).with_limit(2);
/// let made = puzzles(&Problem::new(4)?, &options, &Stop::new(), |_| {})?;
/// assert!(made.puzzles.len() == 2 && made.puzzles[0].given.cells().contains(&0));
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] beyond order 12, for a hard puzzle of a problem with over 49 blanks, or for a
/// limit out of range; and those of [`solve`].
pub fn puzzles(
    problem: &Problem,
    options: &PuzzleOptions,
    stop: &Stop,
    mut made: impl FnMut(&Puzzle),
) -> Result<Puzzles, Error> {
    check_order(problem)?;
    if !(1..=MAX_PUZZLES).contains(&options.limit) {
        return Err(Error::Invalid(format!("one run makes from 1 to {MAX_PUZZLES} puzzles")));
    } else if options.level == Level::Hard && problem.blanks() > MAX_HARD_BLANKS {
        return Err(Error::Invalid(format!(
            "this is too large for a hard puzzle, whose search takes up to {MAX_HARD_BLANKS} cells; \
             ask for a medium one"
        )));
    }
    let mut generator = Generator::new(problem, options, stop, &mut made);
    let (complete, reason) = match generator.run() {
        Ok(reason) => (true, reason),
        Err(Error::Stopped(reason)) => (false, Some(reason)),
        Err(error) => return Err(error),
    };
    Ok(generator.finish(complete, reason))
}

/// The puzzles of an earlier run, to write them again. Each is its [given cells](Puzzle::given) and
/// its [solution](Puzzle::square), which is shown anew to be the only one.
///
/// # Errors
///
/// [`Error::Rejected`] for a solution that fails the checker; [`Error::Invalid`] for a puzzle that has
/// another, or beyond order 12; [`Error::Stopped`] once `stop` is raised.
pub fn restore_puzzles(
    problem: &Problem,
    options: &PuzzleOptions,
    stored: impl IntoIterator<Item = (Square, Square)>,
    stop: &Stop,
) -> Result<Puzzles, Error> {
    check_order(problem)?;
    let unheard = &mut |_: &Puzzle| {};
    let mut generator = Generator::new(problem, options, stop, unheard);
    for ((given, square), number) in stored.into_iter().zip(1..) {
        let (given, problem) =
            (problem.with_marked_blanks(given), generator.at_the_residuum_of(&square)?);
        let fits = |cell: usize| match given.cells()[cell] {
            BLANK => problem.given(cell).is_none(),
            value => value == square.cells()[cell],
        };
        if given.order() != problem.order
            || !(0..problem.size()).all(fits)
            || !generator.is_solved(&problem, given.cells(), options.level)?
        {
            let level = options.level;
            return Err(Error::Invalid(format!(
                "number {number} is no {level} puzzle with one solution"
            )));
        }
        generator.add(&problem, &square, given)?;
    }
    Ok(generator.finish(true, None))
}

struct Generator<'a> {
    problem: &'a Problem,
    options: &'a PuzzleOptions,
    stop: &'a Stop,
    made: &'a mut dyn FnMut(&Puzzle),
    puzzles: Vec<Puzzle>,
    /// The residuum of each, and the least of its rotations and reflections.
    seen: HashSet<(Option<i64>, Square)>,
    /// What is left for the searches of this try.
    effort: Cell<u64>,
}

impl<'a> Generator<'a> {
    fn new(
        problem: &'a Problem,
        options: &'a PuzzleOptions,
        stop: &'a Stop,
        made: &'a mut dyn FnMut(&Puzzle),
    ) -> Self {
        let (puzzles, seen, effort) = (Vec::new(), HashSet::new(), Cell::new(u64::MAX));
        Self { problem, options, stop, made, puzzles, seen, effort }
    }

    fn finish(self, complete: bool, reason: Option<String>) -> Puzzles {
        let Self { problem, options, puzzles, .. } = self;
        Puzzles { problem: problem.clone(), puzzles, complete, reason, key: options.key }
    }

    /// Makes all that are asked for, or returns why there are no more.
    fn run(&mut self) -> Result<Option<String>, Error> {
        // Each level has squares of its own, or an easy sheet would give the harder ones away.
        let mut seeds = Rng::with_seed(self.options.seed);
        let seed = (0..self.options.level as u8).fold(self.options.seed, |_, _| seeds.u64(..));
        let mut varied = varied_squares(self.problem, seed, self.stop)?.fuse();
        let (mut met, mut rng, mut failures) = (Vec::new(), Rng::with_seed(seed), 0);
        let mut effort = FIRST_EFFORT;
        while failures < PATIENCE {
            let square = match varied.next().transpose()? {
                Some(square) => met.push_mut(square).clone(),
                None if met.is_empty() => return self.why_no_square().map(Some),
                None => met[rng.below(met.len())].clone(),
            };
            let problem = self.at_the_residuum_of(&square)?;
            self.effort.set(effort);
            match self.blanked(&problem, &square, &mut rng) {
                Err(Error::Stopped(_)) if !self.stop.is_raised() => {
                    effort = effort.saturating_add(effort / 2);
                }
                given => {
                    failures = if self.offer(&problem, &square, given?)? { 0 } else { failures + 1 }
                }
            }
            if self.puzzles.len() == self.options.limit {
                return Ok(None);
            }
        }
        self.effort.set(u64::MAX);
        let is_exhaustive = varied.next().transpose()?.is_none() && self.try_all_ways(&met)?;
        let (level, other) =
            (self.options.level, if self.puzzles.is_empty() { "" } else { "other " });
        if self.puzzles.len() == self.options.limit {
            Ok(None)
        } else if is_exhaustive {
            Ok(Some(format!("there is no {other}{level} puzzle, by an exhaustive search")))
        } else {
            Err(Error::Stopped(format!(
                "{PATIENCE} tries in a row gave no {other}{level} puzzle, which proves nothing"
            )))
        }
    }

    /// The square's cells, with as many blanked in a random order as the level can do without.
    fn blanked(
        &self,
        problem: &Problem,
        square: &Square,
        rng: &mut Rng,
    ) -> Result<Vec<i64>, Error> {
        let (mut given, mut cells) = (square.cells().to_vec(), self.blanks());
        rng.permute(&mut cells);
        for cell in cells {
            given[cell] = BLANK;
            if !self.is_solved(problem, &given, self.options.level)? {
                given[cell] = square.cells()[cell];
            }
        }
        Ok(given)
    }

    /// Offers each way to blank these squares that has no cell to spare, unless those are too many.
    fn try_all_ways(&mut self, all: &[Square]) -> Result<bool, Error> {
        let (blanks, level) = (self.blanks(), self.options.level);
        for square in all {
            let problem = self.at_the_residuum_of(square)?;
            // If the problem needs no further cell, every other way has some to spare.
            let own = problem.partial_square().cells().to_vec();
            if self.is_solved(&problem, &own, level)? {
                self.offer(&problem, square, own)?;
                continue;
            } else if (all.len() as f64) * (blanks.len() as f64).exp2() > MAX_WAYS as f64 {
                return Ok(false);
            }
            'ways: for kept in blanks.iter().copied().powerset() {
                let mut given = own.clone();
                for &cell in &kept {
                    given[cell] = square.cells()[cell];
                }
                if self.is_too_easy(&problem, &given)?
                    || !self.is_solved(&problem, &given, level)?
                {
                    continue;
                }
                for &cell in &kept {
                    let mut fewer = given.clone();
                    fewer[cell] = BLANK;
                    if self.is_solved(&problem, &fewer, level)? {
                        continue 'ways;
                    }
                }
                self.offer(&problem, square, given)?;
            }
        }
        Ok(true)
    }

    /// Takes a puzzle that its level solves, if it is wanted, new and not too easy.
    fn offer(
        &mut self,
        problem: &Problem,
        square: &Square,
        given: Vec<i64>,
    ) -> Result<bool, Error> {
        if self.puzzles.len() == self.options.limit || self.is_too_easy(problem, &given)? {
            return Ok(false);
        }
        let given = Square::new(given)?;
        if !self.seen.insert((problem.residuum, given.turned().min().expect("there are 8"))) {
            return Ok(false);
        }
        self.add(problem, square, given).map(|()| true)
    }

    fn add(&mut self, problem: &Problem, square: &Square, given: Square) -> Result<(), Error> {
        let (problem, level) = (problem.with_given(given.clone()), self.options.level);
        problem.verify(square)?;
        let mut steps = Vec::new();
        if self.options.explain {
            steps = explain(&problem, None, self.stop)?.steps;
            if steps.len() < problem.blanks() {
                return Err(self.stop.error());
            }
        }
        let ground = if level == Level::Hard { "an exhaustive search" } else { "deduction" }.into();
        let given = problem.for_the_api(given);
        let puzzle = Puzzle { problem, given, square: square.clone(), level, ground, steps };
        (self.made)(&puzzle);
        self.puzzles.push(puzzle);
        Ok(())
    }

    fn is_too_easy(&self, problem: &Problem, given: &[i64]) -> Result<bool, Error> {
        match self.options.level {
            Level::Easy => Ok(!given.contains(&BLANK)),
            Level::Medium => self.is_solved(problem, given, Level::Easy),
            Level::Hard => self.is_solved(problem, given, Level::Medium),
        }
    }

    /// Whether a level finds its way from some cells of a square to that square alone.
    fn is_solved(&self, problem: &Problem, given: &[i64], level: Level) -> Result<bool, Error> {
        if self.stop.is_raised() {
            return Err(self.stop.error());
        }
        let mut board = Board::new(problem, given);
        if deduce(&mut board, level).is_err() {
            return Err(lost_square());
        } else if board.is_full() || level != Level::Hard {
            return Ok(board.is_full());
        }
        self.has_one_square(&problem.with_given(board.square()))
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

    fn blanks(&self) -> Vec<usize> {
        (0..self.problem.size()).filter(|&cell| self.problem.given(cell).is_none()).collect()
    }

    fn at_the_residuum_of(&self, square: &Square) -> Result<Problem, Error> {
        Ok(self.problem.at(self.problem.verify(square)?))
    }

    fn why_no_square(&self) -> Result<String, Error> {
        match solve(self.problem, &Options::default(), self.stop)?.outcome {
            Outcome::Unsat { reason, .. } => Ok(format!("there is no square; {reason}")),
            _ => Err(self.stop.error()),
        }
    }
}
