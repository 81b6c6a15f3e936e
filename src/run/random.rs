//! Draws that are the same on 32 and 64 bits. fastrand's own `usize`, `shuffle` and `choice` are
//! not, so `clippy.toml` forbids them.

pub(crate) trait PortableRng {
    fn below(&mut self, bound: usize) -> usize;

    fn permute<T>(&mut self, items: &mut [T]) {
        for k in 1..items.len() {
            items.swap(k, self.below(k + 1));
        }
    }
}

impl PortableRng for fastrand::Rng {
    #[inline]
    fn below(&mut self, bound: usize) -> usize {
        self.u64(..bound as u64) as usize
    }
}
