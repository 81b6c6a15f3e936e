//! The rules of a puzzle file of the first version, which has no record of them, from its fixed words.

use std::sync::LazyLock;

use regex::Regex;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::format::puzzle_file::PuzzleRules;
use crate::format::read::token::pattern;
use crate::model::problem::ProblemBuilder;
use crate::model::square::statement::LineKind;

/// What a file of the first version mentions but does not spell out, so that the user must give it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Omitted {
    pub has_values: bool,
    /// The number of values and the greatest, if the file says that much.
    pub extent: Option<(usize, i64)>,
    pub rules: usize,
    pub has_limits: bool,
}

impl Omitted {
    /// Refuses a problem in which the user has not given those parts.
    pub fn check_given_in(&self, asked: &ProblemBuilder) -> Result<(), Error> {
        let extent = asked.values.as_ref().map(|values| (values.len(), values[values.len() - 1]));
        let (what, flag) = if asked.rules.len() < self.rules {
            ("rules of its own".into(), "its problem file with --problem")
        } else if self.has_limits && asked.cells.is_none() {
            ("limits on its cells".into(), "its problem file with --problem")
        } else if let Some((count, greatest)) = self.extent.filter(|&it| Some(it) != extent) {
            (format!("{count} values up to {greatest}"), "those with --values or --problem")
        } else if self.has_values && extent.is_none() {
            ("values of its own".into(), "those with --values or --problem")
        } else {
            return Ok(());
        };
        Err(Error::Invalid(format!(
            "the puzzle has {what}, which this file from an earlier release does not record; give {flag}"
        )))
    }
}

/// The comment above a puzzle or a hint in text and CSV.
static HEADLINE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"order [0-9]+([^:]*): (?:(?:easy|medium|hard|expert), with one solution|all is well so far)",
    )
});

/// The title of a puzzle on a sheet or in a workbook, and the sentences of its rules.
static TITLE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^(?:[0-9]+\. )?(?:Residuum ([0-9]+)|Any one residuum|\((?:easy|medium|hard)\))")
});
static LINES: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"once\. Every ([a-z, ]+) must have the residuum shown\. To find"));

/// From a comment such as `order 4, residuum 6, 1 rule, 4 given cells: hard, with one solution by …`.
pub(crate) fn of_headline(comment: &str) -> Option<PuzzleRules> {
    let mut rules = PuzzleRules::default();
    for part in HEADLINE.captures(comment)?.get(1)?.as_str().split(", ") {
        let words: Vec<&str> = part.trim_start_matches("a pool of ").split(' ').collect();
        match words[..] {
            ["residuum", number] => rules.residuum = number.parse().ok(),
            ["no", "lines"] | ["on", ..] => {
                rules.lines = Some(words.iter().filter_map(|word| word.parse().ok()).collect());
            }
            [count, "values", "up", "to", greatest] => {
                rules.omitted.has_values = true;
                rules.omitted.extent = count.parse().ok().zip(greatest.parse().ok());
            }
            [count, "rule" | "rules"] => rules.omitted.rules = count.parse().ok()?,
            [_, "limited", _] => rules.omitted.has_limits = true,
            _ => drop(rules.presets.demand(part)),
        }
    }
    Some(rules)
}

/// From a puzzle's title and all the text of its page. `has_values` says whether the values to tick off
/// go beyond n².
pub(crate) fn of_page(title: &str, text: &str, has_values: bool) -> Option<PuzzleRules> {
    let residuum = TITLE.captures(title)?.get(1).and_then(|number| number.as_str().parse().ok());
    let named = LINES.captures(text).and_then(|it| it.get(1)).map_or("", |it| it.as_str());
    let is_pandiagonal = named.contains("broken diagonal");
    let named = named.replace("broken diagonal", "");
    let is_named = |kind: &LineKind| named.contains(kind.name().trim_end_matches('s'));
    let lines: Vec<LineKind> = LineKind::USUAL.into_iter().filter(is_named).collect();
    // Each page of a sheet repeats the rules.
    let further = text.split("To find a residuum").nth(1)?.split("Fill the blanks").next()?;
    let omitted = Omitted {
        has_values,
        extent: None,
        rules: further.matches(" must have ").count(),
        has_limits: further.contains("A note at the bottom"),
    };
    let mut rules = PuzzleRules { residuum, lines: Some(lines), omitted, ..PuzzleRules::default() };
    rules.presets.additive = further.contains("must also have the same sum");
    rules.presets.associated = further.contains("Cells opposite through the centre");
    rules.presets.pandiagonal = is_pandiagonal;
    Some(rules)
}
