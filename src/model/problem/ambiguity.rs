//! Where a problem may not be the one that its user means.

use itertools::Itertools;

use super::Problem;
use super::equations::{R, Target};
use crate::error::{Error, quote};
use crate::model::square::Total;
use crate::model::square::statement::{Rule, names};

impl Problem {
    /// Refuses a total from the margins of the given cells that the problem does not demand. It may
    /// be a residuum or a sum, and only the user knows.
    pub(super) fn check_margin(&self, total: i64) -> Result<(), Error> {
        let is_residuum = self.total(Target::Unknown(R)) == Some(total);
        let mut lines = self.system().equations.iter().filter(|it| it.cells.len() == self.order);
        if is_residuum || lines.any(|line| line.target == Target::Number(total)) {
            return Ok(());
        }
        let is_magic_sum = Some(total.saturating_mul(self.order as i64)) == self.value_sum();
        let cure = match self.residuum {
            _ if is_magic_sum => "give --additive if it is the sum of every line".into(),
            Some(residuum) => format!("the residuum {residuum} is asked for, so change that"),
            None => format!("give --residuum {total} if it is the residuum of every line"),
        };
        Err(Error::Invalid(format!(
            "the margins hold the total {total}, which the question does not demand; {cure}, or delete the margins"
        )))
    }

    /// A file of format 1 may have a map that is refused today, and a list of totals may be meant for the
    /// groups in the order of their labels. Every answer then says how it was read.
    pub(super) fn doubt_about_maps(&self) -> Option<String> {
        self.stated.rules.iter().zip(1..).find_map(|(rule, number)| match in_map(rule) {
            Some(why) => Some(format!(
                "format 1 takes each word in the map of rule {number} for a group, but {why}"
            )),
            None => order_of_groups(rule).map(|labels| {
                format!("the totals of rule {number} go to its groups in reading order: {labels}")
            }),
        })
    }
}

/// The labels of a rule with a list of totals, if reading order is not their own order.
fn order_of_groups(rule: &Rule) -> Option<String> {
    let labels = rule.has_a_list().then(|| rule.words().filter(|&word| word != ".").unique())?;
    let is_sorted =
        labels.clone().is_sorted() || labels.clone().is_sorted_by_key(|it| (it.len(), it));
    (!is_sorted).then(|| labels.take(20).map(quote).join(", "))
}

/// Why a rule probably does not say what its writer means, if that is so. Only format 1 of problem files
/// takes such a rule.
pub(crate) fn in_rule(rule: &Rule) -> Option<String> {
    in_map(rule).or_else(|| {
        let name = quote(names([rule]).find(|name| is_a_condition(name))?);
        Some(format!(
            "{name} cannot be the name of a total, because it reads as a condition; write a number, a set such \
             as \"30..39\" or \"odd\", \"different\", or a name such as \"s\" for one total that all \
             groups share"
        ))
    })
}

/// Whether a rule has a total in words that format 1 would take for a name.
pub(crate) fn needs_format_2(rule: &Rule) -> bool {
    rule.single_totals().any(|total| matches!(total, Total::Set(_) | Total::Different))
}

/// Refuses rules that no one file could hold.
pub(super) fn check_formats(rules: &[Rule]) -> Result<(), String> {
    match rules.iter().any(needs_format_2).then(|| rules.iter().find_map(in_rule)).flatten() {
        Some(why) => {
            Err(format!("sets and \"different\" need format 2 of problem files, where {why}"))
        }
        None => Ok(()),
    }
}

fn is_a_condition(name: &str) -> bool {
    const CONDITIONS: [&str; 8] =
        ["odd", "even", "unequal", "unique", "prime", "consecutive", "increasing", "decreasing"];
    let word = name.to_lowercase();
    CONDITIONS.contains(&word.trim_start_matches("all").trim_matches([' ', '_']))
        || matches!(Total::from(name), Total::Set(_) | Total::Different)
}

/// The same for a rule's map.
pub(super) fn in_map(rule: &Rule) -> Option<String> {
    let is_a_list = |word: &&str| {
        let joins_names =
            word.trim_matches(|c: char| !c.is_alphanumeric()).contains(['&', '|', '/']);
        word.contains([',', ';']) || (word.contains('+') || joins_names) && !is_a_blank(word)
    };
    if let Some(word) = rule.words().find(is_a_list) {
        return Some(format!(
            "{} is not one word; put only spaces between the words of a map, and use two rules for \
             a cell that is in two groups",
            quote(word)
        ));
    }
    let word = rule.words().find(|word| is_a_blank(word))?;
    let sizes = rule.words().counts();
    let is_plainly_a_group = sizes.contains_key(".") || sizes.values().all_equal();
    (!is_plainly_a_group).then(|| {
        format!(
            "{} may be a group or stand for no group; write `.` for a cell in no group, or a letter \
             for a group",
            quote(word)
        )
    })
}

/// Whether people write this word for "nothing here": punctuation, zero, or a word such as `none`.
fn is_a_blank(word: &str) -> bool {
    const NOTHING: [&str; 6] = ["-1", "na", "n/a", "nan", "none", "null"];
    let is_mark = |c: char| c.is_ascii_punctuation() || "·•…–—−".contains(c);
    word.chars().all(is_mark)
        || word.chars().all(|c| c == '0')
        || NOTHING.iter().any(|nothing| word.eq_ignore_ascii_case(nothing))
}
