//! A problem's formula as a value, to which you can add clauses of your own.
//!
//! ```
//! use subsq_sat::formula::Formula;
//! use subsq_sat::{Encoding, Line, Problem, Stop};
//!
//! let mut formula = Formula::new(&Problem::new(3)?, Encoding::Network)?;
//! formula.add_clause([formula.on_line(Line::Row(0), 9)?])?;
//! assert_eq!(formula.count(1, &Stop::new())?.squares, 4);
//! # Ok::<(), subsq_sat::Error>(())
//! ```
//!
//! Your clauses need not be symmetric, so a [`Formula`] has exactly one model of the cells for each
//! square. Nothing here takes an [`Encoder`] or any options, so no broken symmetry, complement or
//! free diagonal can reach it. Its results name no [`Problem`] either: "none" is about your clauses
//! too.

use std::io::Write;
use std::ops::{ControlFlow, Not};
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use varisat::{Lit, Var};

use super::blocking::{self, CellCube};
use super::cnf::{Bit, Names};
use super::dimacs::checksum::Checksum;
use super::dimacs::header::{self, Purpose};
use super::dimacs::write_held;
use super::encode::{Encoder, Encoding, Load};
use super::recipe::{Encoded, Recipe};
use super::solver::incremental::{Kept, Verdict};
use super::solver::session::{Finding, Proof, Session};
use crate::analysis::symmetry::Symmetries;
use crate::answer::squares::verified;
use crate::answer::{Outcome, Squares};
use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::square::{Line, Square};
use crate::run::stop::Stop;
use crate::run::threads::each;

/// A variable of a [`Formula`], or with `!` its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal(Lit);

impl Literal {
    /// The literal that has this number in a dump. There is none for 0, or beyond the variables that
    /// any formula can have.
    pub fn from_dimacs(number: i32) -> Option<Self> {
        let exists = (1..=Var::max_count()).contains(&(number.unsigned_abs() as usize));
        exists.then(|| Self(Lit::from_dimacs(number as isize)))
    }

    /// Its number in a dump: negative for a negation.
    pub fn to_dimacs(self) -> i32 {
        self.0.to_dimacs() as i32
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// How many squares satisfy a [`Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// Each square counts once, whatever values your own variables can take with it.
    pub squares: u64,
    /// If false, the count was stopped and `squares` is a lower bound.
    pub complete: bool,
}

/// The result of solving a [`Formula`] under assumptions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Assumed {
    /// If this says that there is no square, it means none that satisfies the assumptions.
    pub outcome: Outcome,
    /// With "none", some assumptions that already have no square, in the order given. They need not be
    /// minimal. If there are none, the clauses alone have no square.
    pub core: Vec<Literal>,
}

/// The CNF of a problem, with any clauses added since. Rows and columns count from 0.
#[derive(Clone, Debug)]
pub struct Formula {
    problem: Problem,
    encoder: Encoder,
    encoded: Arc<Encoded>,
    /// Stands for the constants that the encoder has folded away.
    truth: Lit,
    /// Of the problem's own clauses.
    checksum: u32,
    kept: Kept,
    /// Those of the problem's variables, once they are asked for.
    names: Arc<OnceLock<Names>>,
}

impl Formula {
    /// The formula whose models are the problem's solutions, unless memory could not hold it.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if it would not fit in memory.
    pub fn new(problem: &Problem, encoding: Encoding) -> Result<Self, Error> {
        Ok(Self::new_until(problem, encoding, &Stop::new())?.expect("nothing calls it off"))
    }

    /// The same, or `None` if `stop` is raised before it is complete.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if it would not fit in memory.
    pub fn new_until(
        problem: &Problem,
        encoding: Encoding,
        stop: &Stop,
    ) -> Result<Option<Self>, Error> {
        let encoder = Encoder { encoding, break_symmetry: false, ..Encoder::default() };
        encoder.check_size(problem, None, Load::racing(1), stop)?;
        let recipe = &Recipe::from(encoder);
        let Some(mut encoded) = recipe.formula(problem, &|| !stop.is_raised())? else {
            return Ok(None);
        };
        let truth = Var::from_index(encoded.shape.size.variables).positive();
        encoded.shape.size.variables += 1;
        encoded.push(&[truth]);
        let checksum =
            Checksum::of(&header::statement(problem, recipe, None), &encoded.clauses, &[]);
        Ok(Some(Self {
            problem: problem.clone(),
            encoder,
            kept: Kept::new(&encoded),
            encoded: encoded.into(),
            truth,
            checksum,
            names: Arc::default(),
        }))
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.encoded.shape.size.variables
    }

