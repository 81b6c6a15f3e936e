//! The `automaton` encoding: count the thresholds that an odd number of the line's entries reach.
//!
//! That count is the residuum. An automaton reads the values from N down to 1, and is told of
//! each whether it lies on the line. Its unrolled form has a variable for each state that lies on
//! a path to an accepting one. Forward, backward and support clauses make unit propagation remove
//! every membership that no such path allows (Bacchus's encoding of the regular constraint).

use std::collections::{BTreeMap, BTreeSet};

use super::grid::LineBits;
use crate::sat::cnf::{Bit, Cnf, Int};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// The entries met so far.
    seen: i64,
    /// The thresholds so far at which `seen` was odd.
    odd: i64,
}

impl State {
    const START: Self = Self { seen: 0, odd: 0 };

    fn next(self, member: bool) -> Self {
        let seen = self.seen + i64::from(member);
        Self { seen, odd: self.odd + seen % 2 }
    }

    fn previous(self, member: bool) -> Self {
        Self { seen: self.seen - i64::from(member), odd: self.odd - self.seen % 2 }
    }
}

/// The live states after some number of values, with their variables.
struct Layer(BTreeMap<State, Bit>);

impl Layer {
    fn bit(&self, state: State) -> Bit {
        self.0.get(&state).copied().unwrap_or(Bit::FALSE)
    }
}

pub(super) fn constrain(cnf: &mut Cnf<'_>, line: &LineBits, residuum: &Int) {
    let layers: Vec<Layer> = live_states(line, residuum)
        .into_iter()
        .map(|states| Layer(states.into_iter().map(|state| (state, cnf.fresh())).collect()))
        .collect();
    cnf.clause([layers[0].bit(State::START)]);
    for (pair, value) in layers.windows(2).zip((1..=line.size()).rev()) {
        step(cnf, &pair[0], line.has(value), &pair[1]);
    }
    for (state, &bit) in &layers[layers.len() - 1].0 {
        cnf.equate_and(bit, residuum.at_least(state.odd), residuum.at_most(state.odd));
    }
}

/// The clauses for reading one value.
fn step(cnf: &mut Cnf<'_>, before: &Layer, member: Bit, after: &Layer) {
    link(cnf, before, member, |state, input| after.bit(state.next(input)));
    link(cnf, after, member, |state, input| before.bit(state.previous(input)));
}

/// Each state of `layer` implies its neighbour under the input read, and one of its two
/// neighbours in any case. Each input implies a state that has a neighbour under it.
fn link(cnf: &mut Cnf<'_>, layer: &Layer, member: Bit, neighbour: impl Fn(State, bool) -> Bit) {
    for (&state, &bit) in &layer.0 {
        let (with, without) = (neighbour(state, true), neighbour(state, false));
        cnf.clause([!bit, !member, with]);
        cnf.clause([!bit, member, without]);
        cnf.clause([!bit, with, without]);
    }
    for (input, read) in [(true, member), (false, !member)] {
        let supports = layer.0.iter().filter(|&(&state, _)| neighbour(state, input) != Bit::FALSE);
        cnf.clause(supports.map(|(_, &bit)| bit).chain([!read]));
    }
}

/// For each number of values read, the states on a path from the start to n entries and a
/// residuum in range.
fn live_states(line: &LineBits, residuum: &Int) -> Vec<BTreeSet<State>> {
    let n = line.cells.len() as i64;
    // A given cell leaves only one input for its value.
    let successors = |state: State, read: usize| {
        let member = line.has(line.size() - read as i64);
        [false, true]
            .into_iter()
            .filter(move |&input| member != Bit::Const(!input))
            .map(move |input| state.next(input))
    };
    let mut layers = vec![BTreeSet::from([State::START])];
    for read in 0..line.size() as usize {
        let reached = layers[read].iter().flat_map(|&state| successors(state, read));
        layers.push(
            reached.filter(|state| state.seen <= n && state.odd <= residuum.high()).collect(),
        );
    }
    let mut live: Vec<BTreeSet<State>> = Vec::new();
    for (read, mut layer) in layers.into_iter().enumerate().rev() {
        layer.retain(|&state| match live.last() {
            None => state.seen == n && state.odd >= residuum.low(),
            Some(later) => successors(state, read).any(|next| later.contains(&next)),
        });
        live.push(layer);
    }
    live.reverse();
    live
}
