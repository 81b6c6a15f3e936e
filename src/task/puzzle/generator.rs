//! Makes puzzles: it takes a square, and blanks its cells in a random order for as long as the level
//! can still solve it. What the level below can solve too is thrown away.
//!
//! So every puzzle has no given cell that its level could spare, unless its blanks are limited. Where a
//! problem has few squares and few blanks, all ways to blank them are tried in the end, which shows that
//! there are no more.

use std::collections::HashSet;

use fastrand::Rng;
use itertools::{Either, Itertools};

use super::levels::Judge;
use super::solutions::varied_squares;
use super::{check_order, explain};
use crate::answer::{Level, Outcome, Puzzle, PuzzleOptions, Puzzles};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::{BLANK, Square};
use crate::run::random::PortableRng;
use crate::run::stop::Stop;
use crate::task::plan::Options;
use crate::task::solve::solve;

/// An expert's puzzle needs a search through all ways to fill its blanks, which are half of its cells.
const MAX_EXPERT_CELLS: usize = 49;

/// The values that the searches for one such puzzle may look at: about a second's worth. A few squares
/// take far longer than most, so those are left for the next, which gets half as much again.
const FIRST_EFFORT: u64 = 1 << 28;

/// It gives up after so many squares in a row have given no new puzzle.
const PATIENCE: usize = 200;

/// With a limit on the blanks, it settles for an easier puzzle after so many.
const PATIENCE_WITH_FEW_BLANKS: usize = 4;

/// After giving up it tries all ways to blank all squares, if there are no more than these.
const MAX_WAYS: usize = 1 << 16;

/// Puzzles of a problem, each with exactly one solution. They keep any cells that the problem gives. If
/// it gives all of them, that square is the solution of every puzzle.
///
/// `made` sees each puzzle as it is ready. Once `stop` is raised, the result has those so far.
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
/// [`Error::Invalid`] beyond order 12, for the expert level with over 49 cells to fill, for an option out
/// of range, or for a full square that is no solution; and those of [`solve`].
pub fn puzzles(
    problem: &Problem,
    options: &PuzzleOptions,
    stop: &Stop,
    mut made: impl FnMut(&Puzzle),
) -> Result<Puzzles, Error> {
    let mut generator = Generator::new(problem, options, stop, &mut made)?;
    if options.levels().contains(&Level::Expert) && generator.problem.blanks() > MAX_EXPERT_CELLS {
        return Err(Error::Invalid(format!(
            "this is too large for an expert puzzle, whose search takes up to {MAX_EXPERT_CELLS} cells; \
             ask for a hard one"
        )));
    }
    let (mut complete, mut reasons) = (true, Vec::new());
    for (count, level) in options.level_of_each().dedup_with_count() {
        match generator.run(level, generator.puzzles.len() + count) {
            Ok(reason) => reasons.extend(reason),
            Err(Error::Stopped(reason)) => {
                complete = false;
                reasons.push(reason);
            }
            Err(error) => return Err(error),
        }
    }
    let reason = (!reasons.is_empty()).then(|| reasons.iter().unique().join("; "));
    Ok(Puzzles { complete, reason, ..Puzzles::new(problem, options, generator.puzzles) })
}

/// The puzzles of an earlier run, to write them again. Each is its [given cells](Puzzle::given) and
/// its [solution](Puzzle::square), which is shown anew to be the only one. Its level is found anew too.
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
    let unheard = &mut |_: &Puzzle| {};
    let mut generator = Generator::new(problem, options, stop, unheard)?;
    let mut least_levels = options.level_of_each().filter(|_| options.blanks.is_some());
    for ((given, square), number) in stored.into_iter().zip(1..) {
        let judge = Judge::new(&generator.problem, &square, u64::MAX, stop)?;
        let given = problem.with_marked_blanks(given);
        let fits = |cell: usize| match given.cells()[cell] {
            BLANK => judge.problem.given(cell).is_none(),
            value => value == square.cells()[cell],
        };
        let is_sound = given.order() == problem.order && (0..problem.size()).all(fits);
        let least = least_levels.next().unwrap_or_default();
        let mut levels = Level::all().filter(|&level| is_sound && level >= least);
        let level = loop {
            let unfit =
                || Error::Invalid(format!("number {number} is not a puzzle with one solution"));
            let level = levels.next().ok_or_else(unfit)?;
            if judge.solves(given.cells(), level)? {
                break level;
            }
        };
        generator.add(&judge, given, level)?;
    }
    Ok(Puzzles::new(problem, options, generator.puzzles))
}

