//! Pages of lines and text, as SVG or as a LaTeX document.
//!
//! The [reader](crate::format::read) knows these files by their first line, and takes only their cells
//! and the record of their rules.

use std::io::{self, Write};

use super::Format;
use crate::format::write::svg::escaped;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// These two start at their place. The others have their middle there.
    Plain,
    Bold,
    Centred,
    /// In a puzzle.
    Cell,
    /// In the key.
    Answer,
}

#[derive(Clone)]
enum Mark {
    /// It is level or upright, and has a width.
    Line([f64; 2], f64),
    /// It has a size.
    Text(String, f64, Style),
    EndOfRow,
    /// For the reader, and not shown.
    Record(String),
}

/// Marks, each at its place.
#[derive(Clone, Default)]
pub(super) struct Page(Vec<([f64; 2], Mark)>);

impl Page {
    /// From the left or the top.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], width: f64) {
        self.0.push((from, Mark::Line([to[0] - from[0], to[1] - from[1]], width)));
    }

    pub fn frame(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], stroke: f64) {
        for side in [0.0, 1.0] {
            self.line([x, y + side * height], [x + width, y + side * height], stroke);
            self.line([x + side * width, y], [x + side * width, y + height], stroke);
        }
    }

    pub fn text(&mut self, at: [f64; 2], size: f64, style: Style, text: &str) {
        self.0.push((at, Mark::Text(text.into(), size, style)));
    }

    /// The cells of a row share a line of the file.
    pub fn end_row(&mut self) {
        self.0.push(([0.0; 2], Mark::EndOfRow));
    }

    /// The text must have no character that XML would act on.
    pub fn record(&mut self, text: String) {
        self.0.push(([0.0; 2], Mark::Record(text)));
    }

    pub fn place(&mut self, [x, y]: [f64; 2], other: &Self) {
        self.0.extend(other.0.iter().map(|(at, mark)| ([at[0] + x, at[1] + y], mark.clone())));
    }
}

pub(super) fn write(
    out: &mut impl Write,
    format: Format,
    pages: &[Page],
    size: [f64; 2],
) -> io::Result<()> {
    if format == Format::Latex { latex(out, pages, size) } else { svg(out, pages, size) }
}

/// The pages stand one below the other, and a browser prints each on its own.
fn svg(out: &mut impl Write, pages: &[Page], [width, height]: [f64; 2]) -> io::Result<()> {
    let total = height * pages.len() as f64;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="subsq-sat sheet" width="{width:.0}mm" height="{total:.0}mm" viewBox="0 0 {width:.0} {total:.0}" font-family="Helvetica, Arial, sans-serif" stroke-linecap="square">
<style>@page {{ size: {width:.0}mm {height:.0}mm; margin: 0 }}</style>
<rect width="100%" height="100%" fill="white"/>"#
    )?;
    for (page, top) in pages.iter().zip((0..).map(|k| f64::from(k) * height)) {
        for ([x, y], mark) in page.0.iter().map(|([x, y], mark)| ([*x, y + top], mark)) {
            match mark {
                Mark::Line([dx, dy], stroke) => writeln!(
                    out,
                    r#"<path d="M{x:.2} {y:.2}l{dx:.2} {dy:.2}" stroke="black" stroke-width="{stroke}"/>"#
                )?,
                Mark::Text(text, size, style) => {
                    let (look, end) = match style {
                        Style::Plain => ("", "\n"),
                        Style::Bold => (r#" font-weight="bold""#, "\n"),
                        Style::Centred => (r#" text-anchor="middle""#, "\n"),
                        Style::Cell => (r#" class="cell" text-anchor="middle""#, ""),
                        Style::Answer => (r#" text-anchor="middle" font-weight="bold""#, "\n"),
                    };
                    let (y, text) = (y + 0.35 * size, escaped(text));
                    write!(
                        out,
                        r#"<text{look} x="{x:.2}" y="{y:.2}" font-size="{size:.2}">{text}</text>{end}"#
                    )?;
                }
                Mark::EndOfRow => writeln!(out)?,
                Mark::Record(text) => writeln!(out, "<metadata>{text}</metadata>")?,
            }
        }
    }
    writeln!(out, "</svg>")
}

const PREAMBLE: &str = r"% subsq-sat sheet, for pdflatex. It fits A4 and Letter, and needs no further package.
\RequirePackage{fix-cm}
\documentclass{article}
\pagestyle{empty}
\hoffset=-1in \voffset=-1in \oddsidemargin=0pt \topmargin=0pt \headheight=0pt \headsep=0pt
\textwidth=210mm \textheight=280mm \parindent=0pt \topskip=0pt \unitlength=1mm
% Each takes x, y, a size in millimetres, and the text.
\newcommand\sized[2]{\fontsize{#1mm}{#1mm}\sffamily\selectfont#2}
\newcommand\plain[4]{\put(#1,#2){\makebox(0,0)[l]{\sized{#3}{\strut#4}}}}
\newcommand\heavy[4]{\plain{#1}{#2}{#3}{\bfseries#4}}
\newcommand\centred[4]{\put(#1,#2){\makebox(0,0){\sized{#3}{#4}}}}
\newcommand\answer[4]{\centred{#1}{#2}{#3}{\bfseries#4}}
\let\cell\centred
\begin{document}";

fn latex(out: &mut impl Write, pages: &[Page], [width, height]: [f64; 2]) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    for page in pages {
        writeln!(out, r"\begin{{picture}}({width},{height})")?;
        for ([x, y], mark) in page.0.iter().map(|([x, y], mark)| ([*x, height - y], mark)) {
            match mark {
                Mark::Line([dx, dy], stroke) => {
                    let [x, y] = [x - stroke / 2.0, y - dy - stroke / 2.0];
                    let [dx, dy] = [dx + stroke, dy + stroke];
                    writeln!(out, r"\put({x:.2},{y:.2}){{\rule{{{dx:.2}mm}}{{{dy:.2}mm}}}}")?;
                }
                Mark::Text(text, size, style) => {
                    let (command, end) = match style {
                        Style::Plain => ("plain", "\n"),
                        Style::Bold => ("heavy", "\n"),
                        Style::Centred => ("centred", "\n"),
                        Style::Cell => ("cell", ""),
                        Style::Answer => ("answer", "\n"),
                    };
                    let text = for_latex(text);
                    write!(out, r"\{command}{{{x:.2}}}{{{y:.2}}}{{{size:.2}}}{{{text}}}{end}")?;
                }
                Mark::EndOfRow => writeln!(out, "%")?,
                Mark::Record(text) => writeln!(out, "% {text}")?,
            }
        }
        writeln!(out, r"\end{{picture}}\newpage")?;
    }
    writeln!(out, r"\end{{document}}")
}

/// No character acts as a command. One that pdflatex has no glyph for is given by its number.
fn for_latex(text: &str) -> String {
    let is_latin = |c: char| ('À'..='ž').contains(&c) && !"ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".contains(c);
    let piece = |c: char| match c {
        '−' => "$-$".into(),
        '`' => "'".into(),
        '_' => r"\_".into(),
        _ if c.is_ascii_alphanumeric() || " .,;:()+-=/?'".contains(c) || is_latin(c) => c.into(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    text.chars().map(piece).collect()
}
