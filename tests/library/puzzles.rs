//! Puzzles and hints, against backtracking and a solver by hand that share nothing with the generator.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;
use subsq_sat::{
    Level, Problem, Puzzle, PuzzleOptions, Puzzles, Square, Standing, Stop, explain, hint, puzzles,
};

use crate::drawn::{BLANK, Drawn, KINDS, draw_with, lines};
use crate::pupil::Pupil;
use crate::{problem, square};

const LEVELS: [Level; 4] = [Level::Easy, Level::Medium, Level::Hard, Level::Expert];

fn made(problem: &Problem, level: Level, limit: usize, seed: u64) -> Puzzles {
    let options = PuzzleOptions::default().with_level(level).with_limit(limit).with_seed(seed);
    puzzles(problem, &options.with_explain(true), &Stop::new(), |_| {}).unwrap()
}

fn plain(n: usize) -> Drawn {
    let values = (1..=(n * n) as i64).collect_vec();
    let all = KINDS[..3].iter().flat_map(|kind| lines(kind, [0, 0, n], n));
    let equations = all.map(|line| (line, false, "'r'".into())).collect();
    let (file, domains) = (String::new(), vec![values.clone(); n * n]);
    Drawn { n, file, values, domains, equations, rules: Vec::new() }
}

/// Up to two ways to fill the blanks. It takes the group with the fewest first.
fn solutions(drawn: &Drawn, cells: &mut [i64]) -> usize {
    let blanks = |group: &[usize]| group.iter().filter(|&&cell| cells[cell] == BLANK).count();
    if !drawn.holds(cells) {
        return 0;
    }
    let open = drawn.equations.iter().map(|it| &it.0).filter(|group| blanks(group) > 0);
    let shortest = open.min_by_key(|group| blanks(group)).into_iter().flatten().copied();
    let Some(cell) = shortest.chain(0..cells.len()).find(|&cell| cells[cell] == BLANK) else {
        return 1;
    };
    let mut found = 0;
    for &value in &drawn.domains[cell] {
        if found < 2 && !cells.contains(&value) {
            cells[cell] = value;
            found += solutions(drawn, cells);
            cells[cell] = BLANK;
        }
    }
    found
}

fn check(drawn: &Drawn, puzzle: &Puzzle) {
    let mark = |&value: &i64| if value == puzzle.problem.blank() { BLANK } else { value };
    let (given, n) = (puzzle.given.cells().iter().map(mark).collect_vec(), drawn.n);
    let drawn = &mut drawn.clone();
    for (.., written) in drawn.equations.iter_mut().filter(|it| it.2 == "'r'") {
        *written = puzzle.problem.residuum().unwrap().to_string();
    }
    let context = format!("{puzzle}\n{}\n{}", puzzle.given, drawn.file);
    assert_eq!(solutions(drawn, &mut given.to_vec()), 1, "{context}");
    let mut cells = given.to_vec();
    for step in &puzzle.steps {
        let cell = (step.row - 1) * n + step.column - 1;
        assert_eq!(std::mem::replace(&mut cells[cell], step.value), BLANK, "{context}");
    }
    assert_eq!(cells, puzzle.square.cells(), "{context}");
    assert_eq!(
        puzzle.steps.iter().map(|step| step.level).max(),
        Some(Some(puzzle.level)),
        "{context}"
    );
    let (pupil, below) = (Pupil::new(drawn), LEVELS.iter().rfind(|&&it| it < puzzle.level));
    let is_solved = |cells: &[i64], level: Level| match level {
        Level::Expert => solutions(drawn, &mut cells.to_vec()) == 1,
        _ => pupil.solves(cells, level),
    };
    assert!(is_solved(&given, puzzle.level), "{context}");
    assert!(below.is_none_or(|&below| !is_solved(&given, below)), "{context}");
    let added = (0..n * n).filter(|&cell| given[cell] != BLANK && drawn.domains[cell].len() > 1);
    for cell in added.filter(|_| n <= 4) {
        let mut fewer = given.to_vec();
        fewer[cell] = BLANK;
        assert!(!is_solved(&fewer, puzzle.level), "{context}");
    }
}

#[test]
fn plain_puzzles_have_one_solution_their_level_and_no_twin() {
    let cases = [(4, 4, 8), (5, 4, 2), (6, 3, 2), (9, 2, 1)];
    for (n, levels, limit) in cases {
        let drawn = plain(n);
        for &level in &LEVELS[..levels] {
            let (made, mut seen) = (made(&problem(n, None), level, limit, 1), BTreeSet::new());
            assert!(made.complete && made.puzzles.len() == limit);
            for puzzle in &made.puzzles {
                check(&drawn, puzzle);
                let mut given = puzzle.given.cells().to_vec();
                assert!(!seen.contains(&given));
                for turn in 0..8 {
                    given = drawn.turned(&given)[turn % 2].clone();
                    seen.insert(given.clone());
                }
            }
        }
    }
}

