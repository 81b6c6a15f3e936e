//! Stands in for the HTML reader in a build without it. A page is refused, since its attributes and
//! hidden text would be misread as plain text.

use std::sync::LazyLock;

use regex::Regex;

use super::Scan;
use crate::error::Error;
use crate::format::read::token::pattern;

static TAG: LazyLock<Regex> = LazyLock::new(|| pattern(r"<[/!]|<[A-Za-z].*>|^<[A-Za-z]"));

/// Whether a line may have a tag. R's `<NA>` is none.
pub(super) fn starts(line: &str) -> bool {
    line.contains('<') && TAG.is_match(&line.replace("<NA>", ""))
}

pub(super) fn read(_: &str, first_line: usize, _: &mut Scan) -> Result<(), Error> {
    Err(Error::parse(first_line, "reading HTML needs the cargo feature `html`"))
}
