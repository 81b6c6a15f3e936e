//! The text that tells a third party what a certificate claims and how to check it.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use super::subfolder;
use crate::analysis::symmetry::Symmetries;
use crate::model::problem::Problem;
use crate::run::budget::unlimited;
use crate::sat::encode::{Encoder, cell_name};
use crate::sat::proof::export::ProofFormat;
use crate::sat::recipe::Recipe;

/// The text above the subfolders of a count.
pub(super) struct Overview<'a> {
    pub problem: &'a Problem,
    /// The number of squares of each residuum that has any.
    pub tallies: &'a BTreeMap<i64, u64>,
}

impl fmt::Display for Overview<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { problem, tallies } = self;
        writeln!(
            f,
            "\nCLAIM\n\nProblem: {problem}.\nThe number of its squares is exactly {}.\n\n\
             HOW TO CHECK IT\n\n\
             Each subfolder certifies the count for one residuum, and its README.txt has the commands.\n",
            tallies.values().sum::<u64>()
        )?;
        let (open, excluded): (Vec<i64>, _) =
            (1..=problem.size() as i64).partition(|&residuum| problem.is_open(residuum));
        for residuum in open {
            let squares = tallies.get(&residuum).unwrap_or(&0);
            writeln!(f, "  {}: {squares} squares", subfolder(residuum))?;
        }
        writeln!(
            f,
            "\nWHAT IT STILL RESTS ON\n\n\
             Each subfolder says what its own count rests on. A residuum lies between 1 and the greatest\n\
             value, and those that have no subfolder are excluded by theorems, which docs/mathematics.md\n\
             of subsq-sat proves:\n"
        )?;
        let reason = |&residuum: &i64| problem.at(residuum).excluded().unwrap_or_default();
        for (reason, residua) in &excluded.into_iter().chunk_by(reason) {
            writeln!(f, "  {}: {reason}", residua.format(", "))?;
        }
        Ok(())
    }
}

/// The text beside one refutation.
pub(super) struct Readme<'a> {
    pub problem: &'a Problem,
    /// The formula without its blocking clauses.
    pub recipe: &'a Recipe,
    pub format: ProofFormat,
    /// The number of models, if it is for a count.
    pub models: Option<usize>,
}

impl fmt::Display for Readme<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symmetries = &unlimited(|budget| self.recipe.encoder.symmetries(self.problem, budget));
        self.claim(f, symmetries.len())?;
        self.checks(f)?;
        self.assumptions(f, symmetries)
    }
}

impl Readme<'_> {
    fn claim(&self, f: &mut fmt::Formatter<'_>, factor: usize) -> fmt::Result {
        writeln!(
            f,
            "\nCLAIM\n\nProblem: {}.",
            self.problem.describe_with(self.recipe.added_clauses())
        )?;
        match self.models {
            Some(models) => writeln!(
                f,
                "The number of its squares is exactly {}: {models} models times a factor of {factor}.",
                models * factor
            )?,
            None => writeln!(f, "It has no square.")?,
        }
        if let Some(assumption) = self.problem.assumption() {
            writeln!(f, "The input was ambiguous: {}", assumption.escape_debug())?;
        }
        writeln!(
            f,
            "\nproblem.toml states the problem in full. The residuum of a line is the sum of its\n\
             entries in decreasing order, with alternating signs."
        )
    }

    fn checks(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (checker, others) = match self.format {
            ProofFormat::Drat => ("rate", "drat-trim"),
            ProofFormat::Lrat => ("lrat-check", "cake_lpr"),
        };
        writeln!(
            f,
            "\nHOW TO CHECK IT\n\n\
             proof.{0} shows that formula.cnf is unsatisfiable. This command must print VERIFIED,\n\
             and {others} takes the same arguments:\n\n    {checker} formula.cnf proof.{0}",
            self.format
        )?;
        let Some(models @ 1..) = self.models else { return Ok(()) };
        let (values, count) = (self.problem.values().join(" "), self.problem.value_count());
        writeln!(
            f,
            "\nsquares.txt has the square of each model. Each of them solves the problem:\n\n    \
             subsq-sat verify --problem problem.toml squares.txt\n\n\
             The last {models} clauses of formula.cnf each exclude one of those squares, and nothing\n\
             else. So the refutation shows that no model was missed. The first command rebuilds these\n\
             clauses from the squares, the second compares them, and the third must print {models}:\n\n    \
             awk 'BEGIN {{ split(\"{values}\", v); for (k in v) rank[v[k]] = k }} \
             !/^#/ {{ for (i = 1; i <= NF; i++) printf \"%d \", -({count} * c++ + rank[$i]) }} \
             c == {} {{ print 0; c = 0 }}' squares.txt > blocking.txt\n    \
             tail -n {models} formula.cnf | cmp - blocking.txt\n    \
             sort -u blocking.txt | wc -l",
            self.problem.size()
        )
    }

    fn assumptions(&self, f: &mut fmt::Formatter<'_>, symmetries: &Symmetries) -> fmt::Result {
        let Encoder { encoding, break_symmetry, ledger, .. } = self.recipe.encoder;
        let [symmetry, ledger] = [break_symmetry, ledger].map(|on| if on { "on" } else { "off" });
        writeln!(
            f,
            "\nWHAT IT STILL RESTS ON\n\n\
             The encoding. The first clauses of formula.cnf must say that a square solves the problem.\n\
             That includes any redundant clauses, and the proved bounds on a total that is left free.\n\
             The folder encodings/ of subsq-sat specifies the clauses. This command writes them again,\n\
             with a name for each variable:\n\n    \
             subsq-sat dimacs --problem problem.toml --encoding {encoding} --symmetry {symmetry} \
             --ledger {ledger} --names"
        )?;
        if self.recipe.added_clauses().is_some() {
            writeln!(
                f,
                "\nThe added clauses, which come next in formula.cnf. The claim is only about the squares\n\
                 that satisfy them, and `subsq-sat verify` does not check them."
            )?;
        }
        if symmetries.len() == 1 {
            return writeln!(f, "\nNo symmetry is broken.");
        }
        writeln!(
            f,
            "\nSymmetry breaking. A group of {0} permutations of the cells maps solutions to solutions.\n\
             Of the {0} images of a square, exactly one satisfies the inequalities below, which the\n\
             formula includes. With --symmetry off, a certificate does not rest on this.\n",
            symmetries.len()
        )?;
        let cell = |cell: usize| cell_name(cell, self.problem.order);
        for (less, more) in symmetries.inequalities() {
            writeln!(f, "    {} < {}", cell(less), cell(more))?;
        }
        Ok(())
    }
}
