//! What to try after an error. A hint is given only if it fits the question that was asked.

use super::commands::Command;
use crate::Error;

pub fn after(error: &Error, command: &Command) -> Option<String> {
    match error {
        &Error::TooLarge { bytes, limit, .. } => {
            let without_formula = match command {
                Command::Solve(args) => args.without_formula(),
                _ => None,
            };
            // Beyond this, more memory is no real advice.
            let near = bytes / 16 < limit.max(1 << 30);
            let more = format!(
                "run it with --max-memory {} if the machine has that; more threads need more memory",
                bytes.div_ceil(1 << 20) * 5 / 4
            );
            without_formula
                .map(|command| format!("`{command}` needs no formula"))
                .or(near.then_some(more))
        }
        Error::NoConstruction { order, .. } => Some(format!(
            "`subsq-sat solve --order {order} --residuum R` searches for any residuum, or rules it out"
        )),
        Error::Model(_) => Some("give the solver's complete answer for this same dump".into()),
        _ => None,
    }
}
