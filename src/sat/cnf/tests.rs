//! Truth tables. Each gadget's models, projected to its inputs and outputs, must be exactly the
//! rows that its definition gives, also with constants and repeated inputs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use itertools::{Itertools, iproduct};

use crate::run::random::PortableRng;
use varisat::{ExtendFormula, Lit, Solver};

use super::{Bit, Cnf, Int, Name, merge_exchange};

type Rows = BTreeSet<Vec<i64>>;

/// The values that the numbers returned by `build` take over all models.
fn table(build: impl FnOnce(&mut Cnf<'_>) -> Vec<Int>) -> Rows {
    let mut solver = Solver::new();
    let numbers = build(&mut Cnf::new(
        &mut |clause: &[Lit]| {
            assert!(!clause.is_empty() && clause.iter().map(|lit| lit.var()).all_unique());
            solver.add_clause(clause);
        },
        &|| true,
    ));
    let bits = |x: &Int| (x.low() + 1..=x.high()).map(|t| x.at_least(t)).collect_vec();
    let vars = numbers.iter().flat_map(bits).filter_map(Bit::var).collect_vec();
    for var in &vars {
        solver.add_clause(&[var.positive(), var.negative()]);
    }
    let mut rows = Rows::new();
    while solver.solve().unwrap() {
        let model = solver.model().unwrap();
        let holds = |bit: &Bit| match bit {
            Bit::Const(value) => *value,
            Bit::Lit(lit) => model.contains(lit),
        };
        let value = |x: &Int| x.low() + bits(x).into_iter().filter(holds).count() as i64;
        assert!(rows.insert(numbers.iter().map(value).collect()), "a number has two encodings");
        solver.add_clause(
            &vars.iter().map(|var| var.lit(!model.contains(&var.positive()))).collect_vec(),
        );
    }
    rows
}

fn number(bit: Bit) -> Int {
    Int::from_fn(0..=1, |_| bit)
}

/// Runs a gate on every choice of three inputs among x, y, z, their negations and the constants.
/// `expected` says whether a result is allowed.
fn check_gate(
    gate: impl Fn(&mut Cnf<'_>, [Bit; 3]) -> Bit,
    expected: impl Fn([bool; 3], bool) -> bool,
) {
    for picks in iproduct!(0..6, 0..6, 0..7).map(<[usize; 3]>::from) {
        let found = table(|cnf| {
            let [x, y, z] = [(); 3].map(|()| cnf.fresh(""));
            let out = gate(cnf, picks.map(|k| [x, y, !x, !y, Bit::TRUE, Bit::FALSE, z][k]));
            [x, y, z, out].map(number).to_vec()
        });
        let both = [false, true];
        let wanted = iproduct!(both, both, both, both)
            .filter(|&(x, y, z, out)| {
                expected(picks.map(|k| [x, y, !x, !y, true, false, z][k]), out)
            })
            .map(|row| <[bool; 4]>::from(row).map(i64::from).to_vec());
        assert_eq!(found, wanted.collect(), "inputs {picks:?}");
    }
}

fn check_constraint(post: impl Fn(&mut Cnf<'_>, [Bit; 3]), expected: impl Fn([bool; 3]) -> bool) {
    let gate = |cnf: &mut Cnf<'_>, bits| {
        post(cnf, bits);
        Bit::TRUE
    };
    check_gate(gate, |bits, out| out && expected(bits));
}

#[test]
fn gates() {
    check_gate(|cnf, [a, b, _]| cnf.and(a, b, ""), |[a, b, _], out| out == (a && b));
    check_gate(|cnf, [a, b, _]| cnf.or(a, b, ""), |[a, b, _], out| out == (a || b));
    check_gate(|cnf, bits| cnf.any(&bits, ""), |bits, out| out == bits.contains(&true));
}

#[test]
fn boolean_constraints() {
    check_constraint(|cnf, bits| cnf.clause(bits), |bits| bits.contains(&true));
    check_constraint(|cnf, [a, b, _]| cnf.equate(a, b), |[a, b, _]| a == b);
    check_constraint(|cnf, [a, b, c]| cnf.equate_and(a, b, c), |[a, b, c]| a == (b && c));
    check_constraint(
        |cnf, bits| cnf.at_most_one(&bits),
        |bits| bits.iter().filter(|&&b| b).count() <= 1,
    );
}

const RANGES: [RangeInclusive<i64>; 5] = [1..=4, 0..=2, 3..=3, -2..=1, 5..=9];

/// All rows of values from the ranges that pass a test.
fn rows_where(ranges: &[RangeInclusive<i64>], test: impl Fn(&[i64]) -> bool) -> Rows {
    ranges.iter().cloned().multi_cartesian_product().filter(|row| test(row)).collect()
}

fn check_relation(
    arity: usize,
    post: impl Fn(&mut Cnf<'_>, &[Int]),
    test: impl Fn(&[i64]) -> bool,
) {
    for ranges in vec![RANGES; arity].into_iter().multi_cartesian_product() {
        let found = table(|cnf| {
            let numbers =
                ranges.iter().map(|range| cnf.int(range.clone(), Name::default())).collect_vec();
            post(cnf, &numbers);
            numbers
        });
        assert_eq!(found, rows_where(&ranges, &test), "{ranges:?}");
    }
}

#[test]
fn addition() {
    check_relation(3, |cnf, x| cnf.add(&x[0], &x[1], &x[2]), |x| x[0] + x[1] == x[2]);
    check_relation(2, |cnf, x| cnf.add(&x[0], &x[0], &x[1]), |x| 2 * x[0] == x[1]);
    check_relation(2, |cnf, x| cnf.add(&x[0], &x[1], &x[0]), |x| x[1] == 0);
    check_relation(
        2,
        |cnf, x| cnf.add(&x[0].subtracted_from(7), &x[1], &Int::constant(6)),
        |x| 7 - x[0] + x[1] == 6,
    );
}

#[test]
fn sums_of_any_length() {
    for arity in 1..=4 {
        check_relation(
            arity,
            |cnf, x| cnf.sum(&x[1..], &x[0]),
            |x| x[0] == x[1..].iter().sum::<i64>(),
        );
    }
    let repeated =
        |cnf: &mut Cnf<'_>, x: &[Int]| cnf.sum(&[0, 1, 0, 1, 0].map(|k| x[k].clone()), &x[2]);
    check_relation(3, repeated, |x| 3 * x[0] + 2 * x[1] == x[2]);
}

#[test]
fn order_between_numbers() {
    for margin in -1..=2 {
        check_relation(2, |cnf, x| cnf.precedes(&x[0], margin, &x[1]), |x| x[0] + margin <= x[1]);
        check_relation(1, |cnf, x| cnf.precedes(&x[0], margin, &x[0]), |_| margin <= 0);
    }
}

#[test]
fn narrowing_and_empty_ranges() {
    for (wide, narrow) in iproduct!(RANGES, RANGES) {
        let found = table(|cnf| {
            let x = cnf.int(wide.clone(), Name::default());
            vec![cnf.narrow(&x, narrow.clone(), Name::default()), x]
        });
        assert_eq!(found, rows_where(&[narrow, wide], |x| x[0] == x[1]));
    }
    assert_eq!(table(|cnf| vec![cnf.int(RangeInclusive::new(3, 2), Name::default())]), Rows::new());
}

#[test]
fn numbers_with_holes() {
    let (a, b) = ([1, 4, 5, 9], [2, 4, 8]);
    let found = table(|cnf| {
        let inputs = vec![cnf.int_among(&a, Name::default()), cnf.int_among(&b, Name::default())];
        [inputs.clone(), cnf.sort(inputs, &Name::default(), &mut 0)].concat()
    });
    assert_eq!(found, iproduct!(a, b).map(|(x, y)| vec![x, y, x.max(y), x.min(y)]).collect());
}

#[test]
fn sorting_with_constants_and_repeated_inputs() {
    for picks in (1..=4).flat_map(|length| vec![0..4; length].into_iter().multi_cartesian_product())
    {
        let found = table(|cnf| {
            let inputs = RANGES[..4]
                .iter()
                .map(|range| cnf.int(range.clone(), Name::default()))
                .collect_vec();
            let sorted = cnf.sort(
                picks.iter().map(|&k| inputs[k].clone()).collect(),
                &Name::default(),
                &mut 0,
            );
            [inputs, sorted].concat()
        });
        let with_sorted = |row: Vec<i64>| {
            row.iter().copied().chain(picks.iter().map(|&k| row[k]).sorted().rev()).collect()
        };
        assert_eq!(
            found,
            rows_where(&RANGES[..4], |_| true).into_iter().map(with_sorted).collect()
        );
    }
}

#[test]
fn the_network_sorts_every_sequence_of_zeros_and_ones() {
    for n in 1..=16 {
        let network = merge_exchange(n);
        for input in 0..1_u32 << n {
            let exchange =
                |bits: u32, &(a, b): &(usize, usize)| match (bits >> a & 1, bits >> b & 1) {
                    (0, 1) => bits ^ 1 << a ^ 1 << b,
                    _ => bits,
                };
            assert_eq!(network.iter().fold(input, exchange), (1 << input.count_ones()) - 1);
        }
    }
}

#[test]
fn wide_and_sparse_numbers_add_up_exactly() {
    use varisat::ExtendFormula;
    let mut rng = fastrand::Rng::with_seed(4);
    for stride in [1, 3] {
        let mut solver = varisat::Solver::new();
        let mut sink = |clause: &[varisat::Lit]| solver.add_clause(clause);
        let cnf = &mut Cnf::new(&mut sink, &|| true);
        let values: Vec<i64> = (5..5 + 80 * stride).step_by(stride as usize).collect();
        let (a, b, c) = (
            cnf.int(-20..=70, Name::default()),
            cnf.int_among(&values, Name::default()),
            cnf.int(10..=120, Name::default()),
        );
        cnf.add(&a, &b, &c);
        for _ in 0..2000 {
            let (x, y) = (rng.i64(-20..=70), values[rng.below(80)]);
            let z = (x + y + rng.i64(-1..=1)).clamp(10, 120);
            let bits =
                [(&a, x), (&b, y), (&c, z)].map(|(int, v)| [int.at_least(v), int.at_most(v)]);
            let literal = |bit: &Bit| if let Bit::Lit(lit) = *bit { Some(lit) } else { None };
            solver.assume(&bits.as_flattened().iter().filter_map(literal).collect::<Vec<_>>());
            assert_eq!(solver.solve().unwrap(), x + y == z);
        }
    }
}

#[test]
fn sums_of_sets_are_those_of_all_pairs() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| {
            let (count, spread) = (rng.below(12), 1 << rng.u32(..16));
            (0..count).map(|_| rng.i64(-3..spread)).sorted().dedup().collect_vec()
        });
        let range = rng.i64(-9..9)..=rng.i64(0..50_000);
        let pairs = iproduct!(&a, &b).map(|(x, y)| x + y).filter(|sum| range.contains(sum));
        let expected = pairs.sorted().dedup().collect_vec();
        assert_eq!(
            crate::run::budget::unlimited(|it| super::values::sums(&a, &b, range, it)),
            expected
        );
    }
}

#[test]
fn sums_of_values_that_are_far_apart() {
    let (primes, totals) = ([3, 5, 7, 11, 997], [21, 23, 24, 1011, 2999]);
    let found = table(|cnf| {
        let numbers = [&primes[..], &primes, &primes[1..], &primes[..2], &totals]
            .map(|it| cnf.int_among(it, Name::default()));
        cnf.sum(&numbers[..4], &numbers[4]);
        numbers.to_vec()
    });
    let rows = [&primes[..], &primes, &primes[1..], &primes[..2], &totals].map(<[i64]>::to_vec);
    let rows = rows.into_iter().multi_cartesian_product();
    assert_eq!(found, rows.filter(|row| row[..4].iter().sum::<i64>() == row[4]).collect());
}
