//! Squares whose lines can stand anywhere: the lines are chosen as sets, and placed afterwards.

mod covers;
mod family;
mod placement;

pub(super) use family::{Family, MAX_COUNTED, series};
pub(super) use placement::{MAX_ORDER, Placement};
