//! The comments and the `p` line of a dump.
//!
//! Solvers act on some comments, so these hold no hyphen, do not start with `p` or `ind` unless
//! meant to, and never contain the word that follows `p`.

use std::io::{self, Read, Write};
use std::str::FromStr;

use itertools::Itertools;

use crate::error::{Error, quote};
use crate::problem::{Problem, StoredProblem};
use crate::run::lines::NumberedLines;
use crate::sat::cnf::Size;
use crate::sat::encode::Encoder;
use crate::square::MAX_ORDER;

/// The version of the comments and of the numbering of the cell variables. The rest of the formula
/// may change without it, since decoding does not depend on the rest.
const FORMAT: u32 = 1;

pub(super) struct Header {
    pub problem: Problem,
    pub encoding: String,
    pub size: Size,
    /// The first release wrote none.
    pub checksum: Option<u32>,
}

/// The comments that state the problem.
pub(super) fn statement(problem: &Problem) -> String {
    let residuum = problem.residuum.map_or("any".into(), |r| r.to_string());
    let mut text = format!("c order {}\nc residuum {residuum}\n", problem.order);
    text.extend(problem.properties().map(|property| format!("c require {property}\n")));
    let rows = problem.given.iter().flat_map(|given| given.rows());
    text.extend(rows.map(|row| format!("c given {}\n", row.iter().join(" "))));
    text
}

pub(in crate::sat) fn write(
    out: &mut impl Write,
    problem: &Problem,
    encoder: &Encoder,
    size: Size,
    checksum: u32,
    projection: bool,
) -> io::Result<()> {
    let cells = problem.size();
    writeln!(out, "c subsq_sat format {FORMAT}")?;
    write!(out, "{}", statement(problem))?;
    writeln!(out, "c encoding {}", encoder.encoding)?;
    writeln!(out, "c symmetry {}", if encoder.break_symmetry { "on" } else { "off" })?;
    writeln!(out, "c squares_per_model {}", encoder.symmetries(problem).len())?;
    writeln!(
        out,
        "c cells row i, column j (both from 0) holds v if variable ({} * i + j) * {cells} + v is true",
        problem.order
    )?;
    writeln!(out, "c checksum {checksum}")?;
    if projection {
        writeln!(out, "c t pmc")?;
    }
    writeln!(out, "p cnf {} {}", size.variables, size.clauses)?;
    if projection {
        writeln!(out, "c p show {} 0", (1..=cells * cells).format(" "))?;
    }
    Ok(())
}

/// Reads up to and including the `p` line. Comments that are not ours are passed over.
pub(super) fn read(lines: &mut NumberedLines<impl Read>) -> Result<Header, Error> {
    let mut stored = StoredProblem::default();
    let (mut ours, mut has_residuum, mut encoding) = (false, false, "unknown");
    let mut checksum = None;
    while let Some((at, line)) = lines.next()? {
        let words = line.split_ascii_whitespace().take(MAX_ORDER + 3).collect_vec();
        match words[..] {
            ["c", "subsq_sat", "format", version] if number::<u32>(at, version)? == FORMAT => {
                ours = true
            }
            ["c", "subsq_sat", "format", version] => {
                return Err(Error::parse(
                    at,
                    format!("dump format {version} needs a newer subsq-sat"),
                ));
            }
            ["c", "order", order] => stored.order = number(at, order)?,
            ["c", "residuum", residuum] => {
                has_residuum = true;
                stored.residuum = (residuum != "any").then(|| number(at, residuum)).transpose()?;
            }
            ["c", "require", "additive"] => stored.additive = true,
            ["c", "require", "associated"] => stored.associated = true,
            ["c", "require", "pandiagonal"] => stored.pandiagonal = true,
            ["c", "require", other] => {
                return Err(Error::parse(at, format!("unknown constraint {}", quote(other))));
            }
            ["c", "given", ref row @ ..] => {
                for value in row {
                    stored.given.get_or_insert_default().push(number(at, value)?);
                }
            }
            ["c", "encoding", "network"] => encoding = "network",
            ["c", "encoding", "automaton"] => encoding = "automaton",
            ["c", "checksum", stated] => checksum = Some(number(at, stated)?),
            [] | ["c", ..] => {}
            ["p", "cnf", variables, clauses] if ours && has_residuum => {
                let size =
                    Size { variables: number(at, variables)?, clauses: number(at, clauses)? };
                let problem = Problem::try_from(stored)
                    .map_err(|error| Error::parse(at, error.to_string()))?;
                if problem.size().pow(2) > size.variables {
                    return Err(Error::parse(
                        at,
                        format!("too few variables for order {}", problem.order),
                    ));
                }
                return Ok(Header { problem, encoding: encoding.into(), size, checksum });
            }
            _ => break,
        }
    }
    Err(Error::parse(
        lines.number.max(1),
        "this is not a dump from `subsq-sat dimacs`, or its header is incomplete",
    ))
}

fn number<T: FromStr>(line: usize, word: &str) -> Result<T, Error> {
    word.parse()
        .map_err(|_| Error::parse(line, format!("{} is not a whole number in range", quote(word))))
}
