//! What is to be least or greatest, and the narrower problems that ask for better.
//!
//! Each of those is a problem in its own right, whose symmetries, domains and bounds are worked out
//! anew. So no engine knows of the objective, and none can lose the best square.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::{Either, Itertools};

use super::propagation::Domains;
use crate::error::{Error, quote, unknown};
use crate::model::problem::Problem;
use crate::model::problem::builder::MAX_ORDER_WITH_DOMAINS;
use crate::model::problem::equations::{R, Target};
use crate::model::square::number_set::Term;
use crate::model::square::statement::{RESIDUUM, names};
use crate::model::square::{BLANK, NumberSet, Square};

const LARGEST: &str = "largest";
const SQUARE: &str = "square";

/// What [`optimize`](crate::optimize) minimises or maximises. It is one of these names:
///
/// - `largest`, the greatest value in the square;
/// - `r`, or another named total of the problem's rules;
/// - `square`, its cells read row by row, of which the first that differs decides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objective {
    pub(crate) name: String,
    pub(crate) is_maximum: bool,
}

/// One number of a square.
#[derive(Clone, Debug)]
pub(crate) enum Quantity {
    Largest,
    Unknown(String),
    Cell(usize),
}

impl Objective {
    /// The name of the quantity.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Minimises the quantity with this name.
    pub fn minimize(name: &str) -> Self {
        Self { name: name.trim().into(), is_maximum: false }
    }

    /// Maximises the quantity with this name.
    pub fn maximize(name: &str) -> Self {
        Self { is_maximum: true, ..Self::minimize(name) }
    }

    pub(crate) fn verb(&self) -> &'static str {
        if self.is_maximum { "maximize" } else { "minimize" }
    }

    pub(crate) fn is_square(&self) -> bool {
        self.name.eq_ignore_ascii_case(SQUARE)
    }

    /// The numbers that it compares, the most important first.
    pub(crate) fn quantities(&self, problem: &Problem) -> Result<Vec<Quantity>, Error> {
        let rules = problem.stated.rules.iter().filter(|rule| problem.has_groups(rule));
        let residuum = problem.has_residuum().then_some(RESIDUUM);
        let unknowns = residuum.into_iter().chain(names(rules)).unique().collect_vec();
        let is_named = |name: &str| name.eq_ignore_ascii_case(&self.name);
        let why = match unknowns.iter().find(|name| is_named(name)) {
            Some(name) if is_named(LARGEST) || is_named(SQUARE) => {
                format!("the rules have a total named {} too; give that another name", quote(name))
            }
            Some(&RESIDUUM) if problem.residuum.is_some() => {
                "the problem demands one residuum; leave that out".into()
            }
            Some(name) => return Ok(vec![Quantity::Unknown((*name).into())]),
            None if is_named(LARGEST) => return Ok(vec![Quantity::Largest]),
            None if is_named(SQUARE) && problem.order > MAX_ORDER_WITH_DOMAINS => {
                format!("that is limited to order {MAX_ORDER_WITH_DOMAINS}")
            }
            None if is_named(SQUARE) => {
                return Ok((0..problem.size()).map(Quantity::Cell).collect());
            }
            None => {
                let valid = [LARGEST, SQUARE].into_iter().chain(unknowns).take(20).collect_vec();
                unknown("objective", &self.name, &valid)
            }
        };
        Err(Error::Invalid(format!("cannot {} {}: {why}", self.verb(), quote(&self.name))))
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.verb(), self.name)
    }
}

/// Problems whose squares together are those that are asked for.
pub(crate) type Cases<'a> = Box<dyn Iterator<Item = Problem> + 'a>;

impl Quantity {
    /// What the checker makes it in a solution.
    pub fn of(&self, square: &Square, problem: &Problem) -> Result<i64, Error> {
        Ok(match self {
            Self::Largest => square.cells().iter().copied().fold(i64::MIN, i64::max),
            Self::Cell(cell) => square.cells()[*cell],
            Self::Unknown(name) if name == RESIDUUM => problem.verify(square)?,
            Self::Unknown(name) => square.totals(&problem.without_flags().rules())[name] as i64,
        })
    }

