//! Lines, rectangles and text as data, which a back end writes in its format. Figures, charts and
//! sheets are all drawn here. Coordinates run from the top left.

pub(super) mod latex;
pub(super) mod svg;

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
    pub fn paragraphs(&mut self, [x, y]: Point, font: Font, paragraphs: &[String]) -> Point {
        const COLUMNS: usize = 90;
        let leading = 1.37 * font.size;
        let lines: Vec<_> = paragraphs.iter().flat_map(|it| textwrap::wrap(it, COLUMNS)).collect();
        for (k, line) in lines.iter().enumerate() {
            self.text([x, y + (k as f64 + 0.5) * leading], font, line);
        }
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        [longest as f64 * font.size * 0.55, lines.len() as f64 * leading]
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

    /// Adds another drawing, with its origin at this point.
    pub fn place(&mut self, [x, y]: Point, other: &Self) {
        self.0.extend(other.0.iter().map(|(at, it)| ([at[0] + x, at[1] + y], it.clone())));
    }
}