    /// The clauses: the problem's, and then yours.
    pub fn clauses(&self) -> impl Iterator<Item = impl Iterator<Item = Literal>> {
        self.encoded.clauses.iter().map(|clause| clause.iter().copied().map(Literal))
    }

    /// "This cell holds `value`", which is false for a value that is not the problem's.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no such cell.
    pub fn holds(&self, row: usize, column: usize, value: i64) -> Result<Literal, Error> {
        let cell = self.cell(row, column)?;
        let variable = self.encoded.shape.grid.numbering.holds(cell, value);
        Ok(self.literal(variable.map_or(Bit::FALSE, |var| Bit::Lit(var.positive()))))
    }

    /// "This cell holds `threshold` or more".
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no such cell.
    pub fn at_least(&self, row: usize, column: usize, threshold: i64) -> Result<Literal, Error> {
        let cell = &self.encoded.shape.grid.cells[self.cell(row, column)?];
        Ok(self.literal(cell.map(|rank| self.problem.value(rank)).at_least(threshold)))
    }

    /// "`value` lies on this line". It must be a row, a column, or a line that has a residuum.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for any other line.
    pub fn on_line(&self, line: Line, value: i64) -> Result<Literal, Error> {
        let n = self.problem.order;
        let cells =
            Line::with_broken_diagonals(n).contains(&line).then(|| line.cells(n).collect_vec());
        let group = cells.and_then(|cells| self.encoded.shape.grid.groups.get(&cells));
        let group = group
            .ok_or_else(|| Error::Invalid(format!("{line:?} is no line of {}", self.problem)))?;
        Ok(self.literal(self.problem.rank(value).map_or(Bit::FALSE, |rank| group.has(rank))))
    }

    /// What a literal means, in the notation of `dimacs --names`. The names count rows and columns
    /// from 1. The first call encodes the problem once more.
    ///
    /// ```
    /// use subsq_sat::formula::Formula;
    /// use subsq_sat::{Encoding, Problem};
    ///
    /// let formula = Formula::new(&Problem::new(3)?, Encoding::Network)?;
    /// let literal = formula.at_least(0, 1, 7)?;
    /// assert_eq!(formula.name(!literal)?, "not cell(1,2)>=7");
    /// assert_eq!(formula.named("cell(1,2)>=7"), Some(literal));
    /// # Ok::<(), subsq_sat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a literal beyond the variables of this formula.
    pub fn name(&self, literal: Literal) -> Result<String, Error> {
        let lit = self.own([literal])?[0];
        let not = if lit.is_negative() { "not " } else { "" };
        Ok(match lit.index().checked_sub(self.truth.index()) {
            None => format!("{not}{}", self.names()[lit.index()]),
            Some(0) => format!("{not}true"),
            Some(index) => format!("{not}added({index})"),
        })
    }

    /// The variable of the problem that has this name, if there is one.
    pub fn named(&self, name: &str) -> Option<Literal> {
        self.names().get_index_of(name).map(|index| Literal(Var::from_index(index).positive()))
    }

    /// A new variable.
    pub fn fresh(&mut self) -> Literal {
        Arc::make_mut(&mut self.encoded).shape.size.variables += 1;
        Literal(Var::from_index(self.variables() - 1).positive())
    }

    /// Demands that at least one of these literals, all of this formula, holds.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a literal beyond the variables of this formula.
    pub fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Result<(), Error> {
        let mut clause = self.own(literals)?;
        // Strict DIMACS has no opposite literals, and checkers disagree about empty clauses.
        if clause.is_empty() {
            clause.push(!self.truth);
        }
        if clause.iter().map(|lit| lit.var()).all_unique() {
            Arc::make_mut(&mut self.encoded).push(&clause);
        }
        Ok(())
    }

