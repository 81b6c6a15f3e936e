//! Lists with a seed, and lists as iterators.

use std::time::Duration;

use itertools::Itertools;
use subsq_sat::{CountOptions, Error, Problem, Square, Stop, distinct_squares, squares};

use crate::problem;

fn first(problem: &Problem, seed: Option<u64>, count: usize) -> Vec<Square> {
    let options = CountOptions::default().with_seed(seed);
    squares(problem, &options, &Stop::new()).unwrap().take(count).try_collect().unwrap()
}

#[test]
fn a_seed_gives_squares_that_have_little_in_common() {
    for problem in [problem(5, 13), problem(6, 18), problem(12, 72)] {
        let varied = first(&problem, Some(1), 6);
        let lines = |square: &Square| {
            let set = |line| square.line(line).sorted().collect_vec();
            subsq_sat::Line::usual(square.order()).map(set).collect_vec()
        };
        for [a, b] in varied.iter().map(lines).array_combinations() {
            assert!(
                a.iter().filter(|line| b.contains(line)).count() < problem.order(),
                "{problem}"
            );
        }
        assert_eq!(varied[..2], first(&problem, Some(1), 2));
        assert_ne!(varied[..2], first(&problem, Some(2), 2));
    }
}

#[test]
fn a_list_with_a_seed_still_has_each_square_once() {
    for problem in [problem(3, None), problem(4, 10), problem(4, 3)] {
        let [plain, seeded] = [None, Some(5)].map(|seed| first(&problem, seed, usize::MAX));
        assert!(plain.iter().sorted().eq(seeded.iter().sorted()), "{problem}");
        let options = CountOptions::default().with_seed(5);
        assert_eq!(
            distinct_squares(&problem, &options, &Stop::new()).unwrap().count() * 8,
            plain.len()
        );
    }
}

#[test]
fn a_stopped_iterator_does_not_pass_for_a_complete_one() {
    let stop = Stop::new().after(Duration::from_millis(50));
    let last = squares(&problem(5, 13), &CountOptions::default(), &stop).unwrap().last();
    assert!(matches!(last, Some(Err(Error::Stopped(_)))), "{last:?}");
}

#[test]
fn a_square_prints_and_parses() {
    for square in crate::paper() {
        assert_eq!(square.to_string().parse::<Square>().unwrap(), square);
    }
    assert!("1 2\n3".parse::<Square>().is_err());
    assert!("1\n\n6 9 2\n3 5 7\n8 1 4\n\n4 1 8\n7 5 3\n2 9 6".parse::<Square>().is_err());
}

/// These units are left and taken up again many times.
#[test]
fn one_thread_lists_the_squares_of_several_and_as_many_as_a_count_finds() {
    let given = "1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0".split(' ').map(|word| word.parse().unwrap());
    let partial = Problem::completing(Square::new(given.collect()).unwrap()).unwrap();
    let associated = Problem::new(5).unwrap().with_additive(true).with_associated(true);
    let rows = Problem::builder(3).lines([]).cells("1 . .\n. . .\n. . .").build().unwrap();
    for problem in [partial, associated, rows] {
        let [alone, together] = [1, 3].map(|threads| {
            let options = CountOptions::default().with_threads(threads);
            let all = subsq_sat::squares(&problem, &options, &Stop::new()).unwrap();
            all.collect::<Result<Vec<Square>, _>>().unwrap()
        });
        let counted = subsq_sat::count(&problem, &CountOptions::default(), &Stop::new(), |_| {});
        let different: std::collections::HashSet<&Square> = alone.iter().collect();
        assert!(alone == together && different.len() == alone.len(), "{problem}");
        assert_eq!(alone.len() as u64, counted.unwrap().all, "{problem}");
    }
}
