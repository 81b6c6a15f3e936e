//! The comments and the `p` line of a dump.
//!
//! Solvers act on some comments, so these hold no hyphen, do not start with `p` or `ind` unless
//! meant to, and never contain the word that follows `p`.

use std::io::{self, Read, Write};
use std::str::FromStr;

use itertools::Itertools;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use crate::answer::Family;
use crate::error::{Error, quote};
use crate::format::problem_file;
use crate::format::stored::problem::StoredProblem;
use crate::model::problem::Problem;
use crate::model::square::MAX_ORDER;
use crate::run::files::lines::NumberedLines;
use crate::sat::cnf::Size;
use crate::sat::encode::{Encoder, Encoding, Numbering, Shape, Streamliner, Window};
use crate::sat::recipe::Recipe;
use crate::sat::solver::cubes::Cube;

/// The version of the comments and of the numbering of the cell variables. The rest of the formula
/// may change without it, since decoding does not depend on the rest. Version 2 adds problem files
/// and version 3 cubes. A dump has the least version that can hold it.
const FORMAT: u32 = 3;
const WITH_CUBES: u32 = 3;

/// What a dump is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose<'a> {
    Solving,
    /// It names the cell variables for a projected model counter.
    Counting,
    /// It is iCNF, with these cubes after the clauses.
    Conquering(&'a [Cube]),
}

pub(super) struct Header {
    pub problem: Problem,
    /// The comments that the checksum covers.
    pub statement: String,
    pub encoding: String,
    pub ledger: bool,
    pub assumption: Option<Assumption>,
    pub added_clauses: Option<usize>,
    pub numbering: Numbering,
    pub size: Size,
    /// The first release wrote none.
    pub checksum: Option<u32>,
    pub has_cubes: bool,
}

/// A streamliner, as a dump records it. With the windows written out, the dump can be decoded
/// whatever a later release means by the name.
pub(crate) struct Assumption {
    pub name: String,
    windows: Vec<Window>,
}

impl Assumption {
    pub fn new(problem: &Problem, encoder: &Encoder, streamliner: Streamliner) -> Self {
        Self {
            name: streamliner.to_string(),
            windows: encoder.numbering(problem, Some(streamliner)).windows,
        }
    }
}

/// A release that does not know one of these requirements refuses the dump.
const ASSUMED: &str = "streamliner_";
const ADDED: &str = "added_clauses_";

/// The comments that state the problem.
pub(in crate::sat) fn statement(
    problem: &Problem,
    recipe: &Recipe,
    assumption: Option<&Assumption>,
) -> String {
    stored_statement(&problem.into(), recipe.added_clauses(), assumption)
}

fn stored_statement(
    stored: &StoredProblem,
    added_clauses: Option<usize>,
    assumption: Option<&Assumption>,
) -> String {
    let (order, residuum) =
        (stored.order, stored.residuum.map_or("any".into(), |r| escape(&r.to_string())));
    let mut text = format!("c order {order}\nc residuum {residuum}\n");
    text.extend(stored.presets.names().map(|name| format!("c require {name}\n")));
    let rows = stored.given.iter().flat_map(|given| given.chunks(order));
    text.extend(rows.map(|row| format!("c given {}\n", row.iter().join(" "))));
    let lines = stored.file.iter().flat_map(|file| file.lines()).filter(|line| !line.is_empty());
    text.extend(lines.map(|line| format!("c file {}\n", escape(line))));
    text.extend(added_clauses.map(|count| format!("c require {ADDED}{count}\n")));
    if let Some(Assumption { name, windows }) = assumption {
        text += &format!("c require {ASSUMED}{}\n", name.replace('-', "_"));
        let ends =
            |row: &[Window]| row.iter().flat_map(|window| [window.start(), window.end()]).join(" ");
        text.extend(windows.chunks(order).map(|row| format!("c windows {}\n", ends(row))));
    }
    text
}

