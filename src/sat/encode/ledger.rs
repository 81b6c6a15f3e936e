//! The ledger: the reasoning behind the bounds, as redundant clauses. It adds up over all rows and
//! columns, which clause learning does not discover. `encodings/ledger.md` proves that it removes
//! no square.

use std::collections::BTreeMap;

use itertools::{Itertools, chain, iproduct, izip};

use super::grid::Grid;
use crate::answer::Family;
use crate::model::problem::Problem;
use crate::sat::cnf::{Bit, Cnf, Int, Name};

/// Where the books stand after some of the greatest values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Balance {
    /// How many rows, and how many columns, hold an odd number of those values.
    odd: [i64; 2],
    /// Whether, one value earlier, all lines were even or all were odd.
    left_extreme: bool,
}

impl Balance {
    const START: Self = Self { odd: [0, 0], left_extreme: false };

    /// The states after one more value. Two values never share both their row and their column, so
    /// an extreme that was just left cannot come next.
    fn successors(self, n: i64) -> impl Iterator<Item = Self> {
        let is_extreme = move |odd: [i64; 2]| odd == [0, 0] || odd == [n, n];
        iproduct!([-1, 1], [-1, 1])
            .map(move |(rows, columns)| [self.odd[0] + rows, self.odd[1] + columns])
            .filter(move |odd| odd.iter().all(|count| (0..=n).contains(count)))
            .filter(move |&odd| !(self.left_extreme && is_extreme(odd)))
            .map(move |odd| Self { odd, left_extreme: is_extreme(self.odd) })
    }

    /// What this threshold adds to the residua of all rows and columns.
    fn cost(self) -> i64 {
        self.odd[0] + self.odd[1]
    }
}

/// A state, with what the later thresholds still have to add.
type Entry = (Balance, i64);

/// Whether the problem is one that the ledger helps with: at an edge of the spectrum.
///
/// Beyond the bounds of an even order, the automaton has no path. It stays out there, so that the
/// solver's refutation confirms the bound and does not just repeat it.
pub(super) fn applies(problem: &Problem) -> bool {
    problem.is_extreme()
        && (problem.order % 2 == 1
            || problem.residuum.is_some_and(|r| problem.bounds().contains(&r)))
}

/// Adds the ledger to a problem that it [`applies`] to. `sorted` has the sorted entries of the rows and
/// columns, if the encoding has those.
pub(super) fn keep(cnf: &mut Cnf<'_>, grid: &Grid, sorted: &[Vec<Int>], residuum: &Int) {
    cnf.begin(Family::Redundant);
    let n = grid.cells.len().isqrt();
    if n % 2 == 1 {
        return spread_the_ends(cnf, sorted, n);
    }
    for (parities, sorted) in add_up(cnf, grid, n, residuum.low()).iter().zip(sorted) {
        tie(cnf, parities, sorted);
    }
}

/// For an odd order: the n rows have different least entries, so
/// one is n or more. The same goes for columns, and for the greatest entries.
fn spread_the_ends(cnf: &mut Cnf<'_>, sorted: &[Vec<Int>], n: usize) {
    let (least, greatest) = (n as i64, (n * n + 1 - n) as i64);
    for family in sorted.chunks(n).take(2) {
        cnf.clause(family.iter().map(|entries| entries[n - 1].at_least(least)));
        cnf.clause(family.iter().map(|entries| entries[0].at_most(greatest)));
    }
}

/// For an even order: the residua of all rows and columns add up to 2nr. Returns, for each of those
/// lines, its parity bits from the threshold N down.
fn add_up(cnf: &mut Cnf<'_>, grid: &Grid, n: usize, residuum: i64) -> Vec<Vec<Bit>> {
    let mut layers: Vec<BTreeMap<Entry, Bit>> = Vec::new();
    for (read, layer) in live_entries(n as i64, 2 * n as i64 * residuum).into_iter().enumerate() {
        let mut variable = |(Balance { odd: [rows, columns], left_extreme }, rest): Entry| {
            let extreme = u8::from(left_extreme);
            cnf.fresh(format_args!("ledger({read},{rows},{columns},{extreme},{rest})"))
        };
        layers.push(layer.into_iter().map(|entry| (entry, variable(entry))).collect());
    }
    cnf.clause(layers[0].values().copied());
    let (mut parities, mut history) = (vec![Bit::FALSE; 2 * n], vec![Vec::new(); 2 * n]);
    for ((before, after), value) in layers.iter().tuple_windows().zip((1..=grid.size()).rev()) {
        if cnf.is_halted() {
            break;
        }
        step(cnf, n as i64, before, after);
        let mut terms = Vec::new();
        for (parity, line, history) in izip!(&mut parities, grid.groups.values(), &mut history) {
            let name = cnf.name(format_args!("odd({},{value})", line.name));
            *parity = cnf.xor(*parity, line.has(value), format_args!("{name}=1"));
            history.push(*parity);
            terms.push(Int::from_fn(0..=1, |_| *parity).named(name));
        }
        for (axis, terms) in terms.chunks(n).enumerate() {
            let name = cnf.name(format_args!("odd{}({value})", ["rows", "columns"][axis]));
            count(cnf, terms, name, after.iter().map(|((state, _), &bit)| (state.odd[axis], bit)));
        }
    }
    history
}

