//! The typeface that PDF files embed. `scripts/font.sh` cuts it out of Arimo, which has the widths of
//! Helvetica and Arial. So it also measures the text of the other back ends.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

pub(super) const FILE: &[u8] = include_bytes!("arimo.ttf");

pub(super) static FACE: LazyLock<Face<'_>> =
    LazyLock::new(|| Face::parse(FILE, 0).expect("the file is a TrueType font"));

/// The first character of a text that it has no glyph for.
pub(crate) fn lacks(text: &str) -> Option<char> {
    text.chars().find(|&c| FACE.glyph_index(c).is_none())
}

/// The width of a glyph at size 1.
pub(super) fn advance(glyph: GlyphId) -> f64 {
    f64::from(FACE.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(FACE.units_per_em())
}

/// The width of a text at size 1. A character with no glyph is taken to be a square.
pub(super) fn width(text: &str) -> f64 {
    text.chars().map(|c| FACE.glyph_index(c).map_or(1.0, advance)).sum()
}
