//! Covers of the square by short cycles, which alternate between rows and columns.
//!
//! Give each cycle a run of consecutive values, in the order of the list. Every line then meets a
//! cycle in two nearly equal values or not at all, and the residuum is near an edge of its range.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use crate::run::random::PortableRng;

/// Cells, by their positions row by row. A cycle of four lists its top row first.
pub(super) type Cycle = Vec<usize>;

fn tile(n: usize, rows: [usize; 2], columns: [usize; 2]) -> Cycle {
    iproduct!(rows, columns).map(|(i, j)| n * i + j).collect()
}

/// For the low edge of an even order: the 2 × 2 tiles.
pub(super) fn tiles(n: usize, rng: &mut Rng) -> Vec<Cycle> {
    let corners = iproduct!((0..n).step_by(2), (0..n).step_by(2));
    let mut cycles = corners.map(|(i, j)| tile(n, [i, i + 1], [j, j + 1])).collect_vec();
    rng.permute(&mut cycles);
    cycles
}

/// For the low edge of an odd order, where each line has one least value beside its pairs.
///
/// The square without its middle row and column is tiled. The centre, and two cells of each tile on the
/// main diagonal, come first. Such a tile's other two make a cycle of six with the middle lines.
pub(super) fn odd(n: usize, rng: &mut Rng) -> Vec<Cycle> {
    let middle = n / 2;
    let pair = |k: usize| [2 * k, 2 * k + 1].map(|line| line + usize::from(line >= middle));
    let (mut least, mut others) = (vec![vec![n * middle + middle]], Vec::new());
    for (i, j) in iproduct!(0..middle, 0..middle) {
        let [a, b] = pair(i);
        if i == j {
            least.push(vec![n * a + b, n * b + a]);
            let six = [(a, a), (a, middle), (b, middle), (b, b), (middle, b), (middle, a)];
            others.push(six.map(|(i, j)| n * i + j).into());
        } else {
            others.push(tile(n, pair(i), pair(j)));
        }
    }
    rng.permute(&mut least);
    rng.permute(&mut others);
    [least, others].concat()
}

/// For the high edge of an even order, where each line has one of the n least values, one of the n
/// greatest, and pairs between.
///
/// One tile in each row and column of tiles holds the extreme values. A diagonal would meet two least
/// or two greatest in one of those, so the outer lines are *folded*: their rows pair off as mirror
/// images and their columns one further on, and a diagonal meets their tiles in single cells.
pub(super) fn frame(n: usize, rng: &mut Rng) -> Vec<Cycle> {
    // The inner tiles need room for extreme ones that are off both diagonals.
    let folded = if n >= 12 { 2 } else { n / 2 };
    let (mut extreme, mut outer) = (Vec::new(), Vec::new());
    let rows =
        |k: usize| if k < folded { [k, n - 1 - k] } else { [2 * k - folded, 2 * k + 1 - folded] };
    let columns =
        |k: usize| if k < folded { [k, n - 1 - (k + folded - 1) % folded] } else { rows(k) };
    for (shift, i) in iproduct!(0..folded, 0..folded) {
        let mut cells = tile(n, rows(i), columns((i + shift) % folded));
        if i == 0 {
            cells = vec![cells[1], cells[0], cells[3], cells[2]];
        }
        if (2 * i + shift).is_multiple_of(folded) { extreme.push(cells) } else { outer.push(cells) }
    }

    let mut partners = (folded..n / 2).collect_vec();
    let is_on_a_diagonal = |(i, &j): (usize, &usize)| i + folded == j || i + j + 1 == n / 2;
    while partners.iter().enumerate().any(is_on_a_diagonal) {
        rng.permute(&mut partners);
    }
    let mut between = Vec::new();
    for (i, j) in iproduct!(0..n / 2, 0..n / 2).filter(|&(i, j)| i.max(j) >= folded) {
        let is_extreme = i >= folded && partners[i - folded] == j;
        if is_extreme { &mut extreme } else { &mut between }.push(tile(n, rows(i), columns(j)));
    }
    rng.permute(&mut between);

    // The folded tiles stay together, for the diagonals' sake. A tile's least values and its
    // greatest stand equally far up their runs, so that all lines get the same difference.
    let [at_extreme, at_between] = [extreme.len() - folded, between.len()].map(|len| len / 2);
    extreme.rotate_right(at_extreme);
    between.splice(at_between..at_between, outer);
    let [least, greatest] = [[0, 3], [1, 2]]
        .map(|ends| extreme.iter().map(move |cells| ends.map(|k| cells[k]).to_vec()));
    least.chain(between).chain(greatest).collect()
}
