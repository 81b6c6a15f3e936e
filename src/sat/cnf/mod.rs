//! Building blocks for CNF. Nothing here knows of squares or of solvers.
//!
//! Clauses go to a sink as they are made. Constants fold on the way, so a gadget can name a
//! threshold beyond a number's range without a branch for the boundary.

mod clauses;
mod int;
mod sort;
#[cfg(test)]
mod tests;
pub(crate) mod values;

pub(crate) use clauses::Clauses;
pub(crate) use int::{Int, WIDE};
pub(crate) use sort::merge_exchange;

use std::ops::Not;

use varisat::{Lit, Var};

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

/// A formula being written. The sink sees no constant, no empty clause, and no clause with a
/// repeated or an opposite literal.
pub(crate) struct Cnf<'a> {
    sink: &'a mut dyn FnMut(&[Lit]),
    size: Size,
    clause: Vec<Lit>,
    proceed: &'a dyn Fn() -> bool,
    halted: bool,
}

/// `proceed` is asked after this many clauses.
const BATCH: usize = 1 << 15;

impl<'a> Cnf<'a> {
    /// Once `proceed` says no, the gadgets cut their work short, and the formula is of no use.
    pub fn new(sink: &'a mut dyn FnMut(&[Lit]), proceed: &'a dyn Fn() -> bool) -> Self {
        Self { sink, size: Size::default(), clause: Vec::new(), proceed, halted: false }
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

    /// A new variable.
    pub fn fresh(&mut self) -> Bit {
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
        let bit = self.fresh();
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

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match (a, b) {
            (Bit::FALSE, _) | (_, Bit::FALSE) => Bit::FALSE,
            (Bit::TRUE, other) | (other, Bit::TRUE) => other,
            _ => {
                let out = self.fresh();
                self.equate_and(out, a, b);
                out
            }
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        if let (Bit::Const(flip), other) | (other, Bit::Const(flip)) = (a, b) {
            return if flip { !other } else { other };
        }
        let out = self.fresh();
        for [a, b, out] in [[!a, !b, !out], [a, b, !out], [a, !b, out], [!a, b, out]] {
            self.clause([a, b, out]);
        }
        out
    }

    /// A bit that holds when one of these does. It is a negated variable, so a solver that tries
    /// "false" first tries to make it hold.
    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        if bits.contains(&Bit::TRUE) || bits.iter().all(|&bit| bit == Bit::FALSE) {
            return Bit::Const(bits.contains(&Bit::TRUE));
        }
        let out = !self.fresh();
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
