//! The classical side constraints, which are short for rules.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Problem;
use crate::model::square::Total;
use crate::model::square::statement::{LineKind, Preset, RESIDUUM, Rule, names};

/// The classical side constraints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Presets {
    pub additive: bool,
    pub associated: bool,
    pub pandiagonal: bool,
}

impl Presets {
    pub const NONE: Self = Self { additive: false, associated: false, pandiagonal: false };

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let all = [
            (self.additive, "additive"),
            (self.associated, "associated"),
            (self.pandiagonal, "pandiagonal"),
        ];
        all.into_iter().filter_map(|(demanded, name)| demanded.then_some(name))
    }

    /// Adds the one with this name, and says whether there is one.
    pub fn demand(&mut self, name: &str) -> bool {
        match name {
            "additive" => self.additive = true,
            "associated" => self.associated = true,
            "pandiagonal" => self.pandiagonal = true,
            _ => return false,
        }
        true
    }
}

impl Problem {
    /// The same problem with the rules of these flags, in place of those that it had.
    pub(crate) fn with_presets(mut self, presets: Presets) -> Self {
        let mut rules = self.stated.own_rules().to_vec();
        if presets.pandiagonal {
            rules.push(self.rule_of(Preset::Pandiagonal));
        }
        if presets.additive {
            rules.push(self.rule_of(Preset::Additive));
        }
        if presets.associated {
            rules.push(self.rule_of(Preset::Opposites));
        }
        // The pairs leave the centre no choice, but no search sees that soon.
        if presets.associated && self.has_a_fixed_centre() {
            rules.push(self.rule_of(Preset::Centre));
        }
        Arc::make_mut(&mut self.stated).rules = rules;
        let residuum = self.residuum;
        Self { derived: Arc::default(), ..self }.with_residuum(residuum)
    }

    /// The flags that it was stated with.
    pub(crate) fn presets(&self) -> Presets {
        let has = |preset| self.stated.rules.iter().any(|rule| rule.preset == Some(preset));
        Presets {
            additive: has(Preset::Additive),
            associated: has(Preset::Opposites),
            pandiagonal: has(Preset::Pandiagonal),
        }
    }

    pub(crate) fn has_a_fixed_centre(&self) -> bool {
        self.order > 1 && self.order % 2 == 1 && self.is_normal()
    }

    pub(crate) fn rule_of(&self, preset: Preset) -> Rule {
        let (n, pair) = (self.order as i64, self.value(1) + self.greatest_value());
        let rule = match (preset, self.value_sum()) {
            (Preset::Pandiagonal, _) => Rule::on([LineKind::BrokenDiagonals]).residuum(RESIDUUM),
            (Preset::Additive, Some(all)) if all % n == 0 => Rule::on(LineKind::USUAL).sum(all / n),
            (Preset::Additive, _) => Rule::on(LineKind::USUAL).sum(self.new_unknown("magic sum")),
            (Preset::Opposites, Some(_)) => Rule::default().sum(pair),
            (Preset::Opposites, None) => Rule::default().sum(self.new_unknown("pair sum")),
            (Preset::Centre, _) => Rule::default().sum(pair / 2),
        };
        Rule { preset: Some(preset), ..rule }
    }

    /// The name, with as many primes as set it apart from those in the user's rules.
    fn new_unknown(&self, name: &str) -> Total {
        let mut name = name.to_owned();
        while names(self.stated.own_rules()).any(|own| own.eq_ignore_ascii_case(&name)) {
            name.push('\'');
        }
        Total::Name(name)
    }

    /// The same problem, with rules of its own for its flags.
    pub(crate) fn without_flags(&self) -> Self {
        let mut stated = (*self.stated).clone();
        stated.rules = stated.rules.iter().filter_map(|rule| self.spelled_out(rule)).collect();
        Self { stated: stated.into(), derived: Arc::default(), ..self.clone() }
    }

    /// A rule as a file has it. Order 1 has no opposite cells to speak of.
    pub(crate) fn spelled_out(&self, rule: &Rule) -> Option<Rule> {
        let mut spelled = Rule { preset: None, ..rule.clone() };
        if let Some(preset @ (Preset::Opposites | Preset::Centre)) = rule.preset {
            let word = |cell: usize| {
                let opposite = self.size() - 1 - cell;
                let is_in_a_group = (cell == opposite) == (preset == Preset::Centre);
                if is_in_a_group { format!("p{}", cell.min(opposite) + 1) } else { ".".into() }
            };
            let rows = (0..self.size()).map(word).chunks(self.order);
            spelled.map = Some(rows.into_iter().map(|mut row| row.join(" ")).join("\n").into());
        }
        (self.order > 1 || rule.preset != Some(Preset::Opposites)).then_some(spelled)
    }
}
