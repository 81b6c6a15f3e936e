//! The checker's report on a square, in words and as JSON.

use itertools::Itertools;
use serde::Serialize;

use crate::format::json::Described;
use crate::model::square::groups::{arithmetic, groups};
use crate::model::square::statement::Measure;
use crate::model::square::{Fault, Line, Report, Rules, Square};

/// Words name at most this many faults of a square; JSON has all that the checker kept.
const FAULTS_SHOWN: usize = 200;

#[derive(Serialize)]
pub(super) struct Verdict<'a> {
    valid: bool,
    order: usize,
    residuum: Option<i128>,
    normal: bool,
    /// Whether it holds each of 0…n² − 1 once.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    zero_based: bool,
    additive: bool,
    associated: bool,
    pandiagonal: bool,
    pub square: &'a Square,
    #[serde(skip)]
    pub rules: &'a Rules,
    #[serde(skip)]
    pub report: &'a Report,
    faults: Vec<Described<&'a Fault>>,
    source: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    explanation: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assumption: Option<String>,
}

impl<'a> Verdict<'a> {
    /// With `explain`, it also holds the arithmetic of each line and group that the rules cover.
    pub fn new(
        source: &'a str,
        square: &'a Square,
        rules: &'a Rules,
        report: &'a Report,
        explain: bool,
    ) -> Self {
        Self {
            valid: report.is_valid(),
            order: square.order(),
            residuum: report.residuum,
            normal: square.is_normal(),
            zero_based: is_zero_based(square),
            additive: square.is_additive(),
            associated: square.is_associated(),
            pandiagonal: report.residuum.is_some() && square.is_pandiagonal(),
            square,
            rules,
            report,
            faults: report.faults.iter().map(Described::from).collect(),
            source,
            explanation: if explain { explanation(square, rules) } else { Vec::new() },
            assumption: None,
        }
    }

    pub fn remarks(self, doubt: Vec<String>) -> Vec<String> {
        let verdict = if self.valid { "valid" } else { "not valid" };
        let mut headline = format!("{}: {verdict}, order {}", self.source, self.order);
        headline.extend(self.residuum.map(|residuum| format!(", residuum {residuum}")));
        let properties = [
            (self.normal, ", normal"),
            (!self.normal, ", not normal"),
            (
                self.zero_based && self.rules.stated.as_ref().is_none_or(|it| it.values.is_none()),
                " (it looks 0-based: add 1 to every entry)",
            ),
            (
                !self.valid && !self.zero_based && is_partial(self.square),
                " (it looks partial: --given completes it, with 0 for a blank)",
            ),
            (self.additive, ", additive"),
            (self.associated, ", associated"),
            (self.pandiagonal, ", pandiagonal"),
        ];
        headline.extend(properties.into_iter().filter_map(|(holds, name)| holds.then_some(name)));

        let mut details = self.faults.iter().map(|fault| fault.message.clone()).collect_vec();
        if details.len() > FAULTS_SHOWN {
            // The faults of values come after those of lines, and tell the most.
            let left_out = details.len() - FAULTS_SHOWN;
            let middle = FAULTS_SHOWN / 2;
            details.splice(
                middle..middle + left_out,
                [format!("… {left_out} more faults, which JSON lists")],
            );
        }
        let details = doubt
            .into_iter()
            .chain(details)
            .chain(self.explanation)
            .map(|detail| format!("  {detail}"));
        [headline].into_iter().chain(details).collect()
    }

    /// What a figure cannot show by marking lines.
    pub fn caption(&self) -> Vec<String> {
        let unmarked = self
            .faults
            .iter()
            .filter(|described| !matches!(described.item, Fault::Residuum { .. }));
        let verdict = (!self.valid).then(|| "not valid".to_owned());
        verdict
            .into_iter()
            .chain(unmarked.take(4).map(|described| described.message.clone()))
            .collect()
    }
}

fn is_zero_based(square: &Square) -> bool {
    square.cells().contains(&0)
        && Square::from_fn(square.order(), |i, j| square.at(i, j).saturating_add(1)).is_normal()
}

fn is_partial(square: &Square) -> bool {
    let in_range = |&value: &i64| (0..=square.cells().len() as i64).contains(&value);
    square.cells().contains(&0) && square.cells().iter().all(in_range)
}

fn explanation(square: &Square, rules: &Rules) -> Vec<String> {
    let n = square.order();
    let line = |line: Line| format!("{line}: {}", arithmetic(Measure::Residuum, square.line(line)));
    let mut lines = rules.lines(n).map(line).collect_vec();
    let stated = rules.stated.iter().filter(|_| rules.order == Some(n));
    for (rule, number) in stated.flat_map(|stated| stated.own_rules()).zip(1..) {
        for (group, (measure, _)) in
            groups(rule, number, n).iter().cartesian_product(rule.totals().collect_vec())
        {
            lines.push(format!("{}: {}", group.name, arithmetic(measure, group.entries(square))));
        }
    }
    lines
}
