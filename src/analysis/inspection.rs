//! How a square stands while it is being typed: the total of each full group, and the values that clash.

use std::collections::HashMap;

use itertools::Itertools;
use serde::Serialize;

use crate::error::Error;
use crate::model::problem::Problem;
use crate::model::problem::equations::{Equation, R, Target};
use crate::model::square::groups::arithmetic;
use crate::model::square::statement::Measure;
use crate::model::square::{Line, Square, residuum};

/// What can be seen of some entries with no search. It is for display, and is read as JSON. Cells are
/// numbered row by row from 0, and totals are strings of digits.
///
/// | key | value |
/// | --- | --- |
/// | `groups` | for each equation its `name`, `measure` and `cells`, any `aim`, and `is_line` for the residuum of an unbroken line; once it is full, its `total` and `arithmetic` |
/// | `given`, `limits` | for each cell, what the problem gives or allows there, or null |
/// | `repeated`, `foreign` | the cells whose value is in another cell too, or is none of the problem's |
/// | `unused` | the values in no cell |
/// | `faults` | null while there is a blank; then all that the core checker finds wrong |
#[derive(Clone, Debug, Serialize)]
pub struct Inspection {
    groups: Vec<Group>,
    given: Vec<Option<i64>>,
    limits: Vec<Option<String>>,
    repeated: Vec<usize>,
    foreign: Vec<usize>,
    unused: Vec<i64>,
    faults: Option<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
struct Group {
    name: String,
    measure: String,
    cells: Vec<usize>,
    is_line: bool,
    /// For an unknown, the total that most of its full groups have.
    aim: Option<String>,
    total: Option<String>,
    arithmetic: Option<String>,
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
            return Err(Error::Invalid(format!("{count} entries are no square of order {order}")));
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
            faults = Some(report.faults.iter().map(ToString::to_string).collect());
        }
        Ok(Inspection {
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
        let values =
            |it: &Equation| it.cells.iter().map(|&cell| entries[cell]).collect::<Option<Vec<_>>>();
        let total = |equation: &Equation| match equation.measure {
            Measure::Residuum => values(equation).map(residuum),
            Measure::Sum => values(equation).map(|it| it.into_iter().map(i128::from).sum()),
        };
        let mut commonest = HashMap::new();
        for unknown in 0..system.unknowns.len() {
            let totals = system.with(unknown).filter_map(total).collect_vec();
            let counts = totals.iter().counts();
            let most = totals.iter().rev().max_by_key(|total| counts[total]);
            commonest.insert(Target::Unknown(unknown), most.copied());
        }
        let describe = |equation: &Equation| {
            let aim = self.total(equation.target).map(i128::from);
            Group {
                name: system.name(equation.origin),
                measure: equation.measure.to_string(),
                cells: equation.cells.to_vec(),
                is_line: self.line_of(equation).is_some(),
                aim: aim.or_else(|| commonest[&equation.target]).map(|aim| aim.to_string()),
                total: total(equation).map(|total| total.to_string()),
                arithmetic: values(equation).map(|values| arithmetic(equation.measure, values)),
            }
        };
        system.equations.iter().map(describe).collect()
    }

    /// The row, column or unbroken diagonal to which an equation gives the square's residuum.
    pub(crate) fn line_of(&self, equation: &Equation) -> Option<Line> {
        let is_usual =
            equation.measure == Measure::Residuum && equation.target == Target::Unknown(R);
        let is_it = |line: &Line| line.cells(self.order).eq(equation.cells.iter().copied());
        Line::usual(self.order).filter(|_| is_usual).find(is_it)
    }
}