struct Generator<'a> {
    /// The problem, without its given cells if those are a whole square.
    problem: Problem,
    own_square: Option<Square>,
    options: &'a PuzzleOptions,
    stop: &'a Stop,
    made: &'a mut dyn FnMut(&Puzzle),
    puzzles: Vec<Puzzle>,
    /// The residuum of each, and the least of its rotations and reflections.
    seen: HashSet<(Option<i64>, Square)>,
}

impl<'a> Generator<'a> {
    fn new(
        problem: &Problem,
        options: &'a PuzzleOptions,
        stop: &'a Stop,
        made: &'a mut dyn FnMut(&Puzzle),
    ) -> Result<Self, Error> {
        check_order(problem)?;
        options.check()?;
        let own_square = problem.given.clone().filter(|_| problem.blanks() == 0);
        if let Some(Err(error)) = own_square.as_ref().map(|square| problem.verify(square)) {
            return Err(Error::Invalid(format!(
                "cannot make puzzles from the given square: {error}"
            )));
        }
        let (problem, puzzles, seen) = (problem.for_puzzles(), Vec::new(), HashSet::new());
        Ok(Self { problem, own_square, options, stop, made, puzzles, seen })
    }

    /// Adds puzzles of a level until there are as many as `wanted` in all, or returns why there are no more.
    fn run(&mut self, level: Level, wanted: usize) -> Result<Option<String>, Error> {
        // Each level has squares of its own, or an easy sheet would give the harder ones away.
        let mut seeds = Rng::with_seed(self.options.seed);
        let seed = (0..level as u8).fold(self.options.seed, |_, _| seeds.u64(..));
        let (problem, stop, known) = (&self.problem.clone(), self.stop, self.puzzles.len());
        let mut varied = match self.own_square.clone() {
            Some(square) => Either::Left([Ok(square)].into_iter()),
            None => Either::Right(varied_squares(problem, seed, stop)?.fuse()),
        };
        let (mut met, mut rng, mut failures) = (Vec::new(), Rng::with_seed(seed), 0);
        let mut effort = FIRST_EFFORT;
        while failures < PATIENCE && self.puzzles.len() < wanted {
            let square = match varied.next().transpose()? {
                Some(square) => met.push_mut(square).clone(),
                None if met.is_empty() => return self.why_no_square().map(Some),
                None => met[rng.below(met.len())].clone(),
            };
            let judge = Judge::new(problem, &square, effort, stop)?;
            match self.blanked(&judge, level, &mut rng) {
                Err(Error::Stopped(_)) if !stop.is_raised() => {
                    effort = effort.saturating_add(effort / 2)
                }
                given => {
                    let is_lenient =
                        self.options.blanks.is_some() && failures >= PATIENCE_WITH_FEW_BLANKS;
                    let (given, needed) = (given?, if is_lenient { Level::Easy } else { level });
                    let is_taken =
                        judge.needs(&given, needed)? && self.offer(&judge, given, level)?;
                    failures = if is_taken { 0 } else { failures + 1 };
                }
            }
        }
        let is_exhaustive = self.puzzles.len() < wanted
            && self.options.blanks.is_none()
            && varied.next().transpose()?.is_none()
            && self.try_all_ways(&met, level, wanted)?;
        let other = if self.puzzles.len() == known { "" } else { "other " };
        if self.puzzles.len() == wanted {
            Ok(None)
        } else if is_exhaustive {
            Ok(Some(format!("there is no {other}{level} puzzle, by an exhaustive search")))
        } else {
            Err(Error::Stopped(format!(
                "{PATIENCE} tries in a row gave no {other}{level} puzzle, but there may be one"
            )))
        }
    }

