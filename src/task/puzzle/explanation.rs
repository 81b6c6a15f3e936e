//! Deductions in words.

use itertools::Itertools;

use crate::analysis::deduction::{Board, Clue, DeadEnd, Deduction, Reason};
use crate::error::listed;
use crate::model::problem::Problem;
use crate::model::square::groups::arithmetic;

/// The reason for a step that the board has not taken yet.
pub(super) fn deduction(board: &Board<'_>, step: &Deduction) -> String {
    let system = board.problem.system();
    let name = |clue: &Clue| system.name(system.equations[clue.equation].origin);
    let entries = |clue: &Clue| {
        let cells = system.equations[clue.equation].cells.iter().map(|&cell| board.cells()[cell]);
        cells.filter(|&value| value != 0).sorted().rev().collect_vec()
    };
    let has = |clue: &Clue| match &entries(clue)[..] {
        [] => format!("{} is empty", name(clue)),
        entries => format!("{} has {}", name(clue), listed(entries, "and")),
    };
    let measure = |clue: &Clue| system.equations[clue.equation].measure;
    let limits = if board.problem.limits_cells() { ", within the cells' limits" } else { "" };
    let value = step.value;
    match &step.reason {
        Reason::LastBlank(clue) => format!(
            "{}, and only {value} of the unused values gives it the {} {}{limits}: {}",
            has(clue),
            measure(clue),
            clue.total,
            arithmetic(measure(clue), entries(clue).into_iter().chain([value]))
        ),
        Reason::OneValue(clues) if clues.is_empty() => {
            format!("it is the only unused value{limits}")
        }
        Reason::OneValue(clues) => {
            let needs = clues.iter().map(|clue| {
                let (values, measure) = (either(&clue.values), measure(clue));
                format!("{}, so the {measure} {} needs {values} here", has(clue), clue.total)
            });
            format!("{}. Only {value} is left{limits}", needs.format("; "))
        }
        Reason::OnePlace(clues) if clues.is_empty() => format!("it has no other place{limits}"),
        Reason::OnePlace(clues) => {
            let takes =
                clues.iter().map(|it| format!("{} takes only {}", name(it), either(&it.values)));
            format!("it has no other place{limits}, since {}", takes.format("; "))
        }
    }
}

/// What comes of trying a value: these steps, and then a dead end.
pub(super) fn trial(problem: &Problem, value: i64, taken: &[Deduction], end: &DeadEnd) -> String {
    let steps =
        taken.iter().map(|step| format!("{} goes in {}; ", step.value, problem.place(step.cell)));
    let end = match *end {
        DeadEnd::Equation { equation, total } => {
            let equation = &problem.system().equations[equation];
            let name = problem.system().name(equation.origin);
            format!("{name} cannot have the {} {total}", equation.measure)
        }
        DeadEnd::Cell(cell) => format!("no value fits {}", problem.place(cell)),
        DeadEnd::Value(value) => format!("{value} has no place"),
    };
    let then = if taken.is_empty() { "" } else { "then " };
    format!("With {value} there, {}{then}{end}", steps.format(""))
}

/// Such as "3, 5 or 9".
pub(super) fn either(values: &[i64]) -> String {
    listed(values, "or")
}
