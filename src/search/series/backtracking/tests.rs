//! Tables against the walk without them, unit by unit.

use std::ops::ControlFlow::Continue;

use fastrand::Rng;
use itertools::Itertools;

use super::{Choices, Completion};
use crate::analysis::symmetry::Symmetries;
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::budget::unlimited;
use crate::run::random::PortableRng;

/// The squares of a unit, and how often the walk was left and taken up again.
fn squares(completion: &Completion, choices: &Choices, unit: usize) -> (Vec<Square>, usize) {
    let (mut squares, mut resume_point, mut pauses) = (Vec::new(), Vec::new(), 0);
    let mut keep = |square, _| {
        squares.push(square);
        Continue(())
    };
    while completion.visit(choices, unit, &mut resume_point, &|_| false, &mut keep).is_break() {
        pauses += 1;
    }
    squares.sort();
    (squares, pauses)
}

/// The orbits and the pauses with tables, or `None` if the problem has no tables.
fn compare(file: &str, every: usize, rng: &mut Rng) -> Option<(usize, usize)> {
    let problem = Problem::from_toml(file).expect(file);
    let completion = unlimited(|it| Completion::new(&problem, Symmetries::of(&problem, it)?, it));
    let plain = Choices { cases: None, ..completion.choices(problem.residuum)? };
    let cases = completion.cases(&plain.ranks, &plain.totals, f64::INFINITY)?;
    let mut tabled =
        Choices { cases: Some(cases), ranks: plain.ranks.clone(), totals: plain.totals.clone() };
    tabled.shuffle(rng);
    let (mut orbits, mut all_pauses) = (0, 0);
    for unit in (0..completion.units()).step_by(every) {
        let (found, pauses) = squares(&completion, &tabled, unit);
        assert_eq!(found, squares(&completion, &plain, unit).0, "unit {unit} of\n{file}");
        (orbits, all_pauses) = (orbits + found.len(), all_pauses + pauses);
    }
    Some((orbits, all_pauses))
}

fn pick<'a>(words: &[&'a str], rng: &mut Rng) -> &'a str {
    words[rng.below(words.len())]
}

fn draw(n: usize, rng: &mut Rng) -> String {
    let grid = |cells: Vec<String>| cells.chunks(n).map(|row| row.join(" ")).join("\n");
    let mut values = (1..=n * n + rng.below(3)).collect_vec();
    let mut file = format!("order = {n}\nvalues = '1..{}'\n", values.len());
    let lines = ["'rows'", "'rows', 'columns'", "'rows', 'columns', 'diagonals'", "'diagonals'"];
    file += &format!("lines = [{}]\n", pick(&lines, rng));
    if rng.below(3) == 0 {
        file += &format!("residuum = {}\n", 4 + rng.below(5));
    }
    rng.permute(&mut values);
    let given = if n == 3 { rng.below(3) } else { 8 };
    let mut cells = values[..given].iter().map(usize::to_string).collect_vec();
    cells.resize_with(n * n, || pick(&[".", ".", ".", "odd"], rng).into());
    if n == 3 && given == 0 {
        cells.fill(".".into());
    }
    rng.permute(&mut cells);
    file += &format!("cells = '''\n{}\n'''\n", grid(cells));
    for _ in 0..rng.below(3) {
        let mut words = vec!["a".to_owned(), "b".to_owned()];
        words.resize_with(n * n, || pick(&[".", ".", "a", "b"], rng).into());
        rng.permute(&mut words);
        let total = pick(&["residuum = 'r'", "residuum = 's'", "sum = 's'", "residuum = 5"], rng);
        file += &format!("[[rule]]\nmap = '''\n{}\n'''\n{total}\n", grid(words));
    }
    file
}

#[test]
fn tables_lose_no_square_of_random_problems() {
    let (mut rng, mut solvable) = (Rng::with_seed(1686), 0);
    for n in [3, 4].into_iter().cycle().take(200) {
        let compared = compare(&draw(n, &mut rng), 1, &mut rng);
        solvable += usize::from(compared.is_some_and(|(orbits, _)| orbits > 0));
    }
    assert!(solvable >= 30, "{solvable}");
}

#[test]
fn a_walk_through_tables_goes_on_where_it_was_left() {
    let half = ". 21 . 18 . 30\n28 . . . 12 .\n. 31 . 19 . 15\n10 . 23 . . .\n. 29 . . 6 17\n35 . . 25 . .";
    let files = [
        (format!("order = 6\nresiduum = 18\ncells = '''\n{half}\n'''"), 17),
        ("order = 4\nvalues = '1..17'".into(), 37),
    ];
    for (file, every) in files {
        let (orbits, pauses) = compare(&file, every, &mut Rng::with_seed(0)).unwrap();
        assert!(orbits > 0 && pauses > 0, "{orbits}, {pauses}");
    }
}

#[test]
fn tables_take_the_most_values_that_a_set_has_room_for() {
    let file = |greatest| {
        format!("order = 3\nvalues = '1..{greatest}'\ncells = '''\n. 9 2\n. . .\n8 . .\n'''")
    };
    let rng = &mut Rng::with_seed(0);
    assert!(compare(&file(67), 1, rng).is_some_and(|(orbits, _)| orbits > 0));
    assert_eq!(compare(&file(68), 1, rng), None);
}
