//! The counter's two innermost operations, in whatever vectors the processor has.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::packing::{Cover, VALUES};

/// Covers are handled this many at a time.
pub(super) const VECTOR: usize = 8;

/// Choices of columns are handled this many at a time.
pub(super) const LANES: usize = 64;

pub(super) type Lanes = [u8; LANES];
pub(super) type Lookup = [u8; 2 * LANES];

/// Adds `column` to each cover that shares no value with it, writes those to the front of `out`, and
/// returns their number. `out` must have room for all covers.
#[inline(always)]
pub(super) fn extend<S: Simd>(
    simd: S,
    covers: &[[Cover; VECTOR]],
    column: Cover,
    out: &mut [Cover],
) -> usize {
    let mut count = 0;
    for chunk in covers.as_flattened().chunks_exact(S::u64s::LEN) {
        let chunk = S::u64s::from_slice(simd, chunk);
        let is_disjoint = (chunk & (column & VALUES)).simd_eq(0);
        (chunk | column).compress(is_disjoint).store_slice(&mut out[count..][..S::u64s::LEN]);
        count += is_disjoint.to_bitmask().count_ones() as usize;
    }
    count
}

/// The lanes in which the table's entry at the sum of the terms, which must be in range, has the
/// lane's `bit`.
#[inline(always)]
pub(super) fn look_up<S: Simd>(
    simd: S,
    table: &Lookup,
    [a, b, c]: [&Lanes; 3],
    bit: &Lanes,
) -> u64 {
    let (low, high) =
        (u8x64::from_slice(simd, &table[..LANES]), u8x64::from_slice(simd, &table[LANES..]));
    let index =
        u8x64::from_slice(simd, a) + u8x64::from_slice(simd, b) + u8x64::from_slice(simd, c);
    !(low.concat_swizzle_dyn(high, index) & u8x64::from_slice(simd, bit)).simd_eq(0).to_bitmask()
}
