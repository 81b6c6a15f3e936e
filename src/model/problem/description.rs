//! How answers name their problem.

use std::fmt;

use itertools::Itertools;

use super::Problem;
use crate::model::square::statement::{LineKind, Statement};

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count: usize, what: &str| (count > 0).then(|| plural(count, what));
        let canonical = self.canonical();
        let mut parts = vec![format!("order {}", self.order)];
        parts.extend(self.residuum.map(|residuum| format!("residuum {residuum}")));
        parts.extend(canonical.presets().names().map(String::from));
        let Statement { lines, values, cells, .. } = &*canonical.stated;
        if lines.is_empty() {
            parts.push("no lines".into());
        } else if *lines != LineKind::USUAL {
            parts.push(format!("on {}", lines.iter().map(|kind| kind.name()).join(" and ")));
        }
        if let Some(values) = values {
            let pool = if self.is_pool() { "a pool of " } else { "" };
            parts.push(format!("{pool}{} values up to {}", values.len(), self.greatest_value()));
        }
        parts.extend(counted(canonical.stated.own_rules().len(), "rule"));
        parts.extend(counted(cells.len(), "limited cell"));
        parts.extend(counted(self.size() - self.blanks(), "given cell"));
        f.write_str(&parts.join(", "))
    }
}

impl Problem {
    /// Its description, with the number of any [clauses](crate::AddedClauses) that were added to it.
    pub fn describe_with(&self, added_clauses: Option<usize>) -> String {
        match added_clauses {
            Some(count) => format!("{self}, {}", plural(count, "added clause")),
            None => self.to_string(),
        }
    }
}

fn plural(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}
