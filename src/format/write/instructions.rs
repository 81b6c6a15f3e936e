//! A problem's rules as a pupil reads them. Every format of a puzzle takes its words from here.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::error::listed;
use crate::model::problem::conditions::Condition;
use crate::model::problem::{Problem, grids};
use crate::model::square::groups::{Group, Name, arithmetic, groups};
use crate::model::square::statement::{LineKind, Measure, Preset, RESIDUUM, Rule, names};
use crate::model::square::{NumberSet, Total};

/// Where the words will stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Setting {
    /// Above the puzzles of a sheet, each of which shows its residuum, values, labels and limits.
    Sheet,
    /// Beside a bare grid, so the words must say all that too.
    Alone,
    /// Beside a board that shows the labels and limits, on a screen with little room.
    Screen,
}

/// What kind of square it is.
pub(super) fn title(problem: &Problem) -> &'static str {
    if has_subtraction(problem) { "Magic squares of subtraction" } else { "Number squares" }
}

/// Such as "Residuum 8", for a problem that demands one.
pub(super) fn goal(problem: &Problem) -> Option<String> {
    let noun = if has_subtraction(problem) { "Residuum" } else { "Sum" };
    problem.residuum.map(|residuum| format!("{noun} {residuum}"))
}

/// The task and each rule, with every total that a solver may rely on. Each item is a paragraph, or a
/// row of a map.
pub(crate) fn in_words(problem: &Problem, setting: Setting) -> Vec<String> {
    let words = Words { problem, setting, forced: problem.forced_totals() };
    let mut paragraphs = vec![words.task()];
    let rules = problem.all_rules();
    for (rule, labels) in rules.iter().zip(labels(&rules)) {
        paragraphs.extend(words.rule(rule, &labels));
    }
    if !rules.iter().flat_map(shared_names).all_unique() {
        paragraphs.push("Totals with the same name are equal.".into());
    }
    if setting == Setting::Sheet && !signs(problem).is_empty() {
        paragraphs.push("A sign between two cells points to the smaller value.".into());
    }
    paragraphs.extend(words.limits());
    if setting == Setting::Sheet && has_diagonals(problem) {
        paragraphs.push("Dashes mark the diagonals.".into());
    }
    if has_subtraction(problem) && setting != Setting::Screen {
        let method = "To find a residuum, sort the values from the greatest down, then subtract and add in turn.";
        // A sheet draws its example.
        let example =
            if setting == Setting::Alone { worked_example(problem.order) } else { String::new() };
        paragraphs.push(format!("{method}{example}"));
        paragraphs.push(
            "Careful: two different values can give a line the same residuum. If two fit a blank, do not \
             take the first, but look at the other lines."
                .into(),
        );
    }
    paragraphs
}

struct Words<'a> {
    problem: &'a Problem,
    setting: Setting,
    forced: Vec<(String, i64)>,
}

