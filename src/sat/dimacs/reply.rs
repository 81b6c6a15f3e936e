//! Reads what outside solvers print.
//!
//! | dialect | verdict | model |
//! | --- | --- | --- |
//! | competition (cadical, kissat, cryptominisat5, picosat) | an `s` line, or cadical's `c UNKNOWN` | `v` lines |
//! | minisat's result file | `SAT`, `UNSAT` or `INDET` | bare literals |
//! | glucose's result file | `UNSAT`, or none; an empty file is giving up | bare literals |
//! | z3 | an `s` line, or `sat`, `unsat`, `unknown` or `timeout` | a `v` line with no final 0 |
//! | `picosat --all`, `cryptominisat5 --maxsol` | one for each model, then `s SOLUTIONS` or `s UNSATISFIABLE` | several |
//! | PySAT | `True`, `False`, or none | a Python list |

use std::io::Read;

use super::literal;
use crate::error::Error;
use crate::run::files::lines::NumberedLines;

/// The most literals in all models together. Each model counts for a few more.
const MAX_LITERALS: usize = 100_000_000;

/// An outside solver's verdict on a formula, with any models that it found.
#[derive(Clone, Debug)]
pub struct Reply(pub(super) Status);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Sat(Vec<Model>),
    Unsat,
    GaveUp,
}

/// A partial assignment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Model {
    /// Sorted by variable.
    literals: Vec<i32>,
    /// Whether it ended in 0.
    closed: bool,
}

impl Model {
    fn new(mut literals: Vec<i32>, closed: bool, line: usize) -> Result<Self, Error> {
        literals.sort_by_key(|lit| lit.unsigned_abs());
        literals.dedup();
        literals.shrink_to_fit();
        match literals.windows(2).find(|pair| pair[0].unsigned_abs() == pair[1].unsigned_abs()) {
            Some(pair) => Err(Error::parse(
                line,
                format!("the model sets variable {} both ways", pair[0].abs()),
            )),
            None => Ok(Self { literals, closed }),
        }
    }

    pub fn value(&self, lit: i32) -> Option<bool> {
        let (all, var) = (&self.literals, lit.unsigned_abs());
        // In a total model, each variable is at its own index.
        let direct = all.get(var as usize - 1).filter(|set| set.unsigned_abs() == var);
        let searched =
            || Some(&all[all.binary_search_by_key(&var, |set| set.unsigned_abs()).ok()?]);
        direct.or_else(searched).map(|&set| set == lit)
    }

    /// Refuses a model that cannot be a whole one of a formula with this many variables.
    pub fn check_range(&self, variables: usize) -> Result<(), Error> {
        let last = self.literals.last().map_or(0, |lit| lit.unsigned_abs() as usize);
        Err(Error::Model(if last > variables {
            format!("it sets variable {last}, and there are only {variables}")
        } else if !self.closed && self.literals.len() < variables {
            "it is cut short: it neither ends in 0 nor sets every variable".into()
        } else {
            return Ok(());
        }))
    }
}

/// The verdict that a line states, still with no model.
fn stated(line: &str) -> Option<Status> {
    Some(match line {
        "s SATISFIABLE" | "SAT" | "SATISFIABLE" | "sat" | "True" => Status::Sat(Vec::new()),
        "s UNSATISFIABLE" | "UNSAT" | "UNSATISFIABLE" | "unsat" | "False" | "s SOLUTIONS 0" => {
            Status::Unsat
        }
        "s UNKNOWN" | "s INDETERMINATE" | "c UNKNOWN" | "INDET" | "INDETERMINATE" | "unknown"
        | "timeout" => Status::GaveUp,
        _ => return None,
    })
}

impl Reply {
    /// Reads a solver's output or result file, with all its models.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] names the line at which it is malformed or contradicts itself;
    /// [`Error::Io`] if it cannot be read.
    pub fn read(input: impl Read) -> Result<Self, Error> {
        let mut lines = NumberedLines::new(input);
        let (mut verdict, mut models, mut literals) = (None, Vec::new(), Vec::new());
        // Bare literals count only in a result file: a solver's log has numbers too.
        let (mut result_file, mut empty) = (true, true);
        let (mut room, mut greatest) = (MAX_LITERALS, 0);
        while let Some((number, line)) = lines.next()? {
            let line = line.trim();
            empty &= line.is_empty();
            let values = match (stated(line), &verdict) {
                // After a model, another verdict only says why the enumeration ended.
                (Some(_), Some(Status::Sat(_))) if !models.is_empty() => "",
                (Some(new), Some(old)) if new != *old => {
                    return Err(Error::parse(number, "the solver gives two different verdicts"));
                }
                (Some(new), _) => {
                    verdict = Some(new);
                    ""
                }
                _ if line.starts_with("v ") => &line[2..],
                _ if result_file
                    && line
                        .trim_start_matches(['[', ' '])
                        .starts_with(|c: char| "-]".contains(c) || c.is_ascii_digit()) =>
                {
                    line
                }
                _ => {
                    result_file &= matches!(line, "" | "[");
                    ""
                }
            };
            // A list ends in its bracket, as other models do in 0.
            let words = values.split([' ', '\t', ',', '[', ']']).filter(|word| !word.is_empty());
            for word in words.chain(values.ends_with(']').then_some("0")) {
                let lit = literal(number, word)?;
                greatest = greatest.max(lit.unsigned_abs() as usize);
                room = room.saturating_sub(if lit == 0 { 20 } else { 1 });
                if room == 0 {
                    let message =
                        format!("the models are over the limit of {MAX_LITERALS} literals");
                    return Err(Error::parse(number, message));
                } else if literals.len() > 2 * greatest + 1000 {
                    return Err(Error::parse(number, "the model repeats its literals without end"));
                } else if lit != 0 {
                    literals.push(lit);
                } else if !literals.is_empty() || !values.ends_with(']') {
                    models.push(Model::new(std::mem::take(&mut literals), true, number)?);
                }
            }
        }
        if !literals.is_empty() {
            models.push(Model::new(literals, false, lines.number)?);
        }

        let wrong = match verdict {
            None if empty => return Ok(Self(Status::GaveUp)),
            None | Some(Status::Sat(_)) if !models.is_empty() => {
                return Ok(Self(Status::Sat(models)));
            }
            None => "no verdict found: expected an `s` line, `SAT`, `UNSAT` or a model",
            Some(Status::Sat(_)) => {
                "the solver says satisfiable but gives no model; minisat and glucose write it only \
                 to a result file, their second argument, and glucose-syrup only with -model"
            }
            Some(_) if !models.is_empty() => "a model comes with a verdict other than satisfiable",
            Some(verdict) => return Ok(Self(verdict)),
        };
        Err(Error::parse(lines.number, wrong))
    }
}