/// If exactly k of a line's sorted entries reach a threshold, its parity there is that of k.
fn tie(cnf: &mut Cnf<'_>, parities: &[Bit], sorted: &[Int]) {
    for (t, &odd) in (1..).zip(parities.iter().rev()) {
        let reached =
            chain!([Bit::TRUE], sorted.iter().map(|entry| entry.at_least(t)), [Bit::FALSE]);
        for (k, (this, next)) in reached.tuple_windows().enumerate() {
            cnf.clause([!this, next, if k % 2 == 1 { odd } else { !odd }]);
        }
    }
}

/// Each entry implies one of its successors, and one of its predecessors.
fn step(cnf: &mut Cnf<'_>, n: i64, before: &BTreeMap<Entry, Bit>, after: &BTreeMap<Entry, Bit>) {
    let mut sources: BTreeMap<Entry, Vec<Bit>> = BTreeMap::new();
    for (&entry, &bit) in before {
        let targets = following(entry, n).filter(|next| after.contains_key(next)).collect_vec();
        cnf.clause(targets.iter().map(|next| after[next]).chain([!bit]));
        for next in targets {
            sources.entry(next).or_default().push(bit);
        }
    }
    for (entry, bits) in sources {
        cnf.clause(bits.into_iter().chain([!after[&entry]]));
    }
}

/// The number of true parities is one that an entry claims: each entry implies its claim, and each
/// number implies an entry that claims it.
fn count(
    cnf: &mut Cnf<'_>,
    parities: &[Int],
    name: Name,
    claims: impl Iterator<Item = (i64, Bit)>,
) {
    let claims: BTreeMap<i64, Vec<Bit>> = claims.into_group_map().into_iter().collect();
    let number = cnf.int_among(&claims.keys().copied().collect_vec(), name);
    cnf.sum(parities, &number);
    for (claim, entries) in claims {
        let bounds = [number.at_least(claim), number.at_most(claim)];
        for (&entry, bound) in iproduct!(&entries, bounds) {
            cnf.clause([!entry, bound]);
        }
        cnf.clause(entries.into_iter().chain(bounds.map(|bound| !bound)));
    }
}

fn following((state, rest): Entry, n: i64) -> impl Iterator<Item = Entry> {
    state.successors(n).map(move |next| (next, rest - next.cost()))
}

/// For each number of values read, the entries on a path that ends with every line even and
/// nothing left of the `total`.
fn live_entries(n: i64, total: i64) -> Vec<Vec<Entry>> {
    // The least and the most that can still be added, going back from the end.
    let states = iproduct!(0..=n, 0..=n, [false, true]);
    let states = states
        .map(|(rows, columns, left_extreme)| Balance { odd: [rows, columns], left_extreme })
        .collect_vec();
    let mut reach = vec![BTreeMap::from([(Balance::START, (0, 0))])];
    for k in 0..(n * n) as usize {
        let range = |&state: &Balance| {
            let ends = state.successors(n).filter_map(|next| {
                reach[k].get(&next).map(|(least, most)| [least + next.cost(), most + next.cost()])
            });
            Some((state, ends.flatten().minmax().into_option()?))
        };
        reach.push(states.iter().filter_map(range).collect());
    }

    let mut layers: Vec<Vec<Entry>> = Vec::new();
    let mut layer = vec![(Balance::START, total)];
    for reach in reach.iter().rev() {
        layer.retain(|(state, rest)| {
            reach.get(state).is_some_and(|(least, most)| (least..=most).contains(&rest))
        });
        let next = layer.iter().flat_map(|&entry| following(entry, n)).sorted().dedup().collect();
        layers.push(std::mem::replace(&mut layer, next));
    }
    for k in (1..layers.len()).rev() {
        let (earlier, later) = layers.split_at_mut(k);
        earlier[k - 1]
            .retain(|&entry| following(entry, n).any(|next| later[0].binary_search(&next).is_ok()));
    }
    layers
}
