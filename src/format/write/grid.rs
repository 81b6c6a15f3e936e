//! A square's rows as text, CSV or LaTeX.

use std::io::{self, Write};

use crate::format::file_names::Format;
use crate::model::square::Square;

pub(in crate::format) fn write(
    out: &mut impl Write,
    square: &Square,
    format: Format,
) -> io::Result<()> {
    write_with(out, square, format, None)
}

/// The same with a dot for each entry that is this `blank`.
pub(super) fn write_with(
    out: &mut impl Write,
    square: &Square,
    format: Format,
    blank: Option<i64>,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    let values = || square.cells().iter().filter(|&&value| Some(value) != blank);
    let extremes = [values().min(), values().max()];
    let widest =
        extremes.into_iter().flatten().map(|&value| digits.format(value).len()).max().unwrap_or(1);
    let (width, separator, end) = match format {
        Format::Csv => (0, ",", "\n"),
        Format::Latex => (widest, " & ", " \\\\ \\hline\n"),
        _ => (widest, " ", "\n"),
    };
    if format == Format::Latex {
        writeln!(out, "\\begin{{tabular}}{{|{}}}\\hline", "c|".repeat(square.order()))?;
    }
    let mut line = Vec::with_capacity(square.order() * (widest + separator.len()) + end.len());
    for row in square.rows() {
        line.clear();
        for &value in row {
            let text = if Some(value) == blank { "." } else { digits.format(value) }.as_bytes();
            line.resize(line.len() + width.saturating_sub(text.len()), b' ');
            line.extend_from_slice(text);
            line.extend_from_slice(separator.as_bytes());
        }
        line.truncate(line.len() - separator.len());
        line.extend_from_slice(end.as_bytes());
        out.write_all(&line)?;
    }
    if format == Format::Latex {
        writeln!(out, "\\end{{tabular}}")?;
    }
    Ok(())
}
