//! Deductions in words.

use itertools::Itertools;

use crate::analysis::deduction::{Board, Clue, DeadEnd, Move, Reason};
use crate::error::listed;
use crate::model::problem::Problem;
use crate::model::square::BLANK;
use crate::model::square::groups::arithmetic;

/// The reason for a move that the board has not made yet.
pub(super) fn deduction(board: &Board<'_>, value: i64, reason: &Reason) -> String {
    let name = |clue: &Clue| board.problem.system().name(clue.requirement.origin);
    let entries = |clue: &Clue| {
        let cells = clue.requirement.cells.iter().map(|&cell| board.cells()[cell]);
        cells.filter(|&value| value != BLANK).sorted().rev().collect_vec()
    };
    let has = |clue: &Clue| match (&entries(clue)[..], clue.requirement.measure()) {
        ([], Some(_)) => format!("{} is empty", name(clue)),
        ([], None) => format!("{} has a blank next to this cell", name(clue)),
        (entries, Some(_)) => format!("{} has {}", name(clue), listed(entries, "and")),
        (entries, None) => format!("{} has {} next to this cell", name(clue), entries[0]),
    };
    let limits = if board.problem.limits_cells() { ", within the cells' limits" } else { "" };
    match reason {
        Reason::LastBlank(clue) => {
            let (aim, all) =
                (clue.requirement.in_words(), entries(clue).into_iter().chain([value]));
            let worked = clue.requirement.measure().map(|it| format!(": {}", arithmetic(it, all)));
            let (has, worked) = (has(clue), worked.unwrap_or_default());
            format!("{has}, and only {value} of the unused values gives it {aim}{limits}{worked}")
        }
        Reason::OneValue(clues) if clues.is_empty() => {
            format!("it is the only unused value{limits}")
        }
        Reason::OneValue(clues) => {
            let needs = clues.iter().map(|clue| {
                let (values, aim) = (either(&clue.values), clue.requirement.in_words());
                format!("{}, so to have {aim} it needs {values} here", has(clue))
            });
            format!("{}. Only {value} is left{limits}", needs.format("; "))
        }
        Reason::OnePlace(clues) if clues.is_empty() => format!("it has no other place{limits}"),
        Reason::OnePlace(clues) => {
            let takes =
                clues.iter().map(|it| format!("{} takes only {}", name(it), either(&it.values)));
            format!("it has no other place{limits}, since {}", takes.unique().format("; "))
        }
    }
}

/// What comes of trying a value: these moves, and then a dead end.
pub(super) fn trial(problem: &Problem, value: i64, moves: &[Move], end: &DeadEnd) -> String {
    let steps =
        moves.iter().map(|&(cell, value)| format!("{value} goes in {}; ", problem.place(cell)));
    let end = match end {
        DeadEnd::Group(it) => {
            format!("{} cannot have {}", problem.system().name(it.origin), it.in_words())
        }
        DeadEnd::Cell(cell) => format!("no value fits {}", problem.place(*cell)),
        DeadEnd::Value(value) => format!("{value} has no place"),
    };
    let then = if moves.is_empty() { "" } else { "then " };
    format!("With {value} there, {}{then}{end}", steps.format(""))
}

/// Such as "3, 5 or 9".
pub(super) fn either(values: &[i64]) -> String {
    listed(values, "or")
}
