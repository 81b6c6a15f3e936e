//! Lines, rectangles and text as data, which a back end writes in its format. Figures, charts and
//! sheets are all drawn here. Coordinates run from the top left.

pub(super) mod latex;
pub(super) mod pdf;
pub(super) mod svg;
pub(super) mod typeface;

use std::io::{self, Write};

use crate::format::Format;

/// Red, green and blue, as `0xrrggbb`.
pub(crate) type Colour = u32;

pub(super) const BLACK: Colour = 0x000000;
pub(super) const WHITE: Colour = 0xffffff;
pub(super) const INK: Colour = 0x1b1f24;
pub(super) const BLUE: Colour = 0x2166ac;
pub(super) const RED: Colour = 0xb2182b;
pub(super) const GREY: Colour = 0xd5d9de;

/// A generous width of one character, as a share of the font size.
pub(super) const CHARACTER: f64 = 0.6;

/// How far below its middle a text has its baseline, as a share of the font size.
const BASELINE: f64 = 0.35;

const HIGHLIGHTER_OPACITY: f32 = 0.35;

pub(super) type Point = [f64; 2];

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<[f64; 2]>,
    /// Whether it is translucent, with round ends.
    pub is_highlighter: bool,
}

impl Stroke {
    pub const fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: None, is_highlighter: false }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Paint {
    pub fill: Option<Colour>,
    pub outline: Option<Stroke>,
    pub corner_radius: f64,
}

impl Paint {
    pub const fn filled(colour: Colour) -> Self {
        Self { fill: Some(colour), outline: None, corner_radius: 0.0 }
    }

    pub const fn outlined(stroke: Stroke) -> Self {
        Self { fill: None, outline: Some(stroke), corner_radius: 0.0 }
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub anchor: Anchor,
    pub colour: Colour,
    pub is_bold: bool,
}

impl Font {
    pub const fn new(size: f64, anchor: Anchor, colour: Colour) -> Self {
        Self { size, anchor, colour, is_bold: false }
    }

    pub const fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    /// The distance from one line to the next.
    pub fn leading(self) -> f64 {
        1.37 * self.size
    }

    /// A paragraph as lines that are no longer than `width`.
    pub fn wrap(self, paragraph: &str, width: f64) -> Vec<String> {
        let room = width / self.size / if self.is_bold { 1.1 } else { 1.02 };
        let mut tries =
            (1..=(2.4 * room) as usize).rev().step_by(2).map(|it| textwrap::wrap(paragraph, it));
        let lines = tries.find(|lines| lines.iter().all(|line| typeface::width(line) <= room));
        lines.into_iter().flatten().map(String::from).collect()
    }
}

#[derive(Clone)]
enum Element {
    /// Its other end, relative to the first.
    Line(Point, Stroke),
    /// Its width and height.
    Rectangle(Point, Paint),
    Text(String, Font),
    /// The three that remain are for the [reader](crate::format::Reader). It finds a puzzle's cells,
    /// with a row on each line of the file, and the record of its rules, which is not shown.
    Cell(String, Font),
    EndOfRow,
    Record(String),
}

/// Elements in the order in which they are drawn, each at its point.
#[derive(Clone, Default)]
pub(super) struct Drawing(Vec<(Point, Element)>);

impl Drawing {
    pub fn line(&mut self, from: Point, to: Point, stroke: Stroke) {
        self.0.push((from, Element::Line([to[0] - from[0], to[1] - from[1]], stroke)));
    }

    pub fn rectangle(&mut self, corner: Point, size: Point, paint: Paint) {
        self.0.push((corner, Element::Rectangle(size, paint)));
    }

    /// The middle of its height is at the point.
    pub fn text(&mut self, at: Point, font: Font, text: &str) {
        self.0.push((at, Element::Text(text.into(), font)));
    }

    /// Paragraphs from their top left corner, wrapped where they are long. Returns their width and
    /// height.
    pub fn paragraphs(&mut self, at: Point, font: Font, paragraphs: &[String]) -> Point {
        const COLUMNS: usize = 90;
        let lines: Vec<_> = paragraphs.iter().flat_map(|it| textwrap::wrap(it, COLUMNS)).collect();
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        [longest as f64 * font.size * 0.55, self.lines(at, font, &lines)]
    }

    /// Lines from their top left corner. Returns their height.
    pub fn lines(&mut self, [x, y]: Point, font: Font, lines: &[impl AsRef<str>]) -> f64 {
        for (k, line) in lines.iter().enumerate() {
            self.text([x, y + (k as f64 + 0.5) * font.leading()], font, line.as_ref());
        }
        lines.len() as f64 * font.leading()
    }

    pub fn cell(&mut self, at: Point, font: Font, text: &str) {
        self.0.push((at, Element::Cell(text.into(), font)));
    }

    pub fn end_row(&mut self) {
        self.0.push(([0.0; 2], Element::EndOfRow));
    }

    /// The text must have no character that any back end would act on.
    pub fn record(&mut self, text: String) {
        self.0.push(([0.0; 2], Element::Record(text)));
    }

    /// Only what the reader looks for.
    fn for_the_reader(&self) -> Self {
        let is_read =
            |it: &Element| matches!(it, Element::Cell(..) | Element::EndOfRow | Element::Record(_));
        Self(self.0.iter().filter(|(_, element)| is_read(element)).cloned().collect())
    }

    /// Adds another drawing, with its origin at this point.
    pub fn place(&mut self, [x, y]: Point, other: &Self) {
        self.0.extend(other.0.iter().map(|(at, it)| ([at[0] + x, at[1] + y], it.clone())));
    }
}

/// A figure or a chart, and its size in pixels.
pub(super) struct Picture(pub Drawing, pub Point);

impl Picture {
    /// Writes it as PDF if that is the format, and otherwise as SVG.
    pub fn write(self, out: &mut impl Write, format: Format) -> io::Result<()> {
        let Self(drawing, size) = self;
        match format {
            Format::Pdf => pdf::pages(out, &[drawing], size, size, pdf::PIXEL),
            _ => svg::figure(out, &drawing, size),
        }
    }
}
