//! Random problem files, and a brute force for them that shares nothing with the library.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

pub const BLANK: i64 = subsq_sat::Square::BLANK;

const PAIRS: [&str; 3] = ["neighbours", "king-moves", "knight-moves"];

pub const KINDS: [&str; 4] = ["rows", "columns", "diagonals", "broken-diagonals"];

/// A problem as its file, and as what that means.
#[derive(Clone)]
pub struct Drawn {
    pub n: usize,
    pub file: String,
    pub values: Vec<i64>,
    pub domains: Vec<Vec<i64>>,
    /// The cells, whether it is their sum, and the total as it is written. That is `<` or `>` for an
    /// order, and `different` with a mark of its rule for totals that must differ.
    pub equations: Vec<(Vec<usize>, bool, String)>,
    /// Where the equations of each rule begin.
    pub rules: Vec<usize>,
}

pub fn total(cells: &[usize], is_sum: bool, square: &[i64]) -> i64 {
    let entries = cells.iter().map(|&cell| square[cell]).sorted().rev().enumerate();
    entries.map(|(k, value)| if is_sum || k % 2 == 0 { value } else { -value }).sum()
}

pub fn lines(kind: &str, [top, left, m]: [usize; 3], n: usize) -> Vec<Vec<usize>> {
    let on = |test: &dyn Fn(usize, usize) -> bool| {
        iproduct!(0..m, 0..m)
            .filter(|&(i, j)| test(i, j))
            .map(|(i, j)| (top + i) * n + left + j)
            .collect()
    };
    let diagonals = |k: usize| {
        [on(&|i, j| (m + j - i) % m == k), on(&|i, j| (i + j + 1 + k).is_multiple_of(m))]
    };
    let pairs = |moves: &[(usize, usize)]| {
        let pairs = (0..m * m).array_combinations();
        let pairs =
            pairs.filter(|&[a, b]| moves.contains(&(b / m - a / m, (b % m).abs_diff(a % m))));
        pairs.map(|pair| pair.map(|k| (top + k / m) * n + left + k % m).into()).collect()
    };
    match kind {
        "neighbours" => pairs(&[(0, 1), (1, 0)]),
        "king-moves" => pairs(&[(0, 1), (1, 0), (1, 1)]),
        "knight-moves" => pairs(&[(1, 2), (2, 1)]),
        "rows" => (0..m).map(|k| on(&|i, _| i == k)).collect(),
        "columns" => (0..m).map(|k| on(&|_, j| j == k)).collect(),
        "diagonals" => diagonals(0).into(),
        _ => (1..m).flat_map(diagonals).collect(),
    }
}

pub fn grid(words: &[String], n: usize) -> String {
    format!("'''\n{}\n'''", words.chunks(n).map(|row| row.join(" ")).join("\n"))
}

/// Totals and domains are mostly taken from one square, so that many problems have a solution.
/// There are `spare` more values than cells.
pub fn draw(rng: &mut Rng, n: usize, spare: usize) -> Drawn {
    draw_with(rng, n, spare, false)
}

