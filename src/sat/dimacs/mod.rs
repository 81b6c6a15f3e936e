//! DIMACS dumps for outside solvers, and their answers.
//!
//! A dump's comments record the whole problem, so [`decode`] needs nothing but the two files.

pub(super) mod checksum;
pub(crate) mod cubes;
pub(crate) mod header;
mod reply;

use std::io::{self, Read, Write};

use itertools::Itertools;
use varisat::Lit;

use super::encode;
use super::encode::{Encoder, Streamliner};
use super::recipe::{Encoded, Recipe};
use crate::answer::{Answer, Engine, Outcome, Statistics};
use crate::error::{Error, quote};
use crate::model::problem::Problem;
use crate::model::square::Square;
use crate::run::files::lines::NumberedLines;
use crate::run::stop::Stop;
use checksum::Checksum;
pub use cubes::write_cubes;
use header::{Assumption, Header, Purpose};
pub use reply::Reply;
use reply::{Model, Status};

/// Writes the problem's formula, without holding it in memory. The same arguments give the same
/// bytes. Returns the formula's size, or `None` if `stop` cut the dump short.
///
/// ```
/// use subsq_sat::{Encoder, Problem, Stop, dimacs};
///
/// let mut cnf = Vec::new();
/// dimacs::write_plain(&Problem::new(2)?, &Encoder::default(), &mut cnf, &Stop::new())?;
/// let reply = dimacs::Reply::read("s UNSATISFIABLE".as_bytes())?; // what a solver prints
/// let answer = dimacs::decode(&cnf[..], &reply)?;
/// assert!(answer.square().is_none() && !answer.is_unknown());
/// # Ok::<(), subsq_sat::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] or [`Error::TooLarge`] if the formula is too large to write; [`Error::Io`] if
/// a write fails.
pub fn write_plain(
    problem: &Problem,
    encoder: &Encoder,
    out: impl Write,
    stop: &Stop,
) -> Result<Option<Statistics>, Error> {
    measured(encoder, |recipe| dump(problem, recipe, None, Purpose::Solving, out, stop))
}

/// The same as [`write_plain`], and names the cell variables for a model counter.
///
/// # Errors
///
/// [`Error::Invalid`] or [`Error::TooLarge`] if the formula is too large to write; [`Error::Io`] if
/// a write fails.
pub fn write_projected(
    problem: &Problem,
    encoder: &Encoder,
    out: impl Write,
    stop: &Stop,
) -> Result<Option<Statistics>, Error> {
    measured(encoder, |recipe| dump(problem, recipe, None, Purpose::Counting, out, stop))
}

/// Writes the formula under a streamliner. [`decode`] takes its models, and reports its refutation
/// as "unknown".
///
/// # Errors
///
/// Those of [`write_plain`], and [`Error::Invalid`] if the streamliner does not take the order.
pub fn write_streamlined(
    problem: &Problem,
    encoder: &Encoder,
    streamliner: Streamliner,
    out: impl Write,
    stop: &Stop,
) -> Result<Option<Statistics>, Error> {
    measured(encoder, |recipe| {
        dump(problem, recipe, Some(streamliner), Purpose::Solving, out, stop)
    })
}

/// The statistics of a dump, if that is written to its end.
fn measured(
    encoder: &Encoder,
    write: impl FnOnce(&Recipe) -> Result<bool, Error>,
) -> Result<Option<Statistics>, Error> {
    let recipe = Recipe::from(*encoder);
    Ok(write(&recipe)?.then(|| recipe.meter.reading().unwrap_or_default()))
}

