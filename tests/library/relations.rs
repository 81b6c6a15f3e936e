//! Rules that are no equations, and values that are not positive.

use itertools::iproduct;
use subsq_sat::format::{Format, Reader, Writer};
use subsq_sat::{
    CountOptions, Level, LineKind, Method, Problem, ProblemSpec, PuzzleOptions, Rule, Square, Stop,
    Strategy, count, puzzles,
};

use crate::{answer, options};

const LINES: &str = "on = ['rows', 'columns', 'diagonals']";

fn counted(file: &str, method: Method) -> u64 {
    let (problem, options) = (Problem::from_toml(file).unwrap(), CountOptions::default());
    count(&problem, &options.with_method(method), &Stop::new(), |_| {}).unwrap().all
}

/// There are 3,120 distinct heterosquares, and the hook length formula counts the tableaux. The other
/// counts come from trying every permutation.
#[test]
fn counts_of_order_3() {
    let free = |rules: &str| format!("order = 3\nlines = []\n{rules}");
    let cases = [
        (free("[[rule]]\non = ['rows', 'columns']\nincreasing = true"), 42),
        (free(&format!("values = '-4..4'\n[[rule]]\n{LINES}\nsum = 's'")), 8),
        ("order = 3\nvalues = '0..8'".into(), 16),
        (
            free(
                "[[rule]]\non = 'rows'\nsum = [8, 15, 22]\n[[rule]]\non = 'columns'\nsum = [12, 15, 18]",
            ),
            14,
        ),
        (
            free(
                "[[rule]]\non = ['rows', 'columns']\nresiduum = 'distinct'\n[[rule]]\non = 'diagonals'\nsum = '14..16'",
            ),
            944,
        ),
        (free(&format!("[[rule]]\n{LINES}\nsum = 'different'")), 8 * 3120),
    ];
    for ((file, expected), method) in iproduct!(cases, [Method::Series, Method::Blocking]) {
        assert_eq!(counted(&file, method), expected, "{method}\n{file}");
    }
}

/// These come from filtering the list of all squares of order 4.
#[test]
fn counts_of_order_4() {
    for (rule, expected) in [
        ("on = 'neighbours'\nresiduum = '2..15'", 36_736),
        ("on = 'knight-moves'\nresiduum = '2..15'", 3552),
        ("on = ['rows', 'columns']\nsum = '32..36'", 1152),
    ] {
        assert_eq!(counted(&format!("order = 4\n[[rule]]\n{rule}"), Method::Series), expected);
    }
}

#[test]
fn annealing_meets_every_kind_of_rule() {
    let lines = || Rule::on([LineKind::Rows, LineKind::Columns]);
    let rules = [
        lines().sum("different"),
        lines().sum("100..122"),
        Rule::on([LineKind::KnightMoves]).residuum("2.."),
        Rule::on([LineKind::Diagonals]).sum("odd").decreasing(),
    ];
    for (rule, values) in iproduct!(rules.clone(), ["1..36"]).chain([(rules[3].clone(), "-18..17")])
    {
        let problem = Problem::builder(6).pool(values).rule(rule).build().unwrap();
        assert!(answer(&problem, &options(Strategy::Anneal)).square().is_some());
    }
}

#[test]
fn the_checker_names_each_kind_of_fault() {
    let square: Square = "6 9 2\n3 5 7\n8 1 4".parse().unwrap();
    let rows = || Rule::on([LineKind::Rows]);
    for (rule, fault) in [
        (rows().sum("14..20"), "row 3 has sum 13, not 14..20"),
        (rows().sum([17, 15, 12]), "row 3 has sum 13, not 12"),
        (rows().residuum("different"), "row 2 has residuum 5, and so does row 1"),
        (rows().increasing(), "row 1 is not increasing: 6, 9, 2"),
    ] {
        let problem = Problem::builder(3).rule(rule).build().unwrap();
        assert_eq!(square.check(&problem.rules()).faults[0].to_string(), fault);
    }
}

#[test]
fn a_zero_is_a_value_in_every_format_of_a_puzzle() {
    let problem = Problem::builder(4).pool("-7..8").cells("0 . . .\n. . . .\n. . . .\n. . . .");
    let options = PuzzleOptions::default().with_level(Level::Medium);
    let made = puzzles(&problem.build().unwrap(), &options, &Stop::new(), |_| {}).unwrap();
    let puzzle = &made.puzzles[0];
    assert!(puzzle.given.cells()[0] == 0 && puzzle.given.cells().contains(&Square::BLANK));
    let mut formats = vec![Format::Text, Format::Csv, Format::Json, Format::Latex, Format::Svg];
    formats.extend(cfg!(feature = "workbook").then_some(Format::Xlsx));
    for format in formats {
        let mut out = Writer::new(Vec::new(), format);
        out.puzzles(&made).unwrap();
        let (bytes, mut spec) = (out.into_inner().unwrap(), ProblemSpec::default());
        assert_eq!(Reader::partial(&bytes[..], None).only().unwrap(), puzzle.given, "{format}");
        spec.read_given(&bytes[..], None).unwrap();
        assert_eq!(spec.build().unwrap(), puzzle.problem, "{format}");
    }
}

#[test]
fn a_file_of_format_1_keeps_its_names() {
    let file = |format: u8| {
        format!("format = {format}\norder = 3\nlines = []\n[[rule]]\n{LINES}\nsum = 'even'")
    };
    assert_eq!([1, 2].map(|format| counted(&file(format), Method::Series)), [8, 0]);
    let old = Problem::from_toml(&file(1)).unwrap();
    assert_eq!(Problem::from_toml(&old.to_toml().unwrap()).unwrap(), old);
}

#[test]
fn a_square_whose_top_row_looks_like_labels_is_read_in_a_list() {
    for separator in ["\n", "----------\n"] {
        let text =
            ["0 1 2\n-4 -3 4\n-2 -1 3\n", "1 2 3\n-4 0 4\n-3 -2 -1\n"].repeat(2).join(separator);
        let squares = Reader::new(text.as_bytes(), Some(3)).map(Result::unwrap);
        assert!(squares.map(|square| square.cells()[0]).eq([0, 1, 0, 1]));
    }
}
