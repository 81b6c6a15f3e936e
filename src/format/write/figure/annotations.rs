//! What a figure shows of its problem: the cells that are held, and the rules with their totals.

use itertools::Itertools;

use crate::format::write::drawing::Colour;
use crate::model::problem::Demand;
use crate::model::square::groups::groups;
use crate::model::square::statement::{Measure, Rule};
use crate::model::square::{Rules, Square, Total};

/// Light enough for dark digits. More groups than these take them in turn.
const TINTS: [Colour; 12] = [
    0xa6cee3, 0xfdbf6f, 0xb2df8a, 0xfb9a99, 0xcab2d6, 0xffef8a, 0x8dd3c7, 0xfccde5, 0xd9c2a3,
    0xc7cdf7, 0xd5d9de, 0xe0f3b0,
];

/// The legend has no more lines than this.
const MAX_ENTRIES: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CellConstraint {
    Given,
    Limited,
}

pub(crate) struct Annotations {
    /// For each cell.
    pub constraints: Vec<Option<CellConstraint>>,
    /// For each cell, the tint of each group that it is in.
    pub tints: Vec<Vec<Colour>>,
    pub legend: Vec<(Option<Colour>, String)>,
}

impl Annotations {
    pub fn new(square: &Square, rules: &Rules) -> Self {
        let (n, mut annotations) = (square.order(), Self::blank(square.order()));
        if rules.order != Some(n) {
            return annotations;
        }
        for (cell, _) in rules.given_cells() {
            annotations.constraints[cell] = Some(CellConstraint::Given);
        }
        let Some(stated) = &rules.stated else { return annotations };
        for &cell in stated.cells.keys() {
            annotations.constraints[cell] = Some(CellConstraint::Limited);
        }
        let mut tints = TINTS.into_iter().cycle();
        for (rule, number) in stated.own_rules().iter().zip(1..) {
            let groups = groups(rule, number, n);
            let (lines, mapped) =
                groups.split_at(groups.partition_point(|it| it.name.kind().is_some()));
            if !lines.is_empty() {
                // The lines of a smaller square are tinted as one, and those of the whole not at all.
                let tint = rule.within.and_then(|_| tints.next());
                let kinds = rule.on.iter().map(|kind| kind.name()).join(", ");
                let name =
                    rule.within.map_or(kinds.clone(), |within| format!("{kinds} of {within}"));
                let totals = describe(rule, None, |measure| {
                    lines.iter().map(|it| measure.of(it.entries(square))).collect()
                });
                annotations.add(
                    tint,
                    lines.iter().flat_map(|line| &line.cells).unique(),
                    format!("{name}: {totals}"),
                );
            }
            for (group, index) in mapped.iter().zip(lines.len()..) {
                let totals =
                    describe(rule, Some(index), |measure| vec![measure.of(group.entries(square))]);
                annotations.add(
                    tints.next(),
                    group.cells.iter(),
                    format!("{}: {totals}", group.name.to_string().replace('`', "")),
                );
            }
        }
        annotations.shortened("groups")
    }

    /// The legend names each demand but the given cells, which speak for themselves.
    pub fn of_conflict(n: usize, demands: &[Demand]) -> Self {
        let (mut annotations, mut tints) = (Self::blank(n), TINTS.into_iter().cycle());
        let cell = |&(row, column): &(usize, usize)| (row - 1) * n + column - 1;
        for demand in demands {
            let text = demand.to_string().replace('`', "");
            match *demand {
                Demand::Given { row, column, .. } => {
                    annotations.constraints[cell(&(row, column))] = Some(CellConstraint::Given);
                }
                Demand::Limit { row, column, .. } => {
                    annotations.constraints[cell(&(row, column))] = Some(CellConstraint::Limited);
                    annotations.legend.push((None, text));
                }
                Demand::Group { ref cells, .. } => {
                    annotations.add(
                        tints.next(),
                        cells.iter().map(cell).collect_vec().iter(),
                        text,
                    );
                }
                Demand::Line { .. } | Demand::Residuum { .. } => {
                    annotations.legend.push((None, text))
                }
            }
        }
        annotations.shortened("demands")
    }

    fn blank(n: usize) -> Self {
        Self { constraints: vec![None; n * n], tints: vec![Vec::new(); n * n], legend: Vec::new() }
    }

    fn shortened(mut self, entries: &str) -> Self {
        if self.legend.len() > MAX_ENTRIES {
            let more = self.legend.len() + 1 - MAX_ENTRIES;
            self.legend.truncate(MAX_ENTRIES - 1);
            self.legend.push((None, format!("and {more} more {entries}")));
        }
        self
    }

    fn add<'a>(
        &mut self,
        tint: Option<Colour>,
        cells: impl Iterator<Item = &'a usize>,
        text: String,
    ) {
        for &cell in cells {
            self.tints[cell].extend(tint);
        }
        self.legend.push((tint, text));
    }
}

/// Such as "residuum inner = 7; sum 74", for one of a rule's groups or for several. `found` gives what
/// they come to.
fn describe(rule: &Rule, group: Option<usize>, found: impl Fn(Measure) -> Vec<i128>) -> String {
    const SHOWN: usize = 12;
    let part = |(measure, total): (Measure, &Total)| {
        let mut found = found(measure).into_iter().unique().map(|it| it.to_string());
        let shown = found.by_ref().take(SHOWN).join(", ");
        let found = if found.next().is_some() { format!("{shown}, …") } else { shown };
        match group.map_or(total, |index| total.of_group(index)) {
            Total::Name(name) => format!("{measure} {name} = {found}"),
            Total::Number(number) if number.to_string() != found => {
                format!("{measure} {found}, not {number}")
            }
            Total::Set(set) => format!("{measure} {found} (to be {})", set.in_words()),
            Total::Different => format!("{measure} {found} (to be different)"),
            Total::Number(_) | Total::Each(_) => format!("{measure} {found}"),
        }
    };
    let directions = [(rule.increasing, "increasing"), (rule.decreasing, "decreasing")];
    let directions =
        directions.into_iter().filter(|&(is_it, _)| is_it).map(|(_, word)| word.into());
    rule.totals().map(part).chain(directions).join("; ")
}
