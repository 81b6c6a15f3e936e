//! Counts the pairs of diagonals for many choices of columns at once.
//!
//! A diagonal takes, in row i, the value of column π(i) for a permutation π. Two can be the
//! diagonals of one square exactly when they differ by an involution with n mod 2 fixed points.
//!
//! The work is bit-sliced. Each of 64 lanes holds one choice of columns, and one table look-up
//! tells for all lanes whether π gives a series. A pair of diagonals is then an AND of two such
//! words, and a population count. With broken diagonals, it is an AND of the 2n words of a *net*.

use std::sync::OnceLock;

use itertools::{Itertools, iproduct};

use super::packing::{MAX_ORDER, PLACE_BITS, SLOT_BITS};
use super::simd;
use super::simd::{LANES, Lanes, Lookup};

/// How many words of lanes are gathered before their pairs are counted.
const WORDS: usize = 8;

/// What depends on the order alone.
struct Permutations {
    /// Padded with zeros.
    all: Vec<[u8; MAX_ORDER]>,
    /// For each permutation, the later ones that it can be paired with.
    partners: Vec<Vec<u8>>,
}

impl Permutations {
    fn of(order: usize) -> &'static Self {
        static KNOWN: [OnceLock<Permutations>; MAX_ORDER + 1] =
            [const { OnceLock::new() }; MAX_ORDER + 1];
        KNOWN[order].get_or_init(|| {
            let padded =
                |columns: Vec<u8>| std::array::from_fn(|i| columns.get(i).copied().unwrap_or(0));
            let all: Vec<[u8; MAX_ORDER]> =
                (0..order as u8).permutations(order).map(padded).collect();
            let pair_up = |p: &[u8], q: &[u8]| {
                let exchanged =
                    |i: usize| (0..order).any(|k| k != i && p[i] == q[k] && p[k] == q[i]);
                (0..order).filter(|&i| exchanged(i)).count() == order - order % 2
            };
            let partners = |a: usize| {
                (a + 1..all.len()).filter(|&b| pair_up(&all[a], &all[b])).map(|b| b as u8).collect()
            };
            let partners = (0..all.len()).map(partners).collect();
            Self { all, partners }
        })
    }
}

/// The sets of permutations that are all the diagonals, broken or not, for some order of the rows and
/// columns. By symmetry, each set comes from equally many orders.
fn nets(order: usize) -> Vec<Vec<u8>> {
    let all = &Permutations::of(order).all;
    let net = |(rows, columns): (&[u8; MAX_ORDER], &[u8; MAX_ORDER])| {
        let diagonal = |(shift, slope): (usize, usize)| {
            let mut taken = [0; MAX_ORDER];
            for k in 0..order {
                taken[usize::from(rows[k])] = columns[(shift + slope * k) % order];
            }
            all.partition_point(|other| *other < taken) as u8
        };
        iproduct!(0..order, [1, order - 1]).map(diagonal).sorted().collect()
    };
    // Shifts change no net, so both orders can start with 0.
    let orders = all.iter().filter(|order| order[0] == 0);
    iproduct!(orders.clone(), orders).map(net).sorted().dedup().collect()
}

/// Keeps vector loads within one cache line.
#[repr(align(64))]
struct Aligned<T>(T);

pub(super) struct Diagonals {
    permutations: &'static Permutations,
    /// The series that meet each row once. With places p₀…p₄, bit p₄ of
    /// `series[p₀][25 p₁ + 5 p₂ + p₃]` is set.
    series: Aligned<[Lookup; MAX_ORDER]>,
    /// For each permutation, the lanes in which it gives a series.
    hits: Box<Aligned<[[u64; WORDS]; 1 << u8::BITS]>>,
    /// Empty unless the broken diagonals count.
    nets: Vec<Vec<u8>>,
    /// The orders of the rows and columns that each pair or net stands for.
    reorderings: u64,
    words: usize,
    pairs: u64,
}

#[inline(always)]
fn place(slot: u16, row: usize) -> u8 {
    (slot >> (PLACE_BITS * (row - 1))) as u8 % (1 << PLACE_BITS)
}

