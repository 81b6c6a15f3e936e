//! Streamliners, the ledger and the searches for hard squares.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use itertools::iproduct;
use subsq_sat::dimacs::{Reply, decode, write_streamlined};
use subsq_sat::{
    CountOptions, Encoder, Encoding, Engine, Options, Outcome, Problem, ProofFile, ProofFormat,
    Stop, Strategy, Streamliner, list_all, solve,
};

use crate::{answer, keeping, options, problem};

fn assuming(streamliner: Streamliner) -> Options {
    let mut options = Options::default();
    options.streamliner = Some(streamliner);
    options
}

#[test]
fn each_streamliner_finds_its_squares_and_is_named() {
    let tiled = answer(&problem(12, 11), &assuming(Streamliner::Tiles)).square().unwrap().clone();
    let cases = [
        (Streamliner::Tiles, problem(20, 16)),
        (Streamliner::Tiles, keeping(&tiled, |cell| cell % 3 == 0)),
        (Streamliner::MagicTiles, problem(10, 9).with_additive(true)),
        (Streamliner::Frame, problem(10, 84)),
        (Streamliner::Quadruples, problem(12, 10).with_pandiagonal(true)),
        (Streamliner::Octets, problem(6, 7)),
        (Streamliner::LatinBands, problem(5, 13)),
        (Streamliner::Associated, problem(5, 13)),
    ];
    for (streamliner, problem) in cases {
        let answer = answer(&problem, &assuming(streamliner));
        assert!(answer.method.contains(&format!("streamliner {streamliner}")), "{answer:?}");
        assert_eq!(answer.problem, problem);
    }
}

#[test]
fn a_refutation_under_a_streamliner_is_never_none() {
    // The first has squares, and the second has none.
    for problem in [problem(6, 18), problem(6, 2)] {
        assert!(solve(&problem, &assuming(Streamliner::Tiles), &Stop::new()).unwrap().is_unknown());
        let mut dump = Vec::new();
        write_streamlined(
            &problem,
            &Encoder::default(),
            Streamliner::Tiles,
            &mut dump,
            &Stop::new(),
        )
        .unwrap();
        let dump = String::from_utf8(dump).unwrap();
        let disguised =
            dump.replace("c require streamliner_tiles", "c").replace("p cnf ", "p cnf 9");
        for dump in [dump, disguised] {
            assert!(
                decode(dump.as_bytes(), &Reply::read(&b"UNSAT"[..]).unwrap()).unwrap().is_unknown()
            );
        }
    }
    let mut proving = assuming(Streamliner::Tiles);
    proving.proof = Some(ProofFile::new("unwritten", ProofFormat::Drat));
    assert!(solve(&problem(6, 18), &proving, &Stop::new()).is_err());
    assert!(solve(&problem(7, 25), &assuming(Streamliner::Tiles), &Stop::new()).is_err());
}

#[test]
fn a_formula_is_as_small_as_its_domains() {
    let size = |order| {
        let (problem, encoder) = (problem(order, order as i64 - 2), Encoder::default());
        let written = write_streamlined(
            &problem,
            &encoder,
            Streamliner::Tiles,
            std::io::sink(),
            &Stop::new(),
        );
        written.unwrap().unwrap().variables
    };
    assert!(size(40) < 5 * size(20) && size(40) < 50 * 40 * 40);
}

#[test]
fn the_ledger_removes_no_square_of_order_4() {
    for (encoding, symmetry) in [(Encoding::Network, false), (Encoding::Automaton, true)] {
        let [with, without] = [true, false].map(|ledger| {
            let (mut options, mut squares) = (CountOptions::default(), BTreeSet::new());
            options.method = Some(subsq_sat::Method::Blocking);
            (options.encoder.encoding, options.encoder.break_symmetry) = (encoding, symmetry);
            (options.encoder.ledger, options.check_proof) = (ledger, false);
            let found = |square: &subsq_sat::Square, _| {
                squares.insert(square.clone());
                ControlFlow::Continue(())
            };
            assert!(list_all(&problem(4, 10), &options, &Stop::new(), found).unwrap());
            squares
        });
        assert_eq!((with.len(), &with), (64, &without));
    }
}

#[test]
fn the_ledger_accepts_the_edge_squares_that_other_engines_find() {
    let edges = [
        (5, 7),
        (5, 19),
        (6, 5),
        (6, 27),
        (8, 6),
        (8, 51),
        (9, 13),
        (10, 8),
        (10, 84),
        (12, 9),
        (12, 124),
    ];
    for (order, residuum) in edges {
        let finder = match (order % 2, residuum) {
            (1, _) => options(Strategy::Anneal),
            (_, ..20) => assuming(Streamliner::Tiles),
            _ => assuming(Streamliner::Frame),
        };
        let square = match residuum {
            // Annealing found this one, but takes long.
            27 => crate::square(&[
                15, 18, 3, 7, 8, 34, 20, 35, 22, 24, 5, 23, 16, 17, 28, 33, 27, 4, 31, 11, 29, 1,
                30, 13, 19, 6, 21, 26, 36, 25, 2, 12, 32, 10, 9, 14,
            ]),
            _ => answer(&problem(order, residuum), &finder).square().unwrap().clone(),
        };
        let given = keeping(&square, |cell| cell % 7 != 0).with_residuum(residuum);
        let completed = answer(&given, &options(Strategy::Sat));
        assert!(completed.square().is_some() && completed.method.contains("ledger"), "{given}");
    }
}

#[test]
fn the_solver_confirms_the_bound_for_odd_orders_with_and_without_the_ledger() {
    for (residuum, ledger) in iproduct!([9, 41], [false, true]) {
        let mut options = options(Strategy::Sat);
        options.encoder.ledger = ledger;
        let answer = answer(&problem(7, residuum), &options);
        assert!(matches!(answer.outcome, Outcome::Unsat { proof_checked: true, .. }));
        assert_eq!(answer.method.contains("ledger"), ledger);
    }
}

#[test]
fn search_confirms_that_order_6_has_no_associated_square() {
    // Parity is hard for the solver, so it gets the residuum with the fewest lines.
    let answer = answer(&problem(6, 27).with_associated(true), &options(Strategy::Sat));
    assert!(matches!(answer.outcome, Outcome::Unsat { proof_checked: true, .. }));
}

#[test]
fn side_constraints_are_constructed_for_whole_families() {
    for order in 7..=130 {
        let (plain, odd) = (problem(order, None), order % 2 == 1);
        let has_factor_from_5 = (5..=order).any(|m| order % m == 0 && m % 2 != 0 && m % 3 != 0);
        let families: [(bool, Problem); 3] = [
            (true, plain.clone().with_additive(true).with_associated(odd)),
            (order % 4 != 2, plain.clone().with_associated(true)),
            (
                !odd && (has_factor_from_5 || order % 12 == 0 || order == 16),
                plain.with_pandiagonal(true),
            ),
        ];
        for (_, problem) in families.into_iter().filter(|family| family.0) {
            let mut options = Options::default();
            options.seed = order as u64 % 3;
            assert_eq!(answer(&problem, &options).engine, Engine::Construction, "{problem}");
        }
    }
}

#[test]
fn annealing_reaches_large_orders_and_other_residua() {
    let pandiagonal = |order, residuum| problem(order, residuum).with_pandiagonal(true);
    for problem in
        [problem(200, 8001), problem(151, 15001), pandiagonal(14, 60), pandiagonal(30, 120)]
    {
        assert_eq!(answer(&problem, &Options::default()).engine, Engine::Anneal, "{problem}");
    }
}
