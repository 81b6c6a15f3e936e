//! The names of a dump's variables mean what `encodings/README.md` says, in random models.

use std::collections::BTreeMap;
use std::sync::Mutex;

use itertools::{Itertools, iproduct};
use regex::Regex;
use serde_json::{Value, json};
use subsq_sat::{Observer, Problem, ProblemSpec, Request, Response, Square, Stop, residuum};
use varisat::{Lit, Solver};

#[derive(Default)]
struct Dump(Mutex<Vec<u8>>);

impl Observer for Dump {
    fn encoded(&self, text: &[u8]) -> std::io::Result<()> {
        self.0.lock().unwrap().extend(text);
        Ok(())
    }
}

fn dump(problem: &Value, settings: Value) -> (Problem, String, subsq_sat::Statistics) {
    let request = json!({"problem": problem, "operation": "dimacs", "settings": settings});
    let request = serde_json::from_value::<Request<ProblemSpec>>(request).unwrap().build().unwrap();
    let dump = Dump::default();
    let Response::Formula(Some(statistics)) = request.run(&Stop::new(), &dump).unwrap() else {
        panic!("no formula");
    };
    (request.problem, String::from_utf8(dump.0.into_inner().unwrap()).unwrap(), statistics)
}

/// Works out what names say of one square.
struct Meaning {
    square: Square,
    /// The problem's values, from the greatest down.
    values: Vec<i64>,
    totals: BTreeMap<String, i64>,
}

/// Splits at the separators that are in no bracket.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let is_a_break = |c: char| {
        depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
        depth == 0 && c == separator
    };
    text.split(is_a_break).collect()
}

fn call(text: &str) -> (&str, Vec<&str>) {
    let (function, rest) = text.split_once('(').expect(text);
    (function, split(rest.strip_suffix(')').expect(text), ','))
}

fn int(text: &str) -> i64 {
    text.replace('~', "-").parse().expect(text)
}

/// Batcher's merge exchange, as in Knuth's Algorithm 5.2.2M.
fn comparators(n: usize) -> Vec<(usize, usize)> {
    let (top, mut all) = (n.next_power_of_two() / 2, Vec::new());
    for p in (0..top.ilog2() + 1).rev().map(|power| 1 << power) {
        let (mut q, mut r, mut d) = (top, 0, p);
        while d > 0 {
            all.extend((0..n - d).filter(|i| i & p == r).map(|i| (i, i + d)));
            (d, q, r) = (q - p, q / 2, p);
        }
    }
    all
}

impl Meaning {
    fn cell(&self, row: i64, column: i64) -> i64 {
        self.square.cells()[(row as usize - 1) * self.square.order() + column as usize - 1]
    }

    fn group(&self, name: &str) -> Vec<i64> {
        let n = self.square.order() as i64;
        let line = |place: &dyn Fn(i64) -> (i64, i64)| {
            (1..=n).map(place).map(|(i, j)| self.cell(i, j)).collect()
        };
        match name {
            "diagonal" => line(&|k| (k, k)),
            "antidiagonal" => line(&|k| (k, n + 1 - k)),
            _ if let Some(row) = name.strip_prefix("row") => line(&|k| (int(row), k)),
            _ if let Some(column) = name.strip_prefix("column") => line(&|k| (k, int(column))),
            _ => {
                let places = name.trim_matches(['{', '}']).split(',');
                let places = places.map(|place| place[1..].split_once('c').unwrap());
                places.map(|(row, column)| self.cell(int(row), int(column))).collect()
            }
        }
    }

    fn largest(&self, group: &str, k: i64) -> i64 {
        let sorted = self.group(group).into_iter().sorted().rev();
        [self.values[0]].into_iter().chain(sorted).nth(k as usize).unwrap()
    }

    fn odd_lines(&self, kind: &str, threshold: i64) -> i64 {
        let lines = 1..=self.square.order();
        lines.map(|k| self.number(&format!("odd({kind}{k},{threshold})"))).sum()
    }

