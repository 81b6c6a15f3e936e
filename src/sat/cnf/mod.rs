//! Building blocks for CNF. Nothing here knows of squares or of solvers.
//!
//! Clauses go to a sink as they are made. Constants fold on the way, so a gadget can name a
//! threshold beyond a number's range without a branch for the boundary.

mod clauses;
mod int;
mod names;
mod sort;
#[cfg(test)]
mod tests;
pub(crate) mod values;

pub(crate) use clauses::Clauses;
pub(crate) use int::{Int, WIDE};
pub(crate) use names::{Name, Names};
pub(crate) use sort::merge_exchange;

use std::fmt::Display;
use std::ops::Not;

use varisat::{Lit, Var};

use crate::answer::Family;
use crate::run::budget::Budget;
use names::Recorder;

/// A literal or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bit {
    Const(bool),
    Lit(Lit),
}

impl Bit {
    pub const TRUE: Self = Self::Const(true);
    pub const FALSE: Self = Self::Const(false);

    pub fn var(self) -> Option<Var> {
        match self {
            Self::Const(_) => None,
            Self::Lit(lit) => Some(lit.var()),
        }
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Const(value) => Self::Const(!value),
            Self::Lit(lit) => Self::Lit(!lit),
        }
    }
}

/// How large a formula is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Size {
    pub variables: usize,
    pub clauses: usize,
}

/// Consecutive variables and clauses that belong to one family.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Section {
    pub family: Family,
    /// The size of the formula before and after it.
    pub start: Size,
    pub end: Size,
}

/// A formula being written. The sink sees no constant, no empty clause, and no clause with a
/// repeated or an opposite literal.
pub(crate) struct Cnf<'a> {
    sink: &'a mut dyn FnMut(&[Lit]),
    size: Size,
    clause: Vec<Lit>,
    proceed: &'a dyn Fn() -> bool,
    halted: bool,
    /// Each family so far, with the size of the formula when it began.
    starts: Vec<(Family, Size)>,
    recorder: Option<Recorder>,
}

/// `proceed` is asked after this many clauses.
const BATCH: usize = 1 << 15;

impl<'a> Cnf<'a> {
    /// Once `proceed` says no, the gadgets cut their work short, and the formula is of no use.
    pub fn new(sink: &'a mut dyn FnMut(&[Lit]), proceed: &'a dyn Fn() -> bool) -> Self {
        Self {
            sink,
            size: Size::default(),
            clause: Vec::new(),
            proceed,
            halted: false,
            starts: Vec::new(),
            recorder: None,
        }
    }

    /// The variables and clauses from here on belong to this family.
    pub fn begin(&mut self, family: Family) {
        if self.starts.last().is_none_or(|&(current, _)| current != family) {
            self.starts.push((family, self.size));
        }
    }

    /// The sections of the formula so far.
    pub fn sections(&self) -> Vec<Section> {
        let ends = self.starts.iter().skip(1).map(|&(_, start)| start).chain([self.size]);
        let sections = self.starts.iter().zip(ends);
        sections.map(|(&(family, start), end)| Section { family, start, end }).collect()
    }

    /// A budget for other long work, which ends when the formula is called off.
    pub fn budget(&self) -> Budget<'a> {
        Budget::asking(self.proceed)
    }

    pub fn is_halted(&self) -> bool {
        self.halted
    }

    /// Asks whether to go on.
    pub fn poll(&mut self) -> bool {
        self.halted = self.halted || !(self.proceed)();
        !self.halted
    }

    pub fn size(&self) -> Size {
        self.size
    }

    /// A new variable. Its name says what it means when it is true.
    pub fn fresh(&mut self, name: impl Display) -> Bit {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(&name);
        }
        self.size.variables += 1;
        Bit::Lit(Var::from_index(self.size.variables - 1).positive())
    }

    /// At least one of the bits holds.
    #[inline]
    pub fn clause(&mut self, bits: impl IntoIterator<Item = Bit>) {
        self.clause.clear();
        for bit in bits {
            match bit {
                Bit::Const(true) => return,
                Bit::Lit(lit) if self.clause.contains(&!lit) => return,
                Bit::Lit(lit) if !self.clause.contains(&lit) => self.clause.push(lit),
                _ => {}
            }
        }
        self.emit();
    }

    /// The same for literals that are all of different variables.
    pub fn plain_clause(&mut self, literals: &[Lit]) {
        literals.clone_into(&mut self.clause);
        self.emit();
    }

    #[inline]
    fn emit(&mut self) {
        if self.clause.is_empty() {
            return self.contradiction();
        }
        self.size.clauses += 1;
        if !self.halted {
            (self.sink)(&self.clause);
        }
        if self.size.clauses.is_multiple_of(BATCH) {
            self.poll();
        }
    }

    /// Two opposite units: solvers and proof checkers disagree about empty input clauses.
    #[cold]
    fn contradiction(&mut self) {
        let bit = self.fresh("contradiction");
        self.clause([bit]);
        self.clause([!bit]);
    }

    pub fn equate(&mut self, a: Bit, b: Bit) {
        self.clause([!a, b]);
        self.clause([a, !b]);
    }

    /// `out` is `a` and `b`.
    pub fn equate_and(&mut self, out: Bit, a: Bit, b: Bit) {
        self.clause([!out, a]);
        self.clause([!out, b]);
        self.clause([out, !a, !b]);
    }

    pub fn and(&mut self, a: Bit, b: Bit, name: impl Display) -> Bit {
        match (a, b) {
            (Bit::FALSE, _) | (_, Bit::FALSE) => Bit::FALSE,
            (Bit::TRUE, other) | (other, Bit::TRUE) => other,
            _ => {
                let out = self.fresh(name);
                self.equate_and(out, a, b);
                out
            }
        }
    }

    /// The result is a negated variable, whose name says that neither bit holds.
    pub fn or(&mut self, a: Bit, b: Bit, neither: impl Display) -> Bit {
        !self.and(!a, !b, neither)
    }

    pub fn xor(&mut self, a: Bit, b: Bit, name: impl Display) -> Bit {
        if let (Bit::Const(flip), other) | (other, Bit::Const(flip)) = (a, b) {
            return if flip { !other } else { other };
        }
        let out = self.fresh(name);
        for [a, b, out] in [[!a, !b, !out], [a, b, !out], [a, !b, out], [!a, b, out]] {
            self.clause([a, b, out]);
        }
        out
    }

    /// A bit that holds when one of these does. It is a negated variable, so a solver that tries
    /// "false" first tries to make it hold. The name of the variable says that none holds.
    pub fn any(&mut self, bits: &[Bit], none: impl Display) -> Bit {
        if bits.contains(&Bit::TRUE) || bits.iter().all(|&bit| bit == Bit::FALSE) {
            return Bit::Const(bits.contains(&Bit::TRUE));
        }
        let out = !self.fresh(none);
        self.clause(bits.iter().copied().chain([!out]));
        for &bit in bits {
            self.clause([!bit, out]);
        }
        out
    }

    /// At most one of the bits holds, by the pairwise encoding.
    pub fn at_most_one(&mut self, bits: &[Bit]) {
        for (k, &a) in bits.iter().enumerate() {
            for &b in &bits[..k] {
                self.clause([!a, !b]);
            }
        }
    }
}
