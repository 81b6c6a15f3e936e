//! Drawings as a LaTeX document that needs no package. So it has only black. The reader knows the file by its first line.

use std::io::{self, Write};

use super::{Anchor, Drawing, Element, Font, Point};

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

/// Pages, whose size is in millimetres.
pub(crate) fn pages(
    out: &mut impl Write,
    pages: &[Drawing],
    [width, height]: Point,
) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    for page in pages {
        writeln!(out, r"\begin{{picture}}({width},{height})")?;
        for (at, element) in &page.0 {
            let [x, y] = [at[0], height - at[1]];
            match *element {
                Element::Line([dx, dy], stroke) if dx != 0.0 && dy != 0.0 => {
                    let points =
                        [0.0, 0.5, 1.0].map(|t| format!("({:.2},{:.2})", x + t * dx, y - t * dy));
                    writeln!(
                        out,
                        r"\linethickness{{{}mm}}\qbezier{}",
                        stroke.width,
                        points.concat()
                    )?;
                }
                Element::Line(way, stroke) => rule(out, [x, y], way, stroke.width)?,
                Element::Rectangle([dx, dy], paint) => {
                    let Some(stroke) = paint.outline else { continue };
                    for side in [0.0, 1.0] {
                        rule(out, [x, y - side * dy], [dx, 0.0], stroke.width)?;
                        rule(out, [x + side * dx, y], [0.0, dy], stroke.width)?;
                    }
                }
                Element::Text(ref words, font) => {
                    let command = match (font.anchor == Anchor::Middle, font.is_bold) {
                        (false, false) => "plain",
                        (false, true) => "heavy",
                        (true, false) => "centred",
                        (true, true) => "answer",
                    };
                    writeln!(out, r"\{command}{}", arguments([x, y], font, words))?;
                }
                Element::Cell(ref value, font) => {
                    write!(out, r"\cell{}", arguments([x, y], font, value))?
                }
                Element::EndOfRow => writeln!(out, "%")?,
                Element::Record(ref record) => writeln!(out, "% {record}")?,
            }
        }
        writeln!(out, r"\end{{picture}}\newpage")?;
    }
    writeln!(out, r"\end{{document}}")
}

/// A line that goes to the right or down.
fn rule(out: &mut impl Write, [x, y]: Point, [dx, dy]: Point, width: f64) -> io::Result<()> {
    let [x, y, dx, dy] = [x - width / 2.0, y - dy - width / 2.0, dx + width, dy + width];
    writeln!(out, r"\put({x:.2},{y:.2}){{\rule{{{dx:.2}mm}}{{{dy:.2}mm}}}}")
}

fn arguments([x, y]: Point, font: Font, text: &str) -> String {
    format!("{{{x:.2}}}{{{y:.2}}}{{{:.2}}}{{{}}}", font.size, for_latex(text))
}

/// No character acts as a command. One that pdflatex has no glyph for is given by its number.
fn for_latex(text: &str) -> String {
    let is_latin =
        |c: char| ('À'..='ž').contains(&c) && !"ĦħĸĿŀŉŦŧ".contains(c) || "–—‘’“”…".contains(c);
    // The default encoding of fonts lacks these.
    let in_t1 = |glyph: &str| format!(r"{{\fontencoding{{T1}}\selectfont{glyph}}}");
    let piece = |c: char| match c {
        '−' => "$-$".into(),
        '`' => "'".into(),
        '_' => r"\_".into(),
        _ if "ÐÞðþĄąĐđĘęĮįŊŋŲų„«»".contains(c) => in_t1(&format!(" {c}")),
        _ if c.is_ascii_alphanumeric() || " .,;:()+-=/?!'".contains(c) || is_latin(c) => c.into(),
        _ if c.is_ascii_punctuation() => in_t1(&format!(r"\symbol{{{}}}", u32::from(c))),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    text.chars().map(piece).collect::<String>().replace("--", "-{}-")
}