    fn number(&self, text: &str) -> i64 {
        if let terms @ [_, _, ..] = &split(text, '+')[..] {
            return terms.iter().map(|term| self.number(term)).sum();
        }
        let (function, arguments) = call(text);
        match (function, &arguments[..]) {
            ("cell", &[row, column]) => self.cell(int(row), int(column)),
            ("has", &[group, value]) => self.group(group).contains(&int(value)).into(),
            ("largest", &[group, k]) => self.largest(group, int(k)),
            ("gap", &[group, k]) => self.largest(group, int(k)) - self.largest(group, int(k) + 1),
            ("sum", &[group]) => self.group(group).iter().sum(),
            ("residuum", &[group]) => residuum(self.group(group)) as i64,
            ("total", &[name]) => self.totals[name],
            ("floor", &[x, low, base]) => self.number(x) - (self.number(x) - int(low)) % int(base),
            ("remainder", &[x, low, base]) => (self.number(x) - int(low)) % int(base),
            ("odd", &[group, t]) => {
                self.group(group).iter().filter(|&&x| x >= int(t)).count() as i64 % 2
            }
            ("oddrows", &[threshold]) => self.odd_lines("row", int(threshold)),
            ("oddcolumns", &[threshold]) => self.odd_lines("column", int(threshold)),
            ("larger" | "smaller", &[group, k]) => {
                let mut wires = self.group(group);
                let network = &comparators(wires.len())[..int(k) as usize];
                for &(a, b) in network {
                    (wires[a], wires[b]) = (wires[a].max(wires[b]), wires[a].min(wires[b]));
                }
                let (upper, lower) = network[network.len() - 1];
                wires[if function == "larger" { upper } else { lower }]
            }
            _ => panic!("{text} has no documented meaning"),
        }
    }

    fn holds(&self, name: &str, comparison: &Regex) -> bool {
        let name = name.trim_end_matches('\'');
        if let Some((_, [left, relation, right])) = comparison.captures(name).map(|it| it.extract())
        {
            let (left, right) = (self.number(left), int(right));
            return [("=", left == right), (">=", left >= right), ("<", left < right)]
                .contains(&(relation, true));
        }
        let (function, arguments) = call(name);
        match (function, &arguments[..]) {
            ("state", &[group, read, seen, odd]) => {
                let next = self.values.get(int(read) as usize).copied();
                let entries =
                    self.group(group).into_iter().filter(|&x| Some(x) > next).collect_vec();
                let below = next.unwrap_or(0.min(self.values[self.values.len() - 1] - 1));
                let so_far = residuum(entries.iter().map(|x| x - below));
                (entries.len() as i64, so_far) == (int(seen), int(odd).into())
            }
            ("ledger", numbers) => {
                let (n, read) = (self.square.order() as i64, int(numbers[0]));
                let odd = |t: i64| [self.odd_lines("row", t), self.odd_lines("column", t)];
                let threshold = n * n + 1 - read;
                let extreme = read > 0 && [[0, 0], [n, n]].contains(&odd(threshold + 1));
                let rest = (1..threshold).flat_map(odd).sum();
                let [rows, columns] = odd(threshold);
                numbers.iter().map(|it| int(it)).eq([read, rows, columns, extreme.into(), rest])
            }
            _ => panic!("{name} has no documented meaning"),
        }
    }
}

fn problems() -> Vec<Value> {
    let corners = "a . . a\n. . . .\n. . . .\na . . a";
    vec![
        json!({"order": 4, "residuum": 7}),
        json!({"order": 4, "residuum": 10}),
        json!({"order": 4, "residuum": 4}),
        json!({"order": 4, "associated": true}),
        json!({"order": 3, "values": "odd primes below 40", "lines": ["rows", "columns"]}),
        json!({"order": 2, "values": "1..90", "lines": ["rows"], "rules": [{"on": ["columns"], "sum": "s"}]}),
        json!({"order": 4, "lines": ["rows"], "rules": [
            {"map": corners, "sum": "my sum", "residuum": "t"}, {"map": corners, "sum": "u"}]}),
        json!({"order": 3, "values": "-4..6", "lines": ["rows"], "rules": [
            {"on": ["columns"], "sum": "different", "residuum": "-2..3"}, {"on": ["diagonals"], "sum": "odd"},
            {"on": ["knight-moves"], "residuum": "2..9"}, {"on": ["rows"], "increasing": true}]}),
    ]
}

