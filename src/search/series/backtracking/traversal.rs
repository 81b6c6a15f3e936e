//! The walk through the squares of one unit, which can be left and taken up again.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};

use super::lookahead::{Set, Tables};
use super::{Blank, Choices, Completion, Finish, Rank};
use crate::model::problem::equations::{R, Target};
use crate::model::square::Square;
use crate::search::series::{BATCH, Proceed, ResumePoint};

/// Takes a square and its residuum.
type Visitor<'a> = &'a mut dyn FnMut(Square, i64) -> ControlFlow<()>;

impl Completion {
    /// Shows `found` the squares of a unit. The resume point has the choices that lead to the next one.
    pub fn visit(
        &self,
        choices: &Choices,
        unit: usize,
        resume_point: &mut ResumePoint,
        proceed: Proceed<'_>,
        found: Visitor<'_>,
    ) -> ControlFlow<()> {
        let count = self.values.len();
        let mut search = DepthFirstSearch {
            completion: self,
            choices,
            fixed: (0..self.fixed()).rev().map(|k| unit / count.pow(k) % count).collect(),
            totals: choices.totals.clone(),
            taken: self.taken.clone(),
            resumed: std::mem::take(resume_point).into(),
            picked: Vec::new(),
            chosen: Vec::new(),
            used: vec![false; count],
            candidates: vec![Vec::new(); self.blanks.len()],
            others: Vec::new(),
            spare: Vec::new(),
            tried: 0,
        };
        let flow = match &choices.cases {
            Some(cases) => search.pick_a_case(cases, proceed, found),
            None => search.extend(&[], proceed, found),
        };
        *resume_point = [search.picked, search.chosen].concat();
        flow
    }
}

struct DepthFirstSearch<'a> {
    completion: &'a Completion,
    choices: &'a Choices,
    fixed: Vec<Rank>,
    totals: Vec<Option<i64>>,
    /// The totals that must differ from later ones, each with its condition.
    taken: Vec<(usize, i64)>,
    /// The rest of the way back to where it was left.
    resumed: VecDeque<usize>,
    /// The index of the case, and of each set in its table.
    picked: Vec<usize>,
    chosen: Vec<Rank>,
    used: Vec<bool>,
    /// Room for each blank's candidates, for the other blanks of an equation, and for narrowed tables.
    candidates: Vec<Vec<Rank>>,
    others: Vec<Rank>,
    spare: Vec<Tables>,
    /// Since `proceed` last heard.
    tried: usize,
}

