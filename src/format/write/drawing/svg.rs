//! Drawings as SVG.

use std::io::{self, Write};

use super::{
    Anchor, BASELINE, BLACK, Drawing, Element, Font, HIGHLIGHTER_OPACITY, Paint, Point, Stroke,
};
use crate::format::write::printable;

const START: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" font-family="Helvetica, Arial, sans-serif""#;
const BACKGROUND: &str = r#"<rect width="100%" height="100%" fill="white"/>"#;

/// A figure, whose size is in pixels.
pub(crate) fn figure(out: &mut impl Write, drawing: &Drawing, size: Point) -> io::Result<()> {
    let [width, height] = size.map(f64::round);
    writeln!(out, r#"{START} width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#)?;
    writeln!(out, "{BACKGROUND}")?;
    elements(out, drawing, 0.0)?;
    writeln!(out, "</svg>")
}

/// Pages, whose size is in millimetres. They stand one below the other, so only a single one is fit to print.
///
/// The reader knows the file by the class in its first line. It also finds the puzzles of the `unseen` pages.
pub(crate) fn pages(
    out: &mut impl Write,
    pages: &[Drawing],
    unseen: &[Drawing],
    size: Point,
) -> io::Result<()> {
    start_sheet(out, r#" class="subsq-sat sheet""#, [size[0], size[1] * pages.len() as f64])?;
    for (k, page) in pages.iter().enumerate() {
        elements(out, page, k as f64 * size[1])?;
    }
    writeln!(out, r#"<g display="none">"#)?;
    unseen.iter().try_for_each(|page| elements(out, &page.for_the_reader(), 0.0))?;
    writeln!(out, "</g></svg>")
}

/// A page after the first. The reader does not take it, since it would number the puzzles wrongly.
pub(crate) fn later_page(out: &mut impl Write, page: &Drawing, size: Point) -> io::Result<()> {
    start_sheet(out, "", size)?;
    elements(out, page, 0.0)?;
    writeln!(out, "</svg>")
}

fn start_sheet(out: &mut impl Write, class: &str, size: Point) -> io::Result<()> {
    let [width, height] = size.map(f64::round);
    writeln!(
        out,
        r#"{START}{class} width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "<style>@page {{ margin: 0 }}</style>\n{BACKGROUND}")
}

fn elements(out: &mut impl Write, drawing: &Drawing, top: f64) -> io::Result<()> {
    for (at, element) in &drawing.0 {
        let [x, y] = [at[0], at[1] + top].map(rounded);
        match *element {
            Element::Line(way, stroke) => {
                let ([dx, dy], look) = (way.map(rounded), stroke_attributes(stroke));
                writeln!(out, r#"<path d="M{x} {y}l{dx} {dy}"{look}/>"#)?;
            }
            Element::Rectangle(size, paint) => {
                let ([width, height], look) = (size.map(rounded), paint_attributes(paint));
                writeln!(
                    out,
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{height}"{look}/>"#
                )?;
            }
            Element::Text(ref words, font) => writeln!(out, "<text {}", text([x, y], font, words))?,
            Element::Cell(ref value, font) => {
                write!(out, r#"<text class="cell" {}"#, text([x, y], font, value))?;
            }
            Element::EndOfRow => writeln!(out)?,
            Element::Record(ref record) => writeln!(out, "<metadata>{record}</metadata>")?,
        }
    }
    Ok(())
}

/// A `text` element from its attributes on.
fn text([x, y]: Point, font: Font, words: &str) -> String {
    let [baseline, size] = [y + BASELINE * font.size, font.size].map(rounded);
    let mut look = String::from(match font.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    });
    look.extend(font.is_bold.then_some(r#" font-weight="bold""#));
    look.extend((font.colour != BLACK).then(|| format!(r##" fill="#{:06x}""##, font.colour)));
    let words = printable(words).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // The reader would take a backslash for the start of a cell in LaTeX.
    let words = words.replace('\\', "&#92;");
    format!(r#"x="{x}" y="{baseline}" font-size="{size}"{look}>{words}</text>"#)
}

fn paint_attributes(Paint { fill, outline, corner_radius }: Paint) -> String {
    let mut look = format!(r#" fill="{}""#, fill.map_or("none".into(), |it| format!("#{it:06x}")));
    look.extend(outline.map(stroke_attributes));
    look.extend((corner_radius > 0.0).then(|| format!(r#" rx="{}""#, rounded(corner_radius))));
    look
}

fn stroke_attributes(Stroke { colour, width, dashes, is_highlighter }: Stroke) -> String {
    let style = match dashes {
        Some([dash, gap]) => &format!(r#"stroke-dasharray="{dash} {gap}""#),
        None if is_highlighter => {
            &format!(r#"stroke-linecap="round" stroke-opacity="{HIGHLIGHTER_OPACITY}""#)
        }
        None => r#"stroke-linecap="square""#,
    };
    format!(r##" stroke="#{colour:06x}" stroke-width="{width}" {style}"##)
}

fn rounded(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}
