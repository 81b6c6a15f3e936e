//! Deductions in words.

use itertools::Itertools;

use crate::analysis::deduction::{Board, Clue, DeadEnd, Move, Reason};
use crate::analysis::requirement::Requirement;
use crate::analysis::supposition::{Supposition, Trial};
use crate::error::listed;
use crate::model::square::BLANK;
use crate::model::square::groups::arithmetic;

/// The reason for an easy or a medium move that the board has not made yet.
pub(super) fn forced(board: &Board<'_>, (cell, value): Move) -> Result<String, DeadEnd> {
    let limits = limits(board);
    Ok(match board.reason((cell, value))? {
        Reason::LastBlank(Clue { requirement, .. }) => {
            let (has, aim) = (has(board, &requirement), requirement.in_words());
            let worked = worked(&board.after((cell, value)), &requirement);
            format!("{has}, and only {value} of the unused values gives it {aim}{limits}{worked}")
        }
        Reason::OneValue(clues) if clues.is_empty() => {
            format!("it is the only unused value{limits}")
        }
        Reason::OneValue(clues) => {
            format!("{}. Only {value} is left{limits}", needs(board, &clues))
        }
        Reason::OnePlace(clues) if clues.is_empty() => format!("it has no other place{limits}"),
        Reason::OnePlace(clues) => {
            let takes = |it: &Clue| {
                format!("{} takes only {}", name(board, &it.requirement), either(&it.values))
            };
            format!(
                "it has no other place{limits}, since {}",
                clues.iter().map(takes).unique().format("; ")
            )
        }
    })
}

/// The whole argument: the cell's candidates, and what comes of each wrong one.
pub(super) fn supposed(board: &Board<'_>, supposition: &Supposition) -> Result<String, DeadEnd> {
    let Supposition { conclusion: (cell, value), trials } = supposition;
    let candidates = trials.iter().map(|trial| trial.value).chain([*value]).sorted().collect_vec();
    let (clues, candidates) = (board.needed_clues(*cell)?, either(&candidates));
    let mut sentences = vec![match &clues[..] {
        [] => format!("the unused values{} are {candidates}", limits(board)),
        [only] if only.values.len() == trials.len() + 1 => needs(board, &clues),
        _ => format!("{}. That leaves {candidates}{}", needs(board, &clues), limits(board)),
    }];
    for Trial { value, moves, end } in trials {
        sentences.push(format!("Suppose that it is {value}"));
        let mut board = board.after((*cell, *value));
        for &(cell, value) in moves {
            let (place, why) = (board.problem.place(cell), forced(&board, (cell, value))?);
            sentences.push(format!("Then {value} goes in {place}: {why}"));
            board.put((cell, value));
        }
        sentences.push(format!("But then {}", dead_end(&board, end)?));
    }
    sentences.push(format!("So it is {value}"));
    Ok(sentences.join(". "))
}

fn dead_end(board: &Board<'_>, end: &DeadEnd) -> Result<String, DeadEnd> {
    Ok(match end {
        DeadEnd::Group(group) if group.blanks(board.cells()).next().is_none() => {
            format!(
                "{} does not have {}{}",
                name(board, group),
                group.in_words(),
                worked(board, group)
            )
        }
        DeadEnd::Group(group) => {
            format!(
                "{}, and no unused values give it {}{}",
                has(board, group),
                group.in_words(),
                limits(board)
            )
        }
        DeadEnd::Cell(cell) => match &board.needed_clues(*cell)?[..] {
            [] => format!("no unused value fits the limit of {}", board.problem.place(*cell)),
            clues => {
                format!("no value fits {}: {}", board.problem.place(*cell), needs(board, clues))
            }
        },
        DeadEnd::Value(value) => format!("{value} fits none of the blanks"),
    })
}

/// What each clue asks of its cell.
fn needs(board: &Board<'_>, clues: &[Clue]) -> String {
    let need = |Clue { requirement, values, .. }: &Clue| {
        let (has, aim, values) = (has(board, requirement), requirement.in_words(), either(values));
        format!("{has}, so to have {aim} it needs {values} here")
    };
    clues.iter().map(need).join("; ")
}

/// Such as "row 2 has 9 and 4".
fn has(board: &Board<'_>, group: &Requirement) -> String {
    let name = name(board, group);
    match (&entries(board, group)[..], group.measure()) {
        ([], Some(_)) => format!("{name} is empty"),
        ([], None) => format!("{name} has two blanks in a row"),
        (entries, Some(_)) => format!("{name} has {}", listed(entries, "and")),
        (entries, None) => format!("{name} has {} next to a blank", entries[0]),
    }
}

/// The arithmetic of a full group after a colon, if it has a total.
fn worked(board: &Board<'_>, group: &Requirement) -> String {
    let worked = group.measure().map(|measure| arithmetic(measure, entries(board, group)));
    worked.map(|worked| format!(": {worked}")).unwrap_or_default()
}

fn entries(board: &Board<'_>, group: &Requirement) -> Vec<i64> {
    let cells = group.cells.iter().map(|&cell| board.cells()[cell]);
    cells.filter(|&value| value != BLANK).sorted().rev().collect()
}

fn name(board: &Board<'_>, group: &Requirement) -> String {
    board.problem.system().name(group.origin)
}

fn limits(board: &Board<'_>) -> &'static str {
    if board.problem.limits_cells() { ", within the cells' limits" } else { "" }
}

/// Such as "3, 5 or 9".
pub(super) fn either(values: &[i64]) -> String {
    listed(values, "or")
}
