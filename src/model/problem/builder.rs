//! Puts a problem together from its parts, and refuses parts that make no sense or conflict.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use itertools::Itertools;

use super::{Presets, Problem, ambiguity, grids, values};
use crate::error::{Error, quote};
use crate::model::square::statement::{LineKind, RESIDUUM, Rule, Statement, names};
use crate::model::square::{BLANK, NumberSet, Square, Total, check_order};

/// The greatest value, and the greatest total. Their negatives are the least.
pub(crate) const MAX_VALUE: i64 = 1_000_000;
const MAX_TOTAL: i64 = 1_000_000_000_000_000;

/// The most values of a problem's own.
pub(crate) const MAX_VALUES: usize = 1024;

/// The greatest order with other lines or rules, and with values or limits on cells.
pub(crate) const MAX_ORDER: usize = 1024;
pub(crate) const MAX_ORDER_WITH_DOMAINS: usize = 32;

/// The most rules, and the most cells in all their groups together.
const MAX_RULES: usize = 4096;
const MAX_MEMBERS: usize = 1 << 24;

/// Builds a [`Problem`] from the same parts as a problem file. If a part is set twice to different
/// values, [`build`](Self::build) returns an error.
///
/// ```
/// use subsq_sat::{LineKind, Problem, Rule};
///
/// let problem = Problem::builder(4)
///     .lines([LineKind::Rows, LineKind::Columns])
///     .rule(Rule::on([LineKind::Rows]).sum("s"))
///     .cells("odd . . .  \n  . 1..4 . .  \n  . . . .  \n  . . . 16")
///     .build()?;
/// assert_eq!(Problem::from_toml(&problem.to_toml()?)?, problem);
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    pub(crate) order: usize,
    pub(crate) residuum: Option<i64>,
    /// Where a file demands it.
    pub(crate) residuum_line: Option<usize>,
    pub(crate) presets: Presets,
    pub(crate) lines: Option<Vec<LineKind>>,
    pub(crate) values: Option<Vec<i64>>,
    pub(crate) cells: Option<BTreeMap<usize, NumberSet>>,
    given: Option<Square>,
    margins: Vec<i64>,
    pub(crate) rules: Vec<Rule>,
    members: usize,
    /// The unknowns, by their names in lower case.
    names: HashMap<String, String>,
    /// The first thing that is wrong, and the line of a grid's text on which it stands, from 0.
    pub(crate) fault: Option<(usize, String)>,
}

impl ProblemBuilder {
    pub(crate) fn new(order: usize) -> Self {
        let fault = check_order(order).err().map(|error| (0, error.to_string()));
        Self { order, fault, ..Self::default() }
    }

    /// The order n.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Demands this residuum.
    #[must_use]
    pub fn residuum(mut self, residuum: i64) -> Self {
        match self.residuum.replace(residuum).filter(|&old| old != residuum) {
            Some(old) => self.fail(format!("residuum {residuum} conflicts with residuum {old}")),
            None => self,
        }
    }

    /// Demands what [`Problem::with_additive`] does.
    #[must_use]
    pub fn additive(mut self) -> Self {
        self.presets.additive = true;
        self
    }

    /// Demands what [`Problem::with_associated`] does.
    #[must_use]
    pub fn associated(mut self) -> Self {
        self.presets.associated = true;
        self
    }

    /// Demands what [`Problem::with_pandiagonal`] does.
    #[must_use]
    pub fn pandiagonal(mut self) -> Self {
        self.presets.pandiagonal = true;
        self
    }

    /// The lines that have the residuum, in place of the rows, columns and diagonals.
    #[must_use]
    pub fn lines(mut self, kinds: impl IntoIterator<Item = LineKind>) -> Self {
        let lines = kinds.into_iter().sorted().dedup().collect_vec();
        if let Some(pairs) = lines.iter().find(|kind| !kind.is_a_line()) {
            return self
                .fail(format!("{} are not lines; name them in `on` of a rule", pairs.name()));
        }
        let names = |kinds: &[LineKind]| kinds.iter().map(|kind| kind.name()).join(", ");
        match self.lines.replace(lines.clone()).filter(|old| *old != lines) {
            Some(old) => self.fail(format!(
                "lines [{}] conflict with lines [{}]",
                names(&lines),
                names(&old)
            )),
            None if lines != LineKind::USUAL => self.limit_order(MAX_ORDER, "other lines"),
            None => self,
        }
    }

