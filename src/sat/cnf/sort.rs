//! Batcher's sorting network on order-encoded integers.
//!
//! At each threshold the larger of two numbers is an OR and the smaller an AND, so the network
//! sorts every threshold's bits on their own.

use super::{Bit, Cnf, Int, Name};

/// The comparators of Batcher's merge exchange for `n` wires, which needs no power of two
/// (Knuth, TAOCP 5.2.2, Algorithm M).
pub(crate) fn merge_exchange(n: usize) -> Vec<(usize, usize)> {
    let mut comparators = Vec::new();
    let top = n.next_power_of_two() / 2;
    let mut p = top;
    while p > 0 {
        let (mut q, mut r, mut d) = (top, 0, p);
        while d > 0 {
            comparators.extend((0..n - d).filter(|i| i & p == r).map(|i| (i, i + d)));
            (d, q, r) = (q - p, q / 2, p);
        }
        p /= 2;
    }
    comparators
}

impl Cnf<'_> {
    /// These ranks in decreasing order. `comparators` counts those of the group so far, for their names.
    pub fn sort(&mut self, mut wires: Vec<Int>, group: &Name, comparators: &mut usize) -> Vec<Int> {
        for (upper, lower) in merge_exchange(wires.len()) {
            if self.is_halted() {
                break;
            }
            *comparators += 1;
            let [larger, smaller] = ["larger", "smaller"]
                .map(|output| self.name_of_rank(format_args!("{output}({group},{comparators})")));
            let (a, b) = (&wires[upper], &wires[lower]);
            (wires[upper], wires[lower]) = (
                pointwise(a, b, i64::max, |x, y, t| self.or(x, y, larger.compared("<", t))),
                pointwise(a, b, i64::min, |x, y, t| self.and(x, y, smaller.compared(">=", t))),
            );
        }
        wires
    }
}

/// Applies a gate at each threshold, and reuses it while its inputs stay the same.
fn pointwise(
    a: &Int,
    b: &Int,
    bound: fn(i64, i64) -> i64,
    mut gate: impl FnMut(Bit, Bit, i64) -> Bit,
) -> Int {
    let mut last = None;
    Int::from_fn(bound(a.low(), b.low())..=bound(a.high(), b.high()), |t| {
        let inputs = (a.at_least(t), b.at_least(t));
        let output = match last {
            Some((earlier, output)) if earlier == inputs => output,
            _ => gate(inputs.0, inputs.1, t),
        };
        last = Some((inputs, output));
        output
    })
}
