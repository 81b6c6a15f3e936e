//! Clauses that a user adds to a problem's formula.

use std::io::Read;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};
use varisat::{Lit, Var};

use super::cnf::{Clauses, Cnf};
use crate::answer::Family;
use crate::error::{Error, quote};
use crate::run::files::lines::NumberedLines;

/// The most literals in all clauses together, where the end of a clause counts as one.
const MAX_LITERALS: usize = 100_000_000;

/// The numbers of new variables may have gaps of this many in all. More are taken for a mistake.
const MAX_UNUSED_VARIABLES: usize = 1 << 20;

/// Your own clauses, in DIMACS numbers, for [`Options::clauses`](crate::Options::clauses) and
/// [`CountOptions::clauses`](crate::CountOptions::clauses).
///
/// They may use the variables of the problem's dump with no symmetry breaking, and new variables
/// with higher numbers. In every encoding, variable 1 says that the first cell holds the least value.
///
/// ```
/// use subsq_sat::{AddedClauses, CountOptions, Problem, Stop, count};
///
/// let first_cell_is_6 = AddedClauses::read("6 0".as_bytes())?;
/// let options = CountOptions::default().with_clauses(first_cell_is_6);
/// assert_eq!(count(&Problem::new(3)?, &options, &Stop::new(), |_| {})?.all, 4);
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<i32>>", into = "Vec<Vec<i32>>")]
pub struct AddedClauses {
    /// No literal is repeated in one of these, and those that always hold are left out.
    clauses: Arc<Clauses>,
    /// The number of clauses and of literals as they were given.
    count: usize,
    literals: usize,
    last_variable: usize,
}

impl AddedClauses {
    /// Reads clauses in DIMACS: each ends in 0, and comments and the `p cnf` line are optional.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] names the line that is wrong; [`Error::Io`] if the input cannot be read.
    pub fn read(input: impl Read) -> Result<Self, Error> {
        let (mut lines, mut added) = (NumberedLines::new(input), Self::default());
        let (mut clause, mut announced) = (Vec::new(), 0);
        while let Some((at, line)) = lines.next()? {
            let line = line.trim().to_ascii_lowercase();
            let words = line.split(|c: char| c.is_whitespace() || ",;".contains(c));
            let mut words = words.filter(|word| !word.is_empty());
            match line.chars().next() {
                Some('c' | '#') => {}
                // The files of SATLIB end like this.
                Some('%') if line.len() == 1 => break,
                Some('p') if words.clone().take(2).eq(["p", "cnf"]) => {
                    announced = words.nth(3).and_then(|word| word.parse().ok()).unwrap_or(0);
                }
                _ => {
                    for word in words {
                        let number = word.parse().map_err(|_| {
                            Error::parse(at, format!("{} is not a literal", quote(word)))
                        })?;
                        added.take(number, &mut clause).map_err(|why| Error::parse(at, why))?;
                    }
                }
            }
        }
        let why = if !clause.is_empty() {
            "the last clause does not end in 0".into()
        } else if added.count < announced {
            format!("the file is cut short: it has {} of its {announced} clauses", added.count)
        } else {
            return Ok(added);
        };
        Err(Error::parse(lines.number, why))
    }

    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub(crate) fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let clause = clause.into_iter().unique().collect_vec();
        self.count += 1;
        self.literals += clause.len();
        self.last_variable =
            clause.iter().map(|lit| lit.index() + 1).fold(self.last_variable, usize::max);
        if clause.iter().map(|lit| lit.var()).all_unique() {
            Arc::make_mut(&mut self.clauses).push(&clause);
        }
    }

    /// Takes the next number of a DIMACS text, in which 0 ends the current `clause`.
    fn take(&mut self, number: i32, clause: &mut Vec<Lit>) -> Result<(), String> {
        if self.literals + self.count + clause.len() >= MAX_LITERALS {
            return Err(format!("the clauses are over the limit of {MAX_LITERALS} literals"));
        } else if number.unsigned_abs() as usize > Var::max_count() {
            return Err(format!("{number} is over the limit of {} variables", Var::max_count()));
        }
        match number {
            0 => self.push(clause.drain(..)),
            _ => clause.push(Lit::from_dimacs(number as isize)),
        }
        Ok(())
    }

    /// Writes the clauses and their new variables after those of a problem.
    pub(super) fn append_to(&self, cnf: &mut Cnf<'_>) -> Result<(), Error> {
        let (known, last) = (cnf.size().variables, self.last_variable);
        if last > known + self.literals + MAX_UNUSED_VARIABLES {
            return Err(Error::Invalid(format!(
                "the added clauses use variable {last}, but the formula has only {known} variables; \
                 number your own from {} on",
                known + 1
            )));
        }
        cnf.begin(Family::Added);
        for index in 1..=last.saturating_sub(known) {
            cnf.fresh(format_args!("added({index})"));
        }
        for clause in self.clauses.iter() {
            cnf.plain_clause(clause);
        }
        Ok(())
    }
}

impl TryFrom<Vec<Vec<i32>>> for AddedClauses {
    type Error = Error;

    fn try_from(clauses: Vec<Vec<i32>>) -> Result<Self, Error> {
        let (mut added, mut clause) = (Self::default(), Vec::new());
        for numbers in clauses {
            if numbers.contains(&0) {
                return Err(Error::Invalid("0 is not a literal".into()));
            }
            for number in numbers.into_iter().chain([0]) {
                added.take(number, &mut clause).map_err(Error::Invalid)?;
            }
        }
        Ok(added)
    }
}

impl From<AddedClauses> for Vec<Vec<i32>> {
    fn from(added: AddedClauses) -> Self {
        let numbers = |clause: &[Lit]| clause.iter().map(|lit| lit.to_dimacs() as i32).collect();
        added.clauses.iter().map(numbers).collect()
    }
}
