//! Drawings as PDF, with the [typeface] embedded.

use std::collections::BTreeMap;
use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, SystemInfo, TextRenderingMode, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use ttf_parser::GlyphId;

use super::typeface::{self, FACE};
use super::{
    Anchor, BASELINE, Colour, Drawing, Element, Font, HIGHLIGHTER_OPACITY, Paint, Point, Stroke,
};

/// The points in a pixel and in a millimetre.
pub(crate) const PIXEL: f64 = 0.75;
pub(crate) const MILLIMETRE: f64 = 72.0 / 25.4;

const FONT: Name<'_> = Name(b"F");
const TRANSLUCENT: Name<'_> = Name(b"T");

/// The character of each glyph in use, so that the text can be searched and copied.
type Glyphs = BTreeMap<u16, char>;

/// Pages of one size, each in the middle of its `paper`. Both are in units of so many points.
pub(crate) fn pages(
    out: &mut impl Write,
    pages: &[Drawing],
    size: Point,
    paper: Point,
    unit: f64,
) -> io::Result<()> {
    let (mut pdf, mut next, mut glyphs) = (Pdf::new(), Ref::new(1), Glyphs::new());
    let [catalog, tree, font, translucent] = [(); 4].map(|()| next.bump());
    let [left, top] = [(paper[0] - size[0]) / 2.0, (paper[1] + size[1]) / 2.0].map(|it| it * unit);
    let mut kids = Vec::new();
    for drawing in pages {
        let mut content = Content::new();
        content.transform([unit, 0.0, 0.0, -unit, left, top].map(|it| it as f32));
        for (at, element) in &drawing.0 {
            draw(&mut content, *at, element, &mut glyphs);
        }
        let (id, stream) = (*kids.push_mut(next.bump()), next.bump());
        pdf.stream(stream, &deflated(&content.finish())?).filter(Filter::FlateDecode);
        let [width, height] = paper.map(|it| (it * unit) as f32);
        let mut page = pdf.page(id);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
        let mut resources = page.resources();
        resources.fonts().pair(FONT, font);
        resources.ext_g_states().pair(TRANSLUCENT, translucent);
    }
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).count(kids.len() as i32).kids(kids);
    pdf.ext_graphics(translucent).stroking_alpha(HIGHLIGHTER_OPACITY);
    embed(&mut pdf, font, &mut next, &glyphs)?;
    out.write_all(&pdf.finish())
}

fn draw(content: &mut Content, at: Point, element: &Element, glyphs: &mut Glyphs) {
    let [x, y] = at.map(|it| it as f32);
    content.save_state();
    match *element {
        Element::Line([dx, dy], stroke) => {
            set_stroke(content, stroke);
            content.move_to(x, y).line_to(x + dx as f32, y + dy as f32).stroke();
        }
        Element::Rectangle(size, paint) => {
            rectangle(content, [x, y], size.map(|it| it as f32), paint)
        }
        Element::Text(ref words, font) | Element::Cell(ref words, font) => {
            text(content, at, font, words, glyphs)
        }
        Element::EndOfRow | Element::Record(_) => {}
    }
    content.restore_state();
}

