//! Problem files: what is read, what is refused, and which engines take it.

use itertools::{Itertools, iproduct};
use subsq_sat::format::{Format, Writer};
use subsq_sat::{
    CountOptions, Engine, EstimateOptions, LineKind, Options, Outcome, Problem, ProblemBuilder,
    Rule, Stop, Strategy, Task, construct_for, count, estimate, plan,
};

use crate::{answer, options, paper, problem};

fn file(text: &str) -> Problem {
    Problem::from_toml(text).expect(text)
}

fn counted(problem: &Problem) -> (u64, Option<u64>) {
    let count = count(problem, &CountOptions::default(), &Stop::new(), |_| {}).unwrap();
    (count.all, count.distinct)
}

#[test]
fn a_file_that_spells_out_the_flags_is_the_same_problem_with_the_same_plan() {
    let flags = [false, true];
    for (order, additive, associated, pandiagonal) in iproduct!(3..=9, flags, flags, flags) {
        let flagged = problem(order, None)
            .with_additive(additive)
            .with_associated(associated)
            .with_pandiagonal(pandiagonal);
        let spelled = file(&flagged.to_toml().unwrap());
        let steps = |problem: &Problem| {
            plan(problem, Task::Solve(&Options::default())).unwrap().to_string()
        };
        assert_eq!(
            (&spelled, spelled.to_string(), steps(&spelled)),
            (&flagged, flagged.to_string(), steps(&flagged))
        );
    }
    let by_name = "order = 7\nlines = ['rows']\n[[rule]]\non = ['columns', 'diagonals']\nresiduum = 'r'\nsum = 's'\n[[rule]]\non = ['rows']\nsum = 's'";
    assert_eq!(file(by_name), problem(7, None).with_additive(true));
    assert!(construct_for(&file(by_name), 0).unwrap().square().unwrap().is_additive());
}

#[test]
fn known_counts() {
    let map = |words: &str| Rule::map(&words.replace('/', "\n"));
    let with = |rule: Rule| Problem::builder(4).rule(rule).build().unwrap();
    assert_eq!(counted(&file(include_str!("../../examples/ordinary.toml"))), (7040, Some(880)));
    assert_eq!(counted(&file("order = 3\nlines = ['rows', 'columns']")), (144, Some(18)));
    assert_eq!(counted(&with(Rule::on([LineKind::Diagonals]).sum(34))), (2560, Some(320)));
    assert_eq!(counted(&with(Rule::on([LineKind::Rows]).sum("s"))), (1216, None));
    assert_eq!(counted(&with(map("a b c d/e f g h/c d a b/g h e f").sum(17))), (96, Some(12)));
    // Ten times the values have ten times the residuum, which no bound may exclude.
    let scaled =
        Problem::builder(4).values((1..=16).map(|v| 10 * v)).residuum(100).build().unwrap();
    assert_eq!(counted(&scaled), (64, Some(8)));
}

#[test]
fn the_examples_have_squares() {
    let examples = [
        include_str!("../../examples/sudoku.toml"),
        include_str!("../../examples/concentric.toml"),
        include_str!("../../examples/primes.toml"),
        include_str!("../../examples/antimagic.toml"),
        include_str!("../../examples/signs.toml"),
    ];
    for text in examples {
        assert!(answer(&file(text), &Options::default()).square().is_some());
    }
}

#[test]
fn annealing_keeps_to_domains_values_and_pairs() {
    let chequered =
        (0..8).map(|i| (0..8).map(|j| ["odd", "even"][(i + j) % 2]).join(" ")).join("\n");
    let neighbours = (0..8).map(|i| (0..8).map(|j| 4 * i + j / 2).join(" ")).join("\n");
    let builders = [
        Problem::builder(8).cells(&chequered),
        Problem::builder(7).values((1..=49).map(|v| 3 * v + 100)),
        Problem::builder(7).rule(Rule::on([LineKind::Rows]).sum("s")),
        Problem::builder(8).lines([LineKind::Columns]).rule(Rule::map(&neighbours).sum(65)),
    ];
    for builder in builders {
        let answer = answer(&builder.build().unwrap(), &options(Strategy::Anneal));
        assert!(answer.square().is_some() && answer.method.contains("swaps"), "{answer:?}");
    }
}

#[test]
fn arithmetic_says_why_a_file_has_no_square() {
    let cases = [
        ("order = 2\ncells = '''\n. 9\n. .'''", "row 1, column 2 has no possible value"),
        ("order = 2\ncells = '''\n3 3\n. .'''", "row 1, column 2 has no possible value"),
        (
            "order = 2\ncells = '''\nodd odd\nodd .'''",
            "3 cells, such as row 1, column 1, have only 2 values",
        ),
        ("order = 9\n[[rule]]\non = 'rows'\nsum = 370", "cannot all have the sum 370"),
        (
            "order = 9\n[[rule]]\non = 'diagonals'\nsum = 44",
            "no values give main diagonal the sum 44",
        ),
        ("order = 9\nresiduum = 11\nlines = ['rows', 'columns']", "at least 13"),
    ];
    for (text, words) in cases {
        let answer = answer(&file(text), &Options::default());
        let says =
            matches!(&answer.outcome, Outcome::Unsat { reason, .. } if reason.contains(words));
        assert!(says && answer.engine == Engine::Arithmetic, "{answer:?}");
    }
    assert_eq!(file("order = 9\nresiduum = 11\nlines = ['rows']").excluded(), None);
}

