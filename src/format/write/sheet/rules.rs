//! A problem's rules, as a pupil reads them.
//!
//! A user's word is kept only if it is a few ASCII letters and digits, which any format and font can show.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::error::listed;
use crate::problem::Problem;
use crate::square::groups::arithmetic;
use crate::square::statement::{LineKind, Measure, RESIDUUM, Statement, Total, names};

/// The task, a worked line, and any further rules: a paragraph for each.
pub(in crate::format::write) fn in_words(problem: &Problem) -> Vec<String> {
    let rules = problem.rules();
    let once = if problem.is_pool() { "at most once" } else { "once" };
    let mut task = format!("Fill the blanks with the values below the square, each {once}.");
    let kinds = rules.lines(problem.order).map(|line| line.kind()).sorted().dedup().collect_vec();
    if !kinds.is_empty() {
        task += &format!(" Every {} must have the residuum shown.", lines(&kinds));
    }
    // Triangular numbers, with the greatest in the middle.
    let mut example = (1..=problem.order.max(3) as i64).map(|k| 1 + k * (k + 1) / 2).collect_vec();
    example.rotate_right(2);
    let worked = format!(
        "To find a residuum, sort the values from the greatest down, then subtract and add in turn. \
         So {} gives {}.",
        example.iter().format(", "),
        arithmetic(Measure::Residuum, example.iter().copied())
    );
    let mut paragraphs = vec![task, worked];
    if rules.additive {
        paragraphs.push("Every row, column and diagonal must also have the same sum.".into());
    }
    if rules.associated && problem.is_pool() {
        paragraphs.push("Cells opposite through the centre always have the same sum.".into());
    } else if rules.associated {
        let sum = problem.value(1) + problem.greatest_value();
        paragraphs.push(format!("Cells opposite through the centre add up to {sum}."));
    }
    if let Some(stated) = &rules.stated {
        paragraphs.extend(own_rules(stated));
    }
    paragraphs
}

fn own_rules(stated: &Statement) -> Vec<String> {
    let unknowns: IndexSet<&str> = names(stated.own_rules()).collect();
    let demand = |(measure, total): (Measure, &Total)| match total {
        Total::Number(number) => format!("the {measure} {number}"),
        Total::Name(name) if name == RESIDUUM && measure == Measure::Sum => {
            "the residuum shown as its sum".into()
        }
        Total::Name(name) if name == RESIDUUM => "the residuum shown".into(),
        Total::Name(name) => {
            let number = 1 + unknowns.get_index_of(name.as_str()).unwrap_or(0);
            let name =
                if is_plain(name, 12) { name.clone() } else { format!("(unknown {number})") };
            format!("the same {measure}, called {name}")
        }
    };
    let mut paragraphs = Vec::new();
    for (rule, labels) in stated.own_rules().iter().zip(labels(stated)) {
        let groups = match (&rule.map, rule.within) {
            (Some(_), _) => {
                let labels = labels.into_iter().flatten().unique().collect_vec();
                format!("group of cells with one label ({})", labels.join(", "))
            }
            (None, Some(within)) => format!("{} of {within}", lines(&rule.on)),
            (None, None) => lines(&rule.on),
        };
        let demands = rule.totals().map(demand).collect_vec();
        paragraphs.push(format!("Every {groups} must have {}.", listed(&demands, "and")));
    }
    if !stated.cells.is_empty() {
        paragraphs.push("A note at the bottom of a cell says which values it may hold.".into());
    }
    paragraphs
}

/// For each rule, the label of each cell in its map. No two groups have the same one.
pub(super) fn labels(stated: &Statement) -> Vec<Vec<Option<String>>> {
    let mut groups = IndexSet::new();
    for (index, rule) in stated.own_rules().iter().enumerate() {
        groups.extend(rule.words().filter(|&word| word != ".").map(|word| (index, word)));
    }
    let words = groups.iter().map(|&(_, word)| word);
    let are_fit = words.clone().all_unique() && words.clone().all(|word| is_plain(word, 3));
    let label = |index: usize, word: &str| {
        let number = 1 + groups.get_index_of(&(index, word))?;
        Some(if are_fit { word.into() } else { format!("g{number}") })
    };
    let rules = stated.own_rules().iter().enumerate();
    rules.map(|(index, rule)| rule.words().map(|word| label(index, word)).collect()).collect()
}

/// A label that starts with a digit would look like a value.
fn is_plain(word: &str, longest: usize) -> bool {
    word.len() <= longest
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric())
}

/// Such as "row, column and diagonal".
fn lines(kinds: &[LineKind]) -> String {
    let name = |kind: &LineKind| match kind {
        LineKind::BrokenDiagonals => "broken diagonal, which wraps around,".into(),
        _ => kind.name().trim_end_matches('s').to_owned(),
    };
    listed(&kinds.iter().map(name).collect_vec(), "and")
}
