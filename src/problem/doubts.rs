//! Where a problem may not be the one that its user means.

use itertools::Itertools;

use super::Problem;
use super::equations::{R, Target};
use crate::error::{Error, quote};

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

    /// Names the words of maps that are groups, but look like marks for a cell in none.
    pub(super) fn doubt_about_maps(&self) -> Option<String> {
        const SHOWN: usize = 3;
        let mut doubts = Vec::new();
        for (rule, number) in self.stated.rules.iter().zip(1..) {
            for word in rule.words().filter(|word| is_doubtful(word)).unique().take(SHOWN) {
                doubts.push(format!("{} in the map of rule {number}", quote(word)));
            }
        }
        let words = doubts.iter().take(SHOWN).join(" and ");
        (!doubts.is_empty()).then(|| {
            format!(
                "took {words} for the word of a group; write `.` for a cell in no group, and only spaces between words"
            )
        })
    }
}

/// Punctuation, a word for nothing, or a word with a list's comma still on it.
fn is_doubtful(word: &str) -> bool {
    const NOTHING: [&str; 7] = ["0", "-1", "na", "n/a", "nan", "none", "null"];
    let is_mark = |c: char| c.is_ascii_punctuation() || "·•…–—−".contains(c);
    word != "."
        && (word.chars().all(is_mark)
            || word.ends_with([',', ';'])
            || NOTHING.iter().any(|nothing| word.eq_ignore_ascii_case(nothing)))
}
