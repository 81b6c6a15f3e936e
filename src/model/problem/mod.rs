//! A problem as data.
//!
//! A problem is a set of values, a domain for each cell, and [equations] and [conditions] on groups of
//! cells. The general engines take it in that form. Flags become [rules](presets) as soon as they are
//! set. An engine that is made for the classical problems asks for the problem's [`Kind`].

pub(crate) mod ambiguity;
pub(crate) mod builder;
pub(crate) mod conditions;
mod demands;
pub(crate) mod derived;
mod description;
pub(crate) mod equations;
pub(crate) mod grids;
pub(crate) mod groups;
mod kind;
mod presets;
pub(crate) mod values;

pub use builder::ProblemBuilder;
pub use demands::Demand;
pub(crate) use demands::Demands;
pub(crate) use kind::Kind;
pub(crate) use presets::Presets;

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::square::statement::{LineKind, Preset, RESIDUUM, Rule, Statement, names};
use super::square::{BLANK, NumberSet, Rules, Square, check_order};
use crate::error::Error;
use crate::run::budget::{Budget, unlimited};
use crate::run::stop::Stop;
use derived::Derived;
use equations::{R, System, Target};

/// A number beyond every total, and far from overflow.
pub(crate) const FAR: i64 = 1 << 60;

/// A question about the squares of subtraction of one order. [`Problem::builder`] and
/// [`Problem::from_toml`] state those that the methods here do not.
///
/// ```
/// let problem = subsq_sat::Problem::new(4)?.with_residuum(8).with_associated(true);
/// assert_eq!(problem.to_string(), "order 4, residuum 8, associated");
/// # Ok::<(), subsq_sat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) order: usize,
    pub(crate) residuum: Option<i64>,
    /// With [`BLANK`] for a blank.
    pub(crate) given: Option<Square>,
    pub(crate) stated: Arc<Statement>,
    pub(crate) assumption: Option<String>,
    /// Whether its values were stated, even if they are the usual ones.
    pub(crate) has_stated_values: bool,
    /// An unknown, and the range that a search for its optimum keeps it in. No file states
    /// that, and no answer has it.
    pub(crate) range: Option<(usize, RangeInclusive<i64>)>,
    /// Worked out when first needed, and shared by the problems that differ only in the residuum.
    pub(crate) derived: Arc<Derived>,
}

impl Problem {
    /// Squares of this order, with any residuum.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless the order is from 1 to [`MAX_ORDER`](crate::MAX_ORDER).
    pub fn new(order: usize) -> Result<Self, Error> {
        check_order(order)?;
        Ok(Self {
            order,
            residuum: None,
            given: None,
            stated: Arc::default(),
            assumption: None,
            has_stated_values: false,
            range: None,
            derived: Arc::default(),
        })
    }

    /// Starts a problem with lines, values, cells or rules of its own.
    pub fn builder(order: usize) -> ProblemBuilder {
        ProblemBuilder::new(order)
    }

