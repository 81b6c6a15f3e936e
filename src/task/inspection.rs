//! How a square stands while it is being typed: the total of each full group, and the values that clash.

use std::collections::HashMap;

use itertools::Itertools;
use serde::Serialize;

use crate::error::Error;
use crate::format::json::Described;
use crate::format::write::instructions::{self, Setting};
use crate::model::problem::Problem;
use crate::model::problem::conditions::{Condition, GroupTotal};
use crate::model::problem::equations::Target;
use crate::model::square::groups::arithmetic;
use crate::model::square::{Fault, Line, Square};

/// What can be seen of some entries with no search. It is for display, and is read as JSON. Cells are
/// numbered row by row from 0, and totals are strings of digits.
///
/// | key | value |
/// | --- | --- |
/// | `order`, `residuum`, `assumption` | those of the problem |
/// | `rules` | its rules in sentences, for a board that shows the labels and limits |
/// | `groups` | for each total that a rule speaks of, its `name`, `measure` and `cells`, any `aim`, and the `line` if it is the residuum of an unbroken one; once it is full, its `total`, its `arithmetic` and whether it `is_wrong` |
/// | `given`, `limits`, `labels` | for each cell, what the problem gives or allows there, and the labels of its groups in maps |
/// | `signs` | the pairs of neighbouring cells of which the first must hold less than the second |
/// | `repeated`, `foreign` | the cells whose value is in another cell too, or is none of the problem's |
/// | `unused` | the values in no cell |
/// | `faults` | null while there is a blank; then each [`Fault`] that the core checker finds, with its `message` |
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inspection {
    order: usize,
    residuum: Option<String>,
    assumption: Option<String>,
    rules: Vec<String>,
    groups: Vec<Group>,
    given: Vec<Option<i64>>,
    limits: Vec<Option<String>>,
    labels: Vec<Vec<String>>,
    signs: Vec<[usize; 2]>,
    repeated: Vec<usize>,
    foreign: Vec<usize>,
    unused: Vec<i64>,
    faults: Option<Vec<Described<Fault>>>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Group {
    name: String,
    measure: String,
    cells: Vec<usize>,
    line: Option<UnbrokenLine>,
    /// For an unknown, the total that most of its full groups have.
    aim: Option<String>,
    total: Option<String>,
    arithmetic: Option<String>,
    is_wrong: bool,
}

/// Rows and columns count from 0.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "index", rename_all = "snake_case")]
enum UnbrokenLine {
    Row(usize),
    Column(usize),
    Diagonal,
    AntiDiagonal,
}

impl From<Line> for UnbrokenLine {
    fn from(line: Line) -> Self {
        match line {
            Line::Row(index) => Self::Row(index),
            Line::Column(index) => Self::Column(index),
            Line::Diagonal(_) => Self::Diagonal,
            Line::AntiDiagonal(_) => Self::AntiDiagonal,
        }
    }
}

impl Problem {
    /// Inspects an entry or a blank for each cell, row by row. A blank takes any value that is given.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless there are as many as the problem has cells.
    pub fn inspect(&self, entries: &[Option<i64>]) -> Result<Inspection, Error> {
        if entries.len() != self.size() {
            let (count, order) = (entries.len(), self.order);
            return Err(Error::Invalid(format!(
                "{count} entries do not fill a square of order {order}"
            )));
        }
        let given = (0..self.size()).map(|cell| self.given(cell)).collect_vec();
        let entries =
            entries.iter().zip(&given).map(|(entry, given)| entry.or(*given)).collect_vec();
        let counts = entries.iter().flatten().counts();
        let cells_where = |test: &dyn Fn(i64) -> bool| {
            entries.iter().positions(|entry| entry.is_some_and(test)).collect()
        };
        let mut faults = None;
        if let Some(cells) = entries.iter().copied().collect() {
            let report = Square::new(cells)?.check(&self.rules());
            faults = Some(report.faults.into_iter().map(Described::from).collect());
        }
        Ok(Inspection {
            order: self.order,
            residuum: self.residuum.map(|residuum| residuum.to_string()),
            assumption: self.assumption.clone(),
            rules: instructions::in_words(self, Setting::Screen),
            labels: instructions::labels_by_cell(self),
            signs: instructions::signs(self),
            groups: self.groups_with(&entries),
            given,
            limits: (0..self.size())
                .map(|it| Some(self.stated.cells.get(&it)?.to_string()))
                .collect(),
            repeated: cells_where(&|value| counts[&value] > 1),
            foreign: cells_where(&|value| self.rank(value).is_none()),
            unused: self.values().filter(|value| !counts.contains_key(value)).collect(),
            faults,
        })
    }

    fn groups_with(&self, entries: &[Option<i64>]) -> Vec<Group> {
        let system = self.system();
        let values = |it: &GroupTotal| {
            it.cells.iter().map(|&cell| entries[cell]).collect::<Option<Vec<_>>>()
        };
        let total = |group: &GroupTotal| Some(group.measure.of(values(group)?));
        let describe =
            |group: &GroupTotal, aim: Option<String>, is_right: &dyn Fn(i128) -> bool| Group {
                name: system.name(group.origin),
                measure: group.measure.to_string(),
                cells: group.cells.to_vec(),
                line: None,
                aim,
                total: total(group).map(|total| total.to_string()),
                arithmetic: values(group).map(|values| arithmetic(group.measure, values)),
                is_wrong: total(group).is_some_and(|total| !is_right(total)),
            };
        let mut commonest = HashMap::new();
        for unknown in 0..system.unknowns.len() {
            let totals = system.with(unknown).filter_map(|it| total(&it.total())).collect_vec();
            let counts = totals.iter().counts();
            let most = totals.iter().rev().max_by_key(|total| counts[total]);
            commonest.insert(Target::Unknown(unknown), most.copied());
        }
        let mut groups = Vec::new();
        for equation in &system.equations {
            let aim =
                self.total(equation.target).map(i128::from).or_else(|| commonest[&equation.target]);
            let group =
                describe(&equation.total(), aim.map(|it| it.to_string()), &|it| Some(it) == aim);
            groups.push(Group { line: self.line_of(equation).map(UnbrokenLine::from), ..group });
        }
        for condition in &system.conditions {
            match condition {
                Condition::Among(group, set) => {
                    let is_in = |total: i128| total.abs() < 1 << 50 && set.contains(total as i64);
                    groups.push(describe(group, Some(set.in_words()), &is_in));
                }
                Condition::Different(all) => {
                    let counts = all.iter().filter_map(total).counts();
                    let aim = || Some("unlike the others".into());
                    groups.extend(
                        all.iter().map(|group| describe(group, aim(), &|it| counts[&it] == 1)),
                    );
                }
                // The board shows these as signs, or by its labels.
                Condition::Less(..) => {}
            }
        }
        groups
    }
}
