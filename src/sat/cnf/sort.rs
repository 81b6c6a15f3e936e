//! Batcher's sorting network on order-encoded integers.
//!
//! At each threshold the larger of two numbers is an OR and the smaller an AND, so the network
//! sorts every threshold's bits on their own.

use super::{Bit, Cnf, Int};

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
    /// The numbers in decreasing order.
    pub fn sort(&mut self, mut wires: Vec<Int>) -> Vec<Int> {
        for (upper, lower) in merge_exchange(wires.len()) {
            if self.is_halted() {
                break;
            }
            (wires[upper], wires[lower]) = self.comparator(&wires[upper], &wires[lower]);
        }
        wires
    }

    /// The larger and the smaller of two numbers.
    fn comparator(&mut self, a: &Int, b: &Int) -> (Int, Int) {
        let larger = self.pointwise(a, b, i64::max, Self::or);
        (larger, self.pointwise(a, b, i64::min, Self::and))
    }

    /// Applies a gate at each threshold, and reuses it while its inputs stay the same.
    fn pointwise(
        &mut self,
        a: &Int,
        b: &Int,
        bound: fn(i64, i64) -> i64,
        gate: fn(&mut Self, Bit, Bit) -> Bit,
    ) -> Int {
        let mut last = None;
        Int::from_fn(bound(a.low(), b.low())..=bound(a.high(), b.high()), |t| {
            let inputs = (a.at_least(t), b.at_least(t));
            let output = match last {
                Some((earlier, output)) if earlier == inputs => output,
                _ => gate(self, inputs.0, inputs.1),
            };
            last = Some((inputs, output));
            output
        })
    }
}