    /// The n² different integers that the square holds, in place of 1…n². More of them, up
    /// to 1024, are a *pool*, of which a square uses any n².
    #[must_use]
    pub fn values(mut self, values: impl IntoIterator<Item = i64>) -> Self {
        self = self.limit_order(MAX_ORDER_WITH_DOMAINS, "values of its own");
        let (order, size) = (self.order, self.order.saturating_pow(2));
        let values = values.into_iter().take(MAX_VALUES + 1).sorted().collect_vec();
        if let Some(value) = values.iter().find(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value)) {
            self.fail(format!(
                "the value {value} is outside the limits of -{MAX_VALUE} and {MAX_VALUE}"
            ))
        } else if let Some(value) = values.iter().duplicates().next() {
            self.fail(format!("the value {value} is repeated"))
        } else if values.len() < size {
            self.fail(format!("order {order} needs {size} values, not {}", values.len()))
        } else if values.len() > MAX_VALUES {
            self.fail(format!("there are more values than the limit of {MAX_VALUES}"))
        } else if self.values.replace(values.clone()).is_some_and(|old| old != values) {
            self.fail("there are two different lists of values".into())
        } else {
            self
        }
    }

    /// The same as [`Self::values`], in words: numbers and ranges with commas between them, as in
    /// `1..12, 20, odd primes 23..50` or `squares below 1000`.
    #[must_use]
    pub fn pool(mut self, words: &str) -> Self {
        match values::parse(words) {
            Ok(values) => self.values(values),
            Err(why) => self.fail(why),
        }
    }

    /// What each cell may hold, with a row on each line of the text: `.` for anything, or a
    /// [`NumberSet`] with `_` for its spaces, as in `odd`, `1..4|9` or `primes_below_20`.
    #[must_use]
    pub fn cells(mut self, grid: &str) -> Self {
        match grids::cells(grid, self.order) {
            Ok(_) if self.cells.is_some() => self.fail("there are two grids of cells".into()),
            Ok(cells) if cells.values().all(|allowed| allowed.single().is_some()) => {
                Self { cells: Some(cells), ..self }
            }
            Ok(cells) => Self { cells: Some(cells), ..self }
                .limit_order(MAX_ORDER_WITH_DOMAINS, "limits on cells"),
            Err(fault) => {
                self.fault.get_or_insert(fault);
                self
            }
        }
    }

    /// A partial square to complete, in which [`Square::BLANK`] is a blank. So is 0, unless it is one
    /// of the values.
    #[must_use]
    pub fn given(mut self, given: Square) -> Self {
        let (found, order) = (given.order(), self.order);
        match self.given.replace(given) {
            _ if found != order => {
                self.fail(format!("the given cells have order {found}, not {order}"))
            }
            Some(_) => self.fail("there are two partial squares".into()),
            None => self,
        }
    }

    /// A total that stands in the margins of the given cells, as a
    /// [`Reader`](crate::format::Reader::take_totals) finds it. It demands nothing, but the problem
    /// is refused unless another part demands it of the lines.
    #[must_use]
    pub fn margin(mut self, total: i64) -> Self {
        self.margins.push(total);
        self
    }

    /// Adds a rule. It is refused if one of its words probably means something else, such as a `-` in
    /// a map for a cell in no group, or `unique` as the name of a total.
    #[must_use]
    pub fn rule(mut self, rule: Rule) -> Self {
        match ambiguity::in_rule(&rule) {
            Some(why) => self.fail(format!("rule {}: {why}", self.rules.len() + 1)),
            None => self.literal_rule(rule),
        }
    }

    /// Adds a rule in which any word is a name, as format 1 of problem files has it.
    pub(crate) fn literal_rule(mut self, mut rule: Rule) -> Self {
        if !rule.has_a_list() {
            rule.on.sort();
        }
        let kinds = rule.on.iter().map(|kind| kind.groups_at(self.side_of(&rule)));
        let members: usize = kinds.map(|(groups, cells)| groups * cells).sum();
        self.members += members.min(MAX_MEMBERS) + rule.words().count();
        match self.check(&rule) {
            Err(why) => self.fail(format!("rule {}: {why}", self.rules.len() + 1)),
            Ok(()) => {
                self.rules.push(rule);
                self.limit_order(MAX_ORDER, "rules")
            }
        }
    }

    /// The problem.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] describes the first part that was wrong or contradicts another;
    /// [`Error::Parse`] names the line of a file's residuum that no group has.
    pub fn build(self) -> Result<Problem, Error> {
        if let Some((_, fault)) = self.fault {
            return Err(Error::Invalid(fault));
        }
        ambiguity::check_formats(&self.rules).map_err(Error::Invalid)?;
        let has_stated_values = self.values.is_some();
        let is_own = |values: &Vec<i64>| !values::are_normal(values, self.order.pow(2));
        let mut stated = Statement {
            lines: self.lines.unwrap_or(LineKind::USUAL.into()),
            values: self.values.filter(is_own),
            cells: BTreeMap::new(),
            rules: self.rules,
        };
        let mut problem = Problem { has_stated_values, ..Problem::new(self.order)? };
        problem.stated = Arc::new(stated.clone());
        let cells = self.cells.unwrap_or_default();
        (problem.given, stated.cells) = split_given(&problem, self.given, cells)?;
        problem.stated = Arc::new(stated);
        let problem = problem.with_presets(self.presets);
        if self.residuum.is_some() && !problem.has_residuum() {
            let why = format!(
                "a residuum is demanded, but no line has it, and no rule gives a group the total \"{RESIDUUM}\""
            );
            return Err(match self.residuum_line {
                Some(line) => Error::parse(line, why),
                None => Error::Invalid(why),
            });
        }
        let problem = problem.with_residuum(self.residuum).with_assumption(None);
        for total in self.margins {
            problem.check_margin(total)?;
        }
        Ok(problem)
    }

    pub(crate) fn fail(&mut self, why: String) -> Self {
        self.fault.get_or_insert((0, why));
        std::mem::take(self)
    }

    fn limit_order(mut self, limit: usize, part: &str) -> Self {
        if self.order > limit {
            return self.fail(format!("a problem with {part} is limited to order {limit}"));
        }
        self
    }

    /// The order of the square whose lines a rule takes.
    fn side_of(&self, rule: &Rule) -> usize {
        rule.within.map_or(self.order, |within| within.order).min(self.order).min(MAX_ORDER + 1)
    }

    fn check(&mut self, rule: &Rule) -> Result<(), String> {
        let n = self.order;
        if let Some(within) = rule.within {
            let fits = |start: usize| {
                start > 0 && start.saturating_add(within.order) <= n.saturating_add(1)
            };
            if within.order == 0 || !fits(within.top) || !fits(within.left) {
                return Err(format!(
                    "{within} is off the board, whose rows and columns run from 1 to {n}"
                ));
            }
        }
        if let Some(map) = &rule.map {
            grids::check_shape(map, n).map_err(|(_, why)| why)?;
            if rule.words().all(|word| word == ".") {
                return Err("its map has no group".into());
            }
        }
        // Two names that differ only in such characters would become one.
        if let Some(word) = rule.words().chain(names([rule])).find(|it| it.contains('\u{fffd}')) {
            return Err(format!(
                "{} has a character that cannot be decoded; save the file as UTF-8",
                quote(word)
            ));
        }
        for (measure, total) in rule.totals() {
            total.items().iter().try_for_each(|item| self.check_total(item))?;
            let Total::Each(totals) = total else { continue };
            let lines: usize = rule.on.iter().map(|it| it.groups_at(self.side_of(rule)).0).sum();
            let groups = lines + rule.words().filter(|&word| word != ".").unique().count();
            if totals.len() != groups {
                let count = totals.len();
                return Err(format!("it has {groups} groups, but its `{measure}` lists {count}"));
            } else if totals.contains(&Total::Different) {
                return Err(
                    "\"different\" is about all groups, so it cannot stand in a list".into()
                );
            }
        }
        if rule.on.is_empty() && (rule.map.is_none() || rule.within.is_some()) {
            Err("it needs lines in `on`, or else a `map` with no `within`".into())
        } else if rule.increasing && rule.decreasing {
            Err("it cannot be both `increasing` and `decreasing`".into())
        } else if rule.totals().next().is_none() && !rule.increasing && !rule.decreasing {
            Err("it needs a `sum` or a `residuum`, or to be `increasing` or `decreasing`".into())
        } else if self.rules.len() == MAX_RULES || self.members > MAX_MEMBERS {
            Err(format!(
                "it is over the limit of {MAX_RULES} rules, with {MAX_MEMBERS} cells in all groups"
            ))
        } else {
            Ok(())
        }
    }

    fn check_total(&mut self, total: &Total) -> Result<(), String> {
        let name = match total {
            Total::Number(number) if !(-MAX_TOTAL..=MAX_TOTAL).contains(number) => {
                return Err(format!("{number} is over the limit of 10^15"));
            }
            Total::Set(set) if set.0.len() > MAX_VALUES => {
                return Err(format!("a set is over the limit of {MAX_VALUES} numbers and ranges"));
            }
            Total::Number(_) | Total::Set(_) | Total::Different => return Ok(()),
            Total::Each(_) => return Err("a list of totals cannot hold another list".into()),
            Total::Name(name) => name,
        };
        // Anything else may be a number or a formula that was meant as one.
        let is_word =
            name.chars().all(|c| c.is_alphanumeric() || " _'".contains(c) || !c.is_ascii());
        if !name.starts_with(|c: char| !c.is_numeric() && c != ' ')
            || name.ends_with(' ')
            || !is_word
        {
            return Err(format!(
                "{} is neither a whole number nor a name such as \"s\", a set such as \"30..39\" or \
                 \"3|5\", or a list such as [8, 15, 22]",
                quote(name)
            ));
        }
        let other = self.names.entry(name.to_ascii_lowercase()).or_insert_with(|| name.clone());
        if other != name {
            let [name, other] = [name, &*other].map(|name| quote(name));
            return Err(format!("the names {other} and {name} differ only in case"));
        }
        Ok(())
    }
}

