//! The few SVG elements that figures and charts are made of.

use std::io::{self, Write};

use super::printable;

pub(super) const INK: &str = "#1b1f24";
pub(super) const BLUE: &str = "#2166ac";
pub(super) const RED: &str = "#b2182b";
pub(super) const GREY: &str = "#d5d9de";

/// A generous width of one character, as a share of the font size.
pub(super) const CHARACTER: f64 = 0.6;

/// Elements, in drawing order.
#[derive(Default)]
pub(super) struct Drawing(String);

impl Drawing {
    /// `paint` holds further attributes.
    pub fn rect(&mut self, [x, y, width, height]: [f64; 4], fill: &str, paint: &str) {
        self.0 += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{fill}\" {paint}/>\n"
        );
    }

    pub fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], paint: &str) {
        self.0 += &format!(
            "<line x1=\"{x1:.1}\" y1=\"{y1:.1}\" x2=\"{x2:.1}\" y2=\"{y2:.1}\" {paint}/>\n"
        );
    }

    /// Text whose middle is at height `y`; `anchor` is `start`, `middle` or `end`.
    pub fn text(&mut self, [x, y]: [f64; 2], size: f64, anchor: &str, fill: &str, text: &str) {
        let text = escaped(text);
        let baseline = y + 0.35 * size;
        self.0 += &format!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size:.1}\" text-anchor=\"{anchor}\" fill=\"{fill}\">{text}</text>\n"
        );
    }

    /// Lines of words from the top left corner `[x, y]`, wrapped where they are long. Returns their
    /// width and height.
    pub fn paragraph(&mut self, [x, y]: [f64; 2], fill: &str, lines: &[String]) -> [f64; 2] {
        const SIZE: f64 = 14.0;
        const LEADING: f64 = 20.0;
        const COLUMNS: usize = 90;
        let lines: Vec<_> = lines.iter().flat_map(|line| textwrap::wrap(line, COLUMNS)).collect();
        for (k, line) in lines.iter().enumerate() {
            self.text([x, y + (k as f64 + 0.5) * LEADING], SIZE, "start", fill, line);
        }
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        [longest as f64 * SIZE * 0.55, lines.len() as f64 * LEADING]
    }

    pub fn place(&mut self, [x, y]: [f64; 2], other: &Self) {
        self.0 += &format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>\n", other.0);
    }

    /// Writes the drawing as a document with a white ground.
    pub fn write(&self, out: &mut impl Write, [width, height]: [f64; 2]) -> io::Result<()> {
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"Helvetica, Arial, sans-serif\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>",
            self.0
        )
    }
}

pub(super) fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