impl DepthFirstSearch<'_> {
    fn report(&mut self, proceed: Proceed<'_>) -> ControlFlow<()> {
        let is_due = self.tried > BATCH && self.resumed.is_empty();
        if is_due && !proceed(std::mem::take(&mut self.tried)) { Break(()) } else { Continue(()) }
    }

    fn pick_a_case(
        &mut self,
        cases: &[Tables],
        proceed: Proceed<'_>,
        found: Visitor<'_>,
    ) -> ControlFlow<()> {
        let first = self.resumed.pop_front().unwrap_or(0);
        for (index, case) in cases.iter().enumerate().skip(first) {
            self.picked.push(index);
            self.pick_sets(case, proceed, found)?;
            self.picked.pop();
        }
        Continue(())
    }

    /// The blanks that the unit fixes come first, each as a group of one.
    fn pick_sets(
        &mut self,
        tables: &Tables,
        proceed: Proceed<'_>,
        found: Visitor<'_>,
    ) -> ControlFlow<()> {
        self.report(proceed)?;
        let depth = self.picked.len() - 1;
        let fixed = self.fixed.get(depth).map(|&rank| [1 << rank]);
        let next = fixed.as_ref().map(|only| (1 << depth, &only[..]));
        let Some((places, sets)) = next.or_else(|| tables.tightest()) else {
            return self.extend(&tables.domains, proceed, found);
        };
        let first = self.resumed.pop_front().unwrap_or(0);
        let mut rest = self.spare.pop().unwrap_or_default();
        for (index, &set) in sets.iter().enumerate().skip(first) {
            if rest.narrow(tables, (places, set), &self.completion.blanks, &mut self.tried) {
                self.picked.push(index);
                self.pick_sets(&rest, proceed, found)?;
                self.picked.pop();
            }
        }
        self.spare.push(rest);
        Continue(())
    }

    /// Fills the next blank in every way, within any `domains` that tables have left.
    fn extend(
        &mut self,
        domains: &[Set],
        proceed: Proceed<'_>,
        found: Visitor<'_>,
    ) -> ControlFlow<()> {
        self.report(proceed)?;
        let depth = self.chosen.len();
        let Some(blank) = self.completion.blanks.get(depth) else {
            self.tried += self.completion.problem.size();
            return found(self.square(), self.totals[R].unwrap_or(0));
        };
        self.tried += 10 + self.choices.ranks[depth].len() * (1 + blank.equations / 8);
        let mut candidates = std::mem::take(&mut self.candidates[depth]);
        let least = blank.above.iter().map(|&earlier| self.chosen[earlier]).max().unwrap_or(0);
        let most =
            blank.below.iter().map(|&earlier| self.chosen[earlier]).fold(Rank::MAX, Rank::min);
        let is_free = |&&rank: &&Rank| {
            !self.used[rank]
                && (least..most).contains(&rank)
                && domains.get(depth).is_none_or(|domain| domain >> rank & 1 == 1)
                && self.fixed.get(depth).is_none_or(|&only| only == rank)
        };
        candidates.clear();
        let (ranks, values) = (&self.choices.ranks[depth], &self.completion.values);
        if let Some(sum) = &blank.forced {
            let value = sum.value(|earlier| values[self.chosen[earlier]]);
            let rank = value.and_then(|value| values.binary_search(&value).ok());
            candidates.extend(rank.iter().filter(is_free).filter(|rank| ranks.contains(rank)));
        } else {
            candidates.extend(ranks.iter().filter(is_free));
        }
        let mut unsettled = Vec::new();
        for finish in &blank.finishes {
            if candidates.is_empty() {
                break;
            }
            for &target in &finish.targets {
                let total = match target {
                    Target::Number(number) => number,
                    Target::Unknown(unknown) if let Some(total) = self.totals[unknown] => total,
                    Target::Unknown(unknown) => {
                        unsettled.push((unknown, finish));
                        continue;
                    }
                };
                self.gather(finish);
                candidates.retain(|&rank| finish.total(&self.others, rank) == total);
            }
        }
        let (first, taken) = (self.resumed.pop_front(), self.taken.len());
        for &rank in candidates.iter().skip_while(|&&rank| first.is_some_and(|it| it != rank)) {
            if self.settle(&unsettled, rank) && self.passes_the_tests(blank, rank) {
                self.used[rank] = true;
                self.chosen.push(rank);
                self.extend(domains, proceed, found)?;
                self.chosen.pop();
                self.used[rank] = false;
            }
            for &(unknown, _) in &unsettled {
                self.totals[unknown] = None;
            }
            self.taken.truncate(taken);
        }
        self.candidates[depth] = candidates;
        Continue(())
    }

    /// Gives some unknowns the totals of their groups, and says whether those agree.
    fn settle(&mut self, unsettled: &[(usize, &Finish)], rank: Rank) -> bool {
        unsettled.iter().all(|&(unknown, finish)| {
            self.gather(finish);
            let total = finish.total(&self.others, rank);
            *self.totals[unknown].get_or_insert(total) == total
                && self.completion.problem.range_of(unknown).contains(&total)
        })
    }

    /// Whether the groups that a blank finishes with this rank meet their conditions.
    fn passes_the_tests(&mut self, blank: &Blank, rank: Rank) -> bool {
        blank.finishes.iter().filter(|finish| !finish.tests.is_empty()).all(|finish| {
            self.gather(finish);
            let total = finish.total(&self.others, rank);
            finish.tests.iter().all(|test| test.passes(total, &mut self.taken))
        })
    }

    /// Sorts the other blanks of an equation into `others`.
    fn gather(&mut self, finish: &Finish) {
        self.others.clear();
        self.others.extend(finish.earlier.iter().map(|&blank| self.chosen[blank]));
        self.others.sort_unstable();
    }

    fn square(&self) -> Square {
        let Completion { problem, values, blanks, .. } = self.completion;
        let mut cells = problem.partial_square().cells().to_vec();
        for (blank, &rank) in blanks.iter().zip(&self.chosen) {
            cells[blank.cell] = values[rank];
        }
        Square::from_fn(problem.order, |i, j| cells[i * problem.order + j])
    }
}