/// Writes a formula without holding it, and says whether that was done before `stop`.
pub(crate) fn dump(
    problem: &Problem,
    recipe: &Recipe,
    streamliner: Option<Streamliner>,
    purpose: Purpose<'_>,
    out: impl Write,
    stop: &Stop,
) -> Result<bool, Error> {
    recipe.meter.count_no_conflicts();
    recipe.encoder.check_dump(problem, streamliner, recipe.names, stop)?;
    if !problem.prepare(stop) {
        return Ok(false);
    }
    let assumption = streamliner.map(|assumed| Assumption::new(problem, &recipe.encoder, assumed));
    // The header needs the exact counts and the checksum, so a first pass only takes those.
    let mut checksum = Checksum::new(&header::statement(problem, recipe, assumption.as_ref()));
    let mut sink = |clause: &[Lit]| checksum.clause(clause);
    let Some(shape) = recipe.stream(problem, streamliner, &mut sink, &|| !stop.is_raised())? else {
        return Ok(false);
    };
    let (mut out, checksum) = (io::BufWriter::with_capacity(1 << 16, out), checksum.finish());
    header::write(&mut out, problem, assumption.as_ref(), recipe, &shape, checksum, purpose)?;

    let failure = std::cell::OnceCell::new();
    let mut sink = |clause: &[Lit]| {
        if failure.get().is_none()
            && let Err(error) = write_clause(&mut out, clause)
        {
            failure.get_or_init(|| error);
        }
    };
    let proceed = || failure.get().is_none() && !stop.is_raised();
    let unnamed = Recipe { names: false, ..recipe.clone() };
    let written = unnamed.stream(problem, streamliner, &mut sink, &proceed)?;
    failure.into_inner().map_or_else(|| out.flush(), Err)?;
    Ok(written.is_some())
}

/// Writes a formula that is in memory, and says whether that was done before `stop`.
pub(super) fn write_held(
    problem: &Problem,
    recipe: &Recipe,
    formula: &Encoded,
    checksum: u32,
    purpose: Purpose<'_>,
    out: impl Write,
    stop: &Stop,
) -> Result<bool, Error> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    header::write(&mut out, problem, None, recipe, &formula.shape, checksum, purpose)?;
    for (index, clause) in formula.clauses.iter().enumerate() {
        if index % (1 << 14) == 0 && stop.is_raised() {
            return Ok(false);
        }
        write_clause(&mut out, clause)?;
    }
    if let Purpose::Conquering(cubes) = purpose {
        for cube in cubes {
            out.write_all(b"a ")?;
            write_clause(&mut out, cube)?;
        }
    }
    Ok(out.flush().map(|()| true)?)
}

/// Writes a clause as a line of DIMACS or DRAT.
pub(crate) fn write_clause(out: &mut impl Write, clause: &[Lit]) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for lit in clause {
        out.write_all(digits.format(lit.to_dimacs()).as_bytes())?;
        out.write_all(b" ")?;
    }
    out.write_all(b"0\n")
}

/// Turns an outside solver's reply to a dump into an answer.
///
/// A model must falsify no clause of the dump, and its square must pass the core checker for the
/// problem that the dump records. "Unsatisfiable" is taken on the solver's word, and says so. If
/// the dump was edited or streamlined, it says nothing about the problem, and the answer is "unknown".
///
/// Of several models, all are verified and the first is the answer.
///
/// # Errors
///
/// [`Error::Parse`] if the dump is damaged or not one of ours; [`Error::Model`] or
/// [`Error::Rejected`] if a model does not fit it.
pub fn decode(dump: impl Read, reply: &Reply) -> Result<Answer, Error> {
    decode_all(dump, reply).map(|mut answers| answers.swap_remove(0))
}

/// The same, with an answer for each different square among the models. There is at least one
/// answer.
///
/// # Errors
///
/// [`Error::Parse`] if the dump is damaged or not one of ours; [`Error::Model`] or
/// [`Error::Rejected`] if a model does not fit it.
pub fn decode_all(dump: impl Read, reply: &Reply) -> Result<Vec<Answer>, Error> {
    let mut lines = NumberedLines::new(dump);
    let header = header::read(&mut lines)?;
    let Header { problem, encoding, assumption, numbering, size, .. } = &header;
    let models = match &reply.0 {
        Status::Sat(models) => &models[..],
        _ => &[],
    };
    models.iter().try_for_each(|model| model.check_range(size.variables))?;
    let state = check_clauses(&mut lines, &header, models)?;

    let square =
        |model: &Model| numbering.decode(|var| model.value(var.to_dimacs() as i32) == Some(true));
    let outcomes = match &reply.0 {
        Status::Sat(_) => {
            let squares: Vec<Square> = models.iter().map(square).try_collect()?;
            squares.into_iter().unique().map(Outcome::Sat).collect()
        }
        Status::Unsat => vec![state.refuted()],
        Status::GaveUp => vec![Outcome::Unknown { reason: "the outside solver gave up".into() }],
    };
    let method = format!(
        "{}, outside solver",
        encode::method(encoding, header.ledger, assumption.as_ref().map(|it| &it.name))
    );
    let answer = |outcome| {
        let answer = Answer::new(problem, Engine::Sat, &method, outcome)?;
        Ok(Answer { added_clauses: header.added_clauses, ..answer })
    };
    outcomes.into_iter().map(answer).collect()
}

