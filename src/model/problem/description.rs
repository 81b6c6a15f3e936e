//! How answers name their problem, in words and in JSON.

use std::fmt;

use itertools::Itertools;

use super::Problem;
use crate::model::square::statement::{LineKind, Statement};

impl Problem {
    /// The side constraints that answers name.
    fn named(&self) -> impl Iterator<Item = &'static str> {
        self.kind().presets().unwrap_or(self.presets()).names()
    }

    /// The keys that the JSON of every answer has for its problem, beside the order and residuum.
    pub(crate) fn json_keys(&self) -> Vec<(&'static str, serde_json::Value)> {
        let mut keys = self.named().map(|name| (name, true.into())).collect_vec();
        if !self.is_classic() {
            keys.push(("problem", self.file().into()));
        }
        keys.extend(self.assumption().map(|text| ("assumption", text.into())));
        keys
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counted = |count: usize, what: &str| match count {
            0 => None,
            1 => Some(format!("1 {what}")),
            _ => Some(format!("{count} {what}s")),
        };
        let mut parts = vec![format!("order {}", self.order)];
        parts.extend(self.residuum.map(|residuum| format!("residuum {residuum}")));
        parts.extend(self.named().map(String::from));
        if !self.is_classic() {
            let Statement { lines, values, cells, .. } = &*self.stated;
            if lines.is_empty() {
                parts.push("no lines".into());
            } else if *lines != LineKind::USUAL {
                parts.push(format!("on {}", lines.iter().map(|kind| kind.name()).join(" and ")));
            }
            if let Some(values) = values {
                let pool = if self.is_pool() { "a pool of " } else { "" };
                parts.push(format!(
                    "{pool}{} values up to {}",
                    values.len(),
                    self.greatest_value()
                ));
            }
            parts.extend(counted(self.stated.own_rules().len(), "rule"));
            parts.extend(counted(cells.len(), "limited cell"));
        }
        parts.extend(counted(self.size() - self.blanks(), "given cell"));
        f.write_str(&parts.join(", "))
    }
}
