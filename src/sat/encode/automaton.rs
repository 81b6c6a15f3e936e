//! The `automaton` encoding: count the thresholds that an odd number of the group's entries reach.
//!
//! That count is the residuum. An automaton reads the values from the greatest down, and is told
//! of each whether it is in the group. Its unrolled form has a variable for each state that lies on
//! a path to an accepting one. Forward, backward and support clauses make unit propagation remove
//! every membership that no such path allows (Bacchus's encoding of the regular constraint).

use std::collections::{BTreeMap, BTreeSet};

use super::grid::GroupBits;
use crate::answer::Family;
use crate::model::problem::Problem;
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

    /// `thresholds` lie between the value that is read and the next.
    fn next(self, member: bool, thresholds: i64) -> Self {
        let seen = self.seen + i64::from(member);
        Self { seen, odd: self.odd + seen % 2 * thresholds }
    }

    fn previous(self, member: bool, thresholds: i64) -> Self {
        Self { seen: self.seen - i64::from(member), odd: self.odd - self.seen % 2 * thresholds }
    }
}

/// Whether a value is in the group, and the thresholds from it down to the next.
type Input = (Bit, i64);

/// The live states after some number of values, with their variables.
struct Layer(BTreeMap<State, Bit>);

impl Layer {
    fn bit(&self, state: State) -> Bit {
        self.0.get(&state).copied().unwrap_or(Bit::FALSE)
    }
}

pub(super) fn constrain(cnf: &mut Cnf<'_>, problem: &Problem, group: &GroupBits, residuum: &Int) {
    let below = |rank: i64| if rank > 1 { problem.value(rank - 1) } else { problem.floor() };
    // Thresholds are counted from the floor up, which leaves out this much of an odd group's residuum.
    let below_the_floor = group.cells.len() as i64 % 2 * problem.floor();
    let residuum = &residuum.map(|total| total - below_the_floor);
    let input = |rank: i64| (group.has(rank), problem.value(rank) - below(rank));
    let inputs: Vec<Input> = (1..=group.size()).rev().map(input).collect();
    let Some(live) = live_states(cnf, group.cells.len() as i64, &inputs, residuum) else { return };
    cnf.begin(Family::Automaton);
    let mut layers = Vec::new();
    for (read, states) in live.into_iter().enumerate() {
        let mut variable = |State { seen, odd }| {
            cnf.fresh(format_args!("state({},{read},{seen},{odd})", group.name))
        };
        layers.push(Layer(states.into_iter().map(|state| (state, variable(state))).collect()));
    }
    cnf.clause([layers[0].bit(State::START)]);
    for (pair, &input) in layers.windows(2).zip(&inputs) {
        if !cnf.is_halted() {
            step(cnf, &pair[0], input, &pair[1]);
        }
    }
    for (state, &bit) in &layers[layers.len() - 1].0 {
        cnf.equate_and(bit, residuum.at_least(state.odd), residuum.at_most(state.odd));
    }
}

/// The clauses for reading one value.
fn step(cnf: &mut Cnf<'_>, before: &Layer, (member, thresholds): Input, after: &Layer) {
    link(cnf, before, member, |state, input| after.bit(state.next(input, thresholds)));
    link(cnf, after, member, |state, input| before.bit(state.previous(input, thresholds)));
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
/// residuum in range. `None` if the formula was called off.
fn live_states(
    cnf: &mut Cnf<'_>,
    n: i64,
    inputs: &[Input],
    residuum: &Int,
) -> Option<Vec<BTreeSet<State>>> {
    // A given cell leaves only one input for its value.
    let successors = |state: State, read: usize| {
        let (member, thresholds) = inputs[read];
        [false, true]
            .into_iter()
            .filter(move |&input| member != Bit::Const(!input))
            .map(move |input| state.next(input, thresholds))
    };
    let mut layers = vec![BTreeSet::from([State::START])];
    for read in 0..inputs.len() {
        if !cnf.poll() {
            return None;
        }
        let reached = layers[read].iter().flat_map(|&state| successors(state, read));
        layers.push(
            reached.filter(|state| state.seen <= n && state.odd <= residuum.high()).collect(),
        );
    }
    let mut live: Vec<BTreeSet<State>> = Vec::new();
    for (read, mut layer) in layers.into_iter().enumerate().rev() {
        if !cnf.poll() {
            return None;
        }
        layer.retain(|&state| match live.last() {
            None => state.seen == n && state.odd >= residuum.low(),
            Some(later) => successors(state, read).any(|next| later.contains(&next)),
        });
        live.push(layer);
    }
    live.reverse();
    Some(live)
}
