//! Any order, any residuum; and the proof that no pandiagonal square has order 6.

use itertools::{Itertools, iproduct};
use subsq_sat::{Line, LineKind, Options, Problem, Rule, Stop, Strategy, construct_for, spectrum};

use crate::{answer, options, problem};

#[test]
fn the_bounds_are_exact_to_order_16() {
    for n in 7..=16_i64 {
        let residua =
            spectrum(&problem(n as usize, None), &Options::default(), &Stop::new(), |_| {})
                .unwrap()
                .residua;
        let found = residua.iter().filter(|it| it.square().is_some()).filter_map(|it| it.residuum);
        let expected = match n % 2 {
            0 => ((3 * n + 3) / 4..=n * n + 1 - 3 * n / 2 - (n + 1) / 4).collect_vec(),
            _ => ((3 * n - 1) / 2..=n * n + 1 - (3 * n - 1) / 2).filter(|r| r % 2 == 1).collect(),
        };
        assert_eq!(found.collect_vec(), expected);
    }
}

#[test]
fn melting_reaches_the_edges_large_orders_and_additive_squares() {
    let plain = [(37, 55), (37, 1315), (30, 23), (28, 736), (230, 2533), (151, 11401)];
    let additive = [(12, 72), (19, 101), (24, 400)].map(|(n, r)| problem(n, r).with_additive(true));
    for problem in plain.map(|(n, r)| problem(n, r)).into_iter().chain(additive) {
        let answer = answer(&problem, &options(Strategy::Anneal));
        assert!(answer.square().is_some() && answer.method.contains("melting"), "{problem}");
    }
}

#[test]
fn a_problem_file_is_melted_too() {
    let low = Problem::builder(12).residuum(16).rule(Rule::on([LineKind::Rows]).sum("s"));
    assert!(answer(&low.build().unwrap(), &options(Strategy::Anneal)).square().is_some());
}

#[test]
fn parity_works_on_any_problem() {
    let chequered =
        (0..6).map(|i| (0..6).map(|j| ["odd", "even"][(i + j) % 2]).join(" ")).join("\n");
    let reason = Problem::builder(6).cells(&chequered).build().unwrap().excluded().unwrap();
    assert!(
        reason.starts_with("parity") && reason.contains("the odd cell in row 1, column 1"),
        "{reason}"
    );
    let primes = Problem::builder(3).values([3, 5, 7, 11, 13, 17, 19, 23, 29]).residuum(12);
    assert!(primes.build().unwrap().excluded().is_some());
    for order in [15, 18] {
        assert_eq!(problem(order, None).with_pandiagonal(true).excluded(), None);
    }
}

#[test]
fn constructions_take_side_constraints() {
    let flagged = [
        problem(9, None).with_additive(true),
        problem(12, None).with_associated(true),
        problem(10, None).with_pandiagonal(true),
    ];
    for problem in flagged {
        assert!(problem.verify(construct_for(&problem, 0).unwrap().square().unwrap()).is_ok());
    }
    let error = construct_for(&problem(9, None).with_pandiagonal(true), 0).unwrap_err();
    assert!(error.to_string().contains("none is known"));
}

/// The steps of the proof in `docs/mathematics.md`, with no help from the library's elimination.
#[test]
fn the_patterns_of_odd_cells_at_pandiagonal_order_6() {
    let mask = |cells: &mut dyn Iterator<Item = (usize, usize)>| {
        cells.fold(0_u64, |all, (i, j)| all | 1 << (6 * (i % 6) + j % 6))
    };
    let lines = Line::with_broken_diagonals(6).map(|line| {
        mask(&mut (0..6).map(|k| match line {
            Line::Row(i) => (i, k),
            Line::Column(j) => (k, j),
            Line::Diagonal(shift) => (k, k + shift),
            Line::AntiDiagonal(shift) => (k, 11 - k - shift),
            _ => unreachable!(),
        }))
    });
    let rank = |words: &[u64]| {
        let mut basis: Vec<u64> = Vec::new();
        for &word in words {
            basis.extend(
                Some(basis.iter().fold(word, |word, &it| word.min(word ^ it)))
                    .filter(|&it| it != 0),
            );
        }
        basis.len()
    };
    let shapes = [
        &[(0, 0), (0, 3), (3, 0), (3, 3)][..],
        &[(0, 1), (0, 2), (1, 0), (1, 3), (2, 0), (2, 3), (3, 1), (3, 2)],
    ];
    let words = iproduct!(shapes, 0..6, 0..6)
        .map(|(shape, a, b)| mask(&mut shape.iter().map(|(i, j)| (i + a, j + b))));
    let (lines, words) = (lines.collect_vec(), words.collect_vec());
    assert!(
        iproduct!(&words, lines.iter().chain(&words)).all(|(a, b)| (a & b).count_ones() % 2 == 0)
    );
    assert_eq!((rank(&lines), rank(&words)), (19, 17));
}
