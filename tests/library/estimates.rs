use std::time::Duration;

use subsq_sat::{
    CountOptions, Estimate, EstimateOptions, Merged, Problem, Stop, count, estimate, merge_results,
};

use crate::{keeping, paper, problem};

fn estimated(problem: &Problem, precision: f64, seed: u64) -> Estimate {
    let mut options = EstimateOptions::default();
    (options.precision, options.seed) = (Some(precision), seed);
    estimate(problem, &options, &Stop::new(), |_| {}).unwrap()
}

/// How many standard errors the estimate is from the exact number of all squares.
fn deviation(estimate: &Estimate, exact: u64) -> f64 {
    let figure = estimate.total().unwrap();
    (1.0 - exact as f64 / 10_f64.powf(figure.log10_all)) / figure.relative_error
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn two_standard_errors_hold_the_truth_about_95_times_in_100_in_full() {
    let deviations: Vec<f64> =
        (0..100).map(|seed| deviation(&estimated(&problem(4, 6), 0.1, seed), 86_944)).collect();
    let within = |errors: f64| deviations.iter().filter(|z| z.abs() <= errors).count();
    assert!(within(2.0) >= 89 && (55..=80).contains(&within(1.0)), "{deviations:?}");
    assert!(deviations.iter().sum::<f64>().abs() < 35.0);
}

#[test]
fn each_sampler_agrees_with_the_exact_counts() {
    let counted = |problem: Problem| {
        let exact = count(&problem, &CountOptions::default(), &Stop::new(), |_| {}).unwrap().all;
        (problem, exact)
    };
    let cases = [
        (problem(4, None), 195_904),
        (problem(5, None), 10_411_927_197_056),
        (problem(5, None).with_associated(true), 50_055_168),
        counted(keeping(&paper()[3], |cell| cell < 10)),
        counted(keeping(&paper()[3], |cell| cell < 3).with_associated(true)),
    ];
    for (problem, exact) in cases {
        let deviation = deviation(&estimated(&problem, 0.04, 0), exact);
        assert!(deviation.abs() < 3.0, "{problem}: {deviation}");
    }
}

#[test]
fn no_hit_is_no_estimate() {
    let stop = Stop::new().after(Duration::from_millis(100));
    let estimate = estimate(&problem(4, 3), &EstimateOptions::default(), &stop, |_| {}).unwrap();
    assert_eq!((estimate.total(), estimate.by_residuum()), (None, vec![(3, None)]));
}

#[test]
fn merging_adds_the_runs_of_different_seeds_of_one_problem() {
    let stored = |residuum, seed| {
        serde_json::to_vec_pretty(&estimated(&problem(4, residuum), 0.1, seed)).unwrap()
    };
    let merged =
        |files: &[&[u8]]| match merge_results(files.iter().map(|&file| ("file".into(), file))) {
            Ok(Merged::Estimate(estimate)) => Ok(estimate),
            other => Err(format!("{other:?}")),
        };
    let (first, second) = (stored(6, 1), stored(6, 2));
    let (one, both) = (merged(&[&first]).unwrap(), merged(&[&first, &second]).unwrap());
    assert_eq!(one.total(), estimated(&problem(4, 6), 0.1, 1).total());
    assert!(both.total().unwrap().relative_error < 0.9 * one.total().unwrap().relative_error);
    let both = serde_json::to_vec(&both).unwrap();
    assert!(merged(&[&both, &second]).unwrap_err().contains("repeats seed 2"));
    assert!(merged(&[&first, &stored(7, 3)]).unwrap_err().contains("another problem"));
}