/// Whether a dump still holds the formula of its problem.
enum Integrity {
    Intact,
    Edited,
    Streamlined,
    /// It has no checksum to tell.
    Unsealed,
}

impl Integrity {
    /// What a refutation of such a dump says of the problem.
    fn refuted(self) -> Outcome {
        const CLAIM: &str =
            "an outside solver reports that the formula is unsatisfiable; its claim is unchecked";
        let none = |reason: String| Outcome::Unsat { reason, proof_checked: false };
        match self {
            Self::Intact => none(CLAIM.into()),
            Self::Unsealed => none(format!(
                "{CLAIM}, and holds only for an unedited dump: this one has no checksum"
            )),
            Self::Streamlined => Outcome::Unknown {
                reason:
                    "there is no square under the streamliner, which says nothing about the problem"
                        .into(),
            },
            Self::Edited => Outcome::Unknown {
                reason: "an edited formula was refuted, which says nothing about the problem that \
                         the dump records"
                    .into(),
            },
        }
    }
}

/// Reads the dump's clauses, making sure that all are there and that no model falsifies one.
fn check_clauses(
    lines: &mut NumberedLines<impl Read>,
    header: &Header,
    models: &[Model],
) -> Result<Integrity, Error> {
    let (size, mut checksum) = (header.size, Checksum::new(&header.statement));
    let (mut clauses, mut clause) = (0, Vec::new());
    let falsifies =
        |model: &Model, clause: &[i32]| clause.iter().all(|&lit| model.value(lit) == Some(false));
    while let Some((number, line)) = lines.next()? {
        if line.starts_with('c') {
            continue;
        }
        // A model lies in only one of the cubes, so they are read just for the checksum.
        if let Some(cube) = line.strip_prefix('a').filter(|_| header.has_cubes) {
            checksum.start_cube();
            for word in cube.split_ascii_whitespace() {
                checksum.word(literal(number, word)?);
            }
            continue;
        }
        for word in line.split_ascii_whitespace() {
            let lit = literal(number, word)?;
            checksum.word(lit);
            match lit {
                0 if clause.is_empty() || models.iter().any(|model| falsifies(model, &clause)) => {
                    return Err(Error::Model(format!(
                        "it falsifies the clause on line {number} of the dump"
                    )));
                }
                0 => {
                    clauses += 1;
                    clause.clear();
                }
                _ if clause.len() > size.variables.min(1 << 26) * 2 => {
                    return Err(Error::parse(
                        number,
                        "the clause has more literals than there are",
                    ));
                }
                lit => clause.push(lit),
            }
        }
    }
    if clauses < size.clauses {
        let message =
            format!("the dump is cut short: it has {clauses} of its {} clauses", size.clauses);
        return Err(Error::parse(lines.number, message));
    }
    Ok(match header.checksum {
        _ if header.assumption.is_some() => Integrity::Streamlined,
        Some(stated) if stated == checksum.finish() => Integrity::Intact,
        None if clauses == size.clauses && !header.has_cubes => Integrity::Unsealed,
        _ => Integrity::Edited,
    })
}

fn literal(line: usize, word: &str) -> Result<i32, Error> {
    word.parse().map_err(|_| Error::parse(line, format!("{} is not a literal", quote(word))))
}