impl Words<'_> {
    fn task(&self) -> String {
        let problem = self.problem;
        let once = if problem.is_pool() { "at most once" } else { "once" };
        let values = match self.setting {
            Setting::Sheet => {
                return format!("Fill the blanks with the values below the square, each {once}.");
            }
            _ if problem.is_normal() => format!("1 to {}", problem.size()),
            Setting::Screen if problem.value_count() > 16 => {
                let (first, count) = (problem.values().take(4).join(", "), problem.value_count());
                format!("{first}, …, {} ({count} values)", problem.greatest_value())
            }
            _ => problem.values().join(", "),
        };
        if self.setting == Setting::Screen {
            return format!("Use each of {values} {once}.");
        }
        format!("Fill the blanks so that the square holds each of these values {once}: {values}.")
    }

    fn rule(&self, rule: &Rule, labels: &[Option<String>]) -> Vec<String> {
        let demands = rule.totals().map(|(measure, total)| self.demand(rule, measure, total));
        let directions = [(rule.increasing, "increase"), (rule.decreasing, "decrease")];
        let directions = directions.into_iter().filter(|&(is_asked, _)| is_asked);
        let order = directions.map(|(_, verb)| format!("values that {verb} in reading order"));
        let demands = listed(&demands.chain(order).collect_vec(), "and");
        let mut paragraphs = Vec::new();
        if !rule.on.is_empty() {
            let within = rule.within.map(|within| format!(" of {within}")).unwrap_or_default();
            paragraphs.push(format!("Every {}{within} must have {demands}.", lines(&rule.on)));
        }
        if rule.residuum.is_some() && !rule.on.iter().all(|kind| kind.is_a_line()) {
            paragraphs.push("The residuum of a pair is the difference of its two values.".into());
        }
        match (rule.preset, self.setting) {
            (Some(Preset::Opposites), _) => paragraphs.push(format!(
                "Every pair of cells opposite through the centre must have {demands}."
            )),
            (Some(Preset::Centre), _) => {
                paragraphs.push(format!("The centre must be {}.", self.problem.size().div_ceil(2)));
            }
            _ if rule.map.is_none() => {}
            (_, Setting::Sheet | Setting::Screen) => {
                let labels = labels.iter().flatten().unique().join(", ");
                paragraphs.push(format!(
                    "Every group of cells with one label ({labels}) must have {demands}."
                ));
            }
            (_, Setting::Alone) => {
                paragraphs.push(format!(
                    "Every group of cells with one label in this map must have {demands}:"
                ));
                let map = grids::write(rule.words(), self.problem.order);
                paragraphs.extend(map.lines().map(|row| format!("  {row}")));
            }
        }
        for (measure, total) in rule.totals() {
            if let Total::Each(totals) = total {
                paragraphs.push(format!("The {measure} {}.", self.list(rule, labels, totals)));
            } else if *total == Total::Different && !rule.on.is_empty() && rule.map.is_some() {
                paragraphs.push(format!("No {measure} may occur in both of these rules."));
            }
        }
        paragraphs
    }

    /// Such as "of row 1 is 8; of row 2 is 15".
    fn list(&self, rule: &Rule, labels: &[Option<String>], totals: &[Total]) -> String {
        let name = |group: &Group<'_>| match (&group.name, self.setting) {
            (Name::Word(word, _), Setting::Alone) => format!("group {word}"),
            (Name::Word(..), _) => format!("group {}", labels[group.cells[0]].iter().format("")),
            (name, _) => name.to_string(),
        };
        let words = |total: &Total| match total {
            Total::Number(number) => number.to_string(),
            Total::Set(set) => set.in_words(),
            Total::Name(name) if name == RESIDUUM => "the square's residuum".into(),
            Total::Name(name) => match self.forced.iter().find(|(forced, _)| forced == name) {
                Some((_, number)) => number.to_string(),
                None => format!("the total called {name}"),
            },
            Total::Different | Total::Each(_) => {
                unreachable!("the builder refuses these in a list")
            }
        };
        let groups = groups(rule, 0, self.problem.order);
        groups
            .iter()
            .zip(totals)
            .map(|(group, total)| format!("of {} is {}", name(group), words(total)))
            .join("; ")
    }

    fn demand(&self, rule: &Rule, measure: Measure, total: &Total) -> String {
        let name = match total {
            Total::Number(number) => return format!("the {measure} {number}"),
            Total::Name(name) if name == RESIDUUM => return self.demand_of_the_residuum(measure),
            Total::Name(name) => name,
            Total::Set(set) => return format!("a {measure} that is {}", set.in_words()),
            Total::Different => return format!("a different {measure}"),
            Total::Each(_) => return format!("its own {measure}"),
        };
        match self.forced.iter().find(|(forced, _)| forced == name) {
            Some((_, number)) => format!("the {measure} {number} (called {name})"),
            None if rule.preset.is_some() => format!("the same {measure}"),
            None => format!("the same {measure} (called {name})"),
        }
    }

    fn demand_of_the_residuum(&self, measure: Measure) -> String {
        match (self.setting, self.problem.residuum) {
            (Setting::Sheet, _) if measure == Measure::Sum && has_subtraction(self.problem) => {
                "a sum equal to the residuum shown".into()
            }
            (Setting::Sheet, _) => format!("the {measure} shown"),
            (_, Some(residuum)) => format!("the {measure} {residuum}"),
            (Setting::Screen, None) if self.problem.stated.own_rules().is_empty() => {
                format!("the same {measure}")
            }
            (_, None) => format!("the same {measure} (called {RESIDUUM})"),
        }
    }

    fn limits(&self) -> Vec<String> {
        let problem = self.problem;
        if self.setting != Setting::Alone && problem.limits_cells() {
            return vec!["A note at the bottom of a cell says which values it may hold.".into()];
        }
        let limit = |(cell, allowed): (usize, &NumberSet)| {
            format!("The value in {} must be {}.", problem.place(cell), allowed.in_words())
        };
        problem.limits().map(limit).collect()
    }
}

