//! Finds every way to choose the columns for a set of rows, by meeting in the middle.
//!
//! Column j is the one that holds the j-th value of the first row. All disjoint choices of the
//! first ⌈n/2⌉ columns are listed, and so are those of the others; a hash join then pairs the
//! choices that complement each other. No inner loop has a branch that depends on the data.

use fearless_simd::{Level, Simd, dispatch};

use super::diagonals::Diagonals;
use super::packing::{Cover, MASK_BITS, MAX_ORDER, PLACE_BITS, Packed, SLOT_BITS, VALUES};
use super::simd;
use super::simd::VECTOR;

const HASH_BITS: u32 = 14;

/// The search's memory, reused from one set of rows to the next.
pub(in crate::search::series) struct Columns {
    order: usize,
    level: Level,
    /// The candidates for each column.
    candidates: [Vec<Cover>; MAX_ORDER],
    left: List,
    right: List,
    spare: List,
    join: Join,
    diagonals: Diagonals,
}

impl Columns {
    pub fn new(order: usize, pandiagonal: bool, level: Level) -> Self {
        Self {
            order,
            level,
            candidates: Default::default(),
            left: List::default(),
            right: List::default(),
            spare: List::default(),
            join: Join::new(),
            diagonals: Diagonals::new(order, pandiagonal),
        }
    }

    /// Counts the squares with these rows, in any order. `transversals` are the series
    /// that meet each row once.
    pub fn count(&mut self, rows: &[Packed], transversals: &[Packed]) {
        dispatch!(self.level, simd => self.count_with(simd, rows, transversals));
    }

    /// The total of the calls to [`Columns::count`] since it was last taken.
    pub fn take(&mut self) -> u64 {
        dispatch!(self.level, _ => self.diagonals.take())
    }

    #[inline(always)]
    fn count_with(&mut self, simd: impl Simd, rows: &[Packed], transversals: &[Packed]) {
        self.classify(rows, transversals);
        let candidates = &self.candidates[..self.order];
        if candidates.iter().any(Vec::is_empty) {
            return;
        }
        let (left, right) = candidates.split_at(self.order.div_ceil(2));
        self.left.fill(left, &mut self.spare, simd);
        self.right.fill(right, &mut self.spare, simd);
        let all = (1 << (self.order * self.order)) - 1;
        self.join.run(
            self.left.items(),
            self.right.items(),
            all,
            SLOT_BITS * left.len(),
            &mut self.spare,
        );
        self.diagonals.count(self.spare.items(), simd);
    }

    /// Sorts the transversals into candidates for each column, and notes them as diagonals.
    #[inline(always)]
    fn classify(&mut self, rows: &[Packed], transversals: &[Packed]) {
        // Added up over a transversal, these give its place in the first row and then its slot.
        let mut places = [0_usize; Packed::BITS as usize + 1];
        for (i, &row) in rows.iter().enumerate() {
            let mut rest = row;
            for place in 0..self.order {
                places[rest.trailing_zeros() as usize] = place << (PLACE_BITS * i);
                rest &= rest - 1;
            }
        }
        for candidates in &mut self.candidates {
            candidates.clear();
        }
        self.diagonals.forget_series();
        let half = self.order.div_ceil(2);
        for &mask in transversals {
            let (mut rest, mut packed) = (mask, 0);
            for _ in 0..MAX_ORDER {
                packed += places[rest.trailing_zeros() as usize];
                rest &= rest.wrapping_sub(1);
            }
            let (column, slot) = (packed % (1 << PLACE_BITS), packed >> PLACE_BITS);
            self.diagonals.note_series(column, slot);
            let position = if column < half { column } else { column - half };
            self.candidates[column]
                .push(Cover::from(mask) | (slot as Cover) << (MASK_BITS + SLOT_BITS * position));
        }
        // Of a square and its transpose, keep one.
        self.candidates[0].retain(|&cover| cover & VALUES > Cover::from(rows[0]));
    }
}

/// A list whose storage only grows, so that a loop can write one item past the end and then
/// decide whether to keep it.
#[derive(Default)]
struct List {
    storage: Vec<u64>,
    len: usize,
}

impl List {
    #[inline(always)]
    fn items(&self) -> &[u64] {
        &self.storage[..self.len]
    }

    /// At least `extra` writable places after the end.
    #[inline(always)]
    fn room(&mut self, extra: usize) -> &mut [u64] {
        if self.storage.len() < self.len + extra {
            self.storage.resize(2 * (self.len + extra), 0);
        }
        &mut self.storage[self.len..]
    }

    /// Becomes the list of all disjoint choices of one candidate for each column.
    #[inline(always)]
    fn fill(&mut self, columns: &[Vec<Cover>], spare: &mut Self, simd: impl Simd) {
        self.len = 0;
        self.room(columns[0].len())[..columns[0].len()].copy_from_slice(&columns[0]);
        self.len = columns[0].len();
        for candidates in &columns[1..] {
            // The padding meets every candidate.
            self.room(VECTOR)[..VECTOR].fill(VALUES);
            let covers = &self.storage[..self.len.next_multiple_of(VECTOR)];
            spare.len = 0;
            for &candidate in candidates {
                spare.len +=
                    simd::extend(simd, covers.as_chunks().0, candidate, spare.room(covers.len()));
            }
            std::mem::swap(self, spare);
        }
    }
}

/// A chained hash table over the right-hand covers. Links count from 1, and 0 ends a chain.
struct Join {
    heads: Box<[u32; 1 << HASH_BITS]>,
    links: Vec<u32>,
    /// Left-hand covers, each with the link that it is to try next.
    probes: Vec<(Cover, u32)>,
}

impl Join {
    fn new() -> Self {
        Self { heads: Box::new([0; 1 << HASH_BITS]), links: Vec::new(), probes: Vec::new() }
    }

    /// Lists, for each left and right cover that together hold `all` values, the slots of all
    /// their columns: the right one's start at bit `shift`.
    #[inline(always)]
    fn run(&mut self, left: &[Cover], right: &[Cover], all: Cover, shift: usize, out: &mut List) {
        // The shift drops the slots, and Fibonacci hashing mixes the mask.
        let hash = |cover: Cover| {
            (((cover as u32) << (32 - MASK_BITS)).wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS))
                as usize
        };
        let heads = &mut *self.heads;
        self.links.clear();
        self.links.extend(
            right
                .iter()
                .zip(1..)
                .map(|(&cover, link)| std::mem::replace(&mut heads[hash(cover ^ all)], link)),
        );

        if self.probes.len() < left.len() {
            self.probes.resize(2 * left.len(), (0, 0));
        }
        let (probes, links) = (&mut self.probes[..], &self.links[..]);
        let mut open = 0;
        for &cover in left {
            let link = heads[hash(cover)];
            probes[open] = (cover, link);
            open += usize::from(link != 0);
        }

        // Each round takes one step along every open chain.
        out.len = 0;
        while open > 0 {
            let room = out.room(open);
            let (mut found, mut still_open) = (0, 0);
            for k in 0..open {
                let (cover, link) = probes[k];
                let (other, next) = (right[link as usize - 1], links[link as usize - 1]);
                room[found] = cover >> MASK_BITS | (other >> MASK_BITS) << shift;
                found += usize::from((cover ^ other) & VALUES == all);
                probes[still_open] = (cover, next);
                still_open += usize::from(next != 0);
            }
            out.len += found;
            open = still_open;
        }
        for &cover in right {
            heads[hash(cover ^ all)] = 0;
        }
    }
}