/// With `relations`, it also has values that are not positive, pairs, and rules that are no equations.
pub fn draw_with(rng: &mut Rng, n: usize, spare: usize, relations: bool) -> Drawn {
    let size = n * n;
    let (mut file, mut values) = (format!("order = {n}\n"), (1..=size as i64).collect_vec());
    let mut planted = [
        &[1, 2, 4, 3][..],
        &[6, 9, 2, 3, 5, 7, 8, 1, 4],
        &[1, 6, 13, 2, 10, 5, 14, 9, 7, 12, 11, 16, 8, 3, 4, 15],
    ][n - 2]
        .to_vec();
    if rng.u8(..3) == 0 {
        let (scale, shift, scatter) = (rng.i64(1..4), rng.i64(0..30), rng.bool());
        values = (1..=size as i64)
            .map(|v| if scatter { v * v + v % 3 } else { scale * v + shift })
            .collect();
        planted = planted.iter().map(|&rank| values[rank as usize - 1]).collect();
    }
    if relations && rng.bool() {
        let shift = values[rng.usize(..size)] + rng.i64(0..2);
        values.iter_mut().chain(&mut planted).for_each(|value| *value -= shift);
    }
    let mut pool = values.clone();
    while pool.len() < size + spare {
        let value = rng.i64(values[0].min(1)..values[size - 1] + 6);
        pool.extend((!pool.contains(&value)).then_some(value));
    }
    if pool.iter().any(|&value| value > size as i64 || value < 1) {
        file += &format!("values = {:?}\n", pool.iter().rev().collect_vec());
    }
    let (mut equations, mut rules) = (Vec::new(), Vec::new());
    let kinds = KINDS
        .into_iter()
        .filter(|&kind| rng.u8(..10) < if kind == KINDS[3] { 1 } else { 10 - 8 / n as u8 })
        .collect_vec();
    file += &format!("lines = {kinds:?}\n");
    for line in kinds.iter().flat_map(|kind| lines(kind, [0, 0, n], n)) {
        equations.push((line, false, "'r'".to_owned()));
    }
    if !kinds.is_empty() && rng.u8(..3) == 0 {
        let residuum = total(&equations[0].0, false, &planted) + i64::from(rng.u8(..5) == 0);
        file += &format!("residuum = {residuum}\n");
        equations.push((equations[0].0.clone(), false, residuum.to_string()));
    }

    // At order 4 most cells keep to a band of values, which leaves symmetries, and few arrangements.
    let limited = if n == 4 { 100 } else { [0, 0, 15, 60][rng.usize(..4)] };
    let style = rng.u8(..3);
    let (mut words, mut domains) = (Vec::new(), Vec::new());
    for &value in &planted {
        let band = values.chunks(n).find(|band| band.contains(&value)).unwrap();
        let (word, fits): (String, Box<dyn Fn(i64) -> bool>) =
            match if style == 0 { 0 } else { rng.u8(..6) } {
                _ if rng.u8(..100) >= limited => (".".into(), Box::new(|_| true)),
                0 | 1 => (
                    format!("{}..{}", band[0], band[n - 1]),
                    Box::new(|v| (band[0]..=band[n - 1]).contains(&v)),
                ),
                2 => {
                    (["even", "odd"][value as usize % 2].into(), Box::new(|v| (v - value) % 2 == 0))
                }
                3 => (format!("{value}|1|200"), Box::new(|v| [value, 1, 200].contains(&v))),
                _ => (value.to_string(), Box::new(|v| v == value)),
            };
        words.push(word);
        domains.push(pool.iter().copied().filter(|&v| fits(v)).collect_vec());
    }
    file += &format!("cells = {}\n", grid(&words, n));

    for _ in 0..rng.usize(..3) + usize::from(relations) {
        file += "[[rule]]\n";
        rules.push(equations.len());
        let groups = if rng.bool() {
            let (kind, m) = (KINDS[rng.usize(..4)], if rng.bool() { n } else { rng.usize(2..=n) });
            let kind =
                if relations && rng.u8(..3) == 0 { PAIRS[rng.usize(..m.min(3))] } else { kind };
            let [top, left] = [(); 2].map(|()| rng.usize(..=n - m));
            file += &format!(
                "on = [{kind:?}]\nwithin = {{ top = {}, left = {}, order = {m} }}\n",
                top + 1,
                left + 1
            );
            lines(kind, [top, left, m], n)
        } else {
            let (pattern, count) = (rng.u8(..4), rng.usize(1..4));
            let group = |cell: usize| match pattern {
                0 => Some(cell.min(size - 1 - cell)).filter(|_| 2 * cell + 1 != size),
                1 => ([0, n - 1].contains(&(cell / n)) && [0, n - 1].contains(&(cell % n)))
                    .then_some(0),
                _ => (cell == 0 || rng.bool()).then(|| rng.usize(..count)),
            };
            let map = (0..size).map(group).collect_vec();
            let words =
                map.iter().map(|group| group.map_or(".".into(), |k| format!("g{k}"))).collect_vec();
            file += &format!("map = {}\n", grid(&words, n));
            map.iter()
                .flatten()
                .unique()
                .map(|&k| map.iter().positions(|&it| it == Some(k)).collect())
                .collect()
        };
        let is_sum = rng.bool();
        if relations && rng.u8(..6) > 0 {
            let totals = groups.iter().map(|cells| total(cells, is_sum, &planted)).collect_vec();
            let (line, written) = relation(rng, is_sum, &totals, rules.len());
            file += &line;
            equations
                .extend(groups.into_iter().zip(written).map(|(cells, it)| (cells, is_sum, it)));
            continue;
        }
        let written = match rng.u8(..5) {
            0 => "'r'".to_owned(),
            1 => "'s'".to_owned(),
            2 => "'t'".to_owned(),
            _ => total(&groups[0], is_sum, &planted).to_string(),
        };
        file += &format!("{} = {written}\n", if is_sum { "sum" } else { "residuum" });
        equations.extend(groups.into_iter().map(|cells| (cells, is_sum, written.clone())));
    }
    Drawn { n, file, values: pool, domains, equations, rules }
}

