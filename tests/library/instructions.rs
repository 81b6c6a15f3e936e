//! A puzzle has one solution under only the rules that were printed with it.

use fastrand::Rng;
use itertools::Itertools;
use regex::Regex;
use subsq_sat::format::{Format, Writer};
use subsq_sat::{
    Level, LineKind, Problem, PuzzleOptions, Rule, Square, Stop, Total, explain, puzzles,
};

use crate::drawn::draw;

/// The problem that a pupil would take from the sentences, who knows nothing else.
fn understood(text: &str, given: &Square) -> Problem {
    let n = given.order();
    let demand =
        Regex::new(r"the (?:same )?(sum|residuum)(?: (\d+))?(?: \(called (.+?)\))?").unwrap();
    let within = Regex::new(r"square of order (\d+) at row (\d+), column (\d+)").unwrap();
    let limit = Regex::new(r"^The value in row (\d+), column (\d+) must be (.*)\.").unwrap();
    let (mut builder, mut limits) = (Problem::builder(n).lines([]), vec![String::from("."); n * n]);
    let mut sentences = text.lines().filter_map(|line| line.strip_prefix("# "));
    while let Some(sentence) = sentences.next() {
        if let Some(values) = sentence.strip_prefix("Fill").and_then(|it| it.split(": ").nth(1)) {
            builder = builder.pool(&values.trim_end_matches('.').replace(" to ", ".."));
        } else if let Some(value) = sentence.strip_prefix("The centre must be ") {
            limits[n * n / 2] = value.trim_end_matches('.').into();
        } else if let Some((_, [row, column, allowed])) =
            limit.captures(sentence).map(|it| it.extract())
        {
            let [row, column] = [row, column].map(|it| it.parse::<usize>().unwrap() - 1);
            limits[row * n + column] = allowed.replace(" to ", "..").replace(" or ", "|");
        } else if let Some((groups, demands)) = sentence.split_once(" must have ") {
            let mut rule = if groups.contains("this map") {
                Rule::map(&sentences.by_ref().take(n).join("\n"))
            } else if groups.contains("opposite") {
                let word = |cell: usize| match cell.min(n * n - 1 - cell) {
                    first if 2 * first + 1 == n * n => ".".into(),
                    first => format!("p{first}"),
                };
                Rule::map(&(0..n).map(|i| (i * n..i * n + n).map(word).join(" ")).join("\n"))
            } else {
                let kinds = groups
                    .split(" of the square")
                    .next()
                    .unwrap()
                    .replace("broken diagonal", "broken");
                let words = ["row", "column", "diagonal", "broken"];
                let all = [
                    LineKind::Rows,
                    LineKind::Columns,
                    LineKind::Diagonals,
                    LineKind::BrokenDiagonals,
                ];
                Rule::on(
                    all.into_iter().zip(words).filter(|it| kinds.contains(it.1)).map(|it| it.0),
                )
            };
            if let Some((_, numbers)) = within.captures(groups).map(|it| it.extract()) {
                let [order, top, left] = numbers.map(|it| it.parse().unwrap());
                rule = rule.within(top, left, order);
            }
            for found in demand.captures_iter(demands) {
                let total: Total = match found.get(2) {
                    Some(number) => number.as_str().parse::<i64>().unwrap().into(),
                    None if groups.contains("opposite") => "pairs".into(),
                    None => found.get(3).map_or("unnamed", |name| name.as_str()).into(),
                };
                rule = if &found[1] == "sum" { rule.sum(total) } else { rule.residuum(total) };
            }
            builder = builder.rule(rule);
        }
    }
    let limits = limits.chunks(n).map(|row| row.join(" ")).join("\n");
    builder.cells(&limits).given(given.clone()).build().expect(text)
}

#[test]
fn the_printed_rules_leave_one_solution_and_suffice_for_the_level() {
    let boxes = "map = '''\na a b b\na a b b\nc c d d\nc c d d'''";
    let both =
        format!("order = 4\nlines = 'rows'\n[[rule]]\non = 'columns'\n{boxes}\nresiduum = 'r'");
    let mut problems = vec![
        Problem::from_toml(&both).unwrap(),
        Problem::new(5).unwrap().with_associated(true),
        Problem::new(5).unwrap().with_pandiagonal(true),
        Problem::builder(4).lines([]).additive().build().unwrap(),
        Problem::builder(3).lines([]).pool("1..12").additive().associated().build().unwrap(),
    ];
    let mut rng = Rng::with_seed(38);
    problems.extend((0..30).map(|k| Problem::from_toml(&draw(&mut rng, 3, k % 2).file).unwrap()));
    let (stop, mut checked) = (Stop::new(), 0);
    for (problem, level) in problems.iter().cartesian_product([Level::Easy, Level::Medium]) {
        let made =
            puzzles(problem, &PuzzleOptions::default().with_level(level), &stop, |_| {}).unwrap();
        let Some(puzzle) = made.puzzles.first() else { continue };
        let mut out = Writer::new(Vec::new(), Format::Text);
        out.puzzles(&made).unwrap();
        let text = String::from_utf8(out.into_inner().unwrap()).unwrap();
        let printed = understood(&text, &puzzle.given);
        let all = subsq_sat::squares(&printed, &Default::default(), &stop).unwrap();
        assert_eq!(
            all.map(Result::unwrap).collect_vec(),
            std::slice::from_ref(&puzzle.square),
            "{text}"
        );
        let steps = explain(&printed, None, &stop).unwrap().steps;
        assert!(steps.iter().all(|step| step.level <= Some(level)), "{text}");
        checked += 1;
    }
    assert!(checked >= 20, "{checked}");
}
