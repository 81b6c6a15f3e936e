use itertools::Itertools;
use rayon::prelude::*;

use super::{Columns, Family, Instructions, Mask};
use crate::square::residuum;

fn total(family: &Family, instructions: Instructions) -> u64 {
    family
        .starts
        .par_iter()
        .map_init(
            || Columns::new(family.order, instructions),
            |columns, &start| family.count(start, columns),
        )
        .sum()
}

fn ordinary(order: usize) -> Family {
    Family::new(order, |line| 2 * line.iter().sum::<i64>() == (order * (order * order + 1)) as i64)
}

fn subtractive(order: usize, r: i128) -> Family {
    Family::new(order, |line| residuum(line.iter().copied()) == r)
}

#[test]
fn every_kernel_counts_the_ordinary_magic_squares_to_order_4() {
    for instructions in Instructions::available() {
        let totals = [1, 2, 3, 4].map(|order| total(&ordinary(order), instructions));
        assert_eq!(totals, [1, 0, 8, 880 * 8], "{instructions:?}");
    }
}

#[test]
fn counts_the_ordinary_magic_squares_of_order_5() {
    assert_eq!(total(&ordinary(5), Instructions::best()), 275_305_224 * 8);
}

#[test]
fn with_no_line_test_every_arrangement_counts() {
    for instructions in Instructions::available() {
        assert_eq!(total(&Family::new(2, |_| true), instructions), 24);
        assert_eq!(total(&Family::new(3, |_| true), instructions), 362_880);
    }
}

#[test]
fn kernels_agree_on_units_of_every_residuum_of_order_5() {
    for r in (7..=19).step_by(2) {
        let family = subtractive(5, r);
        let sample = family.starts.iter().step_by(family.starts.len() / 25).collect_vec();
        let counts = |instructions| {
            sample
                .iter()
                .map(|&&start| family.count(start, &mut Columns::new(5, instructions)))
                .collect_vec()
        };
        assert!(Instructions::available().map(counts).all_equal(), "residuum {r}");
        assert!(counts(Instructions::best()).iter().sum::<u64>() > 0);
    }
}

/// Every exact cover of 1…25 by `series` that extends `chosen`.
fn covers(series: &[Mask], chosen: Vec<Mask>) -> Vec<Vec<Mask>> {
    let used: Mask = chosen.iter().sum();
    if chosen.len() == 5 {
        return vec![chosen];
    }
    let free = series.iter().copied().filter(|s| s & used == 0).collect_vec();
    let next = free.iter().filter(|&s| s >> used.trailing_ones() & 1 == 1);
    next.flat_map(|&s| covers(&free, [&chosen[..], &[s]].concat())).collect()
}

/// Counts a unit with none of the kernel's reasoning about diagonals: it tries every order of the
/// rows under every main diagonal, and reads off the other diagonal.
fn plain_count(family: &Family, start: [Mask; 2]) -> u64 {
    let meets_once =
        |s: Mask, lines: &[Mask]| lines.iter().all(|line| (s & line).count_ones() == 1);
    let orders = (0..5).permutations(5).collect_vec();
    let squares_of = |rows: &Vec<Mask>| {
        let transversals =
            family.series.iter().copied().filter(|&s| meets_once(s, rows)).collect_vec();
        let mut squares = 0;
        for columns in covers(&transversals, vec![]).iter().filter(|columns| columns[0] > rows[0]) {
            let diagonals =
                transversals.iter().copied().filter(|&s| meets_once(s, columns)).collect_vec();
            for main in &diagonals {
                let column_of = rows
                    .iter()
                    .map(|row| columns.iter().find(|&c| c & row & main != 0).unwrap())
                    .collect_vec();
                let anti = |order: &Vec<usize>| {
                    (0..5).map(|i| rows[order[i]] & column_of[order[4 - i]]).sum()
                };
                squares +=
                    orders.iter().filter(|order| diagonals.contains(&anti(order))).count() as u64;
            }
        }
        2 * squares
    };
    covers(&family.series, start.to_vec()).par_iter().map(squares_of).sum()
}

#[test]
fn a_plain_search_agrees_on_units_of_the_residua_of_order_5() {
    for r in [7, 9, 11, 13] {
        let family = subtractive(5, r);
        let sample = family.starts.iter().skip(7).step_by(family.starts.len() / 3);
        let counts = sample
            .map(|&start| {
                (
                    family.count(start, &mut Columns::new(5, Instructions::best())),
                    plain_count(&family, start),
                )
            })
            .collect_vec();
        assert!(counts.iter().all(|(fast, plain)| fast == plain), "residuum {r}: {counts:?}");
        assert!(counts.iter().any(|&(fast, _)| fast > 0));
    }
}