    /// Finds a verified square that satisfies all clauses, or a checked proof that none does.
    ///
    /// # Errors
    ///
    /// [`Error::Unconfirmed`] or [`Error::Rejected`] if a proof or a square fails its check.
    pub fn solve(&self, seed: u64, stop: &Stop) -> Result<Outcome, Error> {
        let Some(mut session) = Session::new(&self.encoded, Proof::Checked(None), seed, stop)?
        else {
            return Ok(Outcome::stopped(stop));
        };
        Ok(match session.solve(&[])? {
            Finding::Square(square) => {
                self.problem.verify(&square).map(|_| Outcome::Sat(square))?
            }
            Finding::Refuted if session.confirm(stop, || true)?.is_some() => Outcome::refuted(true),
            Finding::Refuted | Finding::Stopped => Outcome::stopped(stop),
        })
    }

    /// The same for the squares in which all `assumptions` hold. A core is checked with its proof.
    ///
    /// The solver is kept for the next call with the same seed, which may have more clauses. So the
    /// square that a call finds depends on the calls before it. A stopped call loses the solver.
    ///
    /// ```
    /// use subsq_sat::formula::Formula;
    /// use subsq_sat::{Encoding, Outcome, Problem, Stop};
    ///
    /// let formula = Formula::new(&Problem::new(3)?, Encoding::Network)?;
    /// let (corner, centre) = (formula.holds(0, 0, 6)?, formula.holds(1, 1, 6)?);
    /// assert!(matches!(formula.solve_assuming([corner], 0, &Stop::new())?.outcome, Outcome::Sat(_)));
    /// assert!(formula.solve_assuming([corner, centre], 0, &Stop::new())?.core.contains(&centre));
    /// # Ok::<(), subsq_sat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a literal beyond the variables of this formula; and those of
    /// [`Self::solve`].
    pub fn solve_assuming(
        &self,
        assumptions: impl IntoIterator<Item = Literal>,
        seed: u64,
        stop: &Stop,
    ) -> Result<Assumed, Error> {
        let (assumptions, mut core) = (self.own(assumptions)?, Vec::new());
        let outcome = match self.kept.solve(&self.encoded, &assumptions, seed, stop)? {
            Some(Verdict::Square(square)) => {
                self.problem.verify(&square).map(|_| Outcome::Sat(square))?
            }
            Some(Verdict::Core(failed)) => {
                core.extend(assumptions.into_iter().filter(|it| failed.contains(it)).map(Literal));
                Outcome::refuted(true)
            }
            None => Outcome::stopped(stop),
        };
        Ok(Assumed { outcome, core })
    }

    /// Counts the squares that satisfy all clauses, by blocking clauses on this many threads.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if the solvers would not fit in memory; [`Error::Unconfirmed`] or
    /// [`Error::Rejected`] if a proof or a square fails its check.
    pub fn count(&self, threads: usize, stop: &Stop) -> Result<Solutions, Error> {
        self.encoder.check_size(&self.problem, None, Load::enumerating(threads, true), stop)?;
        let count = |cube: CellCube, stop: &Stop| {
            let mut squares = 0;
            let complete = self.squares_in(vec![cube], stop).show(|_, _| {
                squares += 1;
                ControlFlow::Continue(())
            })?;
            Ok(Solutions { squares, complete })
        };
        let parts = each(self.cubes().into_iter(), threads, stop, count)?;
        Ok(Solutions {
            squares: parts.iter().map(|part| part.squares).sum(),
            complete: parts.iter().all(|part| part.complete),
        })
    }

    /// The verified squares that satisfy all clauses so far. Any error comes as the last item.
    pub fn squares(&self, stop: &Stop) -> Squares {
        self.squares_in(self.cubes(), stop)
    }

    /// Shows `found` each verified square that satisfies all clauses, with its residuum, until
    /// that breaks. Returns false if `stop` came before the end of the list and before a break.
    ///
    /// # Errors
    ///
    /// [`Error::Unconfirmed`] or [`Error::Rejected`] if a proof or a square fails its check.
    pub fn list(
        &self,
        stop: &Stop,
        found: impl FnMut(&Square, i64) -> ControlFlow<()>,
    ) -> Result<bool, Error> {
        self.squares(stop).show(found)
    }

