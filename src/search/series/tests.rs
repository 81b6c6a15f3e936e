use fearless_simd::Level;
use itertools::Itertools;
use rayon::prelude::*;

use std::ops::ControlFlow::Continue;

use super::exact_cover::series;
use super::{Columns, Family};
use crate::model::problem::Problem;

/// The vector instructions that this processor has.
fn levels() -> impl Iterator<Item = Level> {
    #[cfg(target_arch = "x86_64")]
    let between = Level::new().as_avx2().map(fearless_simd::Simd::level);
    #[cfg(not(target_arch = "x86_64"))]
    let between = None;
    [Level::baseline(), Level::new()].into_iter().chain(between)
}

fn family(problem: Problem, is_line: impl Fn(&[usize]) -> bool) -> Family {
    let lines = (1..=problem.size()).combinations(problem.order).filter(|line| is_line(line));
    Family::new(
        problem.order,
        problem.kind().presets().unwrap(),
        lines.map(|line| line.iter().map(|v| 1 << (v - 1)).sum()).collect(),
    )
}

fn by_kernel(family: &Family, unit: usize, level: Level) -> u64 {
    let (order, pandiagonal) = (family.order, family.presets.pandiagonal);
    family.count(unit, &mut Columns::new(order, pandiagonal, level)).unwrap()
}

fn by_layouts(family: &Family, unit: usize) -> u64 {
    let mut squares = 0;
    let _ = family.visit(unit, &mut Vec::new(), &|_| true, &mut |placement| {
        squares += family.reordered(&placement).map(|placed| placed.weight()).sum::<u64>();
        Continue(())
    });
    squares
}

fn total(family: &Family, level: Level) -> u64 {
    let (order, pandiagonal) = (family.order, family.presets.pandiagonal);
    let columns = || (order <= 5).then(|| Columns::new(order, pandiagonal, level));
    let count = |columns: &mut Option<Columns>, unit| {
        let counted = columns.as_mut().and_then(|columns| family.count(unit, columns));
        counted.unwrap_or_else(|| by_layouts(family, unit))
    };
    (0..family.starts.len()).into_par_iter().map_init(columns, count).sum()
}

fn plain(order: usize) -> Problem {
    Problem::new(order).unwrap()
}

fn ordinary(problem: Problem) -> Family {
    let sum = problem.magic_sum();
    family(problem, |line| line.iter().sum::<usize>() == sum)
}

fn subtractive(problem: &Problem, r: i64) -> Family {
    Family::new(
        problem.order,
        problem.kind().presets().unwrap(),
        series(
            problem.order,
            r,
            problem.kind().presets().unwrap().additive.then(|| problem.magic_sum() as i64),
            &|_| true,
        )
        .unwrap(),
    )
}

#[test]
fn every_kernel_counts_the_ordinary_magic_squares_to_order_4() {
    for level in levels() {
        let totals = [2, 3, 4].map(|order| total(&ordinary(plain(order)), level));
        assert_eq!(totals, [0, 8, 880 * 8], "{level:?}");
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn counts_the_ordinary_magic_squares_of_order_5_in_full() {
    let distinct = |problem| total(&ordinary(problem), Level::new()) / 8;
    assert_eq!(distinct(plain(5)), 275_305_224);
    assert_eq!(distinct(plain(5).with_pandiagonal(true)), 3_600);
}

#[test]
fn counts_the_ordinary_magic_squares_with_side_constraints() {
    let distinct = |problem| total(&ordinary(problem), Level::new()) / 8;
    assert_eq!(distinct(plain(5).with_associated(true)), 48_544);
    assert_eq!(distinct(plain(5).with_pandiagonal(true).with_associated(true)), 16);
    assert_eq!(
        [plain(4).with_associated(true), plain(4).with_pandiagonal(true)].map(distinct),
        [48, 48]
    );
}

#[test]
fn with_no_line_test_every_arrangement_counts() {
    for level in levels() {
        assert_eq!(total(&family(plain(2), |_| true), level), 24);
        assert_eq!(total(&family(plain(3), |_| true), level), 362_880);
    }
}

#[test]
fn kernels_agree_on_units_of_every_residuum_of_order_5() {
    for r in (7..=19).step_by(2) {
        let family = subtractive(&plain(5), r);
        let sample = (0..family.starts.len()).step_by(family.starts.len() / 25);
        let counts =
            |level| sample.clone().map(|unit| by_kernel(&family, unit, level)).collect_vec();
        assert!(levels().map(counts).all_equal(), "residuum {r}");
        assert!(counts(Level::new()).iter().sum::<u64>() > 0);
    }
}

/// Every exact cover of 1…25 by `series` that extends `chosen`.
fn covers(series: &[u64], chosen: Vec<u64>) -> Vec<Vec<u64>> {
    let used: u64 = chosen.iter().sum();
    if chosen.len() == 5 {
        return vec![chosen];
    }
    let free = series.iter().copied().filter(|s| s & used == 0).collect_vec();
    let next = free.iter().filter(|&s| s >> used.trailing_ones() & 1 == 1);
    next.flat_map(|&s| covers(&free, [&chosen[..], &[s]].concat())).collect()
}

/// Counts a unit with none of the kernel's reasoning about diagonals: it tries every order of the
/// rows under every main diagonal, and reads off the other diagonal.
fn plain_count(family: &Family, start: [u64; 2]) -> u64 {
    let meets_once = |s: u64, lines: &[u64]| lines.iter().all(|line| (s & line).count_ones() == 1);
    let orders = (0..5).permutations(5).collect_vec();
    let squares_of = |rows: &Vec<u64>| {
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

fn hold_to_a_plain_search(residua: &[i64]) {
    for &r in residua {
        let family = subtractive(&plain(5), r);
        let sample = (7..family.starts.len()).step_by(family.starts.len() / 3);
        let counts = sample.map(|unit| {
            let fast = by_kernel(&family, unit, Level::new());
            assert_eq!(fast, by_layouts(&family, unit));
            (fast, plain_count(&family, family.starts[unit]))
        });
        let counts = counts.collect_vec();
        assert!(counts.iter().all(|(fast, plain)| fast == plain), "residuum {r}: {counts:?}");
        assert!(counts.iter().any(|&(fast, _)| fast > 0));
    }
}

#[test]
fn a_plain_search_agrees_on_units_of_order_5() {
    hold_to_a_plain_search(&[7, 9]);
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn a_plain_search_agrees_on_units_of_order_5_in_full() {
    hold_to_a_plain_search(&[7, 9, 11, 13]);
}

#[test]
fn complements_stand_in_for_each_other_at_order_6() {
    let mut family = subtractive(&plain(6).with_additive(true), 23);
    for mirrored in [true, false] {
        family.mirrored = mirrored;
        assert_eq!(total(&family, Level::new()), 144 * 8);
    }
}