pub(in crate::sat) fn write(
    out: &mut impl Write,
    problem: &Problem,
    assumption: Option<&Assumption>,
    recipe: &Recipe,
    shape: &Shape,
    checksum: u32,
    purpose: Purpose<'_>,
) -> io::Result<()> {
    let (values, stored) = (problem.value_count(), StoredProblem::from(problem));
    let (&Shape { size, squares_per_model, .. }, encoder) = (shape, &recipe.encoder);
    let version = match purpose {
        Purpose::Conquering(_) => WITH_CUBES,
        Purpose::Solving | Purpose::Counting => stored.format(),
    };
    writeln!(out, "c subsq_sat format {version}")?;
    write!(out, "{}", stored_statement(&stored, recipe.added_clauses(), assumption))?;
    if let Some(text) = problem.assumption() {
        writeln!(out, "c reading {}", escape(text))?;
    }
    writeln!(out, "c encoding {}", encoder.encoding)?;
    if assumption.is_some() {
        writeln!(out, "c cells row by row, each has a variable for each value of its window")?;
    } else {
        writeln!(out, "c symmetry {}", if encoder.break_symmetry { "on" } else { "off" })?;
        writeln!(out, "c ledger {}", if encoder.keeps_ledger(problem) { "on" } else { "off" })?;
        writeln!(out, "c squares_per_model {squares_per_model}")?;
        let value = if problem.is_normal() { "v" } else { "the value of rank v" };
        writeln!(
            out,
            "c cells row i, column j (both from 0) holds {value} if variable ({} * i + j) * {values} + v is true",
            problem.order
        )?;
    }
    writeln!(out, "c release {}", escape(env!("CARGO_PKG_VERSION")))?;
    writeln!(out, "c checksum {checksum}")?;
    if recipe.names {
        write_names(out, shape)?;
    }
    let Size { variables, clauses } = size;
    match purpose {
        Purpose::Solving => writeln!(out, "p cnf {variables} {clauses}"),
        Purpose::Counting => {
            writeln!(out, "c t pmc\np cnf {variables} {clauses}")?;
            writeln!(out, "c p show {} 0", (1..=problem.size() * values).format(" "))
        }
        Purpose::Conquering(cubes) => {
            writeln!(
                out,
                "c variables {variables} clauses {clauses} cubes {}\np inccnf",
                cubes.len()
            )
        }
    }
}

/// The ranges of clauses in each family, counted from 1, and then the name of each variable.
fn write_names(out: &mut impl Write, shape: &Shape) -> io::Result<()> {
    for &(name, family) in Family::NAMES {
        let sections = shape.sections.iter().filter(|section| section.family == family);
        let ranges = sections.map(|section| (section.start.clauses + 1, section.end.clauses));
        let ranges = ranges.filter(|(first, last)| first <= last);
        let ranges = ranges.map(|(first, last)| format!("{first}..{last}")).join(" ");
        if !ranges.is_empty() {
            writeln!(out, "c family {name} {ranges}")?;
        }
    }
    for (name, number) in shape.names.iter().zip(1..) {
        writeln!(out, "c varname {number} {}", escape(name))?;
    }
    Ok(())
}

