//! The output formats, and the endings of their files.

use std::path::Path;

use crate::error::Error;

/// An output format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Right-aligned rows; every other line is empty or starts with `#`.
    #[default]
    Text,
    /// One JSON object on a line for each item.
    Json,
    /// Comma-separated rows, with an empty line between squares.
    Csv,
    /// `tabular` environments that need no package.
    Latex,
    /// One figure: up to 64 squares of an order up to 256, or a chart.
    Svg,
    /// An Excel workbook, with each line's residuum beside it as a formula. It needs the cargo
    /// feature `workbook`.
    Xlsx,
}

impl Format {
    /// The format that a file's name promises, in any letter case and before any `.gz` or `.xz`. A
    /// name that promises none gets text.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the name promises a format that is not written here, such as `.pdf`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".xz")).unwrap_or(&name);
        Ok(match unpacked.rsplit_once('.').map_or("", |(_, ending)| ending) {
            "json" | "jsonl" | "ndjson" => Self::Json,
            "csv" => Self::Csv,
            "tex" | "latex" => Self::Latex,
            "svg" => Self::Svg,
            "xlsx" => Self::Xlsx,
            other @ ("xls" | "xlsm" | "xlsb" | "ods" | "tsv" | "pdf" | "png" | "jpg" | "jpeg"
            | "eps" | "html" | "htm" | "xml" | "doc" | "docx") => {
                return Err(Error::Invalid(format!(
                    "no format is written as .{other}; end the name in .txt, .json, .csv, .tex, .svg or .xlsx"
                )));
            }
            _ => Self::Text,
        })
    }
}