    /// The square's cells, with as many blanked in a random order as the level can do without. If those are
    /// too many, the ones that matter least to the level are filled in again.
    fn blanked(&self, judge: &Judge<'_>, level: Level, rng: &mut Rng) -> Result<Vec<i64>, Error> {
        let solution = judge.square.cells();
        let (mut given, mut cells) = (solution.to_vec(), self.blanks());
        rng.permute(&mut cells);
        for &cell in &cells {
            given[cell] = BLANK;
            if !judge.solves(&given, level)? {
                given[cell] = solution[cell];
            }
        }
        let most = self.options.blanks.unwrap_or(usize::MAX);
        for needed in Level::all().rev().filter(|&needed| needed <= level) {
            for &cell in &cells {
                if given[cell] == BLANK && given.iter().filter(|&&it| it == BLANK).count() > most {
                    given[cell] = solution[cell];
                    if !judge.needs(&given, needed)? {
                        given[cell] = BLANK;
                    }
                }
            }
        }
        Ok(given)
    }

    /// Offers each way to blank these squares that has no cell to spare, unless those are too many.
    fn try_all_ways(&mut self, all: &[Square], level: Level, wanted: usize) -> Result<bool, Error> {
        let (blanks, own) = (self.blanks(), self.problem.partial_square());
        for square in all {
            let judge = Judge::new(&self.problem, square, u64::MAX, self.stop)?;
            // If the problem needs no further cell, every other way has some to spare.
            let optional = if judge.solves(own.cells(), level)? { &[] } else { &blanks[..] };
            if (all.len() as f64) * (optional.len() as f64).exp2() > MAX_WAYS as f64 {
                return Ok(false);
            }
            'ways: for kept in optional.iter().copied().powerset() {
                let mut given = own.cells().to_vec();
                for &cell in &kept {
                    given[cell] = square.cells()[cell];
                }
                if self.puzzles.len() == wanted {
                    return Ok(false);
                } else if !judge.needs(&given, level)? || !judge.solves(&given, level)? {
                    continue;
                }
                for &cell in &kept {
                    let mut fewer = given.clone();
                    fewer[cell] = BLANK;
                    if judge.solves(&fewer, level)? {
                        continue 'ways;
                    }
                }
                self.offer(&judge, given, level)?;
            }
        }
        Ok(true)
    }

    /// Takes a puzzle that its level solves, if it is new.
    fn offer(&mut self, judge: &Judge<'_>, given: Vec<i64>, level: Level) -> Result<bool, Error> {
        let given = Square::new(given)?;
        if !self.seen.insert((judge.problem.residuum, given.turned().min().expect("there are 8"))) {
            return Ok(false);
        }
        self.add(judge, given, level).map(|()| true)
    }

    fn add(&mut self, judge: &Judge<'_>, given: Square, level: Level) -> Result<(), Error> {
        let (problem, square) = (judge.problem.with_given(given.clone()), judge.square.clone());
        problem.verify(&square)?;
        let mut steps = Vec::new();
        if self.options.explain {
            steps = explain(&problem, None, self.stop)?.steps;
            if steps.len() < problem.blanks() {
                return Err(self.stop.error());
            }
        }
        let ground =
            if level == Level::Expert { "an exhaustive search" } else { "deduction" }.into();
        let given = problem.for_the_api(given);
        let puzzle = Puzzle { problem, given, square, level, ground, steps };
        (self.made)(&puzzle);
        self.puzzles.push(puzzle);
        Ok(())
    }

    fn blanks(&self) -> Vec<usize> {
        (0..self.problem.size()).filter(|&cell| self.problem.given(cell).is_none()).collect()
    }

    fn why_no_square(&self) -> Result<String, Error> {
        match solve(&self.problem, &Options::default(), self.stop)?.outcome {
            Outcome::Unsat { reason, .. } => Ok(format!("there is no square; {reason}")),
            _ => Err(self.stop.error()),
        }
    }
}