/// Reads up to and including the `p` line. Comments that are not ours are passed over.
pub(super) fn read(lines: &mut NumberedLines<impl Read>) -> Result<Header, Error> {
    let mut stored = StoredProblem::default();
    let (mut version, mut has_residuum, mut encoding) = (0_u32, false, String::from("unknown"));
    let (mut ledger, mut size, mut added_clauses) = (false, None, None);
    let (mut checksum, mut assumed, mut windows) = (None, None, Vec::new());
    while let Some((at, line)) = lines.next()? {
        let words = line.split_ascii_whitespace().take(2 * MAX_ORDER + 3).collect_vec();
        if windows.len().max(stored.given.as_ref().map_or(0, Vec::len)) > MAX_ORDER * MAX_ORDER {
            break;
        }
        match words[..] {
            ["c", "subsq_sat", "format", stated] if (1..=FORMAT).contains(&number(at, stated)?) => {
                version = number(at, stated)?;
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
                stored.residuum =
                    (residuum != "any").then(|| number(at, &unescape(residuum))).transpose()?;
            }
            ["c", "require", name] if stored.presets.demand(name) => {}
            ["c", "file", ..]
                if version > 1
                    && stored
                        .file
                        .as_ref()
                        .is_none_or(|file| file.len() < problem_file::MAX_BYTES) =>
            {
                let text = line.split_once("file").unwrap_or_default().1;
                let text = unescape(text.strip_prefix(' ').unwrap_or(text));
                stored.file.get_or_insert_default().extend([&text, "\n"]);
            }
            ["c", "require", name] if name.starts_with(ASSUMED) => {
                assumed = Some(name[ASSUMED.len()..].replace('_', "-").escape_debug().to_string());
            }
            ["c", "require", name] if let Some(count) = name.strip_prefix(ADDED) => {
                added_clauses = Some(number(at, count)?);
            }
            ["c", "windows", ref ends @ ..] if assumed.is_some() => {
                for (low, high) in ends.iter().tuples() {
                    windows.push(number::<u32>(at, low)?.into()..=number::<u32>(at, high)?.into());
                }
            }
            ["c", "require", other] => {
                return Err(Error::parse(at, format!("unknown constraint {}", quote(other))));
            }
            ["c", "given", ref row @ ..] => {
                for value in row {
                    stored.given.get_or_insert_default().push(number(at, value)?);
                }
            }
            ["c", "reading", ref text @ ..] => stored.assumption = Some(unescape(&text.join(" "))),
            ["c", "encoding", name] if let Ok(known) = name.parse::<Encoding>() => {
                encoding = known.to_string();
            }
            ["c", "ledger", "on"] => ledger = true,
            ["c", "checksum", stated] => checksum = Some(number(at, stated)?),
            ["c", "variables", variables, "clauses", clauses, "cubes", _]
                if version == WITH_CUBES =>
            {
                size =
                    Some(Size { variables: number(at, variables)?, clauses: number(at, clauses)? });
            }
            [] | ["c", ..] => {}
            ["p", ..] if version > stored.format() && size.is_none() => {
                return Err(Error::parse(
                    at,
                    format!("this dump of format {version} needs a newer subsq-sat"),
                ));
            }
            ["p", ref kind @ ..] if version >= stored.format() && has_residuum => {
                let size = match (kind, size) {
                    (["cnf", variables, clauses], None) => {
                        Size { variables: number(at, variables)?, clauses: number(at, clauses)? }
                    }
                    (["inccnf"], Some(size)) => size,
                    _ => break,
                };
                let problem = Problem::try_from(stored.clone())
                    .map_err(|error| Error::parse(at, error.to_string()))?;
                let assumption = assumed.map(|name| Assumption { name, windows });
                let numbering = match &assumption {
                    None => Numbering::full(&problem),
                    Some(Assumption { windows, .. }) if windows.len() == problem.size() => {
                        Numbering::new(&problem, windows.clone())
                    }
                    Some(_) => break,
                };
                if numbering.len() > size.variables {
                    return Err(Error::parse(
                        at,
                        format!("too few variables for order {}", problem.order),
                    ));
                }
                return Ok(Header {
                    problem,
                    statement: stored_statement(&stored, added_clauses, assumption.as_ref()),
                    encoding,
                    ledger,
                    assumption,
                    added_clauses,
                    numbering,
                    size,
                    checksum,
                    has_cubes: version == WITH_CUBES,
                });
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

/// Text that no solver acts on: any character that might matter is written as in a URL.
fn escape(text: &str) -> String {
    const ACTIVE: &AsciiSet = &CONTROLS.add(b'-').add(b'%');
    utf8_percent_encode(text, ACTIVE).to_string().replace("cnf", "%63nf")
}

fn unescape(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into()
}