/// The given cells, and the limits that say more. A cell with one value is a given one, unless it
/// cannot have that value: then it stays a limit, and the problem has no solution.
fn split_given(
    problem: &Problem,
    given: Option<Square>,
    mut limits: BTreeMap<usize, NumberSet>,
) -> Result<(Option<Square>, BTreeMap<usize, NumberSet>), Error> {
    const CURE: &str = "; write only the cells, with `.` for a blank, and put the totals of \
        single lines in a problem file";
    if given.is_none() && limits.is_empty() {
        return Ok((None, limits));
    }
    // Where all values are positive, such a limit is a slip, or was meant as a blank.
    let is_a_slip = |set: &NumberSet| set.0.iter().any(|term| term.high.is_some_and(|it| it <= 0));
    if let Some((&cell, set)) =
        limits.iter().find(|(_, set)| problem.floor() == 0 && is_a_slip(set))
    {
        let (place, set) = (problem.place(cell), quote(&set.to_string()));
        return Err(Error::Invalid(format!(
            "{place}: {set} is not positive; write . for any value"
        )));
    }
    let given = given.map(|given| problem.with_marked_blanks(given));
    let mut cells = given.map_or(vec![BLANK; problem.size()], |given| given.cells().to_vec());
    let mut taken = vec![false; problem.value_count() + 1];
    let mut take =
        |value: i64| Some(!std::mem::replace(&mut taken[problem.rank(value)? as usize], true));
    for (cell, &value) in cells.iter().enumerate().filter(|&(_, &value)| value != BLANK) {
        let wrong = match (take(value), limits.remove(&cell)) {
            (None, _) if problem.is_normal() => format!("is outside 1 to {}{CURE}", problem.size()),
            (None, _) => format!("is not one of the problem's values{CURE}"),
            (Some(false), _) => "is given twice".into(),
            (_, Some(allowed)) if !allowed.contains(value) => {
                format!("conflicts with {allowed}")
            }
            _ => continue,
        };
        return Err(Error::Invalid(format!("{}: {value} {wrong}", problem.place(cell))));
    }
    limits.retain(|&cell, allowed| match allowed.single() {
        Some(value) if take(value) == Some(true) => {
            cells[cell] = value;
            false
        }
        _ => problem.allowed_values(allowed).len() < problem.value_count(),
    });
    let given = cells.iter().any(|&value| value != BLANK).then(|| Square::new(cells));
    Ok((given.transpose()?, limits))
}
