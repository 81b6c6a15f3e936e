//! What matches a sheet with its key, and says how to make it again.

use itertools::Itertools;

use crate::answer::{Level, PuzzleOptions, Puzzles};

/// Such as `4R8-EM6B5-17-3FA9`: order 4 and residuum 8; easy and medium, 6 puzzles, at most 5 blanks; seed
/// 17; and a checksum of the puzzles.
pub(super) fn of(Puzzles { problem, puzzles, options, .. }: &Puzzles) -> String {
    let letter = |level: Level| match level {
        Level::Easy => 'E',
        Level::Medium => 'M',
        Level::Hard => 'H',
        Level::Expert => 'X',
    };
    let levels: String = options.levels().into_iter().map(letter).collect();
    let residuum = problem.residuum.map(|it| format!("R{it}")).unwrap_or_default();
    let blanks = options.blanks.map(|it| format!("B{it}")).unwrap_or_default();
    let cells =
        puzzles.iter().flat_map(|puzzle| [puzzle.given.cells(), puzzle.square.cells()]).flatten();
    let checksum =
        crc32fast::hash(&cells.flat_map(|value| value.to_le_bytes()).collect_vec()) as u16;
    let (order, PuzzleOptions { limit, seed, .. }) = (problem.order, options);
    format!("{order}{residuum}-{levels}{limit}{blanks}-{seed}-{checksum:04X}")
}

/// The same as a command.
pub(super) fn recipe(Puzzles { problem, options, .. }: &Puzzles) -> String {
    let mut flags = vec![format!("--order {}", problem.order)];
    flags.extend(problem.residuum.map(|residuum| format!("--residuum {residuum}")));
    flags.extend(problem.presets().names().map(|name| format!("--{name}")));
    flags.push(format!("--level {} --limit {}", options.levels().iter().join(","), options.limit));
    flags.extend(options.blanks.map(|blanks| format!("--blanks {blanks}")));
    let has_more = !problem.stated.is_usual() || problem.given.is_some();
    format!(
        "To make these puzzles again with version {}, {}run: subsq-sat puzzle {} --seed {}",
        env!("CARGO_PKG_VERSION"),
        if has_more { "add the same problem file, values or given cells, and " } else { "" },
        flags.join(" "),
        options.seed
    )
}
