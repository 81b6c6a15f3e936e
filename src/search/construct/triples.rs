//! Pandiagonal squares of an odd order n = 3m, from 15, with residuum (n² + 1) / 2.
//!
//! Each cell has a band and a place in it, as at the [orders coprime to 6](super::pandiagonal). But
//! now a row meets a third of the places, and a falling diagonal a third of the bands, each at a
//! *triple* of places. So the places of each class of indices modulo 3 must add up to 0, and those
//! at p, p + m and p + 2m must have the residuum 0.

use std::collections::BTreeSet;

use crate::model::square::Square;

/// Every third of these has the residuum 4. The later bands come in order.
const FIRST_BANDS: [usize; 9] = [5, 2, 7, 8, 4, 0, 1, 6, 3];

/// Order 15 has too few triples for the rule.
const PLACES_OF_15: [i64; 15] = [-7, -6, -3, 6, -2, 3, -5, 7, -1, 2, -4, 1, 4, 5, 0];

pub(super) fn square(n: usize) -> Square {
    let places = match n as i64 / 3 {
        5 => PLACES_OF_15.into(),
        m if m % 3 == 0 => within_classes(m),
        m => across_classes(m),
    };
    Square::from_fn(n, |i, j| {
        let (index, place) = ((i + 2 * j) % n, places[(i + 3 * j) % n]);
        let band = FIRST_BANDS.get(index).copied().unwrap_or(index);
        (n * band + n.div_ceil(2)) as i64 + if band % 2 == 0 { place } else { -place }
    })
}

/// The triple, in increasing order, whose top is one of h + 1 to h + m, for m = 2h + 1.
fn triple(m: i64, top: i64) -> [i64; 3] {
    let bottom = top - m / 2 - if top < m { m } else { 2 * m };
    [bottom, bottom + top, top]
}

/// The one whose middle is one of −h to h.
fn triple_around(m: i64, middle: i64) -> [i64; 3] {
    let twice = middle + m / 2 + m;
    triple(m, if twice % 2 == 0 { twice / 2 } else { (twice + m) / 2 })
}

/// If 3 divides m, a triple lies in one class, to which it adds twice its middle.
fn within_classes(m: i64) -> Vec<i64> {
    let mut middles = vec![-3, 3, 0, -1, 1, 2, 4, -4, -2];
    for k in (5..=m / 2).step_by(3) {
        middles.extend([k, k + 1, k + 2, -k, -k - 1, -k - 2]);
    }
    let mut places = Vec::new();
    for entry in 0..3 {
        places.extend(middles.iter().map(|&middle| triple_around(m, middle)[entry]));
    }
    places
}

/// Otherwise it has a place in each class, and cancels its negative. One triple is its own negative,
/// and an exchange in each of two others makes up for it.
fn across_classes(m: i64) -> Vec<i64> {
    let (h, k) = (m / 2, triple_around(m, 0)[2]);
    // An exchange in a triple adds its top to the first class. One in its negative takes that away.
    let exchanges =
        if h % 2 == 0 { [(h + 1, 0), (k - h - 1, 0)] } else { [(k + h + 1, 0), (h + 1, 1)] };
    let (mut triples, mut used) = (vec![[-k, k, 0]], BTreeSet::from([k]));
    let exchanged = exchanges.map(|(top, which)| (top, Some(which)));
    for (top, exchange) in exchanged.into_iter().chain((h + 1..=h + m).map(|top| (top, None))) {
        if used.insert(top) {
            let mut pair = [triple(m, top), triple(m, top).map(|place| -place)];
            used.insert(pair[1][0]);
            if let Some(which) = exchange {
                pair[which].swap(0, 1);
            }
            triples.extend(pair);
        }
    }
    (0..3 * m as usize).map(|index| triples[index % m as usize][index % 3]).collect()
}
