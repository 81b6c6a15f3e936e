//! Reads what outside solvers print.
//!
//! | dialect | verdict | model |
//! | --- | --- | --- |
//! | competition (cadical, kissat, cryptominisat5, picosat) | an `s` line, or cadical's `c UNKNOWN` | `v` lines |
//! | minisat's result file | `SAT`, `UNSAT` or `INDET` | bare literals |
//! | glucose's result file | `UNSAT`, or none; an empty file is giving up | bare literals |

use std::io::Read;

use super::literal;
use crate::error::Error;
use crate::run::lines::NumberedLines;

/// An outside solver's verdict on a formula, with its model if it found one.
#[derive(Clone, Debug)]
pub struct Reply(pub(super) Verdict);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Sat(Model),
    Unsat,
    GaveUp,
}

/// A partial assignment: DIMACS literals, sorted by variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Model(Vec<i64>);

impl Model {
    fn new(mut literals: Vec<i64>, line: usize) -> Result<Self, Error> {
        literals.sort_by_key(|lit| lit.abs());
        literals.dedup();
        match literals.windows(2).find(|pair| pair[0] == -pair[1]) {
            Some(pair) => Err(Error::parse(
                line,
                format!("the model sets variable {} both ways", pair[0].abs()),
            )),
            None => Ok(Self(literals)),
        }
    }

    pub fn value(&self, lit: i64) -> Option<bool> {
        // In a total model, each variable is at its own index.
        let direct =
            self.0.get(lit.unsigned_abs() as usize - 1).filter(|set| set.abs() == lit.abs());
        let searched =
            || Some(&self.0[self.0.binary_search_by_key(&lit.abs(), |set| set.abs()).ok()?]);
        direct.or_else(searched).map(|&set| set == lit)
    }

    pub fn last_variable(&self) -> usize {
        self.0.last().map_or(0, |lit| lit.unsigned_abs() as usize)
    }
}

impl Reply {
    /// Reads a solver's output or result file. A model that lacks its final 0 is an error.
    pub fn read(input: impl Read) -> Result<Self, Error> {
        let mut lines = NumberedLines::new(input);
        let (mut verdict, mut literals, mut closed) = (None, Vec::new(), false);
        // Bare literals count only in a result file: a solver's log has numbers too.
        let (mut result_file, mut empty) = (true, true);
        while let Some((number, line)) = lines.next()? {
            let line = line.trim();
            empty &= line.is_empty();
            let (stated, values) = match line {
                "s SATISFIABLE" | "SAT" | "SATISFIABLE" => {
                    (Some(Verdict::Sat(Model::default())), "")
                }
                "s UNSATISFIABLE" | "UNSAT" | "UNSATISFIABLE" => (Some(Verdict::Unsat), ""),
                "s UNKNOWN" | "s INDETERMINATE" | "c UNKNOWN" | "INDET" | "INDETERMINATE" => {
                    (Some(Verdict::GaveUp), "")
                }
                _ if line.starts_with("v ") => (None, &line[2..]),
                _ if result_file && line.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
                    (None, line)
                }
                _ => {
                    result_file &= line.is_empty();
                    continue;
                }
            };
            if stated.is_some() && verdict.is_some() && stated != verdict {
                return Err(Error::parse(number, "the solver gives two different verdicts"));
            }
            verdict = stated.or(verdict);
            for word in values.split_ascii_whitespace() {
                match literal(number, word)? {
                    _ if closed => {
                        return Err(Error::parse(number, "literals follow the model's final 0"));
                    }
                    0 => closed = true,
                    lit => literals.push(lit),
                }
            }
        }

        let has_model = closed || !literals.is_empty();
        let wrong = match verdict {
            None if empty => return Ok(Self(Verdict::GaveUp)),
            None | Some(Verdict::Sat(_)) if closed => {
                return Ok(Self(Verdict::Sat(Model::new(literals, lines.number)?)));
            }
            None | Some(Verdict::Sat(_)) if has_model => {
                "the model is cut short: it does not end in 0"
            }
            None => "no verdict found: expected an `s` line, `SAT`, `UNSAT` or a model",
            Some(Verdict::Sat(_)) => {
                "the solver says satisfiable but gives no model; minisat and glucose write it only \
                 to a result file, their second argument"
            }
            Some(_) if has_model => "a model comes with a verdict other than satisfiable",
            Some(verdict) => return Ok(Self(verdict)),
        };
        Err(Error::parse(lines.number, wrong))
    }
}