#[test]
fn names_mean_what_they_say() {
    let comparison = Regex::new(r"^(.*\))(>=|=|<)(~?\d+)$").unwrap();
    let (mut rng, mut functions) = (fastrand::Rng::with_seed(42), Vec::new());
    for (spec, encoding) in iproduct!(problems(), ["network", "comparators", "automaton"]) {
        let (problem, text, _) = dump(&spec, json!({"encoding": encoding, "names": true}));
        let names = text.lines().filter_map(|line| line.strip_prefix("c varname "));
        let names = names.map(|line| line.split_once(' ').unwrap().1).collect_vec();
        functions.extend(names.iter().map(|name| name.split('(').next().unwrap().to_owned()));
        let cell_values = names.iter().map_while(|name| name.split_once(")=")).map(|it| int(it.1));
        let cell_values = cell_values.collect_vec();

        let mut solver = Solver::new();
        solver.add_dimacs_cnf(text.as_bytes()).unwrap();
        let mut models = 0;
        while models < 4 {
            solver.assume(&[Lit::from_index(rng.usize(..cell_values.len()), true)]);
            if !solver.solve().unwrap() {
                continue;
            }
            let model = solver.model().unwrap();
            let cells = cell_values.iter().zip(&model).filter(|(_, lit)| lit.is_positive());
            let square = Square::new(cells.map(|(&value, _)| value).collect()).unwrap();
            let mut solved: ProblemSpec = serde_json::from_value(spec.clone()).unwrap();
            solved.given = Some(square.clone());
            let answer = crate::answer(&solved.build().unwrap(), &subsq_sat::Options::default());
            let mut totals: BTreeMap<_, _> =
                answer.totals().into_iter().map(|(name, total)| (name, total as i64)).collect();
            totals.insert("r".into(), problem.verify(&square).unwrap());
            let values = cell_values.iter().copied().sorted().rev().dedup().collect();
            let meaning = Meaning { square, values, totals };
            for lit in model {
                let name = names[lit.index()];
                assert_eq!(meaning.holds(name, &comparison), lit.is_positive(), "{spec} {name}");
            }
            models += 1;
        }
    }
    let functions = functions.into_iter().sorted().dedup().join(" ");
    let all = "cell floor gap has larger largest ledger odd oddcolumns oddrows remainder residuum smaller state sum total";
    assert_eq!(functions, all);
}

#[test]
fn names_are_distinct_and_families_cover_the_formula() {
    let mut cases = problems().into_iter().map(|problem| (problem, json!({}))).collect_vec();
    cases.push((json!({"order": 6}), json!({"streamline": "tiles"})));
    cases.push((json!({"order": 5, "residuum": 7}), json!({"projection": true})));
    cases.push((json!({"order": 3, "residuum": 99}), json!({"clauses": [[1, 900], []]})));
    for ((problem, mut settings), encoding) in
        iproduct!(cases, ["network", "comparators", "automaton"])
    {
        settings["encoding"] = json!(encoding);
        let (_, plain, statistics) = dump(&problem, settings.clone());
        settings["names"] = json!(true);
        let (_, named, _) = dump(&problem, settings);
        let is_extra =
            |line: &&str| line.starts_with("c varname ") || line.starts_with("c family ");
        assert!(named.lines().filter(|line| !is_extra(line)).eq(plain.lines()));
        assert!(!named.lines().any(|line| line.starts_with('c') && line.contains('-')));

        let with = |start: &'static str| {
            named.lines().filter_map(move |line| line.strip_prefix(start)?.split_once(' '))
        };
        assert!(
            with("c varname ").map(|(number, _)| int(number)).eq(1..=statistics.variables as i64)
        );
        assert!(with("c varname ").map(|(_, name)| name).all_unique());
        let clauses = |ranges: &str| {
            let ranges = ranges.split(' ').map(|range| range.split_once("..").unwrap());
            ranges.flat_map(|(first, last)| int(first)..=int(last)).collect_vec()
        };
        let all = with("c family ").flat_map(|(_, ranges)| clauses(ranges));
        assert!(all.sorted().eq(1..=statistics.clauses as i64));
        let listed = with("c family ").map(|(name, ranges)| (name.into(), clauses(ranges).len()));
        let families = statistics.families().map(|it| (it.name.to_string(), it.clauses));
        assert!(listed.eq(families.filter(|&(_, clauses)| clauses > 0)));
        assert_eq!(
            statistics.families().map(|it| it.variables).sum::<usize>(),
            statistics.variables
        );
    }
}
