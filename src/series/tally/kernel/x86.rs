//! The kernels for x86-64: the crate's only unsafe code.
//!
//! A value of either type exists only if the processor has its instructions, which is what makes
//! the intrinsics sound to call. Loads and stores are unaligned, and stay within their slices.

use std::arch::x86_64::*;

use super::{Cover, Kernel, LANES, Lanes, Lookup, Routine, VALUES, VECTOR};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vpopcntdq");
        found.then_some(Self(()))
    }

    pub(super) fn run(self, work: impl Routine) {
        #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vpopcntdq,bmi1,bmi2,popcnt")]
        fn compiled(kernel: Avx512, work: impl Routine) {
            work.run(kernel);
        }
        // SAFETY: `detect` found these features.
        unsafe { compiled(self, work) }
    }
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn extend(self, covers: &[[Cover; VECTOR]], column: Cover, out: &mut [Cover]) -> usize {
        assert!(out.len() >= covers.len() * VECTOR);
        let mut count = 0;
        // SAFETY: `count` is at most the number of covers already read, so each store fits.
        unsafe {
            let values = _mm512_set1_epi64((column & VALUES) as i64);
            let column = _mm512_set1_epi64(column as i64);
            for chunk in covers {
                let chunk = _mm512_loadu_si512(chunk.as_ptr().cast());
                let disjoint = _mm512_testn_epi64_mask(chunk, values);
                let kept = _mm512_maskz_compress_epi64(disjoint, _mm512_or_si512(chunk, column));
                _mm512_storeu_si512(out.as_mut_ptr().add(count).cast(), kept);
                count += disjoint.count_ones() as usize;
            }
        }
        count
    }

    #[inline(always)]
    fn look_up(self, table: &Lookup, [a, b, c]: [&Lanes; 3], bit: &Lanes) -> u64 {
        // SAFETY: each load reads the first 64 bytes of a slice that has them.
        unsafe {
            let load = |bytes: &[u8]| _mm512_loadu_si512(bytes.as_ptr().cast());
            let index = _mm512_add_epi8(_mm512_add_epi8(load(a), load(b)), load(c));
            let entry = _mm512_permutex2var_epi8(load(table), index, load(&table[64..]));
            _mm512_test_epi8_mask(entry, load(bit))
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        found.then_some(Self(()))
    }

    pub(super) fn run(self, work: impl Routine) {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn compiled(kernel: Avx2, work: impl Routine) {
            work.run(kernel);
        }
        // SAFETY: `detect` found these features.
        unsafe { compiled(self, work) }
    }
}

/// For each set of four 64-bit lanes, the 32-bit shuffle that moves them to the front.
const COMPRESS: [[u32; 8]; 16] = {
    let mut shuffles = [[0; 8]; 16];
    let mut entry = 0;
    while entry < 16 * 4 {
        let (set, lane) = (entry / 4, entry % 4);
        let before = (set & ((1_usize << lane) - 1)).count_ones() as usize;
        shuffles[set][2 * before] = 2 * lane as u32;
        shuffles[set][2 * before + 1] = 2 * lane as u32 + 1;
        entry += 1;
    }
    shuffles
};

impl Kernel for Avx2 {
    #[inline(always)]
    fn extend(self, covers: &[[Cover; VECTOR]], column: Cover, out: &mut [Cover]) -> usize {
        assert!(out.len() >= covers.len() * VECTOR);
        let mut count = 0;
        // SAFETY: `count` is at most the number of covers already read, so each store fits.
        unsafe {
            let values = _mm256_set1_epi64x((column & VALUES) as i64);
            let column = _mm256_set1_epi64x(column as i64);
            for chunk in covers.as_flattened().as_chunks::<4>().0 {
                let chunk = _mm256_loadu_si256(chunk.as_ptr().cast());
                let disjoint =
                    _mm256_cmpeq_epi64(_mm256_and_si256(chunk, values), _mm256_setzero_si256());
                let disjoint = _mm256_movemask_pd(_mm256_castsi256_pd(disjoint)) as usize % 16;
                let shuffle = _mm256_loadu_si256(COMPRESS[disjoint].as_ptr().cast());
                let kept = _mm256_permutevar8x32_epi32(_mm256_or_si256(chunk, column), shuffle);
                _mm256_storeu_si256(out.as_mut_ptr().add(count).cast(), kept);
                count += disjoint.count_ones() as usize;
            }
        }
        count
    }

    #[inline(always)]
    fn look_up(self, table: &Lookup, [a, b, c]: [&Lanes; 3], bit: &Lanes) -> u64 {
        let mut misses = 0;
        for start in [0, LANES / 2] {
            // SAFETY: each load reads 32 of a lane array's 64 bytes, or one 16-byte chunk.
            unsafe {
                let load = |lanes: &Lanes| _mm256_loadu_si256(lanes[start..].as_ptr().cast());
                let mut index = _mm256_add_epi8(_mm256_add_epi8(load(a), load(b)), load(c));
                let mut entry = _mm256_setzero_si256();
                for part in table.as_chunks::<16>().0 {
                    // The shuffle gives 0 where the top bit is set: for an index beyond this part.
                    let part = _mm256_broadcastsi128_si256(_mm_loadu_si128(part.as_ptr().cast()));
                    let within = _mm256_adds_epu8(index, _mm256_set1_epi8(0x70));
                    entry = _mm256_or_si256(entry, _mm256_shuffle_epi8(part, within));
                    index = _mm256_sub_epi8(index, _mm256_set1_epi8(16));
                }
                let missed =
                    _mm256_cmpeq_epi8(_mm256_and_si256(entry, load(bit)), _mm256_setzero_si256());
                misses |= u64::from(_mm256_movemask_epi8(missed) as u32) << start;
            }
        }
        !misses
    }
}