fn rectangle(content: &mut Content, [x, y]: [f32; 2], [width, height]: [f32; 2], paint: Paint) {
    if let Some([red, green, blue]) = paint.fill.map(rgb) {
        content.set_fill_rgb(red, green, blue);
    }
    if let Some(stroke) = paint.outline {
        set_stroke(content, stroke);
    }
    let (right, bottom, r) = (x + width, y + height, paint.corner_radius as f32);
    if r == 0.0 {
        content.rect(x, y, width, height);
    } else {
        content.move_to(x + r, y).line_to(right - r, y).cubic_to_initial(right, y, right, y + r);
        content.line_to(right, bottom - r).cubic_to_initial(right, bottom, right - r, bottom);
        content.line_to(x + r, bottom).cubic_to_initial(x, bottom, x, bottom - r);
        content.line_to(x, y + r).cubic_to_initial(x, y, x + r, y).close_path();
    }
    match (paint.fill, paint.outline) {
        (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
        (Some(_), None) => content.fill_nonzero(),
        (None, _) => content.stroke(),
    };
}

/// A character with no glyph is given by its number. Bold text is the same glyphs with an outline.
fn text(content: &mut Content, [x, y]: Point, font: Font, words: &str, glyphs: &mut Glyphs) {
    let spelled =
        |c: char| FACE.glyph_index(c).map_or(format!("[U+{:04X}]", u32::from(c)), |_| c.into());
    let (words, mut codes) = (words.chars().map(spelled).collect::<String>(), Vec::new());
    for c in words.chars() {
        let GlyphId(glyph) = FACE.glyph_index(c).unwrap_or_default();
        glyphs.entry(glyph).or_insert(c);
        codes.extend(glyph.to_be_bytes());
    }
    let before = match font.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    };
    let [x, y] = [x - before * font.size * typeface::width(&words), y + BASELINE * font.size];
    let [red, green, blue] = rgb(font.colour);
    content.set_fill_rgb(red, green, blue);
    if font.is_bold {
        set_stroke(content, Stroke::new(font.colour, 0.045 * font.size));
        content.set_text_rendering_mode(TextRenderingMode::FillStroke);
    }
    content.begin_text().set_font(FONT, font.size as f32);
    content.set_text_matrix([1.0, 0.0, 0.0, -1.0, x as f32, y as f32]).show(Str(&codes)).end_text();
}

fn set_stroke(content: &mut Content, Stroke { colour, width, dashes, is_highlighter }: Stroke) {
    let [red, green, blue] = rgb(colour);
    content.set_stroke_rgb(red, green, blue).set_line_width(width as f32);
    match dashes {
        Some(dashes) => content.set_dash_pattern(dashes.map(|it| it as f32), 0.0),
        None if is_highlighter => {
            content.set_line_cap(LineCapStyle::RoundCap).set_parameters(TRANSLUCENT)
        }
        None => content.set_line_cap(LineCapStyle::ProjectingSquareCap),
    };
}

fn rgb(colour: Colour) -> [f32; 3] {
    let [_, channels @ ..] = colour.to_be_bytes();
    channels.map(|channel| f32::from(channel) / 255.0)
}

/// Adds the typeface as a font whose codes are the numbers of its glyphs.
fn embed(pdf: &mut Pdf, font: Ref, next: &mut Ref, glyphs: &Glyphs) -> io::Result<()> {
    const NAME: Name<'_> = Name(b"SUBSQS+Arimo");
    const SYSTEM: SystemInfo<'_> =
        SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
    let [descendant, descriptor, file, meanings] = [(); 4].map(|()| next.bump());
    pdf.type0_font(font)
        .base_font(NAME)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(meanings);

    let (mut cid_font, mut characters) =
        (pdf.cid_font(descendant), UnicodeCmap::new(Name(b"Custom"), SYSTEM));
    cid_font
        .subtype(CidFontType::Type2)
        .base_font(NAME)
        .system_info(SYSTEM)
        .font_descriptor(descriptor);
    let mut widths = cid_font.cid_to_gid_map_predefined(Name(b"Identity")).widths();
    for (&glyph, &character) in glyphs {
        widths.same(glyph, glyph, (1000.0 * typeface::advance(GlyphId(glyph))) as f32);
        characters.pair(glyph, character);
    }
    widths.finish();
    cid_font.finish();
    pdf.cmap(meanings, &characters.finish());

    let scaled = |length: i16| 1000.0 * f32::from(length) / f32::from(FACE.units_per_em());
    let ttf_parser::Rect { x_min, y_min, x_max, y_max } = FACE.global_bounding_box();
    pdf.font_descriptor(descriptor)
        .name(NAME)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(scaled(x_min), scaled(y_min), scaled(x_max), scaled(y_max)))
        .italic_angle(0.0)
        .ascent(scaled(FACE.ascender()))
        .descent(scaled(FACE.descender()))
        .cap_height(scaled(FACE.capital_height().unwrap_or(FACE.ascender())))
        .stem_v(80.0)
        .font_file2(file);
    pdf.stream(file, &deflated(typeface::FILE)?)
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), typeface::FILE.len() as i32);
    Ok(())
}

fn deflated(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
