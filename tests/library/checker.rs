use itertools::Itertools;
use subsq_sat::{Fault, Line, Problem, Rules, Square, residuum};

use crate::{keeping, paper, problem, square};

fn faults(square: &Square, rules: &Rules) -> Vec<String> {
    square.check(rules).faults.iter().map(Fault::to_string).collect()
}

#[test]
fn the_papers_squares_have_their_residua() {
    let reports = paper().into_iter().map(|square| square.check(&Rules::default())).collect_vec();
    assert!(reports.iter().all(|report| report.is_valid()));
    assert_eq!(
        reports.iter().map(|report| report.residuum.unwrap()).collect_vec(),
        [5, 8, 8, 13, 18, 25, 16, 41]
    );
}

#[test]
fn a_residuum_counts_odd_thresholds_and_has_the_parity_of_the_sum() {
    for line in (1..=6).flat_map(|length| (1..=12_i64).combinations(length)) {
        let odd = (1..=12)
            .filter(|&t| line.iter().filter(|&&value| value >= t).count() % 2 == 1)
            .count() as i128;
        assert_eq!(residuum(line.clone()), odd);
        assert_eq!(odd % 2, i128::from(line.iter().sum::<i64>() % 2));
        let complement = residuum(line.iter().map(|value| 13 - value));
        assert_eq!(complement, if line.len() % 2 == 0 { odd } else { 13 - odd });
    }
}

#[test]
fn names_each_failing_line_and_value() {
    let mut cells = paper()[1].cells().to_vec();
    (cells[15], cells[1]) = (4, 17);
    let expected = [
        "row 1 has residuum 5, not 8",
        "row 4 has residuum 5, not 8",
        "column 2 has residuum 7, not 8",
        "column 4 has residuum 9, not 8",
        "main diagonal has residuum 9, not 8",
        "missing: 6, 15",
        "repeated: 4",
        "out of range: 17",
    ];
    assert_eq!(faults(&square(&cells), &Rules::default()), expected);
}

#[test]
fn checks_each_side_constraint() {
    let (first, second) = (&paper()[1], &paper()[2]);
    let first_fault = |problem: Problem| faults(first, &problem.rules()).remove(0);
    assert_eq!(first_fault(problem(4, 9)), "row 1 has residuum 8, not 9");
    assert_eq!(first_fault(problem(5, None)), "the order is 4, not 5");
    assert!(first_fault(problem(4, 8).with_additive(true)).contains("has sum"));
    assert!(first_fault(problem(4, 8).with_pandiagonal(true)).starts_with("broken"));
    assert_eq!(
        first_fault(problem(4, 8).with_associated(true)),
        "row 1, column 1 and its opposite sum to 16, not 17"
    );
    assert_eq!(
        first_fault(keeping(second, |cell| cell < 2)),
        "row 1, column 2 holds 6, not the given 15"
    );

    let lo_shu = square(&[4, 9, 2, 3, 5, 7, 8, 1, 6]);
    assert!(lo_shu.is_additive() && lo_shu.is_associated() && !lo_shu.is_pandiagonal());
    assert_eq!(lo_shu.check(&Rules::default()).residuum, None);
    assert_eq!(lo_shu.line(Line::Diagonal(1)).collect_vec(), [9, 7, 8]);
    assert_eq!(lo_shu.line(Line::AntiDiagonal(1)).collect_vec(), [9, 3, 6]);
}

#[test]
fn extreme_integers_do_not_overflow() {
    let mut rules = Rules::default();
    (rules.allow_non_normal, rules.additive, rules.associated) = (true, true, true);
    let report = square(&[i64::MAX, i64::MIN, i64::MIN, i64::MAX]).check(&rules);
    assert!(report.faults.iter().any(|fault| matches!(fault, Fault::Residuum { found: 0, expected, .. } if *expected == u64::MAX.into())));
    assert!(square(&[i64::MAX; 9]).check(&rules).is_valid());
}

#[test]
fn refuses_what_is_no_square_or_no_problem() {
    assert!(
        Square::new(vec![]).is_err()
            && Square::new(vec![1, 2]).is_err()
            && Problem::new(0).is_err()
    );
    let refusal = |cells: &[i64]| Problem::completing(square(cells)).unwrap_err().to_string();
    assert_eq!(refusal(&[1, 0, 0, 1]), "row 2, column 2: 1 is given twice");
    assert!(refusal(&[0, 5, 0, 0]).starts_with("row 1, column 2: 5 is outside 1 to 4; write only"));
    assert!(
        refusal(&[0, 0, -1, 0]).starts_with("row 2, column 1: -1 is outside 1 to 4; write only")
    );
}

#[test]
fn a_flood_of_faults_is_counted_and_not_kept() {
    let mut rules = subsq_sat::Rules::default();
    rules.associated = true;
    let faults = square(&[1; 200 * 200]).check(&rules).faults;
    assert_eq!(faults.last(), Some(&subsq_sat::Fault::More { count: 10_000 }));
}
