//! The library, through its public interface.

mod accounting;
mod answers;
mod checker;
mod conflicts;
mod constructions;
mod counts;
mod drawn;
mod estimates;
mod formats;
mod formulas;
mod frontier;
mod instructions;
mod limits;
mod listings;
#[cfg(feature = "html")]
mod markup;
mod melting;
mod names;
mod optima;
mod problems;
mod pupil;
mod puzzles;
mod random_problems;
mod reader;
mod relations;
mod replies;
mod stated;
mod sub_pools;
#[cfg(feature = "workbook")]
mod workbooks;

use std::time::Duration;

use subsq_sat::format::Reader;
use subsq_sat::{Answer, Error, Options, Problem, Square, Stop, Strategy, solve};

/// The paper's squares of orders 3, 4, 4, 5, 6, 7, 8 and 9.
fn paper() -> Vec<Square> {
    Reader::new(&include_bytes!("../data/squares/paper.txt")[..], None)
        .map(Result::unwrap)
        .collect()
}

/// A partial square, unless it can be read in two ways or has totals in its margins.
fn read_partial(input: &[u8], order: Option<usize>) -> Result<Square, Error> {
    let mut reader = Reader::partial(input, order);
    let square = reader.only()?;
    let is_serious =
        |doubt: &String| ["give --order", ", not ", "left out"].iter().any(|it| doubt.contains(it));
    match reader.take_assumption().filter(is_serious) {
        Some(message) => Err(Error::Parse { line: reader.line(), message }),
        None => Ok(square),
    }
}

fn problem(order: usize, residuum: impl Into<Option<i64>>) -> Problem {
    Problem::new(order).unwrap().with_residuum(residuum)
}

fn square(cells: &[i64]) -> Square {
    Square::new(cells.to_vec()).unwrap()
}

/// The problem of completing a square from the cells that are kept.
fn keeping(square: &Square, kept: impl Fn(usize) -> bool) -> Problem {
    let cells =
        square.cells().iter().enumerate().map(|(cell, &value)| if kept(cell) { value } else { 0 });
    Problem::completing(Square::new(cells.collect()).unwrap()).unwrap()
}

fn options(strategy: Strategy) -> Options {
    let mut options = Options::default();
    options.strategy = strategy;
    options
}

fn answer(problem: &Problem, options: &Options) -> Answer {
    // The limit only turns a hang into a failure.
    let answer = solve(problem, options, &Stop::new().after(Duration::from_secs(120))).unwrap();
    assert!(!answer.is_unknown(), "{problem}");
    assert!(answer.square().is_none_or(|square| square.check(&problem.rules()).is_valid()));
    answer
}