impl Diagonals {
    pub fn new(order: usize, pandiagonal: bool) -> Self {
        let permutations = Permutations::of(order);
        let nets = if pandiagonal { nets(order) } else { Vec::new() };
        let kinds =
            if pandiagonal { nets.len() } else { permutations.partners.iter().map(Vec::len).sum() };
        Self {
            permutations,
            nets,
            reorderings: (permutations.all.len().pow(2) / kinds) as u64,
            series: Aligned([[0; _]; _]),
            hits: Box::new(Aligned([[0; _]; _])),
            words: 0,
            pairs: 0,
        }
    }

    #[inline(always)]
    pub fn forget_series(&mut self) {
        self.series.0 = [[0; _]; _];
    }

    #[inline(always)]
    pub fn note_series(&mut self, first_place: usize, slot: usize) {
        let [a, b, c, d] = [1, 2, 3, 4].map(|row| place(slot as u16, row));
        self.series.0[first_place][usize::from(25 * a + 5 * b + c)] |= 1 << d;
    }

    /// Counts the pairs of diagonals for each choice of columns, given as their slots.
    #[inline(always)]
    pub fn count(&mut self, choices: &[u64], simd: impl fearless_simd::Simd) {
        for block in choices.chunks(LANES) {
            let mut lanes = [0; LANES];
            lanes[..block.len()].copy_from_slice(block);
            let live = u64::MAX >> (LANES - block.len());

            // What each column adds to a look-up, if the diagonal takes it in rows 1 to 4.
            let mut terms: Aligned<[[Lanes; MAX_ORDER - 1]; MAX_ORDER]> = Aligned([[[0; _]; _]; _]);
            for (column, [a, b, c, d]) in terms.0.iter_mut().enumerate() {
                let mut slots = [0_u16; LANES];
                for (slot, choice) in slots.iter_mut().zip(&lanes) {
                    *slot = (choice >> (SLOT_BITS * column)) as u16;
                }
                // Hidden from the optimiser, which would otherwise work on 64-bit lanes throughout.
                for (lane, &slot) in std::hint::black_box(&slots).iter().enumerate() {
                    a[lane] = 25 * place(slot, 1);
                    b[lane] = 5 * place(slot, 2);
                    c[lane] = place(slot, 3);
                    d[lane] = (1_u16 << place(slot, 4)) as u8;
                }
            }
            for (columns, hits) in self.permutations.all.iter().zip(&mut self.hits.0) {
                let term = |row: usize| &terms.0[usize::from(columns[row])][row - 1];
                let table = &self.series.0[usize::from(columns[0])];
                hits[self.words] =
                    live & simd::look_up(simd, table, [term(1), term(2), term(3)], term(4));
            }
            self.words += 1;
            if self.words == WORDS {
                self.count_pairs();
            }
        }
    }

    #[inline(always)]
    fn count_pairs(&mut self) {
        let mut sums = [0_u64; WORDS];
        for net in &self.nets {
            let mut all = [u64::MAX; WORDS];
            for &diagonal in net {
                let hits = std::hint::black_box(&self.hits.0[usize::from(diagonal)]);
                for word in 0..WORDS {
                    all[word] &= hits[word];
                }
            }
            for word in 0..WORDS {
                sums[word] += u64::from(all[word].count_ones());
            }
        }
        let partners = if self.nets.is_empty() { &self.permutations.partners[..] } else { &[] };
        for (first, partners) in self.hits.0.iter().zip(partners) {
            for &partner in partners {
                // Hidden from the optimiser, which would otherwise gather across the partners.
                let second = std::hint::black_box(&self.hits.0[usize::from(partner)]);
                for word in 0..WORDS {
                    sums[word] += u64::from((first[word] & second[word]).count_ones());
                }
            }
        }
        self.pairs += sums[..self.words].iter().sum::<u64>();
        self.words = 0;
    }

    /// The number of squares found since the last call.
    #[inline(always)]
    pub fn take(&mut self) -> u64 {
        if self.words > 0 {
            self.count_pairs();
        }
        std::mem::take(&mut self.pairs) * self.reorderings
    }
}