    /// Writes a dump that [`dimacs::decode`](crate::dimacs::decode) reads. With any clause of
    /// yours it counts as edited, so that its refutation is never taken for the problem's.
    ///
    /// # Errors
    ///
    /// [`Error::Io`] if a write fails.
    pub fn write_plain(&self, out: impl Write) -> Result<(), Error> {
        self.dump(Purpose::Solving, out)
    }

    /// The same as [`Self::write_plain`], and names the cell variables for a model counter.
    ///
    /// # Errors
    ///
    /// [`Error::Io`] if a write fails.
    pub fn write_projected(&self, out: impl Write) -> Result<(), Error> {
        self.dump(Purpose::Counting, out)
    }

    /// The verified square of a model from any solver, given as its DIMACS literals. Variables
    /// that it leaves out are false, and it must satisfy every clause.
    ///
    /// # Errors
    ///
    /// [`Error::Model`] if it falsifies a clause or names an unknown variable; [`Error::Rejected`]
    /// if its square fails the checker.
    pub fn decode(&self, model: impl IntoIterator<Item = i32>) -> Result<Square, Error> {
        let mut values = vec![false; self.variables()];
        for number in model.into_iter().filter(|&number| number > 0) {
            *values
                .get_mut(number as usize - 1)
                .ok_or_else(|| Error::Model(format!("there is no variable {number}")))? = true;
        }
        let is_false = |lit: &Lit| values[lit.index()] != lit.is_positive();
        let falsified = self.encoded.clauses.iter().position(|clause| clause.iter().all(is_false));
        if let Some(index) = falsified {
            return Err(Error::Model(format!("it falsifies clause {}", index + 1)));
        }
        let square = self.encoded.shape.grid.numbering.decode(|var| values[var.index()])?;
        self.problem.verify(&square).map(|_| square)
    }

    fn dump(&self, purpose: Purpose, out: impl Write) -> Result<(), Error> {
        let Self { problem, encoder, encoded, checksum, .. } = self;
        let recipe = &Recipe::from(*encoder);
        write_held(problem, recipe, encoded, *checksum, purpose, out, &Stop::new()).map(drop)
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let recipe = Recipe { names: true, ..self.encoder.into() };
            let shape = recipe.stream(&self.problem, None, &mut |_| {}, &|| true);
            shape.ok().flatten().expect("nothing is added, and nothing calls it off").names
        })
    }

    /// Each of these literals once, if all are of this formula.
    fn own(&self, literals: impl IntoIterator<Item = Literal>) -> Result<Vec<Lit>, Error> {
        let literals = literals.into_iter().map(|Literal(lit)| lit).unique().collect_vec();
        match literals.iter().find(|lit| lit.index() >= self.variables()) {
            Some(lit) => Err(Error::Invalid(format!("literal {lit} belongs to another formula"))),
            None => Ok(literals),
        }
    }

    fn cell(&self, row: usize, column: usize) -> Result<usize, Error> {
        let n = self.problem.order;
        if row >= n || column >= n {
            return Err(Error::Invalid(format!(
                "order {n} has no cell ({row}, {column}); both count from 0"
            )));
        }
        Ok(row * n + column)
    }

    fn literal(&self, bit: Bit) -> Literal {
        Literal(match bit {
            Bit::Lit(lit) => lit,
            Bit::Const(value) => self.truth ^ !value,
        })
    }

    fn cubes(&self) -> Vec<CellCube> {
        if blocking::is_endless(&self.problem) {
            return vec![CellCube::new()];
        }
        blocking::cubes(&self.problem, &Symmetries::trivial(self.problem.order))
    }

    fn squares_in(&self, cubes: Vec<CellCube>, stop: &Stop) -> Squares {
        let (formula, own) = (Arc::clone(&self.encoded), stop.clone());
        let models = move |cube| blocking::models(Arc::clone(&formula), cube, true, own.clone());
        Squares::new(verified(
            self.problem.clone(),
            cubes.into_iter().flat_map(models),
            stop.clone(),
        ))
    }
}