    /// Squares that complete a partial one, in which 0 is a blank. The other entries must be
    /// different values of 1…n².
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] names an entry that is repeated or out of range.
    pub fn completing(given: Square) -> Result<Self, Error> {
        Self::builder(given.order()).given(given).build()
    }

    /// Demands this residuum; `None` leaves it free. A problem in which no group has the square's
    /// residuum stays as it is.
    #[must_use]
    pub fn with_residuum(self, residuum: impl Into<Option<i64>>) -> Self {
        Self { residuum: residuum.into().filter(|_| self.has_residuum()), ..self }
    }

    /// Demands an ordinary magic square as well.
    #[must_use]
    pub fn with_additive(self, additive: bool) -> Self {
        let presets = Presets { additive, ..self.presets() };
        self.with_presets(presets)
    }

    /// Demands that cells opposite through the centre sum to n² + 1; with other values, to the
    /// least plus the greatest; with a pool, to any one number.
    #[must_use]
    pub fn with_associated(self, associated: bool) -> Self {
        let presets = Presets { associated, ..self.presets() };
        self.with_presets(presets)
    }

    /// Demands the residuum of the broken diagonals too.
    #[must_use]
    pub fn with_pandiagonal(self, pandiagonal: bool) -> Self {
        let presets = Presets { pandiagonal, ..self.presets() };
        self.with_presets(presets)
    }

    /// Records what had to be assumed in reading the problem, such as a
    /// [`Reader::take_assumption`](crate::format::Reader::take_assumption). Every answer repeats it,
    /// after any doubt about the words of the problem's maps.
    #[must_use]
    pub fn with_assumption(self, assumption: Option<String>) -> Self {
        let assumption = match (self.doubt_about_maps(), assumption) {
            (Some(own), Some(other)) if !other.contains(&own) => Some(format!("{own}; {other}")),
            (own, other) => other.or(own),
        };
        Self { assumption, ..self }
    }

    /// What had to be assumed in reading the problem.
    pub fn assumption(&self) -> Option<&str> {
        self.assumption.as_deref()
    }

    /// The order n.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The residuum demanded, if any.
    pub fn residuum(&self) -> Option<i64> {
        self.residuum
    }

    /// Whether it asks no more than an order, a residuum, given cells, and that the square be
    /// additive, associated or pandiagonal, in whatever words.
    pub fn is_classic(&self) -> bool {
        !matches!(self.kind(), Kind::Own(_))
    }

    /// What the checker holds a solution to.
    pub fn rules(&self) -> Rules {
        let Presets { additive, associated, pandiagonal } = self.presets();
        Rules {
            order: Some(self.order),
            residuum: self.residuum.map(i128::from),
            allow_non_normal: false,
            additive,
            associated,
            pandiagonal,
            given: self.given.clone().map(|given| self.for_the_api(given)),
            stated: (!self.stated.is_usual()).then(|| Arc::clone(&self.stated)),
        }
    }

    /// The same, but with any integers in place of 1…n².
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the problem states its values, which that would ignore.
    pub fn rules_for_any_values(&self) -> Result<Rules, Error> {
        if self.has_stated_values {
            let why =
                "--allow-non-normal accepts any values, so it cannot be used with a list of values";
            return Err(Error::Invalid(why.into()));
        }
        Ok(Rules { allow_non_normal: true, ..self.rules() })
    }

    /// Puts a square through the core checker, and returns its residuum if it is a solution. That
    /// is 0 if no group has the square's residuum.
    ///
    /// ```
    /// let square = "6 9 2\n3 5 7\n8 1 4".parse()?;
    /// assert_eq!(subsq_sat::Problem::new(3)?.verify(&square)?, 5);
    /// # Ok::<(), subsq_sat::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Rejected`] lists all that is wrong with the square.
    pub fn verify(&self, square: &Square) -> Result<i64, Error> {
        let report = square.check(&self.rules());
        if !report.is_valid() {
            return Err(Error::Rejected(report.faults));
        }
        Ok(report.residuum.unwrap_or(0) as i64)
    }

    /// Works out the problem's equations, unless `stop` is raised first, and says whether it did.
    ///
    /// Every function that takes a [`Stop`] starts with this. Call it before one that takes none,
    /// such as [`excluded`](Self::excluded) or [`plan`](crate::plan()), if the problem may have
    /// millions of groups.
    pub fn prepare(&self, stop: &Stop) -> bool {
        self.prepare_within(&Budget::until(stop)).is_some()
    }

    pub(crate) fn prepare_within(&self, budget: &Budget<'_>) -> Option<()> {
        if !self.is_classic() && self.derived.system.get().is_none() {
            let system = System::new(self, &|_| true, budget)?;
            self.derived.system.get_or_init(|| system);
        }
        Some(())
    }

    /// Its equations. Those of a classical problem do not depend on how it was stated.
    pub(crate) fn system(&self) -> &System {
        let build = || unlimited(|budget| System::new(&self.canonical(), &|_| true, budget));
        self.derived.system.get_or_init(build)
    }

    /// The same problem in flags alone if they can state it, and otherwise as it was stated.
    pub(crate) fn canonical(&self) -> Cow<'_, Self> {
        match self.kind().presets() {
            Some(presets) if !self.stated.is_usual() => {
                Cow::Owned(Self { stated: Arc::default(), ..self.clone() }.with_presets(presets))
            }
            _ => Cow::Borrowed(self),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        *self.derived.kind.get_or_init(|| Kind::of(self))
    }

    /// What an equation must come to, if that is known.
    pub(crate) fn total(&self, target: Target) -> Option<i64> {
        match target {
            Target::Number(number) => Some(number),
            // The cap only keeps the arithmetic in range: it is far beyond any group's reach.
            Target::Unknown(R) => self.residuum.map(|r| r.clamp(-FAR, FAR)),
            Target::Unknown(_) => None,
        }
    }

    /// The plain problem of this order and residuum, with its diagonals left free.
    pub(crate) fn without_diagonals(&self) -> Self {
        let stated = Statement { lines: LineKind::USUAL[..2].into(), ..Statement::default() };
        Self { stated: stated.into(), given: None, ..self.clone() }.with_presets(Presets::NONE)
    }

    /// The [total](Self::total) of each unknown.
    pub(crate) fn known_totals(&self) -> Vec<Option<i64>> {
        let unknowns = 0..self.system().unknowns.len();
        unknowns.map(|unknown| self.total(Target::Unknown(unknown))).collect()
    }

    /// Whether any group has the square's residuum.
    pub(crate) fn has_residuum(&self) -> bool {
        let has_it =
            |rule: &Rule| rule.has_groups(self.order) && names([rule]).any(|it| it == RESIDUUM);
        self.stated.lines.iter().any(|kind| kind.occurs_at(self.order))
            || self.stated.rules.iter().any(has_it)
    }

    /// Whether a rule speaks of any cell.
    pub(crate) fn has_groups(&self, rule: &Rule) -> bool {
        rule.has_groups(self.order) || rule.preset.is_some() && self.order > 1
    }

    /// The number of cells, N = n².
    pub(crate) fn size(&self) -> usize {
        self.order * self.order
    }

    /// The number of rows, columns and diagonals. More equations than that thin the squares out.
    pub(crate) fn usual_lines(&self) -> usize {
        2 * self.order + 2
    }

    /// The sum of each line of an additive square of 1…N.
    pub(crate) fn magic_sum(&self) -> usize {
        self.order * (self.size() + 1) / 2
    }

    /// The value given for a cell.
    pub(crate) fn given(&self, cell: usize) -> Option<i64> {
        Some(self.given.as_ref()?.cells()[cell]).filter(|&value| value != BLANK)
    }

    /// The given cells, with [`BLANK`] in the others.
    pub(crate) fn partial_square(&self) -> Square {
        self.given.clone().unwrap_or_else(|| Square::from_fn(self.order, |_, _| BLANK))
    }

    /// What stands for a blank in the partial squares of this problem: 0, unless that is one of its
    /// values, and then [`Square::BLANK`].
    pub fn blank(&self) -> i64 {
        if self.rank(0).is_some() { BLANK } else { 0 }
    }

    /// A partial square with its blanks written as [`Self::blank`].
    pub(crate) fn for_the_api(&self, partial: Square) -> Square {
        partial.replacing(BLANK, self.blank())
    }

    /// The reverse of that.
    pub(crate) fn with_marked_blanks(&self, partial: Square) -> Square {
        partial.replacing(self.blank(), BLANK)
    }

    /// Whether some cell that is not given is kept from some values.
    pub(crate) fn limits_cells(&self) -> bool {
        !self.stated.cells.is_empty()
    }

    /// Each such cell, with what it may hold.
    pub(crate) fn limits(&self) -> impl Iterator<Item = (usize, &NumberSet)> {
        self.stated.cells.iter().map(|(&cell, allowed)| (cell, allowed))
    }

    /// All that the engines rely on, as rules: the lines that have the residuum, the user's rules, those
    /// of the flags, and the centre of an associated square however that was stated.
    pub(crate) fn all_rules(&self) -> Vec<Rule> {
        let mut rules = vec![Rule::on(self.stated.lines.iter().copied()).residuum(RESIDUUM)];
        rules.extend_from_slice(&self.stated.rules);
        let is_associated = self.kind().presets().is_some_and(|presets| presets.associated);
        if is_associated && self.has_a_fixed_centre() && !self.presets().associated {
            rules.push(self.rule_of(Preset::Centre));
        }
        rules
    }

    /// The unknowns that can have only one value, because their groups share out all values.
    pub(crate) fn forced_totals(&self) -> Vec<(String, i64)> {
        unlimited(|budget| System::new(self, &|_| false, budget)).forced
    }

    /// The number of cells that are not given.
    pub(crate) fn blanks(&self) -> usize {
        self.given.as_ref().map_or(self.size(), |given| {
            given.cells().iter().filter(|&&value| value == BLANK).count()
        })
    }

    /// Such as "row 2, column 3".
    pub(crate) fn place(&self, cell: usize) -> String {
        format!("row {}, column {}", cell / self.order + 1, cell % self.order + 1)
    }

    /// The same problem with these given cells in place of its own. Those that are not [`BLANK`]
    /// must be different values that their cells allow.
    pub(crate) fn with_given(&self, given: Square) -> Self {
        let mut problem = Self { derived: Arc::default(), ..self.clone() };
        if self.limits_cells() {
            let limits = &mut Arc::make_mut(&mut problem.stated).cells;
            limits.retain(|&cell, _| given.cells()[cell] == BLANK);
        }
        problem.given = given.cells().iter().any(|&value| value != BLANK).then_some(given);
        problem
    }

    /// The problem whose blanks a puzzle may fill: this one, but with no given cells if it has all of them.
    pub(crate) fn for_puzzles(&self) -> Self {
        match self.blanks() {
            0 => self.with_given(Square::from_fn(self.order, |_, _| BLANK)),
            _ => self.clone(),
        }
    }

    /// The same problem with one residuum demanded.
    pub(crate) fn at(&self, residuum: i64) -> Self {
        self.clone().with_residuum(residuum)
    }

    /// In a question about all residua, the other one whose solutions are the complements,
    /// x → N + 1 − x, of those for `residuum`.
    pub(crate) fn mirror(&self, residuum: i64) -> Option<i64> {
        let other = (self.size() as i64 + 1).saturating_sub(residuum);
        let applies = self.order % 2 == 1 && self.residuum.is_none() && self.kind().is_blank();
        (applies && other != residuum).then_some(other)
    }

    /// Whether the work for this residuum can be left to its [mirror](Self::mirror), the lesser one.
    pub(crate) fn is_mirrored(&self, residuum: i64) -> bool {
        self.mirror(residuum).is_some_and(|other| other < residuum)
    }
}

/// Two problems are equal if they are stated alike, or are the same classical one.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        (self.order, self.residuum, &self.given) == (other.order, other.residuum, &other.given)
            && match (self.kind(), other.kind()) {
                (Kind::Own(_), Kind::Own(_)) => {
                    self.without_flags().stated == other.without_flags().stated
                }
                (this, that) => this == that,
            }
    }
}

impl Eq for Problem {}