/// A line of a rule whose groups have these totals in some square, and what it demands of each group.
fn relation(rng: &mut Rng, is_sum: bool, totals: &[i64], rule: usize) -> (String, Vec<String>) {
    let (measure, count) = (if is_sum { "sum" } else { "residuum" }, totals.len());
    let (least, greatest) = totals.iter().minmax().into_option().unwrap();
    let parity = |total: i64| ["even", "odd"][total as usize % 2];
    let set = match rng.u8(..10) {
        0 => return ("increasing = true\n".into(), vec!["<".into(); count]),
        1 => return ("decreasing = true\n".into(), vec![">".into(); count]),
        2 | 3 => {
            return (
                format!("{measure} = 'different'\n"),
                vec![format!("different {rule}"); count],
            );
        }
        4 | 5 => {
            let item = |&total: &i64| match rng.u8(..8) {
                0 => "'s'".into(),
                1 => format!("'{}'", parity(total)),
                2 => format!("'{}..{}'", total - 1, total + 2),
                _ => total.to_string(),
            };
            let items = totals.iter().map(item).collect_vec();
            return (format!("{measure} = [{}]\n", items.join(", ")), items);
        }
        6 => format!("'{}'", parity(totals[0])),
        7 => format!("'{least}..{least}|{}..{}'", least + 2, greatest + 2),
        _ => format!("'{}..{}'", least + rng.i64(0..2), greatest + 1),
    };
    (format!("{measure} = {set}\n"), vec![set; count])
}

/// Many sums, with a residuum or two, on values in steps of up to 12. They imply each other, and
/// their parity is not that of the values.
pub fn draw_sums(rng: &mut Rng, n: usize) -> Drawn {
    let (size, step, least) = (n * n, [1, 2, 4, 6, 12][rng.usize(..5)], rng.i64(1..12));
    let values =
        (0..size as i64).map(|k| least + step * (k + k / 4 * i64::from(step > 4))).collect_vec();
    let mut planted = values.clone();
    rng.shuffle(&mut planted);
    let (mut file, mut equations) =
        (format!("order = {n}\nlines = []\nvalues = {values:?}\n"), Vec::new());
    for _ in 0..rng.usize(size / 2..size) {
        // Brute force needs groups that end early.
        let end = rng.usize(2..=size);
        let cells = (0..end).filter(|&cell| cell + 1 == end || rng.bool()).collect_vec();
        let is_sum = rng.u8(..5) > 0;
        let written = match rng.u8(..16) {
            0..3 => "'s'".to_owned(),
            3 => "'r'".to_owned(),
            4 => (total(&cells, is_sum, &planted) + step).to_string(),
            _ => total(&cells, is_sum, &planted).to_string(),
        };
        let words = (0..size).map(|cell| if cells.contains(&cell) { "a" } else { "." }.into());
        let measure = if is_sum { "sum" } else { "residuum" };
        file +=
            &format!("[[rule]]\nmap = {}\n{measure} = {written}\n", grid(&words.collect_vec(), n));
        equations.push((cells, is_sum, written));
    }
    Drawn { n, file, domains: vec![values.clone(); size], values, equations, rules: Vec::new() }
}

/// Whether a total is this number or in this set. `None` for anything else.
pub fn allows(written: &str, total: i64) -> Option<bool> {
    let has = |term: &str| match term.split_once("..") {
        Some((low, high)) => Some((low.parse().ok()?..=high.parse().ok()?).contains(&total)),
        None if ["odd", "even"].contains(&term) => Some((term == "even") == (total % 2 == 0)),
        None => Some(term.parse::<i64>().ok()? == total),
    };
    written.trim_matches('\'').split('|').try_fold(false, |found, term| Some(found | has(term)?))
}

impl Drawn {
    /// Whether the full groups meet their rules. Cells beyond the end of the square are blank.
    pub fn holds(&self, square: &[i64]) -> bool {
        let is_full =
            |cells: &[usize]| cells.iter().all(|&it| square.get(it).is_some_and(|&v| v != BLANK));
        let full = self.equations.iter().filter(|(cells, ..)| is_full(cells));
        let full = full
            .map(|(cells, is_sum, it)| (cells, &it[..], total(cells, *is_sum, square)))
            .collect_vec();
        full.iter().all(|&(cells, written, found)| {
            let mut totals = full.iter().filter(|it| it.1 == written).map(|it| it.2);
            match written {
                "<" => cells.iter().map(|&cell| square[cell]).is_sorted(),
                ">" => cells.iter().rev().map(|&cell| square[cell]).is_sorted(),
                _ if written.starts_with("different") => totals.all_unique(),
                _ => allows(written, found).unwrap_or_else(|| totals.all_equal()),
            }
        })
    }

    pub fn extend(&self, square: &mut Vec<i64>, found: &mut BTreeSet<Vec<i64>>) {
        let Some(domain) = self.domains.get(square.len()) else {
            found.insert(square.clone());
            return;
        };
        for &value in domain {
            if !square.contains(&value) && found.len() <= MOST {
                square.push(value);
                if self.holds(square) {
                    self.extend(square, found);
                }
                square.pop();
            }
        }
    }

    pub fn turned(&self, square: &[i64]) -> [Vec<i64>; 2] {
        let n = self.n;
        let cells = iproduct!(0..n, 0..n);
        [
            cells.clone().map(|(i, j)| square[j * n + i]).collect(),
            cells.map(|(i, j)| square[i * n + n - 1 - j]).collect(),
        ]
    }
}

/// Problems with more solutions are passed over.
pub const MOST: usize = 200;
