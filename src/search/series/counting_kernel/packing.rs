//! How the counter packs series, and their places in the rows, into machine words.

/// The masks and packed positions of the kernel hold no more.
pub(in crate::search::series) const MAX_ORDER: usize = 5;

/// A set of values: bit v − 1 stands for v.
pub(in crate::search::series) type Packed = u32;

/// A value's *place* is its rank within its row.
pub(in crate::search::series) const PLACE_BITS: usize = 3;

/// A *slot* holds a transversal's places in all rows but the first. Rows beyond the order count
/// as place 0.
pub(in crate::search::series) const SLOT_BITS: usize = PLACE_BITS * (MAX_ORDER - 1);

/// Up to three disjoint columns in one word: the mask of their values in the low bits, and above
/// it a slot for each that says where in the other rows its values stand.
pub(in crate::search::series) type Cover = u64;

pub(in crate::search::series) const MASK_BITS: usize = MAX_ORDER * MAX_ORDER;
pub(in crate::search::series) const VALUES: Cover = (1 << MASK_BITS) - 1;
