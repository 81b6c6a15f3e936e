//! What the searches and arithmetic make of problems that a user states.

use itertools::Itertools;
use subsq_sat::{CountOptions, Engine, Options, Problem, Stop, Strategy, count};

use crate::{answer, options, problem};

const USUAL: &str = "on = ['rows', 'columns', 'diagonals']";

fn file(text: &str) -> Problem {
    Problem::from_toml(text).expect(text)
}

fn cells(n: usize, word: impl Fn(usize, usize) -> String) -> String {
    format!("'''\n{}\n'''", (0..n).map(|i| (0..n).map(|j| word(i, j)).join(" ")).join("\n"))
}

fn odd_primes(count: usize) -> Vec<i64> {
    (3..).filter(|k| (2..*k).all(|d| k % d != 0)).take(count).collect()
}

#[test]
fn sweeps_solve_problems_of_every_kind() {
    let boxes = cells(9, |i, j| format!("b{}{}", i / 3, j / 3));
    let chequered = cells(8, |i, j| ["odd", "even"][(i + j) % 2].into());
    let clues =
        cells(8, |i, j| if j == (3 * i) % 8 { (7 * i + 2).to_string() } else { ".".into() });
    let scattered =
        cells(30, |i, j| if i == 2 * j { (31 * i + 5).to_string() } else { ".".into() });
    let far_apart = (1..=49).map(|k| 1_000_000 - 9_000 * (k + k / 2)).collect_vec();
    let inner = "within = { top = 2, left = 2, order = 4 }";
    let texts = [
        include_str!("../../examples/sudoku.toml").into(),
        format!("order = 6\n[[rule]]\n{USUAL}\n{inner}\nresiduum = 't'"),
        format!("order = 9\n[[rule]]\nmap = {boxes}\nresiduum = 'r'"),
        format!("order = 8\ncells = {chequered}"),
        format!("order = 8\ncells = {clues}\n[[rule]]\non = ['rows']\nsum = 's'"),
        format!("order = 30\nresiduum = 400\ncells = {scattered}"),
        format!("order = 7\nvalues = {far_apart:?}"),
        format!("order = 40\nlines = []\n[[rule]]\n{USUAL}\nsum = 's'"),
    ];
    for text in texts {
        let found = answer(&file(&text), &options(Strategy::Anneal));
        assert!(found.method.contains("swaps"), "{text}");
    }
}

#[test]
fn sweeps_keep_given_cells_and_their_opposites() {
    let given = cells(8, |i, j| {
        ["60", "5", "17", "."][[0, 63, 20].iter().position(|&it| it == 8 * i + j).unwrap_or(3)]
            .into()
    });
    let problem = file(&format!("order = 8\ncells = {given}")).with_associated(true);
    assert_eq!(answer(&problem, &options(Strategy::Anneal)).square().unwrap().cells()[43], 48);
}

#[test]
fn parity_goes_in_steps_of_the_values() {
    let primes = file(&format!("order = 6\nvalues = {:?}", odd_primes(36)));
    let why = primes.excluded().unwrap();
    assert!(why.contains("divide each value by 2") && why.contains("sum 1273"), "{why}");

    let mut others = odd_primes(37);
    others.remove(35);
    let found = answer(&file(&format!("order = 6\nvalues = {others:?}")), &Options::default());
    assert!(found.square().is_some());
}

#[test]
fn an_unknown_that_no_number_fits_is_arithmetic() {
    let text = format!(
        "order = 6\n[[rule]]\n{USUAL}\nwithin = {{ top = 1, left = 1, order = 3 }}\nresiduum = 't'\n"
    );
    let odd = (0..36).map(|k| 2 * k + 1).collect_vec();
    let problem = file(&format!("values = {odd:?}\n{text}[[rule]]\non = ['rows']\nresiduum = 't'"));
    assert!(problem.excluded().unwrap().contains("no number fits"));
    assert_eq!(file(&format!("values = {odd:?}\n{text}")).excluded(), None);
}

/// 8 times the 3,600 of OEIS A027567.
#[test]
fn implied_sums_count_the_ordinary_pandiagonal_squares_of_order_5() {
    let lines = "on = ['rows', 'columns', 'diagonals', 'broken-diagonals']";
    let problem = file(&format!("order = 5\nlines = []\n[[rule]]\n{lines}\nsum = 65"));
    let counted = count(&problem, &CountOptions::default(), &Stop::new(), |_| {}).unwrap();
    assert_eq!((counted.all, counted.distinct), (28_800, Some(3_600)));
}

#[test]
fn every_order_below_13_is_decided_for_pandiagonal_squares() {
    // Orders 4, 8 and 12 take the solver, and have tests of their own.
    for order in [1, 2, 3, 5, 6, 7, 9, 10, 11] {
        let found = answer(&problem(order, None).with_pandiagonal(true), &Options::default());
        assert_eq!(found.square().is_none(), [2, 3, 6].contains(&order));
        assert_eq!(found.engine == Engine::Anneal, order == 9, "{order}");
    }
}