    /// The least and the greatest number in a range that arithmetic leaves it. An unknown that
    /// counting settles has none, since no square can be better than another.
    pub fn span(&self, problem: &Problem, range: RangeInclusive<i64>) -> Option<(i64, i64)> {
        match self {
            Self::Largest => {
                let given = (0..problem.size()).filter_map(|cell| problem.given(cell));
                let least = given.fold(problem.value(problem.size() as i64), i64::max);
                let values = problem.values().filter(|it| *it >= least && range.contains(it));
                values.minmax().into_option()
            }
            Self::Cell(cell) => {
                let domains = Domains::narrowed(problem).ok()?;
                let values = domains.of(*cell).iter().copied().filter(|it| range.contains(it));
                values.minmax().into_option()
            }
            Self::Unknown(name) => {
                let unknown = problem.unknown(name)?;
                let is_open = |&total: &i64| unknown != R || problem.is_open(total);
                let mut totals = problem.candidates_in(unknown, range).filter(is_open);
                let least = totals.next()?;
                Some((least, totals.next_back().unwrap_or(least)))
            }
        }
    }

    /// The squares in which it is from `low` to `high`, two ends of a [span](Self::span). There must
    /// be none beyond the better end.
    pub fn cases<'a>(
        &self,
        problem: &'a Problem,
        low: i64,
        high: i64,
        is_maximum: bool,
    ) -> Cases<'a> {
        let one = |case: Option<Problem>| Box::new(case.into_iter());
        match self {
            Self::Largest if is_maximum => Box::new(
                (0..problem.size()).filter_map(move |cell| problem.with_cell_in(cell, low..=high)),
            ),
            Self::Largest => {
                one(Some(problem.with_values(problem.values().filter(|&it| it <= high).collect())))
            }
            Self::Cell(cell) => one(problem.with_cell_in(*cell, low..=high)),
            // The engines for classical problems know no ranges.
            Self::Unknown(name) if name == RESIDUUM && (low == high || problem.is_classic()) => {
                let residua =
                    (low..=high).map(move |r| if is_maximum { r } else { low + high - r });
                Box::new(residua.filter(|&r| problem.is_open(r)).map(|r| problem.at(r)))
            }
            Self::Unknown(name) => {
                let Some(unknown) = problem.unknown(name) else {
                    return one(Some(problem.clone()));
                };
                let within = move |range| Problem {
                    range: Some((unknown, range)),
                    derived: Arc::default(),
                    ..problem.clone()
                };
                if !problem.system().covers.iter().any(|it| it.target == Target::Unknown(unknown)) {
                    return one(Some(within(low..=high)));
                }
                // A single total fixes the sum of all cells, which leaves a pool few sets of values.
                // The worst has the most, so it is the likeliest to have a square.
                let totals = problem.candidates_in(unknown, low..=high);
                let worst_first =
                    if is_maximum { Either::Left(totals) } else { Either::Right(totals.rev()) };
                Box::new(worst_first.map(move |total| match unknown {
                    R => problem.at(total),
                    _ => within(total..=total),
                }))
            }
        }
    }
}

impl Problem {
    fn unknown(&self, name: &str) -> Option<usize> {
        self.system().unknowns.iter().position(|other| other == name)
    }

    /// With a cell kept within a range, unless that leaves it no value.
    pub(crate) fn with_cell_in(&self, cell: usize, range: RangeInclusive<i64>) -> Option<Self> {
        let domains = Domains::plain(self);
        let values = domains.of(cell).iter().copied().filter(|it| range.contains(it)).collect_vec();
        let mut problem = Self { derived: Arc::default(), ..self.clone() };
        let limits = &mut Arc::make_mut(&mut problem.stated).cells;
        if let [only] = values[..] {
            limits.remove(&cell);
            let entry =
                |other| if other == cell { only } else { self.given(other).unwrap_or(BLANK) };
            problem.given = Some(Square::from_fn(self.order, |i, j| entry(i * self.order + j)));
        } else {
            limits.insert(cell, NumberSet(values.iter().map(|&it| Term::only(it)).collect()));
        }
        if values.is_empty() {
            return None;
        }
        // A full line settles the residuum, and then the formula is far smaller.
        Some(match problem.settled_totals().map(|totals| totals[R]) {
            Ok(Some(residuum)) => problem.at(residuum),
            _ => problem,
        })
    }
}