#[test]
fn any_problem_file_gives_puzzles_or_a_reason() {
    let (mut rng, mut counts) = (Rng::with_seed(33), [0; 4]);
    for (round, n) in [2, 3, 2, 3, 4].into_iter().cycle().take(200).enumerate() {
        let drawn = draw_with(&mut rng, n, round % 3 / 2, round % 7 < 5);
        let made = made(&Problem::from_toml(&drawn.file).unwrap(), LEVELS[round % 4], 2, 0);
        assert_eq!(made.reason.is_some(), made.puzzles.len() < 2, "{}", drawn.file);
        for puzzle in &made.puzzles {
            check(&drawn, puzzle);
            counts[round % 4] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 2), "{counts:?}");
}

#[test]
fn levels_hold_in_a_large_pool_and_with_each_kind_of_relation() {
    let lines_of = |kind: &str| lines(kind, [0, 0, 4], 4);
    let cases = [
        ("values = '1..80'", Vec::new(), ""),
        ("[[rule]]\non = 'neighbours'\nresiduum = '2..15'", lines_of("neighbours"), "'2..15'"),
        ("[[rule]]\non = 'diagonals'\nincreasing = true", lines_of("diagonals"), "<"),
        ("[[rule]]\non = 'rows'\nsum = 'different'", lines_of("rows"), "different"),
    ];
    for (text, groups, written) in cases {
        let mut drawn = Drawn { file: format!("order = 4\n{text}"), ..plain(4) };
        if groups.is_empty() {
            drawn.values = (1..=80).collect();
            drawn.domains = vec![drawn.values.clone(); 16];
        }
        drawn
            .equations
            .extend(groups.into_iter().map(|it| (it, text.contains("sum"), written.into())));
        for &level in &LEVELS[..3] {
            let made = made(&Problem::from_toml(&drawn.file).unwrap(), level, 1, 2);
            check(&drawn, &made.puzzles[0]);
        }
    }
}

#[test]
fn a_graded_sheet_of_an_own_square_keeps_to_its_blanks() {
    let own = &crate::paper()[1];
    let options = PuzzleOptions::default().with_level(Level::Hard).with_limit(5);
    for blanks in [None, Some(3), Some(8)] {
        let options = options.clone().with_further_levels(&LEVELS[..2]).with_blanks(blanks);
        let problem = Problem::completing(own.clone()).unwrap();
        let made = puzzles(&problem, &options, &Stop::new(), |_| {}).unwrap().puzzles;
        assert!(made.iter().map(|it| it.level).eq([0, 0, 1, 1, 2].map(|k| LEVELS[k])));
        for Puzzle { given, square, level, problem, .. } in &made {
            let cells =
                given.cells().iter().map(|&it| if it == 0 { BLANK } else { it }).collect_vec();
            let mut drawn = plain(4);
            drawn
                .equations
                .iter_mut()
                .for_each(|it| it.2 = problem.residuum().unwrap().to_string());
            assert!(square == own && Pupil::new(&drawn).solves(&cells, *level));
            assert!(
                (1..=blanks.unwrap_or(16))
                    .contains(&cells.iter().filter(|&&it| it == BLANK).count())
            );
        }
    }
    let wrong = Problem::completing(square(&(1..=9).collect_vec())).unwrap();
    let error = puzzles(&wrong, &options, &Stop::new(), |_| {}).unwrap_err().to_string();
    assert!(error.contains("row 1 has residuum 2"), "{error}");
}

#[test]
fn a_seed_gives_the_same_puzzles_again() {
    let givens = |seed| {
        let made = made(&problem(5, None), Level::Medium, 2, seed).puzzles;
        made.into_iter().map(|puzzle| puzzle.given).collect_vec()
    };
    assert!(givens(7) == givens(7) && givens(7) != givens(8));
}

#[test]
fn no_puzzle_is_said_only_with_a_ground() {
    let nearly_full = Problem::completing(square(&[6, 9, 2, 3, 0, 0, 8, 1, 4])).unwrap();
    let none = made(&nearly_full, Level::Medium, 1, 0);
    assert!(none.complete && none.reason.unwrap().contains("no medium puzzle, by an exhaustive"));
    assert!(made(&problem(4, 11), Level::Easy, 1, 0).reason.unwrap().contains("no square"));
    let stop = Stop::new();
    stop.cancel();
    let stopped = puzzles(&problem(5, None), &PuzzleOptions::default(), &stop, |_| {}).unwrap();
    assert!(!stopped.complete && stopped.puzzles.is_empty());
    assert!(puzzles(&problem(13, None), &PuzzleOptions::default(), &stop, |_| {}).is_err());
}

