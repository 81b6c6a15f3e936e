//! The line with which a puzzle file carries its problem, such as
//! `subsq-sat puzzle format 2: order=4 residuum=6 additive`.
//!
//! Lines, values, limits or rules of the user's own follow as `problem=`, and then a problem file
//! encoded as in a URL. So the line has no character that CSV, XML or LaTeX would act on.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{PUZZLE_FORMAT, PuzzleRules};
use crate::error::quote;
use crate::model::problem::Problem;

const START: &str = "subsq-sat puzzle format ";

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'=').remove(b' ');

pub(crate) fn write(problem: &Problem) -> String {
    let PuzzleRules { residuum, presets, file, .. } = PuzzleRules::of(problem);
    let mut words = vec![format!("{START}{PUZZLE_FORMAT}: order={}", problem.order)];
    words.extend(residuum.map(|residuum| format!("residuum={residuum}")));
    words.extend(presets.names().map(String::from));
    if let Some(file) = file {
        let encoded = utf8_percent_encode(&file, ESCAPED).to_string().replace(' ', "+");
        words.push(format!("problem={encoded}"));
    }
    words.join(" ")
}

/// The rules in a text that is such a line, or else what is wrong with it. `None` for any other text.
pub(crate) fn read(text: &str) -> Option<Result<PuzzleRules, String>> {
    let (version, words) = text.strip_prefix(START)?.split_once(':')?;
    Some(check_version(version).and_then(|()| {
        let mut rules = PuzzleRules::default();
        for word in words.split_whitespace() {
            let damaged =
                || format!("the puzzle's record of its rules is damaged at {}", quote(word));
            match word.split_once('=') {
                Some(("order", order)) => rules.order = Some(order.parse().map_err(|_| damaged())?),
                Some(("residuum", r)) => rules.residuum = Some(r.parse().map_err(|_| damaged())?),
                Some(("problem", file)) => {
                    let file = file.replace('+', " ");
                    rules.file = Some(percent_decode_str(&file).decode_utf8_lossy().into());
                }
                _ if rules.presets.demand(word) => {}
                _ => return Err(damaged()),
            }
        }
        Ok(rules)
    }))
}

pub(crate) fn check_version(version: &str) -> Result<(), String> {
    if version != PUZZLE_FORMAT.to_string() {
        return Err(format!(
            "this puzzle has format {}, which needs a newer subsq-sat",
            quote(version)
        ));
    }
    Ok(())
}
