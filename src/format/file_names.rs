//! The output formats, and the endings of their files.

use std::path::Path;

use crate::error::Error;
use crate::macros::named;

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
    /// The same figures as SVG, and sheets of puzzles on A4 or Letter paper. It cannot be read back.
    Pdf,
}

named!(Format, "format",
    "text" => Text, "json" => Json, "csv" => Csv, "latex" => Latex, "svg" => Svg, "pdf" => Pdf,
    "xlsx" => Xlsx);

impl Format {
    /// The format that a file's name promises, in any letter case and before any `.gz` or `.xz`. A
    /// name that promises none gets text.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the name promises a format that is not written here, such as `.png`.
    pub fn of_path(path: &Path) -> Result<Self, Error> {
        let ending = ending(path);
        let format = match ending.as_str() {
            "json" | "jsonl" | "ndjson" => Self::Json,
            "csv" => Self::Csv,
            "tex" | "latex" => Self::Latex,
            "svg" | "svgz" => Self::Svg,
            "pdf" => Self::Pdf,
            "xlsx" => Self::Xlsx,
            _ if promises_a_format(&ending) => {
                return Err(Error::Invalid(format!(
                    "no format is written as .{ending} here; end the name in .txt, .json, .csv, .tex, .svg, .pdf or .xlsx"
                )));
            }
            _ => Self::Text,
        };
        Ok(format)
    }

    /// Whether its files are text, unlike workbooks and PDF.
    pub fn is_text(self) -> bool {
        !matches!(self, Self::Xlsx | Self::Pdf)
    }

    /// Whether it draws squares and results as figures.
    pub fn is_drawn(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf)
    }
}

/// Refuses a file's name that promises another format than the one with these endings. The first
/// is the usual one.
///
/// ```
/// use std::path::Path;
/// use subsq_sat::format::check_ending;
///
/// assert!(check_ending(Path::new("square.cnf.xz"), &["cnf", "dimacs"]).is_ok());
/// assert!(check_ending(Path::new("square.opb"), &["cnf", "dimacs"]).is_err());
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] for such a name.
pub fn check_ending(path: &Path, endings: &[&str]) -> Result<(), Error> {
    let ending = ending(path);
    if promises_a_format(&ending) && !endings.contains(&ending.as_str()) {
        let usual = endings.first().unwrap_or(&"txt");
        return Err(Error::Invalid(format!(
            "this is not written as .{ending}; end the name in .{usual}"
        )));
    }
    Ok(())
}

/// A name's ending in lower case, before any `.gz` or `.xz`.
pub(crate) fn ending(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".xz")).unwrap_or(&name);
    unpacked.rsplit_once('.').map_or("", |(_, ending)| ending).into()
}

fn promises_a_format(ending: &str) -> bool {
    const ENDINGS: [&str; 6] = [
        "json jsonl ndjson toml yaml yml xml html htm tex latex ipynb",
        "csv tsv xlsx xls xlsm xlsb ods parquet npy npz mat pkl tar",
        "svg svgz pdf eps ps png jpg jpeg gif webp bmp tif tiff",
        "doc docx odt rtf ppt pptx",
        "cnf dimacs icnf wcnf qdimacs opb wbo lp mps smt smt2 aig mzn dzn fzn",
        "drat drup lrat frat grat pbp",
    ];
    ENDINGS.iter().any(|endings| endings.split(' ').any(|known| known == ending))
}
