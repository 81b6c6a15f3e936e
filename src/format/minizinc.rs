//! A problem as a MiniZinc model.
//!
//! The user's words stand only in comments, as quotations. Unknowns get names of ours.

use std::fmt::{self, Write};

use itertools::Itertools;

use crate::error::{Error, quote};
use crate::model::problem::Problem;
use crate::model::square::groups::groups;
use crate::model::square::number_set::{Property, Term};
use crate::model::square::statement::{RESIDUUM, Rule, names};
use crate::model::square::{NumberSet, Total};

const PRELUDE: &str = r#"include "all_different.mzn";
include "sort_fn.mzn";

% Sort a group in decreasing order, and add it with alternating signs.
function var int: residuum(array[int] of var int: group) =
    let { array[int] of var int: entries = reverse(sort(group)) }
    in sum(k in index_set(entries))(if k mod 2 = 1 then entries[k] else -entries[k] endif);
"#;

const OUTPUT: &str =
    r#"output [show(x[i, j]) ++ if j = n then "\n" else " " endif | i, j in 1..n];"#;

impl Problem {
    /// The problem as a MiniZinc model, with one solution for each square. That prints as rows, which
    /// a [`Reader`](crate::format::Reader) takes.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for an order beyond the limit of problem files.
    pub fn to_minizinc(&self) -> Result<String, Error> {
        self.check_order_of_a_file()?;
        Ok(Model(self).to_string())
    }
}

struct Model<'a>(&'a Problem);

impl fmt::Display for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(problem) = self;
        writeln!(f, "% Magic squares of subtraction: {problem}.")?;
        if let Some(doubt) = problem.assumption() {
            writeln!(
                f,
                "% This rests on a doubtful reading: {}",
                doubt.replace(char::is_control, " ")
            )?;
        }
        writeln!(f, "\n{PRELUDE}")?;
        self.write_cells(f)?;

        let mut rules = vec![Rule::on(problem.stated.lines.iter().copied()).residuum(RESIDUUM)];
        rules.extend(problem.stated.rules.iter().filter_map(|rule| problem.spelled_out(rule)));
        // An unknown with no group would be free, and multiply the solutions.
        rules.retain(|rule| rule.has_groups(problem.order));
        let unknowns = names(&rules).unique().collect_vec();
        let identifier = |name: &str| match name {
            RESIDUUM => name.to_owned(),
            _ => {
                let earlier = unknowns.iter().take_while(|&&it| it != name);
                format!("total_{}", 1 + earlier.filter(|&&it| it != RESIDUUM).count())
            }
        };
        writeln!(f, "int: most = sum(value in VALUES)(abs(value));")?;
        for &name in &unknowns {
            match (name, problem.residuum) {
                (RESIDUUM, Some(residuum)) => writeln!(f, "int: r = {residuum};")?,
                (RESIDUUM, None) => writeln!(f, "var -most..most: r;")?,
                _ => writeln!(f, "var -most..most: {};  % {}", identifier(name), quote(name))?,
            }
        }
        // The lines that have the residuum come before the first rule of a file.
        let first = usize::from(problem.stated.lines.is_empty());
        for (rule, number) in rules.iter().zip(first..) {
            f.write_char('\n')?;
            self.write_rule(f, rule, number, &identifier)?;
        }
        writeln!(
            f,
            "\nsolve :: int_search(array1d(x), dom_w_deg, indomain_split) satisfy;\n{OUTPUT}"
        )
    }
}

impl Model<'_> {
    fn write_cells(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(problem) = self;
        writeln!(f, "int: n = {};", problem.order)?;
        if problem.is_normal() {
            writeln!(f, "set of int: VALUES = 1..n * n;")?;
        } else {
            writeln!(f, "set of int: VALUES = {{{}}};", problem.values().format(", "))?;
        }
        writeln!(f, "array[1..n, 1..n] of var VALUES: x;\nconstraint all_different(array1d(x));")?;
        for cell in 0..problem.size() {
            if let Some(value) = problem.given(cell) {
                writeln!(f, "constraint {} = {value};", self.cell(cell))?;
            } else if let Some(set) = problem.stated.cells.get(&cell) {
                writeln!(f, "constraint {};", membership(&self.cell(cell), set))?;
            }
        }
        Ok(())
    }

    fn write_rule(
        &self,
        f: &mut fmt::Formatter<'_>,
        rule: &Rule,
        number: usize,
        identifier: &dyn Fn(&str) -> String,
    ) -> fmt::Result {
        let groups = groups(rule, number, self.0.order);
        let arrays =
            groups.iter().map(|it| it.cells.iter().map(|&cell| self.cell(cell)).join(", "));
        let arrays = arrays.map(|cells| format!("[{cells}]")).collect_vec();
        for (measure, total) in rule.totals() {
            for (index, (group, array)) in groups.iter().zip(&arrays).enumerate() {
                let own = format!("{measure}({array})");
                let constraint = match total.of_group(index) {
                    Total::Number(number) => format!("{own} = {number}"),
                    Total::Name(name) => format!("{own} = {}", identifier(name)),
                    Total::Set(set) => {
                        format!("let {{ var int: t = {own} }} in {}", membership("t", set))
                    }
                    Total::Different | Total::Each(_) => continue,
                };
                writeln!(f, "constraint {constraint};  % {}", group.name)?;
            }
            if *total == Total::Different {
                let totals = arrays.iter().map(|array| format!("{measure}({array})"));
                writeln!(f, "constraint all_different([\n    {}\n]);", totals.format(",\n    "))?;
            }
        }
        let sign = if rule.increasing { " < " } else { " > " };
        for group in groups.iter().filter(|_| rule.increasing || rule.decreasing) {
            for (&a, &b) in group.cells.iter().tuple_windows() {
                writeln!(
                    f,
                    "constraint {}{sign}{};  % {}",
                    self.cell(a),
                    self.cell(b),
                    group.name
                )?;
            }
        }
        Ok(())
    }

    fn cell(&self, cell: usize) -> String {
        format!("x[{}, {}]", cell / self.0.order + 1, cell % self.0.order + 1)
    }
}

/// The constraint that a variable is in a set.
fn membership(x: &str, set: &NumberSet) -> String {
    let term = |Term { properties, low, high }: &Term| {
        let properties = properties.iter().map(|property| match property {
            Property::Odd => format!("{x} mod 2 != 0"),
            Property::Even => format!("{x} mod 2 = 0"),
            Property::Prime => format!(
                "{x} in {{p | p in 2..ub({x}) where forall(d in 2..floor(sqrt(p)))(p mod d != 0)}}"
            ),
            Property::Square => format!("{x} in {{k * k | k in 0..ceil(sqrt(max(0, ub({x}))))}}"),
        });
        let ends =
            [low.map(|low| format!("{x} >= {low}")), high.map(|high| format!("{x} <= {high}"))];
        properties.chain(ends.into_iter().flatten()).join(" /\\ ")
    };
    set.0.iter().map(term).join(" \\/ ")
}