#[test]
fn the_checker_names_the_group_that_fails() {
    let problem = Problem::builder(4)
        .cells("even . . .\n. . . .\n. . . .\n. . . .")
        .rule(Rule::on([LineKind::Rows]).within(2, 3, 2).residuum("inner"))
        .rule(Rule::map("x . . x\n. . . .\n. . . .\n. . . <y>").sum(3));
    let problem = problem.build().unwrap();
    let report = paper()[1].check(&problem.rules());
    assert_eq!(
        report.faults.iter().map(ToString::to_string).collect_vec(),
        ["group `<y>` of rule 2 has sum 15, not 3", "row 1, column 1 holds 1, not even"]
    );
    let mut svg = Vec::new();
    let mut writer = Writer::new(&mut svg, Format::Svg);
    writer
        .brief_verdict("", &paper()[1], &problem.rules(), &report)
        .and_then(|()| writer.finish())
        .unwrap();
    let svg = String::from_utf8(svg).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter_map(|node| node.text()).join("\n");
    for words in
        ["residuum inner = 5", "group <y> of rule 2: sum 15, not 3", "limited to some values"]
    {
        assert!(texts.contains(words), "{texts}");
    }
}

#[test]
fn a_file_is_read_as_people_save_it() {
    let text = "ORDER = 2\r\nLines = \"Rows\"\r\ncells = \"\"\"\r\nODD\t1 | 2\r\n\r\n.\t.\r\n\"\"\"\r\n[Rule]\r\nOn = ['Broken_Diagonals']\r\nsum = 'R'\r\n";
    let expected = Problem::builder(2).lines([LineKind::Rows]).cells("odd 1|2\n. .");
    let expected = expected.rule(Rule::on([LineKind::BrokenDiagonals]).sum("r")).build().unwrap();
    let marked = format!("\u{feff}{text}");
    for bytes in
        [marked.clone().into_bytes(), marked.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        assert_eq!(ProblemBuilder::read(&bytes[..]).unwrap().build().unwrap(), expected);
    }
}

#[test]
fn a_bad_file_gets_its_line_and_cause() {
    let rule = |rest: &str| format!("order = 2\n[[rule]]\n{rest}");
    let cases = [
        (String::new(), "line 1: the file needs an order"),
        (
            "order = 2\nresidum = 1".into(),
            "line 2: unknown key `residum`; did you mean `residuum`?",
        ),
        (
            "order = 2\nlines = [\n'rows',\n'colums']".into(),
            "line 4: unknown kind of line `colums`; did you mean `columns`?",
        ),
        ("order = 2\n\nvalues = [1, 2, 2, 4]".into(), "line 3: the value 2 is repeated"),
        ("order = 2\nvalues = [1, 2, 3]".into(), "line 2: order 2 needs 4 values, not 3"),
        (
            "order = 2\nvalues = [1, 2, 3, 10000000]".into(),
            "line 2: the value 10000000 is outside the limits",
        ),
        (
            "order = 2\ncells = '''\n. .\n. . .\n'''".into(),
            "line 4: row 2 of the grid has 3 entries, not 2",
        ),
        (
            "order = 2\ncells = '''\n. evn\n. .\n'''".into(),
            "line 3: row 1, column 2: unknown word `evn`; did you mean `even`?",
        ),
        ("order = 2\ncells = '''\n. 0\n. .\n'''".into(), "row 1, column 2: `0` is not positive"),
        (
            "order = 2\nlines = []\nresiduum = 3".into(),
            "line 3: a residuum is demanded, but no line has it",
        ),
        ("order = 99999".into(), "line 1: the order in a file is from 1 to the limit"),
        (
            "format = 3\norder = 2\nnew = 1".into(),
            "line 1: this format of problem files needs a newer",
        ),
        ("order = 2\nresiduum = “r”".into(), "line 2: column 12 has U+201C"),
        ("order = 2\nresiduum = r".into(), "line 2: this is not valid TOML"),
        (
            rule("on = 'rows'\nwithin = { top = 2, left = 1, order = 2 }\nsum = 1"),
            "line 4: rule 1: the square of order 2 at row 2, column 1 is off the board",
        ),
        (rule("on = 'rows'"), "line 2: rule 1: it needs a `sum` or a `residuum`"),
        (rule("on = 'rows'\nsum = 1.5"), "line 4: expected a whole number"),
        (
            rule("on = 'rows'\nsum = '2*r'"),
            "line 2: rule 1: `2*r` is neither a whole number nor a name",
        ),
        (
            rule("on = 'rows'\nsum = 's'\nresiduum = 'S'"),
            "line 2: rule 1: the names `S` and `s` differ only in case",
        ),
        (
            rule("map = '''\nab\nab'''\nsum = 1"),
            "line 4: row 1 of the grid has 1 entries, not 2; put spaces",
        ),
        (
            rule("on = 'rows'\nsum = 1\nvalues = [1]"),
            "line 5: `values` must stand before the first [[rule]]",
        ),
    ];
    for (text, start) in cases {
        let error = Problem::from_toml(&text).unwrap_err().to_string();
        assert!(error.starts_with(start), "{text}\n{error}");
    }
}

#[test]
fn specialised_engines_say_what_they_cannot_take() {
    let problem = file(include_str!("../../examples/primes.toml"));
    let estimated = estimate(&problem, &EstimateOptions::default(), &Stop::new(), |_| {});
    assert!(estimated.unwrap_err().to_string().contains("cannot take other lines, values"));
    assert!(
        construct_for(&problem, 0).unwrap_err().to_string().contains("take no other lines, values")
    );
}

#[test]
fn lines_that_cross_do_not_share_out_the_values() {
    // These 16 lines of 9 cells have 144 cells in all, as the square has, but cover only 81.
    let rule = Rule::on([LineKind::BrokenDiagonals]).within(1, 1, 9).sum(600);
    assert_eq!(Problem::builder(12).lines([]).rule(rule).build().unwrap().excluded(), None);
}