/// Whether anything asks for a residuum, and not only for sums.
pub(super) fn has_subtraction(problem: &Problem) -> bool {
    problem.all_rules().iter().any(|it| it.residuum.is_some() && it.has_groups(problem.order))
}

/// Whether anything is asked of the two diagonals of the whole square.
pub(super) fn has_diagonals(problem: &Problem) -> bool {
    problem.all_rules().iter().any(|it| it.on.contains(&LineKind::Diagonals) && it.within.is_none())
}

/// The user's names in a rule, once for each sentence that mentions them.
fn shared_names(rule: &Rule) -> impl Iterator<Item = &str> {
    let sentences = usize::from(!rule.on.is_empty()) + usize::from(rule.map.is_some());
    names(std::iter::repeat_n(rule, sentences)).filter(|&name| name != RESIDUUM)
}

fn worked_example(order: usize) -> String {
    // Triangular numbers, with the greatest in the middle.
    let mut example = (1..=order.clamp(3, 12) as i64).map(|k| 1 + k * (k + 1) / 2).collect_vec();
    example.rotate_right(2);
    format!(
        " So {} gives {}.",
        example.iter().format(", "),
        arithmetic(Measure::Residuum, example.iter().copied())
    )
}

/// The pairs of cells that share a side and of which the first must hold less than the second.
pub(crate) fn signs(problem: &Problem) -> Vec<[usize; 2]> {
    let n = problem.order;
    let sign = |condition: &Condition| match *condition {
        Condition::Less([a, b], _) => {
            ((a / n).abs_diff(b / n) + (a % n).abs_diff(b % n) == 1).then_some([a, b])
        }
        Condition::Among(..) | Condition::Different(_) => None,
    };
    problem.system().conditions.iter().filter_map(sign).unique().collect()
}

/// The labels of the groups that each cell is in.
pub(crate) fn labels_by_cell(problem: &Problem) -> Vec<Vec<String>> {
    let maps = labels(problem.stated.own_rules());
    let of_cell = |cell: usize| maps.iter().filter_map(|map| map.get(cell)?.clone()).collect();
    (0..problem.size()).map(of_cell).collect()
}

/// For each rule, the label that a sheet draws in each cell of its map. No two groups have the same one.
pub(super) fn labels(rules: &[Rule]) -> Vec<Vec<Option<String>>> {
    let mut groups = IndexSet::new();
    for (index, rule) in rules.iter().enumerate() {
        groups.extend(rule.words().filter(|&word| word != ".").map(|word| (index, word)));
    }
    let words = groups.iter().map(|&(_, word)| word);
    let are_fit = words.clone().all_unique() && words.clone().all(fits_in_a_cell);
    let label = |index: usize, word: &str| {
        let number = 1 + groups.get_index_of(&(index, word))?;
        Some(if are_fit { word.into() } else { format!("g{number}") })
    };
    let rules = rules.iter().enumerate();
    rules.map(|(index, rule)| rule.words().map(|word| label(index, word)).collect()).collect()
}

/// A label that starts with a digit would look like a value.
fn fits_in_a_cell(word: &str) -> bool {
    word.len() <= 3
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric())
}

/// Such as "row, column and diagonal".
fn lines(kinds: &[LineKind]) -> String {
    let name = |kind: &LineKind| match kind {
        LineKind::BrokenDiagonals => "broken diagonal (one that wraps around)".into(),
        LineKind::Neighbours => "pair of cells that share a side".into(),
        LineKind::KingMoves => "pair of cells that share a side or a corner".into(),
        LineKind::KnightMoves => "pair of cells that are a knight's move apart".into(),
        LineKind::Rows | LineKind::Columns | LineKind::Diagonals => {
            kind.name().trim_end_matches('s').to_owned()
        }
    };
    listed(&kinds.iter().map(name).collect_vec(), "and")
}
