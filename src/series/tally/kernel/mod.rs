//! The counter's two innermost operations, and the choice of instructions for them at run time.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

use super::packing::{Cover, VALUES};

/// Covers are handled this many at a time.
pub(super) const VECTOR: usize = 8;

/// Choices of columns are handled this many at a time.
pub(super) const LANES: usize = 64;

pub(super) type Lanes = [u8; LANES];
pub(super) type Lookup = [u8; 128];

pub(super) trait Kernel: Copy {
    /// Adds `column` to each cover that shares no value with it, writes those to the front of
    /// `out`, and returns their number. `out` must have room for all covers.
    fn extend(self, covers: &[[Cover; VECTOR]], column: Cover, out: &mut [Cover]) -> usize;

    /// The lanes in which the table's entry at the sum of the `terms`, which must be in range, has
    /// the lane's `bit`.
    fn look_up(self, table: &Lookup, terms: [&Lanes; 3], bit: &Lanes) -> u64;
}

/// Code that is generic over the kernel. It is inlined into a function that may use the kernel's
/// instructions, so the compiler vectorises the rest of it for them as well.
pub(super) trait Routine {
    fn run(self, kernel: impl Kernel);
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(in crate::series) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Instructions {
    /// From the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector = [x86::Avx2::detect().map(Self::Avx2), x86::Avx512::detect().map(Self::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector = [None];
        [Self::Portable].into_iter().chain(vector.into_iter().flatten())
    }

    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    pub(super) fn run(self, work: impl Routine) {
        match self {
            Self::Portable => work.run(Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(kernel) => kernel.run(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(kernel) => kernel.run(work),
        }
    }
}

#[derive(Clone, Copy)]
struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn extend(self, covers: &[[Cover; VECTOR]], column: Cover, out: &mut [Cover]) -> usize {
        let mut count = 0;
        for &cover in covers.as_flattened() {
            out[count] = cover | column;
            count += usize::from(cover & column & VALUES == 0);
        }
        count
    }

    #[inline(always)]
    fn look_up(self, table: &Lookup, [a, b, c]: [&Lanes; 3], bit: &Lanes) -> u64 {
        let index: Lanes = std::array::from_fn(|lane| (a[lane] + b[lane] + c[lane]) % 128);
        let entry = index.map(|index| table[usize::from(index)]);
        (0..LANES).map(|lane| u64::from(entry[lane] & bit[lane] != 0) << lane).sum()
    }
}
