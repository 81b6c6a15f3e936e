use itertools::Itertools;
use subsq_sat::construct::{composite, odd_plain, odd_transposed, permute, regroup};
use subsq_sat::{Error, Rules, Square, construct, construct_for, construct_on};

use crate::{paper, problem, square};

fn built(order: usize, residuum: Option<i64>, seed: u64) -> Square {
    construct(order, residuum, seed).unwrap().square().unwrap().clone()
}

fn residuum_of(square: &Square) -> i64 {
    let report = square.check(&Rules::default());
    assert!(report.is_valid());
    report.residuum.unwrap() as i64
}

#[test]
fn the_papers_squares_cell_for_cell() {
    let paper = paper();
    for index in [0, 3, 5, 7] {
        assert_eq!(built(paper[index].order(), None, 0), paper[index]);
    }
    assert_eq!(composite(&paper[1], 4).unwrap(), paper[1]);
    assert_eq!(composite(&paper[1], 8).unwrap(), paper[6]);
    assert_eq!(regroup(&paper[1]).unwrap(), paper[2]);
}

#[test]
fn the_papers_reorderings_of_its_matrix() {
    // The middle row and column of the paper's A′, A″ and A‴ become the diagonals.
    let cases = [
        ([3, 4, 2, 0, 1], [3, 0, 2, 4, 1], true, [8, 3, 13, 23, 18], [14, 11, 13, 15, 12]),
        ([1, 4, 2, 0, 3], [0, 3, 2, 1, 4], false, [12, 15, 13, 11, 14], [23, 8, 13, 18, 3]),
        ([4, 1, 2, 3, 0], [4, 1, 2, 3, 0], false, [15, 12, 13, 14, 11], [3, 18, 13, 8, 23]),
    ];
    for (rows, columns, transposed, middle_column, middle_row) in cases {
        let odd = if transposed { odd_transposed } else { odd_plain };
        let square = odd(&rows, &columns).unwrap();
        assert_eq!([0, 6, 12, 18, 24].map(|cell| square.cells()[cell]), middle_column);
        assert_eq!([20, 16, 12, 8, 4].map(|cell| square.cells()[cell]), middle_row);
    }
    assert!(odd_plain(&[1, 0, 2], &[0, 1, 2]).is_err() && odd_plain(&[], &[]).is_err());
}

#[test]
fn only_permutations_that_commute_with_reversal_are_taken() {
    let first = &paper()[1];
    assert_eq!(permute(first, &[2, 0, 3, 1]).unwrap().cells()[..4], [11, 7, 16, 12]);
    assert_eq!(
        (0..4).permutations(4).filter(|permutation| permute(first, permutation).is_ok()).count(),
        8
    );
}

#[test]
fn every_order_to_402() {
    for order in (1..=402).filter(|&order| order != 2) {
        let n = order as i64;
        let expected = if order % 4 == 0 { 2 * n } else { (n * n + 1) / 2 };
        assert_eq!(residuum_of(&built(order, None, 0)), expected);
        for tiled in
            [(3 * n + 3) / 4, n + n / 2 % 2 - 2].into_iter().filter(|_| n % 2 == 0 && n > 4)
        {
            assert_eq!(residuum_of(&built(order, Some(tiled), 0)), tiled);
        }
    }
}

#[test]
fn seeds_give_other_squares() {
    for order in [9, 12, 14] {
        assert!((0..4).map(|seed| built(order, None, seed)).all_unique(), "order {order}");
    }
}

#[test]
fn an_unreached_residuum_lists_those_that_are_reached() {
    for (order, expected) in [
        (2, vec![]),
        (7, vec![25]),
        (10, vec![8, 9, 50]),
        (12, vec![9, 10, 12, 15, 18, 21, 24, 27, 30]),
    ] {
        let Err(Error::NoConstruction { reached, .. }) = construct(order, Some(13), 0) else {
            panic!("order {order}")
        };
        assert_eq!(reached, expected);
        for r in reached {
            assert_eq!(residuum_of(&built(order, Some(r), 0)), r);
        }
    }
}

#[test]
fn a_base_must_fit() {
    let base = &paper()[1];
    assert_eq!(construct_on(base, &crate::problem(12, Some(24))).unwrap().residuum, Some(24));
    assert!(
        construct_on(base, &crate::problem(12, Some(27))).is_err()
            && construct_on(base, &crate::problem(10, None)).is_err()
    );
    assert!(matches!(composite(&square(&(1..=16).collect_vec()), 8), Err(Error::Rejected(_))));
}

#[test]
fn every_order_from_13_has_a_pandiagonal_square() {
    // Those that the solver finds first are in the test of whole families.
    let is_solvers =
        |order: usize| order.is_multiple_of(4) && 1296_usize.pow(3).is_multiple_of(order);
    for order in (13..=200).filter(|&order| !is_solvers(order)).chain([243, 291, 297, 303, 486]) {
        let problem = problem(order, None).with_pandiagonal(true);
        let answer = construct_for(&problem, order as u64 % 4).unwrap();
        let rules = problem.rules();
        assert!(answer.square().unwrap().check(&rules).is_valid(), "{problem}");
        assert!(order % 2 == 0 || answer.residuum == Some((order * order).div_ceil(2) as i64));
    }
    assert_eq!(
        construct_for(&problem(36, 84).with_pandiagonal(true), 0).unwrap().residuum,
        Some(84)
    );
    assert!(
        construct_for(&problem(15, None).with_pandiagonal(true).with_associated(true), 0).is_err()
    );
}