#[test]
fn a_hint_names_exactly_the_wrong_entries() {
    let stop = Stop::new();
    for level in LEVELS {
        let puzzle = made(&problem(4, None), level, 1, 3).puzzles.remove(0);
        let blanks = puzzle.given.cells().iter().positions(|&value| value == 0).collect_vec();
        let mut entries = puzzle.square.cells().to_vec();
        entries.swap(blanks[0], blanks[1]);
        entries[blanks[2]] = 99;
        entries[blanks[3]] = 0;
        let found = hint(&puzzle.problem, Some(&square(&entries)), &stop).unwrap();
        assert_eq!(found.status, Standing::Wrong);
        assert_eq!(found.wrong, blanks[..3].iter().map(|k| (k / 4 + 1, k % 4 + 1)).collect_vec());
        let solved = hint(&puzzle.problem, Some(&puzzle.square), &stop).unwrap();
        assert!(solved.status == Standing::Solved && solved.steps.is_empty());
    }
}

#[test]
fn any_partial_square_gets_a_hint() {
    let stop = Stop::new();
    let top = |row: [i64; 4]| Square::new([&row[..], &[0; 12]].concat()).unwrap();
    let doomed = Problem::completing(top([16, 15, 14, 13])).unwrap().with_residuum(8);
    let found = hint(&doomed, None, &stop).unwrap();
    assert!(found.status == Standing::Wrong && found.wrong.iter().all(|&(row, _)| row == 1));
    let open = Problem::completing(top([1, 6, 0, 0])).unwrap();
    let found = explain(&open, None, &stop).unwrap();
    assert!(found.status == Standing::Solved && open.verify(&found.given).is_ok());
    assert_eq!(found.steps[0].level, None);
}

#[test]
fn a_hint_names_a_wrong_line_and_never_a_trusted_cell() {
    let top = |row: [i64; 4]| Square::new([&row[..], &[0; 12]].concat()).unwrap();
    let problem = Problem::completing(top([3, 0, 13, 0])).unwrap().with_residuum(6);
    let found = hint(&problem, Some(&top([3, 9, 13, 2])), &Stop::new()).unwrap();
    assert!(found.message.starts_with("row 1 has residuum 5, not 6"), "{}", found.message);
    assert_eq!((found.wrong, found.given), (vec![(1, 2), (1, 4)], top([3, 0, 13, 0])));

    let (mut rng, mut blamed) = (Rng::with_seed(5), 0);
    for _ in 0..12 {
        let mut entries = vec![0; 16];
        for cell in [1, 5, 6, 8, 15] {
            entries[cell] = rng.i64(1..=16);
        }
        let found = hint(&problem, Some(&square(&entries)), &Stop::new()).unwrap();
        assert!(found.wrong.iter().all(|(i, j)| entries[4 * (i - 1) + j - 1] != 0));
        assert_eq!(found.wrong.is_empty(), found.status != Standing::Wrong);
        blamed += usize::from(found.message.contains("cannot all be right"));
    }
    assert!(blamed > 0);
}

#[test]
fn the_levels_of_one_seed_share_no_solution() {
    for n in [4, 5] {
        let all = LEVELS.iter().flat_map(|&level| made(&problem(n, None), level, 3, 1).puzzles);
        assert!(all.map(|puzzle| puzzle.square).all_unique());
    }
}

#[test]
fn stored_puzzles_are_restored_only_if_they_have_one_solution() {
    let (problem, stop) = (Problem::new(4).unwrap(), &Stop::new());
    let options = PuzzleOptions::default().with_level(Level::Expert).with_limit(3);
    let made = puzzles(&problem, &options, stop, |_| {}).unwrap();
    let restore = |stored: Vec<_>| subsq_sat::restore_puzzles(&problem, &options, stored, stop);
    let stored: Vec<_> =
        made.puzzles.iter().map(|it| (it.given.clone(), it.square.clone())).collect();
    assert_eq!(serde_json::json!(restore(stored.clone()).unwrap()), serde_json::json!(made));

    let (given, square) = stored[0].clone();
    let mut fewer = given.cells().to_vec();
    *fewer.iter_mut().find(|value| **value != 0).unwrap() = 0;
    assert!(restore(vec![(subsq_sat::Square::new(fewer).unwrap(), square)]).is_err());
    assert!(restore(vec![(given, stored[1].1.clone())]).is_err());
}
