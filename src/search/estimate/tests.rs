//! With a sum as its line test, the estimator must give the numbers of ordinary magic squares.

use rayon::prelude::*;

use super::*;

/// Up to rotation and reflection. Order 6 is Hidetoshi Mino's count, and the later ones are Walter
/// Trump's estimates.
const ORDINARY: [(usize, f64); 7] = [
    (4, 880.0),
    (5, 275_305_224.0),
    (6, 1.775_388_919_766e19),
    (7, 3.798_09e34),
    (8, 5.2225e54),
    (9, 7.8448e79),
    (10, 2.4149e110),
];

/// The estimate over the known number, and its relative error.
fn ordinary((n, known): (usize, f64), runs: u64) -> (f64, f64) {
    let problem = Problem::new(n).unwrap().at((n * n / 2) as i64 | 1);
    let stop = &Stop::new();
    let run = |seed: u64| {
        let test = LineTest { residuum: None, sum: Some(problem.magic_sum() as i64) };
        ln_chance(&mut Lines::new(n, test), &mut Rng::with_seed(Rng::with_seed(seed).u64(..)), stop)
    };
    let mut estimate = Estimate::new(&problem, [].into());
    for ln in (0..runs).into_par_iter().map(run).while_some().collect::<Vec<_>>() {
        estimate.runs.values_mut().for_each(|runs| runs.add(Runs::one(ln + ln_factorial(n * n))));
    }
    let figure = estimate.total().unwrap();
    (10_f64.powf(figure.log10_distinct.unwrap()) / known, figure.relative_error)
}

#[test]
fn ordinary_magic_squares_to_order_7() {
    for known in &ORDINARY[..4] {
        let (ratio, error) = ordinary(*known, 400);
        assert!(error < 0.1 && (ratio - 1.0).abs() < 3.0 * error, "{known:?}: {ratio} ± {error}");
    }
}

#[test]
#[ignore = "slow: .ci/run runs it"]
fn ordinary_magic_squares_to_order_10_in_full() {
    for known in ORDINARY {
        let (ratio, error) = ordinary(known, 1000);
        println!("order {}: {ratio:.4} ± {error:.4} of {:e}", known.0, known.1);
        assert!(error < 0.04 && (ratio - 1.0).abs() < 3.0 * error);
    }
}

#[test]
fn a_few_hits_or_one_great_weight_give_no_figure() {
    let total = |figures: &[(usize, f64)]| {
        let mut estimate = Estimate::new(&Problem::new(6).unwrap().at(18), [].into());
        let all = figures.iter().flat_map(|&(times, figure)| vec![Runs::one(figure.ln()); times]);
        all.for_each(|run| estimate.runs.get_mut(&18).unwrap().add(run));
        estimate.total()
    };
    assert_eq!(
        [&[(1000, 0.0)][..], &[(1000, 0.0), (10, 1.0)], &[(1000, 1.0), (1, 500.0)]].map(total),
        [None; 3]
    );
    let figure = total(&[(100, 1.0), (100, 3.0)]).unwrap();
    assert!((figure.log10_all - 2_f64.log10()).abs() < 1e-9);
    assert!((figure.relative_error - 0.5 / 199_f64.sqrt()).abs() < 1e-9);
}
