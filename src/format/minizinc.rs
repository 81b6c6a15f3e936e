//! A problem as a MiniZinc model.
//!
//! The user's words stand only in comments, as quotations. Unknowns get names of ours.

use std::fmt::{self, Write};

use itertools::Itertools;

use crate::error::{Error, quote};
use crate::model::problem::Problem;
use crate::model::problem::groups::Family;
use crate::model::square::statement::{
    Allowed, LineKind, RESIDUUM, Rule, Term, Total, Within, names,
};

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
        let identifier = |total: &Total| match total {
            Total::Number(number) => number.to_string(),
            Total::Name(name) if name == RESIDUUM => name.clone(),
            Total::Name(name) => {
                let earlier =
                    unknowns.iter().take_while(|&it| it != name).filter(|&&it| it != RESIDUUM);
                format!("total_{}", 1 + earlier.count())
            }
        };
        for &name in &unknowns {
            match (name, problem.residuum) {
                (RESIDUUM, Some(residuum)) => writeln!(f, "int: r = {residuum};")?,
                (RESIDUUM, None) => writeln!(f, "var 1..sum(VALUES): r;")?,
                _ => writeln!(
                    f,
                    "var 1..sum(VALUES): {};  % {}",
                    identifier(&name.into()),
                    quote(name)
                )?,
            }
        }
        for rule in &rules {
            f.write_char('\n')?;
            for (measure, total) in rule.totals() {
                let equation = |group: &str| format!("{measure}({group}) = {}", identifier(total));
                for &kind in &rule.on {
                    self.write_lines(f, kind, rule.within, &equation)?;
                }
                if let Some(map) = &rule.map {
                    self.write_groups(f, map, &equation)?;
                }
            }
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
            } else if let Some(Allowed(terms)) = problem.stated.cells.get(&cell) {
                let x = self.cell(cell);
                let tests = terms.iter().map(|term| match term {
                    Term::Odd => format!("{x} mod 2 = 1"),
                    Term::Even => format!("{x} mod 2 = 0"),
                    Term::Range(low, high) => format!("{x} in {low}..{high}"),
                });
                writeln!(f, "constraint {};", tests.format(" \\/ "))?;
            }
        }
        Ok(())
    }

    fn write_lines(
        &self,
        f: &mut fmt::Formatter<'_>,
        kind: LineKind,
        within: Option<Within>,
        equation: &dyn Fn(&str) -> String,
    ) -> fmt::Result {
        let m = within.map_or("n".into(), |within| within.order.to_string());
        let shifted = |start: usize, index: &str| match start {
            1 => index.to_owned(),
            _ => format!("{} + {index}", start - 1),
        };
        let line = |i: &str, j: &str| {
            let (top, left) = within.map_or((1, 1), |within| (within.top, within.left));
            equation(&format!("[x[{}, {}] | k in 1..{m}]", shifted(top, i), shifted(left, j)))
        };
        match kind {
            LineKind::Rows => writeln!(f, "constraint forall(i in 1..{m})({});", line("i", "k")),
            LineKind::Columns => writeln!(f, "constraint forall(j in 1..{m})({});", line("k", "j")),
            LineKind::Diagonals => {
                writeln!(f, "constraint {};", line("k", "k"))?;
                writeln!(f, "constraint {};", line("k", &format!("{m} + 1 - k")))
            }
            LineKind::BrokenDiagonals => {
                let wrapped = format!("(k + shift - 1) mod {m}");
                for j in [format!("1 + {wrapped}"), format!("{m} - {wrapped}")] {
                    writeln!(f, "constraint forall(shift in 1..{m} - 1)({});", line("k", &j))?;
                }
                Ok(())
            }
        }
    }

    fn write_groups(
        &self,
        f: &mut fmt::Formatter<'_>,
        map: &str,
        equation: &dyn Fn(&str) -> String,
    ) -> fmt::Result {
        for (place, cells) in Family::of_map(map, &|_| true).groups {
            let word = map[place as usize..].split([' ', '\n']).next().unwrap_or_default();
            let group = format!("[{}]", cells.iter().map(|&cell| self.cell(cell)).format(", "));
            writeln!(f, "constraint {};  % {}", equation(&group), quote(word))?;
        }
        Ok(())
    }

    fn cell(&self, cell: usize) -> String {
        format!("x[{}, {}]", cell / self.0.order + 1, cell % self.0.order + 1)
    }
}
