//! Encoding, solving, checking and both counters. `compare.py` measures against other solvers.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use subsq_sat::{
    CountOptions, Encoding, Method, Options, Problem, Rules, Shard, Stop, Strategy, construct,
    count, dimacs, solve,
};

fn problem(order: usize, residuum: i64) -> Problem {
    Problem::new(order).expect("a valid order").with_residuum(residuum)
}

fn options(strategy: Strategy, encoding: Encoding) -> Options {
    let mut options = Options::default();
    (options.strategy, options.encoder.encoding) = (strategy, encoding);
    options
}

fn encoding(criterion: &mut Criterion) {
    for (encoding, (n, r)) in
        itertools::iproduct!([Encoding::Network, Encoding::Automaton], [(6, 18), (10, 50)])
    {
        let (problem, encoder) = (problem(n, r), options(Strategy::Sat, encoding).encoder);
        criterion.bench_function(&format!("encode/{encoding}/{n}-{r}"), |bencher| {
            bencher.iter(|| {
                dimacs::write_plain(&problem, &encoder, std::io::sink(), &Stop::new())
                    .expect("a dump")
            });
        });
    }
}

fn solving(criterion: &mut Criterion) {
    let cases = [
        ("network", Strategy::Sat, Encoding::Network, [(6, 18), (8, 32), (4, 11)]),
        ("automaton", Strategy::Sat, Encoding::Automaton, [(5, 13), (6, 18), (4, 11)]),
        ("anneal", Strategy::Anneal, Encoding::Network, [(14, 20), (14, 170), (30, 400)]),
    ];
    for (name, strategy, encoding, problems) in cases {
        for (n, r) in problems {
            let (problem, mut options) = (problem(n, r), options(strategy, encoding));
            // One seed says little, so the iterations cycle through several.
            criterion.bench_function(&format!("solve/{name}/{n}-{r}"), |bencher| {
                bencher.iter(|| {
                    options.seed = (options.seed + 1) % 10;
                    solve(&problem, &options, &Stop::new()).expect("an answer")
                });
            });
        }
    }
}

fn checking(criterion: &mut Criterion) {
    for order in [6, 101, 1002] {
        let answer = construct(order, None, 0).expect("a construction");
        let square = answer.square().expect("a square");
        criterion.bench_function(&format!("check/{order}"), |bencher| {
            bencher.iter(|| black_box(square).check(&Rules::default()));
        });
    }
}

fn counting(criterion: &mut Criterion) {
    let cases = [
        (Method::Blocking, 4, 9, 1),
        (Method::Series, 4, 6, 1),
        (Method::Series, 5, 7, 11),
        (Method::Series, 5, 13, 2003),
    ];
    for (method, n, r, shards) in cases {
        let mut options = CountOptions::default();
        (options.method, options.threads, options.shard) =
            (Some(method), 1, Shard::new(0, shards).ok());
        criterion.bench_function(
            &format!("count/{method}/{n}-{r}/one shard of {shards}"),
            |bencher| {
                bencher.iter(|| {
                    count(&problem(n, r), &options, &Stop::new(), |_| {}).expect("a count")
                });
            },
        );
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500)).measurement_time(Duration::from_secs(2));
    targets = encoding, solving, checking, counting
}
criterion_main!(benches);
